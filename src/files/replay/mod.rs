//! Logs on the bench: driving a scenario's inputs, comparing parts on one charge, and measuring a run against a log.

mod battery;
pub mod compare;
mod map;
pub mod overlay;
mod pauses;
mod plan;
mod shape;
mod step;
#[cfg(test)]
mod tests;
mod wiring;

use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use battery::Battery;
pub use map::FORMS;
pub use plan::Plan;
pub use wiring::{Wiring, circuit_for};

use super::log::{self, Choices, Log};
use crate::sim::{Replay, Scenario};
use crate::trace::Span;
use crate::units::{self, Time, Unit};
use map::Map;

/// A log, and how to read it again.
#[derive(Clone, Debug)]
pub struct Recording {
    pub path: PathBuf,
    pub choices: Choices,
    pub log: Arc<Log>,
}

impl Recording {
    pub fn open(path: &Path, choices: Choices) -> Result<Self, String> {
        Ok(Self { log: Arc::new(Log::open(path, &choices)?), path: path.to_owned(), choices })
    }

    pub fn name(&self) -> String {
        match self.path.file_name() {
            _ if log::is_sample(&self.path) => "the simulated sample".into(),
            name => name.unwrap_or_default().to_string_lossy().into_owned(),
        }
    }

    /// The rows between two of the log's own times.
    pub fn between(&self, from_s: f64, to_s: f64) -> Result<Self, String> {
        let (mut part, (first_s, last_s)) = (self.clone(), self.log.span_s());
        for (key, time_s, cuts) in [("from", from_s, from_s > first_s), ("to", to_s, to_s < last_s)] {
            if cuts {
                part.choices.set(key, &units::exact(time_s, Unit::Second))?;
            }
        }
        if part.choices != self.choices {
            part.log = Arc::new(self.log.between(from_s, to_s).ok_or("no row of the log lies in that time range")?);
        }
        Ok(part)
    }

    /// The rows within a span that counts from the first.
    pub fn within(&self, span: Span) -> Result<Self, String> {
        let (times, first_s) = (&self.log.time_s, self.log.span_s().0);
        let from = times.partition_point(|time_s| Time::seconds(time_s - first_s) < span.start);
        let to = times.partition_point(|time_s| Time::seconds(time_s - first_s) <= span.end);
        match times[from..to] {
            [from_s, .., to_s] => self.between(from_s, to_s),
            _ => Err("the time range holds fewer than two rows; move the cursors apart".into()),
        }
    }

    /// Has the scenario follow this log to its end. Gives warnings about the maps.
    pub fn drive(&self, scenario: &mut Scenario, maps: Vec<(&'static str, String)>) -> Result<Vec<String>, String> {
        let (log, choices) = (self.path.clone(), self.choices.entries());
        (scenario.replay, scenario.until) = (Some(Replay { log, choices, maps, series: Vec::new() }), Time::LONGEST);
        attach(scenario, &self.log)
    }
}

/// Reads the log that the scenario replays, if it has one, and ends the run no later than the log.
/// Gives what there is to say about the file and the maps.
pub fn load(scenario: &mut Scenario) -> Result<Vec<String>, String> {
    let Some(replay) = &scenario.replay else { return Ok(Vec::new()) };
    if !log::is_sample(&replay.log) && matches!(replay.log.try_exists(), Ok(false)) {
        return Err(format!(
            "the log to replay is missing: there is no file {}. A saved scenario looks for its log from its own \
             folder, so move the two together",
            replay.log.display()
        ));
    }
    let mut choices = Choices::default();
    replay.choices.iter().try_for_each(|(key, value)| choices.set(key, value))?;
    let log = Log::open(&replay.log, &choices).map_err(|cause| format!("the log to replay is unreadable: {cause}"))?;
    Ok([log.notices(), attach(scenario, &log)?].concat())
}

/// Works out each map's series. The maps are written back with their defaults filled in, so that a saved scenario
/// keeps its meaning.
fn attach(scenario: &mut Scenario, log: &Log) -> Result<Vec<String>, String> {
    let Some(mut replay) = scenario.replay.clone() else { return Ok(Vec::new()) };
    let mut warnings = Vec::new();
    replay.series.clear();
    for (name, text) in &mut replay.maps {
        let key = scenario.replayable_key(name)?;
        let named = |cause| format!("{name}: {cause}");
        let map = Map::parse(text, log, key, scenario).map_err(named)?;
        let series = map.series(key).map_err(named)?;
        warnings.extend(map.doubt(key, scenario, &series).map(named));
        *text = map.to_string();
        replay.series.push(series);
    }
    let (first_s, last_s) = log.span_s();
    (scenario.replay, scenario.until) = (Some(replay), scenario.until.min(Time::seconds(last_s - first_s)));
    Ok(warnings)
}
