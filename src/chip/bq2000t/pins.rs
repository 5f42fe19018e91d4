//! The comparators on the input pins, and the limits of those pins.

use super::equations::{C_MTO_RANGE_F, C_MTO_UNCLEAR_F, Equations, I_MIN_DIVISOR, R_MTO_RANGE_OHM};
use super::{BAT, C_MTO, R_MTO, R_SNS, SNS, TS, VCC};
use crate::chip::{Figures, Inputs, Quantity, Rules, Test, Threshold};
use crate::units::Unit;

#[derive(Clone, Copy, Debug)]
pub struct Levels {
    pub equations: Equations,
    pub v_mcv: f64,
    v_on: f64,
    v_lbat: f64,
    v_rch: f64,
    v_absent: f64,
    sleep_below_vcc_v: f64,
    tco_share: f64,
    htf_share: f64,
    ltf_share: f64,
}

/// The comparators at one instant.
pub struct Comparators {
    pub powered: Test,
    pub sleepy: Test,
    pub removed: Test,
    pub over_mcv: Test,
    pub at_mcv: Test,
    pub depleted: Test,
    pub low: Test,
    pub cut_off: Test,
    pub hot: Test,
    pub cold: Test,
    /// A pause ends only past its threshold, so an input that rests on one changes nothing.
    pub revived: Test,
    pub cooled: Test,
    pub warmed: Test,
    pub over_current: Test,
    pub min_current: Test,
}

impl Levels {
    pub fn new(figures: &Figures) -> Self {
        let v_mcv = figures.get("chip.v_mcv");
        Self {
            equations: Equations::new(figures),
            v_mcv,
            v_on: figures.get("chip.v_on"),
            v_lbat: figures.get("chip.v_lbat"),
            v_rch: v_mcv - figures.get("chip.v_rch"),
            v_absent: figures.get("chip.v_absent"),
            sleep_below_vcc_v: figures.get("chip.v_slp"),
            tco_share: figures.get("chip.v_tco"),
            htf_share: figures.get("chip.v_htf"),
            ltf_share: figures.get("chip.v_ltf"),
        }
    }

    #[inline(always)]
    pub fn compare(&self, Inputs { pins, .. }: &Inputs) -> Comparators {
        let (vcc, bat, ts) = (pins[VCC], Quantity::volts("BAT", pins[BAT]), Quantity::volts("TS", pins[TS]));
        let current = Quantity::new("the current", pins[SNS].abs() / pins[R_SNS], Unit::Ampere);
        let i_max_a = self.equations.i_max_a(pins[R_SNS]);
        Comparators {
            powered: Quantity::volts("VCC", vcc).at_least("the lowest supply", self.v_on),
            sleepy: bat.above("V_SLP", vcc - self.sleep_below_vcc_v),
            removed: bat.above("the removal level", self.v_absent),
            over_mcv: bat.above("V_MCV", self.v_mcv),
            at_mcv: bat.at_least("V_MCV", self.v_mcv),
            depleted: bat.below("V_RCH", self.v_rch),
            low: bat.below("V_LBAT", self.v_lbat),
            cut_off: ts.below("V_TCO", self.tco_share * vcc),
            hot: ts.below("V_HTF", self.htf_share * vcc),
            cold: ts.above("V_LTF", self.ltf_share * vcc),
            revived: bat.above("V_LBAT", self.v_lbat),
            cooled: ts.above("V_HTF", self.htf_share * vcc),
            warmed: ts.below("V_LTF", self.ltf_share * vcc),
            over_current: current.above("I_MAX", i_max_a),
            min_current: current.below("I_MIN", i_max_a / I_MIN_DIVISOR),
        }
    }

    pub fn thresholds(&self, vcc: f64) -> Vec<Threshold> {
        let v_sns = self.equations.v_sns;
        vec![
            Threshold::new("vcc", "on", "chip.v_on", self.v_on),
            Threshold::new("bat", "V_LBAT", "chip.v_lbat", self.v_lbat),
            Threshold::new("bat", "V_MCV", "chip.v_mcv", self.v_mcv),
            Threshold::new("bat", "V_SLP", "chip.v_slp", vcc - self.sleep_below_vcc_v),
            Threshold::new("bat", "V_RCH", "chip.v_rch", self.v_rch),
            Threshold::new("bat", "absent", "chip.v_absent", self.v_absent),
            Threshold::new("ts", "V_TCO", "chip.v_tco", self.tco_share * vcc),
            Threshold::new("ts", "V_LTF", "chip.v_ltf", self.ltf_share * vcc),
            Threshold::new("ts", "V_HTF", "chip.v_htf", self.htf_share * vcc),
            Threshold::new("sns", "V_SNSHI", "chip.v_sns", v_sns),
            Threshold::new("sns", "V_SNSLO", "chip.v_sns", -v_sns),
            Threshold::new("sns", "I_MIN", "chip.v_sns", v_sns / I_MIN_DIVISOR),
            Threshold::new("sns", "−I_MIN", "chip.v_sns", -v_sns / I_MIN_DIVISOR),
        ]
    }
}

pub fn warn(Inputs { pins, .. }: &Inputs, powered: bool, rules: &mut Rules) {
    const UNRELIABLE: &str = "the timer may be unreliable";
    rules.supply("VCC", pins[VCC], (4.0, 6.0), 7.0);
    if powered {
        rules.thermistor_input(pins[TS]);
        for (pin, index) in [("BAT", BAT), ("TS", TS), ("SNS", SNS)] {
            rules.rating(pin, pins[index], pins[VCC]);
        }
    }
    let r_mto = Quantity::new("R_MTO", pins[R_MTO], Unit::Ohm);
    let c_mto = Quantity::new("C_MTO", pins[C_MTO], Unit::Farad);
    for (name, value, (min, max)) in [("R_MTO", r_mto, R_MTO_RANGE_OHM), ("C_MTO", c_mto, C_MTO_RANGE_F)] {
        rules.warn(name, &[value.below("the recommended minimum", min)], UNRELIABLE);
        rules.warn(name, &[value.above("the recommended maximum", max)], UNRELIABLE);
    }
    let unclear = [c_mto.at_most("the least for top-off", C_MTO_UNCLEAR_F.1), c_mto.at_least("", C_MTO_UNCLEAR_F.0)];
    rules.warn("C_MTO", &unclear, "from 70 nF to 130 nF the real chip is indeterminate, and this one does not top off");
}
