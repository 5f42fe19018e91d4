//! The fit on logs simulated from known cells, whose parameters are the expected values.

use std::ops::ControlFlow;

use super::charge::Charge;
use super::{Fit, FitError, Measurements, fit};
use crate::circuit::cell::testing::{charge, steady, to_constant_voltage};
use crate::circuit::cell::{Cell, Chemistry, Condition};

#[derive(Default)]
struct Log {
    time_s: Vec<f64>,
    pack_v: Vec<f64>,
    current_a: Vec<f64>,
}

impl Log {
    /// Two cells taken through stages of (rows, amps).
    fn simulate(cell: &Cell, soc: f64, dt_s: f64, stages: &[(usize, f64)]) -> Self {
        let mut log = Self::default();
        let mut state = cell.at_rest(soc, 25.0, Condition::Healthy);
        for current_a in stages.iter().flat_map(|&(rows, amps)| std::iter::repeat_n(amps, rows)) {
            state = cell.advance(&state, steady(current_a), dt_s, 25.0);
            log.time_s.push(log.time_s.len() as f64 * dt_s);
            log.pack_v.push(2.0 * cell.thevenin(&state).terminal_v(current_a));
            log.current_a.push(current_a);
        }
        log
    }

    fn of(&self, chemistry: Chemistry) -> Measurements<'_> {
        let (time_s, pack_v, current_a) = (&self.time_s, &self.pack_v, Some(&self.current_a[..]));
        Measurements { time_s, pack_v, current_a, temperature_c: None, constant_current_a: None, chemistry, cells: 2 }
    }
}

fn fitted(log: &Measurements) -> Result<Fit, FitError> {
    fit(log, &mut |_| ControlFlow::Continue(()))
}

fn is_undetermined(fit: &Fit, key: &str) -> bool {
    fit.undetermined.iter().any(|parameter| parameter.key == key)
}

fn nimh() -> Cell {
    Cell { plateau_v: 1.35, rise_v: 0.26, dip_width: 0.1, ..Cell::generic(Chemistry::NiMh).resized(2.4) }
}

/// A fitted cell is a valid one that rests, and charges at other currents, as real cells do.
pub fn assert_behaves(cell: &Cell) {
    for parameter in Cell::parameters(cell.chemistry) {
        assert!((parameter.min..=parameter.max).contains(&(parameter.get)(cell)), "{}", parameter.key);
    }
    if cell.chemistry.is_nickel() {
        assert!((1.2..1.45).contains(&cell.rest_v(0.5)), "rests at {} V", cell.rest_v(0.5));
        let [slow, fast] = [0.5, 1.0].map(|rate| charge(cell, rate, 25.0));
        assert!(slow.peak().volts < fast.peak().volts && fast.peak().volts < 2.0, "peaks at {} V", fast.peak().volts);
        assert!((0.9..1.25).contains(&(fast.peak().time_s / 3600.0)), "peaks at {} s", fast.peak().time_s);
        assert!(fast.after_drop(0.0025).is_some());
    } else {
        Cell::check_ocv(&cell.ocv).unwrap();
        assert!((3.6..3.95).contains(&cell.rest_v(0.5)), "rests at {} V", cell.rest_v(0.5));
        let run = to_constant_voltage(cell, cell.capacity_ah, 0.05 * cell.capacity_ah);
        assert!((0.95..1.01).contains(&run.last().state.soc), "ends at {}", run.last().state.soc);
    }
}

#[test]
fn a_steady_charge_gives_the_curve_and_leaves_the_resistances_at_their_defaults() {
    let truth = nimh();
    let log = Log::simulate(&truth, 0.0, 90.0, &[(92, 1.2)]);
    let mut heard = Vec::new();
    let listen = &mut |done| {
        heard.push(done);
        ControlFlow::Continue(())
    };
    let fit = fit(&log.of(Chemistry::NiMh), listen).unwrap();
    assert!(heard.is_sorted() && heard.len() > 5 && heard.last() == Some(&1.0));
    assert!(fit.rms_v < 0.001 && fit.rows.len() == 92, "{}", fit.rms_v);
    assert!((fit.cell.capacity_ah / 2.4 - 1.0).abs() < 0.03, "{}", fit.cell.capacity_ah);

    let defaults = Cell::generic(Chemistry::NiMh).resized(fit.cell.capacity_ah);
    assert!(is_undetermined(&fit, "cell.r0") && !is_undetermined(&fit, "cell.rise"));
    for parameter in &fit.undetermined {
        assert!(((parameter.get)(&fit.cell) / (parameter.get)(&defaults) - 1.0).abs() < 1e-9, "{}", parameter.key);
    }
    assert_behaves(&fit.cell);
    assert!((fit.cell.rest_v(0.5) - truth.rest_v(0.5)).abs() < 0.01);
    assert!((charge(&fit.cell, 1.0, 25.0).peak().volts - charge(&truth, 1.0, 25.0).peak().volts).abs() < 0.01);
}

#[test]
fn a_rest_within_the_charge_gives_the_resistance() {
    let truth = Cell { r0_ohm: 0.2, ..Cell::generic(Chemistry::LiIon).resized(1.0) };
    let log = Log::simulate(&truth, 0.05, 120.0, &[(30, 0.5), (5, 0.0), (15, 0.5), (15, 0.15)]);
    let fit = fitted(&log.of(Chemistry::LiIon)).unwrap();
    let total_ohm = |cell: &Cell| cell.r0_ohm + cell.r1_ohm + cell.r2_ohm;
    assert!(fit.rms_v < 0.003 && !is_undetermined(&fit, "cell.r0"), "{}", fit.rms_v);
    assert!((total_ohm(&fit.cell) / total_ohm(&truth) - 1.0).abs() < 0.1, "{:?}", fit.cell);
    assert_behaves(&fit.cell);
}

#[test]
fn a_top_up_does_not_claim_to_know_the_capacity() {
    let fit = fitted(&Log::simulate(&nimh(), 0.9, 30.0, &[(40, 1.2)]).of(Chemistry::NiMh)).unwrap();
    assert!(is_undetermined(&fit, "cell.capacity") && fit.start_soc > 0.8, "{fit:?}");
    assert_behaves(&fit.cell);
}

#[test]
fn the_charge_is_found_among_rests_and_discharges_however_the_current_is_signed() {
    let stages = [(5, 0.0), (50, -1.0), (5, 0.0), (60, 1.2), (2, 0.0), (70, 1.2), (5, 0.0), (135, -1.0)];
    let mut log = Log::simulate(&nimh(), 0.36, 60.0, &stages);
    for convention in [|amps: f64| amps, |amps: f64| -amps, f64::abs] {
        log.current_a = log.current_a.into_iter().map(convention).collect();
        let charge = Charge::read(&log.of(Chemistry::NiMh)).unwrap();
        assert_eq!((charge.points[0].time_s, charge.points.len(), charge.usual_a), (3600.0, 132, 1.2));
    }
}

#[test]
fn without_a_current_the_charge_is_found_from_the_voltage() {
    let log = Log::simulate(&nimh(), 0.05, 60.0, &[(10, 0.0), (130, 1.2), (30, 0.0)]);
    let bare = Measurements { current_a: None, ..log.of(Chemistry::NiMh) };
    assert_eq!(fitted(&bare).unwrap_err(), FitError::NoCurrent);
    let points = Charge::read(&Measurements { constant_current_a: Some(1.2), ..bare }).unwrap().points;
    assert_eq!((points[0].time_s, points.len()), (540.0, 131));
}

#[test]
fn a_long_pulsed_log_is_sampled_without_losing_charge() {
    let log = Log::simulate(&nimh(), 0.0, 0.25, &[(76, 1.2), (4, 0.0)].repeat(300));
    let steps = Charge::read(&log.of(Chemistry::NiMh)).unwrap().sampled();
    let sum = |of: fn(&super::steps::Step) -> f64| steps.iter().map(of).sum::<f64>();
    assert!(steps.len() < 4500 && (sum(|step| step.share) - 1.0).abs() < 1e-9);
    assert!((sum(|step| step.flow.mean_a() * step.dt_s) / sum(|step| step.dt_s) - 1.14).abs() < 0.001);
}

#[test]
fn a_voltage_that_ignores_the_pauses_is_not_taken_for_a_cell_without_resistance() {
    let mut log = Log::simulate(&nimh(), 0.0, 2.0, &[(3000, 1.08)]);
    log.current_a = (0..3000).map(|row| if row % 10 == 5 { 0.0 } else { 1.2 }).collect();
    let charge = Charge::read(&log.of(Chemistry::NiMh)).unwrap();
    assert!(!charge.current_changes() && (charge.points[1500].current_a - 1.08).abs() < 0.01);
}

#[test]
fn a_glitch_is_left_out_and_counted() {
    let mut log = Log::simulate(&nimh(), 0.0, 60.0, &[(100, 1.2)]);
    log.pack_v[40] = 0.0;
    let charge = Charge::read(&log.of(Chemistry::NiMh)).unwrap();
    assert!(charge.points.len() == 99 && charge.notes[0].ends_with("current: 1."), "{:?}", charge.notes);
}

#[test]
fn an_unusable_log_is_told_why() {
    let log = Log::simulate(&nimh(), 0.0, 60.0, &[(100, 1.2)]);
    let good = log.of(Chemistry::NiMh);
    let backwards: Vec<_> = log.time_s.iter().rev().copied().collect();
    let cases = [
        (Measurements { cells: 1, ..good }, "is the cell count 2?"),
        (Measurements { cells: 0, ..good }, "at least 1"),
        (Measurements { chemistry: Chemistry::LiIon, ..good }, "Li-ion charges at 3 to 4.5 V"),
        (Measurements { time_s: &backwards, ..good }, "time goes back from 5940 s"),
        (Measurements { time_s: &[], ..good }, "differ in length"),
        (Measurements { time_s: &[], pack_v: &[], current_a: Some(&[]), ..good }, "no charge"),
        (Measurements { pack_v: &[f64::NAN; 100], ..good }, "no charge"),
        (Measurements { pack_v: &[2.7; 100], ..good }, "no charge"),
        (Measurements { current_a: Some(&[0.0; 100]), ..good }, "no charge"),
        (Measurements { current_a: Some(&[1200.0; 100]), ..good }, "units of current and time"),
        (Measurements { current_a: None, constant_current_a: Some(-1.0), ..good }, "above zero"),
        (
            Measurements { time_s: &log.time_s[..9], pack_v: &log.pack_v[..9], current_a: Some(&[1.2; 9]), ..good },
            "9 rows",
        ),
    ];
    for (log, expected) in cases {
        let message = fitted(&log).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
    assert_eq!(fit(&good, &mut |_| ControlFlow::Break(())).unwrap_err(), FitError::Cancelled);
}
