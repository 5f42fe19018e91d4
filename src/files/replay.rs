//! Turning a log's columns into a scenario's inputs.

use std::sync::Arc;

use super::log::{Choices, Log};
use crate::sim::Scenario;
use crate::trace::Point;
use crate::units::{self, Time, Unit};

/// Reads the log that the scenario replays, if it has one, and ends the run no later than the log.
/// Gives what the reader has to say about the file.
pub fn load(scenario: &mut Scenario) -> Result<Vec<String>, String> {
    let Some(replay) = &mut scenario.replay else { return Ok(Vec::new()) };
    let mut choices = Choices::default();
    replay.choices.iter().try_for_each(|(key, value)| choices.set(key, value))?;
    let log = Log::open(&replay.log, &choices)
        .map_err(|cause| format!("the log to replay is missing or unreadable: {cause}"))?;
    replay.series = replay
        .maps
        .iter()
        .map(|(key, column)| series(&log, column).map_err(|cause| format!("{key}: {cause}")))
        .collect::<Result<_, _>>()?;
    let (first_s, last_s) = log.span_s();
    scenario.until = scenario.until.min(Time::seconds(last_s - first_s));
    Ok(log.notices())
}

/// `COLUMN` or `COLUMN/DIVISOR`, with the log's first row at time zero.
fn series(log: &Log, map: &str) -> Result<Arc<[Point]>, String> {
    let (column, divisor) = match (log.column(map), map.rsplit_once('/')) {
        (Err(_), Some((name, divisor))) => (log.column(name)?, units::parse(divisor, Unit::None)?),
        (column, _) => (column?, 1.0),
    };
    if divisor == 0.0 {
        return Err(format!("'{map}' divides by zero"));
    }
    let rows = log.time_s.iter().zip(&column.values).filter(|(_, value)| !value.is_nan());
    Ok(rows
        .map(|(time_s, value)| Point { t: Time::seconds(time_s - log.span_s().0), value: value / divisor })
        .collect())
}
