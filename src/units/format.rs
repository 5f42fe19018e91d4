//! Printing quantities with SI prefixes.

use super::Unit;

const PREFIXES: [&str; 8] = ["p", "n", "µ", "m", "", "k", "M", "G"];

/// Four significant digits, without trailing zeros: `4.7 kΩ`.
pub fn show(value: f64, unit: Unit) -> String {
    digits(value, unit, 4)
}

/// At most `significant` digits. Long times come in minutes or hours, fractions in percent.
pub fn digits(value: f64, unit: Unit, significant: usize) -> String {
    let (value, unit) = match unit {
        Unit::Second if value.abs() >= 36_000.0 => (value / 3600.0, Unit::Other("h")),
        Unit::Second if value.abs() >= 600.0 => (value / 60.0, Unit::Other("min")),
        // What a search for 0 °C leaves over is no temperature.
        Unit::Celsius if value.abs() < 1e-6 => (0.0, unit),
        Unit::Fraction => (value * 100.0, Unit::Other("%")),
        _ => (value, unit),
    };
    if !value.is_finite() {
        return if value.is_nan() { "undefined" } else { "∞" }.into();
    }
    with_prefix(&format!("{value:.*e}", significant.max(1) - 1), unit).replacen('-', "−", usize::from(value < 0.0))
}

/// The shortest text that [`super::parse`] reads back to the very same number.
pub fn exact(value: f64, unit: Unit) -> String {
    if value.is_finite() { with_prefix(&format!("{value:e}"), unit) } else { value.to_string() }
}

/// Moves the decimal point in the text, as dividing would disturb the last digit.
fn with_prefix(scientific: &str, unit: Unit) -> String {
    let (mantissa, exponent) = scientific.split_once('e').unwrap_or((scientific, "0"));
    let exponent: i32 = exponent.parse().unwrap_or(0);
    let all_figures = mantissa.replace(['-', '.'], "");
    let figures = all_figures.trim_end_matches('0');
    let sign = if mantissa.starts_with('-') && !figures.is_empty() { "-" } else { "" };
    let largest = if unit == Unit::Second { 0 } else { 3 };
    let group = if unit.takes_prefix() { exponent.div_euclid(3).clamp(-4, largest) } else { 0 };
    let point = exponent - 3 * group + 1;
    let number = if figures.is_empty() {
        "0".to_owned()
    } else if !(-5..=12).contains(&point) {
        return format!("{scientific} {}", unit.symbol()).trim_end().to_owned();
    } else if point <= 0 {
        format!("0.{}{figures}", "0".repeat(-point as usize))
    } else if figures.len() <= point as usize {
        format!("{figures:0<width$}", width = point as usize)
    } else {
        let (whole, fraction) = figures.split_at(point as usize);
        format!("{whole}.{fraction}")
    };
    format!("{sign}{number} {}{}", PREFIXES[(group + 4) as usize], unit.symbol()).trim_end().to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prints_as_a_datasheet_would() {
        for (value, unit, text) in [
            (4700.0, Unit::Ohm, "4.7 kΩ"),
            (2.2e-7, Unit::Farad, "220 nF"),
            (-0.0025, Unit::Volt, "−2.5 mV"),
            (0.99999, Unit::Volt, "1 V"),
            (0.0, Unit::Ampere, "0 A"),
            (286e-6, Unit::Second, "286 µs"),
            (4800.0, Unit::Second, "80 min"),
            (0.125, Unit::Fraction, "12.5 %"),
            (0.5, Unit::Celsius, "0.5 °C"),
            (-6.5e-10, Unit::Celsius, "0 °C"),
        ] {
            assert_eq!(show(value, unit), text);
        }
    }

    proptest::proptest! {
        #[test]
        fn exact_text_reads_back(mantissa in -10.0..10.0_f64, exponent in -25..25) {
            let value = mantissa * 10_f64.powi(exponent);
            for unit in [Unit::Volt, Unit::Second, Unit::Celsius, Unit::Fraction, Unit::Other("J/°C")] {
                proptest::prop_assert_eq!(crate::units::parse(&exact(value, unit), unit), Ok(value));
            }
        }
    }
}
