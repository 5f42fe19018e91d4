//! A bq2000T with its buck stage.

use super::board::{Board, Symbol};
use crate::chip::{Application, Value};
use crate::circuit::cell::Chemistry;
use crate::design::rules::charge_needed_s;
use crate::switching::Setup;
use crate::units::Unit::{Ampere, Farad, Fraction, Henry, Hertz, Ohm, Volt, Watt};
use crate::units::{Series, digits, show};

/// The datasheet's measured stage, which switches at about 140 kHz: its input, pack, current and inductor.
const REFERENCE: (f64, f64, f64, f64) = (12.0, 4.0, 1.0, 220e-6);
/// 1 % resistors alone could take a Li-ion cell 65 mV past its voltage.
const LI_ION_DIVIDER_TOLERANCE: f64 = 0.001;

pub fn design(board: &mut Board) -> Result<(), String> {
    let (request, nickel) = (board.request, board.request.chemistry.is_nickel());
    let cells = f64::from(request.cells);
    let (limit_v, working_v) = if nickel { (2.0, 1.45) } else { (request.v_cell, 3.8) };
    // Near full duty the current rises far slower than it falls, and its mean drops under the threshold.
    let supply_v = board.supply_v((1.35 * working_v * cells).max(1.1 * limit_v * cells + 2.0));
    board.start_empty()?;
    board.set("v_in", supply_v)?;
    let divider = [("cells", cells), ("v_cell", limit_v), ("r_tol", LI_ION_DIVIDER_TOLERANCE)];
    if nickel {
        board.calc("divider", &divider[..2])?;
    } else {
        board.calc_with("divider", &divider, &[("series", "E192")])?;
        for key in ["rb1", "rb2"] {
            board.design.scenario.set_tolerance(key, &show(LI_ION_DIVIDER_TOLERANCE, Fraction))?;
        }
        board.design.notes.push("RB1 and RB2 set the charge voltage, so they are 0.1 % resistors from E192.".into());
    }
    let sense = board.calc("rsns", &[("i_max", request.current_a())])?;
    let most = |key| sense.outcome(key).map_or((0.0, 0.0), |outcome| outcome.range);
    let ((least_a, most_a), (_, most_w)) = (most("i_max"), most("power"));
    timer(board, least_a)?;
    board.calc("hysteresis", &[("v_hys", 0.023), ("c_f", 1e-9)])?;
    let l_h = inductor_h(supply_v, working_v * cells, request.current_a());
    board.set("l", l_h)?;
    note_switching(board, working_v * cells);

    let rating = format!("at least {} and {}", digits(1.5 * supply_v, Volt, 2), digits(1.25 * most_a, Ampere, 2));
    board.chip(&[]);
    let switch = format!(
        "High-side switch and driver from {}, on while MOD is high, with no path back; {rating}",
        show(supply_v, Volt)
    );
    board.item("Q1", Symbol::Block("MOD"), "switch", ["VIN", "SW"], &switch);
    board.passive("L", l_h, Henry, ["SW", "PACK+"], &format!("Saturates above {}", digits(1.25 * most_a, Ampere, 2)));
    board.pack(["PACK+", "GND"]);
    board.place(
        "r_sns",
        ["GND", "RTN"],
        &format!("Current sense, up to {}; RTN is the supply's return", digits(most_w, Watt, 2)),
    );
    board.item("D1", Symbol::Diode, "Schottky", ["RTN", "SW"], &format!("Freewheel diode, {rating}"));
    board.passive("C_OUT", 10e-6, Farad, ["PACK+", "GND"], "Output capacitor, rated for the supply's voltage");
    board.passive("R_F", 1e3, Ohm, ["RTN", "SNS"], "Filter on SNS");
    board.place("c_f", ["SNS", "GND"], "Filter on SNS");
    board.place("c_hys", ["MOD", "SNS"], "Hysteresis of the current loop");
    board.vcc(supply_v);
    board.passive("C_BULK", 10e-6, Farad, ["VCC", "GND"], "Decoupling");
    board.sensing()?;
    board.passive("C_B", 1e-9, Farad, ["BAT", "GND"], "Filter on BAT; the value is assumed, and not simulated");
    board.place("c_mto", ["VCC", "RC"], "Timer; a film or other stable type");
    board.place("r_mto", ["RC", "GND"], "Timer and trickle");
    board.leds(("VCC", 5.0), &["LED"])
}

/// The shortest timer that still fills the pack with the weakest current and the fastest clock.
fn timer(board: &mut Board, least_a: f64) -> Result<(), String> {
    let (request, factor) = (board.request, board.part.spec("chip.mto_factor"));
    let needed_s = charge_needed_s(Application::Buck, request.chemistry.is_nickel(), request.capacity_ah, least_a);
    let fastest = factor.min / factor.typ * (1.0 - request.resistor_tolerance) * (1.0 - request.capacitor_tolerance);
    // The margin is for the rounding of R_MTO.
    let mto_s = (needed_s / fastest * (1.02 + request.resistor_tolerance) / 60.0).ceil() * 60.0;
    let top_off = if request.chemistry == Chemistry::NiMh { "true" } else { "false" };
    // Only small capacitors rule top-off out, and they cannot make the longest times. Li-ion is never topped off anyway.
    let mut with = |top_off| board.calc_with("mto", &[("mto", mto_s)], &[("top_off", top_off)]);
    with(top_off).or_else(|_| with("true")).map(drop)
}

/// Says what the stage does cycle by cycle. One that cannot switch at all is left to the rule on the supply.
fn note_switching(board: &mut Board, pack_v: f64) {
    let Ok(mut setup) = Setup::new(board.part) else { return };
    setup.set("v_bat", Value::Number(pack_v));
    for key in ["v_in", "l", "r_sns", "r_f", "c_f", "c_hys"] {
        setup.set(key, board.design.scenario.number(key).map_or(Value::Auto, Value::Number));
    }
    let Ok(study) = setup.study() else { return };
    let found = |name| study.steady.iter().find(|finding| finding.name == name).map(|finding| finding.value);
    if let (Some(hertz), Some(amperes)) = (found("frequency"), found("i_mean")) {
        let (hertz, amperes) = (digits(hertz, Hertz, 2), digits(amperes, Ampere, 3));
        board
            .design
            .notes
            .push(format!("In mid-charge the stage switches at about {hertz}, with a mean of {amperes}."));
    }
}

/// The inductor that gives SNS the slopes of the reference stage, and so about its frequency.
fn inductor_h(supply_v: f64, pack_v: f64, amperes: f64) -> f64 {
    let drive_v = |supply_v: f64, pack_v: f64| pack_v * (1.0 - pack_v / supply_v).max(0.1);
    let (supply, pack, current, l_h) = REFERENCE;
    Series::E6.nearest(l_h * current / amperes * drive_v(supply_v, pack_v) / drive_v(supply, pack))
}
