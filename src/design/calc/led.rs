//! The resistor of a status LED.

use super::sheet::Sheet;
use super::{Answer, Calculator, Given, chip_key, quantity, way};
use crate::chip::{Application, Key};
use crate::units::Unit::{Ampere, Ohm, Volt, Watt};
use crate::units::show;

const CHIPS: &[&str] = &["bq2002e", "bq2002g", "bq2002d", "bq2002t", "bq2000t", "bq25010", "bq25011", "bq25012"];

pub fn calculator() -> Calculator {
    Calculator {
        name: "led",
        title: "LED resistor",
        summary: "The resistor in series with an LED from the supply to an open-drain status pin.",
        chips: CHIPS,
        keys: vec![
            chip_key(CHIPS),
            Key::component("r_led", "R_LED", Ohm, 1e3, (100.0, 10e3)).help("In series with the LED."),
            quantity("i_led", "LED current", Ampere, 0.003, (1e-6, 1.0)).help("The current while it is lit."),
            quantity("vcc", "Supply", Volt, 5.0, (0.5, 7.0)).help("The rail that the LED hangs from."),
            quantity("v_led", "LED voltage", Volt, 2.0, (0.0, 7.0))
                .help("About 2 V for red or yellow, 3 V for blue or white."),
        ],
        ways: const { &[way("LED current", &["i_led"]), way("R_LED", &["r_led"])] },
        options: &["chip", "vcc", "v_led", "series", "r_tol"],
        solve,
    }
}

fn solve(given: &Given) -> Result<Answer, String> {
    let mut sheet = Sheet::new(given, given.word("chip"))?;
    let (vcc, v_led) = (given.number("vcc"), given.number("v_led"));
    let across = vcc - v_led;
    if across <= 0.0 {
        let [v_led, vcc] = [v_led, vcc].map(|volts| show(volts, Volt));
        return Err(format!("v_led: an LED of {v_led} does not light from {vcc}; it must be under vcc"));
    }
    // The most that the pin may sink, and its highest resistance: V_OL over the current that V_OL is stated at.
    let (most_a, pin_ohm) = match sheet.part().application {
        Application::GatedSource => (0.01, 0.8 / 0.01),
        Application::Buck => (0.02, 0.2 / 0.01),
        Application::Linear | Application::Protector => (0.015, 0.25 / 0.005),
    };
    match given.get("i_led") {
        Some(amperes) => sheet.nearest("r_led", across / amperes, "({vcc} − {v_led}) / {i_led}"),
        None => _ = sheet.given("r_led"),
    }
    sheet.keyed("i_led", "({vcc} − {v_led}) / {r_led}", |_, r| across / r[0]);
    let least_a = &mut sheet.last().range.0;
    *least_a = across / (across / *least_a + pin_ohm);
    sheet.outcome(("power", "Heat in R_LED", Watt), "({vcc} − {v_led}) × {i_led}", |_, r| across * across / r[0]);
    sheet.recommend("i_led", (0.0, most_a), "the pin cannot sink it, so use a larger resistor");
    sheet.note("The pin's own drop has only a maximum; it counts in the low end of the worst case.");
    sheet.finish()
}
