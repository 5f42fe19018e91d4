//! A histogram whose bars are coloured by outcome, and open a run when clicked.

use egui::{Align2, CursorIcon, Rect, Role, Sense, Stroke, Ui, WidgetInfo, pos2, vec2};

use crate::design::sweep::{Outcome, Spread};
use crate::ui::theme::{self, Palette};

/// A single run among thousands is often the one that matters.
const LOWEST_BAR: f32 = 2.0;

/// Gives a run from the bar that was clicked.
pub fn show(ui: &mut Ui, spread: &Spread, outcomes: &[Outcome], height: f32) -> Option<usize> {
    let (palette, metric, bins) = (Palette::of(ui), spread.metric, &spread.bins);
    let (_, whole) = ui.allocate_space(vec2(ui.available_width(), height));
    let paper = whole.with_max_y(whole.bottom() - 18.0);
    let plot = paper.shrink2(vec2(4.0, 0.0)).with_min_y(paper.top() + 18.0);
    let tallest = bins.iter().map(|bin| bin.count()).max().unwrap_or(1);
    let text = |at, align, text: String| ui.painter().text(at, align, text, theme::small(), palette.weak);
    ui.painter().rect_filled(paper, 3.0, palette.paper);
    ui.painter().hline(paper.x_range(), plot.top(), Stroke::new(1.0, palette.grid));
    text(
        plot.left_top() - vec2(0.0, 2.0),
        Align2::LEFT_BOTTOM,
        format!("{tallest} {}", if tallest == 1 { "run" } else { "runs" }),
    );

    let (low, high) = (spread.ranks[0].value, spread.ranks[4].value);
    let marks = [(0.5, Align2::CENTER_TOP), (0.0, Align2::LEFT_TOP), (1.0, Align2::RIGHT_TOP)];
    for (share, align) in marks.into_iter().take(if bins.len() == 1 { 1 } else { 3 }) {
        let x = egui::lerp(plot.x_range(), share);
        ui.painter().vline(x, plot.bottom()..=plot.bottom() + 3.0, Stroke::new(1.0, palette.outline));
        text(pos2(x, plot.bottom() + 4.0), align, metric.text(low + (high - low) * f64::from(share)));
    }

    let (width, mut clicked) = (plot.width() / bins.len().max(10) as f32, None);
    for (index, bin) in bins.iter().enumerate() {
        let Some(run) = bin.run else { continue };
        let left = plot.center().x + width * (index as f32 - bins.len() as f32 / 2.0);
        let column = Rect::from_x_y_ranges(left..=left + width, plot.y_range());
        let response = ui.interact(column, ui.make_persistent_id((metric.name(), index)), Sense::click());
        let name = format!("{}: {} to {}", metric.label(), metric.text(bin.from), metric.text(bin.to));
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, &name));
        if response.hovered() || response.has_focus() {
            ui.painter().rect_filled(column, 0.0, palette.grid);
        }
        let (parts, mut bottom) = (bin.counts.iter().enumerate().filter(|(_, count)| **count > 0), plot.bottom());
        for (outcome, count) in parts.clone() {
            let top = bottom - (plot.height() * *count as f32 / tallest as f32).max(LOWEST_BAR);
            let bar = Rect::from_x_y_ranges(left + 0.5..=left + width - 0.5, top..=bottom);
            ui.painter().rect_filled(bar, 0.0, palette.trace(outcome));
            bottom = top;
        }
        let response = response.on_hover_cursor(CursorIcon::PointingHand).on_hover_ui(|ui| {
            ui.label(&name);
            parts.for_each(|(outcome, count)| _ = ui.label(format!("{count} by {}", outcomes[outcome].name)));
            ui.weak(format!("Click to open run {run} on the bench"));
        });
        clicked = clicked.or(response.clicked().then_some(run));
    }
    clicked
}
