//! The built-in cells.

use std::sync::LazyLock;

use super::{Cell, Chemistry};

/// The shape of a cobalt-oxide pouch cell's slow discharge (Enertech data, from PyBaMM), raised to rest at 4.2 V.
#[rustfmt::skip]
const LIPO_OCV: &[(f64, f64)] = &[
    (0.0, 3.0), (0.01, 3.25), (0.02, 3.37), (0.035, 3.485), (0.05, 3.565), (0.075, 3.635), (0.1, 3.66), (0.15, 3.695),
    (0.2, 3.72), (0.3, 3.757), (0.4, 3.782), (0.5, 3.81), (0.6, 3.852), (0.7, 3.924), (0.8, 3.998), (0.9, 4.088),
    (1.0, 4.2), (1.05, 4.28),
];

/// PyBOP's curve for the LG M50, scaled so that full is 4.2 V and adjusted to a measured charge, mostly below 15 %.
#[rustfmt::skip]
const M50_OCV: &[(f64, f64)] = &[
    (0.0, 2.87), (0.005, 3.015), (0.015, 3.15), (0.03, 3.264), (0.05, 3.329), (0.08, 3.368), (0.12, 3.399),
    (0.18, 3.454), (0.25, 3.531), (0.33, 3.583), (0.45, 3.658), (0.53, 3.731), (0.62, 3.83), (0.74, 3.942),
    (0.86, 4.078), (0.93, 4.112), (0.96, 4.14), (1.0, 4.2), (1.05, 4.28),
];

/// Each built-in cell with its id.
pub fn library() -> &'static [(&'static str, Cell)] {
    static LIBRARY: LazyLock<[(&str, Cell); 7]> = LazyLock::new(|| {
        [
            ("nimh-aa", nimh_aa()),
            ("nimh-aaa", nimh_aaa()),
            ("nicd-aa", nicd_aa()),
            ("nicd-sub-c", nicd_sub_c()),
            ("lipo-120", lipo_120()),
            ("lipo-500", lipo_500()),
            ("lg-m50", lg_m50()),
        ]
    });
    &*LIBRARY
}

impl Cell {
    /// An ordinary small cell of this chemistry, whose numbers stand in for those that are not known.
    pub fn generic(chemistry: Chemistry) -> Cell {
        let cell = match chemistry {
            Chemistry::NiMh => nimh_aa(),
            Chemistry::NiCd => nicd_aa(),
            Chemistry::LiIon => lipo_500(),
        };
        Cell { name: format!("{} cell", chemistry.label()), notes: String::new(), ..cell }
    }
}

fn nimh_aa() -> Cell {
    Cell {
        name: "NiMH AA".into(),
        notes: "Fitted to a measured 1 A charge from GNU DataExplorer's samples. Resistances are typical values."
            .into(),
        chemistry: Chemistry::NiMh,
        capacity_ah: 1.8,
        v_max: 1.8,
        r0_ohm: 0.025,
        r1_ohm: 0.008,
        tau1_s: 5.0,
        r2_ohm: 0.012,
        tau2_s: 200.0,
        r_tempco_per_c: 0.012,
        self_discharge_per_month: 0.2,
        heat_capacity_j_per_c: 50.0,
        thermal_resistance_c_per_w: 22.0,
        sensor_tau_s: 30.0,
        sensor_coupling: 0.9,
        ocv: Vec::new(),
        plateau_v: 1.3354,
        slope_v: 0.088,
        dip_v: 0.112,
        dip_width: 0.077,
        knee_v: 0.063,
        knee_width: 0.006,
        r_empty: 0.3,
        r_empty_width: 0.2,
        rise_v: 0.316,
        rise_soc: 0.968,
        rise_width: 0.0645,
        rise_tau_s: 90.0,
        rise_tempco_per_c: 0.012,
        gas_width: 0.015,
        gas_tau_s: 180.0,
    }
}

fn nimh_aaa() -> Cell {
    Cell { name: "NiMH AAA".into(), notes: "The NiMH AA, scaled down. Not measured.".into(), ..nimh_aa().resized(0.8) }
}

fn nicd_aa() -> Cell {
    Cell {
        name: "NiCd AA".into(),
        notes: "The NiCd sub-C, scaled down. Not measured.".into(),
        heat_capacity_j_per_c: 24.0,
        thermal_resistance_c_per_w: 30.0,
        ..nicd_sub_c().resized(0.8)
    }
}

fn nicd_sub_c() -> Cell {
    Cell {
        name: "NiCd sub-C".into(),
        notes: "Shaped on a measured 0.5 A charge from GNU DataExplorer's samples. Resistances are typical values."
            .into(),
        chemistry: Chemistry::NiCd,
        capacity_ah: 1.9,
        r0_ohm: 0.01,
        r1_ohm: 0.004,
        r2_ohm: 0.008,
        self_discharge_per_month: 0.15,
        heat_capacity_j_per_c: 55.0,
        thermal_resistance_c_per_w: 18.0,
        rise_soc: 0.885,
        rise_width: 0.022,
        rise_tempco_per_c: 0.026,
        plateau_v: 1.384,
        slope_v: 0.05,
        dip_v: 0.147,
        dip_width: 0.15,
        knee_v: 0.066,
        knee_width: 0.022,
        rise_v: 0.235,
        gas_width: 0.028,
        gas_tau_s: 90.0,
        ..nimh_aa()
    }
}

fn lipo_500() -> Cell {
    Cell {
        name: "LiPo 500 mAh".into(),
        notes: "A cobalt-oxide pouch cell with typical resistances. Not fitted to a measured charge.".into(),
        chemistry: Chemistry::LiIon,
        capacity_ah: 0.5,
        v_max: 4.25,
        r0_ohm: 0.18,
        r1_ohm: 0.06,
        tau1_s: 30.0,
        r2_ohm: 0.06,
        tau2_s: 400.0,
        r_tempco_per_c: 0.025,
        self_discharge_per_month: 0.02,
        heat_capacity_j_per_c: 11.0,
        thermal_resistance_c_per_w: 35.0,
        ocv: LIPO_OCV.to_vec(),
        ..nimh_aa()
    }
}

fn lipo_120() -> Cell {
    Cell { name: "LiPo 120 mAh".into(), ..lipo_500().resized(0.12) }
}

fn lg_m50() -> Cell {
    Cell {
        name: "LG M50".into(),
        notes: "A 21700 NMC cell, fitted to a 1.5 A charge measured by the Faraday Institution.".into(),
        capacity_ah: 5.06,
        r0_ohm: 0.022,
        r1_ohm: 0.042,
        r2_ohm: 0.0065,
        heat_capacity_j_per_c: 75.0,
        thermal_resistance_c_per_w: 12.0,
        ocv: M50_OCV.to_vec(),
        tau1_s: 15.0,
        tau2_s: 800.0,
        ..lipo_500()
    }
}
