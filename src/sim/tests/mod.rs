//! Whole runs against the datasheets and closed forms, and the properties that every run must have.

mod bq2000t;
mod bq2002;
mod bq2501x;
mod bq77pl157;
mod breakpoints;
mod chatter;
mod circuits;
mod diagrams;
mod explanations;
mod interference;
mod robustness;
mod slicing;
mod thread;
mod timeline;
mod walk;

use super::{Bench, Engine, Moment, Scenario};
use crate::chip;
use crate::trace::{Event, Record};
use crate::units::Time;

/// `setup` is words: `KEY=VALUE`, `TIME:KEY=VALUE`, `T0..T1:KEY=VALUE` and `until=TIME`.
fn scenario(part: &str, bench: Bench, setup: &str) -> Scenario {
    let mut scenario = Scenario::new(chip::part(part).unwrap(), bench);
    for word in setup.split_whitespace() {
        let (target, value) = word.split_once('=').unwrap();
        match target.split_once(':') {
            Some((when, key)) => scenario.add_text(when, key, value).unwrap(),
            None if target == "until" => scenario.until = Time::parse(value).unwrap(),
            None => scenario.set_text(target, value).unwrap(),
        }
    }
    scenario
}

fn pins(part: &str, setup: &str) -> Scenario {
    scenario(part, Bench::Pins, setup)
}

fn circuit(part: &str, setup: &str) -> Scenario {
    scenario(part, Bench::Circuit, setup)
}

/// The events and warnings of a run, without its traces.
fn log(scenario: &Scenario) -> Record {
    let mut record = Record::default();
    Engine::new(scenario).run_until(scenario.until, &mut record);
    record
}

fn moment_at(scenario: &Scenario, t_s: f64) -> Moment {
    let mut engine = Engine::new(scenario);
    engine.run_until(Time::seconds(t_s), &mut Record::default());
    engine.moment()
}

#[track_caller]
fn first<'a>(record: &'a Record, cause: &str) -> &'a Event {
    let found = record.events().iter().find(|event| event.cause.name == cause);
    found.unwrap_or_else(|| panic!("no {cause} in {:#?}", record.events()))
}

fn has_warning(record: &Record, words: &str) -> bool {
    record.warnings.iter().any(|warning| warning.text.contains(words))
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "found {found}, expected {expected} ± {tolerance}");
}
