use std::collections::BTreeSet;

use super::{Study, assert_within, setup, study};
use crate::trace::Span;
use crate::units::Time;

fn states(study: &Study) -> Vec<&'static str> {
    study.record.events().iter().map(|event| event.to.name).collect()
}

#[test]
fn pwm_is_as_ngspice_measured_it() {
    let study = study("bq25012 i_load=150m fpwm=high");
    assert_eq!((study.mode_name(), study.warnings.len()), ("pwm", 0));
    for (name, want) in [
        ("frequency", 1e6),
        ("duty", 0.5475),
        ("v_out", 1.8),
        ("i_ripple", 0.0881),
        ("v_ripple", 1.28e-3),
        ("efficiency", 0.911),
    ] {
        assert_within(0.004, study.get(name), want, name);
    }
}

#[test]
fn each_part_regulates_to_its_own_output_with_each_recommended_filter() {
    for (part, v_out) in [("bq25012", 1.8), ("bq25011", 3.3), ("bq25010 r1=400k r2=100k", 2.5)] {
        for filter in ["l=100u c_out=1u", "l=47u c_out=2u2", "l=22u c_out=4u7 esr=1", "l=10u c_out=100u dcr=0"] {
            let arguments = format!("{part} {filter} v_bat=4 i_load=30m fpwm=high");
            let study = study(&arguments);
            assert_within(1e-4, study.get("v_out"), v_out, &arguments);
            assert!(!study.warns_of("repeat"), "{arguments}");
        }
    }
}

#[test]
fn bursts_start_at_comp_low_and_their_pulses_reach_i_peak() {
    let study = study("bq25012 i_load=5m esr=0");
    let output = study.record.trace("v_out").unwrap().extent(study.record.span());
    assert_eq!(study.mode_name(), "pfm");
    assert_within(1e-6, study.get("i_ripple"), 0.066 + 3.6 / 80.0, "I_PEAK");
    assert_within(1e-4, output.min, 1.8 * 1.008, "comp low");
    // One pulse more than comp high needs adds at most about 7 mV.
    assert!((1.8 * 1.016..1.8 * 1.016 + 0.007).contains(&output.max), "{output:?}");
}

#[test]
fn power_save_begins_on_either_of_the_datasheets_conditions_unless_forced() {
    let reason = |values: &str| {
        let study = study(&format!("bq25012 test=load-step i_load=100m {values}"));
        study.record.events().iter().find(|event| event.to.name == "pfm").map(|event| event.text.clone())
    };
    assert!(reason("l=47u c_out=2u2 i_step=10m").unwrap().contains("I_SKIP (88.5 mA)"));
    assert!(reason("l=4u7 i_step=50m").unwrap().contains("zero"));
    assert_eq!(reason("i_step=60m"), None);
    assert_eq!(reason("i_step=1m fpwm=high"), None);
}

#[test]
fn forced_pwm_lets_the_current_reverse_and_wastes_power_at_light_load() {
    let (forced, saving) = (study("bq25012 i_load=1m fpwm=high"), study("bq25012 i_load=1m"));
    assert_within(0.02, forced.get("i_l_peak") - forced.get("i_ripple"), 0.001 - 0.09 / 2.0, "valley");
    assert!(forced.get("efficiency") < 0.75 && saving.get("efficiency") > 0.9);
}

#[test]
fn soft_start_steps_its_limit_and_takes_the_datasheets_time() {
    for part in ["bq25012", "bq25011"] {
        let study = study(&format!("{part} test=start-up i_load=100m"));
        assert_eq!(states(&study), ["off", "soft-start", "pwm"]);
        assert_within(0.02, study.get("t_start"), 1.6e-3, part);
        let (current, start) = (study.record.trace("i_l").unwrap(), study.record.events()[1].t);
        for (step, limit_a) in [0.03, 0.06, 0.12, 0.23].into_iter().enumerate() {
            let at = |micros: i64| start + Time(1000 * (500 * step as i64 + micros));
            assert_within(0.005, current.extent(Span::new(at(0), at(300))).max, limit_a, part);
        }
    }
}

#[test]
fn every_part_starts_into_its_rated_load() {
    for part in ["bq25012", "bq25011", "bq25010 r1=400k r2=100k"] {
        let study = study(&format!("{part} test=start-up v_bat=4.2 i_load=150m duration=3m"));
        let last_v = study.record.trace("v_out").unwrap().value_at(study.record.end);
        assert_within(0.002, last_v, study.get("v_out"), part);
    }
}

#[test]
fn dropout_follows_equation_7() {
    let study = study("bq25011 v_bat=3.05 i_load=100m");
    assert_eq!((study.mode_name(), study.get("frequency")), ("dropout", 0.0));
    assert_within(1e-9, study.get("duty"), 1.0, "duty");
    assert_within(1e-6, study.get("v_out"), 3.05 - 0.1 * (f64::midpoint(0.97, 1.27) + 0.3), "output");
}

#[test]
fn an_overload_peaks_at_i_lim() {
    let study = study("bq25012 i_load=400m");
    assert_eq!(study.mode_name(), "current-limit");
    assert_within(1e-6, study.get("i_l_peak"), 0.23, "peak");
}

#[test]
fn tests_pass_through_the_expected_states_along_the_diagrams_arrows() {
    let mut causes = BTreeSet::new();
    for (values, expected) in [
        ("bq25012 test=load-step i_load=10m i_step=120m", &["pfm", "pwm", "pfm"][..]),
        ("bq25012 test=load-step i_step=250m", &["pwm", "current-limit", "pwm"]),
        ("bq25011 test=line-step v_step=3.4", &["pwm", "dropout", "pwm"]),
        ("bq25012 test=line-step v_step=1.9", &["pwm", "off", "soft-start", "pwm"]),
        ("bq25012 test=shutdown i_load=5m", &["pfm", "off", "soft-start", "pwm", "pfm"]),
    ] {
        let (study, device) = (study(values), setup(values).device().unwrap());
        assert_eq!(states(&study), expected, "{values}");
        for event in &study.record.events()[1..] {
            let mut arrows = device.arrows.iter().filter(|arrow| arrow.from.contains(&event.from.unwrap()));
            assert!(arrows.any(|arrow| arrow.to == event.to && arrow.causes.contains(&event.cause)), "{event:?}");
            causes.insert(event.cause.name);
        }
    }
    let all =
        ["disabled", "enabled", "heavy-load", "light-load", "low-input", "overload", "regulating", "undervoltage"];
    assert_eq!(Vec::from_iter(causes), all);
}

#[test]
fn each_example_shows_what_it_says_on_every_part() {
    for part in ["bq25010", "bq25011", "bq25012"] {
        let mut setup = setup(part);
        let wanted = ["pwm", "pfm", "soft-start", "pfm", "dropout", "current-limit"];
        for (example, state) in setup.examples().iter().zip(wanted) {
            example.apply_to(&mut setup);
            let states = states(&setup.study().unwrap());
            assert!(states.contains(&state), "{part}, {}: {states:?}", example.label);
        }
    }
}

#[test]
fn with_no_load_it_sleeps_on_its_quiescent_current() {
    let study = study("bq25012 i_load=0");
    assert_eq!((study.mode_name(), study.get("frequency"), study.get("i_in")), ("pfm", 0.0, 15e-6));
}
