//! Every part in one table.

use egui::Ui;

use super::table::Table;
use crate::chip::{self, Application, Part};

/// Gives the part whose name was clicked.
pub fn show(ui: &mut Ui) -> Option<&'static Part> {
    ui.heading("The parts compared");
    ui.label("Times are typical. Click a part for its pins, figures and states.");
    ui.add_space(8.0);
    let columns = [
        ("Part", 1.0),
        ("In short", 2.4),
        ("Chemistry", 1.4),
        ("Power stage", 1.8),
        ("Stops on", 1.9),
        ("Then", 1.9),
        ("Time limit", 1.7),
        ("Package", 1.0),
    ];
    let (mut table, mut clicked) = (Table::new(ui, &columns), None);
    for part in chip::parts() {
        let [chemistry, ends, after, limit] = part.traits;
        let cells = [part.name, part.summary, chemistry, power_stage(part), ends, after, limit, part.package];
        table.row(ui, |ui, column| match column {
            0 => clicked = clicked.or(ui.link(part.name).clicked().then_some(part)),
            _ => _ = ui.label(cells[column]),
        });
    }
    clicked
}

fn power_stage(part: &Part) -> &'static str {
    match part.application {
        Application::GatedSource => "gates an outside source",
        Application::Buck => "runs an outside buck stage",
        Application::Linear => "linear, built in",
        Application::Protector => "opens an outside FET",
    }
}
