//! The Switching view.

use super::Window;
use crate::chip::part;
use crate::sim::{Bench, Scenario};
use crate::ui::desk::Tab;
use crate::ui::shell::actions::Action;
use crate::units::{Unit, digits};

fn on_pins(id: &str) -> Window {
    let mut window = Window::on(Scenario::new(part(id).unwrap(), Bench::Pins));
    window.press(Action::Show(Tab::Switching));
    window
}

#[test]
fn it_opens_at_the_benchs_operating_point_and_agrees_with_its_current() {
    let mut window = Window::on_preset("bq2000t-li-ion");
    window.run_to(60.0);
    let bench_a = window.desk().live.moment.mean("i_pack").unwrap();
    window.press(Action::Show(Tab::Switching));
    assert!(window.shows("As on the bench at 0:01:00."));
    let mut near = (-10..=10).map(|step| digits(bench_a + f64::from(step) * 1e-3, Unit::Ampere, 4));
    assert!(near.any(|text| window.shows(&text)), "the bench has {bench_a} A");
}

#[test]
fn a_typed_value_is_solved_flagged_and_kept_and_an_impossible_one_is_explained() {
    let mut window = on_pins("bq2000t");
    assert!(window.shows("140.2 kHz") && window.shows("Typical values stand in for Input"));
    window.wait_until(|window| window.shows("Frequency against C_f"));
    window.enter("R_f", "2k2");
    window.press(Action::Show(Tab::Bench));
    window.press(Action::Show(Tab::Switching));
    assert!(window.shows("under the typical 100 kHz"));
    window.enter("Input", "3");
    assert!(window.shows("3 V cannot drive the set current"));
    window.click("From the bench");
    assert!(window.shows("140.2 kHz"));
}

#[test]
fn the_examples_and_the_diagram_show_the_converters_states() {
    let mut window = on_pins("bq25012");
    assert!(window.shows("State pwm, active") && window.shows("EN is low on the bench"));
    window.click("Power save");
    assert!(window.shows("State pfm, active") && window.shows("Burst frequency"));
    window.click("Dropout");
    assert!(window.shows("pwm → dropout"));
    window.0.hover_at(egui::pos2(560.0, 300.0));
    window.settle();
    assert!(window.shows("State dropout, active"));
    window.click("Assumptions");
    assert!(window.shows("The real compensation is not published"));
}

#[test]
fn the_scopes_keys_act_on_this_scope() {
    let mut window = on_pins("bq25011");
    window.press(Action::Cursors);
    assert!(window.shows("1/Δt") && window.desk().scope.cursors.is_none());
    window.press(Action::Export);
    assert!(window.desk().export.is_some());
}

#[test]
fn the_netlist_is_saved_with_the_values_on_show() {
    let (mut window, folder) = (on_pins("bq2002e"), tempfile::tempdir().unwrap());
    window.click("Converter of bq25010");
    window.enter("C_OUT", "22u");
    window.click("Netlist…");
    window.enter("Path", folder.path().join("stage").to_str().unwrap());
    assert!(std::fs::read_to_string(folder.path().join("stage.cir")).unwrap().contains(".param c_out=2.2e-5\n"));
}
