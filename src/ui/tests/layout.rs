//! The smallest window, and the keyboard's focus.

use egui::{Key, Rect, Role};
use egui_kittest::kittest::Queryable;

use super::Window;
use crate::ui::desk::Tab;

fn place(window: &Window, name: &str) -> Rect {
    window.0.get_by_label(name).rect()
}

#[test]
fn the_smallest_window_hides_nothing_behind_a_panel() {
    let mut window = Window::on_preset("bq25012-headset");
    window.0.set_size(egui::vec2(960.0, 540.0));
    for tab in [Tab::Bench, Tab::Lessons, Tab::Switching] {
        window.desk().tab = tab;
        window.settle();
        let edge = place(&window, "State diagram").left();
        let names: &[&str] = if tab.shows_bench() { &["Scope", "Export…", "Notes"] } else { &["Scope", "Export…"] };
        names.iter().for_each(|name| assert!(place(&window, name).right() < edge, "{name} in {tab:?}"));
        if tab.shows_bench() {
            assert!(place(&window, "Speed max").right() < place(&window, "paused").left());
        }
    }
}

#[test]
fn the_focus_is_ringed_even_in_the_menu_bar() {
    let mut window = Window::on_preset("peak-detection");
    window.0.key_press(Key::Tab);
    window.settle();
    let file = place(&window, "File");
    let colour = window.0.ctx.global_style().visuals.warn_fg_color;
    assert!(window.0.output().shapes.iter().any(
        |clipped| matches!(&clipped.shape, egui::Shape::Rect(ring) if ring.rect == file && ring.stroke.color == colour)
    ));
}

#[test]
fn tabbing_to_a_control_below_the_fold_scrolls_to_it() {
    let mut window = Window::on_preset("stacked-trip");
    let field = |window: &Window| window.0.get_by_role_and_label(Role::TextInput, "Cell 16").rect();
    assert!(field(&window).top() > 720.0);
    window.0.get_by_label("Cell 15 slider").focus();
    window.settle();
    window.0.key_press(Key::Tab);
    window.0.run_steps(25);
    assert!(field(&window).bottom() < 700.0);
}

#[test]
fn each_tab_under_the_scope_keeps_its_own_scroll_position() {
    let mut window = Window::on_preset("stacked-trip");
    window.run_to(20.0);
    window.0.run_steps(25);
    window.click("Measure");
    assert!(place(&window, "width").top() > place(&window, "Measure").bottom());
    window.click("Events");
    assert!(window.shows("protector1: recovering → normal"));
}
