//! The keys, signals and assumptions of the bq2501x's converter.

use super::stage;
use crate::chip::bq2501x::converter::{C_OUT_TYPICAL_F, Silicon};
use crate::chip::{Group, Key, Part, Signal, SignalKind, Value};
use crate::switching::{Example, Setup};
use crate::units::Unit::{Ampere, Farad, Ohm, Volt};

pub fn keys(part: &Part) -> Vec<Key> {
    let battery = |name, label, default, help| {
        Key::number(name, label, Group::Surroundings, Volt, default, (1.8, 4.2)).accepting(0.0, 20.0).help(help)
    };
    let shared = |name| part.key(name).cloned();
    let load = shared("i_load").map(|key| Key { label: "Load", default: Value::Number(0.1), ..key });
    let step = load.clone().map(|key| Key {
        name: "i_step",
        label: "Load steps to",
        help: "The load during a load step.",
        default: Value::Number(0.01),
        ..key
    });
    [
        Some(Key::choice("test", "Test", Group::Option, &["steady", "start-up", "load-step", "line-step", "shutdown"]).help(
            "What the waveforms show: the steady state, EN rising on an empty output, a step of the load or the battery and back, or EN low for a while.",
        )),
        Some(battery("v_bat", "Battery", 3.6, "The converter's input, up to 4.2 V. It stops under 2 V.")),
        Some(battery("v_step", "Battery steps to", 4.2, "The battery's voltage during a line step.")),
        load,
        step,
        shared("en").map(|key| Key { group: Group::Surroundings, default: Value::Word("high"), ..key }),
        shared("fpwm").map(|key| Key { group: Group::Surroundings, ..key }),
        shared("l"),
        shared("dcr"),
        Some(
            Key::component("c_out", "C_OUT", Farad, C_OUT_TYPICAL_F, (1e-6, 47e-6))
                .accepting(10e-9, 10e-3)
                .help("The output capacitor. The chip is compensated for one that resonates with L near 16 kHz."),
        ),
        Some(
            Key::component("esr", "ESR", Ohm, 0.01, (1e-3, 1.0))
                .accepting(0.0, 100.0)
                .help("The output capacitor's series resistance: milliohms for a ceramic one, more for tantalum."),
        ),
        shared("r1"),
        shared("r2"),
    ]
    .into_iter()
    .flatten()
    .collect()
}

pub fn signals() -> Vec<Signal> {
    vec![
        Signal::new("high_side", "High side", SignalKind::PUSH_PULL, "High while the P-channel switch conducts."),
        Signal::analog("sw", "SW", Volt, "The switch node. With both switches open it rests at the output."),
        Signal::analog("i_l", "Inductor", Ampere, "The inductor's current."),
        Signal::analog("v_out", "Output", Volt, "The voltage across the output capacitor and its ESR."),
        Signal::analog("v_bat", "Battery", Volt, "The converter's input."),
        Signal::analog("i_load", "Load", Ampere, "The current that the load asks for."),
        Signal::new("en", "EN", SignalKind::PUSH_PULL, "High enables the converter."),
    ]
}

pub const ASSUMPTIONS: &[&str] = &[
    "Losses: the two switches' resistance, DCR, ESR and the 15 µA quiescent current. The datasheet gives nothing for gate drive, dead time or the core, so real efficiency is lower, most of all in forced PWM at light load.",
    "The real compensation is not published. This loop is a PID controller with input feed-forward, tuned to your L and C_OUT for a response near 50 kHz at most. Take the size of a step's overshoot as an estimate; it proves nothing about stability.",
    "The load takes a fixed current. Under half the nominal output (1 V at most) it acts as a resistor.",
    "Each soft-start step lasts about 0.47 ms, chosen for each output to give the datasheet's 1.6 ms into 10 µF and 100 mA. The current does not reverse during it.",
    "Power-save mode is left when the output falls to nominal, and is not entered with more load than its pulses can supply. A pulse that has begun runs to I_PEAK.",
    "The comparators have no delay, and the cycles in current limit are regular at any duty.",
    "The switches' resistance is linear from 2.5 V to 3.6 V and constant outside; the lockout is at 2 V.",
    "The battery has no resistance, the inductor does not saturate, and SW does not ring. On the bq25010, C1 and C2 match the divider, so FB follows the output exactly.",
];

pub const EXAMPLES: &[Example] = &[
    Example {
        label: "PWM",
        help: "Fixed-frequency cycles at 100 mA.",
        apply: |setup| show(setup, "steady", 0.1, Supply::Ample),
    },
    Example {
        label: "Power save",
        help: "Bursts and sleep at 10 mA.",
        apply: |setup| show(setup, "steady", 0.01, Supply::Ample),
    },
    Example {
        label: "Start-up",
        help: "The stepped soft start into 100 mA.",
        apply: |setup| show(setup, "start-up", 0.1, Supply::Ample),
    },
    Example {
        label: "Load step",
        help: "From 10 mA to 120 mA and back, out of power-save mode and into it again.",
        apply: |setup| {
            show(setup, "load-step", 0.01, Supply::Ample);
            setup.set("i_step", Value::Number(0.12));
        },
    },
    Example {
        label: "Dropout",
        help: "The battery steps too low to hold 150 mA, and back.",
        apply: |setup| show(setup, "line-step", 0.15, Supply::Dipping),
    },
    Example {
        label: "Overload",
        help: "From 100 mA to 250 mA and back, through the current limit.",
        apply: |setup| {
            show(setup, "load-step", 0.1, Supply::Ample);
            setup.set("i_step", Value::Number(0.25));
        },
    },
];

enum Supply {
    Ample,
    Dipping,
}

fn show(setup: &mut Setup, test: &'static str, load_a: f64, supply: Supply) {
    for (key, word) in [("test", test), ("en", "high"), ("fpwm", "low")] {
        setup.set(key, Value::Word(word));
    }
    setup.set("i_load", Value::Number(load_a));
    let (v_nominal, v_lockout) = (stage(setup).v_nominal, Silicon::new(&setup.figures).v_lockout);
    if setup.number("v_bat") < (v_nominal + 0.5).max(2.5) {
        setup.set("v_bat", Value::Number(4.2));
    }
    if let Supply::Dipping = supply {
        let dip_v = ((v_nominal + 0.05) * 100.0).round() / 100.0;
        setup.set("v_step", Value::Number(dip_v.clamp(v_lockout, 4.2)));
    }
}
