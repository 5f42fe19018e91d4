//! The bq2000T's hysteretic buck.

mod description;
mod machine;
mod netlist;

use self::machine::Loop;
use super::machine::Machine;
use super::recorder::Recorder;
use super::steady::{Meter, settle};
use super::{Converter, Finding, Line, Plot, STEP_SHARES, Setup, Study, lanes, range_around, time_base_s};
use crate::chip::bq2000t::equations::Equations;
use crate::chip::{Reading, Shape, Threshold, Train, Value};
use crate::circuit::hysteretic::HystereticBuck;
use crate::trace::{Record, Trace};
use crate::units::Unit::{Ampere, Fraction, Hertz, Second, Volt};
use crate::units::{Time, digits, show};

pub(super) static CONVERTER: Converter = Converter {
    keys: description::keys,
    study,
    plots,
    netlist: netlist::write,
    assumptions: description::ASSUMPTIONS,
    examples: description::EXAMPLES,
};

/// The datasheet's typical ranges.
const FREQUENCY_HZ: (f64, f64) = (100e3, 200e3);
const HYSTERESIS_V: (f64, f64) = (5e-3, 25e-3);
/// A mean current further than this share from I_MAX is worth a warning.
const CURRENT_ERROR: f64 = 0.05;
const RC_SWING_V: f64 = 1.0;

pub(super) fn buck(setup: &Setup) -> HystereticBuck {
    HystereticBuck {
        v_in: setup.number("v_in"),
        l_h: setup.number("l"),
        r_sns_ohm: setup.number("r_sns"),
        r_f_ohm: setup.number("r_f"),
        c_f_f: setup.number("c_f"),
        c_hys_f: setup.number("c_hys"),
        delay_s: setup.number("delay"),
        diode_v: setup.number("v_diode"),
        mod_swing_v: setup.number("vcc"),
        sense_v: Equations::new(&setup.figures).v_sns,
    }
}

/// The loop near its steady state.
pub(super) fn running(setup: &Setup) -> Result<Loop, String> {
    let (buck, v_bat) = (buck(setup), setup.number("v_bat"));
    for key in ["v_in", "v_step"].into_iter().filter(|key| setup.uses(key)) {
        if setup.number(key) <= (v_bat + buck.sense_v) * (1.0 + 1e-6) {
            return Err(format!(
                "{key}: {} cannot drive the set current into a battery (v_bat) at {}; it must be above {}, which \
                 includes the {} across R_SNS",
                show(setup.number(key), Volt),
                show(v_bat, Volt),
                show(v_bat + buck.sense_v, Volt),
                show(buck.sense_v, Volt)
            ));
        }
    }
    Ok(Loop::new(buck, v_bat, buck.sense_v / buck.r_sns_ohm))
}

fn settled(setup: &Setup) -> Result<(Loop, Meter), String> {
    let mut machine = running(setup)?;
    let meter = settle(&mut machine);
    if meter.frequency_hz() > 0.0 {
        Ok((machine, meter))
    } else {
        Err("these values give no switching cycle; check l, r_sns, r_f and c_f".into())
    }
}

fn study(setup: &Setup) -> Result<Study, String> {
    let (buck, (machine, meter)) = (buck(setup), settled(setup)?);
    let i_max_a = buck.sense_v / buck.r_sns_ohm;
    let record = record(setup, machine, meter.frequency_hz().recip());
    let current_a = record.traces[2].extent(record.span());
    let (signals, transient) = if setup.is("test", "timer") {
        (vec!["rc", "i_l"], vec![Finding::new("rc_period", "RC period", rc_period_s(setup), Second)])
    } else if setup.is("test", "steady") {
        (vec!["mod", "sns", "i_l", "sw"], Vec::new())
    } else {
        let first = if setup.is("test", "line-step") { "v_in" } else { "sw" };
        (vec![first, "mod", "sns", "i_l"], vec![Finding::new("i_highest", "Highest current", current_a.max, Ampere)])
    };
    Ok(Study {
        mode: None,
        steady: vec![
            Finding::new("frequency", "Frequency", meter.frequency_hz(), Hertz),
            Finding::new("duty", "Duty", meter.duty(), Fraction),
            Finding::new("i_mean", "Mean current", meter.mean_a(), Ampere),
            Finding::new("i_ripple", "Current ripple", meter.ripple_a(), Ampere),
            Finding::new("i_l_peak", "Peak current", meter.current_a.max, Ampere),
            Finding::new("hysteresis", "Hysteresis", buck.kick_v(), Volt),
        ],
        transient,
        warnings: warnings(&buck, &meter),
        record,
        lanes: lanes(signals),
        thresholds: vec![
            Threshold::new("sns", "V_SNSLO", "chip.v_sns", -buck.sense_v),
            Threshold::new("i_l", "I_MAX", "chip.v_sns", i_max_a),
        ],
    })
}

fn rc_period_s(setup: &Setup) -> f64 {
    setup.number("r_mto") * setup.number("c_mto")
}

fn record(setup: &Setup, mut machine: Loop, period_s: f64) -> Record {
    let (buck, v_bat) = (buck(setup), setup.number("v_bat"));
    let natural_s = match setup.value("test") {
        Value::Word("start-up") => {
            machine = Loop::new(buck, v_bat, 0.0);
            let lag_s = buck.l_h / buck.r_sns_ohm;
            -lag_s * (-buck.sense_v / (buck.v_in - v_bat)).ln_1p() + buck.filter_s() + 8.0 * period_s
        }
        Value::Word("line-step") => 20.0 * period_s,
        Value::Word("timer") => 2.5 * rc_period_s(setup),
        _ => time_base_s(3.5 * period_s),
    };
    let duration_s = setup.duration_s().unwrap_or(natural_s.clamp(1e-7, 1e4));
    let mut recorder = Recorder::new(description::signals(), "", duration_s);
    machine.restart_clock(&mut recorder);
    if setup.is("test", "line-step") {
        recorder.run(&mut machine, STEP_SHARES.0 * duration_s, &[buck.v_in]);
        machine.set_input(setup.number("v_step"));
        recorder.run(&mut machine, STEP_SHARES.1 * duration_s, &[setup.number("v_step")]);
        machine.set_input(buck.v_in);
    }
    recorder.run(&mut machine, duration_s, &[buck.v_in]);
    let mut record = recorder.finish();
    record.traces[5] = sawtooth(setup, record.end);
    record
}

fn sawtooth(setup: &Setup, end: Time) -> Trace {
    let train = Train::new(Time::ZERO, rc_period_s(setup), rc_period_s(setup));
    let reading = Reading::shaped(setup.figures.get("chip.rc_level"), Shape::Sawtooth { train, swing: RC_SWING_V });
    let mut trace = Trace::default();
    trace.push(Time::ZERO, &reading);
    trace.push(end, &reading);
    trace
}

fn warnings(buck: &HystereticBuck, meter: &Meter) -> Vec<String> {
    let mut warnings = Vec::new();
    for (what, value, unit, (low, high), [to_raise, to_lower]) in [
        ("frequency", meter.frequency_hz(), Hertz, FREQUENCY_HZ, ["lower R_f or C_f", "raise R_f or C_f"]),
        ("hysteresis", buck.kick_v(), Volt, HYSTERESIS_V, ["raise C_HYS or lower C_f", "lower C_HYS or raise C_f"]),
    ] {
        if !(low..=high).contains(&value) {
            let (side, remedy) = if value < low { ("under", to_raise) } else { ("over", to_lower) };
            let [value, low, high] = [value, low, high].map(|value| digits(value, unit, 3));
            warnings.push(format!("The {what} is {value}, {side} the typical {low} to {high}: {remedy}"));
        }
    }
    if buck.kick_v() >= 2.0 * buck.sense_v {
        warnings.push(
            "The kick carries SNS past its opposite threshold, so a real MOD would chatter; that is not simulated"
                .into(),
        );
    }
    let i_max_a = buck.sense_v / buck.r_sns_ohm;
    if (meter.mean_a() / i_max_a - 1.0).abs() > CURRENT_ERROR {
        let [mean, set] = [meter.mean_a(), i_max_a].map(|amperes| digits(amperes, Ampere, 3));
        warnings.push(format!("The mean current is {mean}, not the {set} that R_SNS sets: raise L or lower R_f"));
    }
    if meter.current_a.min <= 1e-9 * i_max_a {
        warnings.push("The inductor's current stops in every cycle: raise L".into());
    }
    if !(4.0..=6.0).contains(&buck.mod_swing_v) {
        warnings.push(format!("VCC is {}, outside the recommended 4 V to 6 V", show(buck.mod_swing_v, Volt)));
    }
    if meter.irregular {
        warnings.push("The cycles did not come to repeat; the results are means over many of them".into());
    }
    warnings
}

fn plots(setup: &Setup) -> Vec<Plot> {
    let frequency_hz = |setup: &Setup| settled(setup).ok().map(|(_, meter)| meter.frequency_hz());
    let Some(here_hz) = frequency_hz(setup) else { return Vec::new() };
    let keys = ["r_f", "c_f", "l"].into_iter().filter_map(|name| setup.key(name));
    keys.map(|key| {
        let value = setup.number(key.name);
        let at = |value| frequency_hz(&setup.with(key.name, Value::Number(value)));
        Plot {
            key: key.clone(),
            here: Some([value, here_hz]),
            result: "frequency",
            label: "Frequency",
            unit: Hertz,
            typical: Some(FREQUENCY_HZ),
            note: "The band is the datasheet's typical range.",
            lines: vec![Line::sweep("Frequency", range_around(key, value), 21, at)],
        }
    })
    .collect()
}
