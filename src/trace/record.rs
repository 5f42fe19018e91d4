//! Everything that a run leaves behind.

use std::sync::Arc;

use super::{Point, Span, Trace};
use crate::chip::{Cause, Signal, State};
use crate::units::{Time, unknown_name};

/// Past this size the oldest part of the traces is thinned.
pub const MEMORY_CAP_BYTES: usize = 256_000_000;

#[derive(Clone, Debug, PartialEq)]
pub struct Event {
    pub t: Time,
    pub device: &'static str,
    /// `None` for a device's first state.
    pub from: Option<State>,
    pub to: State,
    pub cause: Cause,
    /// The cause in numbers.
    pub text: String,
}

impl Event {
    /// "fast → top-off"
    pub fn change(&self) -> String {
        self.from.map_or_else(|| self.to.name.into(), |from| format!("{} → {}", from.name, self.to.name))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Warning {
    pub t: Time,
    pub text: String,
}

#[derive(Clone, Debug, Default)]
pub struct Record {
    pub signals: Arc<[Signal]>,
    /// One for each signal.
    pub traces: Vec<Trace>,
    /// For each signal, what the chip's converter made of it.
    pub samples: Vec<Vec<Point>>,
    pub warnings: Vec<Warning>,
    pub end: Time,
    /// Before this, only the extremes of the traces are kept.
    pub thinned_until: Option<Time>,
    events: Vec<Event>,
    /// Each device's name, and the indices of its events.
    devices: Vec<(&'static str, Vec<usize>)>,
}

impl Record {
    /// With no signals it keeps only events and warnings, which is all that a sweep needs.
    pub fn new(signals: Arc<[Signal]>) -> Self {
        let count = signals.len();
        Self { signals, traces: vec![Trace::default(); count], samples: vec![Vec::new(); count], ..Self::default() }
    }

    pub fn span(&self) -> Span {
        Span { start: Time::ZERO, end: self.end }
    }

    /// The index of the signal with this name, in any letter case.
    pub fn find(&self, name: &str) -> Result<usize, String> {
        let found = self.signals.iter().position(|signal| signal.name.eq_ignore_ascii_case(name.trim()));
        found.ok_or_else(|| unknown_name("signal", name, self.signals.iter().map(|signal| signal.name)))
    }

    pub fn trace(&self, name: &str) -> Option<&Trace> {
        self.signals.iter().position(|signal| signal.name == name).map(|index| &self.traces[index])
    }

    pub fn events(&self) -> &[Event] {
        &self.events
    }

    pub fn push_event(&mut self, event: Event) {
        match self.devices.iter_mut().find(|(name, _)| *name == event.device) {
            Some((_, indices)) => indices.push(self.events.len()),
            None => self.devices.push((event.device, vec![self.events.len()])),
        }
        self.events.push(event);
    }

    pub fn devices(&self) -> impl Iterator<Item = &'static str> {
        self.devices.iter().map(|(name, _)| *name)
    }

    fn indices(&self, device: &str) -> &[usize] {
        self.devices.iter().find(|(name, _)| *name == device).map_or(&[], |(_, indices)| indices)
    }

    /// The event that put the device in the state that it has at `t`.
    pub fn event_at(&self, device: &str, t: Time) -> Option<&Event> {
        let indices = self.indices(device);
        let count = indices.partition_point(|index| self.events[*index].t <= t);
        Some(&self.events[indices[count.checked_sub(1)?]])
    }

    /// The device's states across `view`, each with the event that began it; at most one for each column.
    pub fn states(&self, device: &str, view: Span, columns: usize) -> Vec<(Span, &Event)> {
        let (indices, mut states) = (self.indices(device), Vec::new());
        let Some(Span { mut start, end }) = view.within(self.span()) else { return states };
        while let Some(event) = self.event_at(device, start) {
            let next = indices.get(indices.partition_point(|index| self.events[*index].t <= start));
            let until = next.map_or(end, |index| self.events[*index].t).max(start + view.column(columns)).min(end);
            states.push((Span { start, end: until }, event));
            if until == end {
                break;
            }
            start = until;
        }
        states
    }

    /// Adds a later piece of the same run.
    pub fn append(&mut self, later: Self) {
        self.traces.iter_mut().zip(&later.traces).for_each(|(trace, piece)| trace.append(piece));
        self.samples.iter_mut().zip(later.samples).for_each(|(samples, piece)| samples.extend(piece));
        later.events.into_iter().for_each(|event| self.push_event(event));
        self.warnings.extend(later.warnings);
        self.end = later.end;
        self.keep_under(MEMORY_CAP_BYTES);
    }

    /// The memory that the traces and samples take.
    pub fn bytes(&self) -> usize {
        self.traces.iter().map(Trace::bytes).chain(self.samples.iter().map(|samples| size_of_val(&samples[..]))).sum()
    }

    /// Thins the oldest detail, with a warning, if there is more than `cap_bytes` of it. Events are never dropped.
    pub fn keep_under(&mut self, cap_bytes: usize) {
        if self.bytes() <= cap_bytes {
            return;
        }
        let longest = self.traces.iter().map(Trace::points).max_by_key(|points| points.len()).unwrap_or(&[]);
        let Some(until) = longest.get(longest.len() * 3 / 4).map(|point| point.t) else { return };
        self.traces.iter_mut().for_each(|trace| trace.mean.thin(until));
        self.samples.iter_mut().for_each(|samples| samples.retain(|sample| sample.t >= until));
        if self.thinned_until.replace(until).is_none() {
            let text = format!(
                "The record has reached its cap of {} MB: from now on its oldest traces are thinned to their highs and \
                 lows. Every event is kept",
                cap_bytes / 1_000_000
            );
            self.warnings.push(Warning { t: self.end, text });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::chip::Phase;
    use crate::units::Unit;

    #[test]
    fn past_the_cap_old_detail_is_thinned_with_one_notice_and_no_event_is_lost() {
        let mut record = Record::new([Signal::analog("v", "V", Unit::Volt, "")].into());
        let to = State::new(0, "on", Phase::Active);
        for t in (0..200_000).map(Time) {
            record.traces[0].push_value(t, (t.0 % 3) as f64);
            if t.0 % 1000 == 0 {
                record.push_event(Event {
                    t,
                    device: "d",
                    from: None,
                    to,
                    cause: Cause::POWER_ON,
                    text: String::new(),
                });
                record.keep_under(1_000_000);
                assert!(record.bytes() <= 1_000_000);
            }
        }
        assert_eq!((record.events().len(), record.warnings.len()), (200, 1));
        assert_eq!(record.traces[0].value_at(Time(199_000)), 1.0);
        assert_eq!(
            record.traces[0].extent(Span::new(Time::ZERO, Time(50_000))),
            crate::trace::Extent { min: 0.0, max: 2.0 }
        );
    }
}
