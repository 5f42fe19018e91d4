//! The bq2000T's timer: one resistor and one capacitor set the time limit, the trickle and whether it tops off.

use super::sheet::Sheet;
use super::{Answer, Calculator, Given, around, best, distance, key_of, quantity, way};
use crate::chip::bq2000t::equations::*;
use crate::chip::{Figures, Group, Key};
use crate::units::Unit::{Farad, Fraction, Ohm, Second};
use crate::units::show;

const R_FROM_TIME: &str = "{mto} / ({c_mto} × {chip.mto_factor})";
const C_FROM_TIME: &str = "{mto} / ({r_mto} × {chip.mto_factor})";
/// A free choice of R_MTO leans to this, which trickles at 1/64 of the fast current.
const GENTLE_TRICKLE_OHM: f64 = TRICKLE_REFERENCE_OHM / 4.0;

pub fn calculator() -> Calculator {
    Calculator {
        name: "mto",
        title: "Charge timer",
        summary: "R_MTO and C_MTO set the time limit, the hold-off, the trickle pulse and whether there is a top-off.",
        chips: &["bq2000t"],
        keys: vec![
            key_of("bq2000t", "r_mto"),
            key_of("bq2000t", "c_mto"),
            quantity("mto", "Time limit", Second, 5400.0, (0.001, 1e8))
                .help("The longest fast charge at constant current, and the length of top-off."),
            Key::choice("top_off", "Top-off", Group::Option, &["true", "false"])
                .help("Whether a nickel pack gets 1/16 of the current for one more time limit."),
            quantity("trickle_width", "Trickle pulse", Second, 0.015, (1e-6, 1.0))
                .help("The width of the pulse that comes once a second after the charge."),
        ],
        ways: const {
            &[
                way("Time limit and top-off", &["mto", "top_off"]),
                way("Time limit and C_MTO", &["mto", "c_mto"]),
                way("Time limit and R_MTO", &["mto", "r_mto"]),
                way("Time limit and trickle pulse", &["mto", "trickle_width"]),
                way("R_MTO and C_MTO", &["r_mto", "c_mto"]),
            ]
        },
        options: &["series", "r_tol", "c_series", "c_tol"],
        solve,
    }
}

fn solve(given: &Given) -> Result<Answer, String> {
    let mut sheet = Sheet::new(given, "bq2000t")?;
    sheet.term("reference", "R_REF", TRICKLE_REFERENCE_OHM, Ohm);
    choose(&mut sheet, given)?;
    let mto = |figures: &Figures, rc: &[f64]| Equations::new(figures).mto_s(rc[0], rc[1]);
    let width = |figures: &Figures, rc: &[f64]| Equations::new(figures).trickle_width_s(rc[0]);
    sheet.keyed("mto", "{r_mto} × {c_mto} × {chip.mto_factor}", mto);
    sheet.outcome(("hold_off", "Hold-off", Second), &format!("{{mto}} / {HOLD_OFF_DIVISOR}"), |figures, rc| {
        mto(figures, rc) / HOLD_OFF_DIVISOR
    });
    sheet.keyed("trickle_width", "{chip.trickle_width} × {r_mto} / {reference}", width);
    let period = sheet.part().spec("chip.pulse_period");
    let widths = sheet.last().range;
    sheet.outcome(("trickle_share", "Trickle share", Fraction), "{trickle_width} / 1 s", |f, rc| {
        width(f, rc) / period.typ
    });
    sheet.last().range = (widths.0 / period.max, widths.1 / period.min);
    judge_top_off(&mut sheet);
    sheet.recommend("r_mto", R_MTO_RANGE_OHM, "the timer is unreliable there, so change C_MTO");
    sheet.recommend("c_mto", C_MTO_RANGE_F, "the timer is unreliable there, so change R_MTO");
    sheet.rulings_on("c_mto");
    sheet.finish()
}

fn choose(sheet: &mut Sheet, given: &Given) -> Result<(), String> {
    let equations = Equations::new(&sheet.typical);
    let product = given.number("mto") / equations.mto_s(1.0, 1.0);
    match (given.get("r_mto"), given.get("c_mto"), given.get("trickle_width")) {
        (Some(_), Some(_), _) => {
            sheet.given("r_mto");
            sheet.given("c_mto");
        }
        (Some(r), None, _) => {
            sheet.given("r_mto");
            sheet.nearest("c_mto", product / r, C_FROM_TIME);
        }
        (None, Some(c), _) => {
            sheet.nearest("r_mto", product / c, R_FROM_TIME);
            sheet.given("c_mto");
        }
        (None, None, Some(width)) => {
            let r = width / equations.trickle_width_s(1.0);
            // The capacitor's steps are the coarse ones, so the resistor makes up for them: the time matters most.
            let c_standard = given.series(Farad).nearest(product / r);
            let r_standard = given.series(Ohm).nearest(product / c_standard);
            sheet.chosen("r_mto", r, r_standard, "{reference} × {trickle_width} / {chip.trickle_width}");
            sheet.chosen("c_mto", product / r, c_standard, C_FROM_TIME);
        }
        (None, None, None) => {
            let (r, c) = search(given, &equations, product)?;
            sheet.chosen("r_mto", product / c, r, R_FROM_TIME);
            sheet.chosen("c_mto", c, c, "searched together with R_MTO, for the time and the top-off");
        }
    }
    Ok(())
}

/// The standard pair that comes closest to this R × C and makes the choice of top-off.
fn search(given: &Given, equations: &Equations, product: f64) -> Result<(f64, f64), String> {
    let top_off = given.word("top_off") == "true";
    let selects = |c: f64| if top_off { c > C_MTO_UNCLEAR_F.1 } else { c < C_MTO_UNCLEAR_F.0 };
    let capacitors: Vec<f64> =
        given.series(Farad).between(C_MTO_RANGE_F.0, C_MTO_RANGE_F.1).filter(|c| selects(*c)).collect();
    let allowed = |r: f64| (R_MTO_RANGE_OHM.0..R_MTO_RANGE_OHM.1).contains(&r);
    let pairs = (capacitors.iter().filter(|c| allowed(product / **c)))
        .flat_map(|&c| around(given.series(Ohm), product / c).map(|r| (r, c)))
        .filter(|(r, _)| allowed(*r));
    let tolerance = given.tolerance(Farad);
    let cost = |&(r, c): &(f64, f64)| {
        let unsure = !selects(c * (1.0 - tolerance)) || !selects(c * (1.0 + tolerance));
        distance(r * c, product) + 0.02 * distance(r, GENTLE_TRICKLE_OHM) + f64::from(unsure)
    };
    best(pairs, cost).ok_or_else(|| {
        let time = |r, c: Option<&f64>| show(equations.mto_s(r, c.copied().unwrap_or(0.0)), Second);
        format!(
            "mto: no recommended R_MTO and C_MTO give {} with top_off={top_off}; that choice allows {} to {}",
            show(given.number("mto"), Second),
            time(R_MTO_RANGE_OHM.0, capacitors.first()),
            time(R_MTO_RANGE_OHM.1, capacitors.last()),
        )
    })
}

fn judge_top_off(sheet: &mut Sheet) {
    let [r, c] = [0, 1].map(|index| sheet.answer.components[index].clone());
    let top_off = has_top_off(r.exact, c.exact);
    let [under, over] = [C_MTO_UNCLEAR_F.0, C_MTO_UNCLEAR_F.1].map(|limit| show(limit, Farad));
    let r_limit = show(R_MTO_RANGE_OHM.1, Ohm);
    let why = format!("it needs C_MTO over {over} and R_MTO under {r_limit}; under {under} there is none");
    sheet.verdict("top_off", "Top-off", if top_off { "true" } else { "false" }, why);
    let touches = |c: f64, share: f64| c * (1.0 + share) >= C_MTO_UNCLEAR_F.0 && c * (1.0 - share) <= C_MTO_UNCLEAR_F.1;
    let unclear = format!("the band from {under} to {over}, where the chip may or may not top off");
    if touches(c.fitted, c.tolerance) {
        sheet.warn(format!("C_MTO of {} reaches into {unclear}: use a value clear of it.", c.fitted_text()));
    } else if touches(c.exact, 0.0) {
        sheet.warn(format!("The exact C_MTO is in {unclear}: use the standard value."));
    } else if top_off != has_top_off(r.fitted, c.fitted) {
        sheet.warn(format!("Rounding takes R_MTO across {r_limit}, which changes the top-off: use a larger C_MTO."));
    }
}
