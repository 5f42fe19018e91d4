//! The record of a run: traces, samples, events and warnings, and what can be drawn and measured from them.

mod draw;
mod line;
mod measure;
mod record;
mod signal;

pub use draw::{Band, Drawing, simplify};
pub use line::Point;
pub use measure::{Edge, difference};
pub use record::{Event, MEMORY_CAP_BYTES, Record, Warning};
pub use signal::Trace;

use crate::units::Time;

/// A stretch of time, ends included.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: Time,
    pub end: Time,
}

impl Span {
    /// Between two instants in either order.
    pub fn new(a: Time, b: Time) -> Self {
        Self { start: a.min(b), end: a.max(b) }
    }

    pub fn length(self) -> Time {
        self.end - self.start
    }

    pub fn contains(self, t: Time) -> bool {
        (self.start..=self.end).contains(&t)
    }

    pub fn within(self, other: Self) -> Option<Self> {
        let (start, end) = (self.start.max(other.start), self.end.min(other.end));
        (start <= end).then_some(Self { start, end })
    }

    /// The time that one of `columns` covers.
    pub fn column(self, columns: usize) -> Time {
        Time(self.length().0 / columns.max(1) as i64).max(Time::TICK)
    }
}

/// The lowest and highest of some values.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Extent {
    pub min: f64,
    pub max: f64,
}

impl Extent {
    pub const EMPTY: Self = Self { min: f64::INFINITY, max: f64::NEG_INFINITY };

    pub fn is_empty(self) -> bool {
        self.min > self.max
    }

    pub fn with(self, value: f64) -> Self {
        self.union(Self { min: value, max: value })
    }

    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }
}
