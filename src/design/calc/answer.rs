//! What a calculator gives back.

use crate::chip::{Basis, Kind, Part, Value};
use crate::sim::Scenario;
use crate::units::{Unit, digits, show};

#[derive(Clone, Debug)]
pub struct Answer {
    pub calculator: &'static str,
    pub title: &'static str,
    pub part: &'static Part,
    pub components: Vec<Component>,
    pub outcomes: Vec<Outcome>,
    pub verdicts: Vec<Verdict>,
    pub curves: Vec<Curve>,
    pub warnings: Vec<String>,
    pub notes: Vec<String>,
    /// Where the answer rests on something that the datasheet does not settle.
    pub rulings: Vec<(Basis, String)>,
    /// What to set on a bench, where it has the key.
    pub bench: Vec<(&'static str, Value)>,
}

/// A resistor, capacitor or inductor. One that is left out is infinite.
#[derive(Clone, Debug)]
pub struct Component {
    pub key: &'static str,
    pub label: &'static str,
    pub unit: Unit,
    pub exact: f64,
    pub standard: f64,
    /// The value that goes on the board: a given one as it is, otherwise the standard one.
    pub fitted: f64,
    pub tolerance: f64,
    pub equation: String,
}

/// Something that the components bring about. A limit that is never reached is infinite.
#[derive(Clone, Debug)]
pub struct Outcome {
    pub key: &'static str,
    pub label: &'static str,
    pub unit: Unit,
    /// What was asked for, or what the exact components give.
    pub exact: f64,
    /// With the fitted components and a typical chip.
    pub achieved: f64,
    /// Over the chip's limits and the components' tolerances.
    pub range: (f64, f64),
    pub equation: String,
}

/// An outcome that is a word.
#[derive(Clone, Debug)]
pub struct Verdict {
    pub key: &'static str,
    pub label: &'static str,
    /// `true` and `false` are truth values in JSON.
    pub word: &'static str,
    pub why: String,
}

/// A quantity against temperature, with the fitted components.
#[derive(Clone, Debug)]
pub struct Curve {
    pub key: &'static str,
    pub label: &'static str,
    pub unit: Unit,
    pub points: Vec<[f64; 2]>,
    /// Named levels of the quantity.
    pub levels: Vec<(&'static str, f64)>,
}

impl Answer {
    pub const COLUMNS: [&str; 5] = ["", "Exact", "As built", "Error", "Worst case"];

    pub fn component(&self, key: &str) -> Option<&Component> {
        self.components.iter().find(|component| component.key == key)
    }

    pub fn outcome(&self, key: &str) -> Option<&Outcome> {
        self.outcomes.iter().find(|outcome| outcome.key == key)
    }

    /// Sets those of the answer's keys that the scenario's bench has.
    pub fn apply(&self, scenario: &mut Scenario) -> Result<(), String> {
        for &(name, value) in &self.bench {
            let Ok(key) = scenario.key(name) else { continue };
            let value = match (value, key.kind) {
                // A bench has no way to leave a resistor out but to make it very large.
                (Value::Number(f64::INFINITY), Kind::Number { accepted, .. }) => Value::Number(accepted.1),
                _ => value,
            };
            scenario.set(key, key.parse(&key.text(value))?);
        }
        Ok(())
    }

    /// The key of each component and outcome, and its cells under [`Self::COLUMNS`].
    pub fn rows(&self) -> impl Iterator<Item = (&'static str, [String; 5])> {
        let none = String::new;
        let components = self
            .components
            .iter()
            .map(move |c| (c.key, [c.label.into(), c.show(c.exact), c.fitted_text(), none(), none()]));
        let row = |o: &Outcome| [o.label.into(), o.show(o.exact), o.show(o.achieved), o.error_text(), o.range_text()];
        components.chain(self.outcomes.iter().map(move |o| (o.key, row(o))))
    }

    /// Each verdict and equation as a line of text.
    pub fn working(&self) -> impl Iterator<Item = String> {
        let verdicts = self.verdicts.iter().map(|v| format!("{}: {} ({})", v.label, v.text(), v.why));
        let joint = |equation: &str| if equation.contains('=') { " =" } else { ":" };
        verdicts
            .chain(self.equations().map(move |(_, label, equation)| format!("{label}{} {equation}", joint(equation))))
    }

    /// Each ruling with the word for its kind.
    pub fn labelled_rulings(&self) -> impl Iterator<Item = (&'static str, &str)> {
        let kind = |basis: Basis| if basis == Basis::Assumed { "Assumed" } else { "Datasheet unclear" };
        self.rulings.iter().map(move |(basis, text)| (kind(*basis), text.as_str()))
    }

    /// The key, label and working of everything that was not simply given.
    pub fn equations(&self) -> impl Iterator<Item = (&'static str, &'static str, &str)> {
        let components = self.components.iter().map(|c| (c.key, c.label, c.equation.as_str()));
        let outcomes = self.outcomes.iter().map(|o| (o.key, o.label, o.equation.as_str()));
        components.chain(outcomes).filter(|(.., equation)| !equation.is_empty())
    }
}

impl Component {
    pub fn show(&self, value: f64) -> String {
        if value.is_finite() { show(value, self.unit) } else { "left out".into() }
    }

    /// `11.3 kΩ ±1 %`
    pub fn fitted_text(&self) -> String {
        let value = self.show(self.fitted);
        if self.fitted.is_normal() { format!("{value} ±{}", show(self.tolerance, Unit::Fraction)) } else { value }
    }
}

impl Outcome {
    pub fn show(&self, value: f64) -> String {
        match self.unit {
            _ if !value.is_finite() => "none".into(),
            Unit::Celsius => show((value * 10.0).round() / 10.0, self.unit),
            _ => show(value, self.unit),
        }
    }

    /// How far the fitted components miss the exact value; empty if they do not.
    pub fn error_text(&self) -> String {
        let miss = self.achieved - self.exact;
        let (error, unit, least) = match self.unit {
            Unit::Celsius => ((miss * 10.0).round() / 10.0, Unit::Celsius, 0.05),
            _ => (miss / self.exact, Unit::Fraction, 5e-5),
        };
        if !error.is_finite() || error.abs() < least {
            return String::new();
        }
        format!("{}{}", if error > 0.0 { "+" } else { "" }, digits(error, unit, 2))
    }

    /// Empty if nothing varies.
    pub fn range_text(&self) -> String {
        let [low, high] = [self.range.0, self.range.1].map(|value| self.show(value));
        if low == high { String::new() } else { format!("{low} to {high}") }
    }
}

impl Verdict {
    pub fn text(&self) -> &'static str {
        match self.word {
            "true" => "yes",
            "false" => "no",
            word => word,
        }
    }
}
