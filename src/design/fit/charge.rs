//! The charge to be fitted: checked, cleaned and per cell.

use super::steps::running_charge;
use super::{FitError, Measurements, find};
use crate::circuit::cell::Chemistry;
use crate::units::{Unit, show};

const FEWEST_ROWS: usize = 20;
const SHORTEST_S: f64 = 60.0;

#[derive(Clone, Copy, Debug)]
pub struct Point {
    pub time_s: f64,
    pub cell_v: f64,
    pub current_a: f64,
    pub temperature_c: Option<f64>,
}

pub struct Charge {
    /// With charging positive.
    pub points: Vec<Point>,
    pub usual_a: f64,
    /// The sign that charging has in the log.
    pub sign: f64,
    pub notes: Vec<String>,
}

impl Charge {
    pub fn read(log: &Measurements) -> Result<Self, FitError> {
        let mut charge = Self::find(log)?;
        charge.bridge_unseen_pauses();
        Ok(charge)
    }

    /// With the current as it was logged.
    pub fn find(log: &Measurements) -> Result<Self, FitError> {
        let mut points = points(log)?;
        let mut notes = Vec::new();
        let (rows, sign) = if log.current_a.is_some() {
            find::by_current(&points).ok_or(FitError::NoCharge)?
        } else {
            notes.push("The log has no current, so the charge was found from its voltage alone.".into());
            (find::by_voltage(&points, log.chemistry).ok_or(FitError::NoCharge)?, 1.0)
        };
        points.truncate(rows.end);
        points.drain(..rows.start);
        for point in &mut points {
            point.current_a *= sign;
        }
        let usual_a = quantile(points.iter().map(|point| point.current_a).filter(|amps| *amps > 0.0), 0.75);
        let mut charge = Self { points, usual_a: usual_a.ok_or(FitError::NoCharge)?, sign, notes };
        charge.drop_glitches();
        charge.check(log.chemistry, log.cells).map_err(FitError::Unusable)?;
        charge.drop_broken_temperature();
        Ok(charge)
    }

    fn check(&self, chemistry: Chemistry, cells: usize) -> Result<(), String> {
        let rows = self.points.len();
        let length_s =
            self.points.last().zip(self.points.first()).map_or(0.0, |(last, first)| last.time_s - first.time_s);
        if rows < FEWEST_ROWS || length_s < SHORTEST_S {
            let length = show(length_s, Unit::Second);
            return Err(format!(
                "the charge has {rows} rows over {length}; at least {FEWEST_ROWS} rows and {SHORTEST_S} s are needed"
            ));
        }
        let (usual_v, low_v, high_v) = if chemistry.is_nickel() { (1.45, 1.2, 1.8) } else { (3.9, 3.0, 4.5) };
        let middle_v = self.middle_v();
        if !(low_v..=high_v).contains(&middle_v) {
            let likely = (middle_v * cells as f64 / usual_v).round();
            let hint = if (1.0..=100.0).contains(&likely) && likely != cells as f64 {
                format!("is the cell count {likely}?")
            } else {
                "check the chemistry and the unit of the voltage".into()
            };
            let (each, label) = (show(middle_v, Unit::Volt), chemistry.label());
            return Err(format!(
                "a cell count of {cells} gives {each} per cell, but {label} charges at {low_v} to {high_v} V; {hint}"
            ));
        }
        let size_ah = charge_ah(&self.points);
        if !(1e-4..=1e3).contains(&size_ah) {
            let size = show(size_ah, Unit::AmpereHour);
            return Err(format!(
                "the charge comes to {size}, not 0.1 mAh to 1000 Ah; check the units of current and time"
            ));
        }
        Ok(())
    }

    /// One reading of 0 V from a loose clip would outweigh thousands of good ones.
    fn drop_glitches(&mut self) {
        let (middle_v, rows) = (self.middle_v(), self.points.len());
        let most_a = 20.0 * self.usual_a;
        self.points.retain(|point| (point.cell_v / middle_v - 1.0).abs() < 0.75 && point.current_a.abs() < most_a);
        if self.points.len() < rows {
            self.notes
                .push(format!("Rows left out for an impossible voltage or current: {}.", rows - self.points.len()));
        }
    }

    fn middle_v(&self) -> f64 {
        quantile(self.points.iter().map(|point| point.cell_v), 0.5).unwrap_or(0.0)
    }

    fn drop_broken_temperature(&mut self) {
        let readings = || self.points.iter().filter_map(|point| Some((point.time_s, point.temperature_c?)));
        let leaps =
            readings().zip(readings().skip(1)).any(|(a, b)| (b.1 - a.1).abs() > 5.0 * ((b.0 - a.0) / 60.0).max(1.0));
        let stuck =
            readings().zip(readings().skip(1)).all(|(a, b)| a.1 == b.1) && readings().any(|(_, t_c)| t_c == 0.0);
        if leaps || stuck || readings().any(|(_, t_c)| !(-40.0..=100.0).contains(&t_c)) {
            self.notes.push("The temperature is not one that a cell could have had, so it was left out.".into());
            self.points.iter_mut().for_each(|point| point.temperature_c = None);
        }
    }

    /// Some chargers log every pause in the current but hold one voltage reading throughout. Taken at face value, that
    /// would be a cell without resistance.
    fn bridge_unseen_pauses(&mut self) {
        const HALF_WINDOW_S: f64 = 150.0;
        // A tenth of what even a high-rate cell has.
        const LEAST_OHM_AH: f64 = 0.002;
        let (mut count, mut product, mut square) = (0, 0.0, 0.0);
        for pair in self.points.windows(2).filter(|pair| self.jumps(pair[0], pair[1])) {
            let change_a = pair[1].current_a - pair[0].current_a;
            count += 1;
            product += change_a * (pair[1].cell_v - pair[0].cell_v);
            square += change_a * change_a;
        }
        if count < 10 || product / square * charge_ah(&self.points).max(self.usual_a) > LEAST_OHM_AH {
            return;
        }
        let totals = running_charge(self.every_row());
        let (mut from, mut to) = (0, 0);
        for row in 0..self.points.len() {
            let time_s = self.points[row].time_s;
            while self.points[from].time_s < time_s - HALF_WINDOW_S {
                from += 1;
            }
            while self.points.get(to + 1).is_some_and(|next| next.time_s <= time_s + HALF_WINDOW_S) {
                to += 1;
            }
            let span_s = self.points[to].time_s - self.points[from].time_s;
            if span_s > 0.0 {
                self.points[row].current_a = (totals[to] - totals[from]) / span_s;
            }
        }
        self.notes
            .push("The logged voltage does not follow the pauses in the current, so the mean current was used.".into());
    }

    pub fn jumps(&self, from: Point, to: Point) -> bool {
        (to.current_a - from.current_a).abs() > 0.25 * self.usual_a
    }

    /// Resistance shows only when the current changes.
    pub fn current_changes(&self) -> bool {
        self.points.iter().filter(|point| (point.current_a / self.usual_a - 1.0).abs() > 0.3).count() >= 5
    }
}

fn points(log: &Measurements) -> Result<Vec<Point>, FitError> {
    let unusable = |message: String| Err(FitError::Unusable(message));
    let rows = log.time_s.len();
    if [Some(log.pack_v), log.current_a, log.temperature_c].into_iter().flatten().any(|column| column.len() != rows) {
        return unusable("the log's columns differ in length".into());
    }
    if log.cells == 0 {
        return unusable("the cell count is 0; it must be at least 1".into());
    }
    let constant_a = match (log.current_a, log.constant_current_a) {
        (Some(_), _) => 0.0,
        (None, None) => return Err(FitError::NoCurrent),
        (None, Some(amps)) if amps > 0.0 && amps.is_finite() => amps,
        (None, Some(amps)) => return unusable(format!("the constant current is {amps} A; it must be above zero")),
    };
    let point = |row: usize| Point {
        time_s: log.time_s[row],
        cell_v: log.pack_v[row] / log.cells as f64,
        current_a: log.current_a.map_or(constant_a, |column| column[row]),
        temperature_c: log.temperature_c.map(|column| column[row]).filter(|t_c| t_c.is_finite()),
    };
    // The limit also drops the 9.9e37 that instruments write for an overload.
    let is_whole = |point: &Point| point.time_s.is_finite() && point.cell_v.abs() < 1e9 && point.current_a.abs() < 1e9;
    let points: Vec<_> = (0..rows).map(point).filter(is_whole).collect();
    if let Some(pair) = points.windows(2).find(|pair| pair[1].time_s < pair[0].time_s) {
        let (from, to) = (pair[0].time_s, pair[1].time_s);
        return unusable(format!("the time goes back from {from} s to {to} s; choose a time column that only rises"));
    }
    Ok(points)
}

pub fn charge_ah(points: &[Point]) -> f64 {
    points.windows(2).map(|pair| pair[1].current_a * (pair[1].time_s - pair[0].time_s)).sum::<f64>() / 3600.0
}

/// The value that `share` of the values lie below.
pub fn quantile(values: impl Iterator<Item = f64>, share: f64) -> Option<f64> {
    let mut values: Vec<_> = values.collect();
    let rank = (values.len().checked_sub(1)? as f64 * share) as usize;
    Some(*values.select_nth_unstable_by(rank, f64::total_cmp).1)
}
