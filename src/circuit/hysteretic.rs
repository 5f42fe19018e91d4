//! The bq2000T's buck stage in its steady state, averaged over a cycle.
//!
//! The comparator sees the current late, through the sense filter and the loop's delay. The current rises and falls
//! at different rates, so it overshoots the threshold unequally and its mean is not quite the threshold.

use super::root::rising_zero;
use crate::chip::bq2000t::equations::hysteresis_v;

/// The least voltage across the inductor that is reckoned with; the caller deals with dropout.
const LEAST_DRIVE_V: f64 = 1e-3;
/// Newton's method converges quadratically, so a last step of this share leaves an error of about its square.
const LAST_STEP: f64 = 1e-5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct HystereticBuck {
    pub v_in: f64,
    pub l_h: f64,
    pub r_sns_ohm: f64,
    pub r_f_ohm: f64,
    pub c_f_f: f64,
    pub c_hys_f: f64,
    /// From SNS crossing its threshold to MOD and the switch following.
    pub delay_s: f64,
    pub diode_v: f64,
    pub mod_swing_v: f64,
    /// The size of the SNS threshold.
    pub sense_v: f64,
}

impl HystereticBuck {
    /// The step that each edge of MOD puts on SNS.
    pub fn kick_v(&self) -> f64 {
        hysteresis_v(self.mod_swing_v, self.c_hys_f, self.c_f_f)
    }

    /// The time constant with which SNS follows the current, and with which the kick decays.
    pub fn filter_s(&self) -> f64 {
        (self.r_f_ohm + self.r_sns_ohm) * (self.c_f_f + self.c_hys_f)
    }

    /// The mean charge current while the loop regulates.
    pub fn mean_current_a(&self, v_bat: f64) -> f64 {
        let threshold_a = self.sense_v / self.r_sns_ohm;
        let per_filter_time = |volts: f64| volts.max(LEAST_DRIVE_V) * self.filter_s() / self.l_h / threshold_a;
        let ramps = Ramps {
            rise: per_filter_time(self.v_in - v_bat - self.sense_v),
            fall: per_filter_time(v_bat + self.diode_v + self.sense_v),
            kick: self.kick_v() / self.sense_v,
            delay: self.delay_s / self.filter_s(),
        };
        let (mean, ripple) = ramps.continuous();
        let mean = if mean >= ripple / 2.0 { mean } else { ramps.discontinuous() };
        threshold_a * if mean.is_finite() { mean } else { 1.0 }
    }
}

/// The loop with straight current ramps. Currents are in units of the threshold, and times of the filter's.
struct Ramps {
    rise: f64,
    fall: f64,
    kick: f64,
    delay: f64,
}

impl Ramps {
    /// The mean and the ripple of the cycle in which SNS meets the threshold one delay before each edge.
    fn continuous(&self) -> (f64, f64) {
        let Self { rise, fall, kick, delay } = *self;
        let (per_rise, per_fall) = (rise.recip(), fall.recip());
        // Each edge leaves SNS this far from its steady lag behind the new ramp.
        let offset = kick - (rise + fall);
        let over_delay = (-delay).exp();
        // What is left of that offset at the two crossings, and at the two edges.
        let decays = |ripple: f64| {
            let (on, off) = ((delay - ripple * per_rise).exp(), (delay - ripple * per_fall).exp());
            (on, off, 1.0 - on * off * over_delay * over_delay)
        };
        let lagged = (rise + fall) * (1.0 + delay);
        let bracket = (rise.max(fall) * delay, lagged + 2.0 * offset.max(0.0));
        // For a cycle much shorter than the filter's time, the ripple goes with the cube root of the kick.
        let guess = lagged.min((6.0 * (kick + (rise + fall) * delay) * rise * fall).cbrt() + rise.max(fall) * delay);
        let ripple = rising_zero(bracket, guess, LAST_STEP * guess, |ripple| {
            let (on, off, settled) = decays(ripple);
            let both_slope = on * off * over_delay * (per_rise + per_fall);
            let left = (on + off - 2.0 * on * off * over_delay) / settled;
            let left_slope = (both_slope * (2.0 - left * over_delay) - on * per_rise - off * per_fall) / settled;
            (ripple - lagged - offset * left, 1.0 - offset * left_slope)
        });
        let (on, off, settled) = decays(ripple);
        (1.0 + ((rise - fall) * (1.0 + delay) - offset * (off - on) / settled) / 2.0, ripple)
    }

    /// The mean when the current rests at zero in every cycle.
    fn discontinuous(&self) -> f64 {
        let Self { rise, fall, kick, delay } = *self;
        // Exact at once if SNS comes back to the threshold during the rest; otherwise a few cycles settle it.
        let mut sensed = (-delay).exp() - kick;
        let mut mean = 1.0;
        for _ in 0..4 {
            let on = crossing(0.0, rise, sensed) + delay;
            let peak = rise * on;
            let (at_peak, falling) = (filtered(0.0, rise, sensed, on) + kick, peak / fall);
            let at_zero = filtered(peak, -fall, at_peak, falling);
            if at_zero >= 1.0 {
                return peak / 2.0 * (on + falling) / (on + falling + at_zero.ln() + delay);
            }
            let rest = (crossing(peak, -fall, at_peak) + delay - falling).max(0.0);
            mean = peak / 2.0 * (on + falling) / (on + falling + rest);
            sensed = at_zero * (-rest).exp() - kick;
        }
        mean
    }
}

/// The filter's output `time` after it was `sensed`, when the current ramps from `current` at `slope`.
fn filtered(current: f64, slope: f64, sensed: f64, time: f64) -> f64 {
    current + slope * (time - 1.0) + (sensed - current + slope) * (-time).exp()
}

/// When that output passes the threshold in the direction of the ramp.
fn crossing(current: f64, slope: f64, sensed: f64) -> f64 {
    let latest = 1.0 + ((1.0 - current) / slope).max(0.0) + ((current - slope - sensed) / slope).max(0.0);
    rising_zero((0.0, latest), latest, LAST_STEP * latest, |time| {
        let output = filtered(current, slope, sensed, time);
        ((output - 1.0) / slope, (current + slope * time - output) / slope)
    })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    const TYPICAL: HystereticBuck = HystereticBuck {
        v_in: 12.0,
        l_h: 220e-6,
        r_sns_ohm: 0.05,
        r_f_ohm: 1e3,
        c_f_f: 1e-9,
        c_hys_f: 4.7e-12,
        delay_s: 0.0,
        diode_v: 0.4,
        mod_swing_v: 5.0,
        sense_v: 0.05,
    };

    #[test]
    fn the_mean_is_the_one_that_ngspice_measures() {
        for (r_f_ohm, delay_s, measured_a) in [(1e3, 0.0, 1.0219), (1e3, 300e-9, 1.0238), (2.2e3, 0.0, 1.0340)] {
            let mean_a = HystereticBuck { r_f_ohm, delay_s, ..TYPICAL }.mean_current_a(4.0);
            assert!((mean_a - measured_a).abs() < 5e-4, "{mean_a} A, not {measured_a} A");
        }
    }

    #[test]
    fn equal_ramps_centre_the_current_on_the_threshold() {
        assert!((TYPICAL.mean_current_a(5.75) - 1.0).abs() < 1e-9);
    }

    proptest! {
        #[test]
        fn the_mean_is_finite_and_positive(exponents in prop::array::uniform8(-4.0..4.0)) {
            let [v_in, l, r_sns, r_f, c_f, c_hys, delay, v_bat] = exponents.map(|exponent| 10f64.powf(exponent));
            let buck = HystereticBuck {
                v_in: 12.0 * v_in,
                l_h: 220e-6 * l,
                r_sns_ohm: 0.05 * r_sns,
                r_f_ohm: 1e3 * r_f,
                c_f_f: 1e-9 * c_f,
                c_hys_f: 4.7e-12 * c_hys,
                delay_s: 1e-7 * delay,
                ..TYPICAL
            };
            let mean_a = buck.mean_current_a(v_bat);
            prop_assert!(mean_a.is_finite() && mean_a > 0.0, "{mean_a}");
        }
    }
}
