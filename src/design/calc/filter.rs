//! The RC filters on the protector's cell inputs and supply.

use std::f64::consts::TAU;

use super::sheet::Sheet;
use super::{Answer, Calculator, Given, around, best, distance, quantity, way};
use crate::chip::Key;
use crate::chip::bq77pl157::equations::*;
use crate::units::Unit::{Ampere, Farad, Hertz, Ohm, Second, Volt};
use crate::units::show;

pub fn calculator() -> Calculator {
    let resistor = |name, label| Key::component(name, label, Ohm, R_FILTER_MAX_OHM, (10.0, R_FILTER_MAX_OHM));
    Calculator {
        name: "filter",
        title: "Input filters",
        summary: "An RC filter on each cell input and on VDD keeps spikes out, and shifts the trip level a little.",
        chips: &["bq77pl157"],
        keys: vec![
            resistor("r_in", "R_IN").help("In series with each cell input; at most 1 kΩ."),
            Key::component("c_in", "C_IN", Farad, C_IN_RANGE_F.1, C_IN_RANGE_F).help("On each input, 10 nF to 100 nF."),
            quantity("f_corner", "Corner frequency", Hertz, 2e3, (0.01, 1e9))
                .help("Where one input's filter is 3 dB down."),
            resistor("r_vdd", "R_VDD").help("In series with VDD; at most 1 kΩ."),
            Key::component("c_vdd", "C_VDD", Farad, C_VDD_F, (10e-9, 1e-6)).help("On VDD; 100 nF is typical."),
        ],
        ways: const { &[way("Corner frequency", &["f_corner"]), way("R_IN and C_IN", &["r_in", "c_in"])] },
        options: &["r_vdd", "c_vdd", "series", "r_tol", "c_series", "c_tol"],
        solve,
    }
}

fn solve(given: &Given) -> Result<Answer, String> {
    let mut sheet = Sheet::new(given, "bq77pl157")?;
    if let Some(hertz) = given.get("f_corner") {
        let (r, c) = search(given, hertz)?;
        sheet.chosen("r_in", 1.0 / (TAU * hertz * c), r, "1 / (2π × {f_corner} × {c_in})");
        sheet.chosen("c_in", c, c, "searched together with R_IN");
    } else {
        sheet.given("r_in");
        sheet.given("c_in");
    }
    sheet.given("r_vdd");
    sheet.given("c_vdd");
    sheet.term("i_top", "I_VC1(max)", I_TOP_INPUT_MAX_A, Ampere);
    sheet.term("i_other", "I_VC2(max)", I_INPUT_MAX_A, Ampere);
    sheet.term("i_dd", "I_DD(max)", I_DD_MAX_A, Ampere);
    sheet.keyed("f_corner", "1 / (2π × {r_in} × {c_in})", |_, v| 1.0 / (TAU * v[0] * v[1]));
    sheet.outcome(("tau", "Input time constant", Second), "{r_in} × {c_in}", |_, v| v[0] * v[1]);
    sheet.outcome(("v_error", "Most shift of the trip", Volt), "{r_in} × ({i_top} + {i_other})", |_, v| {
        v[0] * (I_TOP_INPUT_MAX_A + I_INPUT_MAX_A)
    });
    sheet.outcome(("tau_vdd", "VDD time constant", Second), "{r_vdd} × {c_vdd}", |_, v| v[2] * v[3]);
    sheet.outcome(("v_drop", "Most drop at VDD", Volt), "{r_vdd} × {i_dd}", |_, v| v[2] * I_DD_MAX_A);
    sheet.recommend("r_in", (0.0, R_FILTER_MAX_OHM), "the input current shifts the trip level");
    sheet.recommend("c_in", C_IN_RANGE_F, "change R_IN instead");
    sheet.recommend("r_vdd", (0.0, R_FILTER_MAX_OHM), "VDD sags under the top cell input");
    sheet.finish()
}

fn search(given: &Given, hertz: f64) -> Result<(f64, f64), String> {
    let tau = 1.0 / (TAU * hertz);
    let pairs = (given.series(Farad).between(C_IN_RANGE_F.0, C_IN_RANGE_F.1))
        .filter(|c| tau / c <= R_FILTER_MAX_OHM * 1.001)
        .flat_map(|c| around(given.series(Ohm), tau / c).map(|r| (r, c)))
        .filter(|(r, _)| *r <= R_FILTER_MAX_OHM);
    // A large resistor also limits the current of a surge.
    best(pairs, |(r, c)| distance(r * c, tau) + 0.02 * distance(*r, R_FILTER_MAX_OHM)).ok_or_else(|| {
        let lowest = show(1.0 / (TAU * R_FILTER_MAX_OHM * C_IN_RANGE_F.1), Hertz);
        format!("f_corner: no recommended R_IN and C_IN give {}; the lowest corner is {lowest}", show(hertz, Hertz))
    })
}
