//! The Switching view: a converter cycle by cycle, solved again whenever a control moves.

mod controls;
mod plots;
mod report;

use egui::{Button, CentralPanel, Label, Panel, RichText, ScrollArea, Ui};

use self::plots::Plots;
use super::desk::Desk;
use super::diagram::Diagram;
use super::export::ExportDialog;
use super::picker::Picker;
use super::scope::{Content, Scope};
use super::shell::actions::Action;
use super::theme::Palette;
use super::widgets::{FollowFocus, drawer_panel, left_panel, right_panel, segmented};
use crate::files::disk;
use crate::files::export::Export;
use crate::switching::{self, Setup, Study};
use crate::trace::Record;
use crate::units::Time;

#[derive(Clone, Copy, PartialEq)]
enum Drawer {
    Report,
    Measure,
    Assumptions,
}

pub struct SwitchingView {
    setup: Setup,
    /// `None` until the setup has been solved.
    study: Option<Result<Study, String>>,
    plots: Plots,
    scope: Scope,
    ghost: Option<Record>,
    drawer: Drawer,
    /// Where the values came from; empty once the user has changed them.
    origin: String,
    /// The frame in which the view was last drawn, and the bench's count of openings then.
    last_seen: Option<(u64, u64)>,
    /// The moments that the state diagram shows, in this order of preference.
    hovered: Option<Time>,
    pinned: Option<Time>,
    netlist: Picker,
    /// Asked for by the menu, and answered when the scope is next drawn.
    wants_export: bool,
}

impl Default for SwitchingView {
    fn default() -> Self {
        let setup = switching::parts().find_map(|part| Setup::new(part).ok()).expect("some part has a converter");
        Self {
            setup,
            study: None,
            plots: Plots::default(),
            scope: Scope::new("switching", Vec::new()),
            ghost: None,
            drawer: Drawer::Report,
            origin: "A typical circuit. The bench's chip has no converter.".into(),
            last_seen: None,
            hovered: None,
            pinned: None,
            netlist: Picker::default(),
            wants_export: false,
        }
    }
}

impl SwitchingView {
    pub fn show(&mut self, ui: &mut Ui, desk: &mut Desk) {
        self.follow_bench(ui, desk);
        let bar = egui::Frame::side_top_panel(ui.style()).inner_margin(egui::Margin::symmetric(8, 4));
        Panel::top("switching bar").frame(bar).show(ui, |ui| ui.horizontal(|ui| self.bar(ui, desk)));
        let (width, height) = (ui.available_width(), ui.available_height());
        left_panel(ui, "switching controls", 280.0, (width * 0.19).clamp(300.0, 360.0))
            .show(ui, |ui| ScrollArea::vertical().auto_shrink(false).show_following_focus(ui, |ui| self.controls(ui)));
        self.solve();
        right_panel(ui, "switching plots", (width * 0.23).clamp(300.0, 440.0))
            .show(ui, |ui| self.diagram_and_plots(ui));
        drawer_panel(ui, "switching drawer", (height * 0.22).clamp(150.0, 240.0)).show(ui, |ui| self.drawer(ui));
        CentralPanel::default().show(ui, |ui| self.waveforms(ui, desk));
        if let Some(path) = self.netlist.show(ui.ctx()) {
            desk.report_saved(&path, self.setup.netlist().and_then(|text| disk::write(&path, text)));
        }
    }

    /// One of the actions that [suit any scope](Action::suits_any_scope).
    pub fn perform(&mut self, action: Action) {
        match action {
            Action::Export => self.wants_export = true,
            Action::Ghost => self.toggle_ghost(),
            _ => action.perform_on_scope(&mut self.scope, self.pinned),
        }
    }

    fn toggle_ghost(&mut self) {
        let record = self.study.iter().flatten().map(|study| &study.record).next();
        self.ghost = record.filter(|_| self.ghost.is_none()).cloned();
    }

    /// Takes the bench's operating point on entering the view, unless that would throw away the user's own values.
    fn follow_bench(&mut self, ui: &Ui, desk: &Desk) {
        if !desk.live.moment.suits(desk.scenario()) {
            return;
        }
        let frame = ui.ctx().cumulative_frame_nr();
        let due = self.last_seen.replace((frame, desk.openings)).is_none_or(|(last_frame, openings)| {
            openings != desk.openings || frame > last_frame + 1 && !self.origin.is_empty()
        });
        if due {
            self.take_from_bench(desk);
        }
    }

    fn take_from_bench(&mut self, desk: &Desk) {
        let Ok((mut setup, remark)) = Setup::at_bench(desk.scenario(), &desk.live.moment) else { return };
        if setup.part == self.setup.part {
            setup.set("test", self.setup.value("test"));
        }
        self.replace(setup);
        self.origin = format!("As on the bench at {}. {}", desk.live.moment.t.clock(0), remark.unwrap_or_default());
    }

    /// Another part or test starts the scope afresh; other changes keep its zoom and lanes.
    fn replace(&mut self, setup: Setup) {
        if setup.part != self.setup.part {
            (self.ghost, self.plots) = (None, Plots::default());
        }
        if setup.part != self.setup.part || setup.value("test") != self.setup.value("test") {
            self.scope.show_view(Vec::new(), &Default::default());
            self.pinned = None;
        }
        (self.setup, self.study) = (setup, None);
        self.origin.clear();
    }

    fn solve(&mut self) {
        if self.study.is_none() {
            let study = self.setup.study();
            if let Some(study) = study.as_ref().ok().filter(|_| self.scope.lanes.is_empty()) {
                self.scope.lanes = study.lanes.clone();
            }
            self.study = Some(study);
            self.plots.ask(&self.setup);
        }
    }

    fn bar(&mut self, ui: &mut Ui, desk: &Desk) {
        let parts: Vec<_> = switching::parts().collect();
        let names: Vec<&str> = parts.iter().map(|part| part.name).collect();
        let chosen = parts.iter().position(|part| *part == self.setup.part);
        let picked = segmented(ui, "Converter of", &names, chosen).filter(|index| Some(*index) != chosen);
        if let Some(setup) = picked.and_then(|index| Setup::new(parts[index]).ok()) {
            self.replace(setup);
        }
        let button = ui.add_enabled(parts.contains(&desk.scenario().part), Button::new("From the bench"));
        let button = button.on_hover_text("Take the bench's part, components and present operating point");
        if button.on_disabled_hover_text("The bench's chip has no switching converter").clicked() {
            self.take_from_bench(desk);
        }
        ui.separator();
        ui.weak("Show");
        for example in self.setup.examples() {
            if ui.button(example.label).on_hover_text(example.help).clicked() {
                let mut setup = self.setup.clone();
                example.apply_to(&mut setup);
                self.replace(setup);
                self.scope.fit();
            }
        }
    }

    fn controls(&mut self, ui: &mut Ui) {
        let end = self.study.iter().flatten().map(|study| study.record.end).next();
        if let Some((key, value)) = controls::show(ui, &self.setup, end) {
            let mut setup = self.setup.clone();
            setup.set(key, value);
            self.replace(setup);
        }
        self.solve();
        self.study.iter().flatten().for_each(|study| report::findings(ui, study));
    }

    fn diagram_and_plots(&mut self, ui: &mut Ui) {
        // The panel would shrink while there are no plots yet.
        ui.set_min_width(ui.available_width());
        ui.add_space(4.0);
        if let (Some(device), Some(Ok(study))) = (self.setup.device(), &self.study) {
            let t = self.hovered.or(self.pinned).unwrap_or(study.record.end).clamp(Time::ZERO, study.record.end);
            ui.horizontal(|ui| {
                ui.strong("State diagram");
                ui.weak(format!("at {t}; point at the scope"));
            });
            if let Some(event) = study.record.event_at(device.name, t) {
                let (part, height) = (self.setup.part, (ui.available_height() * 0.4).clamp(160.0, 320.0));
                Diagram { part, device, state: event.to, previous: event.from, spotlight: None }.show(ui, height);
            }
        }
        self.plots.show(ui);
    }

    fn drawer(&mut self, ui: &mut Ui) {
        ui.add_space(3.0);
        let study = self.study.iter().flatten().next();
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            let report = match study.map_or(0, |study| study.all_warnings().count()) {
                0 => RichText::new("Report"),
                count => RichText::new(format!("Report ⚠ {count}")),
            };
            ui.selectable_value(&mut self.drawer, Drawer::Report, report)
                .on_hover_text("Warnings and changes of state");
            ui.selectable_value(&mut self.drawer, Drawer::Measure, "Measure")
                .on_hover_text("Levels, means and pulse timing, between the cursors or over the view");
            ui.selectable_value(&mut self.drawer, Drawer::Assumptions, "Assumptions")
                .on_hover_text("What the model takes for granted where the datasheet is silent");
        });
        match (self.drawer, study) {
            (Drawer::Measure, Some(study)) => self.scope.measurements(ui, &Content::of(&study.record)),
            (Drawer::Assumptions, _) => report::assumptions(ui, &self.setup),
            _ => {
                if let Some(t) = report::warnings_and_events(ui, &self.origin, study) {
                    self.pinned = Some(t);
                    self.scope.reveal(t);
                }
            }
        }
    }

    fn waveforms(&mut self, ui: &mut Ui, desk: &mut Desk) {
        let study = match &self.study {
            Some(Ok(study)) => study,
            failed => {
                let cause = failed.iter().find_map(|result| result.as_ref().err()).map_or("", String::as_str);
                let text = RichText::new(format!("These values cannot work.\n\n{cause}.")).color(Palette::of(ui).error);
                ui.centered_and_justified(|ui| ui.add(Label::new(text).wrap()));
                self.wants_export = false;
                return;
            }
        };
        let content = Content {
            part: Some(self.setup.part),
            thresholds: &study.thresholds,
            ghost: self.ghost.as_ref(),
            pinned: self.pinned,
            ..Content::of(&study.record)
        };
        let (had_cursors, mut ghost, mut netlist) = (self.scope.cursors.is_some(), false, false);
        let gestures = self.scope.show(ui, &content, |ui| {
            let hint = "Keep these waveforms, drawn faintly, to compare the next ones with";
            ghost = ui.add(Button::new("Ghost").selected(content.ghost.is_some())).on_hover_text(hint).clicked();
            netlist = ui.button("Netlist…").on_hover_text("The power stage in its steady state, for ngspice").clicked();
        });
        if std::mem::take(&mut self.wants_export) || gestures.export {
            let heading = Export { title: self.setup.title(), subtitle: self.setup.caption(), ..Export::default() };
            desk.export = Some(ExportDialog::new(&self.scope, &content, heading));
        }
        if std::mem::replace(&mut self.hovered, gestures.hovered) != gestures.hovered {
            // The diagram has been drawn already, for the moment that was pointed at before.
            ui.ctx().request_repaint();
        }
        self.pinned = gestures.clicked.or(self.pinned).filter(|t| *t <= study.record.end);
        if !had_cursors && self.scope.cursors.is_some() {
            self.drawer = Drawer::Measure;
        }
        if netlist {
            match self.setup.netlist() {
                Ok(_) => self.netlist.ask_save(ui.ctx(), "Export the netlist", self.setup.part.id, &["cir"]),
                Err(cause) => desk.fail(format!("There is no netlist: {cause}.")),
            }
        }
        if ghost {
            self.toggle_ghost();
        }
    }
}
