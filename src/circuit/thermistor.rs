//! NTC thermistors, and the divider that turns one into the voltage on TS.

use std::sync::LazyLock;

use crate::units::interpolate;

const ZERO_C_K: f64 = 273.15;

/// Semitec's figures for the 103AT, in ohms, every 5 °C from −50 °C.
#[rustfmt::skip]
const SEMITEC_103AT_OHM: &[f64] = &[
    329500.0, 247700.0, 188500.0, 144100.0, 111300.0, 86430.0, 67770.0, 53410.0, 42470.0, 33900.0, 27280.0, 22050.0,
    17960.0, 14690.0, 12090.0, 10000.0, 8313.0, 6940.0, 5827.0, 4911.0, 4160.0, 3536.0, 3020.0, 2588.0,
    2228.0, 1924.0, 1668.0, 1451.0, 1266.0, 1108.0, 973.1, 857.2, 757.6,
];

/// Murata's figures for the NCP18XH103, in ohms, every 5 °C from −40 °C.
#[rustfmt::skip]
const MURATA_NCP18_OHM: &[f64] = &[
    195652.0, 148171.0, 113347.0, 87559.0, 68237.0, 53650.0, 42506.0, 33892.0, 27219.0, 22021.0, 17926.0, 14674.0,
    12081.0, 10000.0, 8315.0, 6948.0, 5834.0, 4917.0, 4161.0, 3535.0, 3014.0, 2586.0, 2228.0, 1925.0,
    1669.0, 1452.0, 1268.0, 1110.0, 974.0, 858.0, 758.0, 672.0, 596.0, 531.0,
];

static SEMITEC_103AT: LazyLock<Curve> = LazyLock::new(|| Curve::new(-50.0, SEMITEC_103AT_OHM));
static MURATA_NCP18: LazyLock<Curve> = LazyLock::new(|| Curve::new(-40.0, MURATA_NCP18_OHM));

/// A maker's table as ln R against 1/T, in which it is nearly straight, sorted for looking up either way.
struct Curve {
    by_inverse_k: Vec<(f64, f64)>,
    by_ln_ohm: Vec<(f64, f64)>,
}

impl Curve {
    fn new(first_c: f64, ohms: &[f64]) -> Self {
        let row = |(index, ohm): (usize, &f64)| (inverse_k(first_c + 5.0 * index as f64), ohm.ln());
        let by_inverse_k: Vec<_> = ohms.iter().enumerate().map(row).rev().collect();
        Self { by_ln_ohm: by_inverse_k.iter().map(|&(x, y)| (y, x)).collect(), by_inverse_k }
    }
}

/// 1/T, kept away from absolute zero, where the resistance would overflow.
fn inverse_k(t_c: f64) -> f64 {
    1.0 / (t_c + ZERO_C_K).max(50.0)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ntc {
    Semitec103At,
    MurataNcp18,
    Beta { r25_ohm: f64, b_k: f64 },
}

impl Ntc {
    pub fn resistance_ohm(self, t_c: f64) -> f64 {
        let x = inverse_k(t_c);
        match self {
            Self::Semitec103At => interpolate(&SEMITEC_103AT.by_inverse_k, x).exp(),
            Self::MurataNcp18 => interpolate(&MURATA_NCP18.by_inverse_k, x).exp(),
            Self::Beta { r25_ohm, b_k } => r25_ohm * (b_k * (x - inverse_k(25.0))).exp(),
        }
    }

    /// Infinite for a resistance lower than any temperature gives.
    pub fn temperature_c(self, r_ohm: f64) -> f64 {
        let x = match self {
            Self::Semitec103At => interpolate(&SEMITEC_103AT.by_ln_ohm, r_ohm.ln()),
            Self::MurataNcp18 => interpolate(&MURATA_NCP18.by_ln_ohm, r_ohm.ln()),
            Self::Beta { r25_ohm, b_k } => inverse_k(25.0) + (r_ohm / r25_ohm).ln() / b_k,
        };
        if x > 0.0 { 1.0 / x - ZERO_C_K } else { f64::INFINITY }
    }
}

/// RT1 from VCC to TS, and the thermistor with RT2 beside it from TS to ground.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Network {
    pub ntc: Ntc,
    pub rt1_ohm: f64,
    /// Infinite when it is left out.
    pub rt2_ohm: f64,
}

impl Network {
    /// TS as a share of VCC.
    pub fn ratio(self, t_c: f64) -> f64 {
        self.ratio_at_resistance(self.ntc.resistance_ohm(t_c))
    }

    /// TS as a share of VCC with this in place of the thermistor: zero for a short, infinity for an open circuit.
    pub fn ratio_at_resistance(self, r_ohm: f64) -> f64 {
        let siemens = 1.0 / r_ohm + 1.0 / self.rt2_ohm;
        if siemens.is_infinite() { 0.0 } else { 1.0 / (1.0 + self.rt1_ohm * siemens) }
    }

    /// The temperature at which TS is this share of VCC, if there is one.
    pub fn temperature_c(self, ratio: f64) -> Option<f64> {
        let siemens = (1.0 / ratio - 1.0) / self.rt1_ohm - 1.0 / self.rt2_ohm;
        (siemens > 0.0).then(|| self.ntc.temperature_c(1.0 / siemens)).filter(|t_c| t_c.is_finite())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const BETA: Ntc = Ntc::Beta { r25_ohm: 10e3, b_k: 3435.0 };

    #[test]
    fn the_tables_have_the_makers_b_values() {
        let b_k = |ntc: Ntc, t_c: f64| (10e3 / ntc.resistance_ohm(t_c)).ln() / (1.0 / 298.15 - 1.0 / (t_c + 273.15));
        for (ntc, t_c, expected) in
            [(Ntc::Semitec103At, 85.0, 3435.0), (Ntc::MurataNcp18, 50.0, 3380.0), (BETA, 0.0, 3435.0)]
        {
            assert!((ntc.resistance_ohm(25.0) - 10e3).abs() < 1e-6);
            assert!((b_k(ntc, t_c) - expected).abs() < 3.0, "{ntc:?}: {}", b_k(ntc, t_c));
        }
    }

    #[test]
    fn a_ratio_gives_its_temperature_back_inside_and_outside_the_tables() {
        for ntc in [Ntc::Semitec103At, Ntc::MurataNcp18, BETA] {
            let network = Network { ntc, rt1_ohm: 4700.0, rt2_ohm: 22e3 };
            for t_c in (-70..200).step_by(7).map(f64::from) {
                assert!((network.temperature_c(network.ratio(t_c)).unwrap() - t_c).abs() < 1e-6, "{ntc:?} at {t_c}");
            }
        }
    }

    #[test]
    fn an_open_or_shorted_thermistor_has_a_ratio_but_no_temperature() {
        let network = Network { ntc: BETA, rt1_ohm: 10e3, rt2_ohm: 30e3 };
        assert_eq!(network.ratio_at_resistance(0.0), 0.0);
        assert!((network.ratio_at_resistance(f64::INFINITY) - 0.75).abs() < 1e-12);
        assert_eq!(Network { rt2_ohm: f64::INFINITY, ..network }.ratio_at_resistance(f64::INFINITY), 1.0);
        for ratio in [-0.1, 0.0, 1e-9, 0.76, 1.0, 2.0, f64::NAN] {
            assert_eq!(network.temperature_c(ratio), None, "{ratio}");
        }
    }
}
