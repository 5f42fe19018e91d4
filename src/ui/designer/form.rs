//! The values of a list of keys, and a row for entering each.

use egui::{Align, Label, Layout, Ui};

use crate::chip::{self, Key, Kind, Value};
use crate::circuit::cell::Chemistry;
use crate::design::calc::stock_keys;
use crate::ui::help;
use crate::ui::widgets::{Control, dropdown, field, segmented};
use crate::units::digits;

pub struct Form {
    keys: &'static [Key],
    /// One for each key.
    pub values: Vec<(&'static str, Value)>,
}

impl Form {
    pub fn new(keys: &'static [Key]) -> Self {
        Self { keys, values: keys.iter().map(|key| (key.name, key.default)).collect() }
    }

    pub fn get(&self, name: &str) -> Option<Value> {
        self.values.iter().find(|(key, _)| *key == name).map(|(_, value)| *value)
    }

    /// Passes over a key that the form lacks, and a value that the key does not accept.
    pub fn offer(&mut self, name: &str, value: Value) {
        if let Some(index) = self.keys.iter().position(|key| key.name == name) {
            let key = &self.keys[index];
            self.values[index].1 = key.parse(&key.text(value)).unwrap_or(self.values[index].1);
        }
    }

    /// The values of the keys that `wanted` picks.
    pub fn only(&self, wanted: impl Fn(&str) -> bool) -> Vec<(&'static str, Value)> {
        self.values.iter().copied().filter(|(name, _)| wanted(name)).collect()
    }

    /// Draws these keys, with the series and tolerances last, and says whether one changed.
    pub fn show(&mut self, ui: &mut Ui, names: &[&str]) -> bool {
        let (before, stock) = (self.values.clone(), stock_keys().map(|key| key.name));
        for is_stock in [false, true] {
            let group: Vec<&str> = names.iter().copied().filter(|name| stock.contains(name) == is_stock).collect();
            if is_stock && !group.is_empty() {
                ui.separator();
            }
            for index in group.iter().filter_map(|name| self.keys.iter().position(|key| key.name == *name)) {
                let value = &mut self.values[index].1;
                *value = row(ui, &self.keys[index], *value).unwrap_or(*value);
            }
        }
        self.values != before
    }
}

fn row(ui: &mut Ui, key: &Key, value: Value) -> Option<Value> {
    if let Kind::Count { .. } = key.kind {
        return Control::new(key, value).show(ui).map(|change| change.value);
    }
    let row = ui.horizontal(|ui| {
        ui.add(Label::new(key.label).selectable(false))
            .on_hover_ui(|ui| help::explain(ui, None, key.name, key.label, key.help));
        let input = ui.with_layout(Layout::right_to_left(Align::Center), |ui| match key.kind {
            Kind::Choice(words) => choice(ui, key, words, value),
            _ => {
                let shown =
                    if let Value::Number(number) = value { digits(number, key.unit(), 5) } else { key.text(value) };
                let parse = |text: &str| key.parse(if key.driven && text.trim().is_empty() { "auto" } else { text });
                field(ui, key.label, &shown, 84.0, parse)
            }
        });
        input.inner
    });
    row.inner
}

fn choice(ui: &mut Ui, key: &Key, words: &'static [&'static str], value: Value) -> Option<Value> {
    let labels: Vec<&str> = words.iter().map(|word| spoken(word)).collect();
    let chosen = words.iter().position(|word| value == Value::Word(word));
    let picked = match words.len() {
        ..=3 => segmented(ui, key.label, &labels, chosen),
        _ => dropdown(ui, key.label, chosen.map_or("", |index| labels[index]), &labels),
    };
    picked.map(|index| Value::Word(words[index]))
}

/// A word of the command line as people write it.
fn spoken(word: &'static str) -> &'static str {
    let chemistry = Chemistry::ALL.into_iter().find(|chemistry| chemistry.name() == word).map(Chemistry::label);
    let part = chip::parts().iter().find(|part| part.id == word).map(|part| part.name);
    chemistry.or(part).unwrap_or(match word {
        "true" => "yes",
        "false" => "no",
        word => word,
    })
}
