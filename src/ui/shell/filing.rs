//! Opening and saving the document, and never dropping unsaved work without asking.

use std::path::{Path, PathBuf};

use egui::{Button, Context, Id, Modal, Ui, ViewportCommand};

use super::recovery::{Keeper, Orphan};
use crate::files::{cell, scenario};
use crate::lesson;
use crate::sim::Bench;
use crate::ui::desk::{Desk, Opening, Tab};
use crate::ui::picker::Picker;
use crate::ui::widgets::entry;

const MOST_RECENT: usize = 10;
/// At most this much work is lost in a crash.
const KEEP_EVERY_S: f64 = 1.0;

#[derive(Default)]
pub struct Filing {
    pub recent: Vec<PathBuf>,
    open: Picker,
    save: Picker,
    /// The window has been asked to close, and waits for an answer about unsaved changes.
    quitting: bool,
    may_quit: bool,
    keeper: Option<Keeper>,
    /// The revision of which there is a recovery copy, and when the last was made.
    kept: Option<u64>,
    kept_at: f64,
    orphans: Vec<Orphan>,
}

impl Filing {
    /// Recovery copies go under `data_folder`, if there is one.
    pub fn new(recent: Vec<PathBuf>, data_folder: Option<PathBuf>) -> Self {
        let folder = data_folder.map(|folder| folder.join("recovery"));
        let orphans = folder.as_deref().map(Orphan::find).unwrap_or_default();
        Self { recent, keeper: folder.as_deref().map(Keeper::new), orphans, kept_at: f64::MIN, ..Self::default() }
    }

    pub fn remember(&mut self, path: &Path) {
        let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        self.recent.retain(|other| *other != path);
        self.recent.insert(0, path);
        self.recent.truncate(MOST_RECENT);
    }

    pub fn recent_menu(&mut self, ui: &mut Ui, desk: &mut Desk) {
        ui.add_enabled_ui(!self.recent.is_empty(), |ui| {
            let menu = ui.menu_button("Open recent", |ui| {
                self.recent.iter().filter(|path| entry(ui, Button::new(path.display().to_string()), "")).last().cloned()
            });
            menu.inner.flatten().into_iter().for_each(|path| self.open_path(&path, desk));
        });
    }

    pub fn ask_open(&mut self, ctx: &Context) {
        self.open.ask_open(ctx, "Open a scenario", &["ron"]);
    }

    /// A scenario, a lesson, or a cell for the circuit bench.
    pub fn open_path(&mut self, path: &Path, desk: &mut Desk) {
        match scenario::open(path).map_err(|cause| (cause, cell::open(path))) {
            Ok(scenario) => {
                self.remember(path);
                desk.open(Opening::file(scenario, Some(path.to_owned())));
            }
            Err((_, Ok(cell))) if desk.scenario().bench == Bench::Circuit => {
                desk.edit(|scenario| scenario.set_cell(cell))
            }
            Err((_, Ok(_))) => {
                desk.fail(format!("{} is a cell. Choose the circuit bench, then open it again.", path.display()))
            }
            Err((cause, Err(_))) => match lesson::open(path) {
                Ok(lesson) => (desk.opened_lesson, desk.tab) = (Some(lesson), Tab::Lessons),
                Err(as_lesson) => desk.fail(if lesson::is_meant_as_one(path) { as_lesson } else { cause }),
            },
        }
    }

    pub fn save(&mut self, ctx: &Context, desk: &mut Desk, ask: bool) {
        match desk.document.path().cloned() {
            Some(path) if !ask => self.save_to(path, desk),
            path => {
                let name = path
                    .as_deref()
                    .and_then(Path::file_stem)
                    .map_or(desk.scenario().part.id.into(), |stem| stem.to_string_lossy());
                self.save.ask_save(ctx, "Save the scenario", &name, &["ron"]);
            }
        }
    }

    fn save_to(&mut self, path: PathBuf, desk: &mut Desk) {
        if desk.report_saved(&path, scenario::save(&desk.scenario_with_view(), &path)) {
            self.remember(&path);
            desk.document.mark_saved(path);
        } else {
            // The work is still only here, so whatever was to replace it must wait.
            (desk.opening, self.quitting) = (None, false);
        }
    }

    /// Holds back a request to close the window while there is unsaved work. Call it even while the window is hidden.
    pub fn guard(&mut self, ctx: &Context, desk: &Desk) {
        if ctx.input(|input| input.viewport().close_requested()) && desk.document.is_dirty() && !self.may_quit {
            ctx.send_viewport_cmd(ViewportCommand::CancelClose);
            self.quitting = true;
        }
        self.keep_copy(ctx, desk);
    }

    fn keep_copy(&mut self, ctx: &Context, desk: &Desk) {
        let (Some(keeper), now) = (&self.keeper, ctx.input(|input| input.time)) else { return };
        match Some(desk.document.revision()).filter(|_| desk.document.is_dirty() && !self.may_quit) {
            wanted if wanted == self.kept => {}
            Some(_) if now < self.kept_at + KEEP_EVERY_S => ctx.request_repaint_after_secs(KEEP_EVERY_S as f32),
            Some(revision) => {
                keeper.keep(&desk.scenario_with_view(), desk.document.path());
                (self.kept, self.kept_at) = (Some(revision), now);
            }
            None => {
                keeper.forget();
                self.kept = None;
            }
        }
    }

    pub fn dialogs(&mut self, ctx: &Context, desk: &mut Desk) {
        self.open.show(ctx).into_iter().for_each(|path| self.open_path(&path, desk));
        self.save.show(ctx).into_iter().for_each(|path| self.save_to(path, desk));
        if self.save.is_open() {
            return;
        }
        if desk.opening.is_some() || self.quitting {
            self.ask_about_changes(ctx, desk);
        } else {
            self.offer_orphan(ctx, desk);
        }
    }

    fn ask_about_changes(&mut self, ctx: &Context, desk: &mut Desk) {
        let message = format!("“{}” has changes that are not saved.", desk.document.name());
        match if desk.document.is_dirty() {
            ask(ctx, "Unsaved changes", &message, &["Save", "Discard", "Cancel"])
        } else {
            Some("Discard")
        } {
            Some("Save") => self.save(ctx, desk, false),
            Some("Discard") => {
                desk.opening.take().into_iter().for_each(|opening| desk.open_without_asking(opening));
                if std::mem::take(&mut self.quitting) {
                    self.may_quit = true;
                    self.keep_copy(ctx, desk);
                    ctx.send_viewport_cmd(ViewportCommand::Close);
                }
            }
            Some(_) => (desk.opening, self.quitting) = (None, false),
            None => {}
        }
    }

    fn offer_orphan(&mut self, ctx: &Context, desk: &mut Desk) {
        let Some(orphan) = self.orphans.last() else { return };
        let name = orphan
            .path
            .as_ref()
            .map_or_else(|| format!("a {} scenario", orphan.scenario.part.name), |path| path.display().to_string());
        let message = format!("The workbench did not close properly, and left unsaved changes to {name}.");
        let Some(answer) = ask(ctx, "Recover unsaved work", &message, &["Recover", "Delete", "Ask next time"]) else {
            return;
        };
        let Some(orphan) = self.orphans.pop() else { return };
        if answer == "Recover" {
            desk.open_without_asking(Opening {
                stored: false,
                ..Opening::file(orphan.scenario.clone(), orphan.path.clone())
            });
            self.kept_at = f64::MIN;
            self.keep_copy(ctx, desk);
            // The others would replace it at once; they stay on disk for the next start.
            self.orphans.clear();
        }
        if answer != "Ask next time" {
            orphan.discard();
        }
    }
}

/// A question with buttons, of which the last is also what Escape means.
fn ask(ctx: &Context, title: &str, message: &str, answers: &[&'static str]) -> Option<&'static str> {
    let modal = Modal::new(Id::unique(title)).show(ctx, |ui| {
        ui.set_width(400.0);
        ui.heading(title);
        ui.label(message);
        ui.add_space(6.0);
        ui.horizontal(|ui| answers.iter().copied().filter(|answer| ui.button(*answer).clicked()).last()).inner
    });
    modal.inner.or(answers.last().copied().filter(|_| modal.should_close()))
}
