//! The panels around a scope, sized so that it keeps room of its own in the smallest window.

use egui::{Panel, Ui, Vec2, vec2};

const LEAST_MIDDLE: Vec2 = vec2(410.0, 300.0);
const LEAST_RIGHT: f32 = 270.0;

/// Comes first, and leaves room for the other two.
pub fn left_panel(ui: &Ui, name: &'static str, least: f32, usual: f32) -> Panel {
    let most = (ui.available_width() - LEAST_MIDDLE.x - LEAST_RIGHT).min(ui.available_width() * 0.4);
    Panel::left(name).default_size(usual).size_range(least..=most.max(least))
}

pub fn right_panel(ui: &Ui, name: &'static str, usual: f32) -> Panel {
    let most = (ui.available_width() - LEAST_MIDDLE.x).min(ui.available_width() * 0.5);
    Panel::right(name).default_size(usual).size_range(LEAST_RIGHT..=most.max(LEAST_RIGHT))
}

pub fn drawer_panel(ui: &Ui, name: &'static str, usual: f32) -> Panel {
    let most = ui.available_height() - LEAST_MIDDLE.y;
    Panel::bottom(name).resizable(true).default_size(usual).size_range(90.0..=most.max(90.0))
}
