//! The dialog that exports a scope.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU32};

use egui::{Button, Context, Grid, Id, Modal, ProgressBar, Ui};

use super::desk::Desk;
use super::picker::Picker;
use super::scope::{Content, Scope};
use super::task::Task;
use super::widgets::{field, segmented};
use crate::files::export::{Estimate, Export, Format, Pulses};
use crate::sim::Lane;
use crate::trace::{Record, Span};
use crate::units::Time;

/// Where common spreadsheets stop.
const SPREADSHEET_ROWS: f64 = 1_048_576.0;

/// It holds a copy of the record, so a run may go on behind it. Put it in [`Desk::export`] to show it.
pub struct ExportDialog {
    record: Arc<Record>,
    export: Export,
    format: Format,
    /// The scope's own.
    lanes: Vec<Lane>,
    ranges: Vec<(&'static str, Span)>,
    picker: Picker,
    writing: Option<Writing>,
}

struct Writing {
    path: PathBuf,
    shared: Arc<Shared>,
    task: Task<Result<(), String>>,
}

#[derive(Default)]
struct Shared {
    per_mille: AtomicU32,
    cancelled: AtomicBool,
}

/// Call in every frame.
pub fn show(ctx: &Context, desk: &mut Desk) {
    if let Some(mut dialog) = desk.export.take() {
        let stays = dialog.show(ctx, desk);
        desk.export = stays.then_some(dialog);
    }
}

impl ExportDialog {
    /// `heading` gives the title, the subtitle and when the thresholds were taken; the rest is the scope's.
    pub fn new(scope: &Scope, content: &Content, heading: Export) -> Self {
        let whole = content.record.span();
        let recorded = |span: Span| span.within(whole).filter(|span| span.start < span.end);
        let ranges = [
            ("On screen", scope.span.and(recorded(scope.shown)).filter(|span| *span != whole)),
            ("Whole run", Some(whole)),
            ("Between cursors", scope.cursors.and_then(|[a, b]| recorded(Span::new(a, b)))),
        ];
        let ranges: Vec<_> = ranges.into_iter().filter_map(|(name, span)| Some((name, span?))).collect();
        let (lanes, thresholds) = (scope.lanes.clone(), content.thresholds.to_vec());
        Self {
            record: Arc::new(content.record.clone()),
            export: Export {
                span: Some(ranges[0].1),
                lanes: lanes.clone(),
                thresholds,
                cursors: scope.cursors,
                ..heading
            },
            format: Format::Png,
            lanes,
            ranges,
            picker: Picker::default(),
            writing: None,
        }
    }

    /// Tells whether it stays open.
    fn show(&mut self, ctx: &Context, desk: &mut Desk) -> bool {
        if let Some(path) = self.picker.show(ctx) {
            self.write(ctx, path);
        }
        if let Some((writing, result)) = self.writing.as_ref().and_then(|it| Some((it, it.task.result()?.flatten()))) {
            let cancelled = result.is_err() && writing.shared.cancelled.load(Relaxed);
            // After a cancel or a failure the choices are still there to change.
            if !cancelled && desk.report_saved(&writing.path, result) {
                return false;
            }
            self.writing = None;
        }
        if self.picker.is_open() {
            return true;
        }
        let modal = Modal::new(Id::unique("export")).show(ctx, |ui| {
            ui.set_width(460.0);
            ui.heading("Export the scope");
            ui.add_space(4.0);
            ui.add_enabled_ui(self.writing.is_none(), |ui| {
                Grid::new("choices").num_columns(2).spacing([14.0, 6.0]).show(ui, |ui| self.choices(ui));
            });
            ui.separator();
            self.size_and_buttons(ui)
        });
        let cancel = modal.inner || modal.should_close();
        if let Some(writing) = self.writing.as_ref().filter(|_| cancel) {
            writing.shared.cancelled.store(true, Relaxed);
        }
        !cancel || self.writing.is_some()
    }

    fn choices(&mut self, ui: &mut Ui) {
        if let Some(index) = choice(ui, "Format", &["CSV", "VCD", "SVG", "PNG"], Some(self.format as usize)) {
            self.format = Format::ALL[index];
        }
        let uses = [
            "A table, for a spreadsheet or a script.",
            "Waveforms, for a viewer such as GTKWave.",
            "A picture that stays sharp at any size.",
            "A picture for a report or a message.",
        ];
        row(ui, "", |ui| ui.weak(uses[self.format as usize]));
        self.range(ui);
        if let Some(index) = choice(ui, "Signals", &["On screen", "All"], Some(self.export.lanes.is_empty().into())) {
            self.export.lanes = if index == 0 { self.lanes.clone() } else { Vec::new() };
        }
        if self.format.is_picture() {
            let title = egui::TextEdit::singleline(&mut self.export.title).desired_width(360.0);
            row(ui, "Title", |ui| ui.add(title).accessible_name("Title"));
            return;
        }
        let pulses = self.export.pulses_in(self.format) as usize;
        if let Some(index) = choice(ui, "Pulses", &["In full", "Averaged over their period"], Some(pulses)) {
            self.export.pulses = Some([Pulses::Edges, Pulses::Means][index]);
        }
        if self.format == Format::Csv {
            row(ui, "Rows", |ui| self.interval(ui));
        }
    }

    fn span(&self) -> Span {
        self.export.span.unwrap_or(self.record.span())
    }

    fn range(&mut self, ui: &mut Ui) {
        let names: Vec<_> = self.ranges.iter().map(|(name, _)| *name).collect();
        let chosen = self.ranges.iter().position(|(_, span)| *span == self.span());
        if let Some(index) = choice(ui, "Range", &names, chosen) {
            self.export.span = Some(self.ranges[index].1);
        }
        let (Span { start, end }, last) = (self.span(), self.record.end);
        let time_field = |ui: &mut Ui, name: &str, shown: Time, accepted: Span| {
            ui.label(name.to_lowercase());
            field(ui, name, &shown.exact(), 156.0, |text| match Time::parse(text)? {
                t if accepted.contains(t) => Ok(t),
                _ => Err(format!("{name} takes {} to {}", accepted.start, accepted.end)),
            })
        };
        row(ui, "", |ui| {
            let start =
                time_field(ui, "From", start, Span { start: Time::ZERO, end: end - Time::TICK }).unwrap_or(start);
            let end = time_field(ui, "To", end, Span { start: start + Time::TICK, end: last }).unwrap_or(end);
            self.export.span = Some(Span { start, end });
        });
    }

    fn interval(&mut self, ui: &mut Ui) {
        let chosen = Some(self.export.interval.is_some().into());
        if let Some(index) = segmented(ui, "Rows", &["Wherever a signal turns", "Evenly, every"], chosen) {
            let round = Time(10_i64.pow(self.span().column(1000).0.ilog10()));
            self.export.interval = (index == 1).then(|| self.export.interval.unwrap_or(round));
        }
        let Some(interval) = &mut self.export.interval else { return };
        let typed = field(ui, "Interval", &interval.exact(), 68.0, |text| match Time::parse(text)? {
            Time::ZERO => Err("The shortest interval is 1 ns".into()),
            interval => Ok(interval),
        });
        *interval = typed.unwrap_or(*interval);
    }

    /// Tells whether Cancel was clicked.
    fn size_and_buttons(&mut self, ui: &mut Ui) -> bool {
        if let Some(writing) = &self.writing {
            ui.add(ProgressBar::new(writing.shared.per_mille.load(Relaxed) as f32 / 1e3).show_percentage())
                .accessible_name("Writing");
            ui.ctx().request_repaint_after_secs(0.1);
            return ui.button("Stop").clicked();
        }
        let size = self.export.estimate(&self.record, self.format);
        let means = Export { pulses: Some(Pulses::Means), ..self.export.clone() };
        let smaller = Some(means.estimate(&self.record, self.format)).filter(|it| size.is_huge() && !it.is_huge());
        if size.is_huge() {
            let way = if smaller.is_some() { "average the pulses" } else { "choose fewer rows or signals" };
            let text = format!("The file would be huge: {size}. Narrow the range, {way}, or write it all.");
            ui.colored_label(ui.visuals().warn_fg_color, text);
        } else if !self.format.is_picture() {
            let too_long = self.format == Format::Csv && size.rows > SPREADSHEET_ROWS;
            ui.label(format!(
                "The file will be {size}{}.",
                if too_long { ", with more rows than a spreadsheet takes" } else { "" }
            ));
        }
        ui.horizontal(|ui| {
            if smaller.is_some_and(|it| ui.button(format!("Average the pulses ({it})")).clicked()) {
                self.export = means;
            }
            let verb =
                if size.is_huge() { format!("Write all {}…", Estimate::text(size.bytes)) } else { "Save…".into() };
            if ui.add(Button::new(verb).selected(!size.is_huge())).clicked() {
                self.ask_for_path(ui.ctx());
            }
            ui.button("Cancel").clicked()
        })
        .inner
    }

    fn ask_for_path(&mut self, ctx: &Context) {
        let words = self.export.title.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty());
        let name: String = words.collect::<Vec<_>>().join("-").to_lowercase().chars().take(48).collect();
        let extension = [&["csv"], &["vcd"], &["svg"], &["png"]][self.format as usize];
        self.picker.ask_save(ctx, "Export to", if name.is_empty() { "scope" } else { &name }, extension);
    }

    fn write(&mut self, ctx: &Context, path: PathBuf) {
        let (export, record, format, shared) =
            (self.export.clone(), self.record.clone(), self.format, Arc::<Shared>::default());
        let (target, watched) = (path.clone(), shared.clone());
        let task = Task::start(ctx, move || {
            export.save(&record, format, &target, &mut |share| {
                watched.per_mille.store((share * 1e3) as u32, Relaxed);
                !watched.cancelled.load(Relaxed)
            })
        });
        self.writing = Some(Writing { path, shared, task });
    }
}

fn row<T>(ui: &mut Ui, label: &str, contents: impl FnOnce(&mut Ui) -> T) -> T {
    ui.label(label);
    let inner = ui.horizontal(contents).inner;
    ui.end_row();
    inner
}

fn choice(ui: &mut Ui, label: &str, words: &[&str], chosen: Option<usize>) -> Option<usize> {
    row(ui, label, |ui| segmented(ui, label, words, chosen))
}
