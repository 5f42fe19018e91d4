//! The row of buttons over the scope.

use egui::containers::menu::{MenuButton, MenuConfig};
use egui::{Align, Button, Layout, PopupCloseBehavior, ScrollArea, Ui};

use super::{Content, Gestures, Scope, readout};
use crate::sim::Lane;
use crate::ui::help;
use crate::ui::widgets::FollowFocus;

impl Scope {
    pub(super) fn toolbar(
        &mut self,
        ui: &mut Ui,
        content: &Content,
        gestures: &mut Gestures,
        extra: impl FnOnce(&mut Ui),
    ) {
        ui.spacing_mut().item_spacing.x = 4.0;
        let stay_open = MenuConfig::new().close_behavior(PopupCloseBehavior::CloseOnClickOutside);
        MenuButton::new("Lanes").config(stay_open).ui(ui, |ui| self.lane_menu(ui, content));
        let toggle =
            |ui: &mut Ui, label, on: bool, hint| ui.add(Button::new(label).selected(on)).on_hover_text(hint).clicked();
        if toggle(ui, "Fit", self.span.is_none(), "Show the whole run. A double click on the scope does the same.") {
            self.fit();
        }
        if content.horizon.is_some() && toggle(ui, "Follow", self.follow, "Keep the newest moment on screen") {
            self.toggle_follow();
        }
        for (sign, name, factor) in [("+", "Zoom in", 0.25), ("−", "Zoom out", 4.0)] {
            let hint = format!("{name}. The wheel zooms too, a drag pans, and a drag with Shift zooms to a range.");
            if ui
                .add(Button::new(sign).min_size(egui::vec2(22.0, 0.0)))
                .accessible_name(name)
                .on_hover_text(hint)
                .clicked()
            {
                self.zoom_by_key(factor, content.pinned.or(content.horizon.map(|_| content.record.end)));
            }
        }
        if toggle(
            ui,
            "Cursors",
            self.cursors.is_some(),
            "Two cursors that snap to edges and events; hold Alt to move one freely",
        ) {
            self.toggle_cursors();
        }
        extra(ui);
        gestures.export |= ui.button("Export…").on_hover_text("CSV, VCD, SVG or PNG").clicked();
        if let Some(cursors) = self.cursors {
            // Never a row of its own, or the lanes would jump as the text's length changes.
            let room = egui::vec2(ui.available_size_before_wrap().x, ui.spacing().interact_size.y);
            if room.x >= 80.0 {
                ui.allocate_ui_with_layout(room, Layout::right_to_left(Align::Center), |ui| {
                    ui.add(egui::Label::new(readout::interval(cursors)).truncate())
                });
            }
        }
    }

    /// The lanes on show in their order, then the other signals.
    fn lane_menu(&mut self, ui: &mut Ui, content: &Content) {
        let mut signals: Vec<_> = content.record.signals.iter().collect();
        signals
            .sort_by_key(|signal| self.lanes.iter().position(|lane| lane.signal == signal.name).unwrap_or(usize::MAX));
        ScrollArea::vertical().max_height(460.0).show_following_focus(ui, |ui| {
            for signal in signals {
                let place = self.lanes.iter().position(|lane| lane.signal == signal.name);
                ui.horizontal(|ui| {
                    for (arrow, name, target) in [
                        ("↑", "up", place.and_then(|place| place.checked_sub(1))),
                        ("↓", "down", place.map(|place| place + 1)),
                    ] {
                        let swap = place.zip(target).filter(|(_, target)| *target < self.lanes.len());
                        let button = ui
                            .add_enabled(swap.is_some(), Button::new(arrow))
                            .accessible_name(format!("Move {} {name}", signal.label));
                        swap.filter(|_| button.clicked()).into_iter().for_each(|(a, b)| self.lanes.swap(a, b));
                    }
                    let check = ui
                        .checkbox(&mut place.is_some(), signal.label)
                        .accessible_name(format!("Show {}", signal.label));
                    match (
                        check
                            .on_hover_ui(|ui| help::explain(ui, content.part, signal.name, signal.label, signal.help))
                            .changed(),
                        place,
                    ) {
                        (true, Some(place)) => _ = self.lanes.remove(place),
                        (true, None) => self.lanes.push(Lane { signal: signal.name, height: 1.0 }),
                        (false, _) => {}
                    }
                });
            }
        });
    }
}
