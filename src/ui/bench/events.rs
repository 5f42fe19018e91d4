//! The event log: changes of state and warnings, in time order.

use egui::{
    Align2, Color32, FontId, Rect, ScrollArea, Sense, Ui, WidgetInfo, pos2, text::LayoutJob, text::TextWrapping, vec2,
};

use crate::trace::Record;
use crate::ui::desk::Desk;
use crate::ui::theme::{self, Palette};
use crate::ui::widgets::following_focus;
use crate::units::Time;

const ROW_HEIGHT: f32 = 32.0;

/// A line of the log.
struct Line<'a> {
    t: Time,
    title: String,
    cause: &'a str,
    why: &'a str,
    /// `None` for a warning.
    phase: Option<crate::chip::Phase>,
}

/// Row `row` of the events and warnings merged by time. Warnings are few, so this needs no index.
fn line(record: &Record, row: usize) -> Line<'_> {
    let events = record.events();
    let row_of = |index: usize| index + events.partition_point(|event| event.t <= record.warnings[index].t);
    let before = (0..record.warnings.len()).take_while(|index| row_of(*index) < row).count();
    match record.warnings.get(before).filter(|_| row_of(before) == row) {
        Some(warning) => Line { t: warning.t, title: "⚠ warning".into(), cause: "", why: &warning.text, phase: None },
        None => {
            let event = &events[row - before];
            let device = if record.devices().count() > 1 { format!("{}: ", event.device) } else { String::new() };
            Line {
                t: event.t,
                title: device + &event.change(),
                cause: event.cause.name,
                why: &event.text,
                phase: Some(event.to.phase),
            }
        }
    }
}

pub fn show(ui: &mut Ui, desk: &mut Desk) {
    let (record, palette) = (&desk.live.record, Palette::of(ui));
    let (mut hovered, mut clicked) = (None, None);
    ui.spacing_mut().item_spacing.y = 0.0;
    let rows = record.events().len() + record.warnings.len();
    ScrollArea::vertical().auto_shrink(false).stick_to_bottom(true).show_rows(ui, ROW_HEIGHT, rows, |ui, rows| {
        following_focus(ui, |ui| {
            for line in rows.map(|row| line(record, row)) {
                let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), ROW_HEIGHT), Sense::click());
                response.widget_info(|| {
                    WidgetInfo::labeled(
                        egui::Role::Button,
                        true,
                        format!("{} {} {}", line.t.clock(3), line.title, line.cause),
                    )
                });
                let painter = ui.painter();
                if response.hovered() || response.has_focus() || desk.pinned == Some(line.t) {
                    painter.rect_filled(rect, 3.0, palette.marker.gamma_multiply(0.15));
                }
                let (x, y) = (rect.left() + 100.0, rect.top() + 9.0);
                painter.text(
                    pos2(x - 14.0, y),
                    Align2::RIGHT_CENTER,
                    line.t.clock(3),
                    FontId::proportional(12.0),
                    palette.weak,
                );
                let swatch = Rect::from_min_size(pos2(x - 9.0, rect.top() + 3.0), vec2(4.0, ROW_HEIGHT - 6.0));
                painter.rect_filled(swatch, 2.0, line.phase.map_or(palette.warning, |phase| palette.phase(phase)));
                let colour = if line.phase.is_some() { palette.text } else { palette.warning };
                let title = painter.text(pos2(x, y), Align2::LEFT_CENTER, &line.title, theme::body(), colour);
                painter.text(
                    pos2(title.right() + 10.0, y),
                    Align2::LEFT_CENTER,
                    line.cause,
                    theme::body(),
                    palette.accent,
                );
                let mut why = LayoutJob::simple_singleline(line.why.into(), FontId::proportional(12.0), palette.weak);
                why.wrap = TextWrapping::truncate_at_width(rect.right() - x);
                let why = painter.layout_job(why);
                let response = if why.elided { response.on_hover_text(line.why) } else { response };
                painter.galley(pos2(x, y + 7.0), why, Color32::PLACEHOLDER);
                hovered = hovered.or(response.hovered().then_some(line.t));
                clicked = clicked.or(response.clicked().then_some(line.t));
            }
        })
    });
    desk.hovered = hovered.or(desk.hovered);
    if let Some(t) = clicked {
        desk.pinned = Some(t).filter(|_| desk.pinned != Some(t));
        desk.scope.reveal(t);
    }
}
