//! A circuit that undoes each transition neither hangs nor floods the log, and says so.

use super::{circuit, has_warning, log, pins};
use crate::sim::Engine;
use crate::trace::Record;

#[test]
fn ten_hours_of_chatter_make_a_short_log() {
    for (part, setup) in [
        // BAT is over V_MCV only while current flows.
        ("bq2002d", "rb1=180k cell.r0=0.2"),
        ("bq2002t", "rb1=180k cell.r0=0.2"),
        ("bq2002e", "rb1=180k cell.r0=0.2"),
        // The converter's own load pulls its input under the lockout.
        ("bq25012", "ac=0 en=high i_load=0.15 cell.soc=0"),
        ("bq25011", "ac=0 usb=5 en=high i_load=0.15 battery=out"),
        // A test current of 200 µA lifts BAT to the supply.
        ("bq25010", "ac=2.9 battery=out 0:bat=2 1801:bat=auto"),
        // Trickle warms the pack to V_HTF, which has no hysteresis.
        ("bq2000t", "r_mto=240k c_mto=1n r_sns=10m ambient=44 cell.sensor_tau=0.1"),
        ("bq25010", "battery=out"),
        ("bq2000t", "battery=out c_out=1u"),
    ] {
        let (scenario, mut record) = (circuit(part, setup), Record::default());
        let mut engine = Engine::new(&scenario);
        engine.advance(scenario.until, &[], 100_000, &mut record);
        let (events, warnings) = (record.events().len(), record.warnings.len());
        assert_eq!(engine.now(), scenario.until, "{part} {setup}");
        assert!(events < 4000 && warnings < 50, "{part} {setup}: {events} events, {warnings} warnings");
        assert!(has_warning(&record, "chatters"), "{part} {setup}");
    }
}

#[test]
fn an_oscillation_that_changes_no_state_does_not_stall_the_run() {
    // AC lifts BAT until it is too near to be used; USB then cannot carry the load, and AC comes back.
    let scenario = circuit("bq25010", "cell.soc=0.02 ac=3.7 usb=3.9 c_bat=80u 1:battery=out 1:load=0.2 until=10min");
    let (mut engine, mut record) = (Engine::new(&scenario), Record::default());
    engine.advance(scenario.until, &[], 50_000, &mut record);
    assert_eq!(engine.now(), scenario.until);
    assert!(has_warning(&record, "faster than"));
}

#[test]
fn a_converter_that_outdraws_the_charger_browns_out() {
    let record = log(&circuit("bq25011", "battery=out en=high i_load=0.18 1:r_set=8k until=1.01"));
    assert!(super::first(&record, "undervoltage").t.as_secs() > 1.0);
}

#[test]
fn a_change_by_the_user_is_answered_at_once() {
    let record = log(&circuit("bq2002d", "rb1=180k cell.r0=0.2 1000:rb1=300k until=1001"));
    let last = record.events().last().unwrap();
    assert_eq!((last.t.as_secs(), last.to.name), (1000.0, "fast"));
}

#[test]
fn quick_changes_at_the_pins_are_not_chatter() {
    let record = log(&pins("bq2002t", "1:inh=pulse(1ms,2ms) until=1.9995"));
    assert_eq!((record.events().len(), record.warnings.len()), (1 + 2 * 500, 0));
}

#[test]
fn an_input_that_rests_on_a_threshold_settles() {
    for part in crate::chip::parts() {
        let scenario = pins(part.id, "");
        for mark in Engine::new(&scenario).moment().thresholds.iter().filter(|mark| mark.signal != "cd") {
            let Ok(key) = scenario.key(mark.signal) else { continue };
            let mut engine = Engine::new(&pins(part.id, &format!("1..2:{}={}", key.name, mark.value)));
            let mut record = Record::default();
            engine.advance(crate::units::Time::from_secs(60), &[], 200, &mut record);
            assert!(engine.now().as_secs() == 60.0 && record.events().len() <= 6, "{} on {mark:?}", part.name);
        }
    }
}

#[test]
fn a_ringing_current_is_not_extrapolated() {
    let scenario = super::circuit("bq2000t", "cells=10 cell.r1=356 load=1.676 until=48min");
    let stop = crate::sim::Engine::new(&scenario).advance(scenario.until, &[], 20_000, &mut Default::default());
    assert_eq!(stop, crate::sim::Stop::Arrived);
}
