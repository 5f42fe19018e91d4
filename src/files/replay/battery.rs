//! What was charged in a log, and which columns tell of it.

use std::ops::ControlFlow;

use super::Recording;
use crate::circuit::cell::Chemistry;
use crate::design::fit::{self, Fit, FitError, Measurements};
use crate::files::log::{Column, Log, Named, Role};

#[derive(Clone, Debug, PartialEq)]
pub struct Battery {
    pub chemistry: Chemistry,
    /// In series.
    pub cells: u32,
    /// The names of columns.
    pub voltage: Option<String>,
    pub current: Option<String>,
    pub temperature: Option<String>,
    /// Stands in for a column of current.
    pub constant_current_a: Option<f64>,
}

impl Battery {
    pub const ROLES: [Role; 3] = [Role::Voltage, Role::Current, Role::Temperature];
    pub const MOST_CELLS: u32 = 100;
    pub const CURRENTS_A: (f64, f64) = (1e-4, 1000.0);

    /// The likeliest columns, and a first guess at the pack from its voltage.
    pub fn guess(log: &Log) -> Self {
        let [voltage, current, temperature] = Self::ROLES.map(|role| likeliest(log, role));
        let (chemistry, cells) = voltage.map_or((Chemistry::NiMh, 1), |voltage| guess_pack(voltage, current));
        let [voltage, current, temperature] =
            [voltage, current, temperature].map(|column| column.map(|column| column.name().to_owned()));
        Self { chemistry, cells, voltage, current, temperature, constant_current_a: None }
    }

    /// In the order of [`Self::ROLES`].
    pub fn columns_mut(&mut self) -> [&mut Option<String>; 3] {
        [&mut self.voltage, &mut self.current, &mut self.temperature]
    }

    /// Says which column was taken wherever the log offers several.
    pub fn choices_made(&self, log: &Log) -> Vec<String> {
        let taken = Self::ROLES.into_iter().zip([&self.voltage, &self.current, &self.temperature]);
        let note = |(role, taken): (Role, &Option<String>)| {
            let (taken, rivals) = (taken.as_ref()?, log.columns.iter().filter(|column| column.role == role));
            let others: Vec<&str> = rivals.map(Column::name).filter(|name| name != taken).collect();
            (!others.is_empty())
                .then(|| format!("The {} is taken from '{taken}', and not from {}.", role.name(), others.join(" or ")))
        };
        taken.filter_map(note).collect()
    }

    pub(super) fn measurements<'a>(&self, log: &'a Log) -> Result<Measurements<'a>, FitError> {
        let values = |name: &Option<String>| {
            let column = name.as_ref().map(|name| log.column(name)).transpose();
            column.map(|column| column.map(|column| &column.values[..])).map_err(FitError::Unusable)
        };
        let no_voltage = || FitError::Unusable("no column of the log is known to be a voltage; choose one".into());
        Ok(Measurements {
            time_s: &log.time_s,
            pack_v: values(&self.voltage)?.ok_or_else(no_voltage)?,
            current_a: values(&self.current)?,
            temperature_c: values(&self.temperature)?,
            constant_current_a: self.constant_current_a,
            chemistry: self.chemistry,
            cells: self.cells as usize,
        })
    }

    pub fn fit(
        &self,
        recording: &Recording,
        progress: &mut dyn FnMut(f64) -> ControlFlow<()>,
    ) -> Result<Fit, FitError> {
        let mut fit = fit::fit(&self.measurements(&recording.log)?, progress)?;
        fit.cell.notes += &format!(" The log was {}.", recording.name());
        Ok(fit)
    }
}

/// Chargers also log their supply, their set points and their own temperature.
pub(super) fn likeliest(log: &Log, role: Role) -> Option<&Column> {
    let rank = |column: &&Column| {
        let name = column.name().to_lowercase();
        let has = |words: &[&str]| words.iter().any(|word| name.contains(word));
        let (low, high) = column.range();
        let is_other = has(&["supply", "input", "vin", "v_in", "eingang", "versorg", "intern", "amb", "set", "aux"]);
        (is_other, low == high && role != Role::Current, !has(&["pack", "bat", "akku"]))
    };
    log.columns.iter().filter(|column| column.role == role).min_by_key(rank)
}

/// A Li-ion pack is one that is held at a multiple of about 4.2 V, with its current tapering there.
fn guess_pack(voltage: &Column, current: Option<&Column>) -> (Chemistry, u32) {
    let count = |cells: f64| (cells.round() as u32).clamp(1, Battery::MOST_CELLS);
    let top_v = voltage.range().1;
    let li_ion = count(top_v / 4.2);
    let at_top = |row: &usize| voltage.values[*row] > 0.995 * top_v;
    let tapers = current.is_none_or(|current| {
        let amperes: Vec<f64> = (0..voltage.values.len()).filter(at_top).map(|row| current.values[row].abs()).collect();
        let most_a = amperes.iter().copied().fold(0.0, f64::max);
        amperes.iter().filter(|amperes| **amperes < 0.6 * most_a).count() * 4 > amperes.len()
    });
    if tapers && (4.08..=4.25).contains(&(top_v / f64::from(li_ion))) {
        (Chemistry::LiIon, li_ion)
    } else {
        (Chemistry::NiMh, count(top_v / 1.58))
    }
}
