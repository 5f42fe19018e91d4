//! The buck converter, averaged over its switching cycles.

mod stage;

pub use stage::{Average, Stage};

use super::{BAT, DCR, EN, FPWM, I_LOAD, L, R1, R2};
use crate::chip::timer::Timer;
use crate::chip::{Arrow, Cause, Device, Figures, Inputs, Node, Phase, Quantity, Rules, State, Test};
use crate::units::{Time, Unit};

pub const OFF: State = State::new(0, "off", Phase::Off);
pub const SOFT_START: State = State::new(1, "soft-start", Phase::Preparing);
pub const PFM: State = State::new(2, "pfm", Phase::Complete);
pub const PWM: State = State::new(3, "pwm", Phase::Active);
pub const DROPOUT: State = State::new(4, "dropout", Phase::Waiting);
pub const CURRENT_LIMIT: State = State::new(5, "current-limit", Phase::Fault);

pub const ENABLED: Cause = Cause::new("enabled");
pub const DISABLED: Cause = Cause::new("disabled");
pub const UNDERVOLTAGE: Cause = Cause::new("undervoltage");
pub const REGULATING: Cause = Cause::new("regulating");
pub const LIGHT_LOAD: Cause = Cause::new("light-load");
pub const HEAVY_LOAD: Cause = Cause::new("heavy-load");
pub const FORCED_PWM: Cause = Cause::new("forced-pwm");
pub const LOW_INPUT: Cause = Cause::new("low-input");
pub const OVERLOAD: Cause = Cause::new("overload");

pub const I_OUT_MAX_A: f64 = 0.15;
/// The datasheet's usual output capacitor, which the averaged model takes to be fitted.
pub const C_OUT_TYPICAL_F: f64 = 10e-6;
/// The bq25010's highest recommended R1 + R2, and its lowest specified output.
pub const DIVIDER_MAX_OHM: f64 = 1e6;
pub const V_OUT_MIN: f64 = 0.7;

/// The peak current under which power-save mode begins (equation 5).
pub fn i_skip_a(v_in: f64) -> f64 {
    0.066 + v_in / 160.0
}

/// The peak of each power-save pulse (equation 6).
pub fn i_peak_a(v_in: f64) -> f64 {
    0.066 + v_in / 80.0
}

/// The bq25010's output (equation 8).
pub fn divided_output_v(v_ref: f64, r1_ohm: f64, r2_ohm: f64) -> f64 {
    v_ref * (1.0 + r1_ohm / r2_ohm)
}

/// The converter's figures for one specimen.
#[derive(Clone, Copy, Debug)]
pub struct Silicon {
    /// The fixed output, or the reference of the adjustable part.
    pub v_set: f64,
    pub adjustable: bool,
    pub f_sw_hz: f64,
    pub i_lim_a: f64,
    pub v_lockout: f64,
    pub comp_low: f64,
    pub comp_high: f64,
    pub quiescent_a: f64,
    pub start_s: f64,
    /// At 2.5 V and at 3.6 V.
    r_p_ohm: (f64, f64),
    r_n_ohm: (f64, f64),
}

impl Silicon {
    pub fn new(figures: &Figures) -> Self {
        let (get, fixed_v) = (|key| figures.get(key), figures.find("chip.v_out"));
        Self {
            v_set: fixed_v.unwrap_or_else(|| get("chip.v_ref")),
            adjustable: fixed_v.is_none(),
            f_sw_hz: get("chip.f_sw"),
            i_lim_a: get("chip.i_lim"),
            v_lockout: get("chip.v_lockout"),
            comp_low: get("chip.comp_low"),
            comp_high: get("chip.comp_high"),
            quiescent_a: get("chip.i_quiescent"),
            start_s: get("chip.t_start"),
            r_p_ohm: (get("chip.r_p_low"), get("chip.r_p")),
            r_n_ohm: (get("chip.r_n_low"), get("chip.r_n")),
        }
    }

    /// The high-side and low-side resistance at this supply.
    pub fn switches_ohm(&self, v_in: f64) -> (f64, f64) {
        let share = ((v_in - 2.5) / 1.1).clamp(0.0, 1.0);
        let between = |(low, high): (f64, f64)| low + (high - low) * share;
        (between(self.r_p_ohm), between(self.r_n_ohm))
    }
}

#[derive(Clone, Debug)]
pub(super) struct Converter {
    silicon: Silicon,
    pub state: State,
    since_start: Timer,
}

impl Converter {
    pub fn new(figures: &Figures) -> Self {
        Self { silicon: Silicon::new(figures), state: OFF, since_start: Timer::default() }
    }

    fn stage(&self, Inputs { pins, .. }: &Inputs) -> Stage {
        let divider_ohm = self.silicon.adjustable.then(|| (pins[R1], pins[R2]));
        Stage::new(&self.silicon, pins[BAT], pins[I_LOAD], (pins[L], pins[DCR]), divider_ohm, pins[FPWM] != 0.0)
    }

    #[inline]
    pub fn average(&self, inputs: &Inputs) -> Average {
        if self.state == OFF {
            return Average::default();
        }
        let (stage, silicon) = (self.stage(inputs), &self.silicon);
        let average = match self.state {
            SOFT_START => {
                let share = (self.since_start.elapsed(inputs.now).as_secs() / silicon.start_s).min(1.0);
                let rising = Stage { load_a: stage.load_a.min(silicon.i_lim_a), forced: false, ..stage };
                rising.clocked(stage.highest_v() * share)
            }
            PFM => stage.bursting(silicon.comp_low, silicon.comp_high),
            CURRENT_LIMIT => stage.clocked(stage.limited_v(silicon.i_lim_a)),
            _ => stage.clocked(stage.highest_v()),
        };
        Average { i_in_a: average.i_in_a + silicon.quiescent_a, ..average }
    }

    pub fn rules(&self, inputs: &Inputs, precharging: bool, rules: &mut Rules) {
        let enabled = Test::fact(inputs.pins[EN] != 0.0, "EN is high", "EN is low");
        let supplied = Quantity::volts("BAT", inputs.pins[BAT]).at_least("the lockout", self.silicon.v_lockout);
        if self.state == OFF {
            return rules.go(SOFT_START, ENABLED, &[enabled, supplied]);
        }
        rules.go(OFF, DISABLED, &[enabled.not()]);
        rules.go(OFF, UNDERVOLTAGE, &[supplied.not()]);

        let stage = self.stage(inputs);
        let amperes = |what, value| Quantity::new(what, value, Unit::Ampere);
        let load = amperes("the load", stage.drawn_a(stage.v_nominal));
        let peak = amperes("the peak current", stage.peak_a(stage.highest_v()));
        let overloaded = peak.above("I_LIM", self.silicon.i_lim_a);
        let starved = stage.starved();
        let forced = Test::fact(stage.forced, "FPWM is high", "FPWM is low");
        match self.state {
            SOFT_START => rules.go(
                PWM,
                REGULATING,
                &[self.since_start.reaches("the soft start", self.silicon.start_s, inputs.now)],
            ),
            PFM => {
                rules.go(PWM, FORCED_PWM, &[forced]);
                rules.go(PWM, LOW_INPUT, &[starved]);
                rules.go(PWM, HEAVY_LOAD, &[load.above("what bursts can supply", stage.burst_capacity_a())]);
            }
            PWM => {
                rules.go(CURRENT_LIMIT, OVERLOAD, &[overloaded]);
                rules.go(DROPOUT, LOW_INPUT, &[starved]);
                let (half_ripple_a, suits_bursts) = (stage.ripple_a(stage.v_nominal) / 2.0, stage.suits_bursts());
                for light in [peak.below("I_SKIP", i_skip_a(stage.v_in)), load.below("half the ripple", half_ripple_a)]
                {
                    rules.go(PFM, LIGHT_LOAD, &[light, suits_bursts, forced.not()]);
                }
            }
            DROPOUT => {
                rules.go(CURRENT_LIMIT, OVERLOAD, &[overloaded]);
                rules.go(PWM, REGULATING, &[starved.not()]);
            }
            _ => rules.go(PWM, REGULATING, &[overloaded.not()]),
        }
        let asked = amperes("the load", stage.load_a);
        rules.warn("load", &[asked.above("the converter's rating", I_OUT_MAX_A)], "the output may sag");
        let in_precharge = Test::fact(precharging, "The converter runs during precharge", "");
        rules.warn("EN", &[in_precharge], "the datasheet advises against it, as the load takes the reviving current");
        if self.silicon.adjustable {
            let divider = Quantity::new("R1 + R2", inputs.pins[R1] + inputs.pins[R2], Unit::Ohm);
            rules.warn("R1", &[divider.above("the recommended maximum", DIVIDER_MAX_OHM)], "FB may pick up noise");
            rules.warn(
                "R1",
                &[Quantity::volts("the output", stage.v_nominal).below("the lowest specified", V_OUT_MIN)],
                "raise R1",
            );
        }
    }

    pub fn enter(&mut self, to: State, now: Time) {
        self.since_start.count_while(to == SOFT_START, now);
        self.state = to;
    }
}

pub fn device() -> Device {
    let nodes = vec![
        Node::new(OFF, (0.0, 0.0), "EN is low or the battery is under 2 V; both switches are open."),
        Node::new(SOFT_START, (1.0, 0.0), "The current limit rises in steps of 30, 60, 120 and 230 mA."),
        Node::new(PWM, (1.0, 1.2), "Regulating at the fixed frequency of 1 MHz."),
        Node::new(
            PFM,
            (0.0, 2.4),
            "Power-save mode: bursts keep the output 0.8 % to 1.6 % above nominal, with sleep between them.",
        ),
        Node::new(DROPOUT, (2.0, 1.2), "The battery is too low to regulate, so the high-side switch stays on."),
        Node::new(CURRENT_LIMIT, (1.6, 2.4), "Each cycle is cut short at 230 mA, and the output sags."),
    ];
    let all: Vec<State> = nodes.iter().map(|node| node.state).collect();
    let arrows = vec![
        Arrow::new(&all, OFF, &[DISABLED, UNDERVOLTAGE], "EN goes low, or BAT falls under 2 V."),
        Arrow::new(&[OFF], SOFT_START, &[ENABLED], "EN is high and BAT is above 2 V."),
        Arrow::new(&[SOFT_START, DROPOUT, CURRENT_LIMIT], PWM, &[REGULATING], "The loop is in control of the output."),
        Arrow::new(&[PWM], PFM, &[LIGHT_LOAD], "With FPWM low, the current touches zero or peaks under I_SKIP."),
        Arrow::new(
            &[PFM],
            PWM,
            &[FORCED_PWM, HEAVY_LOAD, LOW_INPUT],
            "FPWM goes high, or bursts cannot hold the nominal output.",
        ),
        Arrow::new(&[PWM], DROPOUT, &[LOW_INPUT], "Regulation would need more than 100 % duty."),
        Arrow::new(&[PWM, DROPOUT], CURRENT_LIMIT, &[OVERLOAD], "The switch current reaches I_LIM."),
    ];
    Device { name: "converter", nodes, arrows }
}
