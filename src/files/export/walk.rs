//! The instants at which a file needs a row, in order and without collecting them.

use std::io;
use std::iter::Peekable;

use super::{Progress, Pulses, Selection};
use crate::trace::{Point, Span, Trace};
use crate::units::Time;

type Corners<'a> = Peekable<Box<dyn Iterator<Item = Point> + 'a>>;

/// Merges the corners of every channel with the events, the ends of the span and an optional grid.
pub struct Walk<'a> {
    corners: Vec<Corners<'a>>,
    events: &'a [crate::trace::Event],
    span: Span,
    grid: Time,
    next_on_grid: Option<Time>,
    /// For each channel, whether it has a corner at the instant last given.
    pub turned: Vec<bool>,
}

pub struct Instant {
    pub t: Time,
    pub on_grid: bool,
    pub has_event: bool,
    /// A signal jumps here.
    pub has_step: bool,
}

impl<'a> Walk<'a> {
    pub fn new(selection: &Selection<'a>, pulses: Pulses, grid: Time) -> Self {
        let span = selection.span;
        let corners = selection.channels.iter().map(|channel| -> Box<dyn Iterator<Item = Point>> {
            match pulses {
                Pulses::Edges => Box::new(channel.trace.vertices(span)),
                Pulses::Means => Box::new(points_in(channel.trace, span).iter().copied()),
            }
        });
        Self {
            corners: corners.map(Iterator::peekable).collect(),
            events: selection.events(),
            span,
            grid,
            next_on_grid: Some(span.start),
            turned: vec![false; selection.channels.len()],
        }
    }

    pub fn step(&mut self) -> Option<Instant> {
        let corners = self.corners.iter_mut().filter_map(|corners| Some(corners.peek()?.t));
        let t = corners.chain(self.events.first().map(|event| event.t)).fold(self.next_on_grid?, Time::min);
        let on_grid = self.next_on_grid == Some(t);
        if on_grid {
            self.next_on_grid = (t < self.span.end).then(|| (t + self.grid).min(self.span.end));
        }
        let passed = self.events.iter().take_while(|event| event.t == t).count();
        self.events = &self.events[passed..];
        let mut has_step = false;
        for (corners, turned) in self.corners.iter_mut().zip(&mut self.turned) {
            let first = corners.next_if(|point| point.t == t);
            *turned = first.is_some();
            while let Some(point) = corners.next_if(|point| point.t == t) {
                has_step |= Some(point) != first;
            }
        }
        Some(Instant { t, on_grid, has_event: passed > 0, has_step })
    }
}

/// The corners of the mean, ends included.
pub fn points_in(trace: &Trace, span: Span) -> &[Point] {
    let from_start = &trace.points()[trace.points().partition_point(|point| point.t < span.start)..];
    &from_start[..from_start.partition_point(|point| point.t <= span.end)]
}

/// Reports progress every so many rows, and turns a cancel into an error.
pub struct Meter<'a> {
    span: Span,
    rows: u64,
    progress: Progress<'a>,
}

impl<'a> Meter<'a> {
    pub fn new(span: Span, progress: Progress<'a>) -> Self {
        Self { span, rows: 0, progress }
    }

    pub fn reach(&mut self, t: Time) -> io::Result<()> {
        let share = || (t - self.span.start).0 as f32 / self.span.length().0.max(1) as f32;
        if self.rows.is_multiple_of(4096) && !(self.progress)(share()) {
            return Err(cancelled());
        }
        self.rows += 1;
        Ok(())
    }
}

pub fn cancelled() -> io::Error {
    io::Error::other("the export was cancelled")
}
