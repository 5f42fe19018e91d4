//! Pins, keys and rulings of the three parts.

use super::{Bq2501x, Charger, Converter, diagram, figures};
use crate::chip::{Application, Group, Key, PackagePin, Part, Ruling, Signal, SignalKind, Spec};
use crate::units::Unit::{Ampere, Celsius, Henry, Ohm, Volt};

pub fn parts() -> Vec<Part> {
    vec![
        part("bq25010", "Li-ion charger with an adjustable buck", None),
        part("bq25011", "Li-ion charger with a 3.3 V buck", Some(Spec::new(3.2, 3.3, 3.4))),
        part("bq25012", "Li-ion charger with a 1.8 V buck", Some(Spec::new(1.746, 1.8, 1.854))),
    ]
}

fn part(id: &'static str, summary: &'static str, fixed_v: Option<Spec>) -> Part {
    let status = |name, label, help| Signal::new(name, label, SignalKind::OPEN_DRAIN, help);
    Part {
        id,
        name: id,
        summary,
        traits: ["one Li-ion cell", "taper timer or minimum current", "recharge under 4.1 V", "5 h"],
        application: Application::Linear,
        package: "VQFN-20",
        pinout: pinout(),
        keys: keys(fixed_v.is_none()),
        outputs: vec![
            status("stat1", "STAT1", "Low (on) in precharge and fast charge. Up to 15 mA."),
            status("stat2", "STAT2", "Low (on) in precharge and when the charge is done. Up to 15 mA."),
            status(
                "pg",
                "PG",
                "Power good: low (on) while the AC input is usable. It says nothing of USB. Up to 15 mA.",
            ),
            Signal::analog(
                "i_out",
                "I_OUT",
                Ampere,
                "The charger's output current, which the battery shares with any load.",
            ),
            Signal::analog("v_out", "V_OUT", Volt, "The converter's mean output voltage."),
        ],
        lanes: &["bat", "i_out", "stat1", "stat2", "pg"],
        figures: [figures::charger(), figures::converter(fixed_v)].concat(),
        rulings: rulings(),
        devices: vec![diagram::charger(), super::converter::device()],
        build: |_, figures, _| Box::new(Bq2501x { charger: Charger::new(figures), converter: Converter::new(figures) }),
    }
}

fn pinout() -> Vec<PackagePin> {
    let open = || PackagePin::plain("NC", "Must be left unconnected.");
    vec![
        open(),
        PackagePin::plain("FB", "The converter's feedback: the output itself, or on the bq25010 its divider's 0.5 V."),
        PackagePin::ground("VSS"),
        PackagePin::live("EN", "en"),
        PackagePin::live("AC", "ac"),
        PackagePin::live("USB", "usb"),
        PackagePin::led("STAT1", "stat1"),
        PackagePin::led("STAT2", "stat2"),
        PackagePin::ground("VSS"),
        open(),
        open(),
        PackagePin::plain("ISET1", "R_SET goes from here to ground."),
        PackagePin::live("ISET2", "iset2"),
        PackagePin::led("PG", "pg"),
        PackagePin::live("CE", "ce"),
        PackagePin::live("OUT", "i_out"),
        PackagePin::live("BAT", "bat"),
        PackagePin::ground("VSS"),
        PackagePin {
            help: "The converter's switch node, which goes to the inductor. The value shown is the output that follows it.",
            ..PackagePin::live("SW", "v_out")
        },
        PackagePin::live("FPWM", "fpwm"),
    ]
}

fn keys(adjustable: bool) -> Vec<Key> {
    let logic = |name, label, help| Key::choice(name, label, Group::Pin, &["low", "high"]).help(help);
    let mut keys = vec![
        Key::pin("ac", "AC", 5.0, 7.0).pluggable().help("Adapter input, 4.5 V to 6.5 V (7 V absolute maximum). It has priority over USB."),
        Key::pin("usb", "USB", 0.0, 7.0).pluggable().help("USB input, 4.35 V to 6.5 V (7 V absolute maximum). ISET2 sets its current."),
        Key::pin("bat", "BAT", 3.6, 4.5).help("The cell's voltage, at the charger's output and the converter's input."),
        Key::number("i_accept", "I_ACCEPT", Group::Pin, Ampere, 1.0, (0.001, 1.0))
            .accepting(0.0, 100.0)
            .help("Not a pin: the most that the battery takes once BAT is at 4.2 V. Lower it to taper the charge."),
        Key::number("tj", "T_J", Group::Pin, Celsius, 25.0, (-40.0, 180.0))
            .accepting(-273.0, 1000.0)
            .help("Not a pin: the junction temperature, rated from 0 °C to 125 °C."),
        logic("ce", "CE", "Charge enable, active low (under 0.4 V; high is over 1.4 V). Going low again clears timers and faults."),
        Key::choice("iset2", "ISET2", Group::Pin, &["low", "high", "z"]).help("USB current: low for 100 mA, high for 500 mA, floating (z) for none."),
        logic("en", "EN", "Converter enable, active high (over 1.3 V; low is under 0.4 V). It must not float."),
        logic("fpwm", "FPWM", "High keeps the converter at its fixed frequency; low lets it save power at light load."),
        Key::number("i_load", "Buck load", Group::Surroundings, Ampere, 0.0, (0.0, 0.25))
            .accepting(0.0, 10.0)
            .help("The current taken from the converter's output, rated up to 150 mA."),
        Key::component("r_set", "R_SET", Ohm, 3220.0, (1e3, 20e3))
            .help("Sets the fast current from AC (805 V over R_SET; 1.61 kΩ to 16.1 kΩ), and precharge, taper and termination from either input."),
        Key::component("l", "L", Henry, 10e-6, (4.7e-6, 100e-6)).help("The converter's inductor: 10 µH for 150 mA, up to 100 µH for 30 mA."),
        Key::component("dcr", "DCR", Ohm, 0.3, (0.01, 3.0)).accepting(0.0, 100.0).help("The inductor's resistance."),
    ];
    if adjustable {
        keys.extend([
            Key::component("r1", "R1", Ohm, 470e3, (10e3, 1e6))
                .help("Upper feedback resistor: the output is 0.5 V × (1 + R1/R2). R1 + R2 is at most 1 MΩ."),
            Key::component("r2", "R2", Ohm, 180e3, (10e3, 1e6))
                .help("Lower feedback resistor. R1 + R2 is at most 1 MΩ."),
        ]);
    }
    keys
}

fn rulings() -> Vec<Ruling> {
    vec![
        Ruling::assumed("ac", "A change between AC and USB does not restart the timers."),
        Ruling::assumed(
            "fast-cc",
            "The charge timer starts with a new cycle or on leaving precharge, and holds in taper. Taper and termination are detected here too, above V_RCH.",
        ),
        Ruling::assumed("precharge", "The precharge timer starts again on each entry."),
        Ruling::assumed(
            "standby",
            "Leaving standby starts a new cycle, through ISET2 as through CE. STAT1 and STAT2 are off.",
        ),
        Ruling::assumed(
            "thermal-suspend",
            "It interrupts only the charging states and holds their timers. STAT1 and STAT2 are off, as on the bq2402x.",
        ),
        Ruling::assumed(
            "fault",
            "A chip that sleeps in a fault wakes in it, unless both inputs fell under V_POR or CE was raised.",
        ),
        Ruling::conflict(
            "en",
            "The prose prints EN with a bar, as if active low; the pin table and the behaviour described make it active high.",
        ),
        Ruling::conflict(
            "tj",
            "The ratings table lists a TS pin, which the package does not have: only the die's temperature is sensed.",
        ),
        Ruling::conflict(
            "tj",
            "The recommended range starts at −40 °C, but the ratings and every figure at 0 °C. The warning comes at 0 °C.",
        ),
        Ruling::assumed(
            "pwm",
            "Only conduction and quiescent losses are counted, so forced PWM at light load looks better than it is.",
        ),
        Ruling::assumed(
            "pfm",
            "The level at which power-save mode is left is not given; it is taken as the nominal output.",
        ),
    ]
}
