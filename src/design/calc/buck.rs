//! The bq2501x converter's inductor and capacitors.

use std::f64::consts::TAU;

use super::sheet::Sheet;
use super::{Answer, Calculator, Given, LINEAR_CHIPS, key_of, quantity, way};
use crate::chip::bq2501x::converter::{I_OUT_MAX_A, Silicon, i_peak_a, i_skip_a};
use crate::chip::bq2501x::equations::*;
use crate::chip::{Corner, Figures, Key, Value};
use crate::units::Unit::{Ampere, Farad, Fraction, Hertz, Ohm, Volt};
use crate::units::show;

pub fn calculator() -> Calculator {
    Calculator {
        name: "buck",
        title: "Converter filter",
        summary: "The inductor and output capacitor: ripple, RMS currents, resonance, power-save currents and dropout.",
        chips: LINEAR_CHIPS,
        keys: vec![
            quantity("v_in", "V_IN", Volt, 3.6, (0.1, 100.0)).help("The battery's voltage. Ripple is worst at 4.2 V."),
            quantity("v_out", "V_OUT", Volt, 1.8, (0.1, 100.0)).help("The converter's output."),
            quantity("i_out", "Load", Ampere, I_OUT_MAX_A, (0.0, 10.0)).help("The highest load, up to 150 mA."),
            key_of("bq25010", "l"),
            Key::component("c_out", "C_OUT", Farad, 10e-6, (1e-6, 100e-6))
                .help("The output capacitor, at its working voltage."),
            quantity("ripple_current", "Ripple current", Ampere, 0.045, (1e-5, 10.0))
                .help("In the inductor, peak to peak; usually about 30 % of the load."),
            quantity("ripple_voltage", "Ripple voltage", Volt, 0.002, (1e-6, 10.0))
                .help("On the output, peak to peak."),
            quantity("esr", "ESR", Ohm, 0.01, (0.0, 100.0)).help("The output capacitor's resistance."),
            key_of("bq25010", "dcr"),
        ],
        ways: const {
            &[
                way("Load alone", &["v_in", "v_out"]),
                way("Ripple", &["v_in", "v_out", "ripple_current", "ripple_voltage"]),
                way("L and C_OUT", &["v_in", "v_out", "l", "c_out"]),
            ]
        },
        options: &["i_out", "esr", "dcr", "c_series", "c_tol"],
        solve,
    }
}

fn solve(given: &Given) -> Result<Answer, String> {
    let mut sheet = Sheet::new(given, "bq25010")?;
    let [v_in, v_out, i_out, esr] = ["v_in", "v_out", "i_out", "esr"].map(|key| given.number(key));
    if v_out >= v_in {
        let [v_out, v_in] = [v_out, v_in].map(|volts| show(volts, Volt));
        return Err(format!("v_out: a buck converter cannot make {v_out} from {v_in}; it must be under v_in"));
    }
    choose(&mut sheet, given)?;
    sheet.answer.bench.push(("i_load", Value::Number(i_out)));
    let ripple = |figures: &Figures, lc: &[f64]| ripple_current_a(v_in, v_out, lc[0], figures.get("chip.f_sw"));
    let duty = v_out / v_in;
    sheet.outcome(("duty", "Duty", Fraction), "{v_out} / {v_in}", |_, _| duty);
    sheet.keyed("ripple_current", "{v_out} × (1 − {duty}) / ({l} × {chip.f_sw})", ripple);
    sheet.keyed("ripple_voltage", "{ripple_current} × (1 / (8 × {c_out} × {chip.f_sw}) + {esr})", |figures, lc| {
        ripple_voltage(ripple(figures, lc), lc[1], esr, figures.get("chip.f_sw"))
    });
    sheet.outcome(("i_rating", "Inductor rating", Ampere), "{i_out} + {ripple_current}", |f, lc| i_out + ripple(f, lc));
    sheet.outcome(("i_rms_in", "RMS in C_IN", Ampere), "{i_out} × √({duty} × (1 − {duty}))", |_, _| {
        i_out * (duty * (1.0 - duty)).sqrt()
    });
    sheet.outcome(("i_rms_in_max", "RMS in C_IN at half duty", Ampere), "{i_out} / 2", |_, _| i_out / 2.0);
    sheet.outcome(("i_rms_out", "RMS in C_OUT", Ampere), "{ripple_current} / √12", |f, lc| {
        ripple(f, lc) / 12_f64.sqrt()
    });
    sheet.outcome(("f_lc", "LC resonance", Hertz), "1 / (2π × √({l} × {c_out}))", |_, lc| {
        1.0 / (TAU * (lc[0] * lc[1]).sqrt())
    });
    sheet.outcome(("i_skip", "I_SKIP", Ampere), "66 mA + {v_in} / 160 Ω", |_, _| i_skip_a(v_in));
    sheet.outcome(("i_peak", "I_PEAK", Ampere), "66 mA + {v_in} / 80 Ω", |_, _| i_peak_a(v_in));
    dropout(&mut sheet, given, ripple);
    check(&mut sheet, given);
    sheet.finish()
}

fn choose(sheet: &mut Sheet, given: &Given) -> Result<(), String> {
    let [v_in, v_out, i_out, esr] = ["v_in", "v_out", "i_out", "esr"].map(|key| given.number(key));
    if given.get("l").is_some() {
        sheet.given("l");
        sheet.given("c_out");
    } else if let (Some(amperes), Some(volts)) = (given.get("ripple_current"), given.get("ripple_voltage")) {
        if volts <= amperes * esr * (1.0 + 1e-9) {
            let [volts, least] = [volts, amperes * esr].map(|volts| show(volts, Volt));
            return Err(format!(
                "ripple_voltage: no capacitor gives {volts}, as its ESR alone makes {least}; allow more"
            ));
        }
        let hertz = sheet.typical.get("chip.f_sw");
        let l = ripple_current_a(v_in, v_out, 1.0, hertz) / amperes;
        sheet.nearest("l", l, "{v_out} × (1 − {duty}) / ({ripple_current} × {chip.f_sw})");
        let c = ripple_voltage(1.0, 1.0, 0.0, hertz) / (volts / amperes - esr);
        sheet.nearest("c_out", c, "1 / (8 × {chip.f_sw} × ({ripple_voltage} / {ripple_current} − {esr}))");
    } else {
        let heaviest = FILTERS[FILTERS.len() - 1];
        let (load, l, c) = match v_out <= LOW_OUTPUT.0 {
            true => (heaviest.0, heaviest.1, LOW_OUTPUT.1),
            false => FILTERS.into_iter().find(|(load, ..)| i_out <= *load).unwrap_or(heaviest),
        };
        let source = format!("the datasheet's choice for up to {}", show(load, Ampere));
        sheet.chosen("l", l, l, &source);
        sheet.chosen("c_out", c, c, &source);
    }
    Ok(())
}

/// Equation 7, which is stated for the worst chip.
fn dropout(sheet: &mut Sheet, given: &Given, ripple: impl Fn(&Figures, &[f64]) -> f64) {
    let [v_out, i_out, dcr] = ["v_out", "i_out", "dcr"].map(|key| given.number(key));
    let v_ref = sheet.part().spec("chip.v_ref");
    let v_most = v_out * v_ref.max / v_ref.typ;
    let r_p = Silicon::new(&sheet.part().figures_at(Corner::Max)).switches_ohm(v_most).0;
    sheet.term("v_most", "V_OUT(max)", v_most, Volt);
    sheet.term("r_p", "R_DS(max)", r_p, Ohm);
    sheet.outcome(("v_in_min", "Lowest V_IN", Volt), "{v_most} + {i_rating} × ({r_p} + {dcr})", |figures, lc| {
        v_most + (i_out + ripple(figures, lc)) * (r_p + dcr)
    });
    let (least, v_in) = (sheet.last().achieved, given.number("v_in"));
    if v_in < least {
        let [v_in, least] = [v_in, least].map(|volts| show(volts, Volt));
        sheet.warn(format!("V_IN is {v_in}, under the {least} that the worst chip needs: the output may sag."));
    }
    sheet.ruling_on_figure("chip.r_p");
}

fn check(sheet: &mut Sheet, given: &Given) {
    sheet.recommend("v_in", (sheet.typical.get("chip.v_lockout"), V_OUT_RANGE.1), "it runs from one Li-ion cell");
    sheet.recommend("v_out", V_OUT_RANGE, "the converter is not specified there");
    sheet.recommend("i_out", (0.0, I_OUT_MAX_A), "the output may sag");
    let made_for = format!("the loop is made for {}, so change L or C_OUT", show(LC_RESONANCE_HZ, Hertz));
    sheet.recommend("f_lc", (LC_RESONANCE_HZ / 2.0, LC_RESONANCE_HZ * 2.0), &made_for);
    let ripple = sheet.answer.outcome("ripple_current").map_or(0.0, |ripple| ripple.achieved);
    let (peak, limit) = (given.number("i_out") + ripple / 2.0, sheet.typical.get("chip.i_lim"));
    if peak > limit {
        let [peak, limit] = [peak, limit].map(|amperes| show(amperes, Ampere));
        sheet.warn(format!(
            "The switch current peaks at {peak}, over its limit of {limit}: use a larger L or less load."
        ));
    }
    if given.number("v_out") <= LOW_OUTPUT.0 && sheet.answer.components[1].fitted < LOW_OUTPUT.1 {
        sheet.warn(format!("An output this low needs a C_OUT of {} to stay accurate.", show(LOW_OUTPUT.1, Farad)));
    }
}
