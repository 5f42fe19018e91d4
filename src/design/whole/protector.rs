//! One to three bq77PL157 devices, on a bench whose charger fails once the pack is full.

use super::board::{Board, Symbol};
use crate::chip::bq77pl157::equations::{C_IN_RANGE_F, R_FILTER_MAX_OHM, split};
use crate::sim::Expectation;
use crate::units::Unit::{Ampere, Volt};
use crate::units::{Time, digits, show};

/// What a charger that has lost its regulation reaches for, for each cell.
const RUNAWAY_V: f64 = 4.6;

pub fn design(board: &mut Board) -> Result<(), String> {
    let (request, cells) = (board.request, f64::from(board.request.cells));
    let charger_v = request.supply_v.unwrap_or((request.v_cell * cells * 1e3).round() / 1e3);
    board.set("cells", cells)?;
    board.start_empty()?;
    board.set("i_source", request.current_a())?;
    board.set("v_source", charger_v)?;
    board.calc("cd", &[("t_delay", request.t_delay_s), ("cells", cells)])?;
    board.calc("filter", &[("r_in", R_FILTER_MAX_OHM), ("c_in", C_IN_RANGE_F.1)])?;

    let minutes = (6.0 / request.rate_c).ceil() * 10.0 + 60.0;
    let scenario = &mut board.design.scenario;
    scenario.add_text(&format!("{minutes}min"), "v_source", &format!("{:.1}", RUNAWAY_V * cells))?;
    scenario.until = Time::seconds((minutes + (minutes / 50.0).ceil() * 10.0) * 60.0);
    for text in [format!("never fault before {minutes} min"), format!("fault by overvoltage after {minutes} min")] {
        scenario.expectations.push(Expectation::parse(&text, board.part)?);
    }
    let charger = show(charger_v, Volt);
    board.design.notes.extend([
        format!("The bench charges at {charger}. After {minutes} min its charger loses regulation, and the protector must trip."),
        "CELLn is the top of cell n. Connect the cells from the bottom up, or hold CD low until all are on.".into(),
    ]);
    wire(board);
    Ok(())
}

fn wire(board: &mut Board) {
    let cells = board.request.cells;
    let tap = |cell: usize| if cell == 0 { "GND".to_owned() } else { format!("CELL{cell}") };
    board.pack([&tap(cells as usize), "GND"]);
    let [volts, amperes] =
        [digits(1.5 * RUNAWAY_V * f64::from(cells), Volt, 2), show(board.request.current_a(), Ampere)];
    let fet = format!("N-channel, source at PACK−; at least {volts}, a 20 V gate, and {amperes} or the load's current");
    board.item("Q1", Symbol::Block("OUT"), "MOSFET", ["GND", "PACK−"], &fet);
    board.place("r_in", ["CELLn", "INn"], "Input filter, one for each cell");
    board.last().quantity = cells;
    board.place("c_in", ["INn", "INn−1"], "Input filter; for a device's lowest cell it goes to that device's ground");
    board.last().quantity = cells;
    let devices: Vec<_> = split(cells as usize).collect();
    for (number, own) in (1..).zip(&devices) {
        let (ground, top, lowest) = (tap(own.start), tap(own.end), number == 1);
        let [vdd, cd, lvo] = ["VDD", "CD", "LVO"].map(|net| format!("{net}{number}"));
        let lvin = if number == devices.len() { vdd.clone() } else { format!("LVO{}", number + 1) };
        // Inputs that have no cell of their own join the top one.
        let inputs: Vec<String> = (1..=6).map(|cell| format!("IN{}", (own.start + cell).min(own.end))).collect();
        let mut nets: Vec<(&str, &str)> =
            ["VC6", "VC5", "VC4", "VC3", "VC2", "VC1"].into_iter().zip(inputs.iter().map(String::as_str)).collect();
        nets.extend([("GND", &*ground), ("PCKP", &top), ("VDD", &vdd), ("CD", &cd), ("LVIN", &lvin)]);
        nets.extend(if lowest {
            [("PCKN", "PACK−"), ("LVO", ""), ("OUT", "OUT")]
        } else {
            [("PCKN", &*ground), ("LVO", &lvo), ("OUT", "")]
        });
        board.chip(&nets);
        for (key, nets, what) in [
            ("r_vdd", [&top, &vdd], "Supply filter"),
            ("c_vdd", [&vdd, &ground], "Supply filter"),
            ("c_cd", [&cd, &ground], "Delay, of a low-leakage type,"),
        ] {
            board.place(key, nets.map(String::as_str), &format!("{what} for U{number}"));
            board.last().reference += &number.to_string();
        }
    }
}
