//! The bq2000T's current-sense resistor.

use super::sheet::Sheet;
use super::{Answer, Calculator, Given, key_of, quantity, way};
use crate::chip::Figures;
use crate::chip::bq2000t::equations::{Equations, I_MIN_DIVISOR};
use crate::units::Unit::{Ampere, Watt};

pub fn calculator() -> Calculator {
    Calculator {
        name: "rsns",
        title: "Charge current (R_SNS)",
        summary: "R_SNS sets the fast current, and with it the current that ends a Li-ion charge.",
        chips: &["bq2000t"],
        keys: vec![
            key_of("bq2000t", "r_sns"),
            quantity("i_max", "Fast current", Ampere, 1.0, (1e-4, 1000.0)).help("The constant current of fast charge."),
            quantity("i_min", "Final current", Ampere, 0.07, (1e-5, 100.0))
                .help("The current at which a Li-ion charge ends."),
        ],
        ways: const { &[way("Fast current", &["i_max"]), way("Final current", &["i_min"]), way("R_SNS", &["r_sns"])] },
        options: &["series", "r_tol"],
        solve,
    }
}

fn solve(given: &Given) -> Result<Answer, String> {
    let mut sheet = Sheet::new(given, "bq2000t")?;
    match given.get("i_max").or(given.get("i_min").map(|i_min| i_min * I_MIN_DIVISOR)) {
        Some(i_max) => sheet.nearest("r_sns", Equations::new(&sheet.typical).v_sns / i_max, "{chip.v_sns} / {i_max}"),
        None => _ = sheet.given("r_sns"),
    }
    let i_max = |figures: &Figures, r: &[f64]| Equations::new(figures).i_max_a(r[0]);
    sheet.keyed("i_max", "{chip.v_sns} / {r_sns}", i_max);
    sheet.keyed("i_min", &format!("{{i_max}} / {I_MIN_DIVISOR}"), |figures, r| i_max(figures, r) / I_MIN_DIVISOR);
    sheet.outcome(("i_top_off", "Top-off current", Ampere), "{i_max} × {chip.top_off_width} / 1 s", |f, r| {
        i_max(f, r) * f.get("chip.top_off_width") / f.get("chip.pulse_period")
    });
    sheet.outcome(("power", "Heat in R_SNS", Watt), "{chip.v_sns} × {i_max}", |figures, r| {
        i_max(figures, r).powi(2) * r[0]
    });
    sheet.rulings_on("fast-cv");
    sheet.finish()
}
