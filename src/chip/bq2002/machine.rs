//! The state machine.

use super::inputs::LogicInputs;
use super::termination::Termination;
use super::*;
use crate::chip::timer::Timer;
use crate::chip::{
    Chip, Drive, Figures, Inputs, Note, Part, Quantity, Reading, Rules, Test, Threshold, Train, Transition,
};
use crate::units::Time;

/// What only the E and G have.
#[derive(Clone, Copy, Debug)]
struct VoltageOnly {
    lbat_share: f64,
    start_delay_s: f64,
    sync_pulse: (Time, Time),
    inhibit_after_s: f64,
    flash_period_s: f64,
}

#[derive(Clone, Debug)]
pub struct Bq2002 {
    rest: State,
    modes: [Mode; 3],
    v_on: f64,
    v_mcv: f64,
    pd_below_vcc_v: f64,
    tco_share: f64,
    htf_share: f64,
    ltf_share: Option<f64>,
    top_off_s: Option<(f64, f64)>,
    voltage_only: Option<VoltageOnly>,

    state: State,
    entered: Time,
    /// The state that `inhibited` returns to.
    paused: State,
    /// The safety timer, which also times the start delay.
    timer: Timer,
    /// BAT has been above V_MCV, so its fall means a new battery.
    battery_was_out: bool,
    logic: LogicInputs,
    termination: Termination,
}

/// The analog comparators at one instant.
struct Comparators {
    powered: Test,
    power_down: Test,
    max_voltage: Test,
    max_temperature: Test,
    cool_enough: Test,
    /// V_LBAT on the E and G, V_LTF on the T.
    other_start_limit: Test,
}

impl Bq2002 {
    pub(super) fn new(variant: Variant, part: &Part, figures: &Figures) -> Self {
        let voltage_only = variant.watches_voltage().then(|| VoltageOnly {
            lbat_share: figures.get("chip.v_lbat"),
            start_delay_s: figures.get("chip.t_dly"),
            sync_pulse: (Time::seconds(figures.get("chip.pulse_min")), Time::seconds(figures.get("chip.pulse_max"))),
            inhibit_after_s: figures.get("chip.inhibit_after"),
            flash_period_s: figures.get("chip.flash_period"),
        });
        Self {
            rest: variant.rest(),
            modes: modes(part, figures),
            v_on: figures.get("chip.v_on"),
            v_mcv: figures.get("chip.v_mcv"),
            pd_below_vcc_v: figures.get("chip.v_pd"),
            tco_share: figures.get("chip.v_tco"),
            htf_share: figures.get("chip.v_htf"),
            ltf_share: figures.find("chip.v_ltf"),
            top_off_s: figures.find("chip.top_off_width").zip(figures.find("chip.top_off_period")),
            voltage_only,
            state: OFF,
            entered: Time::ZERO,
            paused: FAST,
            timer: Timer::default(),
            battery_was_out: false,
            logic: LogicInputs::new(figures),
            termination: Termination::new(figures),
        }
    }

    fn mode(&self) -> &Mode {
        &self.modes[self.logic.tm]
    }

    #[inline(always)]
    fn comparators(&self, inputs: &Inputs) -> Comparators {
        let vcc = inputs.pins[VCC];
        let (bat, ts) = (Quantity::volts("BAT", inputs.pins[BAT]), Quantity::volts("TS", inputs.pins[TS]));
        Comparators {
            powered: Quantity::volts("VCC", vcc).at_least("the lowest supply", self.v_on),
            power_down: bat.above("V_PD", vcc - self.pd_below_vcc_v),
            max_voltage: bat.at_least("V_MCV", self.v_mcv),
            max_temperature: ts.at_most("V_TCO", self.tco_share * vcc),
            cool_enough: ts.above("V_HTF", self.htf_share * vcc),
            other_start_limit: match (self.voltage_only, self.ltf_share) {
                (Some(only), _) => bat.above("V_LBAT", only.lbat_share * vcc),
                (None, Some(share)) => ts.below("V_LTF", share * vcc),
                (None, None) => Test::fact(true, "", ""),
            },
        }
    }

    /// A cycle begins when `trigger` holds.
    fn begin_cycle(&self, trigger: Test, cause: Cause, is: &Comparators, inputs: &Inputs, rules: &mut Rules) {
        rules.go(FAST, cause, &[trigger, is.cool_enough, is.other_start_limit]);
        let latches = self.voltage_only.is_some() && inputs.pins[PENDING_OPTION] == 0.0;
        for limit in [is.cool_enough, is.other_start_limit] {
            rules.go(if latches { self.rest } else { PENDING }, NOT_QUALIFIED, &[trigger, limit.not()]);
        }
    }

    fn while_charging(&self, is: &Comparators, now: Time, rules: &mut Rules) {
        rules.go(self.rest, Cause::MAX_VOLTAGE, &[is.max_voltage]);
        rules.go(self.rest, Cause::MAX_TEMPERATURE, &[is.max_temperature]);
        let (mode, inh_is_high) = (self.mode(), self.logic.inh_is_high());
        let time_is_up = self.timer.reaches("the safety timer", mode.time_limit_s, now);
        match self.state {
            INHIBITED => return rules.go(self.paused, RESUME, &[inh_is_high.not()]),
            FAST => {
                let next = if mode.top_off { TOP_OFF } else { self.rest };
                let (cause, is_full) = self.termination.test(mode);
                let hold_off = self.timer.reaches("the hold-off", mode.hold_off_s, now);
                rules.go(next, cause, &[if hold_off.holds() { is_full } else { hold_off }]);
                rules.go(next, Cause::MAX_TIME, &[time_is_up]);
                rules.wake_at(self.termination.deadline());
            }
            _ => {
                rules.go(self.rest, Cause::MAX_TIME, &[time_is_up]);
                rules.go(
                    self.rest,
                    MODE_CHANGE,
                    &[Test::fact(!mode.top_off, "TM selects no top-off", "TM selects top-off")],
                );
            }
        }
        match self.voltage_only {
            Some(only) => {
                let long_enough = self.logic.inh.reaches("the INH filter", only.inhibit_after_s, now);
                rules.go(INHIBITED, INHIBIT, &[inh_is_high, long_enough]);
            }
            None => rules.go(INHIBITED, INHIBIT, &[inh_is_high]),
        }
    }

    fn warn(&self, inputs: &Inputs, rules: &mut Rules) {
        let vcc = inputs.pins[VCC];
        rules.supply("VCC", vcc, (4.0, 6.0), 7.0);
        for (pin, index) in [("BAT", BAT), ("TS", TS), ("TM", TM), ("INH", INH)] {
            rules.rating(pin, inputs.pins[index], 7.0);
        }
        if self.state != OFF {
            self.logic.warn(inputs, rules);
            rules.thermistor_input(inputs.pins[TS]);
            for (pin, index) in [("BAT", BAT), ("TS", TS)] {
                if rules.outside(inputs.pins[index], (0.0, vcc)) {
                    let pin_v = Quantity::volts(pin, inputs.pins[index]);
                    rules.warn(pin, &[pin_v.above("VCC", vcc)], "that is over the recommended range");
                    rules.warn(pin, &[pin_v.below("ground", 0.0)], "that is under the recommended range");
                }
            }
        }
    }

    /// Whether an INH pulse of this width takes a sample; warns if the real chip's answer is unknown.
    fn is_sync_pulse(&self, width: Time, notes: &mut Vec<Note>) -> bool {
        let Some(VoltageOnly { sync_pulse: (shortest, longest), inhibit_after_s, .. }) = self.voltage_only else {
            return false;
        };
        let (valid, reset) = ((shortest..=longest).contains(&width), Time::seconds(inhibit_after_s));
        if !valid && width <= reset {
            let text = format!(
                "The real chip's answer to an INH pulse of {width} is indeterminate, and here it does nothing: \
                 {shortest} to {longest} takes a sample, and over {reset} inhibits"
            );
            notes.push(Note::Warning { id: "INH pulse", text });
        }
        valid
    }

    fn cc(&self) -> Reading {
        let pulses = match self.state {
            OFF | LOW_POWER | FAST => return Reading::logic(true),
            TOP_OFF => self.top_off_s,
            _ => self.mode().trickle_s,
        };
        pulses.map_or(Reading::logic(false), |(width, period)| {
            Reading::pulsed(Train::new(self.entered, width, period), 0.0, 1.0)
        })
    }
}

impl Chip for Bq2002 {
    fn boxed_clone(&self) -> Box<dyn Chip> {
        Box::new(self.clone())
    }

    fn state(&self, _: usize) -> State {
        self.state
    }

    fn sense(&mut self, inputs: &Inputs, notes: &mut Vec<Note>) {
        let is = self.comparators(inputs);
        if !is.powered.holds() {
            return self.logic.inh.reset();
        }
        self.battery_was_out |= is.max_voltage.holds();
        let synchronized = self.logic.sense(inputs).is_some_and(|width| self.is_sync_pulse(width, notes));
        if self.state == FAST {
            let mode = &self.modes[self.logic.tm];
            let held_off = self.timer.elapsed(inputs.now) < Time::seconds(mode.hold_off_s);
            self.termination.sense(inputs, mode, held_off, synchronized, notes);
        }
    }

    fn rules(&self, inputs: &Inputs, rules: &mut Rules) {
        let is = self.comparators(inputs);
        if self.state != OFF {
            rules.go(OFF, Cause::POWER_OFF, &[is.powered.not()]);
        }
        if self.state != OFF && self.state != LOW_POWER {
            rules.go(LOW_POWER, POWER_DOWN, &[is.power_down]);
        }
        match (self.state, self.voltage_only) {
            (OFF, _) => {
                rules.go(LOW_POWER, POWER_DOWN, &[is.powered, is.power_down]);
                rules.go(self.rest, Cause::MAX_VOLTAGE, &[is.powered, is.max_voltage]);
                self.begin_cycle(is.powered, Cause::POWER_ON, &is, inputs, rules);
            }
            (LOW_POWER, _) => {
                self.begin_cycle(is.max_voltage.not(), Cause::NEW_BATTERY, &is, inputs, rules);
                rules.go(self.rest, WAKE_UP, &[is.power_down.not()]);
            }
            (START_DELAY, Some(only)) => {
                rules.go(self.rest, Cause::MAX_VOLTAGE, &[is.max_voltage]);
                let waited = self.timer.reaches("the start delay", only.start_delay_s, inputs.now);
                self.begin_cycle(waited, Cause::NEW_BATTERY, &is, inputs, rules);
            }
            (PENDING, _) => {
                rules.go(self.rest, Cause::MAX_VOLTAGE, &[is.max_voltage]);
                rules.go(FAST, Cause::QUALIFIED, &[is.cool_enough, is.other_start_limit]);
            }
            (FAST | TOP_OFF | INHIBITED, _) => self.while_charging(&is, inputs.now, rules),
            (_, voltage_only) => {
                rules.watch(&[is.max_voltage]);
                let not_yet =
                    Test::fact(false, "", "BAT must first rise above V_MCV, as when the battery is taken out");
                let inserted = if self.battery_was_out { is.max_voltage.not() } else { not_yet };
                match voltage_only {
                    Some(_) => rules.go(START_DELAY, Cause::NEW_BATTERY, &[inserted]),
                    None => self.begin_cycle(inserted, Cause::NEW_BATTERY, &is, inputs, rules),
                }
            }
        }
        self.warn(inputs, rules);
    }

    fn enter(&mut self, Transition { to, cause, .. }: Transition, inputs: &Inputs) {
        if to == INHIBITED {
            self.paused = self.state;
        } else if cause != RESUME {
            self.timer.reset();
        }
        self.timer.run_if(matches!(to, START_DELAY | FAST | TOP_OFF), inputs.now);
        self.termination.restart(to == FAST, inputs.now);
        self.battery_was_out = self.comparators(inputs).max_voltage.holds();
        (self.state, self.entered) = (to, inputs.now);
    }

    fn outputs(&self, _: &Inputs, readings: &mut [Reading]) {
        let shown = if self.state == INHIBITED { self.paused } else { self.state };
        let led = match (shown, self.voltage_only) {
            (PENDING, Some(only)) => Reading::flashing(self.entered, only.flash_period_s),
            _ => Reading::logic(!matches!(shown, FAST | PENDING)),
        };
        readings.copy_from_slice(&[self.cc(), led]);
    }

    fn drive(&self, _: &Inputs) -> Drive {
        Drive::Gate(self.cc())
    }

    fn thresholds(&self, inputs: &Inputs) -> Vec<Threshold> {
        let vcc = inputs.pins[VCC];
        let mut marks = vec![
            Threshold::new("vcc", "on", "chip.v_on", self.v_on),
            Threshold::new("bat", "V_MCV", "chip.v_mcv", self.v_mcv),
            Threshold::new("bat", "V_PD", "chip.v_pd", vcc - self.pd_below_vcc_v),
            Threshold::new("ts", "V_TCO", "chip.v_tco", self.tco_share * vcc),
            Threshold::new("ts", "V_HTF", "chip.v_htf", self.htf_share * vcc),
        ];
        marks.extend(
            self.voltage_only.map(|only| Threshold::new("bat", "V_LBAT", "chip.v_lbat", only.lbat_share * vcc)),
        );
        marks.extend(self.ltf_share.map(|share| Threshold::new("ts", "V_LTF", "chip.v_ltf", share * vcc)));
        marks.extend(self.logic.bands(vcc));
        marks
    }
}
