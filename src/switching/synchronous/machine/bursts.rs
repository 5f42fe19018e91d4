//! Power-save mode: pulses up to I_PEAK, in bursts between two comparator thresholds.

use super::{Buck, Event};
use crate::chip::Quantity;
use crate::chip::bq2501x::converter::{HEAVY_LOAD, LOW_INPUT, PWM, i_peak_a};
use crate::switching::linear::{Curve, Search};
use crate::switching::machine::Observer;
use crate::switching::synchronous::power::Path;

#[derive(Clone, Copy, Debug, Default)]
pub struct Burst {
    /// The output has reached comp high, so the pulse under way is the last.
    satisfied: bool,
    /// The output at which PWM takes over. PWM hands over at nominal, so this starts lower and rises to nominal once
    /// the pulses have lifted the output.
    floor_v: f64,
    /// The output after the last pulse of this burst.
    last_v: f64,
}

impl Buck {
    fn above_nominal_v(&self, share: f64) -> f64 {
        self.power.stage.v_nominal * (1.0 + share)
    }

    pub(super) fn start_bursts(&mut self) {
        let v_nominal = self.power.stage.v_nominal;
        let floor_v = self.power.output_v(self.x).min(v_nominal) - v_nominal * self.silicon.comp_low;
        self.burst = Burst {
            satisfied: self.power.output_v(self.x) > self.above_nominal_v(self.silicon.comp_low),
            floor_v,
            last_v: 0.0,
        };
        if self.burst.satisfied {
            self.burst.floor_v = v_nominal;
            self.turn_off_high_side();
        } else {
            self.path = Path::High;
        }
    }

    pub(super) fn watch_burst(&self, search: &mut Search<Event>, current: Curve, output: Curve) {
        if self.path == Path::None {
            return search.watch(-output + self.above_nominal_v(self.silicon.comp_low), Event::CompLow);
        }
        if self.path == Path::High {
            search.watch(current - i_peak_a(self.power.stage.v_in), Event::Peak);
            if self.burst.satisfied {
                // Near dropout the current never reaches I_PEAK, and the last pulse must end all the same.
                search.watch(-self.power.circuit(self.path).derivative(current), Event::Peak);
            }
        }
        if !self.burst.satisfied {
            search.watch(output - self.above_nominal_v(self.silicon.comp_high), Event::CompHigh);
        }
        search.watch(-output + self.burst.floor_v, Event::CompLow2);
    }

    /// Acts on the end of an interval. True as a burst starts, or if nothing moves any more.
    pub(super) fn follow_burst(&mut self, found: Option<Event>, at_rest: bool, observer: &mut impl Observer) -> bool {
        let (stage, v_out) = (self.power.stage, self.power.output_v(self.x));
        if v_out >= self.above_nominal_v(self.silicon.comp_low) || found.is_none() && at_rest {
            self.burst.floor_v = stage.v_nominal;
        }
        match found {
            Some(Event::Peak) => self.turn_off_high_side(),
            Some(Event::CompHigh) => self.burst.satisfied = true,
            Some(Event::CurrentStopped) if !self.burst.satisfied => self.path = Path::High,
            Some(Event::CompLow) => (self.path, self.burst.satisfied, self.burst.last_v) = (Path::High, false, 0.0),
            Some(Event::CompLow2) => {
                let cause = if stage.starved().holds() { LOW_INPUT } else { HEAVY_LOAD };
                let fallen = Quantity::volts("the output", v_out.min(self.burst.floor_v));
                self.enter(PWM, cause, fallen.at_most("comp low 2", self.burst.floor_v), observer);
                self.start_clock();
            }
            Some(Event::CurrentStopped | Event::Knee) | None => {}
        }
        // Pulses that hold the output without ever reaching comp high repeat one by one.
        let pulses_on = found == Some(Event::CurrentStopped) && self.repeats(v_out);
        found == Some(Event::CompLow) || pulses_on || found.is_none() && at_rest
    }

    /// Whether this pulse has left the output where the one before it did.
    fn repeats(&mut self, v_out: f64) -> bool {
        !self.burst.satisfied && (std::mem::replace(&mut self.burst.last_v, v_out) - v_out).abs() < 1e-9
    }
}
