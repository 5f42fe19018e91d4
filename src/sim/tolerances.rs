//! How far a scenario's components may be from their values. A run ignores this; sweeps and design rules use it.

use super::Scenario;
use crate::chip::{Group, Key, Kind, Value};
use crate::units::{self, Unit, show, unknown_name};

/// Keeps every part's value positive.
const WIDEST: f64 = 0.9;

/// Keys that share one tolerance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Chip,
    Resistors,
    Capacitors,
    Inductors,
    Thermistor,
    SourceCurrent,
    SourceVoltage,
    Cell,
}

impl Class {
    pub const ALL: [Self; 8] = [
        Self::Chip,
        Self::Resistors,
        Self::Capacitors,
        Self::Inductors,
        Self::Thermistor,
        Self::SourceCurrent,
        Self::SourceVoltage,
        Self::Cell,
    ];

    /// Name, label, default and help.
    fn row(self) -> (&'static str, &'static str, f64, &'static str) {
        match self {
            Self::Chip => {
                ("chip", "Chip", 1.0, "How much of each figure's range, from its lowest to its highest, is used.")
            }
            Self::Resistors => ("resistors", "Resistors", 0.01, "Each resistor on its own."),
            Self::Capacitors => ("capacitors", "Capacitors", 0.1, "Each capacitor on its own."),
            Self::Inductors => ("inductors", "Inductor", 0.2, "The buck stage's inductance."),
            Self::Thermistor => (
                "thermistor",
                "Thermistor",
                0.02,
                "Its resistance. 1 % in R25 and 1 % in B come to 2 % at 0 °C and 50 °C.",
            ),
            Self::SourceCurrent => ("i_source", "Source current", 0.05, "The current of the external source."),
            Self::SourceVoltage => ("v_source", "Source limit", 0.01, "The voltage limit of the external source."),
            Self::Cell => ("cell", "Cell", 0.0, "The capacity and R0, each on its own. All cells of a pack are alike."),
        }
    }

    pub fn name(self) -> &'static str {
        self.row().0
    }

    pub fn label(self) -> &'static str {
        self.row().1
    }

    pub fn help(self) -> &'static str {
        self.row().3
    }

    pub fn widest(self) -> f64 {
        if self == Self::Chip { 1.0 } else { WIDEST }
    }

    pub fn applies_to(self, scenario: &Scenario) -> bool {
        scenario.keys().any(|key| Self::of(key) == Some(self))
    }

    fn of(key: &Key) -> Option<Self> {
        match (key.name, key.group, key.unit()) {
            ("corner" | "dcr", ..) => None,
            ("ntc_r25", ..) => Some(Self::Thermistor),
            ("i_source", ..) => Some(Self::SourceCurrent),
            ("v_source", ..) => Some(Self::SourceVoltage),
            ("cell.capacity" | "cell.r0", ..) => Some(Self::Cell),
            (_, Group::Figure, _) => Some(Self::Chip),
            (_, Group::Component, Unit::Ohm) => Some(Self::Resistors),
            (_, Group::Component, Unit::Farad) => Some(Self::Capacitors),
            (_, Group::Component, Unit::Henry) => Some(Self::Inductors),
            _ => None,
        }
    }
}

/// How far a key may lie from its value, either way.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Margin {
    Share(f64),
    Amount(f64),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Tolerances {
    classes: [f64; Class::ALL.len()],
    /// These take the place of their class's.
    keys: Vec<(&'static str, Margin)>,
}

impl Default for Tolerances {
    fn default() -> Self {
        Self { classes: Class::ALL.map(|class| class.row().2), keys: Vec::new() }
    }
}

impl Tolerances {
    pub fn share(&self, class: Class) -> f64 {
        self.classes[class as usize]
    }

    pub fn set_share(&mut self, class: Class, share: f64) {
        self.classes[class as usize] = share.clamp(0.0, class.widest());
    }

    /// The keys of this scenario that have a tolerance of their own, each with its text.
    pub fn own(&self, scenario: &Scenario) -> Vec<(&'static Key, String)> {
        let entry = |&(name, margin): &(&str, Margin)| match (scenario.key(name).ok()?, margin) {
            (key, Margin::Share(share)) => Some((key, show(share, Unit::Fraction))),
            (key, Margin::Amount(amount)) => Some((key, show(amount, key.unit()))),
        };
        self.keys.iter().filter_map(entry).collect()
    }

    pub fn unset(&mut self, name: &str) {
        self.keys.retain(|(other, _)| *other != name);
    }

    /// `name` is a class, which takes a percentage, or a key, which also takes an amount in its own unit.
    pub fn set_text(&mut self, scenario: &Scenario, name: &str, text: &str) -> Result<(), String> {
        let (name, text) = (name.trim(), text.trim().trim_start_matches('±'));
        let share = |widest: f64| {
            let share = units::parse(text, Unit::Fraction).ok().filter(|share| (0.0..=widest).contains(share));
            share.filter(|share| text.ends_with('%') || *share == 0.0).ok_or_else(|| {
                format!(
                    "the tolerance of {name}: '{text}' is not a percentage from 0 % to {}",
                    show(widest, Unit::Fraction)
                )
            })
        };
        if let Some(class) = Class::ALL.into_iter().find(|class| class.name().eq_ignore_ascii_case(name)) {
            self.set_share(class, share(class.widest())?);
            return Ok(());
        }
        let varying = || scenario.keys().filter(|key| can_vary(scenario, key));
        let key = varying().find(|key| key.name.eq_ignore_ascii_case(name)).ok_or_else(|| {
            let keys = varying().filter(|key| !matches!(key.group, Group::Cell | Group::Balance) || name.contains('.'));
            let keys = keys.map(|key| key.name).filter(|name| !name.ends_with("_source"));
            unknown_name("tolerance", name, Class::ALL.map(Class::name).into_iter().chain(keys))
        })?;
        // For a key that is itself a percentage, 5 % means five points.
        let margin = match (text.ends_with('%'), key.unit()) {
            (true, Unit::Celsius) => return Err(format!("the tolerance of {name}: give it in °C, not as '{text}'")),
            (true, unit) if unit != Unit::Fraction => Margin::Share(share(WIDEST)?),
            (_, unit) => match units::parse(text, unit).map_err(|cause| format!("the tolerance of {name}: {cause}"))? {
                amount if amount < 0.0 => return Err(format!("the tolerance of {name}: '{text}' is below zero")),
                amount => Margin::Amount(amount),
            },
        };
        self.unset(key.name);
        self.keys.push((key.name, margin));
        Ok(())
    }

    /// What differs from the defaults, as [`Self::set_text`] reads it.
    pub fn entries(&self, scenario: &Scenario) -> Vec<(&'static str, String)> {
        let percent = |share: f64| format!("{}%", (share * 1e12).round() / 1e10);
        let classes = Class::ALL.into_iter().filter(|class| self.share(*class) != class.row().2);
        let keys = self.keys.iter().filter_map(|&(name, margin)| {
            let key = scenario.key(name).ok().filter(|key| can_vary(scenario, key))?;
            Some(match margin {
                Margin::Share(share) => (name, percent(share)),
                Margin::Amount(amount) => (name, units::exact(amount, key.unit())),
            })
        });
        classes.map(|class| (class.name(), percent(self.share(class)))).chain(keys).collect()
    }

    pub fn has_own(&self, key: &Key) -> bool {
        self.keys.iter().any(|(name, _)| *name == key.name)
    }

    /// The key's own tolerance, or else its class's.
    pub fn margin(&self, key: &Key) -> Option<Margin> {
        let own = self.keys.iter().find(|(name, _)| *name == key.name).map(|(_, margin)| *margin);
        own.or_else(|| Some(Margin::Share(self.share(Class::of(key)?))))
    }
}

fn can_vary(scenario: &Scenario, key: &Key) -> bool {
    matches!((key.kind, scenario.value(key)), (Kind::Number { .. }, Value::Number(_))) && key.group != Group::Figure
}
