//! Timers that can be paused, and deglitch filters.

use super::Test;
use crate::units::Time;

#[derive(Clone, Copy, Debug, Default)]
pub struct Timer {
    banked: Time,
    running_since: Option<Time>,
}

impl Timer {
    #[inline]
    pub fn elapsed(&self, now: Time) -> Time {
        self.banked + self.running_since.map_or(Time::ZERO, |since| now - since)
    }

    pub fn is_running(&self) -> bool {
        self.running_since.is_some()
    }

    pub fn reset(&mut self) {
        *self = Self::default();
    }

    /// Runs or pauses, keeping the count.
    pub fn run_if(&mut self, run: bool, now: Time) {
        *self = Self { banked: self.elapsed(now), running_since: run.then_some(now) };
    }

    /// Counts for as long as `condition` holds without a break: a deglitch filter.
    pub fn count_while(&mut self, condition: bool, now: Time) {
        if condition { self.run_if(true, now) } else { self.reset() }
    }

    /// The test that it has counted `limit_s`.
    #[inline]
    pub fn reaches(&self, what: &'static str, limit_s: f64, now: Time) -> Test {
        Test::Timer { what, elapsed: self.elapsed(now), limit: Time::seconds(limit_s), running: self.is_running() }
    }
}
