//! The user's corrections to the reader's guesses, as the keys and values that scripts and scenario files store.

use std::collections::BTreeMap;

use encoding_rs::Encoding;

use super::clock::DateOrder;
use super::column::Role;
use super::measure::Measure;
use super::number::Mark;
use super::split::Delimiter;
use crate::units::{self, Unit, unknown_name};

/// An enum whose values have names that users type.
pub trait Named: Copy + PartialEq + 'static {
    const NAMES: &'static [(&'static str, Self)];

    fn names() -> impl Iterator<Item = &'static str> {
        Self::NAMES.iter().map(|(name, _)| *name)
    }

    fn name(self) -> &'static str {
        Self::NAMES.iter().find(|(_, value)| *value == self).map_or("", |(name, _)| name)
    }

    fn named(given: &str) -> Result<Self, String> {
        let found = Self::NAMES.iter().find(|(name, _)| name.eq_ignore_ascii_case(given));
        found.map(|(_, value)| *value).ok_or_else(|| unknown_name("value", given, Self::names()))
    }
}

/// Which stretch to read of a log whose time starts again.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Section {
    All,
    /// Counted from 1.
    Only(usize),
}

impl Section {
    pub fn name(self) -> String {
        match self {
            Self::All => "all".into(),
            Self::Only(number) => number.to_string(),
        }
    }
}

/// Corrections to how a log is read. The default leaves everything to be guessed.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Choices {
    pub(super) encoding: Option<&'static Encoding>,
    pub(super) skip_lines: usize,
    pub(super) delimiter: Option<Delimiter>,
    pub(super) decimal: Option<Mark>,
    pub(super) time: Option<String>,
    pub(super) time_unit: Option<String>,
    pub(super) interval_s: Option<f64>,
    pub(super) date_order: Option<DateOrder>,
    pub(super) section: Option<Section>,
    pub(super) from_s: Option<f64>,
    pub(super) to_s: Option<f64>,
    /// By the column's name as it was typed, in lower case.
    pub(super) units: BTreeMap<String, String>,
    pub(super) roles: BTreeMap<String, Role>,
}

impl Choices {
    pub const KEYS: [&str; 13] = [
        "encoding",
        "skip_lines",
        "delimiter",
        "decimal",
        "time",
        "time_unit",
        "interval",
        "date_order",
        "section",
        "from",
        "to",
        "unit.COLUMN",
        "role.COLUMN",
    ];

    /// Sets one of [`Self::KEYS`]; the value `auto` takes the choice back. Column names are checked on reading.
    pub fn set(&mut self, key: &str, value: &str) -> Result<(), String> {
        let key = key.trim().to_lowercase();
        let value = Some(value.trim()).filter(|value| !value.eq_ignore_ascii_case("auto"));
        let seconds = |text: &str| units::parse(text, Unit::Second);
        match (key.as_str(), key.split_once('.')) {
            ("encoding", _) => self.encoding = read(&key, value, encoding)?,
            ("skip_lines", _) => self.skip_lines = read(&key, value, line_count)?.unwrap_or(0),
            ("delimiter", _) => self.delimiter = read(&key, value, |text| Delimiter::named(sign_name(text)))?,
            ("decimal", _) => self.decimal = read(&key, value, |text| Mark::named(sign_name(text)))?,
            ("time", _) => self.time = value.map(str::to_owned),
            ("time_unit", _) => self.time_unit = read(&key, value, time_unit)?,
            ("interval", _) => self.interval_s = read(&key, value, interval)?,
            ("date_order", _) => self.date_order = read(&key, value, DateOrder::named)?,
            ("section", _) => self.section = read(&key, value, section)?,
            ("from", _) => self.from_s = read(&key, value, seconds)?,
            ("to", _) => self.to_s = read(&key, value, seconds)?,
            (_, Some(("unit", column))) => put(&mut self.units, column, read(&key, value, unit)?),
            (_, Some(("role", column))) => put(&mut self.roles, column, read(&key, value, Role::named)?),
            _ => return Err(unknown_name("choice", &key, Self::KEYS)),
        }
        Ok(())
    }

    /// The keys and values that [`Self::set`] turns back into these choices.
    pub fn entries(&self) -> Vec<(String, String)> {
        let seconds = |value: Option<f64>| value.map(|value| units::exact(value, Unit::Second));
        let values = [
            self.encoding.map(|encoding| encoding.name().into()),
            (self.skip_lines > 0).then(|| self.skip_lines.to_string()),
            self.delimiter.map(|delimiter| delimiter.name().into()),
            self.decimal.map(|mark| mark.name().into()),
            self.time.clone(),
            self.time_unit.clone(),
            seconds(self.interval_s),
            self.date_order.map(|order| order.name().into()),
            self.section.map(Section::name),
            seconds(self.from_s),
            seconds(self.to_s),
        ];
        let plain = Self::KEYS.iter().zip(values).filter_map(|(key, value)| Some((key.to_string(), value?)));
        let units = self.units.iter().map(|(column, unit)| (format!("unit.{column}"), unit.clone()));
        let roles = self.roles.iter().map(|(column, role)| (format!("role.{column}"), role.name().into()));
        plain.chain(units).chain(roles).collect()
    }
}

fn read<T>(key: &str, value: Option<&str>, parse: impl Fn(&str) -> Result<T, String>) -> Result<Option<T>, String> {
    value.map(parse).transpose().map_err(|error| format!("{key}: {error}"))
}

fn put<T>(map: &mut BTreeMap<String, T>, column: &str, value: Option<T>) {
    match value {
        Some(value) => map.insert(column.trim().to_owned(), value),
        None => map.remove(column.trim()),
    };
}

fn sign_name(text: &str) -> &str {
    match text {
        "," => "comma",
        ";" => "semicolon",
        "." => "point",
        "|" => "bar",
        "\\t" => "tab",
        name => name,
    }
}

fn encoding(text: &str) -> Result<&'static Encoding, String> {
    Encoding::for_label_no_replacement(text.as_bytes()).ok_or_else(|| {
        format!("'{text}' is not the name of an encoding (such as utf-8, utf-16le, windows-1252 or gbk)")
    })
}

fn line_count(text: &str) -> Result<usize, String> {
    text.parse().map_err(|_| format!("'{text}' is not a whole number of lines, 0 or more"))
}

fn interval(text: &str) -> Result<f64, String> {
    let seconds = units::parse(text, Unit::Second)?;
    (1e-15..=1e9).contains(&seconds).then_some(seconds).ok_or_else(|| format!("'{text}' is outside 1e-15 s to 1e9 s"))
}

fn section(text: &str) -> Result<Section, String> {
    match text.parse() {
        Ok(number) if number > 0 => Ok(Section::Only(number)),
        _ if text.eq_ignore_ascii_case("all") => Ok(Section::All),
        _ => Err(format!("'{text}' is neither 'all' nor a number from 1")),
    }
}

fn time_unit(text: &str) -> Result<String, String> {
    match Measure::parse(text) {
        Some(measure) if measure.unit == Unit::Second => Ok(text.to_owned()),
        _ => Err(unknown_name("unit", text, Measure::TIMES)),
    }
}

fn unit(text: &str) -> Result<String, String> {
    Measure::chosen(text).map(|_| text.to_owned()).ok_or_else(|| unknown_name("unit", text, Measure::COMMON))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_key_survives_the_round_trip_and_auto_takes_it_back() {
        let values = ["latin1", "3", ";", ",", "Zeit", "ms", "0.1", "DMY", "2", "-5ms", "1h30min", "mV", "current"];
        let mut choices = Choices::default();
        for (key, value) in Choices::KEYS.iter().zip(values) {
            choices.set(key, value).unwrap();
        }
        let mut again = Choices::default();
        assert_eq!(choices.entries().len(), values.len());
        for (key, value) in choices.entries() {
            again.set(&key, &value).unwrap();
        }
        assert_eq!(again, choices);
        for key in Choices::KEYS {
            again.set(key, "auto").unwrap();
        }
        assert_eq!(again, Choices::default());
    }

    #[test]
    fn a_bad_choice_names_the_key_and_what_is_accepted() {
        for (key, value, mentions) in [
            ("delimeter", "tab", "did you mean 'delimiter'"),
            ("decimal", "dash", "decimal: unknown value 'dash'; the choices are: point, comma"),
            ("time_unit", "V", "time_unit: unknown unit 'V'"),
            ("interval", "0", "interval: '0' is outside"),
            ("section", "0", "section: '0'"),
            ("unit.U", "furlong", "mV"),
        ] {
            let error = Choices::default().set(key, value).unwrap_err();
            assert!(error.contains(mentions), "{error}");
        }
    }
}
