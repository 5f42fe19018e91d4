//! One signal over a run: its slow mean as a line, and its fast detail as descriptions.

use super::line::{Line, Point};
use super::{Extent, Span};
use crate::chip::{Interference, Reading, Ripple, Shape};
use crate::units::Time;

#[derive(Clone, Debug, Default)]
pub struct Trace {
    pub(super) mean: Line,
    /// Each holds until the next; before the first there is none.
    ripples: Vec<(Time, Ripple)>,
    /// The last point only shows where a step under way has got to.
    provisional: bool,
}

impl Trace {
    /// A plain line through points in time order.
    pub fn from_points(points: impl IntoIterator<Item = (Time, f64)>) -> Self {
        let mut trace = Self::default();
        points.into_iter().for_each(|(t, value)| trace.push_value(t, value));
        trace
    }

    #[inline]
    pub fn push_value(&mut self, t: Time, value: f64) {
        if std::mem::take(&mut self.provisional) {
            self.mean.pop();
        }
        self.mean.push(Point { t, value });
    }

    #[inline]
    pub fn push(&mut self, t: Time, reading: &Reading) {
        self.push_value(t, reading.mean);
        if !(self.ripples.is_empty() && reading.ripple.is_flat()) {
            self.push_ripple(t, &reading.ripple);
        }
    }

    #[inline]
    fn push_ripple(&mut self, t: Time, ripple: &Ripple) {
        if !self.ripples.last().map_or(ripple.is_flat(), |(_, last)| alike(last, ripple)) {
            self.ripples.pop_if(|(since, _)| *since == t);
            self.ripples.push((t, *ripple));
        }
    }

    /// Extends the line to `t` until the next push replaces the extension.
    pub fn push_provisional(&mut self, t: Time, value: f64) {
        if std::mem::take(&mut self.provisional) {
            self.mean.pop();
        }
        if self.points().last().is_none_or(|last| last.t < t) {
            self.mean.push_unmerged(Point { t, value });
            self.provisional = true;
        }
    }

    /// Adds a later piece of the same signal.
    pub fn append(&mut self, later: &Self) {
        let points = later.mean.points();
        let (settled, provisional) = points.split_at(points.len() - usize::from(later.provisional));
        if let Some(first) = settled.first() {
            // A piece starts with no ripple, so it says nothing when one has just stopped.
            self.push_ripple(first.t, &later.ripple_until(first.t).0);
        }
        settled.iter().for_each(|point| self.push_value(point.t, point.value));
        later.ripples.iter().for_each(|(t, ripple)| self.push_ripple(*t, ripple));
        provisional.iter().for_each(|point| self.push_provisional(point.t, point.value));
    }

    pub fn bytes(&self) -> usize {
        self.mean.bytes() + size_of_val(&self.ripples[..])
    }

    /// The corners of the mean.
    pub fn points(&self) -> &[Point] {
        self.mean.points()
    }

    /// From its first point to its last.
    pub fn span(&self) -> Option<Span> {
        Some(Span { start: self.points().first()?.t, end: self.points().last()?.t })
    }

    /// The ripple in force at `t`, and when it gives way to the next.
    pub(super) fn ripple_until(&self, t: Time) -> (Ripple, Time) {
        let next = self.ripples.partition_point(|(since, _)| *since <= t);
        let ripple = next.checked_sub(1).map_or(Ripple::default(), |index| self.ripples[index].1);
        (ripple, self.ripples.get(next).map_or(Time::NEVER, |(since, _)| *since))
    }

    /// The stretches of `span` that have one ripple each.
    pub(super) fn stretches(&self, span: Span) -> impl Iterator<Item = (Span, Ripple)> {
        let mut next = Some(span.start);
        std::iter::from_fn(move || {
            let start = next?;
            let (ripple, until) = self.ripple_until(start);
            next = (until < span.end).then_some(until);
            Some((Span { start, end: until.min(span.end) }, ripple))
        })
    }

    pub fn reading_at(&self, t: Time) -> Reading {
        Reading { mean: self.mean.at(t), ripple: self.ripple_until(t).0 }
    }

    /// The instantaneous value, pulses and noise included.
    pub fn value_at(&self, t: Time) -> f64 {
        self.reading_at(t).at(t)
    }

    /// Bounds on the values in `span`; exact but for fast detail, of which it takes the envelope.
    pub fn extent(&self, span: Span) -> Extent {
        self.stretches(span).fold(Extent::EMPTY, |extent, (span, ripple)| {
            let ends = Extent::EMPTY.with(self.mean.at(span.start));
            let ends = if span.start < span.end { ends.with(self.mean.before(span.end)) } else { ends };
            let (mean, (below, above)) = (ends.union(self.mean.extent_of(self.mean.inside(span))), ripple.envelope());
            extent.union(Extent { min: mean.min + below, max: mean.max + above })
        })
    }

    /// About how many points [`Self::vertices`] gives, without making them.
    pub fn vertex_count(&self, span: Span) -> u64 {
        let fast = self.stretches(span).map(|(span, ripple)| {
            let per = |period: Time| (span.length().0 / period.0) as u64;
            let noise = if ripple.interference.is_quiet() { 0 } else { 2 * per(Interference::NOISE_HOLD) };
            match ripple.shape {
                Shape::Flat => 2 + noise,
                Shape::Pulses { train, .. } => 2 + noise + 4 * per(train.period),
                Shape::Sawtooth { train, .. } => 2 + noise + 2 * per(train.period),
            }
        });
        self.mean.inside(span).len() as u64 + fast.sum::<u64>()
    }

    /// The true waveform, every edge of it, as a polyline. Check [`Self::vertex_count`] before collecting hours of it.
    pub fn vertices(&self, span: Span) -> impl Iterator<Item = Point> {
        self.stretches(span).flat_map(|(span, ripple)| self.expand(span, ripple))
    }

    /// The mean plus `ripple`, from the start of `span` to just before any step at its end.
    pub(super) fn expand(&self, span: Span, ripple: Ripple) -> impl Iterator<Item = Point> {
        let points = self.points();
        let next_corner = move |t: Time| {
            let edge = match ripple.shape {
                Shape::Flat => Time::NEVER,
                Shape::Pulses { train, .. } | Shape::Sawtooth { train, .. } => train.next_edge(t),
            };
            let hold = Interference::NOISE_HOLD.0;
            let noise =
                if ripple.interference.is_quiet() { Time::NEVER } else { Time((t.0.div_euclid(hold) + 1) * hold) };
            let corner = points.get(points.partition_point(|point| point.t <= t)).map_or(Time::NEVER, |point| point.t);
            (t < span.end).then(|| edge.min(noise).min(corner).min(span.end))
        };
        std::iter::successors(Some(span.start), move |t| next_corner(*t)).flat_map(move |t| {
            let before = (t > span.start).then(|| self.mean.before(t) + ripple.at(t - Time::TICK));
            let after = (t < span.end || t == span.start).then(|| self.mean.at(t) + ripple.at(t));
            before.into_iter().chain(after.filter(|after| Some(*after) != before)).map(move |value| Point { t, value })
        })
    }
}

/// A swing that drifts with temperature is recorded again only once it has moved by 1 %.
#[inline]
fn alike(a: &Ripple, b: &Ripple) -> bool {
    a.interference == b.interference
        && match (a.shape, b.shape) {
            (Shape::Pulses { train, swing }, Shape::Pulses { train: other, swing: other_swing }) => {
                train == other && (swing - other_swing).abs() <= 0.01 * swing.abs()
            }
            (a, b) => a == b,
        }
}
