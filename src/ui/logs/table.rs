//! The first rows of the file, cut into cells.

use egui::{Grid, Label, RichText, Ui};

use crate::files::log::Log;

const MOST_CELLS: usize = 30;
const MOST_LETTERS: usize = 28;

pub fn show(ui: &mut Ui, log: &Log) {
    Grid::new("preview").striped(true).spacing([16.0, 0.0]).min_row_height(17.0).show(ui, |ui| {
        for row in &log.preview {
            let mut left_out =
                log.left_out.iter().filter(|rows| rows.lines.iter().any(|lines| lines.contains(&row.line)));
            let reason = left_out.next().map(|rows| rows.reason);
            match reason {
                Some(reason) => {
                    ui.colored_label(ui.visuals().warn_fg_color, format!("{} left out", row.line)).on_hover_text(reason)
                }
                None => ui.weak(format!("line {}", row.line)),
            };
            for cell in row.cells.iter().take(MOST_CELLS) {
                let text: String = cell.chars().filter(|c| !c.is_control()).take(MOST_LETTERS).collect();
                let text = RichText::new(text).monospace();
                ui.add(Label::new(if reason.is_some() { text.weak() } else { text }).extend());
            }
            ui.end_row();
        }
    });
}
