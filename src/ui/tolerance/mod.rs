//! The Tolerance view: a sweep of the scenario on the bench, with its settings on the left.

mod histogram;
mod report;
mod settings;

use std::path::PathBuf;
use std::sync::Arc;

use egui::{Button, CentralPanel, Panel, ProgressBar, ScrollArea, Ui};

use super::desk::{Desk, Opening};
use super::task::Task;
use crate::chip::Corner;
use crate::design::sweep::{Progress, Results, Settings, Sweep};
use crate::sim::Scenario;
use crate::ui::widgets::FollowFocus;

#[derive(Default)]
pub struct ToleranceView {
    settings: Settings,
    running: Option<Running>,
    finished: Option<(Study, Results)>,
    /// What this view last put on the bench. While it is there, the next sweep is still of the design that it came from.
    specimen: Option<Scenario>,
}

/// A sweep, and the document that it was made from.
#[derive(Clone)]
struct Study {
    sweep: Arc<Sweep>,
    design: Design,
}

#[derive(Clone)]
struct Design {
    scenario: Scenario,
    path: Option<PathBuf>,
    stored: bool,
}

struct Running {
    study: Study,
    progress: Arc<Progress>,
    task: Task<Option<Results>>,
}

impl Drop for Running {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}

/// What was clicked, to be opened on the bench.
#[derive(Clone, Copy)]
enum Pick {
    Run(usize),
    Corner(Corner),
}

fn is_same_run(a: &Scenario, b: &Scenario) -> bool {
    a.runs_like(b) && (a.until, &a.tolerances) == (b.until, &b.tolerances)
}

impl ToleranceView {
    pub fn show(&mut self, ui: &mut Ui, desk: &mut Desk) {
        self.take_results(desk);
        let on_loan = self.specimen.as_ref().is_some_and(|specimen| specimen.runs_like(desk.scenario()));
        let design = match &self.finished {
            Some((study, _)) if on_loan => study.design.clone(),
            _ => Design {
                scenario: desk.scenario().clone(),
                path: desk.document.path().cloned(),
                stored: !desk.document.is_dirty(),
            },
        };
        Panel::left("tolerances").exact_size(290.0).resizable(false).show(ui, |ui| {
            ScrollArea::vertical().show_following_focus(ui, |ui| self.controls(ui, desk, &design, on_loan));
        });
        CentralPanel::default().show(ui, |ui| {
            let Some((study, results)) = &self.finished else { return introduction(ui) };
            if study.sweep.settings != self.settings || !is_same_run(&study.sweep.nominal, &design.scenario) {
                let text = "The bench or the settings have changed since these results. Run the sweep again.";
                ui.colored_label(ui.visuals().warn_fg_color, text);
            }
            let pick = ScrollArea::vertical()
                .auto_shrink(false)
                .show_following_focus(ui, |ui| report::show(ui, &study.sweep, results));
            if let Some(pick) = pick.inner {
                let scenario = match pick {
                    Pick::Run(run) => study.sweep.scenario(run),
                    Pick::Corner(corner) => study.sweep.corner(corner),
                };
                self.specimen = Some(scenario.clone());
                // The design is kept here, so nothing is lost; but if it was unsaved, so is whatever stands in for it.
                let opening = Opening { stored: study.design.stored, ..Opening::of(scenario) };
                if on_loan || study.design.scenario == *desk.scenario() {
                    desk.open_without_asking(opening)
                } else {
                    desk.open(opening)
                }
            }
        });
    }

    fn take_results(&mut self, desk: &mut Desk) {
        let Some((running, result)) = self.running.as_ref().and_then(|it| Some((it, it.task.result()?))) else {
            return;
        };
        match result {
            Ok(results) => self.finished = results.map(|results| (running.study.clone(), results)),
            Err(cause) => desk.fail(format!("The sweep failed: {cause}")),
        }
        self.running = None;
    }

    fn controls(&mut self, ui: &mut Ui, desk: &mut Desk, design: &Design, on_loan: bool) {
        let scenario = &design.scenario;
        ui.add_space(6.0);
        ui.heading("Tolerance analysis");
        if !scenario.title.is_empty() {
            ui.label(&scenario.title);
        }
        ui.weak(format!(
            "{} on the {}\nEach run lasts up to {}",
            scenario.part.name,
            scenario.bench.label(),
            scenario.until
        ));
        if !scenario.stimulus().is_empty() {
            ui.weak("Each run replays the bench's stimulus, with any changes that you made by hand.");
        }
        if on_loan
            && ui.button("Put this design back on the bench").on_hover_text("The bench holds one of its runs").clicked()
        {
            let Design { scenario, path, stored } = design.clone();
            desk.open_without_asking(Opening { path, stored, ..Opening::of(scenario) });
            self.specimen = None;
        }
        ui.add_space(4.0);
        if let Some(running) = &self.running {
            let (done, runs) = (running.progress.done(), running.study.sweep.settings.runs);
            let bar = ProgressBar::new(done as f32 / runs as f32).text(format!("{done} of {runs}"));
            let cancel = ui.horizontal(|ui| {
                ui.add(bar.desired_width(200.0).desired_height(24.0)).accessible_name("Sweep progress");
                ui.button("Cancel").clicked()
            });
            ui.ctx().request_repaint_after_secs(0.1);
            self.running.take_if(|_| cancel.inner);
        } else if ui.add_sized([ui.available_width(), 24.0], Button::new("Run the sweep").selected(true)).clicked() {
            self.start(ui.ctx(), design).unwrap_or_else(|cause| desk.fail(cause));
        }
        ui.add_space(4.0);
        let mut tolerances = scenario.tolerances.clone();
        settings::show(ui, &mut self.settings, &mut tolerances, scenario);
        match &mut self.finished {
            _ if tolerances == scenario.tolerances => {}
            Some((Study { design, .. }, _)) if on_loan => {
                (design.scenario.tolerances, design.stored) = (tolerances, false)
            }
            _ => desk.edit(|scenario| scenario.tolerances = tolerances),
        }
    }

    fn start(&mut self, ctx: &egui::Context, design: &Design) -> Result<(), String> {
        let (sweep, progress) =
            (Arc::new(Sweep::new(&design.scenario, self.settings.clone())?), Arc::<Progress>::default());
        let (study, watched) = (Study { sweep: sweep.clone(), design: design.clone() }, progress.clone());
        self.running = Some(Running { study, progress, task: Task::start(ctx, move || sweep.run(&watched)) });
        Ok(())
    }
}

fn introduction(ui: &mut Ui) {
    ui.add_space(ui.available_height() * 0.3);
    ui.vertical_centered(|ui| {
        ui.set_max_width(460.0);
        ui.heading("Will every charger that you build work?");
        ui.add_space(6.0);
        ui.label(
            "A sweep runs the scenario on the bench many times, each time with a chip and parts drawn from their \
             tolerances. It shows what ends the charges, how far they spread, and which tolerances are to blame.",
        );
    });
}
