//! Fits the bench's cell model to a logged charge, by least squares. `docs/models.md` gives the method and results.

mod charge;
mod find;
#[cfg(test)]
mod measured;
mod solve;
mod steps;
#[cfg(test)]
mod tests;
mod unknowns;

use std::ops::ControlFlow;

use crate::circuit::cell::{Cell, Chemistry, Parameter};
use crate::units::{Unit, show};
use charge::Charge;

/// The columns of a log, all of one length. Rows without a finite time, voltage or current are left out.
#[derive(Clone, Copy, Debug)]
pub struct Measurements<'a> {
    pub time_s: &'a [f64],
    pub pack_v: &'a [f64],
    /// Charging may be positive or negative.
    pub current_a: Option<&'a [f64]>,
    pub temperature_c: Option<&'a [f64]>,
    /// The charging current, for a log that does not record it.
    pub constant_current_a: Option<f64>,
    pub chemistry: Chemistry,
    /// In series.
    pub cells: usize,
}

/// One row of the charge, per cell, on the log's own clock.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Row {
    pub time_s: f64,
    pub measured_v: f64,
    pub model_v: f64,
}

#[derive(Clone, Debug)]
pub struct Fit {
    pub cell: Cell,
    pub start_soc: f64,
    pub start_temperature_c: f64,
    /// Per cell, over all of `rows`.
    pub rms_v: f64,
    pub rows: Vec<Row>,
    /// The parameters that the log could not determine, which hold physical defaults.
    pub undetermined: Vec<&'static Parameter>,
    /// What was assumed about the log, as sentences for the user.
    pub notes: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum FitError {
    #[error("the log has no current; choose its current column, or give the constant current of the charge")]
    NoCurrent,
    #[error("found no charge in the log: nowhere does the voltage rise while current flows")]
    NoCharge,
    #[error("{0}")]
    Unusable(String),
    #[error("the fit was cancelled")]
    Cancelled,
}

/// Finds the largest charge in a log and fits a cell to it. `progress` hears how much is done, from 0 to 1, and can
/// break to cancel.
pub fn fit(log: &Measurements, progress: &mut dyn FnMut(f64) -> ControlFlow<()>) -> Result<Fit, FitError> {
    let charge = Charge::read(log)?;
    let (trial, determined) = solve::solve(&charge, log.chemistry, progress)?;

    let mut rows = Vec::with_capacity(charge.points.len());
    trial.run(charge.every_row(), |point, model_v, _| {
        rows.push(Row { time_s: point.time_s, measured_v: point.cell_v, model_v });
    });
    let rms_v = (rows.iter().map(|row| (row.model_v - row.measured_v).powi(2)).sum::<f64>() / rows.len() as f64).sqrt();

    let mut notes = charge.notes.clone();
    if !determined.contains(&"cell.capacity") {
        notes.push("The log covers too little of a charge to show the capacity, so that is a guess.".into());
    }
    if trial.air_warming_c.abs() > 2.0 {
        let change = format!("{:+.0} °C", trial.air_warming_c);
        notes.push(format!("The air around the cell seems to have changed by {change}; that is not part of the cell."));
    }
    if rms_v > if log.chemistry.is_nickel() { 0.005 } else { 0.015 } {
        notes.push("The model follows this log poorly. Check the chemistry, the cell count and the time range.".into());
    }
    let undetermined =
        Cell::parameters(log.chemistry).filter(|parameter| !determined.contains(&parameter.key)).collect();
    let origin =
        format!("Fitted to a logged charge at {}, to {:.1} mV RMS.", show(charge.usual_a, Unit::Ampere), 1e3 * rms_v);
    let cell = Cell { name: format!("Fitted {} cell", log.chemistry.label()), notes: origin, ..trial.cell };
    // The work is done, so a late request to cancel changes nothing.
    let _ = progress(1.0);
    Ok(Fit { cell, start_soc: trial.soc, start_temperature_c: trial.temperature_c, rms_v, rows, undetermined, notes })
}
