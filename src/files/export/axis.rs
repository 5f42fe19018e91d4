//! Scales from values and times to the page, with round ticks.

use crate::trace::{Extent, Span};
use crate::units::Time;

/// Maps an extent on to a stretch of the page.
#[derive(Clone, Copy)]
pub struct Scale {
    pub extent: Extent,
    pub from: f64,
    pub to: f64,
}

impl Scale {
    pub fn place(self, value: f64) -> f64 {
        self.from + (self.to - self.from) * (value - self.extent.min) / (self.extent.max - self.extent.min)
    }

    /// Round values at least `spacing` apart on the page, each with its place. They are labelled in multiples of `unit`.
    pub fn ticks(self, spacing: f64, unit: f64) -> Vec<(f64, String)> {
        let (min, max) = (self.extent.min / unit, self.extent.max / unit);
        // A low lane still gets two ticks, or it would have no scale.
        let least = (max - min) / ((self.to - self.from).abs() / spacing).max(5.0);
        let decade = 10_f64.powf(least.log10().floor());
        let step = [1.0, 2.0, 5.0]
            .map(|factor| factor * decade)
            .into_iter()
            .find(|step| *step >= least)
            .unwrap_or(10.0 * decade);
        let decimals = (-(step * 1.001).log10().floor()).max(0.0) as usize;
        let multiples = (min / step - 1e-9).ceil() as i64..=(max / step + 1e-9).floor() as i64;
        let tick = |value: f64| (self.place(value * unit), format!("{value:.decimals$}").replace('-', "−"));
        multiples.take(50).map(|multiple| tick(multiple as f64 * step)).collect()
    }
}

/// With a margin, and some height even if it is flat or empty.
pub fn padded(extent: Extent) -> Extent {
    let Extent { min, max } = if extent.is_empty() { Extent { min: 0.0, max: 1.0 } } else { extent };
    let size = min.abs().max(max.abs());
    let margin = match max - min {
        _ if size < 1e-12 => 1.0,
        height if height < size * 1e-6 => size * 0.1,
        height => height * 0.07,
    };
    Extent { min: min - margin, max: max + margin }
}

/// Counts from zero where the labels allow, and otherwise from a round time just before the span.
pub struct TimeAxis {
    span: Span,
    origin: Time,
    unit: (Time, &'static str),
    scale: Scale,
}

impl TimeAxis {
    pub fn new(span: Span, from: f64, to: f64) -> Self {
        const UNITS: [(Time, &str); 5] = [
            (Time::from_secs(3600), "h"),
            (Time::from_secs(60), "min"),
            (Time::from_secs(1), "s"),
            (Time::from_millis(1), "ms"),
            (Time(1000), "µs"),
        ];
        let length = span.length().max(Time::TICK);
        let unit = UNITS.into_iter().find(|(unit, _)| length.0 >= 6 * unit.0).unwrap_or((Time::TICK, "ns"));
        let origin = match span.end.0 / unit.0.0 {
            ..100_000 => Time::ZERO,
            _ => span.start - Time(span.start.0 % (1000 * unit.0.0)),
        };
        let min = (span.start - origin).0 as f64;
        Self { span, origin, unit, scale: Scale { extent: Extent { min, max: min + length.0 as f64 }, from, to } }
    }

    pub fn place(&self, t: Time) -> f64 {
        self.scale.place((t - self.origin).0 as f64)
    }

    pub fn ticks(&self) -> Vec<(f64, String)> {
        self.scale.ticks(55.0, self.unit.0.0 as f64)
    }

    pub fn label(&self) -> String {
        match self.origin {
            Time::ZERO => format!("Time ({})", self.unit.1),
            origin => {
                format!("Time after {} ({})", origin.clock(9).trim_end_matches('0').trim_end_matches('.'), self.unit.1)
            }
        }
    }

    /// An instant, to as many digits as the picture can tell apart.
    pub fn clock(&self, t: Time) -> String {
        match self.span.length().0 {
            _ if self.span.end < Time::from_secs(1) => t.to_string(),
            ..1_000_000 => t.clock(9),
            1_000_000..1_000_000_000 => t.clock(6),
            1_000_000_000..600_000_000_000 => t.clock(3),
            _ => t.clock(0),
        }
    }
}
