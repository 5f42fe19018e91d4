//! The datasheet's equations, shared by the chip and the calculators.

use crate::chip::Figures;

/// The fast-charge currents for which the AC input is specified.
pub const I_CHARGE_RANGE_A: (f64, f64) = (0.05, 0.5);
/// The recommended range of the AC input.
pub const V_AC_RANGE: (f64, f64) = (4.5, 6.5);
/// The highest recommended junction temperature.
pub const TJ_MAX_C: f64 = 125.0;

/// What R_SET programs (equations 1 to 4), for one specimen.
#[derive(Clone, Copy, Debug)]
pub struct SetCurrents {
    /// K_SET from 50 mA, from 10 mA, and below.
    k_set: [f64; 3],
    pub v_set: f64,
    pub v_precharge: f64,
    pub v_taper: f64,
    pub v_term: f64,
}

impl SetCurrents {
    pub fn new(figures: &Figures) -> Self {
        Self {
            k_set: ["chip.k_set", "chip.k_set_mid", "chip.k_set_low"].map(|key| figures.get(key)),
            v_set: figures.get("chip.v_set"),
            v_precharge: figures.get("chip.v_prechg"),
            v_taper: figures.get("chip.v_taper"),
            v_term: figures.get("chip.v_term"),
        }
    }

    /// The K_SET that applies, which depends on the current that it gives.
    #[inline]
    pub fn k_set(&self, set_v: f64, r_set_ohm: f64) -> f64 {
        let [high, mid, low] = self.k_set;
        let gives_at_least = |k: f64, amperes: f64| k * set_v >= amperes * r_set_ohm * (1.0 - 1e-12);
        if gives_at_least(high, 0.05) {
            high
        } else if gives_at_least(mid, 0.01) {
            mid
        } else {
            low
        }
    }

    /// The current for one of the four set voltages.
    #[inline]
    pub fn current_a(&self, set_v: f64, r_set_ohm: f64) -> f64 {
        self.k_set(set_v, r_set_ohm) * set_v / r_set_ohm
    }

    /// The R_SET at which one of the four set voltages gives this current.
    pub fn r_set_ohm(&self, set_v: f64, current_a: f64) -> f64 {
        let row = [0.05, 0.01].iter().filter(|least_a| current_a < **least_a).count();
        self.k_set[row] * set_v / current_a
    }
}

/// The heat in the pass transistor (equation 17).
pub fn dissipation_w(v_in: f64, v_bat: f64, i_charge_a: f64) -> f64 {
    (v_in - v_bat).max(0.0) * i_charge_a
}

/// The steady junction temperature (equation 16).
pub fn junction_c(ambient_c: f64, power_w: f64, theta_c_per_w: f64) -> f64 {
    ambient_c + power_w * theta_c_per_w
}

/// The range of the adjustable output, whose top is a full battery.
pub const V_OUT_RANGE: (f64, f64) = (0.7, 4.2);
/// The most that R1 and R2 may add up to.
pub const FEEDBACK_MAX_OHM: f64 = 1e6;
/// The resonance of L and C_OUT that the compensation is made for.
pub const LC_RESONANCE_HZ: f64 = 16e3;
/// Table 3: a load, and the inductor and output capacitor for it.
pub const FILTERS: [(f64, f64, f64); 5] =
    [(0.03, 100e-6, 1e-6), (0.06, 47e-6, 2.2e-6), (0.08, 33e-6, 3.3e-6), (0.12, 22e-6, 4.7e-6), (0.15, 10e-6, 10e-6)];
/// Outputs up to this voltage need this much capacitance to stay accurate in power-save mode.
pub const LOW_OUTPUT: (f64, f64) = (1.2, 22e-6);

/// The capacitor across R1 (equation 9).
pub fn c1_f(r1_ohm: f64) -> f64 {
    1.0 / (std::f64::consts::TAU * 10e3 * r1_ohm)
}

/// The inductor's peak-to-peak current (equation 15).
pub fn ripple_current_a(v_in: f64, v_out: f64, l_h: f64, f_hz: f64) -> f64 {
    v_out * (1.0 - v_out / v_in) / (l_h * f_hz)
}

/// The output's peak-to-peak voltage at the fixed frequency (equation 14).
pub fn ripple_voltage(ripple_a: f64, c_out_f: f64, esr_ohm: f64, f_hz: f64) -> f64 {
    ripple_a * (1.0 / (8.0 * c_out_f * f_hz) + esr_ohm)
}
