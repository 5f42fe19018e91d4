//! What can be set and seen in each application circuit.

use super::cell::{Cell, Condition, library};
use super::sensing::{NTC_NAMES, THERMISTOR_FAULTS};
use crate::chip::bq77pl157::MOST_CELLS;
use crate::chip::{Application, Group, Key, Part, Signal};
use crate::units::Unit::{self, Ampere, AmpereHour, Celsius, Farad, Fraction, Henry, Ohm, Second, Volt};

macro_rules! for_each_cell {
    ($before:literal, $after:literal) => {
        for_each_cell!($before, $after, 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18)
    };
    ($before:literal, $after:literal, $($n:literal)*) => { [$(concat!($before, $n, $after)),*] };
}

pub(super) const SOC_OFFSETS: [&str; MOST_CELLS] = for_each_cell!("cell", ".soc_offset");
pub(super) const CAPACITY_SHARES: [&str; MOST_CELLS] = for_each_cell!("cell", ".capacity_share");

pub fn default_cell(application: Application) -> &'static Cell {
    let id = match application {
        Application::GatedSource | Application::Buck => "nimh-aa",
        Application::Linear => "lipo-500",
        Application::Protector => "lg-m50",
    };
    &library().iter().find(|(name, _)| *name == id).unwrap_or(&library()[0]).1
}

/// Whether the circuit drives this key of the chip.
pub fn driven_pins(application: Application, key: &Key) -> bool {
    match application {
        Application::Protector => key.group == Group::Pin,
        _ => ["bat", "ts", "sns", "tj", "i_accept"].contains(&key.name),
    }
}

/// The signals that the scope starts with.
pub fn lanes(application: Application) -> &'static [&'static str] {
    match application {
        Application::GatedSource => &["v_pack", "i_pack", "t_cell", "soc", "bat", "led"],
        Application::Buck => &["v_pack", "i_pack", "t_cell", "soc", "ts", "led"],
        Application::Linear => &["v_pack", "i_pack", "t_cell", "soc", "stat1", "stat2"],
        Application::Protector => &["v_cell_max", "v_pack", "i_pack", "t_cell", "soc", "out"],
    }
}

/// In the order in which a circuit gives its readings.
pub fn signals() -> [Signal; 7] {
    [
        Signal::analog("v_pack", "Pack voltage", Volt, "Across the pack's terminals."),
        Signal::analog("i_pack", "Pack current", Ampere, "Into the pack; a discharge is negative."),
        Signal::analog("t_cell", "Cell temperature", Celsius, "Inside the hottest cell."),
        Signal::analog(
            "soc",
            "State of charge",
            Fraction,
            "The charge stored, as a share of the capacity; the mean of the cells.",
        ),
        Signal::analog(
            "t_sensor",
            "Sensor temperature",
            Celsius,
            "What a thermistor on the cell reads: later and lower than the cell itself.",
        ),
        Signal::analog("q_in", "Charge in", AmpereHour, "The net charge that has gone through the pack's terminals."),
        Signal::analog(
            "i_supply",
            "Charger current",
            Ampere,
            "What the charger delivers, to the pack and the load together.",
        ),
    ]
}

pub fn keys(part: &Part) -> Vec<Key> {
    let mut keys = vec![
        Key::number("cell.soc", "State of charge", Group::Battery, Fraction, 0.1, (0.0, 1.0))
            .help("The charge in the cells. Setting it during a run swaps in rested cells at that charge."),
        Key::choice("cell.condition", "Condition", Group::Battery, &Condition::NAMES)
            .help("Aged cells have more resistance, and nickel ones a voltage hump as the charge starts. Deeply discharged ones start far below empty. Shorted ones store nothing."),
        Key::number("ambient", "Ambient", Group::Surroundings, Celsius, 25.0, (-20.0, 60.0))
            .accepting(-60.0, 200.0)
            .help("The air around the pack and the chip. The pack starts at this temperature."),
        Key::number("load", "Load on the pack", Group::Surroundings, Ampere, 0.0, (0.0, if part.application == Application::Linear { 0.5 } else { 5.0 }))
            .accepting(0.0, 1000.0)
            .help("A current drawn straight from the pack's terminals, charging or not."),
    ];
    match part.application {
        Application::GatedSource => {
            keys.extend(source(1.8, 10.0).into_iter().chain(sensing(part)));
        }
        Application::Buck => keys.extend(buck().into_iter().chain(sensing(part))),
        Application::Linear => keys.extend([
            battery(),
            Key::component("c_bat", "C_BAT", Farad, 4.7e-6, (1e-6, 100e-6))
                .help("The capacitor on BAT/OUT, usually 4.7 µF. It matters here only with no battery."),
            Key::number("tj_tau", "Die time constant", Group::Option, Second, 10.0, (1.0, 100.0))
                .accepting(0.01, 1e4)
                .help("How slowly the junction follows its dissipation. The datasheet gives none; 10 s is assumed."),
        ]),
        Application::Protector => keys.extend(source(2.5, 25.2).into_iter().chain(imbalance())),
    }
    keys
}

fn battery() -> Key {
    Key::choice("battery", "Battery", Group::Battery, &["in", "out"])
        .help("Take the pack out, or put it back. The thermistor stays with the charger.")
}

fn supply() -> Key {
    Key::choice("supply", "Supply", Group::Surroundings, &["on", "off"]).help("The charger's mains plug.")
}

fn source(amperes: f64, volts: f64) -> [Key; 3] {
    [
        supply(),
        Key::number("i_source", "Source current", Group::Component, Ampere, amperes, (0.05, 10.0))
            .accepting(0.0, 1000.0)
            .help("The current of the external source that does the charging."),
        Key::number("v_source", "Source limit", Group::Component, Volt, volts, (1.0, 80.0))
            .accepting(0.0, 1000.0)
            .help("The highest voltage that the source can put on the pack, and its output with no pack."),
    ]
}

fn buck() -> Vec<Key> {
    vec![
        supply(),
        Key::number("v_in", "V_IN", Group::Surroundings, Volt, 12.0, (0.0, 30.0))
            .accepting(0.0, 1000.0)
            .help("The buck stage's input. It must be above the pack's voltage."),
        Key::component("l", "L", Henry, 220e-6, (22e-6, 1e-3))
            .help("The buck inductor. With the sense filter it sets the switching frequency."),
        Key::component("r_f", "R_f", Ohm, 1e3, (100.0, 10e3)).help("The resistor of the filter on SNS."),
        Key::component("c_f", "C_f", Farad, 1e-9, (100e-12, 10e-9)).help("The capacitor of the filter on SNS."),
        Key::component("c_hys", "C_HYS", Farad, 4.7e-12, (1e-12, 47e-12))
            .help("From MOD to SNS. With C_f it gives the comparator its hysteresis, typically 5 mV to 25 mV."),
        Key::component("c_out", "C_OUT", Farad, 10e-6, (1e-6, 1e-3))
            .help("The output capacitor. With no battery, it and the divider time the cycling in and out of sleep."),
    ]
}

/// The pack, its divider and its thermistor network.
fn sensing(part: &Part) -> Vec<Key> {
    // Each puts the cut-off at 50 °C, and any cold limit at 0 °C or 10 °C.
    let (rt1_ohm, rt2_ohm) = match part.application {
        Application::Buck => (12.1e3, 21.5e3),
        _ if part.spec("chip.v_tco").typ > 0.4 => (4.02e3, 100e3),
        _ => (10.5e3, 11.5e3),
    };
    vec![
        battery(),
        Key::count("cells", "Cells", Group::Battery, 4, 1, 24).fixed().help("Cells in series."),
        Key::count("shorted_cells", "Shorted cells", Group::Battery, 0, 0, 24).help("How many of them have failed short, and add no voltage."),
        Key::choice("thermistor", "Thermistor", Group::Surroundings, &THERMISTOR_FAULTS).help("Break or short the thermistor's leads."),
        Key::component("rb1", "RB1", Ohm, 300e3, (1e3, 1e6))
            .accepting(0.0, 1e9)
            .help("From the pack's top to BAT. For N nickel cells it is (N − 1) × RB2, and the two add up to between 200 kΩ and 1 MΩ."),
        Key::component("rb2", "RB2", Ohm, 100e3, (1e3, 1e6)).help("From BAT to ground. The divider drains the pack all the time."),
        Key::component("rt1", "RT1", Ohm, rt1_ohm, (1e3, 100e3)).help("From VCC to TS. With RT2 it places the temperature limits."),
        Key::component("rt2", "RT2", Ohm, rt2_ohm, (1e3, 1e6)).help("From TS to ground, beside the thermistor. A very large value stands for none."),
        Key::choice("ntc", "NTC", Group::Component, &NTC_NAMES).help("The thermistor: Semitec's 103AT table, Murata's NCP18XH103 table, or the R25 and B below."),
        Key::component("ntc_r25", "NTC R25", Ohm, 10e3, (1e3, 100e3)).help("The thermistor's resistance at 25 °C, when NTC is beta."),
        Key::number("ntc_b", "NTC B", Group::Component, Unit::Other("K"), 3435.0, (2000.0, 5000.0)).accepting(500.0, 10_000.0).help("The thermistor's B value, when NTC is beta."),
    ]
}

fn imbalance() -> impl Iterator<Item = Key> {
    let labels: [[&str; MOST_CELLS]; 2] = [for_each_cell!("Cell ", " charge ±"), for_each_cell!("Cell ", " capacity")];
    (0..MOST_CELLS).flat_map(move |cell| {
        [
            Key::number(SOC_OFFSETS[cell], labels[0][cell], Group::Balance, Fraction, 0.0, (-0.5, 0.5))
                .accepting(-1.0, 1.0)
                .help("How much fuller this cell is than the pack's state of charge."),
            Key::number(CAPACITY_SHARES[cell], labels[1][cell], Group::Balance, Fraction, 1.0, (0.5, 1.2))
                .accepting(0.05, 10.0)
                .help("This cell's capacity, as a share of the cell model's."),
        ]
        .map(|key| Key { needs_cells: cell as u32 + 1, ..key })
    })
}
