//! Deciding where the next step ends: at a deadline, at the error bound, or where a watched level is crossed.

use super::Engine;
use crate::units::Time;

/// Keeps the arithmetic of a step on the pin bench well inside the range of a float.
const LONGEST_STEP: Time = Time::from_secs(86_400);
/// Crossings in a circuit are found to this, and on the pin bench to the nanosecond.
const CIRCUIT_RESOLUTION: Time = Time(1000);

#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub end: Time,
    /// Whether anything can happen at its end; most steps only follow a curve.
    pub eventful: bool,
}

impl Engine {
    /// Leaves the model evaluated at the end of the step, and changes nothing else.
    pub(super) fn plan(&mut self) -> Step {
        let from = self.settled;
        let holds = self.chatter.iter().map(|chatter| chatter.held_until).filter(|until| *until > from);
        let due =
            holds.fold(self.scan.deadline.min(self.model.tracks.next_corner(from)), Time::min).max(from + Time::TICK);
        let in_circuit = self.model.circuit.is_some();
        let floor = self.crawl.floor();
        let mut end = due.min(from + if in_circuit { self.pace.next.max(floor) } else { LONGEST_STEP });
        self.model.evaluate(end, end - from);
        while let Some(shorter) = self.pace.shorter(end - from, &self.model.gauges).filter(|_| end - from > floor) {
            end = from + shorter.max(floor);
            self.model.evaluate(end, end - from);
        }
        self.scan_trial();
        let crossed = self.has_crossed();
        if crossed {
            end = self.find_crossing(end, if in_circuit { CIRCUIT_RESOLUTION.max(floor) } else { Time::TICK });
        }
        // Stimulus cuts the step only now, so that one added live gives the steps that it gives when replayed.
        match self.stimulus.get(self.next_stimulus).filter(|stimulus| stimulus.at <= end) {
            Some(&crate::sim::Stimulus { at, .. }) => {
                self.model.evaluate(at, at - from);
                Step { end: at, eventful: true }
            }
            None => Step { end, eventful: crossed || end == due || self.trial.due.is_some() },
        }
    }

    #[inline]
    fn has_crossed(&self) -> bool {
        // Without an early exit this is a few vector instructions.
        self.scan.margins.iter().zip(&self.trial.margins).fold(false, |any, (a, b)| any | ((*a > 0.0) != (*b > 0.0)))
    }

    /// The first instant at which a margin has changed sign, by false position (Illinois) with bisection to fall back on.
    fn find_crossing(&mut self, end: Time, resolution: Time) -> Time {
        let from = self.settled;
        let (mut early, mut late) = ((from, self.scan.margins.clone()), (end, self.trial.margins.clone()));
        let mut last_was_late = None;
        for round in 0.. {
            let width = late.0 - early.0;
            if width <= resolution {
                break;
            }
            let crossing = early.1.iter().zip(&late.1).filter(|(a, b)| (**a > 0.0) != (**b > 0.0));
            let share =
                if round > 10 && round % 2 == 1 { 0.5 } else { crossing.map(|(a, b)| a / (a - b)).fold(1.0, f64::min) };
            let margin = Time(resolution.0 / 2).max(Time::TICK);
            let t = (early.0 + Time((width.0 as f64 * share) as i64)).clamp(early.0 + margin, late.0 - margin);
            self.model.evaluate(t, t - from);
            self.scan_trial();
            let is_late = self.has_crossed();
            let (moved, kept) = if is_late { (&mut late, &mut early) } else { (&mut early, &mut late) };
            moved.0 = t;
            moved.1.clone_from(&self.trial.margins);
            if last_was_late.replace(is_late) == Some(is_late) {
                kept.1.iter_mut().for_each(|margin| *margin /= 2.0);
            }
        }
        if self.model.t != late.0 {
            self.model.evaluate(late.0, late.0 - from);
        }
        late.0
    }
}
