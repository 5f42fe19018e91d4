//! The bq2501x's synchronous buck.

mod compensator;
mod description;
mod machine;
mod netlist;
mod power;
mod warnings;

use std::f64::consts::TAU;

use self::machine::Buck;
use self::power::Capacitor;
use super::machine::Machine;
use super::recorder::Recorder;
use super::steady::{Meter, settle};
use super::{Converter, Finding, Line, Plot, STEP_SHARES, Setup, Study, lanes, time_base_s};
use crate::chip::bq2501x::converter::{I_OUT_MAX_A, OFF, PFM, SOFT_START, Silicon, Stage, i_peak_a, i_skip_a};
use crate::chip::{Key, Threshold, Value};
use crate::trace::Record;
use crate::units::Unit::{Ampere, Fraction, Hertz, Second, Volt};
use crate::units::digits;

pub(super) static CONVERTER: Converter = Converter {
    keys: description::keys,
    study,
    plots,
    netlist: netlist::write,
    assumptions: description::ASSUMPTIONS,
    examples: description::EXAMPLES,
};

pub(super) const DEVICE: &str = "converter";
/// An output filter that resonates above this share of the clock filters nothing.
const HIGHEST_RESONANCE: f64 = 0.25;

fn stage(setup: &Setup) -> Stage {
    let silicon = Silicon::new(&setup.figures);
    let divider_ohm = silicon.adjustable.then(|| (setup.number("r1"), setup.number("r2")));
    let inductor = (setup.number("l"), setup.number("dcr"));
    Stage::new(&silicon, setup.number("v_bat"), setup.number("i_load"), inductor, divider_ohm, setup.is("fpwm", "high"))
}

fn capacitor(setup: &Setup) -> Capacitor {
    Capacitor { farads: setup.number("c_out"), esr_ohm: setup.number("esr") }
}

fn resonance_hz(setup: &Setup) -> f64 {
    (TAU * (setup.number("l") * setup.number("c_out")).sqrt()).recip()
}

/// The converter near its steady state.
pub(super) fn running(setup: &Setup) -> Result<Buck, String> {
    let (silicon, stage) = (Silicon::new(&setup.figures), stage(setup));
    let highest_hz = HIGHEST_RESONANCE * silicon.f_sw_hz;
    if resonance_hz(setup) > highest_hz {
        let [resonance, highest] = [resonance_hz(setup), highest_hz].map(|hertz| digits(hertz, Hertz, 3));
        return Err(format!(
            "l and c_out resonate at {resonance}, too near the clock to filter it; they must resonate under {highest}, \
             and the chip is made for 16 kHz"
        ));
    }
    let runs = setup.is("en", "high") && stage.v_in >= silicon.v_lockout;
    Ok((if runs { Buck::running } else { Buck::off })(silicon, stage, capacitor(setup)))
}

fn settled(setup: &Setup) -> Result<(Buck, Meter), String> {
    let mut buck = running(setup)?;
    let meter = settle(&mut buck);
    Ok((buck, meter))
}

/// The battery's mean current.
fn input_a(setup: &Setup, meter: &Meter) -> f64 {
    meter.input_a() + if meter.state() == Some(OFF) { 0.0 } else { Silicon::new(&setup.figures).quiescent_a }
}

/// The share of the battery's power that reaches the load; what the divider takes is lost.
fn efficiency(setup: &Setup, meter: &Meter) -> f64 {
    let stage = stage(setup);
    let load_a = Stage { divider_siemens: 0.0, ..stage }.drawn_a(meter.mean_v());
    let input_w = stage.v_in * input_a(setup, meter);
    if input_w > 0.0 { (meter.mean_v() * load_a / input_w).clamp(0.0, 1.0) } else { 0.0 }
}

fn study(setup: &Setup) -> Result<Study, String> {
    let (buck, meter) = settled(setup)?;
    let mut steady = vec![
        Finding::new("frequency", "Frequency", meter.frequency_hz(), Hertz),
        Finding::new("duty", "Duty", meter.duty(), Fraction),
        Finding::new("v_out", "Mean output", meter.mean_v(), Volt),
        Finding::new("v_ripple", "Output ripple", above_noise(meter.ripple_v()), Volt),
        Finding::new("i_ripple", "Current ripple", above_noise(meter.ripple_a()), Ampere),
        Finding::new("i_l_peak", "Peak current", meter.current_a.max, Ampere),
        Finding::new("i_in", "Battery current", input_a(setup, &meter), Ampere),
        Finding::new("efficiency", "Efficiency", efficiency(setup, &meter), Fraction),
    ];
    if meter.state() == Some(PFM) && !meter.hunts() {
        steady.insert(1, Finding::new("burst_frequency", "Burst frequency", meter.repetition_hz(), Hertz));
    }
    let record = record(setup, buck, &meter);
    let stimulus = match setup.value("test") {
        Value::Word("load-step") => Some("i_load"),
        Value::Word("line-step") => Some("v_bat"),
        Value::Word("start-up" | "shutdown") => Some("en"),
        _ => None,
    };
    Ok(Study {
        mode: meter.state(),
        steady,
        transient: if stimulus.is_some() { transient(&record) } else { Vec::new() },
        warnings: warnings::warnings(setup, &meter),
        lanes: lanes(stimulus.into_iter().chain(["sw", "i_l", "v_out"])),
        thresholds: thresholds(setup, &record),
        record,
    })
}

/// A converter at rest has no ripple, whatever rounding leaves.
fn above_noise(ripple: f64) -> f64 {
    if ripple < 1e-9 { 0.0 } else { ripple }
}

fn transient(record: &Record) -> Vec<Finding> {
    let [current_a, output_v] = [2, 3].map(|signal| record.traces[signal].extent(record.span()));
    let mut findings = vec![
        Finding::new("v_lowest", "Lowest output", output_v.min, Volt),
        Finding::new("v_highest", "Highest output", output_v.max, Volt),
        Finding::new("i_highest", "Highest current", current_a.max, Ampere),
    ];
    let soft_start = record.events().windows(2).find(|pair| pair[0].to == SOFT_START && pair[1].to != OFF);
    findings.extend(
        soft_start.map(|pair| Finding::new("t_start", "Soft start", (pair[1].t - pair[0].t).as_secs(), Second)),
    );
    findings
}

fn record(setup: &Setup, mut buck: Buck, meter: &Meter) -> Record {
    let (silicon, period_s) = (Silicon::new(&setup.figures), stage(setup).period_s);
    let step_s = (150.0 * buck.response_s()).max(400e-6);
    let (enabled, disabled) = (setup.with("en", Value::Word("high")), setup.with("en", Value::Word("low")));
    let there_and_back = |stepped: Setup| vec![(setup.clone(), STEP_SHARES.0), (stepped, STEP_SHARES.1)];
    // Each phase's setup and the share of the duration at which it ends, before the last one.
    let (natural_s, phases, last) = match setup.value("test") {
        Value::Word("start-up") => {
            buck = Buck::off(silicon, stage(setup), capacitor(setup));
            let charging_s = setup.number("c_out") * stage(setup).highest_v() / (silicon.i_lim_a / 3.0);
            (1.25 * silicon.start_s + charging_s, vec![(disabled, 0.04)], &enabled)
        }
        Value::Word("shutdown") => (3.0 * silicon.start_s, there_and_back(disabled), setup),
        Value::Word("load-step") => (step_s, there_and_back(setup.with("i_load", setup.value("i_step"))), setup),
        Value::Word("line-step") => {
            let restarts = setup.number("v_bat").min(setup.number("v_step")) < silicon.v_lockout;
            let natural_s = if restarts { 3.0 * silicon.start_s } else { step_s };
            (natural_s, there_and_back(setup.with("v_bat", setup.value("v_step"))), setup)
        }
        _ if meter.hunts() => (step_s, Vec::new(), setup),
        _ if meter.state() == Some(PFM) && meter.repetition_hz() > 0.0 => {
            (time_base_s(2.1 / meter.repetition_hz()), Vec::new(), setup)
        }
        _ => (6.0 * period_s, Vec::new(), setup),
    };
    let duration_s = setup.duration_s().unwrap_or(natural_s);
    let mut recorder = Recorder::new(description::signals(), DEVICE, duration_s);
    buck.restart_clock(&mut recorder);
    for (phase, share) in phases.iter().map(|(phase, share)| (phase, *share)).chain([(last, 1.0)]) {
        if !recorder.is_full() {
            buck.apply(stage(phase), phase.is("en", "high"), &mut recorder);
            recorder.run(&mut buck, share * duration_s, &["v_bat", "i_load", "en"].map(|key| phase.number(key)));
        }
    }
    recorder.finish()
}

fn thresholds(setup: &Setup, record: &Record) -> Vec<Threshold> {
    let (silicon, stage) = (Silicon::new(&setup.figures), stage(setup));
    let set_by = if silicon.adjustable { "chip.v_ref" } else { "chip.v_out" };
    let mut thresholds = vec![
        Threshold::new("v_out", "nominal", set_by, stage.v_nominal),
        Threshold::new("i_l", "I_LIM", "chip.i_lim", silicon.i_lim_a),
        Threshold::new("v_bat", "lockout", "chip.v_lockout", silicon.v_lockout),
    ];
    if record.events().iter().any(|event| event.to == PFM) {
        thresholds.extend([
            Threshold::new("v_out", "comp low", "chip.comp_low", stage.v_nominal * (1.0 + silicon.comp_low)),
            Threshold::new("v_out", "comp high", "chip.comp_high", stage.v_nominal * (1.0 + silicon.comp_high)),
            Threshold::new("i_l", "I_PEAK", "", i_peak_a(stage.v_in)),
        ]);
    }
    if !stage.forced && (setup.is("test", "steady") || setup.is("test", "load-step")) {
        thresholds.push(Threshold::new("i_l", "I_SKIP", "", i_skip_a(stage.v_in)));
    }
    thresholds
}

fn plots(setup: &Setup) -> Vec<Plot> {
    let at = |setup: &Setup| {
        let (_, meter) = settled(setup).ok()?;
        (meter.state() != Some(OFF)).then(|| efficiency(setup, &meter))
    };
    let (Some(key), Some(here)) = (setup.key("i_load"), at(setup)) else { return Vec::new() };
    let lines = [("FPWM low", "low"), ("FPWM high", "high")].map(|(name, word)| {
        let setup = setup.with("fpwm", Value::Word(word));
        Line::sweep(name, (10e-6, I_OUT_MAX_A), 36, |load_a| at(&setup.with("i_load", Value::Number(load_a))))
    });
    let load_a = setup.number("i_load");
    vec![Plot {
        key: Key { label: "load", ..key.clone() },
        here: (load_a > 0.0).then_some([load_a, here]),
        result: "efficiency",
        label: "Efficiency",
        unit: Fraction,
        typical: None,
        note: "An upper bound: conduction losses and quiescent current only.",
        lines: lines.into(),
    }]
}
