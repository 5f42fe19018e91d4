//! The menu that sets where a run pauses by itself.

use egui::containers::menu::{MenuButton, MenuConfig};
use egui::{Button, PopupCloseBehavior, ScrollArea, Ui};

use crate::chip::SignalKind;
use crate::sim::Breakpoint;
use crate::trace::Edge;
use crate::ui::scope::Content;
use crate::ui::widgets::{FollowFocus, quantity_field, segmented};

/// Gives the new setting, if it was changed.
pub fn show(ui: &mut Ui, content: &Content, present: Option<Breakpoint>) -> Option<Option<Breakpoint>> {
    let mut chosen = present;
    let button = Button::new("Pause when").selected(present.is_some());
    MenuButton::from_button(button)
        .config(MenuConfig::new().close_behavior(PopupCloseBehavior::CloseOnClickOutside))
        .ui(ui, |ui| {
            // In a menu's style the choices would look like plain words.
            ui.reset_style();
            ui.set_width(340.0);
            ui.horizontal(|ui| {
                ui.radio_value(&mut chosen, None, "Never");
                ui.radio_value(&mut chosen, Some(Breakpoint::AnyEvent), "Any state changes");
            });
            ui.separator();
            ui.weak("A state is entered");
            let mut states: Vec<&'static str> = Vec::new();
            for node in content.part.iter().flat_map(|part| &part.devices).flat_map(|device| &device.nodes) {
                states.extend(Some(node.state.name).filter(|name| !states.contains(name)));
            }
            ui.horizontal_wrapped(|ui| {
                for name in states {
                    if ui.add(Button::new(name).selected(chosen == Some(Breakpoint::State(name)))).clicked() {
                        chosen = Some(Breakpoint::State(name));
                    }
                }
            });
            ui.separator();
            ui.weak("A signal crosses a level");
            crossing(ui, content, &mut chosen);
        });
    (chosen != present).then_some(chosen)
}

fn crossing(ui: &mut Ui, content: &Content, chosen: &mut Option<Breakpoint>) {
    let record = content.record;
    ScrollArea::vertical().max_height(130.0).show_following_focus(ui, |ui| {
        ui.horizontal_wrapped(|ui| {
            for (index, signal) in record.signals.iter().enumerate() {
                let selected = matches!(chosen, Some(Breakpoint::Crossing(other, _)) if *other == index);
                if ui
                    .add(Button::new(signal.label).selected(selected))
                    .accessible_name(format!("Pause on {}", signal.label))
                    .clicked()
                {
                    let level = if let SignalKind::Logic(_) = signal.kind {
                        0.5
                    } else {
                        record.traces[index].reading_at(record.end).mean
                    };
                    *chosen = Some(Breakpoint::Crossing(index, Edge { level, rising: true }));
                }
            }
        });
    });
    let Some(Breakpoint::Crossing(index, edge)) = chosen else { return };
    let Some(signal) = record.signals.get(*index) else { return };
    ui.horizontal(|ui| {
        ui.label(signal.label);
        edge.rising = segmented(ui, "Pause when it", &["falls", "rises"], Some(edge.rising.into()))
            .map_or(edge.rising, |index| index == 1);
        if let SignalKind::Analog(unit) = signal.kind {
            ui.label("through");
            edge.level = quantity_field(ui, "Pause level", edge.level, unit, (-1e6, 1e6)).unwrap_or(edge.level);
        }
    });
}
