//! The control for any key, built from the key's description alone.

use egui::{Align, Label, Layout, Response, Ui, vec2};

use super::{Slider, dropdown, field, quantity_field, segmented, spotlight};
use crate::chip::{Key, Kind, Part, Threshold, Value};
use crate::ui::help;
use crate::units::{self, Time, Unit};

const LABEL_WIDTH: f32 = 96.0;
const FIELD_WIDTH: f32 = 76.0;

#[derive(Clone, Copy, Debug)]
pub struct Change {
    pub value: Value,
    /// False for the later values of one drag.
    pub begins: bool,
}

pub struct Control<'a> {
    key: &'a Key,
    value: Value,
    level: f64,
    thresholds: &'a [Threshold],
    part: Option<&'a Part>,
    spotlit: bool,
}

impl<'a> Control<'a> {
    pub fn new(key: &'a Key, value: Value) -> Self {
        Self { key, value, level: key.level(value, 5.0), thresholds: &[], part: None, spotlit: false }
    }

    /// The number that a strapped or circuit-driven key stands at.
    pub fn at_level(self, level: f64) -> Self {
        Self { level: if let Value::Number(number) = self.value { number } else { level }, ..self }
    }

    /// Adds the part's rulings to the help, and marks those of `thresholds` that are on this key.
    pub fn of(self, part: &'a Part, thresholds: &'a [Threshold]) -> Self {
        Self { part: Some(part), thresholds, ..self }
    }

    pub fn spotlit(self, spotlit: bool) -> Self {
        Self { spotlit, ..self }
    }

    /// Takes the whole width.
    pub fn show(self, ui: &mut Ui) -> Option<Change> {
        let shown = ui.push_id(self.key.name, |ui| {
            ui.spacing_mut().item_spacing.y = 1.0;
            match self.key.kind {
                Kind::Number { slider, .. } => self.number(ui, slider),
                Kind::Count { min, max } => self.row(ui, |ui| self.count(ui, min, max)).map(entered),
                Kind::Choice(words) => self.row(ui, |ui| self.choice(ui, words)).map(entered),
            }
        });
        let seen = shown.response.id.with("spotlit");
        let was_spotlit =
            ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or_default::<bool>(seen), self.spotlit));
        if self.spotlit {
            spotlight(ui, shown.response.rect.expand(1.5));
            if !was_spotlit {
                shown.response.scroll_to_me(Some(Align::Center));
            }
        }
        shown.inner
    }

    fn explain(&self, response: Response) {
        response.on_hover_ui(|ui| help::explain(ui, self.part, self.key.name, self.key.label, self.key.help));
    }

    /// The label, and then `add` from the right-hand edge.
    fn row<T>(&self, ui: &mut Ui, add: impl FnOnce(&mut Ui) -> Option<T>) -> Option<T> {
        let row = ui.horizontal(|ui| {
            let label = ui.add(Label::new(self.key.label).selectable(false));
            ui.add_space((LABEL_WIDTH - label.rect.width()).max(0.0).min(ui.available_width() - 170.0).max(0.0));
            self.explain(label);
            ui.with_layout(Layout::right_to_left(Align::Center), add).inner
        });
        row.inner
    }

    fn typed(&self, ui: &mut Ui) -> Option<Value> {
        field(
            ui,
            self.key.label,
            &units::digits(self.level, self.key.unit(), if self.key.unit() == Unit::None { 10 } else { 5 }),
            FIELD_WIDTH,
            |text| self.key.parse(text),
        )
    }

    fn choice(&self, ui: &mut Ui, words: &'static [&'static str]) -> Option<Value> {
        let chosen = words.iter().position(|word| self.value == Value::Word(word));
        let picked = match words.iter().map(|word| word.len() + 2).sum::<usize>() {
            ..=26 => segmented(ui, self.key.label, words, chosen),
            _ => dropdown(ui, self.key.label, chosen.map_or("", |index| words[index]), words),
        };
        picked.filter(|index| Some(*index) != chosen).map(|index| Value::Word(words[index]))
    }

    fn count(&self, ui: &mut Ui, min: u32, max: u32) -> Option<Value> {
        let mut value = self.typed(ui);
        for (sign, name, step) in [("+", "more", 1.0), ("−", "fewer", -1.0)] {
            let allowed = (f64::from(min)..=f64::from(max)).contains(&(self.level + step));
            let button = ui.add_enabled(allowed, egui::Button::new(sign).min_size(vec2(22.0, 0.0)));
            if button.accessible_name(format!("{} {name}", self.key.label)).clicked() {
                value = Some(Value::Number(self.level + step));
            }
        }
        value
    }

    fn number(&self, ui: &mut Ui, range: (f64, f64)) -> Option<Change> {
        let key = self.key;
        let marks: Vec<&Threshold> = self.thresholds.iter().filter(|mark| mark.signal == key.name).collect();
        let slide = |ui: &mut Ui| {
            let (response, moved) = Slider {
                name: key.label,
                value: self.level,
                range,
                width: ui.available_width(),
                marks: &marks,
                part: self.part,
            }
            .show(ui);
            // A drag is one step from its first change until the button comes up.
            let held = response.is_pointer_button_down_on();
            let joins = ui.data_mut(|data| {
                let under_way = data.get_temp_mut_or_default::<bool>(response.id);
                std::mem::replace(under_way, held && (*under_way || moved.is_some()))
            });
            moved.map(|number| Change { value: Value::Number(number), begins: !joins })
        };
        let has_buttons = key.driven || !key.straps.is_empty() || !key.buttons.is_empty();
        let mut own_line = !marks.is_empty() || has_buttons;
        let change = self.row(ui, |ui| {
            let change = self.typed(ui).or(self.buttons(ui)).map(entered);
            own_line |= ui.available_width() < 56.0;
            if own_line { change } else { slide(ui).or(change) }
        });
        let change = if own_line { slide(ui).or(change) } else { change };
        if key.takes_pulses { self.pulses(ui).map(entered).or(change) } else { change }
    }

    fn buttons(&self, ui: &mut Ui) -> Option<Value> {
        let key = self.key;
        if key.driven {
            let mut forced = self.value != Value::Auto;
            let toggle = ui.checkbox(&mut forced, "force").accessible_name(format!("Force {}", key.label));
            let changed = toggle.on_hover_text("Hold this pin at a value, whatever the circuit does").changed();
            return changed.then_some(if forced { Value::Number(self.level) } else { Value::Auto });
        }
        let straps = key.straps.iter().map(|(word, _)| (*word, Value::Word(word)));
        let (words, values): (Vec<&str>, Vec<Value>) =
            straps.chain(key.buttons.iter().map(|(word, number)| (*word, Value::Number(*number)))).unzip();
        if words.is_empty() {
            return None;
        }
        segmented(ui, key.label, &words, values.iter().position(|value| *value == self.value))
            .map(|index| values[index])
    }

    fn pulses(&self, ui: &mut Ui) -> Option<Value> {
        let (id, label) = (ui.make_persistent_id("pulse"), self.key.label);
        let running = if let Value::Pulse { width, period: Some(period) } = self.value {
            Some((width.as_secs(), period.as_secs()))
        } else {
            None
        };
        let before = running.or(ui.data(|data| data.get_temp(id))).unwrap_or((1e-3, 5.0));
        let ((mut width_s, mut period_s), mut value) = (before, None);
        let train = |width_s: f64, period_s| Value::Pulse {
            width: Time::seconds(width_s),
            period: Some(Time::seconds(period_s)),
        };
        ui.horizontal(|ui| {
            if ui.button("Pulse").on_hover_text("One high pulse of this width").clicked() {
                value = Some(Value::Pulse { width: Time::seconds(width_s), period: None });
            }
            width_s = quantity_field(ui, &format!("{label} pulse width"), width_s, Unit::Second, (1e-9, 3600.0))
                .unwrap_or(width_s);
            let button = ui.add_enabled(
                period_s > width_s || running.is_some(),
                egui::Button::new("every").selected(running.is_some()),
            );
            let button = button
                .accessible_name("Pulse train")
                .on_hover_text("Repeat the pulse with this period, until the pin is next set");
            if button.on_disabled_hover_text("The period must be longer than the width").clicked() {
                value = Some(if running.is_some() { Value::Word("low") } else { train(width_s, period_s) });
            }
            period_s = quantity_field(ui, &format!("{label} pulse period"), period_s, Unit::Second, (1e-3, 86_400.0))
                .unwrap_or(period_s);
        });
        ui.data_mut(|data| data.insert_temp(id, (width_s, period_s)));
        if running.is_some() && before != (width_s, period_s) {
            value = Some(if period_s > width_s { train(width_s, period_s) } else { Value::Word("low") });
        }
        value
    }
}

fn entered(value: Value) -> Change {
    Change { value, begins: true }
}
