use super::{assert_within, setup, study};
use crate::trace::Span;
use crate::units::Time;

#[test]
fn frequency_current_and_ripple_are_those_that_ngspice_measured() {
    for (values, hertz, mean_a, ripple_a) in [
        ("r_f=1k", 140.2e3, 1.0219, 0.0926),
        ("r_f=1k delay=300n", 122.2e3, 1.0238, 0.1062),
        ("r_f=2k2", 75.9e3, 1.0340, 0.1709),
    ] {
        let study = study(&format!("bq2000t {values}"));
        assert_within(0.003, study.get("frequency"), hertz, values);
        assert_within(0.0005, study.get("i_mean"), mean_a, values);
        assert_within(0.003, study.get("i_ripple"), ripple_a, values);
    }
}

#[test]
fn the_duty_balances_the_inductors_volt_seconds() {
    let study = study("bq2000t v_in=20 v_bat=7 v_diode=0.6 delay=150n");
    assert_within(1e-4, study.get("duty"), (7.0 + 0.6 + 0.05 * study.get("i_mean")) / 20.6, "duty");
}

#[test]
fn sns_is_kicked_from_its_threshold_by_equation_4() {
    let record = study("bq2000t").record;
    let (sns, kick_v) = (record.trace("sns").unwrap().extent(record.span()), 5.0 * 4.7 / 1004.7);
    assert_within(1e-4, sns.min, -0.05 - kick_v, "lowest");
    assert_within(1e-4, sns.max, -0.05 + kick_v, "highest");
}

#[test]
fn start_up_ramps_from_zero_at_the_inductors_rate() {
    let record = study("bq2000t test=start-up").record;
    let current_a = record.trace("i_l").unwrap().value_at(Time::seconds(10e-6));
    assert_within(0.002, current_a, 8.0 * 10e-6 / 220e-6, "after 10 µs");
}

#[test]
fn the_rc_pin_saws_between_one_and_two_volts() {
    let study = study("bq2000t test=timer r_mto=10k c_mto=10n");
    assert_within(1e-9, study.get("rc_period"), 100e-6, "period");
    let extent = study.record.trace("rc").unwrap().extent(Span::new(Time::ZERO, study.record.end));
    assert_eq!((extent.min, extent.max), (1.0, 2.0));
}

#[test]
fn only_designs_outside_the_typical_range_are_flagged() {
    assert_eq!(study("bq2000t").warnings, [""; 0]);
    for (values, words) in [
        ("r_f=2k2", "under the typical 100 kHz"),
        ("r_f=300", "over the typical 100 kHz"),
        ("c_hys=10p", "hysteresis is 49.5 mV"),
        ("c_hys=22p", "chatter"),
        ("l=4u7 delay=500n", "stops in every cycle"),
    ] {
        assert!(study(&format!("bq2000t {values}")).warns_of(words), "{values}");
    }
}

#[test]
fn a_slower_filter_or_a_larger_inductor_lowers_the_frequency() {
    for plot in setup("bq2000t").plots().iter().filter(|plot| plot.key.name != "c_f") {
        let points = &plot.lines[0].points;
        assert!(points.len() > 10 && points.is_sorted_by(|a, b| a[1] > b[1]), "{}: {points:?}", plot.key.name);
    }
}
