//! The make of cell: from the library or a file, and what of it is not a key.

use egui::{Align, Button, Context, Layout, Ui};

use crate::circuit::cell::{Cell, library};
use crate::files::cell;
use crate::ui::desk::Desk;
use crate::ui::picker::Picker;
use crate::ui::widgets::{entry, field};
use crate::units::{Unit, parse, show};

#[derive(Default)]
pub struct BatteryMenu {
    open: Picker,
    save: Picker,
}

fn describe(cell: &Cell) -> String {
    let (name, capacity) = (cell.name.chars().take(20).collect::<String>(), show(cell.capacity_ah, Unit::AmpereHour));
    if name.ends_with(&capacity) { name } else { format!("{name}, {capacity}") }
}

/// What the cell's keys leave out: its name, and a Li-ion cell's table of voltage at rest.
pub fn name_and_table(ui: &mut Ui, desk: &mut Desk) {
    let cell = desk.scenario().cell().clone();
    let renamed = ui.horizontal(|ui| {
        ui.label("Name");
        field(ui, "Cell name", &cell.name, ui.available_width() - 12.0, |name| {
            Ok(Cell { name: name.trim().into(), ..Cell::clone(&cell) })
        })
    });
    let mut changed = renamed.inner;
    if !cell.ocv.is_empty() {
        ui.collapsing("Voltage at rest", |ui| {
            for row in 0..cell.ocv.len() {
                let ocv = ui.horizontal(|ui| ocv_row(ui, &cell.ocv, row)).inner;
                changed = ocv.map(|ocv| Cell { ocv, ..Cell::clone(&cell) }).or(changed.take());
            }
        });
    }
    changed.into_iter().for_each(|cell| desk.edit(|scenario| scenario.set_cell(cell)));
}

/// Gives the table as changed.
fn ocv_row(ui: &mut Ui, table: &[(f64, f64)], row: usize) -> Option<Vec<(f64, f64)>> {
    let with = |rows: &[(f64, f64)]| {
        let table = [&table[..row], rows, &table[row + 1..]].concat();
        Cell::check_ocv(&table).map(|()| table)
    };
    let ((soc, volts), name) = (table[row], |what: &str| format!("{what} OCV row {}", row + 1));
    let moved = field(ui, &name("Charge of"), &show(soc, Unit::Fraction), 72.0, |text| {
        with(&[(parse(text, Unit::Fraction)?, volts)])
    });
    let raised =
        field(ui, &name("Voltage of"), &show(volts, Unit::Volt), 72.0, |text| with(&[(soc, parse(text, Unit::Volt)?)]));
    let split =
        table.get(row + 1).and_then(|next| with(&[(soc, volts), (soc.midpoint(next.0), volts.midpoint(next.1))]).ok());
    let mut button = |sign, what, table: Option<Vec<(f64, f64)>>| {
        let button = ui.add_enabled(table.is_some(), Button::new(sign)).accessible_name(name(what));
        table.filter(|_| button.on_hover_text(name(what)).clicked())
    };
    moved.or(raised).or(button("+", "Add a row after", split)).or(button("×", "Remove", with(&[]).ok()))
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
