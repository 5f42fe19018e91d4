//! The whole design's page.

use egui::{Button, CollapsingHeader, Grid, Label, RichText, ScrollArea, Ui};

use super::form::Form;
use super::{answer, rules};
use crate::chip::{Part, Value};
use crate::design::calc::Given;
use crate::design::rules::Level;
use crate::design::whole::{self, Candidate, Design, Request};
use crate::files::export::report;
use crate::files::{disk, parts_list};
use crate::ui::desk::{Desk, Opening};
use crate::ui::picker::Picker;
use crate::ui::theme::Palette;
use crate::ui::widgets::FollowFocus;

pub struct WholePage {
    form: Form,
    /// `None` after a change.
    candidates: Option<Result<Vec<Candidate>, String>>,
    /// The part that the user prefers to the best one.
    picked: Option<&'static Part>,
    list_file: Picker,
    report_file: Picker,
}

impl Default for WholePage {
    fn default() -> Self {
        let (list_file, report_file) = Default::default();
        Self { form: Form::new(whole::keys()), candidates: None, picked: None, list_file, report_file }
    }
}

impl WholePage {
    fn values(&self) -> Vec<(&'static str, Value)> {
        self.form.only(|name| Request::takes(name, &Given::new(whole::keys(), &self.form.values)))
    }

    pub fn form(&mut self, ui: &mut Ui) {
        ui.add_space(6.0);
        ui.heading("Whole design");
        ui.weak("State the battery. Every part is designed for, checked and simulated. Hover over a name to see what auto does.");
        ui.separator();
        let (purpose, names) = (self.form.get("purpose"), self.values().into_iter().map(|(name, _)| name));
        if self.form.show(ui, &names.collect::<Vec<_>>()) {
            self.candidates = None;
        }
        if let Ok(request) = Request::new(&self.values()) {
            ui.separator();
            ui.weak(request.conditions());
        }
        // The only protector is for Li-ion.
        if self.form.get("purpose") != purpose && purpose == Some(Value::Word("charger")) {
            self.form.offer("chemistry", Value::Word("li-ion"));
        }
    }

    pub fn results(&mut self, ui: &mut Ui, desk: &mut Desk) {
        let designed = || Request::new(&self.values()).map(|request| whole::candidates(&request));
        let candidates = if self.candidates.is_none() { Some(designed()) } else { None };
        let Some(candidates) = candidates.or(self.candidates.take()) else { return };
        match &candidates {
            Ok(candidates) => self.show_candidates(ui, desk, candidates),
            Err(cause) => _ = ui.colored_label(Palette::of(ui).error, answer::in_words(cause, whole::keys())),
        }
        self.candidates = Some(candidates);
    }

    fn show_candidates(&mut self, ui: &mut Ui, desk: &mut Desk, candidates: &[Candidate]) {
        let picked =
            candidates.iter().find(|candidate| Some(candidate.part) == self.picked && candidate.design.is_ok());
        let chosen = picked.unwrap_or(&candidates[0]);
        match &chosen.design {
            Ok(design) => self.actions(ui, desk, design, candidates),
            Err(_) => _ = ui.heading(RichText::new("No part suits this request").color(Palette::of(ui).error)),
        }
        ui.separator();
        ScrollArea::vertical().id_salt("whole design").auto_shrink(false).show_following_focus(ui, |ui| {
            ui.set_max_width(ui.available_width().min(answer::READING_WIDTH));
            let (designed, others) =
                candidates.split_at(candidates.partition_point(|candidate| candidate.design.is_ok()));
            self.chips(ui, designed, chosen);
            CollapsingHeader::new("Why the other parts do not suit").open(designed.is_empty().then_some(true)).show(
                ui,
                |ui| {
                    self.chips(ui, others, chosen);
                },
            );
            chosen.design.iter().for_each(|design| details(ui, design));
        });
    }

    fn actions(&mut self, ui: &mut Ui, desk: &mut Desk, design: &Design, candidates: &[Candidate]) {
        let (ctx, id) = (&ui.ctx().clone(), design.scenario.part.id);
        ui.heading(&design.scenario.title);
        ui.horizontal(|ui| {
            if ui
                .add(Button::new("Run on bench").selected(true))
                .on_hover_text("Open this circuit and run it")
                .clicked()
            {
                desk.open(Opening::of(design.scenario.clone()));
            }
            if ui.button("Parts list…").on_hover_text("Save it as CSV").clicked() {
                self.list_file.ask_save(ctx, "Save the parts list", &format!("{id}-parts"), &["csv"]);
            }
            if ui
                .button("Report…")
                .on_hover_text("Save the schematic, working, rules and plots as one HTML file")
                .clicked()
            {
                self.report_file.ask_save(ctx, "Save the design report", &format!("{id}-design"), &["html"]);
            }
        });
        if let Some(path) = self.list_file.show(ctx) {
            desk.report_saved(&path, parts_list::save(design, &path));
        }
        if let Some(path) = self.report_file.show(ctx) {
            desk.report_saved(&path, disk::write(&path, report::html(design, candidates)));
        }
    }

    fn chips(&mut self, ui: &mut Ui, candidates: &[Candidate], chosen: &Candidate) {
        Grid::new("chips").num_columns(3).spacing([12.0, 3.0]).show(ui, |ui| {
            for candidate in candidates {
                let (name, (sign, colour)) = (candidate.part.name, rules::mark(ui, candidate.level()));
                if candidate.design.is_err() {
                    ui.label(name);
                } else if ui.radio(candidate.part == chosen.part, name).clicked() {
                    self.picked = Some(candidate.part);
                }
                ui.colored_label(colour, format!("{sign} {}", candidate.verdict()));
                ui.add(Label::new(answer::in_words(candidate.remark(), whole::keys())).wrap());
                ui.end_row();
            }
        });
    }
}

fn details(ui: &mut Ui, design: &Design) {
    let heading = |ui: &mut Ui, text: &str| {
        ui.add_space(6.0);
        ui.strong(text);
    };
    heading(ui, &format!("Design rules: {}", rules::tally(&design.findings)));
    let (problems, passed) =
        design.findings.split_at(design.findings.partition_point(|found| found.level > Level::Pass));
    problems.iter().for_each(|found| rules::finding(ui, found));
    ui.collapsing("The rules that pass", |ui| passed.iter().for_each(|found| rules::finding(ui, found)));

    heading(ui, "Simulated");
    Grid::new("trials").num_columns(2).spacing([12.0, 0.0]).show(ui, |ui| {
        for trial in &design.trials {
            let (sign, colour) = rules::mark(ui, trial.level);
            ui.colored_label(colour, format!("{sign} {}", trial.label()));
            ui.add(Label::new(&trial.outcome).wrap());
            ui.end_row();
        }
    });

    heading(ui, "Parts list");
    Grid::new("parts").num_columns(4).striped(true).spacing([14.0, 1.0]).show(ui, |ui| {
        for [reference, value, nets, description] in parts_list::brief_rows(design) {
            ui.label(reference);
            ui.colored_label(Palette::of(ui).accent, value);
            ui.weak(nets);
            ui.add(Label::new(description).wrap());
            ui.end_row();
        }
    });
    design.notes.iter().for_each(|note| _ = ui.weak(note));

    heading(ui, "Calculations");
    for calculation in &design.answers {
        CollapsingHeader::new(calculation.title).show(ui, |ui| answer::show(ui, calculation));
    }
}
