//! Expected values come from the datasheets' thresholds, Semitec's table, and logs made of straight lines.

use std::ops::ControlFlow::{Break, Continue};

use super::compare::{Comparison, Row, Verdict, compare};
use super::overlay::Error;
use super::*;
use crate::chip;
use crate::circuit::cell::Chemistry;
use crate::sim::{Bench, Engine};
use crate::trace::Trace;

fn recording(text: &str) -> Recording {
    let log = Arc::new(Log::from_text(text, &Choices::default()).unwrap());
    Recording { path: "test.csv".into(), choices: Choices::default(), log }
}

/// A row every 10 s from `row(seconds)`, which gives volts, amperes and degrees.
fn logged(seconds: u32, row: impl Fn(f64) -> [f64; 3]) -> Recording {
    let line = |t: u32| {
        let [volts, amperes, degrees] = row(t.into());
        format!("{t},{volts:.6},{amperes:.6},{degrees:.4}\n")
    };
    recording(&format!("time_s,pack_V,current_A,temp_C\n{}", (0..=seconds).step_by(10).map(line).collect::<String>()))
}

/// The first value that a map gives, the map as it is stored, and the warnings.
fn mapped(log: &Recording, part: &str, key: &'static str, map: &str) -> Result<(f64, String, String), String> {
    let mut scenario = Scenario::new(chip::part(part).unwrap(), Bench::Pins);
    let warnings = log.drive(&mut scenario, vec![(key, map.into())])?;
    let replay = scenario.replay.unwrap();
    Ok((replay.series[0][0].value, replay.maps[0].1.clone(), warnings.concat()))
}

const STEADY: &str =
    "time_s,pack_V,current_A,temp_C,ts_V,U/mV,CH1:2,CH1,CH12\n0,6,0.5,50,1.7,1500,3,8,9\n60,6,0.5,50,1.7,1500,3,8,9\n";

#[test]
fn each_form_of_map_gives_its_closed_form_and_is_stored_in_full() {
    let log = recording(STEADY);
    let ts = |rt1: f64, rt2: f64, ntc: f64| 5.0 / (1.0 + rt1 * (1.0 / rt2 + 1.0 / ntc));
    let beta_ohm = 47e3 * (4050.0 * (1.0 / 323.15 - 1.0 / 298.15_f64)).exp();
    for (key, map, expected, stored) in [
        ("bat", "PACK_V / 4", 1.5, "pack_V/4"),
        ("bat", "pack_V:divider(300k, 100 kΩ)", 1.5, "pack_V:divider(300k,100k)"),
        ("bat", "pack_V/3:hold(2.002)", 2.002, "pack_V/3:hold(2.002,0.005005)"),
        ("bat", "pack_V/3:hold(2.1,50mV)", 2.0, "pack_V/3:hold(2.1,0.05)"),
        ("bat", "U/mV/2", 0.75, "U/2"),
        ("bat", "CH1/2", 4.0, "CH1/2"),
        ("bat", "CH1:2/2:floor(0)", 1.5, "CH1:2/2:floor(0)"),
        ("ts", "temp_C", ts(12.1e3, 21.5e3, 4160.0), "temp_C:ntc(12.1k,21.5k,103AT)"),
        ("ts", "temp_C:ntc(10k,none,ncp18)", ts(10e3, f64::INFINITY, 4161.0), "temp_C:ntc(10k,none,NCP18)"),
        ("ts", "temp_C:ntc(4k7,1M,47k,4050)", ts(4700.0, 1e6, beta_ohm), "temp_C:ntc(4.7k,1M,47k,4050)"),
        ("ts", "temp_C/25", 2.0, "temp_C/25"),
        ("ts", "ts_V", 1.7, "ts_V"),
        ("sns", "current_A", 0.025, "current_A:shunt(50m)"),
        ("sns", "current_A/-1:shunt(R1):floor(-30mV)", -0.03, "current_A/-1:shunt(100m):floor(-0.03)"),
        ("sns", "current_A/10", 0.05, "current_A/10"),
    ] {
        let (value, text, _) = mapped(&log, "bq2000t", key, map).unwrap();
        assert!((value - expected).abs() < 1e-9, "{map} gave {value}");
        assert_eq!(text, stored);
        assert_eq!(mapped(&log, "bq2000t", key, &text).unwrap().0, value, "{text}");
    }
}

#[test]
fn every_usual_network_cuts_off_at_about_fifty_degrees() {
    for (part, v_tco) in
        [("bq2002e", 2.5), ("bq2002g", 2.5), ("bq2002d", 1.125), ("bq2002t", 1.125), ("bq2000t", 1.125)]
    {
        let (ts, ..) = mapped(&recording(STEADY), part, "ts", "temp_C").unwrap();
        assert!((ts / v_tco - 1.0).abs() < 0.01, "{part}: {ts} V");
    }
}

#[test]
fn a_bad_map_is_refused_with_what_is_accepted() {
    let log = recording(STEADY);
    for (map, mentions) in [
        ("pak_V", "did you mean 'pack_V'"),
        ("pack_V/0", "divides by zero"),
        ("pack_V/four", "the divisor in 'pack_V/four'"),
        ("pack_V/4:divder(1k,1k)", "did you mean 'divider'"),
        ("pack_V:divider(1k)", "write it as divider(RB1,RB2)"),
        ("pack_V:divider(1k,0)", "'0' is outside"),
        ("pack_V:hold(4.2", "unknown step"),
        ("temp_C:ntc", "no thermistor input"),
        ("current_A:shunt", "shunt(R)"),
        ("pack_V/0.01", "bat: 'pack_V/0.01' gives 600 V in the row at 0 s, but it takes −10 V to 100 V"),
    ] {
        let error = mapped(&log, "bq25012", "bat", map).unwrap_err();
        assert!(error.contains(mentions), "{map}: {error}");
    }
    let discharge = recording("time_s,current_A\n100,0.5\n160,0.5\n220,-1\n");
    let (first, stored, warning) = mapped(&discharge, "bq25012", "i_accept", "current_A").unwrap();
    assert!(first == 0.5 && stored == "current_A:floor(0)" && warning.contains("count as 0"), "{stored}: {warning}");
    let reversed = recording("time_s,current_A\n100,0\n160,0\n220,-1\n");
    assert!(mapped(&reversed, "bq25012", "i_accept", "current_A").unwrap_err().contains("−1 A in the row at 220 s"));
    assert!(mapped(&log, "bq25012", "bat", "temp_C").unwrap().2.contains("is in °C"));
}

proptest::proptest! {
    #[test]
    fn no_map_text_panics_or_gives_a_value_out_of_range(map in "(pack_V|temp_C|é|CH1)(/[-0-9e.]{0,4})?(:(ntc|hold|shunt|divider|floor|bridge|°)[(),:0-9kµ/-]{0,8}){0,2}") {
        if let Ok((value, ..)) = mapped(&recording(STEADY), "bq2000t", "ts", &map) {
            proptest::prop_assert!((-10.0..=100.0).contains(&value));
        }
    }
}

/// Four cells at 1 A that peak at 3000 s and then fall by 0.05 mV a second each.
fn nickel(t: f64) -> [f64; 3] {
    [4.0 * (1.5 - 5e-5 * (t - 3000.0).abs()), 1.0, 25.0]
}

/// One cell at 400 mA, held from 3000 s at 4.2 V give or take 3 mV while the current falls by 0.1 mA a second.
fn li_ion(t: f64) -> [f64; 3] {
    match t - 3000.0 {
        held if held < 0.0 => [4.2 + 2e-4 * held, 0.4, 25.0],
        held => [4.199 + 0.003 * held.sin(), (0.4 - 1e-4 * held).max(0.01), 25.0],
    }
}

fn compared(log: &Recording, keep_pauses: bool) -> (Plan, Comparison) {
    let plan = Plan::of_charge(log, &Battery::guess(&log.log), keep_pauses).unwrap();
    let comparison = compare(&plan, &mut |_| Continue(())).unwrap();
    (plan, comparison)
}

#[track_caller]
fn assert_ends(comparison: &Comparison, (part, tm): (&str, &str), cause: &str, seconds: f64, verdict: Verdict) {
    let is_it = |row: &&Row| row.wiring.scenario.part.id == part && row.tm.unwrap_or("") == tm;
    let row = comparison.rows.iter().find(is_it).unwrap();
    let (t, found) = row.end.unwrap_or_else(|| panic!("no end: {}", row.why));
    assert_eq!((found.name, row.verdict), (cause, verdict));
    assert!((t.as_secs() - seconds).abs() < 1.0, "at {t:?}");
}

#[test]
fn a_nickel_charge_ends_at_the_first_sample_past_each_limit() {
    let (plan, comparison) = compared(&logged(3600, nickel), false);
    assert_eq!((plan.battery.cells, plan.top.unwrap().time_s, comparison.rows.len()), (4, 3000.0, 13));
    // The highest sample is at 2992 s, 0.4 mV under the peak. A further 2.5 mV is gone at 3058 s, and samples are 17 s apart.
    assert_ends(&comparison, ("bq2002e", "low"), "peak-voltage", 3060.0, Verdict::InTime);
    assert_ends(&comparison, ("bq2002g", "high"), "max-time", 2400.0, Verdict::Premature);
    assert_ends(&comparison, ("bq2002d", "high"), "max-time", 3300.0, Verdict::InTime);
    assert_eq!(comparison.rows.last().unwrap().verdict, Verdict::NoEnd);
    assert!((plan.charge_ah(Time::from_secs(1800)).unwrap() - 0.5).abs() < 1e-9);
    assert!(compare(&plan, &mut |_| Break(())).is_none());
}

#[test]
fn the_charge_is_found_after_a_rest_with_either_sign_of_current() {
    let log = logged(4200, |t| if t < 600.0 { [5.0, 0.0, 25.0] } else { [nickel(t - 600.0)[0], -1.0, 25.0] });
    let (plan, comparison) = compared(&log, false);
    assert_eq!(plan.recording.choices.entries(), [("from".into(), "600 s".into())]);
    assert_ends(&comparison, ("bq2002e", "low"), "peak-voltage", 3060.0, Verdict::InTime);
}

#[test]
fn a_pause_of_the_logs_charger_passes_for_the_peak_unless_it_is_bridged() {
    let log = logged(3600, |t| if (1000.0..1040.0).contains(&t) { [5.3, 0.0, 25.0] } else { nickel(t) });
    assert_ends(&compared(&log, false).1, ("bq2002e", "low"), "peak-voltage", 3060.0, Verdict::InTime);
    assert_ends(&compared(&log, true).1, ("bq2002e", "low"), "peak-voltage", 1003.0, Verdict::Premature);
    assert!(mapped(&log, "bq2002e", "bat", "pack_V/4").unwrap().2.contains("add :bridge(current_A)"));
    assert_eq!(mapped(&log, "bq2002e", "bat", "pack_V/4:bridge(current_A)").unwrap().2, "");
}

#[test]
fn the_hump_of_an_old_cell_is_not_the_peak() {
    let hump_v = |t: f64| if t < 30.0 { 0.0 } else { (1.0 - t / 900.0).max(0.0) };
    let (plan, comparison) = compared(&logged(3600, |t| [nickel(t)[0] + hump_v(t), 1.0, 25.0]), false);
    assert_eq!(plan.top.unwrap().time_s, 3000.0);
    assert_eq!(comparison.rows[1].verdict, Verdict::Premature);
}

#[test]
fn a_hot_pack_never_starts_and_parts_that_need_a_temperature_are_not_tried_without_one() {
    let log = logged(3600, |t| [nickel(t)[0], 1.0, 55.0]);
    assert!(compared(&log, false).1.rows.iter().all(|row| row.verdict == Verdict::NoStart));
    let battery = Battery { temperature: None, current: None, ..Battery::guess(&log.log) };
    let comparison = compare(&Plan::of_charge(&log, &battery, false).unwrap(), &mut |_| Continue(())).unwrap();
    assert!(comparison.remarks()[0].starts_with("bq2002D, bq2002T, bq2000T: Not tried"));
    // With no current, the charge starts at the last row within 3 mV of the bottom, at 50 s. The samples count from there.
    assert_ends(&comparison, ("bq2002e", "low"), "peak-voltage", 3059.0 - 50.0, Verdict::InTime);
}

#[test]
fn a_constant_voltage_that_hovers_still_tapers_and_ends() {
    let log = logged(9000, li_ion);
    let (plan, comparison) = compared(&log, false);
    assert_eq!((plan.battery.chemistry, plan.battery.cells), (Chemistry::LiIon, 1));
    assert_ends(&comparison, ("bq2000t", ""), "min-current", 3000.0 + (0.4 - 0.4 / 14.0) / 1e-4, Verdict::InTime);
    // I_TAPER is 320 × 0.25 V over R_SET; then come the deglitch and the 30 min of the taper timer.
    let taper_s = 3000.0 + (0.4 - 80.0 / 2013.0) / 1e-4;
    assert_ends(&comparison, ("bq25012", ""), "taper-timer", taper_s + 0.375 + 1800.0, Verdict::InTime);

    assert!(mapped(&log, "bq25012", "bat", "pack_V").unwrap().2.contains("add :hold(4.2)"));
    assert_eq!(mapped(&log, "bq25012", "bat", "pack_V:hold(4.2)").unwrap().2, "");
}

#[test]
fn the_sample_can_be_saved_in_a_scenario_and_its_fit_charges_like_it() {
    let sample = Recording::open(Path::new(log::SAMPLE), Choices::default()).unwrap();
    let (plan, comparison) = compared(&sample, false);
    let (folder, (scenario, _)) =
        (tempfile::tempdir().unwrap(), plan.scenario(comparison.rows[1].wiring.clone()).unwrap());
    crate::files::scenario::save(&scenario, &folder.path().join("s.ron")).unwrap();
    let mut again = crate::files::scenario::open(&folder.path().join("s.ron")).unwrap();
    assert_eq!(load(&mut again), Ok(Vec::new()));
    assert!(again.runs_like(&scenario));

    let fit = plan.battery.fit(&sample, &mut |_| Continue(())).unwrap();
    let (_, record) = Engine::run(&circuit_for(&fit, 4).unwrap());
    let early = sample.between(0.0, 3500.0).unwrap().log;
    let error = Error::between(record.trace("v_pack").unwrap(), &overlay::trace(&early, &early.columns[0], 1.0, 0.0));
    assert!(error.unwrap().rms < 4.0 * 0.003, "{error:?}");
}

#[test]
fn the_error_of_an_overlay_is_weighed_by_time_and_not_by_rows() {
    let line =
        |points: &[(i64, f64)]| Trace::from_points(points.iter().map(|(t, value)| (Time::from_secs(*t), *value)));
    let error =
        Error::between(&line(&[(0, 1.0), (90, 1.0)]), &line(&[(0, 1.0), (1, 1.1), (2, 1.2), (100, 11.0)])).unwrap();
    // A ramp from 0 to −9 has an RMS of 9/√3.
    assert!((error.rms - 9.0 / 3_f64.sqrt()).abs() < 1e-6 && (error.worst.value + 9.0).abs() < 1e-6, "{error:?}");
    assert_eq!(error.text(Unit::Volt), "5.2 V RMS, worst −9 V at 0:01:30");
    assert_eq!(Error::between(&line(&[(0, 1.0), (5, 1.0)]), &line(&[(6, 1.0), (9, 1.0)])), None);
}
