//! The chip's package with the value at each pin, and its LEDs.

use egui::{Align2, FontId, Rect, Sense, Stroke, StrokeKind, Ui, pos2, vec2};

use crate::chip::{Application, PackagePin, Reading};
use crate::design::schematic;
use crate::sim::Speed;
use crate::ui::desk::Desk;
use crate::ui::help;
use crate::ui::theme::{self, Palette};
use crate::ui::widgets::hotspot;

const BODY_WIDTH: f32 = 124.0;

pub fn show(ui: &mut Ui, desk: &Desk) {
    let (part, palette) = (desk.scenario().part, Palette::of(ui));
    let rows = part.pinout.len() / 2;
    let pitch = if rows <= 4 { 20.0 } else { 14.5 };
    let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), rows as f32 * pitch + 30.0), Sense::hover());
    let body = Rect::from_center_size(rect.center(), vec2(BODY_WIDTH, rect.height() - 8.0));
    let painter = ui.painter();
    painter.rect_filled(rect, 4.0, palette.paper);
    painter.rect(body, 4.0, palette.panel, Stroke::new(1.0, palette.outline), StrokeKind::Inside);
    painter.circle_filled(body.min + vec2(9.0, 9.0), 2.5, palette.outline);
    let stacked = desk.shown().states.len() > 1 && part.application == Application::Protector;
    let title = painter.text(
        pos2(body.center().x, body.top() + 10.0),
        Align2::CENTER_CENTER,
        if stacked { format!("{} #1", part.name) } else { part.name.into() },
        theme::body(),
        palette.text,
    );
    let which = if stacked { " These are the pins of the stack's bottom device." } else { "" };
    hotspot(ui, title, ui.scope_id().with("package"), part.package)
        .on_hover_text(format!("{}. {} package, seen from above.{which}", part.summary, part.package));

    for (index, pin) in part.pinout.iter().enumerate() {
        // Pins count down the left side and up the right.
        let (side, row) = if index < rows { (-1.0, index) } else { (1.0, 2 * rows - 1 - index) };
        let (x, y) = (body.center().x + side * BODY_WIDTH / 2.0, body.top() + 19.0 + (row as f32 + 0.5) * pitch);
        let (inward, outward) = if side < 0.0 {
            (Align2::LEFT_CENTER, Align2::RIGHT_CENTER)
        } else {
            (Align2::RIGHT_CENTER, Align2::LEFT_CENTER)
        };
        let leg = Rect::from_center_size(pos2(x + side * 7.5, y), vec2(15.0, 11.0));
        painter.rect_filled(leg, 1.5, palette.paper.lerp_to_gamma(palette.outline, 0.55));
        painter.text(leg.center(), Align2::CENTER_CENTER, index + 1, FontId::proportional(9.5), palette.text);
        let live = desk.shown().signal(pin.signal);
        painter.text(
            pos2(x - side * 5.0, y),
            inward,
            pin.name,
            theme::small(),
            if live.is_some() { palette.text } else { palette.weak },
        );
        if let Some((signal, reading)) = live {
            let mut at = pos2(x + side * 19.0, y);
            if pin.led {
                led(ui, at + vec2(side * 6.0, 0.0), pin, is_lit(ui, desk, reading));
                at.x += side * 16.0;
            }
            let text = match reading.pulses() {
                Some(_) if pin.led => "flash".into(),
                _ => schematic::pin_text(desk.scenario(), signal, reading),
            };
            painter.text(at, outward, text, FontId::proportional(12.0), palette.accent);
        }
        let area = Rect::from_x_y_ranges(
            if side < 0.0 { rect.left()..=body.center().x } else { body.center().x..=rect.right() },
            y - pitch / 2.0..=y + pitch / 2.0,
        );
        let title = format!("Pin {}, {}", index + 1, pin.name);
        hotspot(ui, area, ui.scope_id().with(("pin", index)), &title).on_hover_ui(|ui| match live {
            Some((signal, reading)) => {
                help::explain(
                    ui,
                    Some(part),
                    signal.name,
                    &title,
                    if pin.help.is_empty() { signal.help } else { pin.help },
                );
                ui.colored_label(palette.accent, signal.describe(reading));
            }
            None if pin.help.is_empty() => help::explain(ui, None, "", &title, "Not used with this many cells."),
            None => help::explain(ui, None, "", &title, pin.help),
        });
    }
}

/// At high speed a flashing LED would flicker at random, so it then flashes in real time.
fn is_lit(ui: &Ui, desk: &Desk, reading: &Reading) -> bool {
    let too_fast = desk.live.is_running() && !matches!(desk.live.speed, Speed::Times(factor) if factor <= 3.0);
    if too_fast && reading.pulses().is_some() {
        ui.input(|input| input.time.fract() < 0.5)
    } else {
        reading.at(desk.shown().t) < 0.5
    }
}

fn led(ui: &Ui, centre: egui::Pos2, pin: &PackagePin, lit: bool) {
    let palette = Palette::of(ui);
    if lit {
        ui.painter().circle_filled(centre, 8.0, palette.error.gamma_multiply(0.3));
    }
    ui.painter().circle(
        centre,
        5.0,
        if lit { palette.error } else { palette.paper },
        Stroke::new(1.0, if lit { palette.error } else { palette.outline }),
    );
    hotspot(
        ui,
        Rect::from_center_size(centre, vec2(1.0, 1.0)),
        ui.scope_id().with(pin.name),
        &format!("{} is {}", pin.name, if lit { "lit" } else { "dark" }),
    );
}
