//! The datasheet's equations, shared by the chip and the calculators.

use crate::chip::Figures;

/// The recommended ranges of the timer's components.
pub const R_MTO_RANGE_OHM: (f64, f64) = (2e3, 250e3);
pub const C_MTO_RANGE_F: (f64, f64) = (1e-9, 1e-6);
/// Within this band of C_MTO the real chip may or may not top off.
pub const C_MTO_UNCLEAR_F: (f64, f64) = (0.07e-6, 0.13e-6);
/// The hold-off is the time limit over this (equation 1).
pub const HOLD_OFF_DIVISOR: f64 = 32.0;
/// A Li-ion charge ends at the full current over this (Table 5).
pub const I_MIN_DIVISOR: f64 = 14.0;
/// The R_MTO at which a trickle pulse is as wide as a top-off pulse.
pub const TRICKLE_REFERENCE_OHM: f64 = 150e3;

/// The figures that the equations need, for one specimen.
#[derive(Clone, Copy, Debug)]
pub struct Equations {
    mto_minutes_per_ohm_farad: f64,
    trickle_at_reference_s: f64,
    pub v_sns: f64,
}

impl Equations {
    pub fn new(figures: &Figures) -> Self {
        Self {
            mto_minutes_per_ohm_farad: figures.get("chip.mto_factor"),
            trickle_at_reference_s: figures.get("chip.trickle_width"),
            v_sns: figures.get("chip.v_sns"),
        }
    }

    /// The time limit (equation 2).
    pub fn mto_s(&self, r_mto_ohm: f64, c_mto_f: f64) -> f64 {
        r_mto_ohm * c_mto_f * self.mto_minutes_per_ohm_farad * 60.0
    }

    pub fn trickle_width_s(&self, r_mto_ohm: f64) -> f64 {
        self.trickle_at_reference_s * r_mto_ohm / TRICKLE_REFERENCE_OHM
    }

    /// The fast-charge current (equation 3).
    pub fn i_max_a(&self, r_sns_ohm: f64) -> f64 {
        self.v_sns / r_sns_ohm
    }
}

/// Whether these components are sure to select top-off.
pub fn has_top_off(r_mto_ohm: f64, c_mto_f: f64) -> bool {
    c_mto_f > C_MTO_UNCLEAR_F.1 && r_mto_ohm < R_MTO_RANGE_OHM.1
}

/// The step that MOD's edge puts on SNS through C_HYS (equation 4).
pub fn hysteresis_v(vcc: f64, c_hys_f: f64, c_f_f: f64) -> f64 {
    vcc * c_hys_f / (c_hys_f + c_f_f)
}

/// The usual range of that step.
pub const HYSTERESIS_RANGE_V: (f64, f64) = (0.005, 0.025);
/// The usual range of the voltage per nickel cell that brings BAT to V_MCV.
pub const NICKEL_V_CELL_RANGE: (f64, f64) = (1.7, 2.0);
/// The least input resistance of BAT.
pub const R_BAT_MIN_OHM: f64 = 10e6;
