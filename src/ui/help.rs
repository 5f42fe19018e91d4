//! Help in place: what a pin, state, threshold or component is, its datasheet range and any ruling on it.

use egui::{RichText, Ui};

use super::theme::Palette;
use crate::chip::{Basis, Figure, Part};
use crate::units::digits;

/// "2 V (1.9 V to 2.1 V)"
pub fn range(figure: &Figure) -> String {
    let [min, typ, max] =
        [figure.spec.min, figure.spec.typ, figure.spec.max].map(|value| digits(value, figure.unit, 5));
    if min == max { typ } else { format!("{typ} ({min} to {max})") }
}

/// A remark on how far something can be trusted.
pub fn remark(ui: &mut Ui, basis: Basis, text: &str) {
    let label = match basis {
        Basis::Datasheet => return,
        Basis::Assumed => "Assumed",
        Basis::Conflict => "Datasheet unclear",
    };
    ui.label(RichText::new(format!("{label}: {text}")).color(Palette::of(ui).warning));
}

pub fn figure(ui: &mut Ui, figure: &Figure) {
    ui.strong(format!("{} = {}", figure.symbol, range(figure)));
    ui.label(format!("{}.", figure.what));
    if !figure.source.is_empty() {
        ui.weak(format!("Datasheet: {}", figure.source));
    }
    remark(ui, figure.basis, figure.note);
}

/// The ranges of the figures whose symbols the text uses.
pub fn symbols_in(ui: &mut Ui, part: &Part, text: &str) {
    let words = || {
        text.split(|c: char| c.is_whitespace() || "()".contains(c))
            .map(|word| word.trim_end_matches([',', '.', ';', ':']))
    };
    for figure in part.figures.iter().filter(|figure| words().any(|word| word == figure.symbol)) {
        ui.weak(format!("{} = {}. {}.", figure.symbol, range(figure), figure.what));
    }
}

/// The tooltip of a key, signal or state called `name`.
pub fn explain(ui: &mut Ui, part: Option<&Part>, name: &str, title: &str, help: &str) {
    if let Some(found) = part.and_then(|part| part.figure(name)) {
        return figure(ui, found);
    }
    ui.horizontal(|ui| {
        ui.strong(title);
        if title != name && !name.is_empty() {
            ui.label(RichText::new(name).monospace().weak());
        }
    });
    ui.label(help);
    part.into_iter().for_each(|part| symbols_in(ui, part, help));
    for ruling in part.iter().flat_map(|part| &part.rulings).filter(|ruling| ruling.about == name) {
        remark(ui, ruling.basis, ruling.text);
    }
}
