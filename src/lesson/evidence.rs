//! What a step is judged on.

use crate::sim::{Charge, Scenario};
use crate::trace::{Event, Record};
use crate::units::Time;

/// A run as far as it has got, but no further than the end of the step.
pub struct Evidence<'a> {
    pub(super) scenario: &'a Scenario,
    pub(super) record: &'a Record,
    pub(super) events: &'a [Event],
    pub(super) first_charge: Option<&'a Charge>,
    pub(super) now: Time,
    pub(super) ended: bool,
    /// The run has gone on past the end, so the charge's totals take in too much.
    pub(super) overrun: bool,
}

impl<'a> Evidence<'a> {
    /// `charges` are those at the end of `record`, and `until` is the end of the step.
    pub fn new(scenario: &'a Scenario, record: &'a Record, charges: &'a [Charge], until: Time) -> Self {
        let events = record.events();
        Self {
            scenario,
            record,
            events: &events[..events.partition_point(|event| event.t <= until)],
            first_charge: charges.first(),
            now: record.end.min(until),
            ended: record.end >= until,
            // A gesture at the very end moves the run on by a tick.
            overrun: record.end > until + Time::from_millis(1),
        }
    }

    pub(super) fn events_of(&self, device: &str) -> impl DoubleEndedIterator<Item = &'a Event> {
        self.events.iter().filter(move |event| event.device == device)
    }
}
