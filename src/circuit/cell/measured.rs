//! The library cells against measured charges. These print the figures in `docs/models.md`.

use super::testing::{Log, Run, charge, named, save_curves, to_constant_voltage};
use super::{Cell, Condition};
use crate::units::interpolate;

fn rms(errors: impl Iterator<Item = f64>) -> f64 {
    let squares: Vec<_> = errors.map(|error| error * error).collect();
    (squares.iter().sum::<f64>() / squares.len() as f64).sqrt()
}

/// The RMS error in volts after 3 minutes, the relative error of the peak's time, and the sensor's RMS error in °C.
fn compare(name: &str, cell: &Cell, soc: f64, peak_min: f64) -> (f64, f64, f64) {
    let log = Log::read(&format!("nickel/{name}"));
    let (current_a, temperature_c) = (log.current_a.unwrap(), log.temperature_c.unwrap());
    // This charger holds each voltage reading through its pauses, so the model gets the mean current.
    let mean_a = current_a.iter().sum::<f64>() / current_a.len() as f64;
    let run = Run::at(cell, cell.at_rest(soc, temperature_c[0], Condition::Healthy), mean_a, log.time_s);
    let rows: Vec<_> = (run.0.iter().zip(log.pack_v).zip(temperature_c))
        .map(|((model, volts), t_c)| [model.time_s, volts, model.volts, t_c, model.state.sensor_c])
        .collect();
    let error_v = rms(rows.iter().filter(|row| row[0] >= 180.0).map(|row| row[2] - row[1]));
    let error_c = rms(rows.iter().map(|row| row[4] - row[3]));
    let model_min = run.peak().time_s / 60.0;
    let late = model_min / peak_min - 1.0;
    let (error_mv, percent) = (1e3 * error_v, 1e2 * late);
    println!("{name}: {error_mv:.1} mV, peak at {model_min:.1} min ({percent:+.1} %), sensor {error_c:.2} °C");
    save_curves(name, rows.into_iter());
    (error_v, late.abs(), error_c)
}

#[test]
#[ignore = "reads ../shared"]
fn the_nimh_aa_follows_the_charge_it_was_fitted_to() {
    let (error_v, peak, error_c) = compare("nimh_aa_1s_1000mA", named("nimh-aa"), 0.0, 117.5);
    assert!(error_v <= 0.005 && peak <= 0.02 && error_c <= 1.0);
}

#[test]
#[ignore = "reads ../shared"]
fn the_nimh_aa_follows_charges_it_was_not_fitted_to() {
    let other = |capacity_ah, r0_ohm| Cell { capacity_ah, r0_ohm, ..named("nimh-aa").clone() };
    for (name, cell, peak_min) in
        [("nimh_aa2000_1s_1000mA", other(1.95, 0.02), 122.8), ("nimh_aa2500_1s_1250mA", other(2.3, 0.015), 117.2)]
    {
        let (error_v, peak, _) = compare(name, &cell, 0.03, peak_min);
        assert!(error_v <= 0.02 && peak <= 0.03, "{name}");
    }
    let (error_v, ..) = compare("nimh_aa_1s_1000mA_nearly_full", named("nimh-aa"), 0.93, 10.1);
    assert!(error_v <= 0.02);
}

#[test]
#[ignore = "reads ../shared"]
fn the_m50_follows_its_measured_charge() {
    let log = Log::read("liion/nmc5000_charge_1500mA");
    let run = to_constant_voltage(named("lg-m50"), 1.5, 0.05);
    let volts: Vec<_> = run.0.iter().map(|sample| (sample.time_s, sample.volts)).collect();
    let amps: Vec<_> = run.0.iter().map(|sample| (sample.time_s, sample.current_a)).collect();
    let rows: Vec<_> = (log.time_s.into_iter().zip(log.pack_v).zip(log.current_a.unwrap()))
        .map(|((time_s, v), a)| [time_s, v, interpolate(&volts, time_s), a, interpolate(&amps, time_s)])
        .collect();
    let error_v = rms(rows.iter().map(|row| row[2] - row[1]));
    let held_s = run.0.iter().find(|sample| sample.current_a < 1.5).unwrap().time_s;
    let end_s = run.last().time_s;
    println!("nmc5000_charge_1500mA: {:.1} mV, constant voltage at {held_s} s, end at {end_s} s", 1e3 * error_v);
    save_curves("nmc5000_charge_1500mA", rows.into_iter());
    assert!(error_v <= 0.015 && (held_s / 10_968.0 - 1.0).abs() <= 0.02 && (end_s / 14_434.0 - 1.0).abs() <= 0.05);
}

#[test]
#[ignore = "writes the curves for the manual"]
fn nickel_cells_at_each_rate() {
    for (id, rate) in ["nimh-aa", "nicd-aa"].into_iter().flat_map(|id| [0.1, 0.5, 1.0, 2.0].map(|rate| (id, rate))) {
        let run = charge(named(id), rate, 25.0);
        let share = |time_s: f64| time_s * rate / 3600.0;
        let fastest = run.warming().map(|(_, rate)| rate).fold(0.0, f64::max);
        let drop = run.after_drop(0.012).map(|at| (share(at.time_s), at.state.sensor_c));
        println!("{id} at {rate}C: peak {:.3} V, {fastest:.2} °C/min, −12 mV at {drop:.2?}", run.peak().volts);
        assert_eq!(drop.is_some(), rate > 0.1);
        save_curves(&format!("{id}-{rate}"), run.0.iter().map(|at| [share(at.time_s), at.volts, at.state.sensor_c]));
    }
}
