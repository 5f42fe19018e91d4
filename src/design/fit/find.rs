//! Finds the charge among a log's rests, pauses and discharges.

use std::ops::Range;

use super::charge::{Point, charge_ah, quantile};
use crate::circuit::cell::Chemistry;

/// A break in the current up to this long is a charger taking a reading.
const LONGEST_PAUSE_S: f64 = 20.0;
/// A charge carries on after a rest up to this long, such as the one that cyclers put before constant voltage.
const LONGEST_REST_S: f64 = 900.0;
/// A cell that falls this far under current is being discharged, whatever the sign of the current says.
const DISCHARGE_FALL_V: f64 = 0.1;

/// The rows of the largest charge, and the sign that charging has in the log.
pub fn by_current(points: &[Point]) -> Option<(Range<usize>, f64)> {
    let flowing = points.iter().map(|point| point.current_a.abs()).filter(|amps| *amps > 0.0);
    let least_a = 0.01 * quantile(flowing, 0.99)?;
    let size = |(rows, sign): &(Range<usize>, f64)| sign * charge_ah(&points[rows.clone()]);
    [1.0, -1.0]
        .into_iter()
        .flat_map(|sign| charges(points, sign, least_a).into_iter().map(move |rows| (rows, sign)))
        .filter(|found| size(found) > 0.0)
        .max_by(|a, b| size(a).total_cmp(&size(b)))
}

fn charges(points: &[Point], sign: f64, least_a: f64) -> Vec<Range<usize>> {
    let mut found: Vec<Range<usize>> = Vec::new();
    let mut open = false;
    for burst in bursts(points, sign, least_a) {
        let (first, last) = (&points[burst.start], &points[burst.end - 1]);
        if first.cell_v - last.cell_v > DISCHARGE_FALL_V && !rises(&points[burst.clone()]) {
            open = false;
            continue;
        }
        let carries_on = |earlier: &Range<usize>| {
            first.time_s - points[earlier.end - 1].time_s <= LONGEST_REST_S
                && points[earlier.end..burst.start].iter().all(|point| sign * point.current_a > -least_a)
        };
        match found.last_mut() {
            Some(earlier) if open && carries_on(earlier) => earlier.end = burst.end,
            _ => found.push(burst),
        }
        open = true;
    }
    found.retain(|rows| rises(&points[rows.clone()]));
    found
}

/// The stretches in which current of one sign flows, with no more than brief pauses.
fn bursts(points: &[Point], sign: f64, least_a: f64) -> Vec<Range<usize>> {
    let mut found: Vec<Range<usize>> = Vec::new();
    for (row, point) in points.iter().enumerate().filter(|(_, point)| sign * point.current_a > least_a) {
        match found.last_mut() {
            Some(burst) if burst.end == row || point.time_s - points[burst.end].time_s <= LONGEST_PAUSE_S => {
                burst.end = row + 1;
            }
            _ => found.push(row..row + 1),
        }
    }
    found
}

/// Whether the voltage climbs further from its start than it ends below it. A nickel cell may do both.
fn rises(points: &[Point]) -> bool {
    let [first, .., last] = points else { return false };
    let top_v = quantile(points.iter().map(|point| point.cell_v), 0.9).unwrap_or(first.cell_v);
    top_v - first.cell_v > (first.cell_v - last.cell_v).max(0.003)
}

/// The rows of the constant-current part of a charge, in a log that has only the voltage to show it.
pub fn by_voltage(points: &[Point], chemistry: Chemistry) -> Option<Range<usize>> {
    const NOISE_V: f64 = 0.003;
    let (peak, top) = points.iter().enumerate().max_by(|a, b| a.1.cell_v.total_cmp(&b.1.cell_v))?;
    let bottom = (0..=peak).min_by(|&a, &b| points[a].cell_v.total_cmp(&points[b].cell_v))?;
    let start = (bottom..=peak).rfind(|&row| points[row].cell_v < points[bottom].cell_v + NOISE_V)?;
    let end = if chemistry.is_nickel() {
        // −ΔV is gentle; the current stopping is not.
        let stops = |&row: &usize| {
            let soon = points.partition_point(|point| point.time_s < points[row].time_s + LONGEST_PAUSE_S);
            points.get(soon).is_some_and(|later| later.cell_v < points[row].cell_v - 0.02)
        };
        (peak..points.len()).find(stops).map_or(points.len(), |row| row + 1)
    } else {
        (start..=peak).find(|&row| points[row].cell_v > top.cell_v - 0.01)? + 1
    };
    rises(&points[start..end]).then_some(start..end)
}
