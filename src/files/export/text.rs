//! Keeping users' text as text, and writing numbers and names that other programs read.

use crate::chip::{Signal, SignalKind};
use crate::units::Unit;

/// One CSV field. A leading apostrophe stops a spreadsheet from running it as a formula.
pub fn csv_text(text: &str) -> String {
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    let guard = if is_formula || text.starts_with(['\t', '\r', '\n']) { "'" } else { "" };
    // Many spreadsheets also split at semicolons and tabs.
    if text.contains(['"', ',', ';', '\t', '\r', '\n']) {
        format!("\"{guard}{}\"", text.replace('"', "\"\""))
    } else {
        format!("{guard}{text}")
    }
}

/// Text for an element or a quoted attribute of SVG or HTML. What XML forbids becomes a space.
pub fn xml_text(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for letter in text.chars() {
        match letter {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '"' => escaped += "&quot;",
            '\'' => escaped += "&#39;",
            '\n' => escaped.push(letter),
            _ if letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}') => escaped.push(' '),
            _ => escaped.push(letter),
        }
    }
    escaped
}

/// One line for a VCD comment, which has no escapes: `$end` would close it.
pub(super) fn vcd_text(text: &str) -> String {
    text.replace(char::is_control, " ").replace('$', "$ ").chars().take(200).collect()
}

/// A name that is one word to every reader.
pub(super) fn identifier(name: &str) -> String {
    name.replace(|letter: char| !letter.is_ascii_alphanumeric(), "_")
}

/// The signal's name with its unit, in ASCII: `t_cell_degC`.
pub(super) fn name_with_unit(signal: &Signal) -> String {
    let unit = match signal.kind {
        SignalKind::Logic(_) => "logic".into(),
        SignalKind::Analog(Unit::None) => return identifier(signal.name),
        SignalKind::Analog(Unit::Fraction) => "fraction".into(),
        SignalKind::Analog(unit) => unit.symbol().replace('°', "deg").replace('Ω', "ohm").replace('/', "_per_"),
    };
    identifier(&format!("{}_{unit}", signal.name))
}

/// Seven significant digits. What rounding leaves of a zero between pulses is zero again.
pub(super) fn rounded(value: f64) -> f64 {
    if value.abs() < 1e-12 {
        return 0.0;
    }
    let scale = 10_f64.powi(6 - value.abs().log10().floor() as i32);
    (value * scale).round() / scale
}
