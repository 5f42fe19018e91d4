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
use crate::units::{Time, Unit, digits, show};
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
    /// The current for most of the charge, and the mean with its pauses and taper.
    pub usual_a: f64,
    pub mean_a: f64,
    /// Per cell, over all of `rows`.
    pub rms_v: f64,
    pub worst_v: f64,
    pub rows: Vec<Row>,
    /// The parameters that the log could not determine, which hold physical defaults.
    pub undetermined: Vec<&'static Parameter>,
    /// What was assumed about the log, as sentences for the user.
    pub notes: Vec<String>,
}

impl Fit {
    /// The first time of the charge and the last, on the log's own clock.
    pub fn span_s(&self) -> (f64, f64) {
        (self.rows[0].time_s, self.rows[self.rows.len() - 1].time_s)
    }

    pub fn determined(&self, parameter: &Parameter) -> bool {
        self.undetermined.iter().all(|other| other.key != parameter.key)
    }

    pub fn quality(&self) -> String {
        let [rms, worst] = [self.rms_v, self.worst_v].map(|volts| digits(volts, Unit::Volt, 2));
        format!("The model is within {rms} RMS of the log, per cell, and {worst} at worst.")
    }

    /// What was fitted, in a sentence.
    pub fn extent(&self) -> String {
        let length = Time::seconds(self.span_s().1 - self.span_s().0).clock(0);
        let (current, rows, full) = (digits(self.usual_a, Unit::Ampere, 3), self.rows.len(), 100.0 * self.start_soc);
        format!("The charge has {rows} rows over {length} at {current}, from {:.0} % full.", full.max(0.0))
    }
}

/// Where the largest charge in a log is.
pub struct Located {
    pub from_s: f64,
    pub to_s: f64,
    /// The sign that charging has in the log.
    pub sign: f64,
    pub usual_a: f64,
    /// False too if the readings are not ones that a cell could have had.
    pub has_temperature: bool,
    pub notes: Vec<String>,
}

/// Finds the charge that [`fit`] would take.
pub fn locate(log: &Measurements) -> Result<Located, FitError> {
    let Charge { points, usual_a, sign, notes } = Charge::find(log)?;
    let has_temperature = points.iter().any(|point| point.temperature_c.is_some());
    Ok(Located {
        from_s: points[0].time_s,
        to_s: points[points.len() - 1].time_s,
        sign,
        usual_a,
        has_temperature,
        notes,
    })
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
    let worst_v = rows.iter().map(|row| (row.model_v - row.measured_v).abs()).fold(0.0, f64::max);
    let mean_a = 3600.0 * charge::charge_ah(&charge.points) / (rows[rows.len() - 1].time_s - rows[0].time_s);
    let (start_soc, start_temperature_c, usual_a) = (trial.soc, trial.temperature_c, charge.usual_a);
    Ok(Fit { cell, start_soc, start_temperature_c, usual_a, mean_a, rms_v, worst_v, rows, undetermined, notes })
}
