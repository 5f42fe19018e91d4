use super::Window;
use crate::chip;
use crate::design::calc::calculators;
use crate::sim::{Bench, Scenario};
use crate::ui::desk::Tab;

fn designer_for(part: &str, bench: Bench) -> Window {
    let mut window = Window::on(Scenario::new(chip::part(part).unwrap(), bench));
    window.desk().tab = Tab::Designer;
    window.settle();
    window
}

#[test]
fn the_benchs_own_calculator_opens_and_applies_its_standard_value() {
    let mut window = designer_for("bq25012", Bench::Pins);
    window.enter("Fast current", "400mA");
    assert!(window.shows("2 kΩ ±1 %") && window.shows("322 × 2.5 V / 400 mA"));
    window.click("Apply to bench");
    assert_eq!((window.desk().tab, window.desk().scenario().number("r_set")), (Tab::Bench, Some(2000.0)));
}

#[test]
fn a_calculator_reads_the_bench_and_refuses_in_the_forms_own_words() {
    let mut window = designer_for("bq2000t", Bench::Circuit);
    window.click("Read from bench");
    // 20 kΩ × 150 nF × 35988.
    assert!(window.shows("108 min"));
    window.click("Thermistor network");
    assert!(window.shows("TS against temperature"));
    window.enter("Cutoff", "15");
    assert!(window.shows("make “Cutoff” at least") && !window.shows("Apply to bench"));
}

#[test]
fn every_calculator_opens_with_an_answer() {
    let mut window = designer_for("bq2002e", Bench::Pins);
    for calculator in calculators() {
        window.click(calculator.title);
        assert!(window.shows("Worst case"), "{}", calculator.name);
    }
}

#[test]
fn a_whole_design_is_saved_and_runs_to_its_end_on_the_bench() {
    let (mut window, folder) = (designer_for("bq2002e", Bench::Pins), tempfile::tempdir().unwrap());
    window.click("Whole design");
    window.click("Chemistry Li-ion");
    window.enter("Cells", "2");
    assert!(window.shows("2-cell 2 Ah Li-ion charger with the bq2000T"));
    for (button, file, holds) in [("Parts list…", "a.csv", "R_SNS,1,49.9 mΩ"), ("Report…", "a.html", "<h2>Schematic")]
    {
        window.click(button);
        window.enter("Path", &folder.path().join(file).display().to_string());
        assert!(std::fs::read_to_string(folder.path().join(file)).unwrap().contains(holds));
    }
    window.click("Run on bench");
    let end_s = window.desk().scenario().until.as_secs();
    window.run_to(end_s);
    assert_eq!(window.history().last().unwrap(), "done min-current");
    // The rules know of the design's 0.1 % divider.
    assert!(window.shows("Design rules: all pass"));
}

#[test]
fn the_benchs_rules_follow_a_change_and_give_the_remedy() {
    let mut window = Window::on_preset("bq2002e-nimh");
    assert!(window.shows("Design rules: all pass"));
    window.run_to(60.0);
    window.enter("Source current", "0.9");
    window.run_to(61.0);
    assert!(window.shows("1 failure, 1 warning") && window.shows("Set TM mid"));
}
