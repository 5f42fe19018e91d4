//! A control for every key that the chosen test uses.

use egui::{Align, Button, Layout, Ui};

use crate::chip::{Group, Key, Value};
use crate::switching::Setup;
use crate::ui::widgets::{Control, field};
use crate::units::{Time, Unit, digits};

const SECTIONS: [(&str, Group); 3] =
    [("", Group::Option), ("Operating point", Group::Surroundings), ("Components", Group::Component)];

/// Gives the key that was changed. `end` is that of the waveforms on show.
pub fn show(ui: &mut Ui, setup: &Setup, end: Option<Time>) -> Option<(&'static str, Value)> {
    let mut changed = None;
    for (title, group) in SECTIONS {
        ui.add_space(4.0);
        if !title.is_empty() {
            ui.strong(title);
        }
        for key in setup.keys().iter().filter(|key| key.group == group && setup.uses(key.name)) {
            let value = if key.name == "duration" {
                duration(ui, key, setup.duration_s(), end)
            } else {
                Control::new(key, setup.value(key.name)).of(setup.part, &[]).show(ui).map(|change| change.value)
            };
            changed = value.map(|value| (key.name, value)).or(changed);
        }
    }
    changed
}

fn duration(ui: &mut Ui, key: &Key, fixed_s: Option<f64>, end: Option<Time>) -> Option<Value> {
    let seconds = fixed_s.or(end.map(Time::as_secs)).unwrap_or(1e-3);
    let from_the_right = |ui: &mut Ui| {
        let typed = field(ui, key.label, &digits(seconds, Unit::Second, 4), 68.0, |text| key.parse(text));
        let auto = ui.add(Button::new("auto").selected(fixed_s.is_none())).accessible_name("Automatic duration");
        typed.or(auto.clicked().then_some(if fixed_s.is_some() { Value::Auto } else { Value::Number(seconds) }))
    };
    let row = ui.horizontal(|ui| {
        ui.label(key.label).on_hover_text(key.help);
        ui.with_layout(Layout::right_to_left(Align::Center), from_the_right).inner
    });
    row.inner
}
