//! Numbers in cells: either decimal mark, grouped thousands, a label before and a unit after.

use super::choices::Named;

/// Instruments write 9.9e37 for an overload, and nothing that is measured comes near this.
const OVERLOAD: f64 = 1e30;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mark {
    Point,
    Comma,
}

impl Named for Mark {
    const NAMES: &'static [(&'static str, Self)] = &[("point", Self::Point), ("comma", Self::Comma)];
}

impl Mark {
    pub fn sign(self) -> char {
        if self == Self::Point { '.' } else { ',' }
    }

    pub fn other(self) -> Self {
        if self == Self::Point { Self::Comma } else { Self::Point }
    }
}

/// `V: 1.25 mV`, in its parts.
#[derive(Debug, PartialEq)]
pub struct Number<'a> {
    pub label: &'a str,
    pub value: f64,
    /// Whatever follows the digits; the caller decides whether it is a unit.
    pub suffix: &'a str,
    /// `1,234` with a decimal point: right only if the comma is not a slip for a point.
    pub bare_thousands: bool,
}

pub fn is_overload(value: f64) -> bool {
    value.is_nan() || value.abs() >= OVERLOAD
}

/// Whether the cell stands where a reading is missing or out of range.
pub fn is_placeholder(cell: &str) -> bool {
    const WORDS: [&str; 13] =
        ["", "nan", "na", "n/a", "null", "none", "inf", "infinity", "∞", "ol", "0l", "ovf", "overload"];
    let bare = cell.trim_matches(['-', '+', '*', '?', '—', '–', '.']);
    WORDS.iter().any(|word| word.eq_ignore_ascii_case(bare))
        || (bare.starts_with('#') && (bare.ends_with('!') || cell.ends_with('?') || bare == "#N/A"))
}

pub fn parse(cell: &str, mark: Mark) -> Option<Number<'_>> {
    let plain = |value| Number { label: "", value, suffix: "", bare_thousands: false };
    if let Some(value) = simple(cell, mark) {
        return Some(plain(value));
    }
    let (label, rest) = match cell.split_once([':', '=']) {
        Some((label, rest)) if label.starts_with(|c: char| c.is_alphabetic() || c == '>') => (label, rest),
        // A spreadsheet keeps a number as text by writing ="1.5" or '1.5.
        _ => ("", cell.trim_start_matches(['=', '"', '\''])),
    };
    let (digits, suffix) = split_digits(rest.trim_start());
    let (value, bare_thousands) = match simple(&digits, mark) {
        Some(value) => (value, false),
        None => (grouped(&digits, mark)?, !digits.contains(mark.sign()) && digits.contains(mark.other().sign())),
    };
    Some(Number { label: label.trim_start_matches('>').trim(), value, suffix, bare_thousands })
}

fn simple(cell: &str, mark: Mark) -> Option<f64> {
    let mut buffer = [0; 48];
    let text = match mark {
        Mark::Point => cell,
        Mark::Comma => {
            let buffer = buffer.get_mut(..cell.len())?;
            for (to, from) in buffer.iter_mut().zip(cell.bytes()) {
                *to = match from {
                    b',' => b'.',
                    b'.' => return None,
                    other => other,
                };
            }
            str::from_utf8(buffer).ok()?
        }
    };
    text.parse().ok().filter(|value: &f64| value.is_finite())
}

/// The leading number in plain ASCII with its sign in front, and the rest.
fn split_digits(text: &str) -> (String, &str) {
    if let Some(inner) = text.strip_prefix('(').and_then(|text| text.strip_suffix(')'))
        && inner.starts_with(|c: char| c.is_ascii_digit())
    {
        let (digits, suffix) = split_digits(inner);
        return (format!("-{digits}"), suffix);
    }
    let (mut digits, mut end) = (String::new(), text.len());
    for (at, c) in text.char_indices() {
        let exponent = || text[at + 1..].starts_with(|c: char| c.is_ascii_digit() || "+-−".contains(c));
        digits.push(match narrow(c) {
            '−' | '–' => '-',
            '’' | '\'' => ' ',
            c @ ('0'..='9' | '.' | ',' | '+' | '-') => c,
            c if c.is_whitespace() => ' ',
            _ if matches!(c, 'e' | 'E') && exponent() => 'e',
            _ => {
                end = at;
                break;
            }
        });
    }
    digits.truncate(digits.trim_end().len());
    if let Some(unsigned) = digits.strip_suffix('-') {
        digits = format!("-{unsigned}");
    }
    (digits, &text[end..])
}

/// The ASCII form of a full-width character.
pub fn narrow(c: char) -> char {
    match c {
        '！'..='～' => char::from_u32(u32::from(c) - 0xfee0).unwrap_or(c),
        _ => c,
    }
}

fn grouped(digits: &str, mark: Mark) -> Option<f64> {
    let whole = digits.split(mark.sign()).next()?;
    let mut groups = whole.trim_start_matches(['-', '+']).split([mark.other().sign(), ' ']);
    let first = groups.next()?;
    let well_formed = (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && groups.all(|group| group.len() == 3 && group.bytes().all(|b| b.is_ascii_digit()));
    well_formed.then(|| simple(&(whole.replace([mark.other().sign(), ' '], "") + &digits[whole.len()..]), mark))?
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_numbers_as_they_are_saved() {
        for (cell, mark, value) in [
            ("+31.5E-03", Mark::Point, Some(0.0315)),
            ("-4,5e+001", Mark::Comma, Some(-45.0)),
            ("1,234.5", Mark::Point, Some(1234.5)),
            ("1.234,5", Mark::Comma, Some(1234.5)),
            ("1\u{202f}234,5", Mark::Comma, Some(1234.5)),
            ("−0.5", Mark::Point, Some(-0.5)),
            ("(0.5)", Mark::Point, Some(-0.5)),
            ("0.5-", Mark::Point, Some(-0.5)),
            ("１２.５", Mark::Point, Some(12.5)),
            ("0,500", Mark::Point, None),
            ("1.25", Mark::Comma, None),
            ("1.2.3", Mark::Point, None),
            ("2024-01-02", Mark::Point, None),
            ("inf", Mark::Point, None),
        ] {
            assert_eq!(parse(cell, mark).map(|number| number.value), value, "{cell}");
        }
        let labelled = Number { label: "Vbat", value: 1250.0, suffix: "mV", bare_thousands: false };
        assert_eq!(parse("Vbat = 1250 mV", Mark::Point), Some(labelled));
    }
}
