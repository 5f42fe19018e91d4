//! Where a time or a value falls on screen, and where the ticks go.

use egui::Rangef;

use crate::trace::Span;
use crate::units::{self, Time, Unit};

const SECOND: i64 = 1_000_000_000;

/// Round lengths of time, from a nanosecond up.
fn round_steps() -> impl Iterator<Item = i64> {
    let fractions = (0..9).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_i64.pow(power)));
    let clock = [1, 60].into_iter().flat_map(|unit| [1, 2, 5, 10, 15, 30].map(|count| count * unit * SECOND));
    fractions
        .chain(clock)
        .chain([1, 2, 3, 6, 12, 24, 48, 120, 240, 720, 2400, 24_000].map(|hours| hours * 3600 * SECOND))
}

/// A round time a little after `t`, so that a growing run does not rescale the axis in every frame.
pub fn round_up(t: Time) -> Time {
    let step = round_steps().find(|step| *step >= t.0 / 5).unwrap_or(SECOND);
    Time((t.0 / step + 1) * step)
}

pub struct TimeAxis {
    pub span: Span,
    pub pixels: Rangef,
    /// Labels count from here, if it is given.
    origin: Option<Time>,
    step: Time,
}

impl TimeAxis {
    pub fn new(span: Span, pixels: Rangef, origin: Option<Time>) -> Self {
        let mut axis = Self { span, pixels, origin, step: Time::TICK };
        for step in round_steps() {
            axis.step = Time(step);
            let label_width = 58.0 + if axis.is_clock() { 7.0 * axis.decimals() as f32 } else { 0.0 };
            if step as f64 >= axis.per_pixel() * f64::from(label_width) {
                break;
            }
        }
        axis
    }

    /// Nanoseconds in one point on screen.
    pub fn per_pixel(&self) -> f64 {
        self.span.length().0.max(1) as f64 / f64::from(self.pixels.span().max(1.0))
    }

    /// Seconds from the left edge. The edge is subtracted in integers, so a microsecond in hour five stays sharp.
    pub fn offset_s(&self, t: Time) -> f64 {
        (t - self.span.start).as_secs()
    }

    pub fn x(&self, t: Time) -> f32 {
        self.pixels.min + ((t - self.span.start).0 as f64 / self.per_pixel()).clamp(-1e5, 1e5) as f32
    }

    pub fn time(&self, x: f32) -> Time {
        self.span.start + Time((f64::from(x - self.pixels.min) * self.per_pixel()) as i64)
    }

    pub fn ticks(&self) -> impl Iterator<Item = Time> {
        let origin = self.origin.unwrap_or(Time::ZERO);
        let first = (self.span.start - origin + self.step - Time::TICK).0.div_euclid(self.step.0);
        (first..).map(move |count| origin + Time(count * self.step.0)).take_while(|t| *t <= self.span.end)
    }

    fn is_clock(&self) -> bool {
        self.origin.is_none() && self.span.end > Time::from_secs(1)
    }

    fn decimals(&self) -> usize {
        9_usize.saturating_sub(self.step.0.ilog10() as usize)
    }

    pub fn label(&self, t: Time) -> String {
        if self.is_clock() {
            t.clock(self.decimals())
        } else {
            units::digits((t - self.origin.unwrap_or(Time::ZERO)).as_secs(), Unit::Second, 7)
        }
    }

    /// A moment, as finely as the screen can tell it.
    pub fn fine_label(&self, t: Time) -> String {
        let decimals = 9_usize.saturating_sub((self.per_pixel() as i64).max(1).ilog10() as usize);
        if self.is_clock() { t.clock(decimals) } else { units::digits(t.as_secs(), Unit::Second, 7) }
    }
}

/// Round values from `low` to `high`, no more than `most` of them.
pub fn value_ticks(low: f64, high: f64, most: f32) -> Vec<f64> {
    let rough = (high - low) / f64::from(most.max(1.0));
    let decade = 10_f64.powf(rough.log10().floor());
    let step =
        [1.0, 2.0, 2.5, 5.0, 10.0].into_iter().map(|digit| digit * decade).find(|step| *step >= rough).unwrap_or(rough);
    (0..=most as i32)
        .map(|count| ((low / step).ceil() + f64::from(count)) * step)
        .take_while(|value| *value <= high)
        .collect()
}
