//! Drawing a value for each toleranced parameter.

use std::f64::consts::TAU;

use fastrand::Rng;

use crate::chip::{Key, Kind, Spec, Value};
use crate::sim::{Scenario, Stimulus};
use crate::units::{Unit, show, unknown_name};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Distribution {
    Uniform,
    Normal,
}

impl Distribution {
    pub const ALL: [Self; 2] = [Self::Uniform, Self::Normal];

    pub fn name(self) -> &'static str {
        ["uniform", "normal"][self as usize]
    }

    pub fn parse(text: &str) -> Result<Self, String> {
        let found = Self::ALL.into_iter().find(|choice| choice.name().eq_ignore_ascii_case(text.trim()));
        found.ok_or_else(|| unknown_name("distribution", text, Self::ALL.map(Self::name)))
    }

    pub fn assumption(self) -> &'static str {
        match self {
            Self::Uniform => "Each value is drawn on its own, evenly from typical to either limit.",
            Self::Normal => "Each value is drawn on its own from a bell curve that is cut off at its limits, at 3σ.",
        }
    }

    /// From −1 to 1.
    pub(super) fn draw(self, random: &mut Rng) -> f64 {
        loop {
            let draw = match self {
                Self::Uniform => 2.0 * random.f64() - 1.0,
                Self::Normal => (-2.0 * random.f64().ln()).sqrt() * (TAU * random.f64()).cos() / 3.0,
            };
            if draw.abs() <= 1.0 {
                return draw;
            }
        }
    }
}

/// Numbers for one parameter of one run, so that neither threads nor the other parameters can disturb them.
pub(super) fn stream(seed: u64, run: usize, name: &str) -> Rng {
    let words = [run as u64].into_iter().chain(name.bytes().map(u64::from));
    Rng::with_seed(words.fold(seed, |state, word| Rng::with_seed(state).u64(..) ^ word))
}

/// Something that differs from run to run.
#[derive(Clone, Debug)]
pub struct Parameter {
    pub name: &'static str,
    pub label: &'static str,
    pub help: &'static str,
    pub unit: Unit,
    pub spec: Spec,
    target: Target,
}

#[derive(Clone, Copy, Debug)]
enum Target {
    /// Whether its error is a share of its value, rather than an offset.
    Key(&'static Key, bool),
    /// A maker's table cannot be scaled, but dividing RT1 and RT2 by the same factor gives exactly the same TS.
    TableThermistor,
}

impl Parameter {
    pub(super) fn of_key(key: &'static Key, spec: Spec, relative: bool) -> Self {
        let (low, high) = accepted(key);
        let spec = Spec { min: spec.min.max(low), max: spec.max.min(high), ..spec };
        Self {
            name: key.name,
            label: key.label,
            help: key.help,
            unit: key.unit(),
            spec,
            target: Target::Key(key, relative),
        }
    }

    pub(super) fn table_thermistor(tolerance: f64) -> Self {
        Self {
            name: "thermistor",
            label: "Thermistor",
            help: "The thermistor's resistance, as a share of its maker's table.",
            unit: Unit::Fraction,
            spec: Spec::within(1.0, tolerance),
            target: Target::TableThermistor,
        }
    }

    /// "99 kΩ to 101 kΩ"
    pub fn range(&self) -> String {
        format!("{} to {}", show(self.spec.min, self.unit), show(self.spec.max, self.unit))
    }

    pub(super) fn is_table_thermistor(&self) -> bool {
        matches!(self.target, Target::TableThermistor)
    }

    pub(super) fn apply(&self, draw: f64, scenario: &mut Scenario) {
        let Spec { min, typ, max } = self.spec;
        let value = typ + draw * if draw < 0.0 { typ - min } else { max - typ };
        match self.target {
            Target::Key(key, true) => change(scenario, key, |number| number * (value / typ)),
            Target::Key(key, false) => change(scenario, key, |number| number + (value - typ)),
            Target::TableThermistor => {
                for key in ["rt1", "rt2"].map(|name| scenario.key(name)).into_iter().flatten() {
                    change(scenario, key, |ohms| ohms / value);
                }
            }
        }
    }
}

fn accepted(key: &Key) -> (f64, f64) {
    if let Kind::Number { accepted, .. } = key.kind { accepted } else { (f64::MIN, f64::MAX) }
}

/// Gives the key's error to its starting value and to every value that it takes later.
fn change(scenario: &mut Scenario, key: &Key, error: impl Fn(f64) -> f64) {
    let (low, high) = accepted(key);
    let changed = |value| match value {
        // Seven digits keep a saved run readable.
        Value::Number(number) => {
            Value::Number(format!("{:.6e}", error(number)).parse().unwrap_or(number).clamp(low, high))
        }
        other => other,
    };
    scenario.set(key, changed(scenario.value(key)));
    if scenario.stimulus().iter().any(|stimulus| stimulus.key == key.name) {
        let all = scenario.stimulus().to_vec();
        scenario.retain_stimulus(|_, _| false);
        for stimulus in all {
            let value = if stimulus.key == key.name { changed(stimulus.value) } else { stimulus.value };
            scenario.add(Stimulus { value, ..stimulus });
        }
    }
}
