//! The bench's averaged models agree with the exact ones to 1 % in the steady state.

use super::{Setup, assert_within, setup, study};
use crate::chip::{Drive, Inputs, Interference, Reading, Rules, Scan, State};
use crate::switching::hysteretic::buck;
use crate::units::Time;

#[test]
fn the_hysteretic_mean_current_agrees() {
    for circuit in
        ["", "r_f=10k", "r_f=100", "c_f=330p c_hys=10p", "l=47u", "l=10u", "l=2m r_sns=0.25", "l=4u7 r_f=300"]
    {
        for point in ["", "delay=500n", "v_in=24 v_bat=1.2", "v_in=9 v_bat=8.4", "v_in=18 v_bat=12.6 delay=200n"] {
            let arguments = format!("bq2000t {circuit} {point} duration=1u");
            let setup = setup(&arguments);
            let averaged_a = buck(&setup).mean_current_a(setup.number("v_bat"));
            assert_within(0.01, averaged_a, study(&arguments).get("i_mean"), &arguments);
        }
    }
}

/// The converter's state, output and drain on the battery, as the chip on the bench has them long after EN rose.
fn on_the_bench(setup: &Setup) -> (State, f64, f64) {
    let part = setup.part;
    let level = |key: &crate::chip::Key| match key.name {
        "bat" => setup.number("v_bat"),
        name if setup.key(name).is_some() => setup.number(name),
        _ => key.level(key.default, 0.0),
    };
    let pins: Vec<f64> = part.keys.iter().map(level).collect();
    let (mut chip, mut scan, quiet) =
        ((part.build)(part, &setup.figures, &pins), Scan::default(), Interference::default());
    let at = |now| Inputs { now, pins: &pins, on_bat: quiet, on_ts: quiet };
    let (start, end) = (at(Time::ZERO), at(Time::from_secs(1)));
    for inputs in [&start, &end] {
        for _ in 0..10 {
            chip.sense(inputs, &mut Vec::new());
            chip.rules(inputs, &mut Rules::new(&mut scan, inputs.now));
            scan.due.inspect(|transition| chip.enter(*transition, inputs));
        }
        assert_eq!(scan.due, None, "the averaged model does not come to rest");
    }
    let mut readings = vec![Reading::default(); part.outputs.len()];
    chip.outputs(&end, &mut readings);
    let v_out = readings[part.outputs.iter().position(|signal| signal.name == "v_out").unwrap()].mean;
    let Drive::Linear { drain_a, .. } = chip.drive(&end) else { panic!("not a linear charger") };
    (chip.state(1), v_out, drain_a)
}

#[test]
fn the_synchronous_mode_output_and_battery_current_agree() {
    let mut misses = Vec::new();
    for circuit in ["bq25012", "bq25012 l=22u dcr=1", "bq25012 l=4u7", "bq25011", "bq25010 r1=300k r2=200k"] {
        for v_bat in [2.6, 3.4, 3.7, 4.2] {
            for load in ["1m", "20m", "70m", "150m", "300m"] {
                for fpwm in ["low", "high"] {
                    let arguments = format!("{circuit} v_bat={v_bat} i_load={load} fpwm={fpwm} duration=1u");
                    let (exact, (state, v_out, drain_a)) = (study(&arguments), on_the_bench(&setup(&arguments)));
                    let errors = [v_out / exact.get("v_out"), drain_a / exact.get("i_in")].map(|ratio| ratio - 1.0);
                    if exact.mode != Some(state) || errors.iter().any(|error| error.abs() > 0.01) {
                        misses.push(format!("{arguments}: {} for {}, {errors:.4?}", state.name, exact.mode_name()));
                    }
                }
            }
        }
    }
    assert!(misses.is_empty(), "{}", misses.join("\n"));
}
