//! The capacitor that gives the bq2000T's current loop its hysteresis.

use super::sheet::Sheet;
use super::{Answer, Calculator, Given, quantity, vcc_key, way};
use crate::chip::Key;
use crate::chip::bq2000t::equations::{HYSTERESIS_RANGE_V, hysteresis_v};
use crate::units::Unit::{Farad, Volt};

pub fn calculator() -> Calculator {
    Calculator {
        name: "hysteresis",
        title: "Current-loop hysteresis",
        summary: "C_HYS, from MOD to SNS, and the filter capacitor C_F divide each edge of MOD into a step on SNS.",
        chips: &["bq2000t"],
        keys: vec![
            Key::component("c_hys", "C_HYS", Farad, 4.7e-12, (1e-12, 100e-12)).help("From MOD to SNS."),
            Key::component("c_f", "C_F", Farad, 1e-9, (100e-12, 10e-9)).help("The filter capacitor on SNS."),
            quantity("v_hys", "Hysteresis", Volt, 0.02, (1e-5, 1.0)).help("The step on SNS, usually 5 mV to 25 mV."),
            vcc_key(),
        ],
        ways: const {
            &[
                way("Hysteresis and C_F", &["v_hys", "c_f"]),
                way("Hysteresis and C_HYS", &["v_hys", "c_hys"]),
                way("C_HYS and C_F", &["c_hys", "c_f"]),
            ]
        },
        options: &["vcc", "c_series", "c_tol"],
        solve,
    }
}

fn solve(given: &Given) -> Result<Answer, String> {
    let mut sheet = Sheet::new(given, "bq2000t")?;
    let vcc = given.number("vcc");
    let ratio = vcc / given.number("v_hys") - 1.0;
    match given.get("c_hys") {
        Some(_) => _ = sheet.given("c_hys"),
        None => sheet.nearest("c_hys", given.number("c_f") / ratio, "{c_f} / ({vcc} / {v_hys} − 1)"),
    }
    match given.get("c_f") {
        Some(_) => _ = sheet.given("c_f"),
        None => sheet.nearest("c_f", given.number("c_hys") * ratio, "{c_hys} × ({vcc} / {v_hys} − 1)"),
    }
    sheet.keyed("v_hys", "{vcc} × {c_hys} / ({c_hys} + {c_f})", |_, c| hysteresis_v(vcc, c[0], c[1]));
    sheet.recommend("v_hys", HYSTERESIS_RANGE_V, "less lets noise switch MOD, and more widens the current's ripple");
    sheet.note("The step fades with R_F × C_F, so it does not fix the frequency; the switching simulation gives that.");
    sheet.finish()
}
