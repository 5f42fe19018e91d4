//! The divider on BAT and the thermistor network on TS.

use super::thermistor::{Network, Ntc};

pub const NTC_NAMES: [&str; 3] = ["103AT", "NCP18", "beta"];
pub const THERMISTOR_FAULTS: [&str; 3] = ["ok", "open", "shorted"];

/// The thermistor that the keys `ntc` (as an index), `ntc_r25` and `ntc_b` select.
pub fn ntc(choice: f64, r25_ohm: f64, b_k: f64) -> Ntc {
    [Ntc::Semitec103At, Ntc::MurataNcp18, Ntc::Beta { r25_ohm, b_k }][choice as usize]
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Sensing {
    rb1_ohm: f64,
    rb2_ohm: f64,
    rt1_ohm: f64,
    rt2_ohm: f64,
    ntc_choice: f64,
    r25_ohm: f64,
    b_k: f64,
    /// The resistance that a broken thermistor has instead of its own.
    broken_ohm: Option<f64>,
}

impl Sensing {
    pub fn set(&mut self, key: &str, value: f64) {
        match key {
            "rb1" => self.rb1_ohm = value,
            "rb2" => self.rb2_ohm = value,
            "rt1" => self.rt1_ohm = value,
            "rt2" => self.rt2_ohm = value,
            "ntc" => self.ntc_choice = value,
            "ntc_r25" => self.r25_ohm = value,
            "ntc_b" => self.b_k = value,
            "thermistor" => self.broken_ohm = [None, Some(f64::INFINITY), Some(0.0)][value as usize],
            _ => {}
        }
    }

    /// BAT as a share of the pack's voltage.
    pub fn bat_share(&self) -> f64 {
        self.rb2_ohm / (self.rb1_ohm + self.rb2_ohm)
    }

    pub fn divider_siemens(&self) -> f64 {
        1.0 / (self.rb1_ohm + self.rb2_ohm)
    }

    /// TS as a share of VCC.
    pub fn ts_share(&self, sensor_c: f64) -> f64 {
        let network =
            Network { ntc: ntc(self.ntc_choice, self.r25_ohm, self.b_k), rt1_ohm: self.rt1_ohm, rt2_ohm: self.rt2_ohm };
        self.broken_ohm.map_or_else(|| network.ratio(sensor_c), |ohms| network.ratio_at_resistance(ohms))
    }
}
