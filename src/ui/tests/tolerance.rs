use egui_kittest::kittest::{NodeT, Queryable};

use super::Window;
use crate::chip::Value;
use crate::ui::desk::Tab;

fn visit(window: &mut Window) {
    window.desk().tab = Tab::Tolerance;
    window.settle();
}

fn sweep(window: &mut Window) {
    window.click("Run the sweep");
    window.wait_until(|window| window.shows("Run the sweep") && window.shows("Corner chips"));
}

#[test]
fn runs_and_corners_open_on_the_bench_and_the_design_comes_back() {
    let mut window = Window::on_preset("reference-cccv");
    visit(&mut window);
    window.enter("Runs", "12");
    window.enter("Resistors", "5");
    window.enter("Another tolerance", "ambient=10");
    let design = window.desk().scenario().clone();
    sweep(&mut window);
    let bar =
        window.0.query_all_by_label_contains("Peak temperature: ").next().unwrap().accesskit_node().label().unwrap();
    window.click(&bar);
    assert_eq!(window.desk().tab, Tab::Bench);
    let [r_set, ambient] = ["r_set", "ambient"].map(|key| window.desk().scenario().number(key).unwrap());
    assert!(r_set != 3220.0 && (r_set / 3220.0 - 1.0).abs() <= 0.05, "{r_set}");
    assert!((15.0..25.0).contains(&ambient), "the coolest bar had {ambient} °C around it");

    // A second sweep is of the design, not of the run that is now on the bench.
    visit(&mut window);
    assert!(!window.shows("have changed"));
    sweep(&mut window);
    window.click("Open the max corner");
    assert!(window.desk().scenario().settings().contains(&("corner", Value::Word("max"))));
    assert_eq!(window.desk().scenario().number("r_set"), Some(3220.0));

    visit(&mut window);
    window.click("Put this design back on the bench");
    assert_eq!(*window.desk().scenario(), design);
    visit(&mut window);
    window.click("Remove ambient");
    assert!(window.shows("have changed"));
}

#[test]
fn the_window_answers_during_a_sweep_and_can_cancel_it() {
    let mut window = Window::on_preset("bq2002e-nimh");
    visit(&mut window);
    window.enter("Runs", "1e6");
    window.click("Run the sweep");
    assert!(window.shows("Sweep progress"));
    window.click("Cancel");
    assert!(window.shows("Run the sweep") && !window.shows("Corner chips"));
}
