//! A pin-bench run and all that the datasheet expects of it, as one row of a table.

use super::{log, moment_at, pins};
use crate::chip::SignalKind;
use crate::sim::Scenario;
use crate::trace::{Event, Record};
use crate::units::{Time, parse};

const TIME_TOLERANCE: Time = Time(2000);

#[derive(Clone, Copy)]
pub struct Timeline {
    name: &'static str,
    /// Part names, each of which must behave so.
    parts: &'static str,
    setup: &'static str,
    device: &'static str,
    events: &'static str,
    probes: &'static str,
    warnings: &'static [&'static str],
}

/// `events` lists every state that lasts, as `TIME STATE [CAUSE]`. No warning may be raised unless it is named.
pub const fn case(name: &'static str, parts: &'static str, setup: &'static str, events: &'static str) -> Timeline {
    Timeline { name, parts, setup, device: "", events, probes: "", warnings: &[] }
}

impl Timeline {
    /// The device whose events are listed, if not the first.
    pub const fn of(self, device: &'static str) -> Self {
        Self { device, ..self }
    }

    /// A list of `TIME SIGNAL=VALUE...`, in which a pulse train is `LEVEL/WIDTH/PERIOD`.
    pub const fn shows(self, probes: &'static str) -> Self {
        Self { probes, ..self }
    }

    /// Words from each warning, in order.
    pub const fn warns(self, warnings: &'static [&'static str]) -> Self {
        Self { warnings, ..self }
    }

    pub fn scenarios(&self) -> impl Iterator<Item = Scenario> {
        self.parts.split_whitespace().map(|part| pins(part, self.setup))
    }

    fn check_events(&self, scenario: &Scenario, record: &Record) -> Option<String> {
        let device = if self.device.is_empty() { scenario.part.devices[0].name } else { self.device };
        let own: Vec<&Event> = record.events().iter().filter(|event| event.device == device).collect();
        let lasting: Vec<&Event> = own.chunk_by(|a, b| a.t == b.t).map(|instant| instant[instant.len() - 1]).collect();
        let expected: Vec<Vec<&str>> = self.events.split(',').map(|step| step.split_whitespace().collect()).collect();
        let agrees = |(event, words): (&&Event, &Vec<&str>)| {
            (event.t - Time::parse(words[0]).unwrap()).0.abs() <= TIME_TOLERANCE.0
                && event.to.name == words[1]
                && words.get(2).is_none_or(|cause| event.cause.name == *cause)
        };
        let found = lasting.iter().map(|event| format!("{} {} {}", event.t.as_secs(), event.to.name, event.cause.name));
        (lasting.len() != expected.len() || !lasting.iter().zip(&expected).all(agrees))
            .then(|| format!("went {}", found.collect::<Vec<_>>().join(", ")))
    }

    fn check_warnings(&self, record: &Record) -> Option<String> {
        let agree = record.warnings.iter().zip(self.warnings).all(|(warning, words)| warning.text.contains(words));
        (!agree || record.warnings.len() != self.warnings.len()).then(|| format!("warned {:?}", record.warnings))
    }
}

fn check_probe(scenario: &Scenario, probe: &str) -> Option<String> {
    let mut words = probe.split_whitespace();
    let moment = moment_at(scenario, Time::parse(words.next()?).unwrap().as_secs());
    words.find_map(|word| {
        let (name, expected) = word.split_once('=').unwrap();
        let (signal, reading) = moment.signal(name).unwrap();
        let near = |found: f64, expected: f64| (found - expected).abs() <= 1e-4 * expected.abs() + 1e-12;
        let lasts = |found: Time, text| near(found.as_secs(), Time::parse(text).unwrap().as_secs());
        let agrees = match (signal.kind, reading.pulses(), &expected.split('/').collect::<Vec<_>>()[..]) {
            (SignalKind::Analog(_), _, ["sawtooth"]) => !reading.ripple.is_flat(),
            (SignalKind::Analog(unit), ..) => {
                reading.ripple.is_flat() && near(reading.mean, parse(expected, unit).unwrap())
            }
            (_, None, [level]) => signal.text(reading.mean) == *level,
            (_, Some((train, active)), [level, width, period]) => {
                signal.text(active) == *level && lasts(train.width, width) && lasts(train.period, period)
            }
            _ => false,
        };
        (!agrees).then(|| format!("at {} {name} is {}, not {expected}", moment.t, signal.describe(reading)))
    })
}

#[track_caller]
pub fn check(table: &[Timeline]) {
    let mut failures = Vec::new();
    for timeline in table {
        for scenario in timeline.scenarios() {
            let record = log(&scenario);
            let probes = timeline.probes.split(',').map(|probe| check_probe(&scenario, probe));
            let all = [timeline.check_events(&scenario, &record), timeline.check_warnings(&record)];
            let named = |failure| format!("{}, {}: {failure}", scenario.part.name, timeline.name);
            failures.extend(all.into_iter().chain(probes).flatten().map(named));
        }
    }
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
}
