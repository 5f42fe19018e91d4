//! Slowing a device that a circuit throws back and forth across a threshold.
//!
//! Only transitions that turn the current up are delayed, so no safety limit is ever late.

use crate::units::Time;

/// Restarts closer together than this are part of one bout.
const BOUT_GAP: Time = Time::from_millis(100);
const FREE_RESTARTS: u32 = 6;
/// A slower cycle, as of a charger with no battery, is real and worth seeing. It is slowed only once it is this many
/// restarts ahead of this pace.
const FREE_CYCLES: i64 = 500;
const CYCLE_PACE: Time = Time::from_secs(4);
const LONGEST_HOLD: Time = Time::from_secs(300);

#[derive(Clone, Copy, Debug, Default)]
pub struct Chatter {
    restarts: u32,
    /// How far the restarts are ahead of [`CYCLE_PACE`]; time spent held does not make it up.
    lead: Time,
    /// No restart is taken before this.
    pub held_until: Time,
}

impl Chatter {
    /// How many restarts too many there have been, if there have.
    fn excess(&self) -> Option<u32> {
        self.restarts.checked_sub(FREE_RESTARTS).max(u32::try_from(self.lead.0 / CYCLE_PACE.0 - FREE_CYCLES).ok())
    }

    /// Counts a restart, and tells whether it is the one that makes this a bout of chatter.
    pub fn restarted(&mut self, now: Time) -> bool {
        let (was_slowed, gap) = (self.excess().is_some(), now - self.held_until);
        self.restarts = if gap <= BOUT_GAP { self.restarts + 1 } else { 1 };
        self.lead = (self.lead - gap).max(Time::ZERO) + CYCLE_PACE;
        let hold = |excess: u32| Time(1_000_000 << (2 * excess.min(12))).min(LONGEST_HOLD);
        self.held_until = now + self.excess().map_or(Time::ZERO, hold);
        self.excess().is_some() && !was_slowed
    }
}

/// A circuit may need this many tiny steps more than it makes up for, before they are lengthened.
const FREE_SLIVERS: u32 = 2000;
const SLIVER: Time = Time::from_millis(1);
/// The shortest step doubles at this interval, ten times over.
const SLIVERS_PER_DOUBLING: u32 = 50;

/// Keeps time moving when a circuit oscillates or rings without any change of state.
#[derive(Clone, Copy, Debug, Default)]
pub struct Crawl {
    slivers: u32,
}

impl Crawl {
    /// The shortest step to choose, and how closely to solve for a crossing; zero for a circuit that behaves.
    #[inline]
    pub fn floor(&self) -> Time {
        let excess = self.slivers.checked_sub(FREE_SLIVERS);
        excess.map_or(Time::ZERO, |excess| Time(SLIVER.0 << (excess / SLIVERS_PER_DOUBLING)).min(Time::from_secs(1)))
    }

    /// Counts a step, and tells whether it is the one that sets a floor.
    #[inline]
    pub fn took(&mut self, dt: Time) -> bool {
        let (before, most) = (self.slivers, FREE_SLIVERS + 10 * SLIVERS_PER_DOUBLING);
        let is_sliver = dt.0 <= 3 * self.floor().max(SLIVER).0;
        self.slivers = if is_sliver { (before + 1).min(most) } else { before.saturating_sub(4) };
        before < FREE_SLIVERS && self.slivers == FREE_SLIVERS
    }
}
