//! The top row: menus, the views' tabs and the document's name. Also the list of shortcuts.

use egui::{Align, Button, Context, Grid, Id, Label, Layout, MenuBar, Modal, RichText, ThemePreference, Ui};

use super::actions::{Action, MENUS};
use super::filing::Filing;
use crate::ui::desk::{Desk, Tab};
use crate::ui::widgets::entry;

pub fn show(ui: &mut Ui, desk: &mut Desk, filing: &mut Filing) -> Option<Action> {
    let mut chosen = None;
    MenuBar::new().ui(ui, |ui| {
        for (title, actions) in MENUS {
            ui.menu_button(title, |ui| {
                for &action in actions {
                    let button =
                        Button::new(action.label()).shortcut_text(ui.ctx().format_shortcut(&action.shortcut()));
                    chosen = chosen.or(ui
                        .add_enabled_ui(action.is_enabled(desk), |ui| entry(ui, button, ""))
                        .inner
                        .then_some(action));
                    if action == Action::Open {
                        filing.recent_menu(ui, desk);
                    }
                }
                match title {
                    "View" => appearance(ui),
                    "Help" => _ = ui.weak(concat!("Version ", env!("CARGO_PKG_VERSION"))),
                    _ => {}
                }
            });
        }
        ui.separator();
        ui.spacing_mut().button_padding.x = 10.0;
        for tab in Tab::ALL {
            let button =
                ui.selectable_label(desk.tab == tab, tab.label()).accessible_name(format!("{} view", tab.label()));
            chosen = chosen.or(button.clicked().then_some(Action::Show(tab)));
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let name = format!("{}{}", desk.document.name(), if desk.document.is_dirty() { " (unsaved)" } else { "" });
            ui.add(Label::new(RichText::new(name).weak()).truncate());
        });
    });
    chosen
}

fn appearance(ui: &mut Ui) {
    ui.separator();
    let mut theme = ui.ctx().options(|options| options.theme_preference);
    for (choice, label) in [
        (ThemePreference::System, "The system's theme"),
        (ThemePreference::Light, "Light theme"),
        (ThemePreference::Dark, "Dark theme"),
    ] {
        if ui.radio_value(&mut theme, choice, label).clicked() {
            ui.ctx().set_theme(theme);
        }
    }
    ui.separator();
    for (label, factor) in [("Larger text", 1.1), ("Smaller text", 1.0 / 1.1)] {
        if ui.button(label).clicked() {
            ui.ctx().set_zoom_factor((ui.ctx().zoom_factor() * factor).clamp(0.6, 2.5));
        }
    }
}

/// Tells whether it stays open.
pub fn shortcuts(ctx: &Context) -> bool {
    const MOUSE: [(&str, &str); 9] = [
        ("Zoom the scope", "Wheel"),
        ("Pan", "Drag"),
        ("Zoom to a range", "Shift+drag"),
        ("Fit", "Double click"),
        ("See a past moment", "Hover or click"),
        ("Cursors, rewind, export", "Right click"),
        ("Move a cursor without snapping", "Alt+drag"),
        ("Move a slider finely", "Shift+drag, Shift+←→"),
        ("Next control", "Tab"),
    ];
    let modal = Modal::new(Id::unique("shortcuts")).show(ctx, |ui| {
        ui.heading("Keyboard and mouse");
        let keys = Action::all().map(|action| (action.label(), ctx.format_shortcut(&action.shortcut())));
        let rows: Vec<_> = keys.chain(MOUSE.map(|(what, how)| (what, how.to_owned()))).collect();
        let height = rows.len().div_ceil(3);
        Grid::new("shortcuts").spacing([14.0, 3.0]).show(ui, |ui| {
            for row in 0..height {
                for (what, how) in rows.iter().skip(row).step_by(height) {
                    ui.label(*what);
                    ui.weak(how);
                }
                ui.end_row();
            }
        });
        ui.button("Close").clicked()
    });
    !(modal.inner || modal.should_close())
}
