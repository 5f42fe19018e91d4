//! The keys, signals and assumptions of the bq2000T's stage.

use crate::chip::{Group, Key, Part, Signal, SignalKind, Value};
use crate::switching::{Example, Setup};
use crate::units::Unit::{Ampere, Farad, Henry, Ohm, Second, Volt};

const V_MAX: f64 = 1000.0;

pub fn keys(part: &Part) -> Vec<Key> {
    let supply = |name, label, default, help| {
        Key::number(name, label, Group::Surroundings, Volt, default, (1.0, 30.0)).accepting(0.0, V_MAX).help(help)
    };
    let mut keys = vec![
        Key::choice("test", "Test", Group::Option, &["steady", "start-up", "line-step", "timer"]).help(
            "What the waveforms show: a few steady cycles, the first ones from zero current, a step of the input and back, or the RC pin's sawtooth.",
        ),
        supply("v_in", "Input", 12.0, "The supply of the buck stage. It must be above the battery."),
        supply("v_step", "Input steps to", 18.0, "The input during a line step."),
        supply("v_bat", "Battery", 4.0, "The pack's voltage, which does not move within a few cycles."),
        Key::component("l", "L", Henry, 220e-6, (22e-6, 2.2e-3)).help("The buck inductor."),
    ];
    keys.extend(part.key("r_sns").cloned());
    keys.extend([
        Key::component("r_f", "R_f", Ohm, 1e3, (100.0, 10e3))
            .help("Resistor of the filter before SNS. With C_f it sets how late SNS follows the current."),
        Key::component("c_f", "C_f", Farad, 1e-9, (330e-12, 10e-9))
            .help("Capacitor of the filter, from SNS to VSS. With C_HYS it sets the hysteresis."),
        Key::component("c_hys", "C_HYS", Farad, 4.7e-12, (1e-12, 22e-12)).help(
            "From MOD to SNS. Each edge of MOD kicks SNS by VCC × C_HYS / (C_HYS + C_f), typically 5 mV to 25 mV.",
        ),
        Key::number("delay", "Loop delay", Group::Component, Second, 0.0, (0.0, 2e-6))
            .accepting(0.0, 1e-3)
            .help("From SNS crossing its threshold to MOD and the switch following. The datasheet gives no figure."),
        Key::number("v_diode", "Diode drop", Group::Component, Volt, 0.4, (0.0, 1.0))
            .accepting(0.0, 5.0)
            .help("The forward voltage of the freewheeling diode."),
        Key::number("vcc", "VCC", Group::Surroundings, Volt, 5.0, (4.0, 6.0))
            .accepting(0.1, 100.0)
            .help("The chip's supply, 4 V to 6 V, which is also MOD's swing."),
    ]);
    keys.extend(["r_mto", "c_mto"].into_iter().filter_map(|name| part.key(name).cloned()));
    keys
}

pub fn signals() -> Vec<Signal> {
    vec![
        Signal::new("mod", "MOD", SignalKind::PUSH_PULL, "High turns the switch on."),
        Signal::analog("sw", "Switch node", Volt, "Where the switch, the diode and the inductor meet."),
        Signal::analog("i_l", "Inductor", Ampere, "The inductor's current, all of which charges the battery."),
        Signal::analog("sns", "SNS", Volt, "The filtered voltage across R_SNS, with a kick from each edge of MOD."),
        Signal::analog("v_in", "Input", Volt, "The supply of the buck stage."),
        Signal::analog("rc", "RC", Volt, "The timer's sawtooth, with a period of R_MTO × C_MTO."),
    ]
}

pub const ASSUMPTIONS: &[&str] = &[
    "The switch is ideal, the diode drops a fixed voltage, and the inductor has no resistance and does not saturate.",
    "The battery is a fixed voltage, and no capacitor takes the ripple from it.",
    "The datasheet gives no delay for the comparator and driver. Whatever you set acts on MOD and the switch alike; real delay lowers the frequency.",
    "R_SNS is between the battery's negative end (VSS) and the supply's return, so SNS is negative. Only that side's threshold is simulated.",
    "Only the current loop is simulated, not the voltage loop that takes over at V_MCV.",
    "The RC pin's sawtooth falls from 2 V to 1 V in R_MTO × C_MTO; the datasheet gives neither figure.",
];

pub const EXAMPLES: &[Example] = &[
    Example { label: "Steady", help: "A few cycles of the steady state.", apply: |setup| test(setup, "steady") },
    Example { label: "Start-up", help: "The first cycles, from zero current.", apply: |setup| test(setup, "start-up") },
    Example { label: "Line step", help: "The input steps up by half, and back.", apply: line_step },
    Example { label: "RC timer", help: "The far slower sawtooth on the RC pin.", apply: |setup| test(setup, "timer") },
];

fn line_step(setup: &mut Setup) {
    test(setup, "line-step");
    setup.set("v_step", Value::Number((1.5 * setup.number("v_in")).min(V_MAX)));
}

fn test(setup: &mut Setup, word: &'static str) {
    setup.set("test", Value::Word(word));
}
