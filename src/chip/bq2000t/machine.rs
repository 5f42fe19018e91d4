//! The state machine.

use super::equations::{HOLD_OFF_DIVISOR, has_top_off};
use super::pins::{self, Comparators, Levels};
use super::*;
use crate::chip::sampler::{Fall, History};
use crate::chip::timer::Timer;
use crate::chip::{
    Chip, Drive, Figures, Inputs, Note, Quantity, Reading, Rules, Shape, Test, Threshold, Train, Transition,
};
use crate::units::{Time, Unit};

#[derive(Clone, Debug)]
pub struct Bq2000t {
    levels: Levels,
    rate_share_per_minute: f64,
    sample_period_s: f64,
    pulse_period_s: f64,
    top_off_width_s: f64,
    rc_level_v: f64,

    state: State,
    entered: Time,
    timer: Timer,
    li_ion: bool,
    /// A top-off is under way, or paused by heat or cold.
    top_off_owed: bool,
    next_sample: Time,
    history: History<2>,
    /// When the latest sample was taken, and the history before it: a step at that very instant replaces it.
    retake: Option<(Time, History<2>)>,
    fall: Fall,
}

impl Bq2000t {
    pub(super) fn new(figures: &Figures) -> Self {
        Self {
            levels: Levels::new(figures),
            rate_share_per_minute: figures.get("chip.v_therm"),
            sample_period_s: figures.get("chip.sample_period"),
            pulse_period_s: figures.get("chip.pulse_period"),
            top_off_width_s: figures.get("chip.top_off_width"),
            rc_level_v: figures.get("chip.rc_level"),
            state: OFF,
            entered: Time::ZERO,
            timer: Timer::default(),
            li_ion: false,
            top_off_owed: false,
            next_sample: Time::NEVER,
            history: History::EMPTY,
            retake: None,
            fall: Fall::default(),
        }
    }

    fn mto_s(&self, inputs: &Inputs) -> f64 {
        self.levels.equations.mto_s(inputs.pins[R_MTO], inputs.pins[C_MTO])
    }

    /// Constant voltage gets what is left of the first time limit plus a second.
    fn time_limit_s(&self, inputs: &Inputs) -> f64 {
        self.mto_s(inputs) * if self.li_ion { 2.0 } else { 1.0 }
    }

    fn time_is_up(&self, inputs: &Inputs) -> Test {
        self.timer.reaches("the safety timer", self.time_limit_s(inputs), inputs.now)
    }

    fn hold_off(&self, inputs: &Inputs) -> Test {
        self.timer.reaches("the hold-off", self.mto_s(inputs) / HOLD_OFF_DIVISOR, inputs.now)
    }

    /// The fall of TS over two sample periods that ends the charge.
    fn rate_limit_v(&self, inputs: &Inputs) -> f64 {
        inputs.pins[VCC] * self.rate_share_per_minute * 2.0 * self.sample_period_s / 60.0
    }

    /// When `trigger` holds, the battery is qualified for `fast` or held back.
    fn qualify(&self, trigger: Test, fast: State, cause: Cause, is: &Comparators, rules: &mut Rules) {
        let cool = if self.state == SUSPENDED { is.cooled } else { is.hot.not() };
        if self.state != SUSPENDED {
            rules.go(SUSPENDED, TOO_HOT, &[trigger, is.hot]);
        }
        if self.state == CONDITIONING {
            return rules.go(fast, cause, &[is.revived, cool, is.warmed]);
        }
        rules.go(CONDITIONING, LOW_BATTERY, &[trigger, is.low, cool]);
        rules.go(CONDITIONING, TOO_COLD, &[trigger, is.cold]);
        rules.go(fast, cause, &[trigger, is.low.not(), cool, is.cold.not()]);
    }

    fn in_fast_charge(&self, is: &Comparators, inputs: &Inputs, rules: &mut Rules) {
        rules.go(HOT_HOLD, Cause::MAX_TEMPERATURE, &[is.cut_off]);
        rules.go(CONDITIONING, TOO_COLD, &[is.cold]);
        if self.state == FAST_CV {
            rules.go(DONE, Cause::MIN_CURRENT, &[is.min_current]);
            // One step could otherwise swing SNS right through the band of small currents.
            rules.watch(&[Quantity::volts("", inputs.pins[SNS]).above("", 0.0)]);
            return rules.go(DONE, Cause::MAX_TIME, &[self.time_is_up(inputs)]);
        }
        rules.go(FAST_CV, Cause::REGULATION, &[is.at_mcv]);
        let next = match (is.hot.holds(), has_top_off(inputs.pins[R_MTO], inputs.pins[C_MTO])) {
            (true, _) => HOT_HOLD,
            (false, true) => TOP_OFF,
            (false, false) => TRICKLE,
        };
        let hold_off = self.hold_off(inputs);
        let rate = self.fall.test("fall of TS in 16 s", "TS", "its level 16 s ago,", self.rate_limit_v(inputs));
        rules.go(next, Cause::TEMPERATURE_RATE, &[if hold_off.holds() { rate } else { hold_off }]);
        rules.go(next, Cause::MAX_TIME, &[self.time_is_up(inputs)]);
        rules.wake_at(self.next_sample);
    }

    fn after_fast_charge(&self, is: &Comparators, inputs: &Inputs, rules: &mut Rules) {
        if self.li_ion {
            return rules.go(DONE, COOLED, &[is.cooled]);
        }
        rules.go(DONE, Cause::MAX_VOLTAGE, &[is.at_mcv]);
        match self.state {
            TOP_OFF => {
                rules.go(HOT_HOLD, Cause::MAX_TEMPERATURE, &[is.cut_off]);
                rules.go(HOT_HOLD, TOO_HOT, &[is.hot]);
                rules.go(TRICKLE, Cause::MAX_TIME, &[self.time_is_up(inputs)]);
                rules.go(TRICKLE, TOO_COLD, &[is.cold]);
            }
            TRICKLE => {
                rules.go(HOT_HOLD, TOO_HOT, &[is.hot]);
                if self.top_off_owed {
                    rules.go(TOP_OFF, WARMED, &[is.warmed]);
                }
            }
            _ => {
                rules.go(if self.top_off_owed { TOP_OFF } else { TRICKLE }, COOLED, &[is.cooled]);
                rules.watch(&[is.cut_off, self.time_is_up(inputs)]);
            }
        }
    }

    fn modulator(&self, inputs: &Inputs) -> Reading {
        let pulses = |width_s| Reading::pulsed(Train::new(self.entered, width_s, self.pulse_period_s), 0.0, 1.0);
        match self.state {
            _ if self.levels.compare(inputs).over_current.holds() => Reading::logic(false),
            FAST_CC | FAST_CV => Reading::logic(true),
            TOP_OFF => pulses(self.top_off_width_s),
            CONDITIONING | TRICKLE => pulses(self.levels.equations.trickle_width_s(inputs.pins[R_MTO])),
            _ => Reading::logic(false),
        }
    }

    fn rc(&self, inputs: &Inputs) -> Reading {
        if self.timer.is_running() || self.state == DONE {
            let period_s = inputs.pins[R_MTO] * inputs.pins[C_MTO];
            let train = Train::new(self.entered, period_s, period_s);
            Reading::shaped(self.rc_level_v, Shape::Sawtooth { train, swing: 1.0 })
        } else {
            Reading::steady(if matches!(self.state, OFF | SLEEP) { 0.0 } else { self.rc_level_v })
        }
    }
}

impl Chip for Bq2000t {
    fn boxed_clone(&self) -> Box<dyn Chip> {
        Box::new(self.clone())
    }

    fn state(&self, _: usize) -> State {
        self.state
    }

    fn sense(&mut self, inputs: &Inputs, notes: &mut Vec<Note>) {
        if self.state == HOT_HOLD && (self.levels.compare(inputs).cut_off.holds() || self.time_is_up(inputs).holds()) {
            self.top_off_owed = false;
            self.timer.reset();
        }
        if inputs.now >= self.next_sample {
            self.retake = Some((inputs.now, self.history));
            self.next_sample += Time::seconds(self.sample_period_s);
        }
        if let Some((_, earlier)) = self.retake.filter(|(at, _)| *at == inputs.now) {
            self.history = earlier;
            let volts = inputs.pins[TS] + inputs.on_ts.at(inputs.now);
            notes.push(Note::Sample { pin: TS, volts });
            let fall = self.history.push(volts, self.rate_limit_v(inputs));
            self.fall = if self.hold_off(inputs).holds() { fall } else { fall.ignored() };
        }
    }

    fn rules(&self, inputs: &Inputs, rules: &mut Rules) {
        let is = self.levels.compare(inputs);
        if self.state != OFF {
            rules.go(OFF, Cause::POWER_OFF, &[is.powered.not()]);
        }
        if !matches!(self.state, OFF | SLEEP) {
            rules.go(SLEEP, POWER_DOWN, &[is.sleepy]);
        }
        if !matches!(self.state, OFF | SLEEP | ABSENT) {
            rules.go(ABSENT, BATTERY_REMOVED, &[is.removed]);
        }
        match self.state {
            OFF => {
                rules.go(SLEEP, POWER_DOWN, &[is.powered, is.sleepy]);
                rules.go(ABSENT, BATTERY_REMOVED, &[is.powered, is.over_mcv]);
                self.qualify(is.powered, FAST_CC, Cause::POWER_ON, &is, rules);
            }
            SLEEP | ABSENT => self.qualify(is.at_mcv.not(), FAST_CC, Cause::NEW_BATTERY, &is, rules),
            CONDITIONING | SUSPENDED => {
                let fast = if self.li_ion { FAST_CV } else { FAST_CC };
                self.qualify(Test::fact(true, "", ""), fast, Cause::QUALIFIED, &is, rules);
            }
            FAST_CC | FAST_CV => self.in_fast_charge(&is, inputs, rules),
            DONE if self.li_ion => self.qualify(is.depleted, FAST_CC, Cause::RECHARGE, &is, rules),
            DONE => {}
            _ => self.after_fast_charge(&is, inputs, rules),
        }
        // A limit that a ramp of R_MTO or C_MTO lowers is passed before its deadline.
        let elapsed = Quantity::new("", self.timer.elapsed(inputs.now).as_secs(), Unit::Second);
        rules.watch(&[is.over_current, elapsed.above("", self.time_limit_s(inputs) + 1e-6)]);
        pins::warn(inputs, self.state != OFF, rules);
    }

    fn enter(&mut self, Transition { to, cause, .. }: Transition, inputs: &Inputs) {
        if matches!(self.state, OFF | SLEEP | ABSENT | DONE) {
            self.timer.reset();
            (self.li_ion, self.top_off_owed) = (false, false);
        }
        if self.state == FAST_CC && matches!(cause, Cause::TEMPERATURE_RATE | Cause::MAX_TIME) {
            self.timer.reset();
            self.top_off_owed = has_top_off(inputs.pins[R_MTO], inputs.pins[C_MTO]);
        } else if cause.ends_charge {
            self.top_off_owed = false;
        }
        self.li_ion |= to == FAST_CV;
        self.timer.run_if(matches!(to, FAST_CC | FAST_CV | TOP_OFF) || to == HOT_HOLD && self.top_off_owed, inputs.now);
        self.next_sample = if to == FAST_CC { inputs.now + Time::seconds(self.sample_period_s) } else { Time::NEVER };
        (self.history, self.retake, self.fall) = (History::EMPTY, None, Fall::default());
        (self.state, self.entered) = (to, inputs.now);
    }

    fn outputs(&self, inputs: &Inputs, readings: &mut [Reading]) {
        let led = match self.state {
            CONDITIONING | SUSPENDED => Reading::flashing(self.entered, self.pulse_period_s),
            state => Reading::logic(!matches!(state, FAST_CC | FAST_CV)),
        };
        let i_sns = Reading::steady(inputs.pins[SNS].abs() / inputs.pins[R_SNS]);
        readings.copy_from_slice(&[self.modulator(inputs), led, self.rc(inputs), i_sns]);
    }

    fn drive(&self, inputs: &Inputs) -> Drive {
        // In the other states reaching V_MCV is itself a transition.
        let regulates = matches!(self.state, FAST_CV | CONDITIONING);
        let bat_limit_v = if regulates { self.levels.v_mcv } else { f64::INFINITY };
        Drive::Buck { gate: self.modulator(inputs), sense_v: self.levels.equations.v_sns, bat_limit_v }
    }

    fn thresholds(&self, inputs: &Inputs) -> Vec<Threshold> {
        self.levels.thresholds(inputs.pins[VCC])
    }
}
