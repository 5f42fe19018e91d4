//! Pins, keys, figures, rulings and the state diagram.

use super::*;
use crate::chip::{
    Application, Arrow, Device, Figure, Group, Key, Node, PackagePin, Part, Ruling, Signal, SignalKind, Spec,
};
use crate::units::Unit::{self, Ampere, Farad, Second, Volt};

/// The key and label of each cell, lowest first.
#[rustfmt::skip]
pub const CELL_NAMES: [(&str, &str); MOST_CELLS] = [
    ("cell1", "Cell 1"), ("cell2", "Cell 2"), ("cell3", "Cell 3"), ("cell4", "Cell 4"), ("cell5", "Cell 5"),
    ("cell6", "Cell 6"), ("cell7", "Cell 7"), ("cell8", "Cell 8"), ("cell9", "Cell 9"), ("cell10", "Cell 10"),
    ("cell11", "Cell 11"), ("cell12", "Cell 12"), ("cell13", "Cell 13"), ("cell14", "Cell 14"), ("cell15", "Cell 15"),
    ("cell16", "Cell 16"), ("cell17", "Cell 17"), ("cell18", "Cell 18"),
];

pub fn parts() -> Vec<Part> {
    vec![Part {
        id: "bq77pl157",
        name: "bq77PL157",
        summary: "Overvoltage protector for 3 to 18 Li-ion cells",
        traits: [
            "3 to 18 Li-ion cells",
            "any cell over 4.225 V",
            "recovery, or a permanent latch",
            "none; delay set by C_CD",
        ],
        application: Application::Protector,
        package: "TSSOP-16",
        pinout: pinout(),
        keys: keys(),
        outputs: outputs(),
        lanes: &["v_cell_max", "cd", "out"],
        figures: figures(),
        rulings: rulings(),
        devices: (0..DEVICE_NAMES.len()).map(device).collect(),
        build: |_, figures, pins| Box::new(Stack::new(figures, pins[CELLS] as usize)),
    }]
}

fn pinout() -> Vec<PackagePin> {
    let open = || PackagePin::plain("NC", "Not connected.");
    let mut pins = vec![PackagePin::live("LVO", "lvo")];
    pins.extend(
        ["VC1", "VC2", "VC3", "VC4", "VC5", "VC6"].into_iter().zip(TAPS).map(|(name, tap)| PackagePin::live(name, tap)),
    );
    pins.extend([
        PackagePin::ground("GND"),
        PackagePin::plain("PCKN", "The FET's source, which OUT is driven from."),
        PackagePin::live("OUT", "v_gate"),
        open(),
        PackagePin::plain("PCKP", "The top of the device's cells, up to 30 V; it supplies the OUT driver."),
        PackagePin::live("VDD", "v_dd"),
        PackagePin::live("CD", "cd"),
        open(),
        PackagePin::live("LVIN", "lvo2"),
    ]);
    pins
}

/// The lowest device's cell inputs, in the order of their pins.
const TAPS: [&str; 6] = ["vc1", "vc2", "vc3", "vc4", "vc5", "vc6"];

fn outputs() -> Vec<Signal> {
    const CD: &str = "The delay capacitor. The outputs trip as it rises through 1.2 V and release as it falls through it from 2.4 V.";
    const LVO: &str = "High (4 V to 6 V above the device's ground) during a fault; it drives LVIN of the device below.";
    const TAP: &str =
        "A cell input of the lowest device, measured from its ground. Unused inputs are tied to the top cell.";
    let mut signals = vec![
        Signal::new(
            "out",
            "OUT",
            SignalKind::PUSH_PULL,
            "The lowest device's gate drive. High keeps the pack's FET on; a fault pulls it low.",
        ),
        Signal::analog(
            "v_gate",
            "Gate",
            Volt,
            "OUT in volts above PCKN: 9 V to 16 V with no fault, under 0.2 V in one.",
        ),
        Signal::analog("v_cell_max", "Highest cell", Volt, "The highest cell in the whole pack."),
        Signal::analog("v_dd", "VDD", Volt, "The lowest device's supply, taken from its own cells: 4.2 V to 30 V."),
    ];
    for (names, needs_cells) in
        [(["cd", "CD", "lvo", "LVO"], 0), (["cd2", "CD 2", "lvo2", "LVO 2"], 7), (["cd3", "CD 3", "lvo3", "LVO 3"], 13)]
    {
        signals.push(Signal { needs_cells, ..Signal::analog(names[0], names[1], Volt, CD) });
        signals.push(Signal { needs_cells, ..Signal::new(names[2], names[3], SignalKind::PUSH_PULL, LVO) });
    }
    signals.extend(
        TAPS.into_iter()
            .zip(["VC1", "VC2", "VC3", "VC4", "VC5", "VC6"])
            .map(|(name, label)| Signal::analog(name, label, Volt, TAP)),
    );
    signals
}

fn keys() -> Vec<Key> {
    let mut keys = vec![
        Key::count("cells", "Cells", Group::Battery, 6, 3, MOST_CELLS as u32)
            .fixed()
            .help("Cells in series. Each device watches up to six."),
    ];
    keys.extend(CELL_NAMES.iter().zip(1..).map(|((name, label), needs_cells)| {
        let key = Key::number(name, label, Group::Pin, Volt, 3.7, (3.0, 4.5)).accepting(-10.0, 100.0);
        Key {
            needs_cells,
            ..key.help(
                "The voltage across one cell, counted from the bottom of the pack: 0 V to 5 V (8 V absolute maximum).",
            )
        }
    }));
    keys.extend([
        Key::component("c_cd", "C_CD", Farad, 220e-9, (10e-9, 2.2e-6)).help("The delay capacitor of each device: 6 s for each µF. 220 nF is typical."),
        Key::choice("cd", "CD pin", Group::Surroundings, &["free", "low", "high"])
            .help("For production tests on the lowest device. Held low it cannot trip, and a fault clears once the cells have recovered; pulled high it trips with no delay."),
        Key::choice("latch", "Latch", Group::Option, &["false", "true"]).help("The permanent-fault option: only a VDD reset or CD held low clears a fault."),
        Key::choice("vdd", "VDD pin", Group::Surroundings, &["cells", "low"]).help("Pulling VDD low resets every device, even a latched one."),
    ]);
    keys
}

fn figures() -> Vec<Figure> {
    let electrical =
        |key, symbol, spec, unit, what| Figure::new(key, symbol, spec, unit, what).from("Electrical Characteristics");
    let slow = Spec::new(0.1e-6, 0.2e-6, 0.3e-6);
    vec![
        electrical(
            "chip.v_protect",
            "V_PROTECT",
            Spec::new(4.2, 4.225, 4.25),
            Volt,
            "Cell voltage that starts the delay, 0 °C to 50 °C (±40 mV from −20 °C to 85 °C, ±70 mV beyond)",
        )
        .conflict("The front page claims ±20 mV; the table's ±25 mV is followed."),
        electrical("chip.v_th", "V_TH", Spec::between(0.15, 0.45), Volt, "How far every cell must fall for recovery")
            .assumed("Only a range is given; its middle is taken as typical."),
        electrical("chip.v_cd_trip", "V_CD,TH1", Spec::exact(1.2), Volt, "CD voltage at which the outputs change"),
        electrical("chip.v_cd_clamp", "V_CD,TH2", Spec::exact(2.4), Volt, "CD voltage in a fault"),
        electrical("chip.i_ch1", "I_CH1", slow, Ampere, "Charges CD during an overvoltage").conflict(
            "With 220 nF this gives 1.32 s, while the table lists a delay of 1, 1.5 and 2 s. The current is simulated.",
        ),
        electrical(
            "chip.i_ch2",
            "I_CH2",
            Spec::new(1e-6, 2e-6, 3e-6),
            Ampere,
            "Charges CD on to its clamp after a trip",
        ),
        electrical("chip.i_ds1", "I_DS1", slow, Ampere, "Discharges CD during recovery"),
        electrical(
            "chip.i_ds2",
            "I_DS2",
            Spec::exact(90e-6),
            Ampere,
            "Discharges CD on a reset, or a release through LVIN",
        )
        .conflict("With 220 nF this releases in 2.9 ms, while the table lists 3.5 ms. The current is simulated."),
        Figure::new(
            "chip.stack_ratio",
            "I_CHLV / I_CH1",
            Spec::between(9.0, 11.0),
            Unit::None,
            "How much faster LVIN charges CD",
        )
        .from("Level Shift Function")
        .conflict("The table multiplies I_CH2; the prose and the table's own 132 ms need I_CH1."),
        Figure::new("chip.latency", "LVIN latency", Spec::between(4e-3, 12e-3), Second, "Wait before CD answers LVIN")
            .from("From Level Shift Input")
            .assumed("It is taken to come before CD moves, on both edges."),
        Figure::new("chip.v_gate", "V_OUT", Spec::new(9.0, 14.0, 16.0), Volt, "Gate drive above PCKN")
            .from("Output")
            .assumed("It is taken to be no higher than the device's own cells."),
        Figure::new("chip.v_reset", "VDD reset", Spec::exact(4.2), Volt, "Supply under which a device is reset")
            .assumed("No reset threshold is given, so the lowest recommended supply stands in for it."),
    ]
}

fn rulings() -> Vec<Ruling> {
    vec![
        Ruling::assumed(
            "cells",
            "The pack uses as few devices as will do, split as evenly as possible, with extra cells in the lower ones.",
        ),
        Ruling::assumed(
            "recovering",
            "Recovery starts only once CD has reached 2.4 V. A device that tripped through LVIN alone is released by LVIN alone, unless one of its own cells passes V_PROTECT meanwhile.",
        ),
    ]
}

const DEVICE_NAMES: [&str; 3] = ["protector1", "protector2", "protector3"];

fn device(index: usize) -> Device {
    let is_top = index + 1 == DEVICE_NAMES.len();
    let triggers = &[LEVEL_SHIFT, OVERVOLTAGE][usize::from(is_top)..];
    let nodes = vec![
        Node::new(NORMAL, (0.0, 0.0), "No cell is too high. OUT keeps the FET on."),
        Node::new(TIMING, (1.5, 0.0), "CD is charging. If the cause goes before it reaches 1.2 V, nothing happens."),
        Node::new(FAULT, (1.5, 1.5), "OUT is low, so the FET is off, and LVO tells the device below."),
        Node::new(
            RECOVERING,
            (0.0, 1.5),
            "The cause has gone and CD is discharging. The outputs still show the fault.",
        ),
    ];
    let mut arrows = vec![
        Arrow::new(&[NORMAL], TIMING, triggers, "A cell passes V_PROTECT, or the device above has tripped."),
        Arrow::new(&[TIMING], NORMAL, &[CLEARED], "The cause goes, or CD is held low."),
        Arrow::new(&[TIMING], FAULT, triggers, "CD reaches 1.2 V."),
        Arrow::new(&[FAULT], RECOVERING, &[CLEARED], "Every cell is under the release level, and LVIN is low."),
        Arrow::new(&[RECOVERING], FAULT, triggers, "A cell is back above the release level, or LVIN is high again."),
        Arrow::new(&[RECOVERING], NORMAL, &[RECOVERED], "CD falls to 1.2 V."),
        Arrow::new(&[TIMING, FAULT, RECOVERING], NORMAL, &[VDD_RESET], "VDD falls under 4.2 V."),
    ];
    // Only the lowest device's CD pin can be forced.
    if index == 0 {
        arrows.push(Arrow::new(&[FAULT], NORMAL, &[RECOVERED], "CD is held low, and the cells have recovered."));
    }
    Device { name: DEVICE_NAMES[index], nodes, arrows }
}
