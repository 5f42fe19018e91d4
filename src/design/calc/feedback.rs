//! The bq25010's feedback divider and its two capacitors.

use super::sheet::Sheet;
use super::{Answer, Calculator, Given, around, best, distance, key_of, quantity, way};
use crate::chip::Key;
use crate::chip::bq2501x::converter::divided_output_v;
use crate::chip::bq2501x::equations::{FEEDBACK_MAX_OHM, LOW_OUTPUT, V_OUT_RANGE, c1_f};
use crate::units::Unit::{Ampere, Farad, Ohm, Volt};
use crate::units::show;

const R1_FROM_OUTPUT: &str = "{r2} × ({v_out} / {chip.v_ref} − 1)";
const R2_FROM_OUTPUT: &str = "{r1} / ({v_out} / {chip.v_ref} − 1)";
/// Under this sum of R1 and R2 the capacitors may be left out.
const STIFF_OHM: f64 = 100e3;

pub fn calculator() -> Calculator {
    let c1 = Key::component("c1", "C1", Farad, 33e-12, (1e-12, 1e-9))
        .help("Across R1. With auto it is the value that puts its corner at 10 kHz.");
    Calculator {
        name: "feedback",
        title: "Converter feedback",
        summary: "R1 and R2 set the adjustable converter's output; C1 and C2 across them keep noise off FB.",
        chips: &["bq25010"],
        keys: vec![
            quantity("v_out", "V_OUT", Volt, 1.8, (0.0, 100.0))
                .help("The output, from 0.7 V up to the battery's voltage."),
            key_of("bq25010", "r1"),
            key_of("bq25010", "r2"),
            Key { driven: true, default: crate::chip::Value::Auto, ..c1 },
        ],
        ways: const {
            &[
                way("Output voltage", &["v_out"]),
                way("Output voltage and R1", &["v_out", "r1"]),
                way("Output voltage and R2", &["v_out", "r2"]),
                way("R1 and R2", &["r1", "r2"]),
            ]
        },
        options: &["c1", "series", "r_tol", "c_series", "c_tol"],
        solve,
    }
}

fn solve(given: &Given) -> Result<Answer, String> {
    let mut sheet = Sheet::new(given, "bq25010")?;
    resistors(&mut sheet, given)?;
    let [r1, r2] = [0, 1].map(|index| sheet.answer.components[index].clone());
    match given.get("c1") {
        Some(_) => _ = sheet.given("c1"),
        None => {
            let standard = given.series(Farad).nearest(c1_f(r1.fitted));
            sheet.chosen("c1", c1_f(r1.exact), standard, "1 / (2π × 10 kHz × {r1})");
        }
    }
    let c1 = &sheet.answer.components[2];
    let c2 = r1.exact / r2.exact * c1.exact;
    // The datasheet wants C2 rounded up, never down.
    let standard = given.series(Farad).at_least(c2.max(r1.fitted / r2.fitted * c1.fitted));
    sheet.add("c2", ("C2", Farad), [c2, standard, standard], "{c1} × {r1} / {r2}");

    sheet.keyed("v_out", "{chip.v_ref} × (1 + {r1} / {r2})", |figures, r| {
        divided_output_v(figures.get("chip.v_ref"), r[0], r[1])
    });
    let v_out = sheet.last().exact;
    sheet.outcome(("r_total", "Sum of both", Ohm), "{r1} + {r2}", |_, r| r[0] + r[1]);
    sheet.outcome(("i_drain", "Divider current", Ampere), "{chip.v_ref} / {r2}", |f, r| f.get("chip.v_ref") / r[1]);
    sheet.recommend("v_out", V_OUT_RANGE, "the converter is not specified there");
    sheet.recommend("r_total", (0.0, FEEDBACK_MAX_OHM), "FB picks up noise, so use smaller resistors");
    if r1.fitted + r2.fitted < STIFF_OHM {
        sheet.note(format!("With R1 + R2 under {}, C1 and C2 may be left out.", show(STIFF_OHM, Ohm)));
    }
    if v_out <= LOW_OUTPUT.0 {
        sheet.note(format!("An output this low needs {} to stay accurate at light load.", show(LOW_OUTPUT.1, Farad)));
    }
    sheet.finish()
}

fn resistors(sheet: &mut Sheet, given: &Given) -> Result<(), String> {
    let (v_ref, v_out) = (sheet.typical.get("chip.v_ref"), given.number("v_out"));
    let ratio = v_out / v_ref - 1.0;
    let refusal = || {
        let [v_out, v_ref, low, high] = [v_out, v_ref, V_OUT_RANGE.0, V_OUT_RANGE.1].map(|volts| show(volts, Volt));
        format!("v_out: no divider gives {v_out} from a {v_ref} reference and one Li-ion cell; use {low} to {high}")
    };
    if ratio < 1e-3 || v_out > V_OUT_RANGE.1 {
        return Err(refusal());
    }
    match (given.get("r1"), given.get("r2")) {
        (Some(_), Some(_)) => {
            sheet.given("r1");
            sheet.given("r2");
        }
        (Some(r1), None) => {
            sheet.given("r1");
            sheet.nearest("r2", r1 / ratio, R2_FROM_OUTPUT);
        }
        (None, Some(r2)) => {
            sheet.nearest("r1", r2 * ratio, R1_FROM_OUTPUT);
            sheet.given("r2");
        }
        (None, None) => {
            let (r1, r2) = search(given, ratio).ok_or_else(refusal)?;
            sheet.chosen("r1", r2 * ratio, r1, R1_FROM_OUTPUT);
            sheet.chosen("r2", r2, r2, "searched together with R1");
        }
    }
    Ok(())
}

fn search(given: &Given, ratio: f64) -> Option<(f64, f64)> {
    let series = given.series(Ohm);
    let pairs = (series.between(2.0 * STIFF_OHM / (1.0 + ratio), FEEDBACK_MAX_OHM / (1.0 + ratio)))
        .flat_map(|r2| around(series, r2 * ratio).map(|r1| (r1, r2)))
        .filter(|(r1, r2)| r1 + r2 <= FEEDBACK_MAX_OHM);
    // Of pairs that are about as close, take the one that suits a given C1, or else drains least.
    let leaning = |r1: f64, r2: f64| match given.get("c1") {
        Some(c1) => 0.02 * distance(c1_f(r1), c1),
        None => 0.001 * distance(r1 + r2, FEEDBACK_MAX_OHM),
    };
    best(pairs, |&(r1, r2)| distance(1.0 + r1 / r2, 1.0 + ratio) + leaning(r1, r2))
}
