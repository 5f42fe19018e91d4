//! The pauses that the log's own charger made in its current. The chip that is tried on the log would not have made
//! them, and would take the dip in voltage for a peak, or the dip in current for the end of a taper.

use std::ops::Range;

/// A pause takes the current under this share of what it was.
const DIP: f64 = 0.7;
const LONGEST_S: f64 = 900.0;
/// The voltage takes a few times the length of a pause to come back.
const RECOVERY: f64 = 3.0;
const LONGEST_RECOVERY_S: f64 = 30.0;

/// The rows of each pause and of the recovery from it, in order. Charging may have either sign.
pub fn find(time_s: &[f64], current_a: &[f64]) -> Vec<Range<usize>> {
    let rows: Vec<usize> = (0..time_s.len()).filter(|row| !current_a[*row].is_nan()).collect();
    let net: f64 = rows.windows(2).map(|pair| current_a[pair[1]] * (time_s[pair[1]] - time_s[pair[0]])).sum();
    let (amperes, time) = (|at: usize| net.signum() * current_a[rows[at]], |at: usize| time_s[rows[at]]);
    let Some(last) = rows.len().checked_sub(1) else { return Vec::new() };
    // Noise around zero is no pause.
    let least_a = 0.1 * net.abs() / (time(last) - time(0));

    let mut found: Vec<Range<usize>> = Vec::new();
    let mut before = 0;
    while before < last {
        let level_a = amperes(before);
        let dips = level_a > least_a && amperes(before + 1) < DIP * level_a;
        let mut soon = (before + 1..=last).take_while(|at| dips && time(*at) - time(before) <= LONGEST_S);
        let Some(resumed) = soon.find(|at| amperes(*at) >= DIP * level_a) else {
            before += 1;
            continue;
        };
        let recovered_s = time(resumed) + (RECOVERY * (time(resumed) - time(before))).min(LONGEST_RECOVERY_S);
        // A logger may read the voltage just after the current, so the row before is in doubt too.
        let start = rows[before].max(1);
        // However close the pauses are, a row is kept between them.
        if let Some(earlier) = found.last_mut() {
            earlier.end = earlier.end.min(start - 1).max(earlier.start);
        }
        found.push(start..time_s.partition_point(|time| *time < recovered_s).min(rows[last]).max(start));
        before = resumed;
    }
    found
}
