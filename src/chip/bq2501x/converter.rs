//! The buck converter, averaged over its switching cycles.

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

/// Means over many cycles.
#[derive(Clone, Copy, Debug, Default)]
pub struct Average {
    pub v_out: f64,
    pub i_in_a: f64,
    pub chip_loss_w: f64,
}

/// The power stage at its present input and load.
struct Stage {
    v_in: f64,
    v_nominal: f64,
    load_a: f64,
    r_p_ohm: f64,
    r_n_ohm: f64,
    dcr_ohm: f64,
    l_times_f_ohm: f64,
}

impl Stage {
    fn duty(&self, v_out: f64, amperes: f64) -> f64 {
        let swing_v = (self.v_in - amperes * (self.r_p_ohm - self.r_n_ohm)).max(1e-3);
        ((v_out + amperes * (self.r_n_ohm + self.dcr_ohm)) / swing_v).clamp(0.0, 1.0)
    }

    fn full_on_v(&self, amperes: f64) -> f64 {
        (self.v_in - amperes * (self.r_p_ohm + self.dcr_ohm)).max(0.0)
    }

    fn ripple_a(&self, v_out: f64, amperes: f64) -> f64 {
        (self.full_on_v(amperes) - v_out).max(0.0) * self.duty(v_out, amperes) / self.l_times_f_ohm
    }

    /// `mean_square` is that of the inductor current.
    fn average(&self, v_out: f64, amperes: f64, mean_square: f64) -> Average {
        let duty = self.duty(v_out, amperes);
        let chip_loss_w = mean_square * (duty * self.r_p_ohm + (1.0 - duty) * self.r_n_ohm);
        let input_w = v_out * amperes + chip_loss_w + mean_square * self.dcr_ohm;
        Average { v_out, i_in_a: input_w / self.v_in.max(1e-3), chip_loss_w }
    }

    fn continuous(&self, v_out: f64, amperes: f64) -> Average {
        self.average(v_out, amperes, amperes.powi(2) + self.ripple_a(v_out, amperes).powi(2) / 12.0)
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
        let Silicon { v_set, adjustable, f_sw_hz, .. } = self.silicon;
        let (r_p_ohm, r_n_ohm) = self.silicon.switches_ohm(pins[BAT]);
        Stage {
            v_in: pins[BAT],
            v_nominal: if adjustable { divided_output_v(v_set, pins[R1], pins[R2]) } else { v_set },
            load_a: pins[I_LOAD],
            r_p_ohm,
            r_n_ohm,
            dcr_ohm: pins[DCR],
            l_times_f_ohm: pins[L] * f_sw_hz,
        }
    }

    pub fn average(&self, inputs: &Inputs) -> Average {
        if self.state == OFF {
            return Average::default();
        }
        let (stage, silicon) = (self.stage(inputs), &self.silicon);
        let Stage { v_nominal, load_a, .. } = stage;
        let highest_v = v_nominal.min(stage.full_on_v(load_a));
        let average = match self.state {
            SOFT_START => {
                let share = (self.since_start.elapsed(inputs.now).as_secs() / silicon.start_s).min(1.0);
                stage.continuous(highest_v * share, load_a.min(silicon.i_lim_a) * share)
            }
            PFM => {
                let v_out =
                    (v_nominal * (1.0 + (silicon.comp_low + silicon.comp_high) / 2.0)).min(stage.full_on_v(load_a));
                // Triangles from zero to I_PEAK.
                stage.average(v_out, load_a, load_a * i_peak_a(stage.v_in) * 2.0 / 3.0)
            }
            CURRENT_LIMIT => {
                // An overload is taken as a resistor, so the output sags in step with the current that is left.
                let sagged_v = |amperes: f64| (v_nominal * amperes / load_a.max(1e-9)).min(stage.full_on_v(amperes));
                let mut amperes = silicon.i_lim_a.min(load_a);
                for _ in 0..4 {
                    amperes = (silicon.i_lim_a - stage.ripple_a(sagged_v(amperes), amperes) / 2.0).clamp(0.0, load_a);
                }
                stage.continuous(sagged_v(amperes), amperes)
            }
            _ => stage.continuous(highest_v, load_a),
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
        let half_ripple_a = stage.ripple_a(stage.v_nominal, stage.load_a) / 2.0;
        let (load, peak) =
            (amperes("the load", stage.load_a), amperes("the peak current", stage.load_a + half_ripple_a));
        let overloaded = peak.above("I_LIM", self.silicon.i_lim_a);
        let starved =
            Quantity::volts("the output at full duty", stage.full_on_v(stage.load_a)).below("nominal", stage.v_nominal);
        let forced = Test::fact(inputs.pins[FPWM] != 0.0, "FPWM is high", "FPWM is low");
        let beyond_bursts = load.above("what bursts can supply", i_peak_a(stage.v_in) / 2.0);
        match self.state {
            SOFT_START => rules.go(
                PWM,
                REGULATING,
                &[self.since_start.reaches("the soft start", self.silicon.start_s, inputs.now)],
            ),
            PFM => {
                rules.go(PWM, FORCED_PWM, &[forced]);
                rules.go(PWM, HEAVY_LOAD, &[beyond_bursts]);
                rules.go(PWM, LOW_INPUT, &[starved]);
            }
            PWM => {
                rules.go(CURRENT_LIMIT, OVERLOAD, &[overloaded]);
                rules.go(DROPOUT, LOW_INPUT, &[starved]);
                for light in [peak.below("I_SKIP", i_skip_a(stage.v_in)), load.below("half the ripple", half_ripple_a)]
                {
                    rules.go(PFM, LIGHT_LOAD, &[light, beyond_bursts.not(), forced.not()]);
                }
            }
            DROPOUT => {
                rules.go(CURRENT_LIMIT, OVERLOAD, &[overloaded]);
                rules.go(PWM, REGULATING, &[starved.not()]);
            }
            _ => rules.go(PWM, REGULATING, &[overloaded.not()]),
        }
        rules.warn("load", &[load.above("the converter's rating", I_OUT_MAX_A)], "the output may sag");
        let in_precharge = Test::fact(precharging, "The converter runs during precharge", "");
        rules.warn("EN", &[in_precharge], "the datasheet advises against it, as the load takes the reviving current");
        if self.silicon.adjustable {
            let divider = Quantity::new("R1 + R2", inputs.pins[R1] + inputs.pins[R2], Unit::Ohm);
            rules.warn("R1", &[divider.above("the recommended maximum", 1e6)], "FB may pick up noise");
            rules.warn(
                "R1",
                &[Quantity::volts("the output", stage.v_nominal).below("the lowest specified", 0.7)],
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
