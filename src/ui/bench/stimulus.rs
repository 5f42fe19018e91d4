//! The table of stimulus: the script and the user's own gestures.

use egui::{ScrollArea, Ui};

use crate::chip::{Key, Value};
use crate::sim::{Scenario, Stimulus};
use crate::ui::desk::Desk;
use crate::ui::widgets::{dropdown, field, following_focus};
use crate::units::Time;

const TIME_WIDTH: f32 = 104.0;

pub fn show(ui: &mut Ui, desk: &mut Desk) {
    let (scenario, now) = (desk.scenario(), desk.live.now());
    let keys: Vec<&'static Key> = scenario.keys().filter(|key| !key.fixed).collect();
    // The row to take out, and the one to put in.
    let mut edit: Option<(Option<usize>, Option<Stimulus>)> = None;
    let mut clear = false;
    ui.horizontal(|ui| {
        if ui.button("Add a step").on_hover_text("At the present time; then edit its cells").clicked() {
            let key = keys.iter().find(|key| key.name == "bat" && !key.driven).unwrap_or(&keys[0]);
            edit = Some((None, Some(Stimulus { at: now, until: None, key: key.name, value: scenario.value(key) })));
        }
        clear = ui.add_enabled(!scenario.stimulus().is_empty(), egui::Button::new("Remove all")).clicked();
        ui.add(
            egui::Label::new(
                egui::RichText::new(
                    "Time, end of a ramp (empty for a step), key and value. An edit reruns to the present.",
                )
                .weak(),
            )
            .truncate(),
        );
    });
    ScrollArea::both().auto_shrink(false).show_rows(ui, 19.0, scenario.stimulus().len(), |ui, rows| {
        following_focus(ui, |ui| {
            for index in rows {
                let step = scenario.stimulus()[index];
                let changed = ui
                    .push_id(index, |ui| ui.horizontal(|ui| row(ui, index + 1, step, scenario, &keys, now)).inner)
                    .inner;
                edit = changed.map(|step| (Some(index), step)).or(edit);
            }
        })
    });
    if clear {
        desk.edit(|scenario| scenario.retain_stimulus(|_, _| false));
    } else if let Some((old, new)) = edit {
        desk.edit(|scenario| {
            scenario.retain_stimulus(|index, _| Some(index) != old);
            new.into_iter().for_each(|step| scenario.add(step));
        });
    }
}

/// Gives the step as changed, or `Some(None)` to remove it.
fn row(
    ui: &mut Ui,
    number: usize,
    step: Stimulus,
    scenario: &Scenario,
    keys: &[&'static Key],
    now: Time,
) -> Option<Option<Stimulus>> {
    let key = scenario.key(step.key).ok()?;
    let name = |what: &str| format!("{what} of step {number}");
    let removed =
        ui.small_button("×").accessible_name(format!("Remove step {number}")).on_hover_text("Remove").clicked();
    let at = field(ui, &name("Time"), &step.at.exact(), TIME_WIDTH, |text| {
        Stimulus::new(Time::parse(text)?, step.until, key, step.value)
    });
    ui.weak("to");
    let until = field(ui, &name("End"), &step.until.map_or(String::new(), Time::exact), TIME_WIDTH, |text| {
        let until = if text.trim().is_empty() { None } else { Some(Time::parse(text)?) };
        Stimulus::new(step.at, until, key, step.value)
    });
    let start = ui.cursor().left();
    let rekeyed = dropdown(ui, &name("Key"), key.name, keys.iter().map(|key| key.name)).map(|index| {
        let (key, value): (_, Value) = (keys[index], scenario.value(keys[index]));
        Stimulus::new(step.at, step.until, key, value).unwrap_or(Stimulus { until: None, key: key.name, value, ..step })
    });
    ui.add_space((start + 110.0 - ui.cursor().left()).max(0.0));
    let value = field(ui, &name("Value"), &key.text(step.value), 110.0, |text| {
        Stimulus::new(step.at, step.until, key, key.parse(text)?)
    });
    if step.at > now {
        ui.weak("to come");
    }
    if removed { Some(None) } else { at.or(until).or(rekeyed).or(value).map(Some) }
}
