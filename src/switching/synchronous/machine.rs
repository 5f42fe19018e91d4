//! The bq2501x's converter from one switching instant to the next.

mod bursts;
mod clock;

use self::bursts::Burst;
use self::clock::Cycle;
use super::compensator::Compensator;
use super::power::{Capacitor, Path, Power};
use crate::chip::bq2501x::converter::{
    DISABLED, ENABLED, OFF, PFM, PWM, REGULATING, SOFT_START, Silicon, Stage, UNDERVOLTAGE,
};
use crate::chip::{Cause, Quantity, State, Test};
use crate::switching::linear::HORIZON_S;
use crate::switching::machine::{Change, Interval, Machine, Observer};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Event {
    Knee,
    CurrentStopped,
    /// The switch current has reached the limit in force, or a power-save pulse has topped out.
    Peak,
    CompLow,
    CompHigh,
    CompLow2,
}

#[derive(Clone, Debug)]
pub struct Buck {
    silicon: Silicon,
    power: Power,
    compensator: Compensator,
    state: State,
    path: Path,
    /// The inductor's current and the voltage inside the capacitor.
    x: [f64; 2],
    now_s: f64,
    cycle: Cycle,
    burst: Burst,
}

impl Buck {
    /// Disabled, with the output at zero.
    pub fn off(silicon: Silicon, stage: Stage, capacitor: Capacitor) -> Self {
        let power = Power::new(stage, capacitor, true);
        Self {
            silicon,
            compensator: Compensator::new(&power),
            power,
            state: OFF,
            path: Path::None,
            x: [0.0; 2],
            now_s: 0.0,
            cycle: Cycle::default(),
            burst: Burst::default(),
        }
    }

    /// In PWM, close to where the averaged model puts it.
    pub fn running(silicon: Silicon, stage: Stage, capacitor: Capacitor) -> Self {
        let overloaded = stage.peak_a(stage.highest_v()) > silicon.i_lim_a;
        let v_out = if overloaded { stage.limited_v(silicon.i_lim_a) } else { stage.highest_v() };
        let valley_a = stage.drawn_a(v_out) - stage.ripple_a(v_out) / 2.0;
        let mut buck = Self {
            power: Power::new(stage, capacitor, v_out < stage.knee_v()),
            state: PWM,
            x: [if stage.forced { valley_a } else { valley_a.max(0.0) }, v_out],
            ..Self::off(silicon, stage, capacitor)
        };
        buck.start_cycle();
        buck
    }

    /// The inductor's current and the voltage inside the capacitor.
    pub fn states(&self) -> [f64; 2] {
        self.x
    }

    pub fn response_s(&self) -> f64 {
        self.compensator.response_s
    }

    /// A step in the battery, the load or EN.
    pub fn apply(&mut self, stage: Stage, enabled: bool, observer: &mut impl Observer) {
        self.power = Power::new(stage, self.power.capacitor, self.power.sagging);
        let enabled = Test::fact(enabled, "EN is high", "EN is low");
        let supplied = Quantity::volts("BAT", stage.v_in).at_least("the lockout", self.silicon.v_lockout);
        if self.state == OFF {
            if enabled.holds() && supplied.holds() {
                self.enter(
                    SOFT_START,
                    ENABLED,
                    Test::fact(true, "EN is high and BAT is above the lockout", ""),
                    observer,
                );
                self.start_clock();
            }
        } else if let Some((test, cause)) =
            [(enabled, DISABLED), (supplied, UNDERVOLTAGE)].into_iter().find(|(test, _)| !test.holds())
        {
            self.enter(OFF, cause, test.not(), observer);
            self.turn_off_high_side();
        }
    }

    fn enter(&mut self, to: State, cause: Cause, reason: Test, observer: &mut impl Observer) {
        observer.change(Change { at_s: self.now_s, from: Some(self.state), to, cause, reason });
        self.state = to;
    }

    #[inline]
    fn is_clocked(&self) -> bool {
        self.state != OFF && self.state != PFM
    }

    /// Whether the low-side switch stays on when the current reverses.
    #[inline]
    fn may_reverse(&self) -> bool {
        self.power.stage.forced && self.is_clocked() && self.state != SOFT_START
    }

    #[inline]
    fn turn_off_high_side(&mut self) {
        self.path = match self.x[0] {
            amperes if amperes > 0.0 || self.may_reverse() => Path::Low,
            amperes if amperes < 0.0 => Path::Back,
            _ => Path::None,
        };
    }
}

impl Machine for Buck {
    fn now_s(&self) -> f64 {
        self.now_s
    }

    #[inline]
    fn step(&mut self, until_s: f64, observer: &mut impl Observer) -> bool {
        let (path, clocked) = (self.path, self.is_clocked());
        let circuit = self.power.circuit(path);
        let states @ [current, inside] = circuit.curves(self.x);
        let output = self.power.output(states);
        let timer_s = if clocked { self.cycle.next_edge_s(path) } else { HORIZON_S };
        let mut search = circuit.search(timer_s.min(until_s - self.now_s));
        match path {
            Path::High if clocked => search.watch(current - self.cycle.limit_a, Event::Peak),
            Path::Low if !self.may_reverse() => search.watch(-current, Event::CurrentStopped),
            Path::Back => search.watch(current, Event::CurrentStopped),
            Path::High | Path::Low | Path::None => {}
        }
        if self.state == PFM {
            self.watch_burst(&mut search, current, output);
        }
        search.watch(self.power.past_knee(output), Event::Knee);
        let (end, found) = (search.end, search.found);

        observer.interval(&Interval {
            start_s: self.now_s,
            circuit,
            end,
            current,
            voltage: output,
            node: self.power.node(path, current, output),
            on: matches!(path, Path::High | Path::Back),
            state: Some(self.state),
        });
        self.x = [current.at(&end), inside.at(&end)];
        self.now_s += end.t;
        match found {
            Some(Event::Knee) => self.power = Power::new(self.power.stage, self.power.capacitor, !self.power.sagging),
            Some(Event::CurrentStopped) => (self.path, self.x[0]) = (Path::None, 0.0),
            _ => {}
        }
        if clocked {
            self.cycle.pass(end.t, output.area(&end), self.x[0]);
            self.follow_clock(found, observer)
        } else if self.state == PFM {
            let at_rest = end.t == HORIZON_S || path == Path::High && (self.x[0] - current.start).abs() < 1e-10;
            self.follow_burst(found, at_rest, observer)
        } else {
            true
        }
    }

    fn restart_clock(&mut self, observer: &mut impl Observer) {
        self.now_s = 0.0;
        let (cause, words) = if self.state == OFF {
            (DISABLED, "EN is low or BAT is under the lockout")
        } else {
            (REGULATING, "the converter has been running for long")
        };
        observer.change(Change { at_s: 0.0, from: None, to: self.state, cause, reason: Test::fact(true, words, "") });
    }
}
