//! The status bar with the bench's warnings, and notices that float over the views.

use egui::{Align2, Area, Context, Frame, Id, Label, RichText, Ui, vec2};

use super::actions::Action;
use crate::sim::Status;
use crate::ui::desk::Desk;
use crate::ui::theme::Palette;

const NOTICE_S: f64 = 5.0;
/// How long a warning about a single moment, such as a pulse, stays in the status bar.
const FLASH_S: f64 = 8.0;

/// The warnings in force, or else the scenario's notes.
pub fn status_bar(ui: &mut Ui, desk: &Desk) {
    let (id, now, logged) = (Id::unique("last warning"), ui.input(|input| input.time), &desk.live.record.warnings);
    let since = ui.data_mut(|data| {
        let (count, since) = data.get_temp_mut_or(id, (0, f64::MIN));
        if std::mem::replace(count, logged.len()) < logged.len() {
            *since = now;
        }
        *since
    });
    let mut warnings = desk.shown().warnings.clone();
    if let Some(last) = logged.last().filter(|_| warnings.is_empty() && now - since < FLASH_S) {
        warnings.push(format!("At {}: {}", last.t.clock(3), last.text));
        ui.ctx().request_repaint_after_secs((since + FLASH_S - now) as f32);
    }
    let palette = Palette::of(ui);
    let Some(first) = warnings.first() else {
        let notes = desk
            .scenario()
            .notes
            .lines()
            .next()
            .unwrap_or("Drag a slider or type a value, and hover over anything to have it explained.");
        ui.add(Label::new(RichText::new(notes).weak()).truncate());
        return;
    };
    ui.painter().rect_filled(ui.max_rect().expand2(vec2(8.0, 2.0)), 0.0, palette.warning.gamma_multiply(0.2));
    let more = if warnings.len() > 1 { format!("({} warnings) ", warnings.len()) } else { String::new() };
    let label = Label::new(RichText::new(format!("⚠ {more}{first}")).color(palette.warning).strong())
        .truncate()
        .show_tooltip_when_elided(false);
    ui.add(label).on_hover_text(warnings.join("\n"));
}

/// Gives `SaveAs` or `Restart` if the user takes up an offer made after the engine has failed.
pub fn notices(ctx: &Context, desk: &mut Desk) -> Option<Action> {
    let failure = if let Status::Failed(cause) = &desk.live.status { Some(cause) } else { None };
    if desk.notices.is_empty() && failure.is_none() {
        return None;
    }
    let escaped = ctx.input(|input| input.key_pressed(egui::Key::Escape));
    let (now, mut chosen) = (ctx.input(|input| input.time), None);
    Area::new(Id::unique("notices")).anchor(Align2::CENTER_TOP, vec2(0.0, 86.0)).order(egui::Order::Foreground).show(
        ctx,
        |ui| {
            ui.set_max_width(620.0);
            let palette = Palette::of(ui);
            let frame = |ui: &Ui, colour| Frame::popup(ui.style()).stroke((1.5, colour)).inner_margin(8);
            if let Some(cause) = failure {
                frame(ui, palette.error).show(ui, |ui| {
                    ui.label(format!(
                        "The simulation stopped on an internal error: {cause}. Your scenario is unharmed."
                    ));
                    ui.horizontal(|ui| {
                        for (action, label) in
                            [(Action::SaveAs, "Save the scenario…"), (Action::Restart, "Start again")]
                        {
                            chosen = chosen.or(ui.button(label).clicked().then_some(action));
                        }
                    });
                });
            }
            desk.notices.retain_mut(|notice| {
                let shown = frame(ui, if notice.is_error { palette.error } else { palette.good }).show(ui, |ui| {
                    ui.label(&notice.text);
                    notice.is_error && (ui.button("Dismiss").on_hover_text("Escape").clicked() || escaped)
                });
                let age = now - *notice.shown_at.get_or_insert(now);
                if !notice.is_error {
                    ctx.request_repaint_after_secs((NOTICE_S - age).max(0.0) as f32);
                }
                !shown.inner && (notice.is_error || age < NOTICE_S)
            });
        },
    );
    chosen
}
