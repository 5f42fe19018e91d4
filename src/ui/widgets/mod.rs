//! The controls and small pieces that every view is built from.

mod control;
mod field;
mod focus;
mod panels;
mod slider;

pub use control::Control;
pub use field::{field, quantity_field};
pub use focus::{FollowFocus, following_focus, ring_focus};
pub use panels::{drawer_panel, left_panel, right_panel};
pub use slider::Slider;

use egui::{
    Button, Color32, Id, Painter, Pos2, Rect, Response, Sense, Shape, Stroke, StrokeKind, Ui, Vec2, WidgetInfo,
};

use super::theme::Palette;

/// A row of words of which one is chosen; gives the one that was clicked.
pub fn segmented(ui: &mut Ui, name: &str, words: &[&str], chosen: Option<usize>) -> Option<usize> {
    let mut clicked = None;
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        let backwards = ui.layout().prefer_right_to_left();
        for step in 0..words.len() {
            let index = if backwards { words.len() - 1 - step } else { step };
            let button = ui.add(Button::new(words[index]).selected(chosen == Some(index)));
            if button.accessible_name(format!("{name} {}", words[index]).trim()).clicked() {
                clicked = Some(index);
            }
        }
    });
    clicked
}

/// An entry of a menu. Choosing it closes the menu whether by pointer or by keyboard.
pub fn entry(ui: &mut Ui, button: Button, hint: &str) -> bool {
    let entry = ui.add(button);
    let entry = if hint.is_empty() { entry } else { entry.on_hover_text(hint) };
    if entry.clicked() {
        ui.close();
    }
    entry.clicked()
}

/// A drop-down list; gives the index of the entry that was picked.
pub fn dropdown<S: AsRef<str>>(
    ui: &mut Ui,
    name: &str,
    shown: &str,
    entries: impl IntoIterator<Item = S>,
) -> Option<usize> {
    let list = egui::ComboBox::from_id_salt(name).selected_text(shown).width(40.0).height(400.0).show_ui(ui, |ui| {
        let clicked = |(index, text): (usize, S)| {
            entry(ui, Button::selectable(text.as_ref() == shown, text.as_ref()), "").then_some(index)
        };
        entries.into_iter().enumerate().filter_map(clicked).last()
    });
    list.response.accessible_name(name);
    list.inner.flatten()
}

/// A part of a drawing that can be hovered, and that a screen reader can name.
pub fn hotspot(ui: &Ui, rect: Rect, id: Id, name: &str) -> Response {
    let response = ui.interact(rect, id, Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(egui::Role::Label, true, name));
    response
}

/// Rings whatever a lesson points at.
pub fn spotlight(ui: &Ui, rect: Rect) {
    ui.painter().rect_stroke(rect, 4.0, Stroke::new(2.0, Palette::of(ui).marker), StrokeKind::Middle);
}

pub fn arrow_head(painter: &Painter, tip: Pos2, direction: Vec2, length: f32, colour: Color32) {
    let (back, side) = (direction.normalized() * length, direction.normalized().rot90() * length * 0.42);
    painter.add(Shape::convex_polygon(vec![tip, tip - back + side, tip - back - side], colour, Stroke::NONE));
}

/// A thin bar, filled to `share`.
pub fn meter(ui: &mut Ui, share: f32, colour: Color32) {
    let (rect, _) = ui.allocate_exact_size(egui::vec2(ui.available_width(), 4.0), Sense::hover());
    ui.painter().rect_filled(rect, 2.0, Palette::of(ui).grid.lerp_to_gamma(Palette::of(ui).outline, 0.2));
    ui.painter().rect_filled(rect.with_max_x(rect.left() + rect.width() * share.clamp(0.0, 1.0)), 2.0, colour);
}

/// A plot that the pointer cannot pan or zoom, so that drags and the wheel reach what is around it.
pub fn still_plot<'a>(id: impl egui::AsIdSalt) -> egui_plot::Plot<'a> {
    egui_plot::Plot::new(id).allow_drag(false).allow_zoom(false).allow_scroll(false).allow_boxed_zoom(false)
}
