//! A calculator's answer: its table, warnings, plots and working.

use egui::{Align2, Grid, Label, RichText, ScrollArea, Ui};
use egui_plot::{GridMark, HLine, HoverPosition, Line, LineStyle, PlotPoint, Text};

use crate::chip::Key;
use crate::design::calc::{Answer, Curve};

use crate::ui::theme::Palette;
use crate::ui::widgets::still_plot;
use crate::units::{Unit, digits};

/// Lines of text longer than this are hard to follow.
pub const READING_WIDTH: f32 = 980.0;

pub fn show(ui: &mut Ui, answer: &Answer) {
    let palette = Palette::of(ui);
    ui.set_max_width(ui.available_width().min(READING_WIDTH));
    ui.add_space(4.0);
    ScrollArea::horizontal().id_salt(answer.calculator).show(ui, |ui| table(ui, answer));
    ui.add_space(4.0);
    let mut working = answer.working();
    working.by_ref().take(answer.verdicts.len()).for_each(|verdict| _ = ui.colored_label(palette.accent, verdict));
    for warning in &answer.warnings {
        ui.colored_label(palette.warning, format!("⚠ {warning}"));
    }
    if !answer.curves.is_empty() {
        ui.columns(2, |columns| columns.iter_mut().zip(&answer.curves).for_each(|(ui, curve)| plot(ui, curve)));
    }
    ui.add_space(4.0);
    ui.strong("Working");
    working.for_each(|line| _ = ui.add(Label::new(line).wrap()));
    ui.add_space(4.0);
    answer.notes.iter().for_each(|note| _ = ui.weak(note));
    answer.labelled_rulings().for_each(|(kind, text)| _ = ui.weak(format!("{kind}: {text}")));
}

fn table(ui: &mut Ui, answer: &Answer) {
    let palette = Palette::of(ui);
    Grid::new(("answer", answer.calculator)).striped(true).spacing([20.0, 4.0]).show(ui, |ui| {
        let hints = [
            "",
            "What was asked for, or what the exact components give",
            "With standard components and a typical chip",
            "As built against exact",
            "With the chip at its limits and each component at its tolerance",
        ];
        for (heading, hint) in Answer::COLUMNS.into_iter().zip(hints) {
            ui.weak(heading).on_hover_text(hint);
        }
        ui.end_row();
        for (row, (_, cells)) in answer.rows().enumerate() {
            for (column, cell) in cells.into_iter().enumerate() {
                let to_buy = column == 2 && row < answer.components.len();
                ui.label(if to_buy { RichText::new(cell).color(palette.accent) } else { cell.into() });
            }
            ui.end_row();
        }
    });
}

fn plot(ui: &mut Ui, curve: &Curve) {
    let (palette, unit) = (Palette::of(ui), curve.unit);
    let Some([right, _]) = curve.points.last().copied() else { return };
    ui.strong(format!("{} ({})", curve.label, unit.symbol()));
    let plot = still_plot(("curve", curve.key))
        .height(210.0)
        .include_y(0.0)
        .label_formatter(|hover| {
            let (HoverPosition::NearDataPoint { position, .. } | HoverPosition::Elsewhere { position }) = hover;
            let [t_c, value] = curve.points.iter().find(|point| point[0] >= position.x - 0.5)?;
            Some(format!("{} at {}", digits(*value, unit, 3), digits(*t_c, Unit::Celsius, 3)))
        })
        .grid_color(palette.outline)
        .x_grid_spacer(|_| (-1..=3).map(|step| GridMark { value: f64::from(step) * 20.0, step_size: 100.0 }).collect())
        .x_axis_formatter(|mark, _| digits(mark.value, Unit::Celsius, 3));
    let shown = plot.show(ui, |plot| {
        for (index, (name, level)) in curve.levels.iter().enumerate() {
            plot.hline(HLine::new(*name, *level).color(palette.warning).style(LineStyle::dashed_loose()));
            // The last two levels lie close together.
            let corner = if index + 1 == curve.levels.len() { Align2::LEFT_TOP } else { Align2::LEFT_BOTTOM };
            let (x, corner) = if *level > curve.points[0][1] * 0.8 && corner == Align2::LEFT_BOTTOM {
                (right, Align2::RIGHT_BOTTOM)
            } else {
                (curve.points[0][0], corner)
            };
            plot.text(
                Text::new("", PlotPoint::new(x, *level), RichText::new(*name).size(12.0))
                    .anchor(corner)
                    .color(palette.warning),
            );
        }
        plot.line(Line::new(curve.label, curve.points.clone()).color(palette.accent).width(1.8).allow_band(false));
    });
    shown.response.accessible_name(format!("{} against temperature", curve.label));
}

/// A refusal with the form's labels in place of the command line's keys.
pub fn in_words(message: &str, keys: &[Key]) -> String {
    let label = |piece: &str| {
        let word = piece.trim_end_matches([' ', ':', ',', ';', '.', '=']);
        match keys.iter().find(|key| key.name == word && piece.contains(['_', ':'])) {
            Some(key) => format!("“{}”{}", key.label, &piece[word.len()..]),
            None => piece.to_owned(),
        }
    };
    message.split_inclusive([' ', '=']).map(label).collect()
}
