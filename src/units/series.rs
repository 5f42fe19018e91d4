//! The IEC 60063 preferred values.

/// A series of values that can be bought.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Series {
    E6,
    E12,
    E24,
    E48,
    E96,
    E192,
}

/// These predate the formula and differ from it.
const E24: [u16; 24] = [
    100, 110, 120, 130, 150, 160, 180, 200, 220, 240, 270, 300, 330, 360, 390, 430, 470, 510, 560, 620, 680, 750, 820,
    910,
];

impl Series {
    pub const ALL: [Self; 6] = [Self::E6, Self::E12, Self::E24, Self::E48, Self::E96, Self::E192];
    pub const NAMES: [&str; 6] = ["E6", "E12", "E24", "E48", "E96", "E192"];

    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }

    /// The tolerance that parts of this series are usually sold with.
    pub fn tolerance(self) -> f64 {
        [0.2, 0.1, 0.05, 0.02, 0.01, 0.005][self as usize]
    }

    fn per_decade(self) -> i32 {
        6 << self as i32
    }

    /// Value number `index`, where number 0 is 1.
    fn value(self, index: i32) -> f64 {
        let count = self.per_decade();
        let (decade, step) = (index.div_euclid(count), index.rem_euclid(count));
        let figures = match self {
            Self::E6 | Self::E12 | Self::E24 => f64::from(E24[(step * 24 / count) as usize]),
            Self::E192 if step == 185 => 920.0,
            _ => (100.0 * 10_f64.powf(f64::from(step) / f64::from(count))).round(),
        };
        // Dividing by an exact power of ten gives the same number as typing the value.
        if decade >= 2 { figures * 10_f64.powi(decade - 2) } else { figures / 10_f64.powi(2 - decade) }
    }

    /// Every value from `low` to `high`, both positive, in rising order.
    pub fn between(self, low: f64, high: f64) -> impl Iterator<Item = f64> {
        let index = |value: f64| (value.clamp(1e-18, 1e18).log10() * f64::from(self.per_decade())) as i32;
        (index(low) - 2..=index(high) + 2)
            .map(move |index| self.value(index))
            .filter(move |value| (low * (1.0 - 1e-9)..=high * (1.0 + 1e-9)).contains(value))
    }

    pub fn at_least(self, value: f64) -> f64 {
        self.between(value, value * 2.0).next().unwrap_or(value)
    }

    pub fn at_most(self, value: f64) -> f64 {
        self.between(value / 2.0, value).last().unwrap_or(value)
    }

    /// The value with the smallest relative error.
    pub fn nearest(self, value: f64) -> f64 {
        let (below, above) = (self.at_most(value), self.at_least(value));
        if value / below <= above / value { below } else { above }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_are_those_of_the_standard() {
        assert_eq!(Series::E6.between(1.0, 9.9).collect::<Vec<_>>(), [1.0, 1.5, 2.2, 3.3, 4.7, 6.8]);
        assert_eq!(Series::E96.between(1e3, 1.1e3).collect::<Vec<_>>(), [1000.0, 1020.0, 1050.0, 1070.0, 1100.0]);
        assert_eq!(Series::E96.nearest(11_367.4), 11_300.0);
        assert_eq!(Series::E192.nearest(9190.0), 9200.0);
        assert_eq!(Series::E12.at_least(86.17e-12), 100e-12);
        assert_eq!(Series::E12.nearest(3.333e-7), 3.3e-7);
        assert_eq!(Series::E24.nearest(9.7), 10.0);
    }
}
