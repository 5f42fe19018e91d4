//! Rules on the voltages that the cells reach.

use super::bench::Bench;
use super::{Judgement, judge};
use crate::chip::bq77pl157::CELL_NAMES;
use crate::chip::bq2000t::equations::NICKEL_V_CELL_RANGE;
use crate::chip::{self, Application, Spec};
use crate::units::Unit::{Fraction, Volt};
use crate::units::{digits, show};

/// What a buck stage needs above the pack, for its switch, shunt and inductor. Assumed.
const BUCK_HEADROOM_V: f64 = 1.0;
/// A Li-ion cell that is charged to this much under its limit stays well short of full.
const UNDERCHARGE_V: f64 = 0.3;

fn volts<const N: usize>(values: [f64; N]) -> [String; N] {
    values.map(|value| show(value, Volt))
}

pub fn chemistry(bench: &Bench) -> Option<Judgement> {
    let (chemistry, name) = (bench.cell()?.chemistry, bench.part.name);
    let (problem, remedy) = match (bench.part.application, chemistry.is_nickel()) {
        (Application::GatedSource, false) => {
            ("cannot hold a voltage, so it overcharges Li-ion cells, which may catch fire", "Use a bq2000T or bq2501x.")
        }
        (Application::Linear, true) => {
            ("drives its cell to 4.2 V, which ruins a nickel one", "Use a bq2002 or bq2000T.")
        }
        (Application::Protector, true) => {
            ("trips at a voltage that nickel cells never reach", "Use it with Li-ion only.")
        }
        _ => return judge(false, false, format!("The {name} is made for {}.", chemistry.label()), ""),
    };
    judge(true, true, format!("The {name} {problem}."), remedy)
}

pub fn nickel(bench: &Bench) -> Option<Judgement> {
    let (limit, peak_v) = (bench.cell_limit_v()?, bench.nickel?.peak_v);
    let [typical, least, peak] = volts([limit.typ, limit.min, peak_v]);
    let remedy = format!("Make RB1/RB2 {}, so that BAT sees one cell.", bench.cells - 1.0);
    if limit.typ > NICKEL_V_CELL_RANGE.1 * 1.1 {
        let reason = format!("BAT reaches V_MCV only at {typical} a cell: it sees less than one, and may look flat.");
        // An empty cell rests at about 1.1 V.
        let empty_v = 1.1 * bench.typical.get("chip.v_mcv") / limit.typ;
        return judge(
            bench.is(Application::Buck) && empty_v < 0.75 * bench.typical.get("chip.v_lbat"),
            true,
            reason,
            remedy,
        );
    }
    let close = peak_v >= limit.min || limit.typ < NICKEL_V_CELL_RANGE.0 * 0.99;
    let then = match (close, bench.is(Application::Buck)) {
        (false, _) => "",
        (true, true) => " A pack that gets there is taken for Li-ion, and ΔT/Δt no longer ends its charge.",
        (true, false) => " A pack that gets there is cut off before it is full.",
    };
    let reason =
        format!("The cells peak at about {peak}; BAT reaches V_MCV at {typical} a cell, {least} at worst.{then}");
    judge(peak_v >= limit.typ, close, reason, remedy)
}

/// The voltage that each Li-ion cell is charged to, and what sets it.
fn charge_voltage(bench: &Bench) -> Option<(Spec, String)> {
    bench.li_ion()?;
    match bench.part.application {
        Application::GatedSource => None,
        Application::Buck => {
            Some((bench.cell_limit_v()?, format!("with RB1 and RB2 of {}", show(bench.tolerance("rb2"), Fraction))))
        }
        Application::Linear => Some((bench.part.spec("chip.v_reg"), "over temperature".into())),
        Application::Protector => Some((
            Spec::within(bench.number("v_source")? / bench.cells, bench.tolerance("v_source")),
            format!("from a charger of {}", show(bench.tolerance("v_source"), Fraction)),
        )),
    }
}

pub fn regulation(bench: &Bench) -> Option<Judgement> {
    let ((cell_v, basis), limit_v) = (charge_voltage(bench)?, bench.cell()?.v_max);
    let [typical, most, limit] = volts([cell_v.typ, cell_v.max, limit_v]);
    let reason = format!("Each cell is charged to {typical}, and up to {most} {basis}; its limit is {limit}.");
    let low = cell_v.typ < limit_v - UNDERCHARGE_V;
    let remedy = match (bench.part.application, low) {
        (Application::Buck, true) => "Raise RB1: the pack stays far from full.",
        (Application::Buck, false) if cell_v.typ > limit_v => "Lower RB1; the divider calculator gives the pair.",
        (Application::Buck, false) => "Use 0.1 % resistors for RB1 and RB2, or aim a little lower.",
        (Application::Linear, _) => "Use a cell that is made for 4.2 V: this voltage is fixed.",
        (_, true) => "Raise the charger's voltage: the pack stays far from full.",
        (_, false) => "Lower the charger's voltage.",
    };
    judge(cell_v.typ > limit_v, cell_v.max > limit_v || low, reason, remedy)
}

pub fn protector(bench: &Bench) -> Option<Judgement> {
    let trip = chip::part("bq77pl157").ok()?.spec("chip.v_protect");
    let [earliest, latest] = volts([trip.min, trip.max]);
    let trips = format!("A bq77PL157 trips between {earliest} and {latest}");
    let guarded = bench.is(Application::Protector);
    if guarded && bench.cell().is_none() {
        let cells = CELL_NAMES.iter().take(bench.cells as usize).filter_map(|(key, _)| bench.number(key));
        let highest_v = cells.fold(f64::MIN, f64::max);
        let reason = format!("{trips}, and the highest cell is at {}.", show(highest_v, Volt));
        let remedy = "Only some devices trip there. Keep a sound charge under that band.";
        return judge(false, (trip.min..=trip.max).contains(&highest_v), reason, remedy);
    }
    // Fewer cells than three cannot have this protector.
    let (cell_v, _) = charge_voltage(bench).filter(|_| bench.cells >= 3.0)?;
    let [typical, most] = volts([cell_v.typ, cell_v.max]);
    let safe = digits((trip.min * cell_v.typ / cell_v.max * 100.0).floor() / 100.0, Volt, 3);
    let reason = format!("{trips}, and the charger takes each cell to {typical}, or {most} at worst.");
    let remedy = format!("With that protector, charge to {safe} a cell or less, or a sound charge may trip it.");
    judge(guarded && cell_v.typ >= trip.typ, cell_v.max > trip.min, reason, remedy)
}

pub fn supply(bench: &Bench) -> Option<Judgement> {
    let (supply_v, needs_v, wants_v, purpose) = match bench.part.application {
        Application::GatedSource => {
            let (pack_v, limit_v) = (bench.nickel?.peak_v * bench.cells, bench.cell_limit_v()?.max * bench.cells);
            (
                bench.number("v_source")?,
                pack_v,
                limit_v,
                "lift an empty holder over V_MCV, so that the next pack is noticed",
            )
        }
        Application::Buck => {
            let limit = bench.cell_limit_v()?;
            let pack_v = bench.nickel.map_or(limit.typ, |charge| charge.peak_v) * bench.cells;
            (
                bench.number("v_in")?,
                pack_v,
                limit.max * bench.cells + BUCK_HEADROOM_V,
                "keep the full current up to V_MCV",
            )
        }
        Application::Linear => {
            let ((input, supply_v), v_reg) = (bench.input()?, bench.part.spec("chip.v_reg"));
            let on_usb = if bench.says("iset2", "high") { "chip.r_usb_high" } else { "chip.r_usb_low" };
            let drop_v =
                bench.part.spec(if input == "ac" { "chip.r_ac" } else { on_usb }).max * bench.fast_current_a()?.typ;
            (
                supply_v,
                v_reg.typ + bench.typical.get("chip.v_slp"),
                v_reg.max + drop_v,
                "keep the full current to the end",
            )
        }
        Application::Protector => return None,
    };
    let [supply, needs, wants] = [supply_v, needs_v, wants_v].map(|volts| digits(volts, Volt, 3));
    let reason = format!("The supply is {supply}. It takes {needs} to fill the pack, and {wants} to {purpose}.");
    let enough = digits(needs_v.max(wants_v), Volt, 3);
    judge(supply_v <= needs_v, supply_v < wants_v, reason, format!("Raise the supply above {enough}."))
}
