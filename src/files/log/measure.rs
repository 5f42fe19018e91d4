//! Units as logs spell them, and how to scale each to the unit that the program works in.

use crate::units::Unit;

const WATT_HOUR: Unit = Unit::Other("Wh");
const PERCENT: Unit = Unit::Other("%");

/// A unit in a file: `(value + offset) × times / per` is the value in `unit`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Measure {
    pub unit: Unit,
    offset: f64,
    times: f64,
    /// Dividing by 1000 is exact where multiplying by 0.001 is not.
    per: f64,
}

/// Each unit, its size and its spellings in lower case, without spaces or dots.
const SPELLINGS: [(Unit, f64, &str); 14] = [
    (Unit::Volt, 1.0, "v volt volts vdc vac dcv voltios в 伏"),
    (Unit::Ampere, 1.0, "a amp amps ampere amperes ampère adc aac dca а 安"),
    (
        Unit::Second,
        1.0,
        "s sec secs second seconds sek sekunde sekunden seconde secondes secondi seg segundos с сек 秒",
    ),
    (Unit::Second, 60.0, "min mins minute minutes minuten minuti minutos мин 分 分钟"),
    (Unit::Second, 3600.0, "h hr hrs hour hours std stunden heure heures horas ч 小时"),
    (Unit::Second, 86_400.0, "d day days tage jours"),
    (Unit::AmpereHour, 1.0, "ah ahr amphr amphours ач"),
    (WATT_HOUR, 1.0, "wh whr watthr watthours втч"),
    (Unit::Watt, 1.0, "w watt watts вт"),
    (Unit::Ohm, 1.0, "ω ohm ohms ом"),
    (Unit::Hertz, 1.0, "hz sa/s s/s sps samples/s"),
    (Unit::Celsius, 1.0, "°c c ℃ ºc ˚c oc degc celsius gradc degreesc °с \u{fffd}c ?c â°c"),
    (PERCENT, 1.0, "% pct percent"),
    (Unit::None, 1.0, "- logic"),
];

const PREFIXES: [(&str, i32); 16] = [
    ("m", -3),
    ("milli", -3),
    ("м", -3),
    ("u", -6),
    ("µ", -6),
    ("μ", -6),
    ("âµ", -6),
    ("\u{fffd}", -6),
    ("micro", -6),
    ("мк", -6),
    ("n", -9),
    ("nano", -9),
    ("p", -12),
    ("pico", -12),
    ("k", 3),
    ("g", 9),
];

impl Measure {
    pub const TIMES: [&str; 7] = ["s", "ms", "us", "ns", "min", "h", "d"];
    pub const COMMON: [&str; 13] = ["V", "mV", "A", "mA", "°C", "°F", "K", "Ah", "mAh", "W", "Ω", "s", "none"];

    pub const fn of(unit: Unit) -> Self {
        Self { unit, offset: 0.0, times: 1.0, per: 1.0 }
    }

    pub fn parse(text: &str) -> Option<Self> {
        if text.len() > 24 {
            return None;
        }
        let kept = |c: &char| !c.is_whitespace() && !".·*_".contains(*c) && (*c != '-' || text.len() == 1);
        let lower: String = text.chars().filter(kept).flat_map(char::to_lowercase).collect();
        Self::unprefixed(&lower).or_else(|| {
            PREFIXES.iter().find_map(|(prefix, exponent)| {
                let base = Self::unprefixed(lower.strip_prefix(prefix)?)?;
                // A title in capitals spells millivolts MV, so only these two are ever taken as mega.
                let may_be_large = matches!(base.unit, Unit::Ohm | Unit::Hertz);
                let exponent = if may_be_large && *prefix == "m" && text.starts_with('M') { 6 } else { *exponent };
                let takes_prefix = base.times == 1.0 && !matches!(base.unit, Unit::Celsius | Unit::None | PERCENT);
                let (times, per) = (10_f64.powi(exponent.max(0)), 10_f64.powi(-exponent.min(0)));
                (takes_prefix && (exponent < 9 || may_be_large)).then_some(Self { times, per, ..base })
            })
        })
    }

    /// As [`Self::parse`], and `none` for numbers that are to stay as they are.
    pub fn chosen(text: &str) -> Option<Self> {
        if text.eq_ignore_ascii_case("none") { Some(Self::of(Unit::None)) } else { Self::parse(text) }
    }

    fn unprefixed(lower: &str) -> Option<Self> {
        let celsius = Self::of(Unit::Celsius);
        match lower {
            "°f" | "f" | "℉" | "ºf" | "degf" | "fahrenheit" | "\u{fffd}f" => {
                Some(Self { offset: -32.0, times: 5.0, per: 9.0, ..celsius })
            }
            "k" | "°k" | "kelvin" => Some(Self { offset: -273.15, ..celsius }),
            _ => {
                let found = SPELLINGS.iter().find(|(.., spellings)| spellings.split(' ').any(|word| word == lower));
                found.map(|&(unit, times, _)| Self { times, ..Self::of(unit) })
            }
        }
    }

    pub fn scale(self, value: f64) -> f64 {
        (value + self.offset) * self.times / self.per
    }

    /// The same quantity in another measure, if that measures the same thing.
    pub fn convert(self, value: f64, other: Self) -> Option<f64> {
        let converted = if self == other { value } else { self.scale(value) * other.per / other.times - other.offset };
        (self.unit == other.unit).then_some(converted)
    }
}

/// Remembers the spellings in one column, which are few, so that each is looked up once.
#[derive(Clone, Default)]
pub struct Spellings(Vec<(String, Option<Measure>)>);

impl Spellings {
    pub fn parse(&mut self, text: &str) -> Option<Measure> {
        if let Some((_, measure)) = self.0.iter().find(|(known, _)| known == text) {
            return *measure;
        }
        let measure = Measure::parse(text);
        if self.0.len() < 16 {
            self.0.push((text.to_owned(), measure));
        }
        measure
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_scale_to_the_base_unit() {
        for (text, given, value, symbol) in [
            ("mV", 1200.0, 1.2, "V"),
            ("MA", 500.0, 0.5, "A"),
            ("mA.h", 2000.0, 2.0, "Ah"),
            ("Amp-hr", 2.0, 2.0, "Ah"),
            ("uS", 2.0, 2e-6, "s"),
            ("min", 2.0, 120.0, "s"),
            ("мВ", 5.0, 0.005, "V"),
            ("mΩ", 50.0, 0.05, "Ω"),
            ("MOhm", 1.0, 1e6, "Ω"),
            ("GSa/s", 1.0, 1e9, "Hz"),
            ("°F", 212.0, 100.0, "°C"),
            ("K", 273.15, 0.0, "°C"),
        ] {
            let measure = Measure::parse(text).expect(text);
            assert_eq!((measure.scale(given), measure.unit.symbol()), (value, symbol), "{text}");
        }
        for text in ["", "m", "V/s", "mAh/g", "kmin", "Value"] {
            assert_eq!(Measure::parse(text), None, "{text}");
        }
    }
}
