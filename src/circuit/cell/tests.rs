//! What any believable cell does, and what closed forms say.

use super::testing::{Run, charge, named, steady, times, to_constant_voltage};
use super::{Cell, Chemistry, Condition, Flow, library};

const NICKEL: [&str; 4] = ["nimh-aa", "nimh-aaa", "nicd-aa", "nicd-sub-c"];

fn assert_near(value: f64, expected: f64, within: f64) {
    assert!((value - expected).abs() <= within, "{value} is not within {within} of {expected}");
}

#[test]
fn a_faster_charge_peaks_higher_and_heats_faster() {
    for id in NICKEL {
        let runs = [0.5, 1.0, 2.0].map(|rate| charge(named(id), rate, 25.0));
        let peaks = runs.each_ref().map(|run| run.peak().volts);
        let warming = runs.each_ref().map(|run| run.warming().map(|(_, rate)| rate).fold(0.0, f64::max));
        assert!(peaks.is_sorted() && warming.is_sorted() && peaks[2] < 1.8, "{id}: {peaks:?} {warming:?}");
    }
}

#[test]
fn a_fast_charge_shows_every_sign_of_being_full_before_it_is_hot() {
    for (id, rate) in NICKEL.into_iter().flat_map(|id| [(id, 1.0), (id, 2.0)]) {
        let run = charge(named(id), rate, 25.0);
        let warm = run.warming().find(|(_, rate)| *rate > 1.5).map(|(sample, _)| sample);
        for sign in [run.after_drop(0.0025), run.after_drop(0.012), warm] {
            let state = sign.unwrap().state;
            assert!(state.soc > 0.95 && state.sensor_c < 45.0, "{id} at {rate}C: {state:?}");
        }
    }
}

#[test]
fn nicd_drops_further_than_nimh() {
    for rate in [0.5, 1.0, 2.0] {
        // A tenth of the capacity after the peak.
        let [nimh, nicd] = ["nimh-aa", "nicd-aa"].map(|id| {
            let run = charge(named(id), rate, 25.0);
            let peak = run.peak();
            peak.volts - run.0.iter().find(|later| later.time_s >= peak.time_s + 360.0 / rate).unwrap().volts
        });
        assert!(nicd > 1.3 * nimh, "at {rate}C: {nicd} against {nimh}");
    }
}

#[test]
fn a_slow_charge_has_no_usable_peak() {
    for id in NICKEL {
        let run = charge(named(id), 0.1, 25.0);
        assert!(run.after_drop(0.0025).is_none() && run.warming().all(|(_, rate)| rate < 0.1), "{id}");
        assert!(run.last().state.soc > 0.98, "{id}");
    }
}

#[test]
fn a_cold_cell_peaks_higher_and_a_hot_one_stores_less() {
    for id in NICKEL {
        let [cold, mild, hot] = [-10.0, 25.0, 45.0].map(|ambient_c| charge(named(id), 1.0, ambient_c));
        let peaks = [&hot, &mild, &cold].map(|run| run.peak().volts);
        assert!(peaks.is_sorted() && peaks[0] > 1.45 && peaks[2] < 1.9, "{id}: {peaks:?}");
        assert!(hot.0[400].state.soc < mild.0[400].state.soc - 0.005, "{id}");
    }
}

#[test]
fn charge_and_energy_balance() {
    for id in ["nimh-aa", "nicd-sub-c", "lipo-500"] {
        let cell = &Cell { self_discharge_per_month: 0.0, ..named(id).clone() };
        let run = charge(cell, 0.5, 25.0);
        let end = run.last().state;
        assert_near(end.charge_in_ah, 1.5 * cell.capacity_ah, 1e-9);
        assert_near(end.soc.min(1.0) * cell.capacity_ah + end.overcharge_ah, end.charge_in_ah, 1e-9);

        let (mut in_j, mut out_j) = (0.0, cell.heat_capacity_j_per_c * (end.temperature_c - 25.0));
        for pair in run.0.windows(2) {
            let (a, b) = (pair[0].state, pair[1].state);
            let dt_s = pair[1].time_s - pair[0].time_s;
            in_j += 0.5 * (pair[0].volts + pair[1].volts) * pair[1].current_a * dt_s;
            out_j += (0.5 * (a.temperature_c + b.temperature_c) - 25.0) / cell.thermal_resistance_c_per_w * dt_s;
            let plates_v = cell.rest_v(0.5 * (a.soc + b.soc)) + cell.nickel_overvoltage(&b.nickel, b.temperature_c);
            out_j += plates_v * (b.soc - a.soc) * cell.capacity_ah * 3600.0;
        }
        // Oxygen that has yet to recombine.
        out_j += end.nickel.heat_w * cell.gas_tau_s;
        assert_near(out_j / in_j, 1.0, 0.002);
    }
}

#[test]
fn in_a_long_overcharge_all_the_power_is_heat() {
    let cell = &Cell { self_discharge_per_month: 0.0, ..named("nimh-aa").clone() };
    let end = Run::at(cell, cell.at_rest(1.0, 25.0, Condition::Healthy), 0.5, times(36_000.0, 10)).last();
    assert_near(end.state.temperature_c, 25.0 + end.volts * 0.5 * cell.thermal_resistance_c_per_w, 0.01);
}

#[test]
fn pulses_add_the_heat_of_their_variance() {
    let cell = &Cell { r_tempco_per_c: 0.0, ..named("lipo-500").clone() };
    let flow = Flow { ripple_a2: 2.0, ..steady(0.0) };
    let end = cell.advance(&cell.at_rest(0.5, 25.0, Condition::Healthy), flow, 1e5, 25.0);
    assert_near(end.temperature_c, 25.0 + 2.0 * cell.r0_ohm * cell.thermal_resistance_c_per_w, 1e-9);
}

#[test]
fn the_error_falls_with_the_square_of_the_step() {
    for (id, length_s) in [("nimh-aa", 4000.0), ("nicd-aa", 4000.0), ("lipo-500", 3000.0)] {
        let cell = named(id);
        let empty = cell.at_rest(0.0, 25.0, Condition::Healthy);
        let end = |dt_s: f64| Run::at(cell, empty, cell.capacity_ah, times(length_s, (length_s / dt_s) as u32)).last();
        let fine = end(1.0);
        for (dt_s, within_v, within_c) in [(10.0, 0.000_02, 0.005), (100.0, 0.002, 0.5)] {
            assert_near(end(dt_s).volts, fine.volts, within_v);
            assert_near(end(dt_s).state.sensor_c, fine.state.sensor_c, within_c);
        }
    }
}

#[test]
fn without_losses_a_li_ion_cell_is_a_table_and_one_rc_branch() {
    let cell = &Cell {
        r0_ohm: 0.15,
        r1_ohm: 0.1,
        tau1_s: 60.0,
        r2_ohm: 0.0,
        r_tempco_per_c: 0.0,
        self_discharge_per_month: 0.0,
        ocv: vec![(0.0, 3.0), (1.0, 4.2)],
        ..named("lipo-500").clone()
    };
    let end = Run::at(cell, cell.at_rest(0.1, 40.0, Condition::Healthy), 0.25, [1e-9, 7.0, 90.0]).last();
    assert_near(end.volts, 3.0 + 1.2 * 0.1125 + 0.25 * (0.15 + 0.1 * (1.0 - (-1.5_f64).exp())), 1e-12);
}

#[test]
fn li_ion_is_full_at_4v2_and_keeps_rising() {
    for id in ["lipo-120", "lipo-500", "lg-m50"] {
        let cell = named(id);
        Cell::check_ocv(&cell.ocv).unwrap();
        assert_near(to_constant_voltage(cell, cell.capacity_ah, 0.005 * cell.capacity_ah).last().state.soc, 1.0, 0.002);
        let run = charge(cell, 0.5, 25.0);
        assert!(run.after_drop(1e-6).is_none() && run.last().volts > 4.6, "{id}");
    }
}

#[test]
fn a_drained_cell_collapses_and_a_trickle_revives_it() {
    for (id, cell) in library() {
        let half = cell.at_rest(0.5, 25.0, Condition::Healthy);
        let run = Run::at(cell, half, -0.2 * cell.capacity_ah, times(18_000.0, 100));
        let (working_v, deep_v, revived_v) = if cell.chemistry.is_nickel() { (1.2, 0.4, 1.0) } else { (3.4, 2.3, 2.8) };
        assert!(run.0[10].volts > working_v, "{id}");
        assert_eq!((cell.thevenin(&run.last().state).emf_v, run.last().state.soc), (0.0, 0.0), "{id}");

        let deep = cell.at_rest(0.9, 25.0, Condition::DeeplyDischarged);
        assert_near(cell.thevenin(&deep).emf_v, deep_v, 1e-9);
        let run = Run::at(cell, deep, cell.capacity_ah / 32.0, [30.0, 600.0]);
        assert!(run.0[0].volts < revived_v && run.0[1].volts > revived_v, "{id}");
    }
}

#[test]
fn an_aged_cell_has_a_false_peak_that_is_over_in_two_minutes() {
    for (cell, soc) in NICKEL.into_iter().flat_map(|id| [(named(id), 0.0), (named(id), 0.3)]) {
        let run = Run::at(cell, cell.at_rest(soc, 25.0, Condition::Aged), cell.capacity_ah, times(1200.0, 240));
        assert!(run.after_drop(0.03).unwrap().time_s < 100.0);
        assert!(Run(run.0[24..].to_vec()).after_drop(0.001).is_none());
    }
}

#[test]
fn a_shorted_cell_stores_nothing() {
    let cell = named("nimh-aa");
    let end = Run::at(cell, cell.at_rest(0.8, 25.0, Condition::Shorted), 1.0, [3600.0]).last();
    assert!(end.volts < 0.05 && end.state.soc == 0.0);
}

#[test]
fn self_discharge_is_exponential_and_doubles_each_ten_degrees() {
    let cell = named("nimh-aa");
    for (t_c, times_as_fast) in [(25.0, 1.0), (45.0, 4.0)] {
        let month = Run::at(cell, cell.at_rest(1.0, t_c, Condition::Healthy), 0.0, times(30.0 * 86_400.0, 720));
        assert_near(month.last().state.soc, (-cell.self_discharge_per_month * times_as_fast).exp(), 1e-6);
    }
}

#[test]
fn any_parameters_in_range_and_any_step_stay_finite() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..3000 {
        let mut cell = Cell::generic(random.choice(Chemistry::ALL).unwrap());
        for parameter in Cell::parameters(cell.chemistry) {
            let value = random.choice([parameter.min, parameter.max, (parameter.get)(&cell)]).unwrap();
            (parameter.set)(&mut cell, value);
        }
        let mut state = cell.at_rest(random.f64(), 25.0, random.choice(Condition::ALL).unwrap());
        for _ in 0..10 {
            let [start_a, end_a] =
                [(); 2].map(|()| random.choice([-100.0, -1.0, 0.0, 1e-300, 1e-3, 1.0, 100.0]).unwrap());
            let dt_s = random.choice([0.0, 1e-9, 1.0, 3600.0]).unwrap();
            state = cell.advance(&state, Flow::straight(start_a, end_a), dt_s, 200.0 * random.f64() - 60.0);
            let source = cell.thevenin(&state);
            let sum = source.emf_v + source.resistance_ohm + state.sensor_c + state.overcharge_ah;
            assert!(sum.is_finite() && source.resistance_ohm > 0.0, "{cell:?} {state:?}");
            assert!((0.0..=1.5).contains(&state.soc) && state.temperature_c >= -60.001, "{cell:?} {state:?}");
        }
    }
}

#[test]
fn a_bad_ocv_table_is_told_which_row_is_wrong() {
    let cases: [(&[(f64, f64)], &str); 7] = [
        (&[(0.0, 3.0)], "at least two rows"),
        (&[(0.0, 3.0), (100.0, 4.2)], "row 2 has a state of charge of 100"),
        (&[(0.0, f64::NAN), (1.0, 4.2)], "row 1 has NaN V"),
        (&[(0.0, 3.0), (0.0, 3.1), (1.0, 4.2)], "it must rise"),
        (&[(0.0, 3.0), (0.5, 2.9), (1.0, 4.2)], "must not fall"),
        (&[(0.1, 3.0), (1.0, 4.2)], "cover 0 to 1"),
        (&[(0.0, 4.2), (1.0, 4.2)], "ends flat"),
    ];
    for (table, expected) in cases {
        let message = Cell::check_ocv(table).unwrap_err();
        assert!(message.contains(expected), "{message}");
    }
}
