//! Rules on the temperatures of the chip and the cells.

use super::bench::Bench;
use super::{Judgement, judge};
use crate::chip::bq2501x::equations::{TJ_MAX_C, dissipation_w, junction_c};
use crate::circuit::thermistor::Network;
use crate::design::calc::thermistor::{HOTTEST_CUTOFF_C, limit_c};
use crate::design::calc::tm::RATE;
use crate::units::Unit::{Ampere, Celsius, Watt};
use crate::units::{digits, show};

/// The usual makers' window for charging Li-ion, 0 °C to 45 °C, with room for the rounding of RT1 and RT2.
const LI_ION_WINDOW_C: (f64, f64) = (-2.0, 47.0);
/// About how far a nickel pack warms before its charge ends properly.
const NICKEL_RISE_C: f64 = 10.0;
/// The usual highest rates, for nickel and for Li-ion.
const MOST_RATE_C: (f64, f64) = (2.0, 1.0);

fn degrees(t_c: f64) -> String {
    show(t_c.round(), Celsius)
}

pub fn junction(bench: &Bench) -> Option<Judgement> {
    let ((_, v_in), current) = (bench.input()?, bench.fast_current_a()?);
    let (v_lowv, theta) = (bench.part.spec("chip.v_lowv"), bench.typical.get("chip.theta_ja"));
    let ambient_c = bench.number("ambient").unwrap_or(25.0);
    let watts = [dissipation_w(v_in, v_lowv.typ, current.typ), dissipation_w(v_in, v_lowv.min, current.max)];
    let [usual_c, most_c] = watts.map(|watts| junction_c(ambient_c, watts, theta));
    let [ambient, usual, most, limit] = [ambient_c, usual_c, most_c, TJ_MAX_C].map(degrees);
    let reason = format!(
        "As fast charge starts the chip makes {}: {usual} in air at {ambient}, and {most} at worst, against {limit}.",
        digits(watts[0], Watt, 3)
    );
    let remedy = match (TJ_MAX_C - ambient_c) / (most_c - ambient_c) * current.typ {
        allowed_a if allowed_a > 0.0 => {
            format!("Lower the supply, or the current to {}.", digits(allowed_a, Ampere, 2))
        }
        _ => "Cool the air around it.".into(),
    };
    judge(usual_c > TJ_MAX_C, most_c > TJ_MAX_C, reason, remedy)
}

/// The temperature at one of the thresholds on TS; −∞ for a cold limit that the part lacks.
fn limit(bench: &Bench, figure: &str) -> Option<f64> {
    let network = bench.network()?;
    Some(bench.typical.find(figure).map_or(f64::NEG_INFINITY, |share| limit_c(network, share)))
}

pub fn limits(bench: &Bench) -> Option<Judgement> {
    const REMEDY: &str = "Choose RT1 and RT2 with the thermistor calculator.";
    let (cold_c, hot_c, cutoff_c) =
        (limit(bench, "chip.v_ltf")?, limit(bench, "chip.v_htf")?, limit(bench, "chip.v_tco")?);
    if !hot_c.is_finite() || !cutoff_c.is_finite() {
        return judge(true, true, "TS does not cross the hot limits at any temperature.".into(), REMEDY);
    }
    let from = if cold_c.is_finite() { format!("from {}", degrees(cold_c)) } else { "at any cold,".into() };
    let window = format!("A charge starts {from} up to {}, and is cut off at {}", degrees(hot_c), degrees(cutoff_c));
    let network = bench.network()?;
    let cutoff = bench.spread(["rt1", "rt2"], |figures, rt| {
        limit_c(Network { rt1_ohm: rt[0], rt2_ohm: rt[1], ..network }, figures.get("chip.v_tco"))
    })?;
    let window = format!("{window}, or {} at worst.", degrees(cutoff.max));
    let unfit = bench.li_ion().is_some() && (cold_c < LI_ION_WINDOW_C.0 || cutoff_c > LI_ION_WINDOW_C.1);
    let too_hot = cutoff_c > HOTTEST_CUTOFF_C + 1.0;
    let reason = match (too_hot, unfit) {
        (true, _) => format!("{window} Few cells may be charged above {}.", degrees(HOTTEST_CUTOFF_C)),
        (_, true) => format!("{window} Most Li-ion cells may be charged from 0 °C to 45 °C only."),
        _ => window,
    };
    judge(too_hot, unfit, reason, REMEDY)
}

pub fn ambient(bench: &Bench) -> Option<Judgement> {
    let (cold_c, hot_c, cutoff_c) =
        (limit(bench, "chip.v_ltf")?, limit(bench, "chip.v_htf")?, limit(bench, "chip.v_tco")?);
    let ambient_c = bench.number("ambient").filter(|_| hot_c.is_finite() && cutoff_c.is_finite())?;
    let room = degrees(cutoff_c - ambient_c);
    let (warns, reason) = match bench.nickel {
        _ if !(cold_c..hot_c).contains(&ambient_c) => (true, "no fast charge starts".into()),
        Some(_) if cutoff_c - ambient_c < NICKEL_RISE_C => {
            (true, format!("the cutoff, {room} away, may come before full"))
        }
        _ => (false, format!("the pack may warm by {room} before the cutoff")),
    };
    let reason = format!("In air at {} {reason}.", degrees(ambient_c));
    judge(false, warns, reason, "Charge in milder air, or move the limits if the cell allows it.")
}

pub fn rate(bench: &Bench) -> Option<Judgement> {
    let (cell, rate_c) = (bench.cell()?, bench.rate_c()?);
    let most_c = if cell.chemistry.is_nickel() { MOST_RATE_C.0 } else { MOST_RATE_C.1 };
    let (rate, most) = (digits(rate_c, RATE, 3), show(most_c, RATE));
    let reason = format!("The pack gets {rate}; ordinary {} cells take up to {most}.", cell.chemistry.label());
    let remedy =
        format!("Lower the current to {}, unless the cell is rated for more.", show(most_c * cell.capacity_ah, Ampere));
    judge(rate_c > 3.0 * most_c, rate_c > 1.05 * most_c, reason, remedy)
}
