//! A study in words and numbers.

use egui::{Align, Label, Layout, RichText, ScrollArea, Sense, Ui};

use crate::switching::{Finding, Setup, Study};
use crate::ui::theme::Palette;
use crate::units::{Time, show};

/// A converter that goes back and forth between modes has thousands of events.
const EVENTS_SHOWN: usize = 40;

pub fn findings(ui: &mut Ui, study: &Study) {
    let mode = study.mode.map_or(String::new(), |mode| format!(": {}", mode.name));
    for (title, findings) in
        [(format!("Steady state{mode}"), &study.steady), ("During the test".into(), &study.transient)]
    {
        if findings.is_empty() {
            continue;
        }
        ui.separator();
        ui.strong(title);
        ui.scope(|ui| {
            ui.spacing_mut().item_spacing.y = 1.0;
            ui.spacing_mut().interact_size.y = 15.0;
            findings.iter().for_each(|finding| row(ui, finding));
        });
    }
}

fn row(ui: &mut Ui, finding: &Finding) {
    ui.horizontal(|ui| {
        ui.label(finding.label);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.add_space(4.0);
            ui.colored_label(Palette::of(ui).accent, show(finding.value, finding.unit));
        });
    });
}

/// Gives the time of an event that was clicked.
pub fn warnings_and_events(ui: &mut Ui, origin: &str, study: Option<&Study>) -> Option<Time> {
    let (palette, mut clicked) = (Palette::of(ui), None);
    ScrollArea::vertical().id_salt("report").auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().interact_size.y = 15.0;
        if !origin.is_empty() {
            ui.weak(origin.trim_end());
        }
        let Some(study) = study else { return };
        study.all_warnings().for_each(|warning| _ = ui.colored_label(palette.warning, format!("⚠ {warning}.")));
        if study.warnings.is_empty() {
            ui.colored_label(palette.good, "✓ The steady state is within the datasheet's typical range.");
        }
        let changes = study.record.events().get(1..).unwrap_or_default();
        for event in changes.iter().take(EVENTS_SHOWN) {
            ui.horizontal(|ui| {
                ui.add_sized([62.0, 15.0], Label::new(RichText::new(event.t.to_string()).weak()));
                let change = ui.add(Label::new(event.change()).sense(Sense::click()).selectable(false));
                if change.on_hover_cursor(egui::CursorIcon::PointingHand).clicked() {
                    clicked = Some(event.t);
                }
                ui.add(Label::new(RichText::new(&event.text).weak()).truncate());
            });
        }
        if changes.len() > EVENTS_SHOWN {
            ui.weak(format!("and {} more changes of state", changes.len() - EVENTS_SHOWN));
        }
    });
    clicked
}

pub fn assumptions(ui: &mut Ui, setup: &Setup) {
    ScrollArea::vertical().id_salt("assumptions").auto_shrink(false).show(ui, |ui| {
        for assumption in setup.assumptions() {
            ui.horizontal_top(|ui| {
                ui.label("•");
                ui.add(Label::new(*assumption).wrap());
            });
        }
    });
}
