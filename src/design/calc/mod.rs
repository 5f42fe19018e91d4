//! The datasheets' design equations, in both directions.
//!
//! A [`Calculator`] describes its keys and the sets of them that it can start from. The command line, the window and
//! the whole design all go through that description, and all get an [`Answer`].

mod answer;
mod buck;
mod cd;
pub mod divider;
mod feedback;
mod filter;
mod given;
mod hysteresis;
mod led;
mod mto;
mod rset;
mod rsns;
mod sheet;
#[cfg(test)]
mod tests;
mod thermal;
pub mod thermistor;
pub mod tm;

use std::sync::LazyLock;

pub use answer::{Answer, Component, Curve, Outcome, Verdict};
pub use given::Given;
pub use sheet::worst_case;

use crate::chip::{Group, Key, Value};
use crate::units::{Series, Unit, unknown_name};

pub struct Calculator {
    /// As on the command line.
    pub name: &'static str,
    pub title: &'static str,
    pub summary: &'static str,
    /// The parts that it is for.
    pub chips: &'static [&'static str],
    pub keys: Vec<Key>,
    pub ways: &'static [Way],
    /// Keys that every way takes, and that have a default.
    pub options: &'static [&'static str],
    solve: fn(&Given) -> Result<Answer, String>,
}

/// A set of keys that is enough for an answer.
#[derive(Debug, PartialEq)]
pub struct Way {
    pub label: &'static str,
    pub needs: &'static [&'static str],
}

const fn way(label: &'static str, needs: &'static [&'static str]) -> Way {
    Way { label, needs }
}

pub fn calculators() -> &'static [Calculator] {
    static ALL: LazyLock<[Calculator; 13]> = LazyLock::new(|| {
        [
            divider::calculator(),
            thermistor::calculator(),
            tm::calculator(),
            mto::calculator(),
            rsns::calculator(),
            hysteresis::calculator(),
            rset::calculator(),
            thermal::calculator(),
            feedback::calculator(),
            buck::calculator(),
            cd::calculator(),
            filter::calculator(),
            led::calculator(),
        ]
        .map(|mut calculator| {
            calculator.keys.extend(stock_keys().into_iter().filter(|key| calculator.options.contains(&key.name)));
            calculator
        })
    });
    &*ALL
}

/// The calculator with this name, in any letter case.
pub fn calculator(name: &str) -> Result<&'static Calculator, String> {
    let found = calculators().iter().find(|calculator| calculator.name.eq_ignore_ascii_case(name.trim()));
    found.ok_or_else(|| unknown_name("calculator", name, calculators().iter().map(|calculator| calculator.name)))
}

impl Calculator {
    pub fn key(&self, name: &str) -> Result<&Key, String> {
        let found = self.keys.iter().find(|key| key.name.eq_ignore_ascii_case(name));
        found.ok_or_else(|| unknown_name("key", name, self.keys.iter().map(|key| key.name)))
    }

    /// Answers keys and values as they are typed.
    pub fn solve_text(&'static self, pairs: &[(&str, &str)]) -> Result<Answer, String> {
        // A script may name its resistor series to every calculator, also to one that has no resistor.
        let is_idle = |name: &str| name.eq_ignore_ascii_case("series") && !self.options.contains(&"series");
        let (idle, pairs): (Vec<_>, Vec<_>) = pairs.iter().partition(|(name, _)| is_idle(name));
        Given::read(&stock_keys(), &idle)?;
        let mut answer = self.solve(&Given::read(&self.keys, &pairs)?)?;
        if !idle.is_empty() {
            answer.notes.push("There is no resistor to choose here, so series changes nothing.".into());
        }
        Ok(answer)
    }

    /// Answers values that are within their keys' ranges.
    pub fn solve(&'static self, values: &[(&'static str, Value)]) -> Result<Answer, String> {
        let mut names: Vec<&str> = Vec::new();
        for (name, _) in values {
            if !self.options.contains(name) && !names.contains(name) {
                names.push(name);
            }
        }
        let fits = |way: &Way| way.needs.len() == names.len() && way.needs.iter().all(|need| names.contains(need));
        if !self.ways.iter().any(fits) {
            return Err(self.no_way(&names));
        }
        let answer = (self.solve)(&Given::new(&self.keys, values))?;
        Ok(Answer { title: self.title, calculator: self.name, ..answer })
    }

    fn no_way(&self, names: &[&str]) -> String {
        let wider = self.ways.iter().find(|way| names.iter().all(|name| way.needs.contains(name)));
        let problem = match wider {
            _ if names.is_empty() => "needs values to work from".to_owned(),
            Some(way) => {
                let missing: Vec<&str> = way.needs.iter().copied().filter(|need| !names.contains(need)).collect();
                format!("needs more than {}, such as {}", names.join(", "), missing.join(" and "))
            }
            None => format!("cannot take {} together", names.join(", ")),
        };
        let ways: Vec<String> = self.ways.iter().map(|way| way.needs.join(" ")).collect();
        format!("{} {problem}; give one of these sets of keys: {}", self.name, ways.join(" | "))
    }
}

/// The keys that say which resistors and capacitors can be bought.
pub fn stock_keys() -> [Key; 4] {
    let series = |name, label, default: Series| Key {
        default: Value::Word(default.name()),
        ..Key::choice(name, label, Group::Option, &Series::NAMES)
    };
    let tolerance = |name, label| Key {
        driven: true,
        default: Value::Auto,
        ..Key::number(name, label, Group::Option, Unit::Fraction, 0.0, (0.0, 0.5))
            .help("For the worst case. With auto it is the usual tolerance of the series.")
    };
    [
        series("series", "Resistor series", Series::E96).help("The standard values that resistors are chosen from."),
        tolerance("r_tol", "Resistor tolerance"),
        series("c_series", "Capacitor series", Series::E12)
            .help("The standard values that capacitors and inductors are chosen from."),
        tolerance("c_tol", "Capacitor tolerance"),
    ]
}

/// A key for a behaviour or a condition, as opposed to a component.
fn quantity(name: &'static str, label: &'static str, unit: Unit, default: f64, range: (f64, f64)) -> Key {
    Key::number(name, label, Group::Surroundings, unit, default, range)
}

fn chip_key(chips: &'static [&'static str]) -> Key {
    Key::choice("chip", "Part", Group::Option, chips).help("The chip whose figures are used.")
}

fn vcc_key() -> Key {
    quantity("vcc", "VCC", Unit::Volt, 5.0, (4.0, 6.0)).help("The chip's supply.")
}

/// A key of a chip's own, so that both have one range and one explanation.
fn key_of(chip: &str, name: &str) -> Key {
    let key = crate::chip::part(chip).ok().and_then(|part| part.key(name));
    key.unwrap_or_else(|| panic!("{chip} has no key {name}")).clone()
}

/// The candidate with the lowest cost.
fn best<T>(candidates: impl IntoIterator<Item = T>, cost: impl Fn(&T) -> f64) -> Option<T> {
    let costed = candidates.into_iter().map(|candidate| (cost(&candidate), candidate));
    costed.filter(|(cost, _)| cost.is_finite()).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, candidate)| candidate)
}

/// How far apart two positive values are; for close ones, the relative error.
fn distance(a: f64, b: f64) -> f64 {
    (a / b).ln().abs()
}

/// The standard values on either side of `value`.
fn around(series: Series, value: f64) -> [f64; 2] {
    [series.at_most(value), series.at_least(value)]
}

const NICKEL_CHIPS: &[&str] = &["bq2002e", "bq2002g", "bq2002d", "bq2002t", "bq2000t"];
const LINEAR_CHIPS: &[&str] = &["bq25010", "bq25011", "bq25012"];
