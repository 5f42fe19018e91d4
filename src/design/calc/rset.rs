//! The bq2501x's R_SET, which sets all four of its currents.

use super::sheet::Sheet;
use super::{Answer, Calculator, Given, LINEAR_CHIPS, key_of, quantity, way};
use crate::chip::bq2501x::equations::{I_CHARGE_RANGE_A, SetCurrents};
use crate::units::Unit::{self, Ampere};

/// Each current, with the figure of its set voltage and the name of its K_SET in equations.
const CURRENTS: [(&str, &str, &str); 4] = [
    ("i_charge", "chip.v_set", "k_charge"),
    ("i_precharge", "chip.v_prechg", "k_precharge"),
    ("i_taper", "chip.v_taper", "k_taper"),
    ("i_term", "chip.v_term", "k_term"),
];

pub fn calculator() -> Calculator {
    let current = |name, label, default, help| quantity(name, label, Ampere, default, (1e-6, 100.0)).help(help);
    Calculator {
        name: "rset",
        title: "Charge current (R_SET)",
        summary: "R_SET sets the fast current from AC, and precharge, taper and termination from either input.",
        chips: LINEAR_CHIPS,
        keys: vec![
            key_of("bq25010", "r_set"),
            current("i_charge", "Fast current", 0.25, "The constant current from the AC input, 50 mA to 500 mA."),
            current("i_precharge", "Precharge current", 0.025, "The current into a cell under 3 V."),
            current("i_taper", "Taper current", 0.025, "The current at which the last 30 minutes begin."),
            current("i_term", "Termination current", 0.002, "The current at which the charge ends at once."),
        ],
        ways: const {
            &[
                way("Fast current", &["i_charge"]),
                way("Precharge current", &["i_precharge"]),
                way("Taper current", &["i_taper"]),
                way("Termination current", &["i_term"]),
                way("R_SET", &["r_set"]),
            ]
        },
        options: &["series", "r_tol"],
        solve,
    }
}

fn solve(given: &Given) -> Result<Answer, String> {
    let mut sheet = Sheet::new(given, "bq25010")?;
    let currents = SetCurrents::new(&sheet.typical);
    let r_set = match CURRENTS.into_iter().find(|(key, ..)| given.get(key).is_some()) {
        Some((key, figure, k)) => {
            let r_set = currents.r_set_ohm(sheet.typical.get(figure), given.number(key));
            sheet.nearest("r_set", r_set, &format!("{{{k}}} × {{{figure}}} / {{{key}}}"));
            r_set
        }
        None => sheet.given("r_set"),
    };
    for (key, figure, k) in CURRENTS {
        let set_v = sheet.typical.get(figure);
        let k_set = given.get(key).map_or(currents.k_set(set_v, r_set), |amperes| amperes * r_set / set_v);
        sheet.term(k, "K_SET", k_set, Unit::None);
        sheet.keyed(key, &format!("{{{k}}} × {{{figure}}} / {{r_set}}"), |figures, r| {
            SetCurrents::new(figures).current_a(figures.get(figure), r[0])
        });
    }
    sheet.recommend("i_charge", I_CHARGE_RANGE_A, "the charger is not specified there");
    sheet.ruling_on_figure("chip.k_set_low");
    sheet.note("From USB the fast current is 100 mA or 500 mA, as ISET2 selects, whatever R_SET is.");
    sheet.finish()
}
