//! Choosing the make of cell: from the library, or from a file.

use egui::{Align, Button, Context, Layout, Ui};

use crate::circuit::cell::{Cell, library};
use crate::files::cell;
use crate::ui::desk::Desk;
use crate::ui::picker::Picker;
use crate::ui::widgets::entry;
use crate::units::{Unit, show};

#[derive(Default)]
pub struct BatteryMenu {
    open: Picker,
    save: Picker,
}

fn describe(cell: &Cell) -> String {
    let (name, capacity) = (cell.name.chars().take(20).collect::<String>(), show(cell.capacity_ah, Unit::AmpereHour));
    if name.ends_with(&capacity) { name } else { format!("{name}, {capacity}") }
}

impl BatteryMenu {
    pub fn show(&mut self, ui: &mut Ui, desk: &mut Desk) {
        let present = desk.scenario().cell().clone();
        ui.horizontal(|ui| {
            ui.add_space(3.0);
            ui.label("Cell")
                .on_hover_text(format!("{}\nIts numbers are under Cell model, below.", present.notes).trim());
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.add_space(3.0);
                let menu = ui.menu_button(format!("{} ⏷", describe(&present)), |ui| {
                    for (_, cell) in library() {
                        if entry(ui, Button::selectable(*cell == *present, describe(cell)), &cell.notes) {
                            desk.edit(|scenario| scenario.set_cell(cell.clone()));
                        }
                    }
                    ui.separator();
                    if entry(ui, Button::new("Open a cell file…"), "") {
                        self.open.ask_open(ui.ctx(), "Open a cell", &["ron"]);
                    }
                    if entry(ui, Button::new("Save this cell…"), "") {
                        self.save.ask_save(ui.ctx(), "Save the cell", "cell", &["ron"]);
                    }
                });
                menu.response.accessible_name("Cell");
            });
        });
    }

    /// Carries on with a file that is being chosen.
    pub fn finish(&mut self, ctx: &Context, desk: &mut Desk) {
        match self.open.show(ctx).map(|path| cell::open(&path)) {
            Some(Ok(cell)) => desk.edit(|scenario| scenario.set_cell(cell)),
            Some(Err(cause)) => desk.fail(cause),
            None => {}
        }
        if let Some(path) = self.save.show(ctx) {
            desk.report_saved(&path, cell::save(desk.scenario().cell(), &path));
        }
    }
}
