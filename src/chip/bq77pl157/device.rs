//! One device's state machine, timed by the voltage on its CD capacitor.

use std::ops::Range;

use super::equations::Delays;
use super::*;
use crate::chip::Test;
use crate::chip::timer::Timer;
use crate::units::Time;

const HELD_LOW: f64 = 1.0;
const PULLED_HIGH: f64 = 2.0;

#[derive(Clone, Copy, Debug)]
pub struct Levels {
    pub protect_v: f64,
    pub release_v: f64,
    pub gate_v: f64,
    reset_v: f64,
    pub delays: Delays,
}

impl Levels {
    pub fn new(figures: &Figures) -> Self {
        let protect_v = figures.get("chip.v_protect");
        Self {
            protect_v,
            release_v: protect_v - figures.get("chip.v_th"),
            gate_v: figures.get("chip.v_gate"),
            reset_v: figures.get("chip.v_reset"),
            delays: Delays::new(figures),
        }
    }
}

/// CD moves in a straight line from `volts` at `since`.
#[derive(Clone, Copy, Debug, Default)]
struct Ramp {
    since: Time,
    volts: f64,
    volts_per_s: f64,
}

impl Ramp {
    fn at(&self, now: Time) -> f64 {
        self.volts + self.volts_per_s * (now - self.since).as_secs()
    }
}

#[derive(Clone, Debug)]
pub struct Protector {
    cells: Range<usize>,
    pub state: State,
    cd: Ramp,
    /// LVIN as the device sees it, after the latency.
    lvin: bool,
    /// Runs while the pin differs from `lvin`.
    lvin_change: Timer,
    /// One of its own cells has been too high during this fault.
    own_fault: bool,
}

impl Protector {
    pub fn new(cells: Range<usize>) -> Self {
        Self { cells, state: NORMAL, cd: Ramp::default(), lvin: false, lvin_change: Timer::default(), own_fault: false }
    }

    pub fn is_tripped(&self) -> bool {
        matches!(self.state, FAULT | RECOVERING)
    }

    pub fn cell_volts<'a>(&self, inputs: &Inputs<'a>) -> &'a [f64] {
        &inputs.pins[FIRST_CELL..][self.cells.clone()]
    }

    /// The name and voltage of its highest cell.
    pub fn highest(&self, inputs: &Inputs) -> (&'static str, f64) {
        let names = CELL_NAMES[self.cells.clone()].iter().map(|name| name.1);
        names.zip(self.cell_volts(inputs).iter().copied()).fold(("", f64::MIN), |a, b| if b.1 > a.1 { b } else { a })
    }

    pub fn stack_v(&self, inputs: &Inputs) -> f64 {
        self.cell_volts(inputs).iter().sum()
    }

    pub fn vdd(&self, inputs: &Inputs) -> f64 {
        if inputs.pins[VDD] == 0.0 { self.stack_v(inputs) } else { 0.0 }
    }

    pub fn cd_v(&self, levels: &Levels, now: Time) -> f64 {
        self.cd.at(now).clamp(0.0, levels.delays.clamp_v)
    }

    /// Only the lowest device's CD pin can be forced.
    fn cd_is(&self, forcing: f64, inputs: &Inputs) -> bool {
        self.cells.start == 0 && inputs.pins[CD_PIN] == forcing
    }

    fn latency(&self, levels: &Levels, now: Time) -> Test {
        self.lvin_change.reaches("the LVIN latency", levels.delays.latency_s, now)
    }

    fn overvoltage(&self, levels: &Levels, inputs: &Inputs) -> Test {
        let (name, volts) = self.highest(inputs);
        Quantity::volts(name, volts).above("V_PROTECT", levels.protect_v)
    }

    pub fn sense(&mut self, levels: &Levels, lvo_above: bool, inputs: &Inputs) {
        let (now, delays) = (inputs.now, &levels.delays);
        if self.latency(levels, now).holds() {
            self.lvin = !self.lvin;
            self.lvin_change.reset();
        }
        self.lvin_change.count_while(lvo_above != self.lvin, now);
        self.own_fault = self.is_tripped() && (self.own_fault || self.overvoltage(levels, inputs).holds());

        let amperes = match self.state {
            TIMING if self.lvin => delays.stack_a,
            TIMING => delays.timing_a,
            FAULT => delays.tripped_a,
            RECOVERING if self.own_fault => -delays.recovery_a,
            _ => -delays.reset_a,
        };
        let volts_per_s = amperes / inputs.pins[C_CD];
        if self.cd_is(HELD_LOW, inputs) {
            self.cd = Ramp::default();
        } else if self.cd_is(PULLED_HIGH, inputs) {
            self.cd = Ramp { volts: delays.clamp_v, ..Ramp::default() };
        } else if volts_per_s != self.cd.volts_per_s {
            self.cd = Ramp { since: now, volts: self.cd_v(levels, now), volts_per_s };
        }
    }

    pub fn rules(&self, levels: &Levels, inputs: &Inputs, rules: &mut Rules) {
        let (name, highest_v) = self.highest(inputs);
        let (over, cd) = (self.overvoltage(levels, inputs), Quantity::volts("CD", self.cd.at(inputs.now)));
        let lvin = Test::fact(self.lvin, "LVIN is high", "LVIN is low");
        let free = Test::fact(!self.cd_is(HELD_LOW, inputs), "", "CD is held low");
        let powered = Quantity::volts("VDD", self.vdd(inputs)).at_least("the reset level", levels.reset_v);
        let at_clamp = cd.at_least("V_CD,TH2", levels.delays.clamp_v);
        // A trip through LVIN alone has no hysteresis to wait for.
        let cells_recovered = match self.own_fault {
            true => Quantity::volts(name, highest_v).below("the release level", levels.release_v),
            false => over.not(),
        };
        let quiet = Test::fact(!self.lvin, if self.own_fault { "" } else { "LVIN is low" }, "LVIN is high");
        let is_top = self.cells.end == inputs.pins[CELLS] as usize;

        if self.state != NORMAL {
            rules.go(NORMAL, VDD_RESET, &[powered.not()]);
        }
        match self.state {
            _ if free.holds() => {}
            TIMING => rules.go(NORMAL, CLEARED, &[free.not()]),
            FAULT | RECOVERING => rules.go(NORMAL, RECOVERED, &[free.not(), cells_recovered, quiet]),
            _ => {}
        }
        let triggers = [(LEVEL_SHIFT, lvin), (OVERVOLTAGE, over)];
        let triggers = &triggers[usize::from(is_top)..];
        match self.state {
            NORMAL => {
                let powered = Test::fact(rules.watch(&[powered]), "", "VDD is too low");
                triggers.iter().for_each(|(cause, test)| rules.go(TIMING, *cause, &[*test, free, powered]));
            }
            TIMING => {
                rules.go(NORMAL, CLEARED, &[over.not(), Test::fact(!self.lvin, "", "LVIN is high")]);
                let (cause, test) = triggers[if self.lvin { 0 } else { triggers.len() - 1 }];
                rules.go(FAULT, cause, &[test, cd.at_least("V_CD,TH1", levels.delays.trip_v)]);
            }
            FAULT => {
                let unlatched = Test::fact(inputs.pins[LATCH] == 0.0, "", "the fault is latched");
                let not_pulled = Test::fact(!self.cd_is(PULLED_HIGH, inputs), "", "CD is pulled high");
                let clamped = Test::fact(at_clamp.holds(), "", "CD is still rising to V_CD,TH2");
                rules.go(RECOVERING, CLEARED, &[cells_recovered, quiet, clamped, unlatched, not_pulled]);
            }
            _ => {
                if !is_top {
                    rules.go(FAULT, LEVEL_SHIFT, &[lvin]);
                }
                rules.go(FAULT, OVERVOLTAGE, &[cells_recovered.not()]);
                rules.go(NORMAL, RECOVERED, &[cd.at_most("V_CD,TH1", levels.delays.trip_v)]);
            }
        }
        rules.watch(&[over, at_clamp, cd.above("", 0.0), self.latency(levels, inputs.now)]);
        rules.supply("VDD", self.vdd(inputs), (4.2, 30.0), 35.0);
    }

    pub fn enter(&mut self, to: State, levels: &Levels, inputs: &Inputs) {
        self.state = to;
        // Noted at once: opening the FET lowers the cells before they are next sensed.
        self.own_fault |= self.overvoltage(levels, inputs).holds();
    }
}
