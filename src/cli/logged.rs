//! The options that name a logged charge, shared by `fit` and `compare`.

use std::path::PathBuf;

use super::inspect::Choose;
use crate::chip::{Group, Key, Value};
use crate::circuit::cell::Chemistry;
use crate::design::fit::FitError;
use crate::files::log::Named;
use crate::files::replay::{Battery, Recording};
use crate::units::Unit;

#[derive(clap::Args)]
pub struct Logged {
    /// A log with a charge in it; builtin:sample is a simulated one of four NiMH cells
    log: PathBuf,
    /// nimh, nicd or li-ion
    #[arg(long, value_name = "NAME")]
    chemistry: String,
    /// Cells in series
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    cells: String,
    /// The column with the pack's voltage [default: guessed]
    #[arg(long, value_name = "COLUMN")]
    voltage: Option<String>,
    /// The column with the current, or none [default: guessed]
    #[arg(long, value_name = "COLUMN")]
    current: Option<String>,
    /// The column with the pack's temperature, or none [default: guessed]
    #[arg(long, value_name = "COLUMN")]
    temperature: Option<String>,
    /// The current of the charge, in place of a column
    #[arg(long, value_name = "CURRENT", conflicts_with = "current", allow_hyphen_values = true)]
    constant_current: Option<String>,
    #[command(flatten)]
    choose: Choose,
}

impl Logged {
    /// The log, what was charged in it, and whatever is in doubt about either.
    pub fn open(&self) -> Result<(Recording, Battery, Vec<String>), String> {
        let level = |key: Key, text| key.parse(text).map(|value: Value| key.level(value, 0.0));
        let chemistry = level(Key::choice("--chemistry", "", Group::Battery, &Chemistry::NAMES), &self.chemistry)?;
        let cells = level(Key::count("--cells", "", Group::Battery, 1, 1, Battery::MOST_CELLS), &self.cells)?;
        let amperes = Key::number("--constant-current", "", Group::Battery, Unit::Ampere, 1.0, Battery::CURRENTS_A);
        let constant_current_a = self.constant_current.as_ref().map(|text| level(amperes, text)).transpose()?;

        let recording = Recording::open(&self.log, self.choose.choices()?)?;
        let (chemistry, log) = (Chemistry::ALL[chemistry as usize], &recording.log);
        let mut battery = Battery { chemistry, cells: cells as u32, constant_current_a, ..Battery::guess(log) };
        battery.current.take_if(|_| constant_current_a.is_some());
        let mut guessed = battery.clone();
        let given = Battery::ROLES.into_iter().zip([&self.voltage, &self.current, &self.temperature]);
        for ((column, guess), (role, name)) in battery.columns_mut().into_iter().zip(guessed.columns_mut()).zip(given) {
            let Some(name) = name else { continue };
            *guess = None;
            *column = match log.column(name) {
                Ok(found) => Some(found.name().into()),
                Err(_) if name.eq_ignore_ascii_case("none") => None,
                Err(cause) => return Err(format!("--{}: {cause}", role.name())),
            };
        }
        if battery.voltage.is_none() {
            let names: Vec<&str> = log.columns.iter().map(|column| column.name()).collect();
            return Err(format!("--voltage: name the column with the pack's voltage, one of: {}", names.join(", ")));
        }
        let warnings = [log.notices(), guessed.choices_made(log)].concat();
        Ok((recording, battery, warnings))
    }

    pub fn explain(&self, error: &FitError) -> String {
        let options = if *error == FitError::NoCurrent { " (--current or --constant-current)" } else { "" };
        format!("{}: {error}{options}", self.log.display())
    }
}

/// Notes and warnings, to follow a report.
pub fn footnotes(notes: &[String], warnings: &[String]) -> String {
    let notes = notes.iter().map(|note| format!("{note}\n"));
    notes.chain(warnings.iter().map(|warning| format!("warning: {warning}\n"))).collect()
}
