//! Reading quantities: `4k7`, `R05`, `0,22 µF`, `1meg`, `1h30min`.

use super::Unit;

/// Reads `text` as a finite quantity in `unit`. The error quotes the text and says what is accepted.
pub fn parse(text: &str, unit: Unit) -> Result<f64, String> {
    let shown: String = text.trim().chars().take(40).collect();
    let plain = normalise(text);
    if has_ambiguous_comma(&plain, unit) {
        return Err(format!("'{shown}' is ambiguous: use a point for decimals, and no thousands separator"));
    }
    let plain = plain.replace(',', ".");
    let value = single(&plain, unit).or_else(|| if unit == Unit::Second { duration(&plain) } else { None });
    match value {
        Some(value) if value.is_finite() => Ok(value),
        _ => Err(match KNOWN.into_iter().find(|&other| other != unit && single(&plain, other).is_some()) {
            Some(other) if value.is_none() => {
                format!("'{shown}' is {}, but {} is needed", describe(other).0, with_examples(unit))
            }
            _ => format!("'{shown}' is not {}", with_examples(unit)),
        }),
    }
}

const KNOWN: [Unit; 10] = [
    Unit::Volt,
    Unit::Ampere,
    Unit::Ohm,
    Unit::Farad,
    Unit::Henry,
    Unit::Second,
    Unit::Hertz,
    Unit::Watt,
    Unit::AmpereHour,
    Unit::Celsius,
];

/// What the unit measures, examples, and its spellings in lower case, longest first.
fn describe(unit: Unit) -> (&'static str, &'static str, &'static [&'static str]) {
    match unit {
        Unit::Volt => ("a voltage", "1.4 or 50mV", &["volts", "volt", "v"]),
        Unit::Ampere => ("a current", "0.5 or 250mA", &["amps", "amp", "a"]),
        Unit::Ohm => ("a resistance", "4k7, 100 kΩ or R05", &["ohms", "ohm", "r"]),
        Unit::Farad => ("a capacitance", "220n or 0.22uF", &["f"]),
        Unit::Henry => ("an inductance", "10u or 220µH", &["h"]),
        Unit::Second => ("a time", "90, 250ms, 90min or 1h30min", &["seconds", "second", "secs", "sec", "s"]),
        Unit::Hertz => ("a frequency", "50 or 1MHz", &["hz"]),
        Unit::Watt => ("a power", "1.5 or 500mW", &["w"]),
        Unit::AmpereHour => ("a capacity", "2 or 2000mAh", &["ah"]),
        Unit::Celsius => ("a temperature", "25 or 25°C", &["degc", "°c", "c", "°"]),
        Unit::Fraction => ("a fraction", "0.5 or 50%", &[]),
        Unit::None | Unit::Other(_) => ("a number", "2 or 0.5", &[]),
    }
}

fn with_examples(unit: Unit) -> String {
    let (what, examples, _) = describe(unit);
    format!("{what} (such as {examples})")
}

fn normalise(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for c in text.trim().chars() {
        match c {
            // The capital mu and the small omega are what a change of letter case leaves.
            'µ' | 'μ' | '\u{39c}' => plain.push('u'),
            'Ω' | '\u{2126}' | 'ω' => plain.push_str("ohm"),
            '−' | '–' => plain.push('-'),
            'º' => plain.push('°'),
            '℃' => plain.push_str("°C"),
            // A space between digits stays, so that "1 5" is refused rather than read as 15.
            c if c.is_whitespace() => plain.push(' '),
            c => plain.push(c),
        }
    }
    plain
}

/// `1,500` may be 1.5 or 1500, unless thousands would be absurd (`4,225 V`, `3,220 kΩ`).
fn has_ambiguous_comma(text: &str, unit: Unit) -> bool {
    let Some((whole, rest)) = text.split_once(',') else { return false };
    let decimals = rest.bytes().take_while(u8::is_ascii_digit).count();
    let could_be_thousands = decimals == 3 && whole.parse::<i32>().is_ok_and(|n| (1..1000).contains(&n.abs()));
    let suffix = rest[decimals..].trim_start();
    let never_thousands = suffix.starts_with(['k', 'K', 'M', 'e', 'E'])
        || (!suffix.starts_with(['m', 'u', 'n', 'p']) && !matches!(unit, Unit::Ohm | Unit::Second | Unit::Hertz));
    could_be_thousands && !never_thousands
}

/// Splits off a leading unsigned decimal number, with its exponent if it has one.
fn leading_number(text: &str) -> (&str, i32, &str) {
    let (mantissa, rest) = text.split_at(text.bytes().take_while(|b| b.is_ascii_digit() || *b == b'.').count());
    if let Some(tail) = rest.strip_prefix(['e', 'E']) {
        let sign = usize::from(tail.starts_with(['+', '-']));
        let end = sign + tail[sign..].bytes().take_while(u8::is_ascii_digit).count();
        if let Ok(exponent) = tail[..end].parse::<i16>() {
            return (mantissa, exponent.into(), &tail[end..]);
        }
    }
    (mantissa, 0, rest)
}

fn prefix_exponent(prefix: &str) -> Option<i32> {
    Some(match prefix {
        "" => 0,
        "p" | "P" => -12,
        "n" | "N" => -9,
        "u" | "U" => -6,
        "m" => -3,
        "k" | "K" => 3,
        "M" => 6,
        "G" => 9,
        _ if prefix.eq_ignore_ascii_case("meg") => 6,
        _ => return None,
    })
}

fn without_unit(text: &str, unit: Unit) -> &str {
    let own = [unit.symbol()];
    let spellings = if let Unit::Other(_) = unit { &own } else { describe(unit).2 };
    let stripped = spellings.iter().find_map(|spelling| {
        let spelling = normalise(spelling);
        let (head, tail) = text.split_at_checked(text.len().checked_sub(spelling.len())?)?;
        tail.eq_ignore_ascii_case(&spelling).then_some(head)
    });
    stripped.unwrap_or(text).trim()
}

/// One number with an optional prefix and unit, or with the prefix in place of the point.
fn single(text: &str, unit: Unit) -> Option<f64> {
    let (sign, text) = match text.strip_prefix('-') {
        Some(rest) => ("-", rest),
        None => ("", text.strip_prefix('+').unwrap_or(text)),
    };
    let (mantissa, exponent, suffix) = leading_number(text);
    let suffix = without_unit(suffix, unit);
    let (letters, decimals) = suffix.split_at(suffix.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    let scale = match letters {
        "%" if unit == Unit::Fraction => -2,
        "" if decimals.is_empty() => 0,
        "" => return None,
        _ if !decimals.is_empty() && without_unit(letters, unit).is_empty() => 0,
        _ if unit.takes_prefix() || matches!(unit, Unit::None | Unit::Other(_)) => prefix_exponent(letters)?,
        _ => return None,
    };
    let point = if decimals.is_empty() { "" } else { "." };
    format!("{sign}{mantissa}{point}{decimals}e{}", exponent + scale).parse().ok()
}

/// `1h30min`, `2 days`, `1:30:00`.
fn duration(text: &str) -> Option<f64> {
    if let Some(rest) = text.strip_prefix('-').filter(|rest| !rest.starts_with('-')) {
        return duration(rest).map(|seconds| -seconds);
    }
    if text.contains(':') {
        let fields: Option<Vec<f64>> = text.split(':').map(|field| field.parse().ok().filter(|x| *x >= 0.0)).collect();
        // Two fields could be h:mm or m:ss, so only three are taken.
        return match fields?[..] {
            [h, m, s] if m < 60.0 && s < 60.0 => Some(h * 3600.0 + m * 60.0 + s),
            _ => None,
        };
    }
    let (mut rest, mut total, mut previous) = (text, 0.0, f64::INFINITY);
    while !rest.is_empty() {
        let (mantissa, exponent, tail) = leading_number(rest);
        let tail = tail.trim_start();
        let (word, tail) = tail.split_at(tail.bytes().take_while(u8::is_ascii_alphabetic).count());
        let scale = match word.to_ascii_lowercase().as_str() {
            "d" | "day" | "days" => 86_400.0,
            "h" | "hr" | "hrs" | "hour" | "hours" => 3600.0,
            "min" | "mins" | "minute" | "minutes" => 60.0,
            "m" if previous == 3600.0 => 60.0,
            "" | "m" => return None,
            _ => single(&format!("1{word}"), Unit::Second)?,
        };
        if scale >= previous {
            return None;
        }
        total += format!("{mantissa}e{exponent}").parse::<f64>().ok()? * scale;
        (rest, previous) = (tail.trim_start(), scale);
    }
    previous.is_finite().then_some(total)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_what_engineers_type() {
        for (text, unit, value) in [
            ("4k7", Unit::Ohm, 4700.0),
            ("4.7 kΩ", Unit::Ohm, 4700.0),
            ("4K7 ohm", Unit::Ohm, 4700.0),
            ("R05", Unit::Ohm, 0.05),
            ("4R7", Unit::Ohm, 4.7),
            ("100R", Unit::Ohm, 100.0),
            ("1meg", Unit::Ohm, 1e6),
            ("1M", Unit::Ohm, 1e6),
            ("1m", Unit::Ohm, 1e-3),
            ("220n", Unit::Farad, 220e-9),
            ("0,22 µF", Unit::Farad, 0.22e-6),
            ("4,225", Unit::Volt, 4.225),
            ("3V3", Unit::Volt, 3.3),
            ("−50 mV", Unit::Volt, -0.05),
            ("250mA", Unit::Ampere, 0.25),
            ("2000mAh", Unit::AmpereHour, 2.0),
            ("1e-3", Unit::Second, 1e-3),
            ("100ns", Unit::Second, 1e-7),
            ("90min", Unit::Second, 5400.0),
            ("1h30min", Unit::Second, 5400.0),
            ("1h 30m", Unit::Second, 5400.0),
            ("1:30:00", Unit::Second, 5400.0),
            ("-5 °C", Unit::Celsius, -5.0),
            ("50 %", Unit::Fraction, 0.5),
        ] {
            assert_eq!(parse(text, unit), Ok(value), "{text}");
        }
    }

    #[test]
    fn refuses_the_rest_and_says_why() {
        assert!(parse("47uF", Unit::Ohm).unwrap_err().contains("is a capacitance, but a resistance"));
        assert!(parse("100,000", Unit::Ohm).unwrap_err().contains("ambiguous"));
        for text in ["", "NaN", "inf", "1e999", "1 5", "1.2.3", "4.7k7", "k", "5 V V", "--1", "1:2", "5min3h", "µ°"] {
            for unit in [Unit::Volt, Unit::Second, Unit::Celsius] {
                assert!(parse(text, unit).is_err(), "{text}");
            }
        }
    }

    proptest::proptest! {
        #[test]
        fn any_text_gives_a_finite_number_or_an_error(text in "[-+0-9.,:eEkKmMuµnpRVsihd°CΩ% ]{0,12}|.{0,8}") {
            for unit in KNOWN {
                proptest::prop_assert!(parse(&text, unit).map_or(true, f64::is_finite));
            }
        }
    }
}
