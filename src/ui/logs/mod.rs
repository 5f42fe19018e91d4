//! The Logs view: how the file is read on the left, its plot in the middle, and what can be done with it below.

mod compare;
mod derived;
mod fit;
mod overlay;
mod plot;
mod reading;
mod replay;
mod subject;
mod table;

use std::path::{Path, PathBuf};

use egui::{CentralPanel, Context, Label, Panel, RichText, ScrollArea, Ui};

use self::derived::Derived;
use self::plot::Plot;
use self::subject::Subject;
use super::desk::{Desk, Tab};
use super::export::ExportDialog;
use super::picker::Picker;
use super::scope::{Content, Scope};
use super::shell::actions::Action;
use crate::files::export::Export;
use crate::files::log::{self, Choices};
use crate::files::replay::Recording;
use crate::trace::Record;
use crate::ui::widgets::FollowFocus;

#[derive(Clone, Copy, Default, PartialEq)]
enum Page {
    #[default]
    Table,
    Compare,
    Replay,
    Overlay,
    Fit,
}

impl Page {
    const ALL: [(Self, &str, &str); 5] = [
        (Self::Table, "Table", "The first rows, as the file has them"),
        (Self::Compare, "Compare parts", "Where each suitable part would have ended the charge, and why"),
        (Self::Replay, "Replay", "Drive any part's pins from the log's columns"),
        (Self::Overlay, "Overlay", "Lay the log over the bench's run, and measure the error"),
        (Self::Fit, "Fit a cell", "Turn the battery into a model for the bench"),
    ];
}

/// A log that has been read, and the work on it.
struct Open {
    subject: Subject,
    plot: Plot,
    compare: compare::ComparePage,
    replay: replay::ReplayPage,
    overlay: overlay::OverlayPage,
    fit: fit::FitPage,
}

#[derive(Default)]
pub struct LogsView {
    picker: Picker,
    reading: Derived<(PathBuf, Choices), (Recording, Record)>,
    open: Option<Open>,
    page: Page,
    /// Outlasts the log that it came from.
    laid: overlay::Laid,
    wants_export: bool,
}

/// An error from the layers below, as a sentence.
fn problem(ui: &mut Ui, cause: &str) {
    let mut letters = cause.chars();
    let starts_with_word = cause.split(' ').next().is_some_and(|word| word.chars().all(char::is_alphabetic));
    let first: String = letters.by_ref().take(usize::from(starts_with_word)).flat_map(char::to_uppercase).collect();
    ui.add(Label::new(RichText::new(first + letters.as_str()).color(ui.visuals().error_fg_color)).wrap());
}

fn note(ui: &mut Ui, text: &str) {
    ui.add(Label::new(RichText::new(text).size(12.0).weak()).wrap());
}

fn caution(ui: &mut Ui, text: &str) {
    ui.add(Label::new(RichText::new(format!("⚠ {text}")).size(12.0).color(ui.visuals().warn_fg_color)).wrap());
}

impl LogsView {
    /// Starts reading a file, and brings the view to the front.
    pub fn open(&mut self, ctx: &Context, path: &Path, desk: &mut Desk) {
        (self.open, desk.tab) = (None, Tab::Logs);
        self.read(ctx, path.to_owned(), Choices::default());
    }

    fn read(&mut self, ctx: &Context, path: PathBuf, choices: Choices) {
        self.reading.start(ctx, (path.clone(), choices.clone()), move |_| {
            let recording = Recording::open(&path, choices)?;
            let record = plot::record_of(&recording.log);
            Ok((recording, record))
        });
    }

    /// Call in every frame, whichever view is on show.
    pub fn keep_up(&mut self, ctx: &Context, desk: &mut Desk) {
        self.laid.keep_up(ctx, desk);
        if !self.reading.poll() {
            return;
        }
        let earlier = self.open.take();
        self.open = self.reading.take().map(|(recording, record)| {
            let subject = Subject::new(recording, earlier.as_ref().map(|earlier| &earlier.subject));
            let mut plot = Plot::of_log(record, &subject);
            plot.scope.cursors =
                earlier.filter(|old| old.plot.record.end == plot.record.end).and_then(|old| old.plot.scope.cursors);
            let (compare, replay, overlay, fit) = Default::default();
            Open { subject, plot, compare, replay, overlay, fit }
        });
    }

    /// The keys and menu entries of a scope.
    pub fn perform(&mut self, action: Action, desk: &Desk) {
        self.wants_export |= action == Action::Export && self.open.is_some();
        if let Some(open) = &mut self.open {
            action.perform_on_scope(open.shown(self.page, desk).0, None);
        }
    }

    pub fn show(&mut self, ui: &mut Ui, desk: &mut Desk) {
        let ctx = &ui.ctx().clone();
        self.picker.show(ctx).into_iter().for_each(|path| self.open(ctx, &path, desk));
        let Some((path, choices)) = self.reading.key().cloned() else {
            CentralPanel::default().show(ui, |ui| self.welcome(ui, desk));
            return;
        };
        let (width, height, mut chosen) = (ui.available_width(), ui.available_height(), choices.clone());
        Panel::left("log settings")
            .default_size((width * 0.2).clamp(310.0, 380.0))
            .size_range(300.0..=(width * 0.4).max(300.0))
            .show(ui, |ui| self.settings(ui, &path, &mut chosen, desk));
        if chosen != choices {
            self.read(ctx, path, chosen);
        }
        let Some(open) = &mut self.open else {
            CentralPanel::default().show(ui, |ui| self.reading.show_state(ui, "Reading the file"));
            return;
        };
        open.subject.follow(ctx, open.plot.scope.cursors);
        Panel::bottom("log pages")
            .resizable(true)
            .default_size((height * 0.5).min(430.0))
            .size_range(120.0..=(height * 0.75).max(120.0))
            .show(ui, |ui| open.pages(ui, &mut self.page, &mut self.laid, desk));
        let title = open.subject.recording.name();
        let (scope, content) = open.shown(self.page, desk);
        let gestures = CentralPanel::default().show(ui, |ui| scope.show(ui, &content, |_| {})).inner;
        if std::mem::take(&mut self.wants_export) || gestures.export {
            desk.export = Some(ExportDialog::new(scope, &content, Export { title, ..Export::default() }));
        }
    }

    fn open_buttons(&mut self, ui: &mut Ui, desk: &mut Desk) {
        if ui.button("Open a log…").on_hover_text("Or drop a file on the window").clicked() {
            self.picker.ask_open(ui.ctx(), "Open a log", &["csv", "txt", "tsv", "log", "dat", "mpt"]);
        }
        let hint = "Four NiMH cells charged past their peak. The simulator made it; it is not a measurement.";
        if ui.button("Open the sample").on_hover_text(hint).clicked() {
            self.open(ui.ctx(), Path::new(log::SAMPLE), desk);
        }
    }

    fn welcome(&mut self, ui: &mut Ui, desk: &mut Desk) {
        let column = egui::Rect::from_center_size(ui.max_rect().center(), egui::vec2(520.0, 300.0));
        ui.scope_builder(egui::UiBuilder::new().max_rect(column), |ui| {
            ui.spacing_mut().item_spacing.y = 8.0;
            ui.heading("Bring your own measurements");
            ui.label("Open or drop a log from a charger, battery cycler, oscilloscope, meter or circuit simulator, saved as CSV or other delimited text.");
            egui::Grid::new("uses").spacing([16.0, 2.0]).show(ui, |ui| {
                for (_, label, hint) in &Page::ALL[1..] {
                    ui.strong(*label);
                    ui.weak(*hint);
                    ui.end_row();
                }
            });
            ui.horizontal(|ui| self.open_buttons(ui, desk));
        });
    }

    fn settings(&mut self, ui: &mut Ui, path: &Path, choices: &mut Choices, desk: &mut Desk) {
        ui.add_space(4.0);
        ui.horizontal(|ui| {
            self.open_buttons(ui, desk);
            if self.reading.is_running() {
                ui.weak("Reading…");
            }
        });
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let name = if log::is_sample(path) { "Sample: simulated, not measured" } else { &name };
        ui.add(Label::new(RichText::new(name).strong()).truncate());
        ScrollArea::vertical().auto_shrink(false).show_following_focus(ui, |ui| match &mut self.open {
            Some(Open { subject, plot, .. }) => {
                reading::doubts(ui, &subject.recording.log, choices);
                subject.show(ui, plot);
                reading::columns(ui, &subject.recording.log, choices);
                reading::layout(ui, Some(&subject.recording.log), choices);
            }
            None if self.reading.is_running() => {}
            None => reading::layout(ui, None, choices),
        });
    }
}

impl Open {
    fn pages(&mut self, ui: &mut Ui, page: &mut Page, laid: &mut overlay::Laid, desk: &mut Desk) {
        ui.add_space(3.0);
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            Page::ALL
                .into_iter()
                .for_each(|(one, label, hint)| _ = ui.selectable_value(page, one, label).on_hover_text(hint));
        });
        let scrolled = ScrollArea::new([*page == Page::Table, true]).id_salt(*page as usize).auto_shrink(false);
        scrolled.show_following_focus(ui, |ui| match page {
            Page::Table => table::show(ui, &self.subject.recording.log),
            Page::Compare => self.compare.show(ui, &mut self.subject, desk),
            Page::Replay => self.replay.show(ui, &self.subject, desk),
            Page::Overlay => self.overlay.show(ui, &self.subject, laid, desk),
            Page::Fit => self.fit.show(ui, &self.subject, laid, desk),
        });
    }

    /// The plot that goes with a page: its own result if it has one, or else the log.
    fn shown<'a>(&'a mut self, page: Page, desk: &'a Desk) -> (&'a mut Scope, Content<'a>) {
        let own = match page {
            Page::Fit => self.fit.shown(),
            Page::Overlay => self.overlay.shown(desk),
            _ => None,
        };
        let pinned = self.compare.pointed.filter(|_| page == Page::Compare);
        own.unwrap_or((&mut self.plot.scope, Content { pinned, ..Content::of(&self.plot.record) }))
    }
}
