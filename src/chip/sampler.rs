//! The averaging converter behind −ΔV, peak detection and ΔT/Δt.

use super::{Interference, Test};
use crate::units::Time;

#[derive(Clone, Copy, Debug)]
struct Window {
    start: Time,
    length: Time,
    readings: i64,
    taken: i64,
    sum_v: f64,
}

/// Takes evenly spaced readings over a window and gives their mean when it closes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sampler {
    /// When the next window opens; `None` while stopped.
    next: Option<Time>,
    window: Option<Window>,
    /// The input at the previous call; between calls it moves in a straight line.
    previous: (Time, f64),
}

impl Sampler {
    pub fn stop(&mut self) {
        (self.next, self.window) = (None, None);
    }

    pub fn schedule(&mut self, at: Time) {
        self.next = Some(at);
    }

    pub fn is_due(&self, now: Time) -> bool {
        self.next.is_some_and(|next| next <= now)
    }

    /// Opens a window unless one is open, and schedules the next.
    pub fn open(&mut self, now: Time, length_s: f64, readings: i64, next_in_s: f64) {
        let window = Window { start: now, length: Time::seconds(length_s), readings, taken: 0, sum_v: 0.0 };
        self.window.get_or_insert(window);
        self.next = Some(now + Time::seconds(next_in_s));
    }

    /// The next instant at which it must be called.
    pub fn deadline(&self) -> Time {
        let close = self.window.map_or(Time::NEVER, |window| window.start + window.length);
        close.min(self.next.unwrap_or(Time::NEVER))
    }

    /// Takes the readings since the last call, and gives the sample if the window closes now.
    pub fn follow(&mut self, now: Time, volts: f64, interference: &Interference) -> Option<f64> {
        let (then, volts_then) = std::mem::replace(&mut self.previous, (now, volts));
        let window = self.window.as_mut()?;
        let slope = (volts - volts_then) / (now - then).0.max(1) as f64;
        while window.taken < window.readings {
            let at = window.start + Time(window.length.0 * window.taken / window.readings);
            if at >= now {
                break;
            }
            window.sum_v += volts_then + slope * (at - then).0 as f64 + interference.at(at);
            window.taken += 1;
        }
        let closed = self.window.take_if(|window| now >= window.start + window.length)?;
        Some(closed.sum_v / closed.readings as f64)
    }
}

/// The latest sample against the one it is compared with.
#[derive(Clone, Copy, Debug, Default)]
pub struct Fall {
    reference_v: f64,
    fall_v: f64,
    /// Judged when the sample was taken, so that a limit changed later does not act on an old sample.
    enough: bool,
}

impl Fall {
    pub fn new(reference_v: f64, sample_v: f64, limit_v: f64) -> Self {
        // Absorbs rounding, so that a step of exactly the limit counts and a flat input never does.
        const SLACK_V: f64 = 1e-9;
        let fall_v = reference_v - sample_v;
        Self { reference_v, fall_v, enough: fall_v > SLACK_V && fall_v >= limit_v - SLACK_V }
    }

    pub fn ignored(self) -> Self {
        Self { enough: false, ..self }
    }

    pub fn test(&self, what: &'static str, pin: &'static str, reference: &'static str, limit_v: f64) -> Test {
        Test::Fall {
            what,
            pin,
            reference,
            reference_v: self.reference_v,
            fall_v: self.fall_v,
            limit_v,
            holds: self.enough,
        }
    }
}

/// The last `N` samples.
#[derive(Clone, Copy, Debug)]
pub struct History<const N: usize>([Option<f64>; N]);

impl<const N: usize> History<N> {
    pub const EMPTY: Self = Self([None; N]);

    /// Adds a sample and compares it with the one `N` before it.
    pub fn push(&mut self, sample_v: f64, limit_v: f64) -> Fall {
        self.0.rotate_left(1);
        self.0[N - 1].replace(sample_v).map_or(Fall::default(), |earlier_v| Fall::new(earlier_v, sample_v, limit_v))
    }
}
