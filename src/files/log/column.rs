//! The columns of a log: their names, units and roles.

use super::choices::Named;
use super::clock::Form;
use super::field::Field;
use super::measure::Measure;
use super::notes::{Guess, Notes};
use super::settings::Settings;
use super::table::{Series, Table};
use super::title::{Stated, Title};
use crate::units::{Unit, unknown_name};

/// What a column measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Voltage,
    Current,
    Temperature,
    Other,
}

impl Named for Role {
    const NAMES: &'static [(&'static str, Self)] = &[
        ("voltage", Self::Voltage),
        ("current", Self::Current),
        ("temperature", Self::Temperature),
        ("other", Self::Other),
    ];
}

impl Role {
    pub(super) fn of(unit: Unit) -> Self {
        match unit {
            Unit::Volt => Self::Voltage,
            Unit::Ampere => Self::Current,
            Unit::Celsius => Self::Temperature,
            _ => Self::Other,
        }
    }
}

/// The names that a column answers to.
#[derive(Clone, Debug)]
pub struct Label {
    /// The position in the file, from 1.
    pub number: usize,
    /// No other column has it, in any letter case.
    pub name: String,
    title: String,
    stem: String,
}

impl Label {
    pub fn new<'a>(number: usize, title: &Title, taken: impl Iterator<Item = &'a Self> + Clone) -> Self {
        // A name is also part of a key, which ends at the first equals sign.
        let names = [title.name.clone(), title.text.clone(), format!("{} #{number}", title.name)]
            .map(|name| name.replace('=', " ").trim().to_owned());
        let is_free = |name: &String| taken.clone().all(|other| other.name.to_lowercase() != name.to_lowercase());
        let name = names.into_iter().find(is_free).filter(|name| !title.text.is_empty() && !name.is_empty());
        let name = name.unwrap_or_else(|| format!("column {number}"));
        Self { number, name, title: title.text.clone(), stem: title.stem.clone() }
    }
}

/// The position among `labels` of the one that `given` names. A title that is a number wins over a position.
pub fn find(labels: &[&Label], given: &str) -> Result<usize, String> {
    let lower = |text: &str| text.trim().to_lowercase();
    let letters = |text: &str| lower(text).replace(|c: char| !c.is_alphanumeric(), "");
    let (exact, loose, stem) = (lower(given), letters(given), letters(&Title::read(given, "").stem));
    let tests: [&dyn Fn(&Label) -> bool; 5] = [
        &|label| lower(&label.name) == exact,
        &|label| lower(&label.title) == exact,
        &|label| [&label.name, &label.title, &label.stem].iter().any(|name| letters(name) == loose),
        &|label| exact.parse() == Ok(label.number),
        &|label| letters(&label.stem) == stem,
    ];
    for test in tests.iter().filter(|_| !exact.is_empty()) {
        match (0..labels.len()).filter(|at| test(labels[*at])).collect::<Vec<_>>()[..] {
            [] => {}
            [only] => return Ok(only),
            ref several => {
                let names: Vec<&str> = several.iter().map(|at| labels[*at].name.as_str()).collect();
                return Err(format!("'{given}' could be any of the columns {}", names.join(", ")));
            }
        }
    }
    Err(unknown_name("column", given, labels.iter().map(|label| &label.name)))
}

#[derive(Clone, Debug)]
pub struct Column {
    pub(super) label: Label,
    /// The symbol of the unit that the values were scaled to (`V`, `A`, `°C`, `Ah`, `s` and so on), the file's own
    /// text for a unit that is not known, or empty.
    pub unit: String,
    /// What the file's numbers were taken to be in, before scaling.
    pub unit_in_file: String,
    pub role: Role,
    /// NaN where a cell is empty or unreadable; otherwise finite.
    pub values: Vec<f64>,
}

impl Column {
    /// Unique in its log: [`super::Log::column`] and the keys `unit.NAME` and `role.NAME` accept it.
    pub fn name(&self) -> &str {
        &self.label.name
    }

    /// Whether this is its very name or title, in any letter case.
    pub fn is_called(&self, text: &str) -> bool {
        [&self.label.name, &self.label.title].iter().any(|name| name.to_lowercase() == text.trim().to_lowercase())
    }

    pub(super) fn with(&self, values: Vec<f64>) -> Self {
        Self {
            label: self.label.clone(),
            unit: self.unit.clone(),
            unit_in_file: self.unit_in_file.clone(),
            role: self.role,
            values,
        }
    }

    /// The position in the file, from 1.
    pub fn number(&self) -> usize {
        self.label.number
    }

    /// The lowest value and the highest. Every column has at least one.
    pub fn range(&self) -> (f64, f64) {
        self.values.iter().fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), x| (low.min(*x), high.max(*x)))
    }

    /// How many rows have no value.
    pub fn gaps(&self) -> usize {
        self.values.iter().filter(|value| value.is_nan()).count()
    }
}

/// Gives untitled columns the names that the settings beside them hold.
pub fn name_sources(fields: &mut [Field], settings: &Settings) {
    // Each source has its time and then its values.
    if fields.len() == 2 * settings.sources.len() && fields.iter().all(|field| field.title.text.is_empty()) {
        for (at, source) in settings.sources.iter().enumerate() {
            let (before, [field, ..]) = fields.split_at_mut(2 * at + 1) else { return };
            field.title = Title::read(source, "");
            field.label = Label::new(field.label.number, &field.title, before.iter().map(|field| &field.label));
        }
    }
}

/// Scales the table's columns of numbers and durations.
pub fn finish(mut table: Table, settings: &Settings, notes: &mut Notes) -> Vec<Column> {
    table.series.retain(|series| matches!(series.field.form(), None | Some(Form::Clock)));
    for Series { field, unreadable, .. } in &table.series {
        if let Some((count, line, text)) = unreadable {
            let (name, s) = (&field.label.name, if *count == 1 { " is" } else { "s are" });
            notes.warn(format!(
                "{count} cell{s} unreadable in '{name}' and left empty, starting with '{text}' on line {line}"
            ));
        }
    }
    table.series.retain(|Series { field, values, .. }| {
        let is_empty = values.iter().all(|value| value.is_nan());
        if is_empty && field.title.role() != Role::Other {
            notes.warn(format!("Column '{}' is left out: it has no values", field.label.name));
        }
        !is_empty
    });
    let has_units = settings.units.len() == table.series.len();
    let columns = table.series.into_iter().enumerate().map(|(at, mut series)| {
        if series.field.form().is_some() {
            series.field.title.unit = Stated::Known(Measure::of(Unit::Second));
        } else if has_units && series.field.title.unit == Stated::Nothing {
            series.field.title.unit = Stated::Known(settings.units[at]);
        }
        scaled(series, notes)
    });
    columns.collect()
}

fn scaled(Series { field, mut values, .. }: Series, notes: &mut Notes) -> Column {
    let Field { label, title, chosen_unit, chosen_role, .. } = field;
    let named_role = chosen_role.unwrap_or(title.role());
    let largest = values.iter().fold(0.0, |largest: f64, value| largest.max(value.abs()));
    // The limits are far above any pack that these chips charge.
    let (options, likeliest): (&[&str], &str) = match named_role {
        Role::Voltage => (&["V", "mV", "none"], if largest > 500.0 { "mV" } else { "V" }),
        Role::Current => (&["A", "mA", "none"], if largest > 50.0 { "mA" } else { "A" }),
        Role::Temperature => (&["°C", "°F", "K", "none"], "°C"),
        Role::Other => (&Measure::COMMON, "none"),
    };
    let (question, assumed) = match &title.unit {
        Stated::Unknown(unit) if !unit.contains('/') => {
            (Some(format!("The unit '{unit}' of '{}' is not known", label.name)), "none")
        }
        Stated::Nothing if named_role != Role::Other => {
            (Some(format!("The file does not give the unit of '{}'", label.name)), likeliest)
        }
        _ => (None, "none"),
    };
    if let Some(question) = question {
        let taken = chosen_unit.as_deref().unwrap_or(assumed);
        let guess = Guess::new(format!("unit.{}", label.name), question, options.iter().copied(), taken);
        notes.guess(guess.doubted(chosen_unit.is_none()));
    }
    let measure = match (&chosen_unit, &title.unit) {
        (None, Stated::Known(measure)) => Some(*measure),
        _ => Measure::chosen(chosen_unit.as_deref().unwrap_or(assumed)),
    };
    let measure = measure.unwrap_or(Measure::of(Unit::None));
    values.iter_mut().for_each(|value| *value = measure.scale(*value));
    let unit = match title.unit {
        Stated::Unknown(unit) if measure.unit == Unit::None => unit,
        _ => measure.unit.symbol().to_owned(),
    };
    let mut spellings = Measure::COMMON.into_iter().chain(Measure::TIMES).chain(["µV", "µA", "mW", "mWh", "mΩ"]);
    let unit_in_file = match spellings.find(|name| Measure::parse(name) == Some(measure)) {
        Some(name) => name.into(),
        None if measure == Measure::of(measure.unit) => unit.clone(),
        None => format!("scaled to {unit}"),
    };
    Column { label, unit, unit_in_file, role: chosen_role.unwrap_or(Role::of(measure.unit)), values }
}
