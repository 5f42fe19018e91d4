//! A log as a record, so that the scope can draw it.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use super::subject::Subject;
use crate::chip::Signal;
use crate::files::log::{Column, Log, Role};
use crate::files::replay::overlay;
use crate::sim::Lane;
use crate::trace::{Record, Trace};
use crate::ui::scope::Scope;
use crate::units::{Time, Unit};

/// Each costs twice the memory of its column.
const MOST_PLOTTED: usize = 24;
const FIRST_LANES: usize = 4;

pub struct Plot {
    pub record: Record,
    pub scope: Scope,
}

impl Plot {
    pub fn new(name: &str, record: Record, signals: impl IntoIterator<Item = &'static str>) -> Self {
        Self {
            record,
            scope: Scope::new(name, signals.into_iter().map(|signal| Lane { signal, height: 1.0 }).collect()),
        }
    }

    /// Starts with the battery's columns if there is a current among them, or else with the first few.
    pub fn of_log(record: Record, subject: &Subject) -> Self {
        let battery = &subject.battery;
        let wanted = [&battery.voltage, &battery.current, &battery.temperature];
        let names = || record.signals.iter().map(|signal| signal.name);
        let lanes: Vec<&str> = match battery.current {
            Some(_) => wanted.into_iter().flatten().filter_map(|name| names().find(|other| other == name)).collect(),
            None => names().take(FIRST_LANES).collect(),
        };
        Self::new("log", record, lanes)
    }
}

/// The columns with a role first.
pub fn plotted(log: &Log) -> Vec<&Column> {
    let mut columns: Vec<&Column> = log.columns.iter().collect();
    columns.sort_by_key(|column| column.role == Role::Other);
    columns.truncate(MOST_PLOTTED);
    columns
}

/// With the first row at time zero.
pub fn record_of(log: &Log) -> Record {
    let lane = |column: &Column| {
        let known = [Unit::Volt, Unit::Ampere, Unit::Celsius, Unit::AmpereHour, Unit::Watt, Unit::Ohm, Unit::None];
        let unit = known.into_iter().find(|unit| unit.symbol() == column.unit);
        let (name, unit) = (lasting(column.name()), unit.unwrap_or_else(|| Unit::Other(lasting(&column.unit))));
        (Signal::analog(name, name, unit, "A column of the log."), overlay::trace(log, column, 1.0, log.span_s().0))
    };
    record(plotted(log).into_iter().map(lane))
}

pub fn record(lanes: impl IntoIterator<Item = (Signal, Trace)>) -> Record {
    let (signals, traces): (Vec<Signal>, Vec<Trace>) = lanes.into_iter().unzip();
    let mut record = Record::new(signals.into());
    record.end = traces.iter().filter_map(Trace::span).map(|span| span.end).max().unwrap_or(Time::ZERO);
    record.traces = traces;
    record
}

/// Signals have names that last for ever. Each distinct title is kept once, however often it is read.
fn lasting(text: &str) -> &'static str {
    static KEPT: Mutex<BTreeSet<&'static str>> = Mutex::new(BTreeSet::new());
    let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
    let text = kept.get(text).copied().unwrap_or_else(|| String::leak(text.into()));
    kept.insert(text);
    text
}
