//! A table whose cells wrap, so that nothing is cut off in a narrow window.

use egui::{Align, Color32, Frame, Layout, Margin, Ui, vec2};

use crate::ui::theme::Palette;

/// Lines any longer are hard to read.
const WIDEST: f32 = 1400.0;
const GAP: f32 = 10.0;

pub struct Table {
    widths: Vec<f32>,
    rows: usize,
}

impl Table {
    /// Draws the titles. Each column has a title and a weight, in proportion to which it takes the width.
    pub fn new(ui: &mut Ui, columns: &[(&str, f32)]) -> Self {
        let width = ui.available_width().min(WIDEST) - GAP * columns.len() as f32 - 8.0;
        let total: f32 = columns.iter().map(|(_, weight)| weight).sum();
        let mut table = Self { widths: columns.iter().map(|(_, weight)| width * weight / total).collect(), rows: 0 };
        table.row(ui, |ui, column| _ = ui.weak(columns[column].0));
        table
    }

    /// Calls `cell` with the index of each column.
    pub fn row(&mut self, ui: &mut Ui, mut cell: impl FnMut(&mut Ui, usize)) {
        let fill = if self.rows % 2 == 1 { Palette::of(ui).paper } else { Color32::TRANSPARENT };
        self.rows += 1;
        ui.add_space(-ui.spacing().item_spacing.y);
        Frame::NONE.fill(fill).inner_margin(Margin::symmetric(6, 4)).show(ui, |ui| {
            ui.horizontal_top(|ui| {
                ui.spacing_mut().item_spacing = vec2(GAP, 2.0);
                for (column, width) in self.widths.iter().enumerate() {
                    ui.allocate_ui_with_layout(vec2(*width, 0.0), Layout::top_down(Align::Min), |ui| {
                        ui.set_width(*width);
                        cell(ui, column);
                    });
                }
            });
        });
    }
}
