//! The heat in the bq2501x's pass transistor.

use super::sheet::Sheet;
use super::{Answer, Calculator, Given, LINEAR_CHIPS, quantity, way};
use crate::chip::bq2501x::equations::*;
use crate::chip::{Figures, Key, Value};
use crate::units::Unit::{self, Ampere, Celsius, Volt, Watt};
use crate::units::show;

pub fn calculator() -> Calculator {
    let theta = quantity("theta_ja", "θ_JA", Unit::Other("°C/W"), 0.0, (1.0, 1000.0))
        .help("Junction to ambient. With auto it is the datasheet's, for a four-layer board; a small board is worse.");
    Calculator {
        name: "thermal",
        title: "Junction temperature",
        summary: "The linear charger turns the drop from supply to battery into heat, most of all as fast charge starts.",
        chips: LINEAR_CHIPS,
        keys: vec![
            quantity("v_in", "V_IN", Volt, 5.0, (0.0, 100.0)).help("The voltage on AC or USB."),
            quantity("v_bat", "V_BAT", Volt, 3.0, (0.0, 100.0)).help("The cell's voltage; fast charge starts at 3 V."),
            quantity("i_charge", "Charge current", Ampere, 0.25, (0.0, 100.0)).help("The current into the cell."),
            quantity("tj", "T_J", Celsius, TJ_MAX_C, (-55.0, 500.0)).help("The junction's steady temperature."),
            quantity("ambient", "Ambient", Celsius, 25.0, (-55.0, 200.0)).help("The air around the chip."),
            Key { driven: true, default: Value::Auto, ..theta },
        ],
        ways: const {
            &[
                way("Charge current", &["v_in", "v_bat", "i_charge"]),
                way("Junction temperature", &["v_in", "v_bat", "tj"]),
            ]
        },
        options: &["ambient", "theta_ja"],
        solve,
    }
}

fn solve(given: &Given) -> Result<Answer, String> {
    let mut sheet = Sheet::new(given, "bq25010")?;
    let [v_in, v_bat, ambient] = ["v_in", "v_bat", "ambient"].map(|key| given.number(key));
    let theta = given.get("theta_ja").unwrap_or(sheet.typical.get("chip.theta_ja"));
    sheet.term("theta", "θ_JA", theta, Unit::Other("°C/W"));
    if v_in <= v_bat {
        let [v_in, v_bat] = [v_in, v_bat].map(|volts| show(volts, Volt));
        return Err(format!("v_in: {v_in} charges nothing; it must be above v_bat, which is {v_bat}"));
    }
    let amperes = match given.get("tj") {
        Some(tj) if tj <= ambient => {
            let [tj, ambient] = [tj, ambient].map(|t| show(t, Celsius));
            return Err(format!("tj: no current gives {tj}; it must be above ambient, which is {ambient}"));
        }
        Some(tj) => (tj - ambient) / theta / dissipation_w(v_in, v_bat, 1.0),
        None => given.number("i_charge"),
    };
    // A real chip's current is off the programmed one as its K_SET × V_SET is.
    let scale = |figures: &Figures| figures.get("chip.k_set") * figures.get("chip.v_set");
    let typical = scale(&sheet.typical);
    let power = |figures: &Figures| dissipation_w(v_in, v_bat, amperes * scale(figures) / typical);
    if given.get("tj").is_some() {
        sheet.keyed("i_charge", "({tj} − {ambient}) / ({theta} × ({v_in} − {v_bat}))", |_, _| amperes);
    }
    sheet.outcome(("power", "Dissipation", Watt), "({v_in} − {v_bat}) × {i_charge}", |figures, _| power(figures));
    sheet.keyed("tj", "{ambient} + {power} × {theta}", |figures, _| junction_c(ambient, power(figures), theta));
    let tj = sheet.last().exact;
    sheet.term("tj_max", "T_J(max)", TJ_MAX_C, Celsius);
    sheet.outcome(("ambient_max", "Highest ambient", Celsius), "{tj_max} − {power} × {theta}", |figures, _| {
        TJ_MAX_C - junction_c(0.0, power(figures), theta)
    });
    if tj > TJ_MAX_C {
        let shutdown = sheet.typical.get("chip.t_shutdown");
        let [shown, most, off] = [tj, TJ_MAX_C, shutdown].map(|t| show(t, Celsius));
        let then = if tj >= shutdown { format!(", and the charge pauses at {off}") } else { String::new() };
        sheet.warn(format!("T_J is {shown}, over the recommended {most}{then}: lower the supply or the current."));
    }
    sheet.recommend("v_in", (0.0, V_AC_RANGE.1), "the input is not made for it");
    sheet.recommend("i_charge", (0.0, I_CHARGE_RANGE_A.1), "the charger is not specified there");
    sheet.answer.bench.extend([("ac", Value::Number(v_in)), ("ambient", Value::Number(ambient))]);
    sheet.finish()
}
