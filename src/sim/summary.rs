//! What each charge of a run amounted to.

use crate::chip::{Cause, Phase, Transition};
use crate::circuit::Totals;
use crate::units::Time;

/// A charger that cycles for days would otherwise make every copy of the engine large.
const MOST_KEPT: usize = 100;

/// From the start of a cycle to the start of the next. On the pin bench only the times and the cause mean anything.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Charge {
    /// Counted from 1.
    pub number: usize,
    pub start: Time,
    /// When and why it first ended; a top-off may follow.
    pub end: Option<(Time, Cause)>,
    /// These three take in top-off, but not the trickle after it.
    pub charge_in_ah: f64,
    pub stored_ah: f64,
    pub overcharge_ah: f64,
    pub peak_c: f64,
    pub final_soc: f64,
}

impl Charge {
    /// "ended by peak-voltage after 61.2 min"
    pub fn outcome(&self, now: Time) -> String {
        match self.end {
            Some((t, cause)) => format!("ended by {} after {}", cause.name, t - self.start),
            None => format!("under way for {}", now - self.start),
        }
    }

    pub fn totals(&self) -> String {
        let mah = |amount_ah: f64| (amount_ah * 1e3).round() + 0.0;
        let (charge_in, stored, overcharge) = (mah(self.charge_in_ah), mah(self.stored_ah), mah(self.overcharge_ah));
        format!("{charge_in} mAh in, {stored} mAh stored, {overcharge} mAh overcharge, peak {:.1} °C", self.peak_c)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Summary {
    /// The first charge, and the latest ones.
    pub charges: Vec<Charge>,
    totals: Totals,
}

impl Summary {
    /// Takes the totals after a step in `phase`, or after a change within one instant if there is none.
    #[inline]
    pub fn follow(&mut self, totals: Totals, phase: Option<Phase>) {
        let before = std::mem::replace(&mut self.totals, totals);
        let Some(charge) = self.charges.last_mut() else { return };
        charge.peak_c = charge.peak_c.max(totals.temperature_c);
        if phase.is_some_and(|phase| phase.effort() > 0 || charge.end.is_none()) {
            charge.charge_in_ah += totals.charge_in_ah - before.charge_in_ah;
            charge.stored_ah += totals.stored_ah - before.stored_ah;
            charge.overcharge_ah += totals.overcharge_ah - before.overcharge_ah;
            charge.final_soc = totals.soc;
        }
    }

    /// Hears of each transition of the first device.
    pub fn entered(&mut self, now: Time, Transition { to, cause, .. }: Transition, on_pins: bool) {
        let count = self.charges.last().map_or(0, |charge| charge.number);
        match self.charges.last_mut() {
            Some(Charge { end: end @ None, .. }) => {
                *end = (cause.ends_charge || to.phase == Phase::Fault).then_some((now, cause))
            }
            _ if matches!(to.phase, Phase::Preparing | Phase::Active) && (on_pins || self.totals.can_charge) => {
                if self.charges.len() == MOST_KEPT {
                    self.charges.remove(1);
                }
                self.charges.push(Charge {
                    number: count + 1,
                    start: now,
                    end: None,
                    charge_in_ah: 0.0,
                    stored_ah: 0.0,
                    overcharge_ah: 0.0,
                    peak_c: self.totals.temperature_c,
                    final_soc: self.totals.soc,
                });
            }
            _ => {}
        }
    }
}
