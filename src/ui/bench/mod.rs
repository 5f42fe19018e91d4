//! The bench: controls on the left, the scope over its tabs in the middle, and the state machine on the right.

mod battery;
mod controls;
mod events;
mod machine;
mod notes;
mod package;
mod pause_when;
mod schematic;
mod stimulus;

use egui::{Button, CentralPanel, Panel, Ui};

pub use self::controls::control;
use super::desk::Desk;
use super::export::ExportDialog;
use super::scope::{Content, Scope};
use super::widgets::{drawer_panel, left_panel, right_panel};
use crate::files::export::Export;
use crate::sim::Bench;

#[derive(Clone, Copy, Default, PartialEq)]
enum Drawer {
    #[default]
    Events,
    Schematic,
    Measure,
    Detail,
    Stimulus,
    Notes,
}

impl Drawer {
    const ALL: [(Self, &str, &str); 6] = [
        (Self::Events, "Events", "Every change of state and every warning, with its cause in numbers"),
        (Self::Schematic, "Schematic", "The circuit with its values, voltages and currents"),
        (Self::Measure, "Measure", "Levels, means and pulse timing, between the cursors or over the view"),
        (Self::Detail, "Detail", "A triggered close-up that holds a pulse train or an event still"),
        (Self::Stimulus, "Stimulus", "The script and your own gestures, as a table to edit"),
        (Self::Notes, "Notes", "The scenario's title, notes, length and expectations"),
    ];
}

#[derive(Default)]
pub struct BenchView {
    drawer: Drawer,
    had_cursors: bool,
    battery: battery::BatteryMenu,
    machine: machine::Machine,
}

/// The bench's scope, and what it shows.
fn scope_and_content(desk: &mut Desk) -> (&mut Scope, Content<'_>) {
    let Desk { document, live, scope, overlays, pinned, spotlight, .. } = desk;
    let content = Content {
        record: &live.record,
        part: Some(document.scenario().part),
        thresholds: &live.recalled().filter(|_| pinned.is_some()).unwrap_or(&live.moment).thresholds,
        ghost: live.ghost.as_ref(),
        overlays,
        horizon: Some(document.scenario().until),
        pinned: *pinned,
        spotlight: *spotlight,
    };
    (scope, content)
}

/// Opens the export dialog on the bench's scope.
pub fn export(desk: &mut Desk) {
    let heading = Export::of_run(desk.scenario(), if desk.pinned.is_some() { desk.shown() } else { &desk.live.moment });
    let (scope, content) = scope_and_content(desk);
    desk.export = Some(ExportDialog::new(scope, &content, heading));
}

impl BenchView {
    pub fn show(&mut self, ui: &mut Ui, desk: &mut Desk) {
        let width = ui.available_width();
        left_panel(ui, "controls", 280.0, (width * 0.19).clamp(300.0, 360.0))
            .show(ui, |ui| controls::show(ui, desk, &mut self.battery));
        self.instruments(ui, desk, width);
    }

    /// With a lesson's `guide` at the top of the left panel, and the bench's own controls folded away under it.
    pub fn show_guided(&mut self, ui: &mut Ui, desk: &mut Desk, guide: impl FnOnce(&mut Ui, &mut Desk)) {
        let width = ui.available_width();
        left_panel(ui, "guide", 300.0, (width * 0.24).clamp(360.0, 440.0))
            .show(ui, |ui| controls::show_guided(ui, desk, &mut self.battery, guide));
        self.instruments(ui, desk, width);
    }

    /// Everything but the left panel, in a window of this `width`.
    fn instruments(&mut self, ui: &mut Ui, desk: &mut Desk, width: f32) {
        let height = ui.available_height();
        right_panel(ui, "machine", (width * 0.23).clamp(320.0, 440.0)).show(ui, |ui| {
            self.machine.show(ui, desk);
        });
        drawer_panel(ui, "drawer", (height * 0.3).clamp(215.0, 300.0)).show(ui, |ui| {
            self.drawer(ui, desk);
        });
        CentralPanel::default().show(ui, |ui| self.scope(ui, desk));
        self.battery.finish(ui.ctx(), desk);
    }

    fn scope(&mut self, ui: &mut Ui, desk: &mut Desk) {
        let (has_ghost, breakpoint) = (desk.live.ghost.is_some(), desk.live.pause_when);
        let (mut toggle_ghost, mut new_breakpoint) = (false, None);
        let (scope, content) = scope_and_content(desk);
        let gestures = scope.show(ui, &content, |ui| {
            let hint = "Keep this run, drawn faintly, to compare the next one with";
            toggle_ghost = ui.add(Button::new("Ghost").selected(has_ghost)).on_hover_text(hint).clicked();
            new_breakpoint = pause_when::show(ui, &content, breakpoint);
        });
        if toggle_ghost {
            desk.live.toggle_ghost();
        }
        new_breakpoint.into_iter().for_each(|breakpoint| desk.live.set_pause_when(breakpoint));
        desk.hovered = gestures.hovered.or(desk.hovered);
        if let Some(t) = gestures.clicked {
            desk.pinned = Some(t).filter(|t| *t <= desk.live.now());
        }
        gestures.rewind.into_iter().for_each(|t| desk.rewind(t));
        if gestures.export {
            export(desk);
        }
        if !std::mem::replace(&mut self.had_cursors, desk.scope.cursors.is_some()) && self.had_cursors {
            self.drawer = Drawer::Measure;
        }
    }

    fn drawer(&mut self, ui: &mut Ui, desk: &mut Desk) {
        ui.add_space(3.0);
        let in_circuit = desk.scenario().bench == Bench::Circuit;
        // Where there is room, the schematic stays in view beside the other tabs.
        let schematic_beside = in_circuit && ui.available_width() >= 1100.0;
        if schematic_beside {
            // The table of measurements needs more of the room than the other tabs do.
            let width = ui.available_width() * if self.drawer == Drawer::Measure { 0.44 } else { 0.54 };
            Panel::left("schematic")
                .exact_size(width)
                .resizable(false)
                .frame(egui::Frame::NONE.inner_margin(4))
                .show(ui, |ui| schematic::show(ui, desk));
        }
        let offered = |drawer: Drawer| drawer != Drawer::Schematic || in_circuit && !schematic_beside;
        if !offered(self.drawer) {
            self.drawer = Drawer::Events;
        }
        CentralPanel::no_frame().show(ui, |ui| {
            ui.horizontal_wrapped(|ui| {
                ui.spacing_mut().item_spacing.x = 2.0;
                for (drawer, label, hint) in Drawer::ALL.into_iter().filter(|(drawer, ..)| offered(*drawer)) {
                    ui.selectable_value(&mut self.drawer, drawer, label).on_hover_text(hint);
                }
            });
            // Each tab has its own scroll position.
            ui.push_id(self.drawer as usize, |ui| match self.drawer {
                Drawer::Events => events::show(ui, desk),
                Drawer::Schematic => schematic::show(ui, desk),
                Drawer::Stimulus => stimulus::show(ui, desk),
                Drawer::Notes => notes::show(ui, desk),
                Drawer::Measure | Drawer::Detail => {
                    let (scope, content) = scope_and_content(desk);
                    if self.drawer == Drawer::Measure {
                        scope.measurements(ui, &content)
                    } else {
                        scope.detail(ui, &content)
                    }
                }
            });
        });
    }
}
