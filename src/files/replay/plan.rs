//! A log made ready for any part: the charge found in it, and what is known of that charge.

use super::shape::{self, Row, Top};
use super::{Battery, Recording, pauses};
use crate::design::fit::{self, FitError, Measurements};
use crate::units::{Time, Unit, digits, interpolate};

/// The least fall that any of the chips takes for a peak.
const PEAK_DETECTION_V: f64 = 0.0025;

pub struct Plan {
    pub recording: Recording,
    pub battery: Battery,
    /// The sign that charging has in the log.
    pub sign: f64,
    pub(super) usual_a: Option<f64>,
    /// Whether the log's charger paused its current, and whether the maps are to bridge that.
    pub has_pauses: bool,
    pub(super) bridges: bool,
    /// The smoothed peak, or the start of constant voltage.
    pub top: Option<Top>,
    /// What was assumed about the log, as sentences.
    pub notes: Vec<String>,
    running_charge: Vec<(f64, f64)>,
}

impl Plan {
    /// Every row as it is, for a log that need not hold a charge.
    pub fn literal(recording: Recording, battery: Battery) -> Self {
        let range = battery.current.as_ref().and_then(|name| Some(recording.log.column(name).ok()?.range()));
        let usual_a = range.map(|(low, high)| high.max(-low)).or(battery.constant_current_a).filter(|amps| *amps > 0.0);
        Self {
            recording,
            battery,
            sign: 1.0,
            usual_a,
            has_pauses: false,
            bridges: false,
            top: None,
            notes: Vec::new(),
            running_charge: Vec::new(),
        }
    }

    /// The largest charge in the log.
    pub fn of_charge(recording: &Recording, battery: &Battery, keep_pauses: bool) -> Result<Self, FitError> {
        let (log, is_nickel) = (battery.measurements(&recording.log)?, battery.chemistry.is_nickel());
        if !is_nickel && log.current_a.is_none() {
            return Err(FitError::Unusable("a Li-ion charge ends by its current, and the log has no current".into()));
        }
        // A nickel charge shows in its voltage, whatever the current was.
        let found = fit::locate(&Measurements { constant_current_a: log.constant_current_a.or(Some(1.0)), ..log })?;
        let recording = recording.between(found.from_s, found.to_s).map_err(FitError::Unusable)?;
        let temperature = battery.temperature.clone().filter(|_| found.has_temperature);
        let usual_a = log.current_a.map(|_| found.usual_a).or(battery.constant_current_a);
        let literal = Self::literal(recording, Battery { temperature, ..battery.clone() });
        let mut plan = Self { sign: found.sign, usual_a, notes: found.notes, ..literal };
        plan.survey(keep_pauses)?;
        Ok(plan)
    }

    fn survey(&mut self, keep_pauses: bool) -> Result<(), FitError> {
        let log = self.battery.measurements(&self.recording.log)?;
        let pauses = log.current_a.map_or(Vec::new(), |current_a| pauses::find(log.time_s, current_a));
        let row = |at: usize| Row {
            time_s: log.time_s[at] - log.time_s[0],
            cell_v: log.pack_v[at] / log.cells as f64,
            current_a: log.current_a.map(|amperes| self.sign * amperes[at]).or(self.usual_a).unwrap_or(f64::NAN),
        };
        let is_whole = |row: &Row| !row.cell_v.is_nan() && (log.current_a.is_none() || !row.current_a.is_nan());
        let is_steady = |at: &usize| {
            !pauses.get(pauses.partition_point(|rows| rows.end <= *at)).is_some_and(|rows| rows.contains(at))
        };
        let steady: Vec<Row> = (0..log.time_s.len()).filter(is_steady).map(row).filter(is_whole).collect();
        self.running_charge =
            shape::running_charge(&(0..log.time_s.len()).map(row).filter(is_whole).collect::<Vec<_>>());
        self.has_pauses = !pauses.is_empty();
        self.bridges = self.has_pauses && !keep_pauses;
        if self.has_pauses {
            let times = if pauses.len() == 1 { "once".into() } else { format!("{} times", pauses.len()) };
            self.notes.push(match keep_pauses {
                true => format!("The log's charger paused its current {times}; a chip may take that for the end."),
                false => format!(
                    "The log's charger paused its current {times}. These chips would not, so the pauses are bridged."
                ),
            });
        }
        if !self.battery.chemistry.is_nickel() {
            self.top = self.usual_a.and_then(|usual_a| shape::plateau(&steady, usual_a));
            return Ok(());
        }
        self.top = shape::peak(&steady);
        let flicker_v = self.top.map_or(0.0, |top| shape::flicker_v(&steady, top.time_s));
        if flicker_v >= 0.8 * PEAK_DETECTION_V {
            self.notes.push(format!(
                "Before the peak the log falls by up to {} a cell between rows. If that is the logger's noise or \
                 resolution, so is an early end by peak-voltage.",
                digits(flicker_v, Unit::Volt, 2)
            ));
        }
        Ok(())
    }

    pub fn length(&self) -> Time {
        let (first_s, last_s) = self.recording.log.span_s();
        Time::seconds(last_s - first_s)
    }

    /// What had been put in by a time from the start of the charge, if the current is known.
    pub fn charge_ah(&self, until: Time) -> Option<f64> {
        Some(interpolate(&self.running_charge, until.as_secs())).filter(|total_ah| total_ah.is_finite())
    }

    /// What [`Self::top`] is, to follow "before" or "after".
    pub fn top_name(&self) -> &'static str {
        if self.battery.chemistry.is_nickel() { "the peak" } else { "constant voltage" }
    }

    /// The charge in a sentence or two.
    pub fn summary(&self) -> String {
        let amount = self.usual_a.zip(self.charge_ah(self.length())).map_or(String::new(), |(usual_a, total_ah)| {
            format!(" and puts in {} at {}", digits(total_ah, Unit::AmpereHour, 3), digits(usual_a, Unit::Ampere, 3))
        });
        let top = self.top.map_or("It never reaches a constant voltage.".into(), |top| {
            let (at, volts) = (Time::seconds(top.time_s).clock(0), digits(top.cell_v, Unit::Volt, 4));
            match self.battery.chemistry.is_nickel() {
                false => format!("It holds {volts} a cell from {at}."),
                true if top.spread_v < 0.0005 => {
                    format!("It ends before a clear peak: the highest is {volts} a cell at {at}.")
                }
                true => {
                    format!("It peaks at {at} with {volts} a cell, then falls {}.", digits(top.spread_v, Unit::Volt, 2))
                }
            }
        });
        format!("The charge lasts {}{amount}. {top}", self.length().clock(0))
    }
}
