//! A charger as a pack sees it: a current limit, a voltage limit and a resistance.

use super::cell::Thevenin;

#[derive(Clone, Copy, Debug)]
pub struct Source {
    pub limit_a: f64,
    /// Regulated at the pack's terminals.
    pub limit_v: f64,
    /// Behind `resistance_ohm`; it sets the dropout.
    pub supply_v: f64,
    pub resistance_ohm: f64,
    /// The share of the time for which it is switched on.
    pub duty: f64,
}

/// What else hangs on the pack's terminals.
#[derive(Clone, Copy, Debug, Default)]
pub struct Load {
    pub amperes: f64,
    pub siemens: f64,
}

/// Voltages and currents at one instant; means, if the source is pulsed.
#[derive(Clone, Copy, Debug, Default)]
pub struct Operating {
    pub v_pack: f64,
    pub i_pack: f64,
    /// The source's current while it is switched on.
    pub i_on: f64,
    /// How far that current lifts the terminals.
    pub v_swing: f64,
    /// The source current that would hold the terminals at the voltage limit.
    pub i_at_limit: f64,
}

impl Source {
    #[inline]
    pub fn operate(&self, pack: Thevenin, load: Load) -> Operating {
        let share = 1.0 / (1.0 + pack.resistance_ohm * load.siemens);
        let (r_ohm, open_v) = (pack.resistance_ohm * share, (pack.emf_v - load.amperes * pack.resistance_ohm) * share);
        let i_at_limit = ((self.limit_v - open_v) / r_ohm).max(0.0);
        let i_free = self.limit_a.min((self.supply_v - open_v) / (r_ohm + self.resistance_ohm)).max(0.0);
        let i_on = i_free.min(i_at_limit);
        // In regulation the voltage is the limit exactly, so that the chip's comparator cannot waver on rounding.
        let regulating = self.duty == 1.0 && i_on > 0.0 && i_on == i_at_limit;
        let v_pack = if regulating { self.limit_v } else { open_v + self.duty * i_on * r_ohm };
        // A load cannot pull an empty pack below zero.
        let i_pack = (self.duty * i_on - load.amperes - v_pack * load.siemens).max(-pack.emf_v / pack.resistance_ohm);
        Operating { v_pack: v_pack.max(0.0), i_pack, i_on, v_swing: i_on * r_ohm, i_at_limit }
    }
}

/// Finds the current at the end of a step. `outcome` steps the pack towards a guess and gives the current that then
/// flows, which falls as the guess rises; the last call is the answer. Being implicit keeps long steps stable.
#[inline]
pub fn solve_current(first_guess_a: f64, mut outcome: impl FnMut(f64) -> f64) {
    let close = |guess: f64, miss: f64| miss.abs() <= 1e-5 * guess.abs() + 1e-10;
    let (mut a, mut miss_a) = (first_guess_a, outcome(first_guess_a) - first_guess_a);
    if close(a, miss_a) {
        return;
    }
    // The root lies between a guess and its outcome. From there on this is false position, by the Illinois rule.
    let mut b = a + miss_a;
    let mut miss_b = outcome(b) - b;
    for _ in 0..24 {
        if close(b, miss_b) || miss_a == miss_b {
            return;
        }
        let next = b - miss_b * (b - a) / (miss_b - miss_a);
        let miss = outcome(next) - next;
        (a, miss_a) = if miss * miss_b < 0.0 { (b, miss_b) } else { (a, miss_a / 2.0) };
        (b, miss_b) = (next, miss);
    }
}
