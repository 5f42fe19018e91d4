//! The values that a user gave for a list of keys.

use crate::chip::{Key, Value};
use crate::units::{Series, Unit, unknown_name};

#[derive(Clone, Copy)]
pub struct Given<'a> {
    keys: &'static [Key],
    values: &'a [(&'static str, Value)],
}

impl<'a> Given<'a> {
    pub fn new(keys: &'static [Key], values: &'a [(&'static str, Value)]) -> Self {
        Self { keys, values }
    }

    /// Reads names and values as they are typed.
    pub fn read(keys: &[Key], pairs: &[(&str, &str)]) -> Result<Vec<(&'static str, Value)>, String> {
        let read = |(name, text): &(&str, &str)| {
            let key = keys.iter().find(|key| key.name.eq_ignore_ascii_case(name));
            let key = key.ok_or_else(|| unknown_name("key", name, keys.iter().map(|key| key.name)))?;
            Ok((key.name, key.parse(text)?))
        };
        pairs.iter().map(read).collect()
    }

    pub fn key(&self, name: &str) -> Option<&'static Key> {
        self.keys.iter().find(|key| key.name == name)
    }

    /// Of two values for one key, the later wins.
    fn stated(&self, name: &str) -> Option<Value> {
        self.values.iter().rev().find(|(key, _)| *key == name).map(|(_, value)| *value)
    }

    /// The value given, or else the default.
    pub fn value(&self, name: &str) -> Value {
        self.stated(name).or(self.key(name).map(|key| key.default)).unwrap_or(Value::Auto)
    }

    /// The number, if one was given.
    pub fn get(&self, name: &str) -> Option<f64> {
        match self.stated(name) {
            Some(Value::Number(number)) => Some(number),
            _ => None,
        }
    }

    /// The first of these keys that was given a number.
    pub fn first(&self, names: &[&'static str]) -> Option<(&'static str, f64)> {
        names.iter().find_map(|name| Some((*name, self.get(name)?)))
    }

    pub fn number(&self, name: &str) -> f64 {
        match self.value(name) {
            Value::Number(number) => number,
            other => panic!("{name} is {other:?}, not a number"),
        }
    }

    pub fn word(&self, name: &str) -> &'static str {
        match self.value(name) {
            Value::Word(word) => word,
            other => panic!("{name} is {other:?}, not a word"),
        }
    }

    /// The series that components in this unit come from.
    pub fn series(&self, unit: Unit) -> Series {
        let word = self.word(if unit == Unit::Ohm { "series" } else { "c_series" });
        Series::ALL.into_iter().find(|series| series.name() == word).unwrap_or(Series::E96)
    }

    pub fn tolerance(&self, unit: Unit) -> f64 {
        match unit {
            // Power inductors are seldom sold any closer.
            Unit::Henry => 0.2,
            _ => self.get(if unit == Unit::Ohm { "r_tol" } else { "c_tol" }).unwrap_or(self.series(unit).tolerance()),
        }
    }
}
