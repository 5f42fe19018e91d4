//! Painting the live schematic.

use egui::{Align2, Color32, FontId, Pos2, Sense, Shape, Stroke, Ui, vec2};

use crate::design::schematic::{self, Anchor, At, Ink, Mark, SIZE, TEXT_HEIGHT};
use crate::ui::desk::Desk;
use crate::ui::help;
use crate::ui::theme::Palette;
use crate::ui::widgets::{hotspot, spotlight};

pub fn show(ui: &mut Ui, desk: &Desk) {
    let (rect, _) = ui.allocate_exact_size(ui.available_size(), Sense::hover());
    let (scenario, palette, painter) = (desk.scenario(), Palette::of(ui), ui.painter_at(rect));
    let scale = (rect.width() / SIZE.0).min(rect.height() / SIZE.1).clamp(0.2, 1.5);
    let place = |(x, y): At| rect.center() + vec2(x - SIZE.0 / 2.0, y - SIZE.1 / 2.0) * scale;
    let placed = |points: Vec<At>| points.into_iter().map(place).collect::<Vec<Pos2>>();
    let colour = |ink: Ink| match ink {
        Ink::Wire | Ink::Text => palette.text,
        Ink::Faint => palette.weak,
        Ink::Live => palette.accent,
        Ink::Lit => palette.error,
        Ink::State(phase) => palette.phase(phase),
    };
    let (outline, filled) =
        (Stroke::new(1.1, palette.text), |fill: Option<Ink>| fill.map_or(Color32::TRANSPARENT, colour));
    painter.rect_filled(rect, 4.0, palette.paper);
    for (index, mark) in schematic::draw(scenario, desk.shown()).into_iter().enumerate() {
        match mark {
            Mark::Line { points, ink } => _ = painter.add(Shape::line(placed(points), Stroke::new(1.1, colour(ink)))),
            Mark::Shape { points, fill } => {
                _ = painter.add(Shape::convex_polygon(placed(points), filled(fill), outline))
            }
            Mark::Circle { centre, radius, fill } => {
                _ = painter.circle(place(centre), radius * scale, filled(fill), outline)
            }
            Mark::Text { at, anchor, text, ink, about } => {
                let align = match anchor {
                    Anchor::Start => Align2::LEFT_CENTER,
                    Anchor::Middle => Align2::CENTER_CENTER,
                    Anchor::End => Align2::RIGHT_CENTER,
                };
                let font = FontId::proportional((2.0 * TEXT_HEIGHT * scale).round() / 2.0);
                let area = painter.text(place(at), align, &text, font, colour(ink));
                let key = scenario.layout().keys.iter().find(|key| key.name == about).map(|key| (key.label, key.help));
                let Some((title, help)) =
                    desk.shown().signal(about).map(|(signal, _)| (signal.label, signal.help)).or(key)
                else {
                    continue;
                };
                hotspot(ui, area, ui.scope_id().with(index), &text)
                    .on_hover_ui(|ui| help::explain(ui, Some(scenario.part), about, title, help));
                if desk.spotlight == Some(about) {
                    spotlight(ui, area.expand(1.0));
                }
            }
        }
    }
}
