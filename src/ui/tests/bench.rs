//! Parts, pins, the transport and warnings.

use egui_kittest::kittest::Queryable;

use super::Window;
use crate::chip::{self, Value};
use crate::sim::{Bench, Scenario, Status};
use crate::units::Time;

pub fn bare(part: &str) -> Window {
    Window::on(Scenario::new(chip::part(part).unwrap(), Bench::Pins))
}

#[test]
fn every_part_can_be_picked_and_starts_on_both_benches() {
    let mut window = bare("bq2002e");
    for bench in ["Pins", "Circuit"] {
        window.click(&format!("Bench of {bench}"));
        for part in chip::parts() {
            window.click("Part");
            window.click(&format!("{} {}", part.name, part.summary));
            assert_eq!(window.desk().scenario().part, part);
            let state = window.desk().live.moment.states[0].name;
            assert!(["fast", "fast-cc", "precharge", "normal"].contains(&state), "{}: {state}", part.id);
            assert!(window.shows(&format!("State {state}, active")));
        }
    }
}

#[test]
fn a_drag_past_a_threshold_is_answered_and_is_one_undo_step() {
    let mut window = bare("bq2002e");
    window.run_to(10.0);
    let rail = window.0.get_by_label("BAT slider").rect();
    window.drag(rail.lerp_inside([0.3, 0.5]), rail.lerp_inside([0.6, 0.5]));
    assert_eq!(window.history(), ["fast power-on", "trickle max-voltage"]);
    assert!(window.desk().scenario().stimulus().len() > 2);

    window.press(super::Action::Undo);
    assert_eq!((window.history().len(), window.desk().scenario().stimulus().len()), (1, 0));
    assert!(!window.desk().document.is_dirty());
    window.press(super::Action::Redo);
    assert_eq!(window.history(), ["fast power-on", "trickle max-voltage"]);
}

#[test]
fn tm_buttons_and_inh_pulses_reach_the_chip_and_doubtful_inputs_warn() {
    let mut window = bare("bq2002e");
    window.run_to(1.0);
    window.enter("TM", "1.2");
    assert!(window.shows("above the low band (500 mV): it is between low and mid"));
    window.click("TM high");
    window.enter("INH pulse width", "8ms");
    window.click("Pulse");
    window.run_to(2.0);
    assert!(window.shows("INH pulse of 8 ms is indeterminate"));
    window.enter("INH pulse width", "1ms");
    window.click("Pulse train");
    assert_eq!(
        window.desk().live.moment.value("inh"),
        Some(Value::Pulse { width: Time::from_millis(1), period: Some(Time::from_secs(5)) })
    );
    window.run_to(3000.0);
    assert_eq!(window.desk().live.record.events()[1].t, Time::from_secs(40 * 60));
}

#[test]
fn a_bad_entry_is_explained_and_changes_nothing() {
    let mut window = bare("bq2000t");
    window.enter("R_MTO", "47uF");
    assert!(window.shows("r_mto: '47uF' is a capacitance"));
    assert!(!window.desk().document.is_dirty());
}

#[test]
fn restart_keeps_a_changed_component_and_drops_a_moved_pin() {
    let mut window = bare("bq2000t");
    window.run_to(5.0);
    window.enter("R_MTO", "47k");
    window.enter("BAT", "2.05");
    window.click("Restart");
    let moment = &window.desk().live.moment;
    assert_eq!((moment.t, moment.level("r_mto"), moment.level("bat")), (Time::ZERO, Some(47e3), Some(1.4)));
}

#[test]
fn the_run_pauses_when_a_state_is_entered() {
    let mut window = bare("bq2002t");
    window.click("Pause when");
    window.click("top-off");
    window.0.key_press(egui::Key::Escape);
    window.click("Speed max");
    window.click("▶ Play");
    window.wait_until(|window| window.desk().live.status == Status::AtBreakpoint);
    assert_eq!(window.desk().live.now(), Time::from_secs(80 * 60));
}

#[test]
fn the_stimulus_table_rewrites_the_past() {
    let mut window = Window::on_preset("inhibit-and-timer");
    window.run_to(4800.0);
    window.click("Stimulus");
    window.enter("Time of step 2", "35min");
    assert_eq!(window.desk().live.record.events().last().unwrap().t, Time::from_secs((55 + 15) * 60));
}

#[test]
fn notes_are_typed_as_one_undo_step_and_expectations_are_judged() {
    let mut window = bare("bq2002d");
    window.click("Notes");
    window.enter("New expectation", "done by max-time before 2 h");
    window.0.get_by_label("Title").focus();
    for letter in ["M", "y"] {
        window.settle();
        window.0.event(egui::Event::Text(letter.into()));
    }
    window.0.key_press(egui::Key::Enter);
    window.run_to(7000.0);
    assert!(window.shows("✓ met") && window.desk().scenario().title == "My");
    window.press(super::Action::Undo);
    assert_eq!((window.desk().scenario().title.len(), window.desk().scenario().expectations.len()), (0, 1));
}

#[test]
fn a_cell_is_edited_saved_and_opened() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("mine.ron").display().to_string();
    let mut window = Window::on_preset("reference-cccv");
    for section in ["Cell model", "Voltage at rest"] {
        window.click(section);
        window.0.run_steps(12);
    }
    window.enter("Voltage of OCV row 3", "3.65");
    window.enter("R0", "200m");
    // At 10 % and 250 mA.
    assert!((window.desk().live.moment.mean("v_pack").unwrap() - (3.65 + 0.25 * 0.2)).abs() < 1e-9);
    let edited = window.desk().scenario().cell().clone();
    for (entry, path) in [("Save this cell…", Some(&file)), ("LiPo 120 mAh", None), ("Open a cell file…", Some(&file))]
    {
        window.click("Cell");
        window.click(entry);
        path.into_iter().for_each(|path| window.enter("Path", path));
        assert_eq!(*window.desk().scenario().cell() == edited, path.is_some());
    }
}

#[test]
fn the_window_survives_a_panic_of_the_engine() {
    let mut window = bare("bq25012");
    window.run_to(1.0);
    window.enter("BAT", "3.9");
    window.desk().live.make_the_engine_panic();
    window.settle();
    assert!(window.shows("internal error: a test asked for this") && window.shows("Save the scenario…"));
    assert_eq!(window.desk().scenario().stimulus().len(), 1);
    window.click("Start again");
    assert_eq!(window.desk().live.status, Status::Running);
}

#[test]
fn a_forced_pin_is_named_even_while_its_section_is_folded() {
    let mut window = Window::on_preset("bq2002e-nimh");
    window.click("Force a pin");
    window.click("Force TS");
    window.click("Force a pin: TS is forced");
    assert!(window.shows("TS is forced"));
}

#[test]
fn a_pulse_train_on_inh_is_not_shown_as_its_mean() {
    let mut window = Window::on_preset("bq2002e-nimh");
    window.click("Schematic");
    assert!(window.0.query_by_label("pulses").is_none());
    window.click("Pulse train");
    window.run_to(1.0);
    assert!(window.0.query_by_label("pulses").is_some());
}
