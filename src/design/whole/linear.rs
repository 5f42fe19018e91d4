//! A bq2501x, with or without its converter.

use super::board::Board;
use crate::chip::bq2501x::equations::{I_CHARGE_RANGE_A, V_AC_RANGE};
use crate::design::calc::tm::RATE;
use crate::units::Unit::{Ampere, Celsius, Farad, Volt};
use crate::units::{digits, show};

pub fn design(board: &mut Board) -> Result<(), String> {
    let (request, supply_v) = (board.request, board.supply_v(5.0));
    check(board, supply_v)?;
    board.calc("rset", &[("i_charge", request.current_a())])?;
    let start_v = board.part.spec("chip.v_lowv").typ;
    let heat =
        [("v_in", supply_v), ("v_bat", start_v), ("i_charge", request.current_a()), ("ambient", request.t_max_c)];
    board.calc("thermal", &heat)?;
    board.start_empty()?;
    let [t_min, t_max] = [request.t_min_c, request.t_max_c].map(|t_c| show(t_c, Celsius));
    let reason = format!("It has no thermistor input, so it also charges under {t_min} and over {t_max}.");
    board.cannot_keep_window(request.insists.0 || request.insists.1, reason, "Have the product raise CE there.");

    let adjustable = board.part.figure("chip.v_ref").is_some();
    let (en, sw, fb) = match request.v_out {
        Some(_) => ("BAT", "SW", if adjustable { "FB" } else { "VOUT" }),
        None => ("GND", "", "GND"),
    };
    let straps = [("CE", "GND"), ("FPWM", "GND"), ("USB", ""), ("ISET2", ""), ("OUT", "BAT")];
    board.chip(&[&straps[..], &[("EN", en), ("SW", sw), ("FB", fb)]].concat());
    board.design.scenario.set_text("iset2", "z")?;
    board.passive("C_AC", 100e-9, Farad, ["AC", "GND"], &format!("Decoupling of the {} input", show(supply_v, Volt)));
    board.pack(["BAT", "GND"]);
    board.passive("C_BAT", 4.7e-6, Farad, ["BAT", "GND"], "Ceramic, close to the chip");
    board.place("r_set", ["ISET1", "GND"], "Sets the charge currents");
    if let Some(v_out) = request.v_out {
        converter(board, v_out, adjustable)?;
    }
    board.leds(("AC", supply_v), &["STAT1", "STAT2", "PG"])
}

fn check(board: &Board, supply_v: f64) -> Result<(), String> {
    let (request, (least_a, most_a)) = (board.request, I_CHARGE_RANGE_A);
    if !(least_a * 0.999..=most_a * 1.001).contains(&request.current_a()) {
        let [current, least, most] = [request.current_a(), least_a, most_a].map(|amperes| show(amperes, Ampere));
        let rate = digits(request.current_a().clamp(least_a, most_a) / request.capacity_ah, RATE, 2);
        return Err(format!("It gives {least} to {most}, not {current}; the nearest rate is {rate}."));
    }
    if !(V_AC_RANGE.0..=V_AC_RANGE.1).contains(&supply_v) {
        let [supply, low, high] = [supply_v, V_AC_RANGE.0, V_AC_RANGE.1].map(|volts| show(volts, Volt));
        return Err(format!("It runs from {low} to {high}, not {supply}."));
    }
    for (figure, wanted_v, what) in
        [("chip.v_reg", Some(request.v_cell), "charge voltage"), ("chip.v_out", request.v_out, "converter")]
    {
        if let Some((fixed, wanted_v)) = board.part.figure(figure).zip(wanted_v)
            && !(fixed.spec.min..=fixed.spec.max).contains(&wanted_v)
        {
            return Err(format!("Its {what} is fixed at {}.", show(fixed.spec.typ, Volt)));
        }
    }
    Ok(())
}

fn converter(board: &mut Board, v_out: f64, adjustable: bool) -> Result<(), String> {
    let full_v = board.part.spec("chip.v_reg").typ;
    let filter = board.calc("buck", &[("v_in", full_v), ("v_out", v_out), ("i_out", board.request.i_out_a)])?;
    let worst = |key| filter.outcome(key).map_or(0.0, |outcome| outcome.range.1);
    board.set("i_load", 0.0)?;
    board.design.scenario.set_text("en", "high")?;
    board.place("l", ["SW", "VOUT"], &format!("Saturates above {}", digits(worst("i_rating"), Ampere, 2)));
    board.place("c_out", ["VOUT", "GND"], "Ceramic; this value at its working voltage");
    if adjustable {
        board.calc("feedback", &[("v_out", v_out)])?;
        for (upper, lower) in [("r1", "r2"), ("c1", "c2")] {
            board.place(upper, ["VOUT", "FB"], "Feedback divider");
            board.place(lower, ["FB", "GND"], "Feedback divider");
        }
    }
    board.design.notes.push(format!(
        "The converter holds its output while the cell is above {}. The bench charges with no load on it, as a load \
         can keep the charge from ending.",
        digits(worst("v_in_min"), Volt, 3)
    ));
    Ok(())
}
