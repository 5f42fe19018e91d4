//! The bq2002's TM pin: the level for a charge rate, and the divider for its middle level.

use super::sheet::Sheet;
use super::{Answer, Calculator, Given, best, chip_key, distance, quantity, vcc_key, way};
use crate::chip::bq2002::{Mode, modes};
use crate::chip::{Corner, Key, Part, Value};
use crate::units::Unit::{self, Ampere, Fraction, Ohm, Second, Volt};
use crate::units::show;

const CHIPS: &[&str] = &["bq2002e", "bq2002g", "bq2002d", "bq2002t"];
pub const RATE: Unit = Unit::Other("C");
/// The rates that a mode suits, as multiples of the one that it is meant for.
pub const RATE_MATCH: (f64, f64) = (0.85, 1.5);
const DIVIDER_OHM: f64 = 100e3;

/// The mode for a rate in C: the nearest of those that it suits, or else the nearest.
pub fn mode_for(part: &'static Part, rate_c: f64) -> Mode {
    let modes = modes(part, &part.figures_at(Corner::Typ));
    best(modes, |mode| distance(rate_c, mode.rate_c) + f64::from(!suits(mode, rate_c))).unwrap_or(modes[0])
}

pub fn suits(mode: &Mode, rate_c: f64) -> bool {
    (RATE_MATCH.0..=RATE_MATCH.1).contains(&(rate_c / mode.rate_c))
}

/// The index of the mode that a voltage on TM selects.
pub fn level(part: &Part, v_tm: f64, vcc: f64) -> Option<usize> {
    let band = part.spec("chip.tm_band").typ;
    [v_tm <= band, (v_tm - vcc / 2.0).abs() <= band, v_tm >= vcc - band].iter().position(|inside| *inside)
}

pub fn calculator() -> Calculator {
    let resistor = |name, label| Key::component(name, label, Ohm, DIVIDER_OHM, (1e3, 1e6));
    Calculator {
        name: "tm",
        title: "Timer mode (TM)",
        summary: "TM goes to ground, to VCC or to a divider between them, which selects the time limit for a charge rate.",
        chips: CHIPS,
        keys: vec![
            chip_key(CHIPS),
            quantity("rate", "Charge rate", RATE, 0.5, (0.01, 20.0)).help("The fast current over the capacity."),
            resistor("rtm1", "RTM1").help("From VCC to TM."),
            resistor("rtm2", "RTM2").help("From TM to ground."),
            vcc_key(),
        ],
        ways: const { &[way("Charge rate", &["chip", "rate"]), way("RTM1 and RTM2", &["chip", "rtm1", "rtm2"])] },
        options: &["vcc", "series", "r_tol"],
        solve,
    }
}

fn solve(given: &Given) -> Result<Answer, String> {
    let mut sheet = Sheet::new(given, given.word("chip"))?;
    let (part, vcc) = (sheet.part(), given.number("vcc"));
    let table = modes(part, &sheet.typical);
    let index = match given.get("rate") {
        Some(rate) => {
            let mode = mode_for(part, rate);
            if !suits(&mode, rate) {
                let [low, mid, high] = table.map(|mode| show(mode.rate_c, RATE));
                let rate = show(rate, RATE);
                sheet.warn(format!(
                    "The {} is made for {mid}, {low} or {high}; no level of TM suits {rate}.",
                    part.name
                ));
            }
            if mode.tm == "mid" {
                sheet.nearest("rtm1", DIVIDER_OHM, "any equal pair will do");
                sheet.nearest("rtm2", DIVIDER_OHM, "the same as RTM1");
            }
            table.iter().position(|other| *other == mode)
        }
        None => {
            let (upper, lower) = (sheet.given("rtm1"), sheet.given("rtm2"));
            level(part, vcc * lower / (upper + lower), vcc)
        }
    };
    if !sheet.answer.components.is_empty() {
        sheet.outcome(("v_tm", "TM voltage", Volt), "{vcc} × {rtm2} / ({rtm1} + {rtm2})", |_, r| {
            vcc * r[1] / (r[0] + r[1])
        });
        let v_tm = sheet.last().clone();
        if index.is_none() || [v_tm.range.0, v_tm.range.1].iter().any(|volts| level(part, *volts, vcc) != index) {
            let range = format!("{} to {}", show(v_tm.range.0, Volt), show(v_tm.range.1, Volt));
            sheet.warn(format!("TM at {range} is not sure to be low, mid or high: use two equal resistors for mid."));
        }
        sheet.outcome(("i_drain", "Divider current", Ampere), "{vcc} / ({rtm1} + {rtm2})", |_, r| vcc / (r[0] + r[1]));
    }
    match index {
        Some(index) => describe(&mut sheet, index),
        None => sheet.verdict("tm", "TM", "indeterminate", "it is between two levels".into()),
    }
    sheet.finish()
}

/// What a row of Table 1 selects.
fn describe(sheet: &mut Sheet, index: usize) {
    let part = sheet.part();
    let mode = modes(part, &sheet.typical)[index];
    let wiring = ["tie it to ground", "hold it at half of VCC", "tie it to VCC"][index];
    sheet.verdict("tm", "TM", mode.tm, format!("{wiring}; this level is meant for {}", show(mode.rate_c, RATE)));
    sheet.verdict("top_off", "Top-off", if mode.top_off { "true" } else { "false" }, "Table 1".into());
    sheet.outcome(("mto", "Time limit", Second), "Table 1", |figures, _| modes(part, figures)[index].time_limit_s);
    if mode.hold_off_s > 0.0 {
        sheet.outcome(("hold_off", "Hold-off", Second), "Table 1", |figures, _| modes(part, figures)[index].hold_off_s);
    }
    if let Some((width, period)) = mode.trickle_s {
        sheet.outcome(("trickle_share", "Trickle share", Fraction), "Table 1", |_, _| width / period);
    }
    sheet.answer.bench.push(("tm", Value::Word(mode.tm)));
    sheet.rulings_on("top-off");
}
