//! The table of where each suitable part would have ended the charge.

use egui::{Grid, Label, RichText, Ui};

use super::derived::Derived;
use super::subject::{Settings, Subject};
use super::{note, problem, replay};
use crate::files::replay::Plan;
use crate::files::replay::compare::{Comparison, Row, Verdict, compare};
use crate::ui::desk::Desk;
use crate::ui::theme::Palette;
use crate::units::Time;

#[derive(Default)]
pub struct ComparePage {
    comparison: Derived<Settings, Comparison>,
    /// For the plot: the end of the row under the pointer, or else the peak.
    pub pointed: Option<Time>,
}

impl ComparePage {
    pub fn show(&mut self, ui: &mut Ui, subject: &mut Subject, desk: &mut Desk) {
        self.pointed = None;
        let Some((settings, plans)) = subject.ready(ui) else { return };
        let plan = match &plans.charge {
            Ok(plan) => plan.clone(),
            Err(cause) => return problem(ui, cause),
        };
        if self.comparison.key() != Some(settings) {
            let plan = plan.clone();
            self.comparison
                .start(ui.ctx(), settings.clone(), move |progress| compare(&plan, progress).ok_or_else(String::new));
        }
        self.comparison.poll();
        let start = subject.start_of(&plan);
        let clock = if start > Time::ZERO {
            format!(" Times count from its start, at {} on the plot.", start.clock(0))
        } else {
            String::new()
        };
        ui.label(plan.summary() + &clock);
        self.comparison.show_state(ui, "Trying each part");
        let Some(comparison) = self.comparison.value() else { return };

        let pointed = table(ui, &plan, comparison, desk);
        self.pointed = pointed.or(plan.top.map(|top| Time::seconds(top.time_s))).map(|t| start + t);
        comparison.remarks().iter().chain(&plan.notes).for_each(|text| note(ui, text));
        if plan.has_pauses {
            ui.checkbox(&mut subject.keep_pauses, "Let the chips see the pauses");
        }
    }
}

/// Gives the end of the row under the pointer.
fn table(ui: &mut Ui, plan: &Plan, comparison: &Comparison, desk: &mut Desk) -> Option<Time> {
    let (palette, mut pointed) = (Palette::of(ui), None);
    ui.spacing_mut().interact_size.y = 16.0;
    Grid::new("comparison").striped(true).num_columns(7).spacing([14.0, 2.0]).show(ui, |ui| {
        Row::TITLES.into_iter().chain(["Why"]).for_each(|title| _ = ui.weak(title));
        ui.end_row();
        for row in &comparison.rows {
            let [part, setting, at, cause, put_in, verdict] = row.cells(plan);
            let link = ui.link(&part).accessible_name(format!("Open {part} {setting}"));
            let link = link.on_hover_text("Open this run on the bench");
            [setting, at, cause, put_in].into_iter().for_each(|text| _ = ui.label(text));
            let (sign, colour) = match row.verdict {
                Verdict::InTime => ("✓", palette.good),
                Verdict::Premature => ("⚠", palette.warning),
                Verdict::NoEnd => ("…", palette.weak),
                Verdict::NoStart => ("✗", palette.error),
            };
            ui.colored_label(colour, format!("{sign} {verdict}"));
            let why = ui.add(Label::new(RichText::new(&row.why).weak()).truncate());
            ui.end_row();
            if ui.rect_contains_pointer(link.rect.union(why.rect).expand(1.0)) || link.has_focus() {
                pointed = Some(row.end.map_or(plan.length(), |(t, _)| t));
            }
            if link.clicked() {
                replay::open(plan, row.wiring.clone(), true, desk).unwrap_or_else(|cause| desk.fail(cause));
            }
        }
    });
    pointed
}
