//! The charger's equations, shared by the chip and the calculators.

use crate::chip::Figures;

/// The fast-charge currents for which the AC input is specified.
pub const I_CHARGE_RANGE_A: (f64, f64) = (0.05, 0.5);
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
    pub fn current_a(&self, set_v: f64, r_set_ohm: f64) -> f64 {
        self.k_set(set_v, r_set_ohm) * set_v / r_set_ohm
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
