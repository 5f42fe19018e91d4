//! The left panel: the package, and a control for every key of the bench.

use egui::{CollapsingHeader, RichText, ScrollArea, Ui};

use super::battery::{self, BatteryMenu};
use super::package;
use crate::chip::{Group, Key, Value};
use crate::sim::Bench;
use crate::ui::desk::Desk;
use crate::ui::theme::Palette;
use crate::ui::widgets::{Control, FollowFocus};

/// A title, whether it starts open, and which keys it holds.
type Section = (&'static str, bool, fn(&Key) -> bool);

const PINS: Section = ("Pins", true, |key| key.group == Group::Pin && !key.driven);
const COMPONENTS: Section = ("Components", true, |key| key.group == Group::Component);
const SURROUNDINGS: Section = ("Surroundings", true, |key| key.group == Group::Surroundings);
const BATTERY: Section = ("Battery", true, |key| key.group == Group::Battery);
const RARER: [Section; 6] = [
    ("Options", true, |key| key.group == Group::Option),
    ("Cell balance", false, |key| key.group == Group::Balance),
    ("Force a pin", false, |key| key.driven),
    ("Noise and ripple", false, |key| key.group == Group::Interference),
    ("Cell model", false, |key| key.group == Group::Cell),
    ("Chip tolerances", false, |key| key.group == Group::Figure),
];

pub fn show(ui: &mut Ui, desk: &mut Desk, battery: &mut BatteryMenu) {
    ui.add_space(4.0);
    package::show(ui, desk);
    let salt = ("controls", desk.scenario().part.id, desk.scenario().bench.name());
    ScrollArea::vertical().id_salt(salt).auto_shrink(false).show_following_focus(ui, |ui| sections(ui, desk, battery));
}

pub fn show_guided(ui: &mut Ui, desk: &mut Desk, battery: &mut BatteryMenu, guide: impl FnOnce(&mut Ui, &mut Desk)) {
    ScrollArea::vertical().id_salt(desk.openings).auto_shrink(false).show_following_focus(ui, |ui| {
        ui.add_space(4.0);
        guide(ui, desk);
        ui.add_space(4.0);
        package::show(ui, desk);
        // A spotlit control would scroll the guide out of view.
        let spotlight = desk.spotlight.take();
        CollapsingHeader::new("All controls").show_unindented(ui, |ui| sections(ui, desk, battery));
        desk.spotlight = spotlight;
    });
}

fn sections(ui: &mut Ui, desk: &mut Desk, battery: &mut BatteryMenu) {
    let in_circuit = desk.scenario().bench == Bench::Circuit;
    let first =
        if in_circuit { [BATTERY, SURROUNDINGS, PINS, COMPONENTS] } else { [BATTERY, PINS, COMPONENTS, SURROUNDINGS] };
    for (title, open, holds) in first.into_iter().chain(RARER) {
        let keys: Vec<&'static Key> = desk.scenario().keys().filter(|key| holds(key)).collect();
        if keys.is_empty() {
            continue;
        }
        let spotlit = keys.iter().any(|key| desk.spotlight == Some(key.name));
        // A forced pin must not be forgotten in a folded section.
        let is_forced =
            |key: &&&Key| key.driven && desk.shown().value(key.name).is_some_and(|value| value != Value::Auto);
        let forced: Vec<&str> = keys.iter().filter(is_forced).map(|key| key.label).collect();
        let heading = match forced[..] {
            [] => RichText::new(title).strong(),
            [label] => RichText::new(format!("{title}: {label} is forced")).color(Palette::of(ui).warning),
            _ => RichText::new(format!("{title}: {} are forced", forced.len())).color(Palette::of(ui).warning),
        };
        CollapsingHeader::new(heading).id_salt(title).default_open(open).open(spotlit.then_some(true)).show_unindented(
            ui,
            |ui| {
                if in_circuit && title == BATTERY.0 {
                    battery.show(ui, desk);
                } else if keys[0].group == Group::Cell {
                    battery::name_and_table(ui, desk);
                }
                egui::Frame::NONE
                    .inner_margin(egui::Margin::symmetric(3, 0))
                    .show(ui, |ui| keys.into_iter().for_each(|key| control(ui, desk, key)));
            },
        );
    }
}

pub fn control(ui: &mut Ui, desk: &mut Desk, key: &'static Key) {
    let moment = desk.shown();
    // An earlier control in this frame may have taken the key away.
    let (Some(value), Some(level)) = (moment.value(key.name), moment.level(key.name)) else { return };
    // The charge moves on from what it was set to.
    let value = moment
        .mean("soc")
        .filter(|_| key.name == "cell.soc")
        .map_or(value, |soc| Value::Number((soc * 1e3).round() / 1e3));
    let control = Control::new(key, desk.live.pending(key.name).unwrap_or(value)).at_level(level);
    if let Some(change) =
        control.of(desk.scenario().part, &moment.thresholds).spotlit(desk.spotlight == Some(key.name)).show(ui)
    {
        desk.change(key, change.value, change.begins);
    }
}
