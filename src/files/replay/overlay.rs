//! A log's column laid over a simulated signal, and how far apart the two are.

use crate::files::log::{Column, Log};
use crate::trace::{Point, Trace};
use crate::units::{Time, Unit, digits};

/// The column over `divisor`, with the log's time `zero_s` at time zero.
pub fn trace(log: &Log, column: &Column, divisor: f64, zero_s: f64) -> Trace {
    let rows = log.time_s.iter().zip(&column.values).filter(|(_, value)| !value.is_nan());
    let points = rows.map(|(time_s, value)| (Time::seconds(time_s - zero_s), value / divisor));
    Trace::from_points(points.filter(|(t, _)| (Time::ZERO..=Time::LONGEST).contains(t)))
}

/// Simulated less measured.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Error {
    /// Over time, so that a logger that writes more rows while things move does not weigh those moments more.
    pub rms: f64,
    pub worst: Point,
    /// How long both curves last.
    pub over: Time,
}

impl Error {
    /// Exact for the two lines, of which a pulsed one counts by its mean. `None` if they share no time.
    pub fn between(simulated: &Trace, measured: &Trace) -> Option<Self> {
        let span = simulated.span()?.within(measured.span()?).filter(|span| span.start < span.end)?;
        let corners = simulated.points().iter().chain(measured.points()).map(|point| point.t);
        let mut corners: Vec<Time> = corners.filter(|t| span.contains(*t)).collect();
        // Two sorted runs, which the stable sort merges in one pass.
        corners.sort();
        corners.dedup();
        let at = |t| Point { t, value: simulated.reading_at(t).mean - measured.reading_at(t).mean };
        let (mut squares, mut worst) = (0.0, at(span.start));
        for pair in corners.windows(2) {
            // Just short of the next corner, where either curve may step.
            let (a, b) = (at(pair[0]), Point { t: pair[1], ..at(pair[1] - Time::TICK) });
            squares += (a.value.powi(2) + a.value * b.value + b.value.powi(2)) / 3.0 * (pair[1] - pair[0]).as_secs();
            worst =
                [a, b].into_iter().fold(worst, |worst, p| if p.value.abs() > worst.value.abs() { p } else { worst });
        }
        Some(Self { rms: (squares / span.length().as_secs()).sqrt(), worst, over: span.length() })
    }

    /// "3.2 mV RMS, worst −12 mV at 0:41:07"
    pub fn text(&self, unit: Unit) -> String {
        let [rms, worst] = [self.rms, self.worst.value].map(|value| digits(value, unit, 3));
        let t = self.worst.t;
        format!("{rms} RMS, worst {worst} at {}", if self.over.as_secs() < 60.0 { t.to_string() } else { t.clock(0) })
    }
}
