//! The charger's state machine.

use super::equations::{I_CHARGE_RANGE_A, SetCurrents, TJ_MAX_C};
use super::supply::Supply;
use super::*;
use crate::chip::timer::Timer;
use crate::chip::{Figures, Quantity, Test};
use crate::units::{Time, Unit};

#[derive(Clone, Copy, Debug)]
struct Limits {
    set: SetCurrents,
    v_reg: f64,
    v_lowv: f64,
    v_rch: f64,
    precharge_s: f64,
    taper_s: f64,
    charge_s: f64,
    deglitch_s: f64,
    deglitch_term_s: f64,
    fault_a: f64,
    shutdown_c: f64,
    resume_c: f64,
    sleep_leakage_a: f64,
    idle_leakage_a: f64,
}

/// How long each deglitched condition has held.
#[derive(Clone, Copy, Debug, Default)]
struct Filters {
    no_supply: Timer,
    low: Timer,
    tapered: Timer,
    untapered: Timer,
    terminated: Timer,
    charged: Timer,
    depleted: Timer,
}

#[derive(Clone, Debug)]
pub struct Charger {
    limits: Limits,
    supply: Supply,
    pub state: State,
    /// The state that `thermal-suspend` returns to.
    paused: State,
    filters: Filters,
    precharge_timer: Timer,
    charge_timer: Timer,
    taper_timer: Timer,
    /// Outlasts sleep.
    faulted: bool,
    /// Since the fault, BAT has been above V_RCH: the test current is off, and a fall clears the fault.
    fault_may_clear: bool,
}

/// The comparators at one instant.
struct Comparators {
    low: Test,
    regulating: Test,
    charged: Test,
    depleted: Test,
    under_taper: Test,
    under_term: Test,
}

impl Charger {
    pub fn new(figures: &Figures) -> Self {
        let get = |key| figures.get(key);
        let limits = Limits {
            set: SetCurrents::new(figures),
            v_reg: get("chip.v_reg"),
            v_lowv: get("chip.v_lowv"),
            v_rch: get("chip.v_reg") - get("chip.v_rch"),
            precharge_s: get("chip.t_prechg"),
            taper_s: get("chip.t_taper"),
            charge_s: get("chip.t_chg"),
            deglitch_s: get("chip.deglitch"),
            deglitch_term_s: get("chip.deglitch_term"),
            fault_a: get("chip.i_fault"),
            shutdown_c: get("chip.t_shutdown"),
            resume_c: get("chip.t_shutdown") - get("chip.t_hysteresis"),
            sleep_leakage_a: get("chip.i_sleep"),
            idle_leakage_a: get("chip.i_done"),
        };
        Self {
            limits,
            supply: Supply::new(figures),
            state: SLEEP,
            paused: FAST_CC,
            filters: Filters::default(),
            precharge_timer: Timer::default(),
            charge_timer: Timer::default(),
            taper_timer: Timer::default(),
            faulted: false,
            fault_may_clear: false,
        }
    }

    #[inline]
    fn is_fast(&self) -> bool {
        matches!(self.state, FAST_CC | FAST_CV | TAPER)
    }

    #[inline]
    fn set_a(&self, set_v: f64, inputs: &Inputs) -> f64 {
        self.limits.set.current_a(set_v, inputs.pins[R_SET])
    }

    /// The current that this state asks for, before dropout and voltage regulation.
    #[inline]
    pub fn programmed_a(&self, inputs: &Inputs) -> f64 {
        let (set, usb_a) = (&self.limits.set, self.supply.usb_limit_a(inputs));
        match self.state {
            PRECHARGE => self.set_a(set.v_precharge, inputs).min(usb_a.unwrap_or(f64::INFINITY)),
            FAULT if !self.fault_may_clear => self.limits.fault_a,
            _ if self.is_fast() => usb_a.unwrap_or_else(|| self.set_a(set.v_set, inputs)),
            _ => 0.0,
        }
    }

    /// In `fast-cc` reaching V_REG is itself a transition, which is easier to solve for than a corner.
    pub fn limit_v(&self) -> f64 {
        if self.state == FAST_CC { f64::INFINITY } else { self.limits.v_reg }
    }

    pub fn pass_transistor(&self, inputs: &Inputs) -> (f64, f64) {
        self.supply.pass_transistor(inputs)
    }

    pub fn leakage_a(&self) -> f64 {
        match self.state {
            SLEEP => self.limits.sleep_leakage_a,
            STANDBY | DONE | FAULT | THERMAL_SUSPEND => self.limits.idle_leakage_a,
            _ => 0.0,
        }
    }

    #[inline]
    fn regulating(&self, inputs: &Inputs) -> Test {
        Quantity::volts("BAT", inputs.pins[BAT]).at_least("V_REG", self.limits.v_reg)
    }

    /// What the supply's headroom lets through.
    fn dropout_a(&self, inputs: &Inputs) -> f64 {
        let (supply_v, resistance_ohm) = self.pass_transistor(inputs);
        (supply_v - inputs.pins[BAT]) / resistance_ohm
    }

    #[inline]
    pub fn current_a(&self, inputs: &Inputs) -> f64 {
        let accepted_a = if self.regulating(inputs).holds() { inputs.pins[I_ACCEPT] } else { f64::INFINITY };
        self.programmed_a(inputs).min(self.dropout_a(inputs)).min(accepted_a).max(0.0)
    }

    #[inline(always)]
    fn comparators(&self, inputs: &Inputs) -> Comparators {
        let bat = Quantity::volts("BAT", inputs.pins[BAT]);
        let current = Quantity::new("the current", self.current_a(inputs), Unit::Ampere);
        Comparators {
            low: bat.below("V_LOWV", self.limits.v_lowv),
            regulating: self.regulating(inputs),
            charged: bat.above("V_RCH", self.limits.v_rch),
            depleted: bat.below("V_RCH", self.limits.v_rch),
            under_taper: current.below("I_TAPER", self.set_a(self.limits.set.v_taper, inputs)),
            under_term: current.below("I_TERM", self.set_a(self.limits.set.v_term, inputs)),
        }
    }

    pub fn sense(&mut self, inputs: &Inputs) {
        self.supply.sense(inputs);
        let (is, now, fast) = (self.comparators(inputs), inputs.now, self.is_fast());
        let tapered = is.charged.holds() && is.under_taper.holds();
        self.filters.no_supply.count_while(self.supply.sleeps(inputs)[0].holds(), now);
        self.filters.low.count_while(fast && is.low.holds(), now);
        self.filters.tapered.count_while(fast && tapered, now);
        self.filters.untapered.count_while(self.state == TAPER && !tapered, now);
        self.filters.terminated.count_while(fast && is.charged.holds() && is.under_term.holds(), now);
        self.filters.charged.count_while(self.state != SLEEP && is.charged.holds(), now);
        self.filters.depleted.count_while(self.state != SLEEP && is.depleted.holds(), now);
        self.faulted &= !self.supply.resets(inputs).holds() && inputs.pins[CE] == 0.0;
        self.fault_may_clear |= self.state == FAULT && self.settled(&self.filters.charged, now).holds();
    }

    #[inline]
    fn settled(&self, filter: &Timer, now: Time) -> Test {
        filter.reaches("the deglitch", self.limits.deglitch_s, now)
    }

    /// A cycle begins when both of `trigger` hold.
    fn begin_cycle(trigger: [Test; 2], cause: Cause, is: &Comparators, rules: &mut Rules) {
        rules.go(PRECHARGE, cause, &[trigger[0], trigger[1], is.low]);
        rules.go(FAST_CC, cause, &[trigger[0], trigger[1], is.low.not()]);
    }

    #[inline]
    fn in_fast_charge(&self, is: &Comparators, now: Time, rules: &mut Rules) {
        let filters = &self.filters;
        let terminated = filters.terminated.reaches("the deglitch", self.limits.deglitch_term_s, now);
        rules.go(DONE, Cause::MIN_CURRENT, &[is.under_term, is.charged, terminated]);
        if self.state == TAPER {
            rules.go(DONE, TAPER_TIMER, &[self.taper_timer.reaches("the taper timer", self.limits.taper_s, now)]);
            let back = if is.regulating.holds() { FAST_CV } else { FAST_CC };
            for condition in [is.under_taper, is.charged] {
                rules.go(back, CURRENT_ROSE, &[condition.not(), self.settled(&filters.untapered, now)]);
            }
            rules.watch(&[is.regulating, is.low]);
            return;
        }
        if self.state == FAST_CC {
            rules.go(FAST_CV, Cause::REGULATION, &[is.regulating]);
            rules.go(PRECHARGE, LOW_BATTERY, &[is.low, self.settled(&filters.low, now)]);
        } else {
            rules.go(FAST_CC, CURRENT_REGULATION, &[is.regulating.not()]);
        }
        rules.go(TAPER, TAPER_CURRENT, &[is.under_taper, is.charged, self.settled(&filters.tapered, now)]);
        rules.go(FAULT, CHARGE_TIMEOUT, &[self.charge_timer.reaches("the charge timer", self.limits.charge_s, now)]);
    }

    pub fn rules(&self, inputs: &Inputs, rules: &mut Rules) {
        let (is, now) = (self.comparators(inputs), inputs.now);
        let tj = Quantity::new("the junction", inputs.pins[TJ], Unit::Celsius);
        let disabled = match inputs.pins[CE] != 0.0 {
            true => Test::fact(true, "CE is high", ""),
            false => Test::fact(self.supply.usb_is_refused(inputs), "USB is the source and ISET2 floats", "CE is low"),
        };
        if self.state != SLEEP {
            let [near_battery, locked_out] = self.supply.sleeps(inputs);
            rules.go(SLEEP, Cause::POWER_OFF, &[locked_out]);
            rules.go(SLEEP, Cause::POWER_OFF, &[near_battery, self.settled(&self.filters.no_supply, now)]);
        }
        if !matches!(self.state, SLEEP | STANDBY) {
            rules.go(STANDBY, DISABLED, &[disabled]);
        }
        if self.state == PRECHARGE || self.is_fast() {
            rules.go(THERMAL_SUSPEND, TOO_HOT, &[tj.above("T_SHTDWN", self.limits.shutdown_c)]);
            // The corner where dropout takes over must be on the record.
            rules
                .watch(&[Quantity::new("", self.dropout_a(inputs), Unit::Ampere).below("", self.programmed_a(inputs))]);
        }
        let depleted = [is.depleted, self.settled(&self.filters.depleted, now)];
        match self.state {
            SLEEP => {
                let wakes = self.supply.wakes(inputs);
                rules.go(STANDBY, DISABLED, &[wakes[0], wakes[1], disabled]);
                if self.faulted {
                    rules.go(FAULT, Cause::POWER_ON, &wakes);
                } else {
                    Self::begin_cycle(wakes, Cause::POWER_ON, &is, rules);
                }
            }
            STANDBY => Self::begin_cycle([disabled.not(), Test::fact(true, "", "")], ENABLED, &is, rules),
            PRECHARGE => {
                rules.go(FAST_CC, Cause::QUALIFIED, &[is.low.not()]);
                let timeout = self.precharge_timer.reaches("the precharge timer", self.limits.precharge_s, now);
                rules.go(FAULT, PRECHARGE_TIMEOUT, &[timeout]);
            }
            DONE => Self::begin_cycle(depleted, Cause::RECHARGE, &is, rules),
            FAULT if self.fault_may_clear => Self::begin_cycle(depleted, FAULT_CLEARED, &is, rules),
            FAULT => {
                rules.watch(&[is.charged, self.settled(&self.filters.charged, now)]);
                let not_yet = "BAT must first rise above V_RCH, as when the battery is taken out";
                rules.go(FAST_CC, FAULT_CLEARED, &[Test::fact(false, "", not_yet)]);
            }
            THERMAL_SUSPEND => rules.go(self.paused, COOLED, &[tj.below("the restart level", self.limits.resume_c)]),
            _ => self.in_fast_charge(&is, now, rules),
        }
        self.supply.watch(inputs, rules);
        self.warn(tj, inputs, rules);
    }

    #[inline]
    fn warn(&self, tj: Quantity, inputs: &Inputs, rules: &mut Rules) {
        const UNSPECIFIED: &str = "the datasheet's figures do not cover this";
        rules.rating("BAT", inputs.pins[BAT], 7.0);
        let bat = Quantity::volts("BAT", inputs.pins[BAT]);
        rules.warn("BAT", &[bat.above("the highest V_REG", 4.242)], "the cell is overcharged");
        rules.warn("T_J", &[tj.above("the recommended maximum", TJ_MAX_C)], "the chip is overheating");
        rules.warn("T_J", &[tj.below("the rated minimum", 0.0)], UNSPECIFIED);
        // Judged by the resistor, so that a fast specimen of a sound design raises nothing.
        let current = Quantity::new("the current that R_SET sets", 805.0 / inputs.pins[R_SET], Unit::Ampere);
        rules.warn("R_SET", &[current.below("the specified minimum", I_CHARGE_RANGE_A.0)], UNSPECIFIED);
        rules.warn("R_SET", &[current.above("the specified maximum", I_CHARGE_RANGE_A.1)], UNSPECIFIED);
    }

    pub fn enter(&mut self, Transition { to, cause, .. }: Transition, now: Time) {
        if to == THERMAL_SUSPEND {
            self.paused = self.state;
        } else if cause != COOLED {
            self.precharge_timer.reset();
            self.taper_timer.reset();
            if !self.is_fast() {
                self.charge_timer.reset();
            }
        }
        self.precharge_timer.run_if(to == PRECHARGE, now);
        self.charge_timer.run_if(matches!(to, FAST_CC | FAST_CV), now);
        self.taper_timer.run_if(to == TAPER, now);
        if to != SLEEP {
            self.fault_may_clear &= to == FAULT;
            self.faulted = to == FAULT;
        }
        self.state = to;
    }

    /// Whether STAT1, STAT2 and PG pull low.
    pub fn status_pins_on(&self) -> [bool; 3] {
        let precharge = self.state == PRECHARGE;
        [precharge || self.is_fast(), precharge || self.state == DONE, self.state != SLEEP && self.supply.on_ac]
    }

    pub fn thresholds(&self, inputs: &Inputs) -> Vec<Threshold> {
        let limits = &self.limits;
        let mut marks = vec![
            Threshold::new("bat", "V_LOWV", "chip.v_lowv", limits.v_lowv),
            Threshold::new("bat", "V_REG", "chip.v_reg", limits.v_reg),
            Threshold::new("bat", "V_RCH", "chip.v_rch", limits.v_rch),
            Threshold::new("tj", "T_SHTDWN", "chip.t_shutdown", limits.shutdown_c),
            Threshold::new("tj", "restart", "chip.t_hysteresis", limits.resume_c),
        ];
        for signal in ["i_out", "i_accept"] {
            marks.push(Threshold::new(signal, "I_TAPER", "chip.v_taper", self.set_a(limits.set.v_taper, inputs)));
            marks.push(Threshold::new(signal, "I_TERM", "chip.v_term", self.set_a(limits.set.v_term, inputs)));
        }
        marks.extend(self.supply.thresholds(inputs));
        marks
    }
}
