//! Stopping a run at something that happens in it, without changing its course.

use super::Engine;
use crate::chip::Reading;
use crate::trace::{Edge, Point, Record, Span, Trace};
use crate::units::Time;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Breakpoint {
    AnyEvent,
    /// Any device enters the state with this name.
    State(&'static str),
    /// The signal with this index in the record crosses a level.
    Crossing(usize, Edge),
}

/// How things stood just before the end of a step.
pub struct Before {
    events: usize,
    values: Vec<f64>,
}

impl Engine {
    /// The signal at the instant last evaluated.
    fn reading(&mut self, signal: usize) -> Reading {
        self.model.read(&mut self.readings);
        self.recorded.get(signal).map_or(Reading::default(), |slot| self.readings[*slot])
    }

    /// The first crossing after the present and before both `end` and `until`, in a step that is planned to `end`.
    #[inline]
    pub(super) fn crossing_within(&mut self, end: Time, until: Time, breakpoints: &[Breakpoint]) -> Option<Time> {
        let crossings = breakpoints.iter().filter_map(|breakpoint| {
            let Breakpoint::Crossing(signal, edge) = *breakpoint else { return None };
            let mut trace = Trace::default();
            for t in [self.settled, end] {
                self.model.evaluate(t, t - self.settled);
                trace.push(t, &self.reading(signal));
            }
            let ahead = Span { start: self.now, end: until.min(end - Time::TICK) };
            // The search starts at the present so as to see a step one tick later, but the present itself is past.
            let again = || trace.first_edge(edge, Span { start: self.now + Time::TICK, ..ahead });
            trace
                .first_edge(edge, ahead)
                .and_then(|t| if t > self.now { Some(t) } else { again() })
                .filter(|t| *t > self.now)
        });
        crossings.min()
    }

    /// The signal one tick before the end of the planned step, which is evaluated again afterwards.
    fn value_before(&mut self, signal: usize, t: Time) -> f64 {
        self.model.evaluate(t, t - self.settled);
        let value = self.reading(signal).at(t);
        self.model.evaluate(t + Time::TICK, t + Time::TICK - self.settled);
        value
    }

    #[inline]
    pub(super) fn watch(&mut self, breakpoints: &[Breakpoint], record: &Record) -> Before {
        let just_before = self.model.t - Time::TICK;
        let values = breakpoints.iter().filter_map(|breakpoint| match *breakpoint {
            Breakpoint::Crossing(signal, _) => Some(self.value_before(signal, just_before)),
            _ => None,
        });
        Before { events: record.events().len(), values: values.collect() }
    }

    #[inline]
    pub(super) fn is_hit(&mut self, breakpoints: &[Breakpoint], before: &Before, record: &Record) -> bool {
        let (events, mut values, t) = (&record.events()[before.events..], before.values.iter(), self.settled);
        breakpoints.iter().any(|breakpoint| match *breakpoint {
            Breakpoint::AnyEvent => !events.is_empty(),
            Breakpoint::State(name) => events.iter().any(|event| event.to.name == name),
            Breakpoint::Crossing(signal, edge) => {
                let after = Point { t, value: self.reading(signal).at(t) };
                values.next().is_some_and(|value| edge.between(Point { t, value: *value }, after).is_some())
            }
        })
    }
}
