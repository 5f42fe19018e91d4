//! The states that run on the clock: soft start, PWM, dropout and current limit.

use super::{Buck, Event};
use crate::chip::bq2501x::converter::{
    CURRENT_LIMIT, DROPOUT, LIGHT_LOAD, LOW_INPUT, OVERLOAD, PFM, PWM, REGULATING, SOFT_START, i_skip_a,
};
use crate::chip::{Cause, Quantity, State, Test};
use crate::switching::machine::Observer;
use crate::switching::synchronous::compensator::Compensator;
use crate::switching::synchronous::power::Path;
use crate::units::Unit;

/// The current limits of the soft start, before the full one.
const SOFT_START_A: [f64; 3] = [0.03, 0.06, 0.12];
/// How fast the full limit then charges the datasheet's 10 µF against its 100 mA, as this model finds it.
const LAST_RISE_S_PER_V: f64 = 80e-6;
/// The output counts as regulated from this share of nominal.
const IN_REGULATION: f64 = 0.995;
/// The current limit is left after so many cycles without reaching it.
const CYCLES_TO_RECOVER: u32 = 8;

#[derive(Clone, Copy, Debug, Default)]
pub struct Cycle {
    pub limit_a: f64,
    left_s: f64,
    on_left_s: f64,
    /// What the loop asked for.
    duty: f64,
    limited: bool,
    peak_a: f64,
    volt_seconds: f64,
    /// Cycles since the clock started, and since the limit last cut one short.
    count: u32,
    since_limited: u32,
}

impl Cycle {
    #[inline]
    pub fn next_edge_s(&self, path: Path) -> f64 {
        if path == Path::High { self.on_left_s } else { self.left_s }
    }

    #[inline]
    pub fn pass(&mut self, seconds: f64, volt_seconds: f64, current_a: f64) {
        self.left_s -= seconds;
        self.on_left_s -= seconds;
        self.volt_seconds += volt_seconds;
        self.peak_a = self.peak_a.max(current_a);
    }
}

impl Buck {
    pub(super) fn start_clock(&mut self) {
        (self.compensator, self.cycle) = (Compensator::new(&self.power), Cycle::default());
        self.start_cycle();
    }

    #[inline]
    pub(super) fn start_cycle(&mut self) {
        let period_s = self.power.stage.period_s;
        let soft_limit_a = if self.state == SOFT_START { SOFT_START_A.get(self.soft_steps() as usize) } else { None };
        let limit_a = soft_limit_a.copied().unwrap_or(self.silicon.i_lim_a);
        let duty = self.compensator.duty(&self.power, self.x);
        let allowed = if self.cycle.since_limited < CYCLES_TO_RECOVER { self.regular_duty(limit_a) } else { 1.0 };
        self.cycle = Cycle {
            limit_a,
            left_s: period_s,
            on_left_s: duty.min(allowed).clamp(0.0, 1.0) * period_s,
            duty,
            limited: allowed < duty.min(1.0),
            peak_a: self.x[0],
            volt_seconds: 0.0,
            ..self.cycle
        };
        self.path = Path::High;
    }

    /// How many steps of the soft start have passed. They share what the last rise leaves of the start-up time.
    fn soft_steps(&self) -> f64 {
        let (stage, start_s) = (&self.power.stage, self.silicon.start_s);
        let step_s = (start_s - (LAST_RISE_S_PER_V * stage.v_nominal).min(start_s / 4.0)) / SOFT_START_A.len() as f64;
        f64::from(self.cycle.count) * stage.period_s / step_s
    }

    /// The duty that ends this cycle where cycles that all peak at the limit begin.
    ///
    /// Above 50 % duty a bare limit comparator gives irregular cycles that supply less than the rated current, so the
    /// chip must do better than that, though its datasheet does not say how.
    fn regular_duty(&self, limit_a: f64) -> f64 {
        let (stage, v_out) = (&self.power.stage, self.power.output_v(self.x));
        let (_, rough_ripple_a) = stage.duty_and_ripple_a(v_out, limit_a);
        let (duty, ripple_a) = stage.duty_and_ripple_a(v_out, limit_a - rough_ripple_a / 2.0);
        if duty < 0.45 || ripple_a == 0.0 || ripple_a > limit_a && !self.may_reverse() {
            return 1.0;
        }
        duty + (limit_a - ripple_a - self.x[0]) * stage.l_h / (stage.v_in * stage.period_s)
    }

    /// Acts on the end of an interval. True at the clock's edge.
    #[inline]
    pub(super) fn follow_clock(&mut self, found: Option<Event>, observer: &mut impl Observer) -> bool {
        self.cycle.limited |= found == Some(Event::Peak);
        if self.cycle.left_s > 0.0 {
            if self.path == Path::High && (found == Some(Event::Peak) || self.cycle.on_left_s <= 0.0) {
                self.turn_off_high_side();
            }
            return false;
        }
        let Cycle { duty, limited, volt_seconds, count, since_limited, .. } = self.cycle;
        let shortfall = self.power.stage.v_nominal * self.power.stage.period_s - volt_seconds;
        // The integral rests while the switch cannot do more of what it asks for.
        if if shortfall > 0.0 { duty < 1.0 && !limited } else { duty > 0.0 } {
            self.compensator.integrate(shortfall);
        }
        self.cycle.count = count.saturating_add(1);
        self.cycle.since_limited = if limited { 0 } else { since_limited.saturating_add(1) };
        let is_ordinary = self.state == PWM && duty < 1.0 && !limited && !self.is_light();
        if !is_ordinary && let Some((to, cause, reason)) = self.next_state() {
            self.enter(to, cause, reason, observer);
        }
        if self.state == PFM {
            self.start_bursts();
        } else {
            self.start_cycle();
        }
        true
    }

    /// Whether the cycle that has ended met either of the datasheet's conditions for power-save mode.
    #[inline]
    fn is_light(&self) -> bool {
        !self.power.stage.forced && (self.path == Path::None || self.cycle.peak_a < i_skip_a(self.power.stage.v_in))
    }

    fn next_state(&self) -> Option<(State, Cause, Test)> {
        let (stage, cycle) = (&self.power.stage, &self.cycle);
        let output = Quantity::volts("the output", cycle.volt_seconds / stage.period_s);
        let risen = output.at_least("the edge of regulation", IN_REGULATION * stage.v_nominal);
        let fact = |words| Test::fact(true, words, "");
        match self.state {
            SOFT_START if risen.holds() => Some((PWM, REGULATING, risen)),
            SOFT_START => (self.soft_steps() >= 4.0).then(|| (PWM, REGULATING, fact("the last step has run its time"))),
            CURRENT_LIMIT => (cycle.since_limited >= CYCLES_TO_RECOVER)
                .then(|| (PWM, REGULATING, fact("the switch current stays under I_LIM"))),
            _ if cycle.limited => Some((CURRENT_LIMIT, OVERLOAD, fact("the switch current has reached I_LIM"))),
            DROPOUT => (!stage.starved().holds()).then(|| (PWM, REGULATING, stage.starved().not())),
            _ if cycle.duty >= 1.0 => stage.starved().holds().then(|| (DROPOUT, LOW_INPUT, stage.starved())),
            _ if self.is_light() && risen.holds() && stage.suits_bursts().holds() => {
                let peak = Quantity::new("the peak current", cycle.peak_a, Unit::Ampere);
                let skipped = peak.below("I_SKIP", i_skip_a(stage.v_in));
                let reason = if skipped.holds() { skipped } else { fact("the inductor's current has fallen to zero") };
                Some((PFM, LIGHT_LOAD, reason))
            }
            _ => None,
        }
    }
}
