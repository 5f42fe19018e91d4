//! Slowing a device that a circuit throws back and forth across a threshold.
//!
//! Only transitions that turn the current up are delayed, so no safety limit is ever late.

use crate::units::Time;

/// Restarts closer together than this are part of one bout.
const BOUT_GAP: Time = Time::from_millis(100);
const FREE_RESTARTS: u32 = 6;
const LONGEST_HOLD: Time = Time::from_secs(300);

#[derive(Clone, Copy, Debug, Default)]
pub struct Chatter {
    restarts: u32,
    /// No restart is taken before this.
    pub held_until: Time,
}

impl Chatter {
    /// Counts a restart, and tells whether it is the one that makes this a bout of chatter.
    pub fn restarted(&mut self, now: Time) -> bool {
        self.restarts = if now <= self.held_until + BOUT_GAP { self.restarts + 1 } else { 1 };
        let hold = |excess: u32| Time(1_000_000 << (2 * excess.min(12))).min(LONGEST_HOLD);
        self.held_until = now + self.restarts.checked_sub(FREE_RESTARTS).map_or(Time::ZERO, hold);
        self.restarts == FREE_RESTARTS
    }
}
