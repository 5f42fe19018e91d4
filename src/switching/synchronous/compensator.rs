//! The voltage loop. The datasheet gives its kind, voltage mode with input feed-forward, but none of its values.
//!
//! This one is a PID controller that sets each cycle's duty at its clock. It is tuned to the L and C that are fitted,
//! so that a guess at the real compensation never makes a sound design look unstable.

use std::f64::consts::TAU;

use super::power::Power;

/// The loop's poles are at this multiple of the LC resonance, but no higher than this share of the clock.
const OVER_RESONANCE: f64 = 3.0;
const SHARE_OF_CLOCK: f64 = 0.05;

#[derive(Clone, Copy, Debug)]
pub struct Compensator {
    /// The time scale of the loop's response.
    pub response_s: f64,
    proportional: f64,
    /// The derivative term, in volts for each ampere into the capacitor.
    damping_ohm: f64,
    integral_per_s: f64,
    integral_v: f64,
}

impl Compensator {
    /// Places the poles at ω, ω and ω/4, and starts from the steady state of the present load.
    pub fn new(power: &Power) -> Self {
        let (stage, farads) = (&power.stage, power.capacitor.farads);
        let omega = (OVER_RESONANCE / (stage.l_h * farads).sqrt()).min(SHARE_OF_CLOCK * TAU / stage.period_s);
        let own_ohm = stage.r_p_ohm.midpoint(stage.r_n_ohm) + stage.dcr_ohm + power.capacitor.esr_ohm;
        let total_ohm = (2.25 * omega * stage.l_h).max(own_ohm);
        let gain = (total_ohm * farads * omega / 1.5).max(1.0);
        let (damping_ohm, v_out) = (total_ohm - own_ohm, stage.highest_v());

        let amperes = stage.drawn_a(v_out);
        let (duty, ripple_a) = stage.duty_and_ripple_a(v_out, amperes);
        // The clock samples the capacitor's current at its lowest.
        let integral_v = duty * stage.v_in - v_out - damping_ohm * ripple_a / 2.0;
        Self {
            response_s: omega.recip(),
            proportional: gain - 1.0,
            damping_ohm,
            integral_per_s: gain * omega / 6.0,
            integral_v,
        }
    }

    /// The duty that the loop asks for, which may be outside 0 to 1.
    #[inline]
    pub fn duty(&self, power: &Power, x: [f64; 2]) -> f64 {
        let v_nominal = power.stage.v_nominal;
        let correction_v = self.proportional * (v_nominal - x[1]) - self.damping_ohm * power.capacitor_a(x);
        (v_nominal + self.integral_v + correction_v) / power.stage.v_in
    }

    /// Takes in the error of the cycle that has ended.
    #[inline]
    pub fn integrate(&mut self, volt_seconds: f64) {
        self.integral_v += self.integral_per_s * volt_seconds;
    }
}
