//! Rules on how and when a charge ends.

use super::bench::{ABSENT_V, Bench};
use super::{Judgement, judge};
use crate::chip::bq2000t::equations::{C_MTO_UNCLEAR_F, Equations, I_MIN_DIVISOR, has_top_off};
use crate::chip::bq2002::modes;
use crate::chip::{Application, Spec};
use crate::design::calc::thermistor::{PER_MINUTE, ending_rate_c_per_min};
use crate::design::calc::tm::{self, RATE};
use crate::units::Unit::{Ampere, Farad, Fraction, Second, Volt};
use crate::units::{digits, show};

/// A timer that allows more than this many charges is no backup for nickel cells.
const LONGEST_TIMER: f64 = 3.0;
/// The most that nickel cells take for days on end, in C.
const MOST_TRICKLE_C: f64 = 0.05;

/// How long the fast-charge timer must last to fill an empty pack.
pub fn charge_needed_s(application: Application, nickel: bool, capacity_ah: f64, current_a: f64) -> f64 {
    let share = match application {
        // Some of the charge makes gas, and the end shows only after full.
        _ if nickel => 1.05,
        // This timer also runs through constant voltage.
        Application::Linear => 1.2,
        _ => 1.0,
    };
    share * capacity_ah * 3600.0 / current_a
}

pub fn timer(bench: &Bench) -> Option<Judgement> {
    let (cell, current, load_a) = (bench.cell()?, bench.fast_current_a()?, bench.number("load")?);
    let (limit, lever) = match bench.part.application {
        Application::GatedSource => {
            let index = bench.mode()?.0;
            (bench.spread([], |figures, _| modes(bench.part, figures)[index].time_limit_s)?, "TM")
        }
        Application::Buck => {
            let rc = ["r_mto", "c_mto"];
            (bench.spread(rc, |figures, rc| Equations::new(figures).mto_s(rc[0], rc[1]))?, "R_MTO × C_MTO")
        }
        Application::Linear => (bench.part.spec("chip.t_chg"), ""),
        Application::Protector => return None,
    };
    if current.min <= load_a {
        let reason = format!("The load of {} can take all of the charge current.", show(load_a, Ampere));
        return judge(current.typ <= load_a, true, reason, "Lower the load, or raise the current.");
    }
    let nickel = cell.chemistry.is_nickel();
    let needed = |amperes: f64| charge_needed_s(bench.part.application, nickel, cell.capacity_ah, amperes - load_a);
    let (usual_s, longest_s) = (needed(current.typ), needed(current.min));
    let [usual, longest, typical, shortest] = [usual_s, longest_s, limit.typ, limit.min].map(|s| digits(s, Second, 3));
    if nickel && limit.typ > LONGEST_TIMER * usual_s {
        let reason =
            format!("The timer allows {typical} for a charge of about {usual}, so a missed end cooks the pack.");
        return judge(false, true, reason, format!("Shorten it with {lever}, or lower the current."));
    }
    let reason = format!(
        "An empty pack needs about {usual} and the timer allows {typical}; at worst, {longest} against {shortest}."
    );
    let remedy = match lever {
        "" => "Raise the current, or use a smaller cell: this timer is fixed.".into(),
        _ => format!("Raise the current, or lengthen the timer with {lever}."),
    };
    judge(limit.typ < usual_s, limit.min < longest_s, reason, remedy)
}

pub fn tm(bench: &Bench) -> Option<Judgement> {
    let (v_tm, _) = (bench.number("tm")?, bench.number("vcc").filter(|vcc| *vcc > ABSENT_V)?);
    let Some((_, mode)) = bench.mode() else {
        let reason = format!("TM is at {}, between two of its levels.", show(v_tm, Volt));
        return judge(true, true, reason, "Tie it to ground or VCC, or hold it at half of VCC.");
    };
    let meant = format!("TM {} is meant for {}", mode.tm, show(mode.rate_c, RATE));
    let (Some(rate_c), Some(cell)) = (bench.rate_c(), bench.cell()) else {
        return judge(false, false, format!("{meant}."), "");
    };
    let (better, matching) = (tm::mode_for(bench.part, rate_c), show(mode.rate_c * cell.capacity_ah, Ampere));
    let remedy = match tm::suits(&better, rate_c) {
        true => format!("Set TM {}, or make the current {matching}.", better.tm),
        false => format!("Make the current {matching}; no level of TM suits this one."),
    };
    let reason = format!("{meant}, and the pack gets {}.", digits(rate_c, RATE, 3));
    judge(rate_c >= 2.0 * mode.rate_c, !tm::suits(&mode, rate_c), reason, remedy)
}

pub fn temperature_rate(bench: &Bench) -> Option<Judgement> {
    let (charge, network) = (bench.nickel?, bench.network()?);
    let vcc = bench.number("vcc").filter(|vcc| *vcc > ABSENT_V)?;
    let ending = |figures: &_| ending_rate_c_per_min(figures, network, vcc, charge.warming_at_c);
    ending(&bench.typical)?;
    let needs = bench.spread([], |figures, _| ending(figures).unwrap_or(f64::INFINITY))?;
    let [warms, typical, most] =
        [charge.warming_c_per_min, needs.typ, needs.max].map(|rate| digits(rate, PER_MINUTE, 3));
    let reason = format!("The full pack warms by up to {warms}; the chip needs {typical}, and {most} at worst.");
    let remedy =
        "Raise the current, or end on voltage with a bq2002E or G. Otherwise only the timer or the cutoff ends it.";
    judge(false, charge.warming_c_per_min < needs.max, reason, remedy)
}

pub fn top_off(bench: &Bench) -> Option<Judgement> {
    let (r_mto, c_mto) = (bench.number("r_mto")?, Spec::within(bench.number("c_mto")?, bench.tolerance("c_mto")));
    let (under, over) = C_MTO_UNCLEAR_F;
    let (unclear, touches) = ((under..=over).contains(&c_mto.typ), c_mto.max >= under && c_mto.min <= over);
    let effect = match (touches, has_top_off(r_mto, c_mto.typ)) {
        (true, _) => {
            format!("reaches into {} to {}, where top-off is left to chance", show(under, Farad), show(over, Farad))
        }
        (false, true) => "selects top-off".into(),
        (false, false) => "gives no top-off".into(),
    };
    let reason = format!("C_MTO of {} ±{} {effect}.", show(c_mto.typ, Farad), show(bench.tolerance("c_mto"), Fraction));
    let remedy =
        "Use a value clear of that band at its tolerance, such as 47 nF or 180 nF, and scale R_MTO to keep the time.";
    // A Li-ion pack is never topped off.
    bench.li_ion().is_none().then(|| judge(unclear, touches, reason, remedy))?
}

pub fn trickle(bench: &Bench) -> Option<Judgement> {
    let (r_mto, _) = (bench.number("r_mto")?, bench.nickel?);
    let share = Equations::new(&bench.typical).trickle_width_s(r_mto) / bench.typical.get("chip.pulse_period");
    let rate_c = bench.rate_c()? * share.min(1.0);
    let reason = format!("The trickle, which never ends, is C/{:.0}.", rate_c.recip());
    judge(false, rate_c > MOST_TRICKLE_C, reason, "Keep it under C/20: lower R_MTO, and raise C_MTO to keep the time.")
}

pub fn load(bench: &Bench) -> Option<Judgement> {
    let cell = bench.li_ion()?;
    let ending = match bench.part.application {
        Application::Linear => bench.set_current_a("chip.v_taper")?,
        Application::Buck => {
            let Spec { min, typ, max } = bench.fast_current_a()?;
            Spec::new(min / I_MIN_DIVISOR, typ / I_MIN_DIVISOR, max / I_MIN_DIVISOR)
        }
        _ => return None,
    };
    let converter_w = bench.converter_v().zip(bench.number("i_load")).map_or(0.0, |(volts, amperes)| volts * amperes);
    let load_a = bench.number("load")? + converter_w / cell.v_max;
    let [load, end] = [load_a, ending.typ].map(|amperes| digits(amperes, Ampere, 3));
    let reason =
        format!("The load takes {load} from the charger, whose current must fall to {end} for the charge to end.");
    (load_a > 0.0)
        .then(|| judge(load_a >= ending.typ, load_a >= ending.min, reason, "Switch the load off while charging."))?
}
