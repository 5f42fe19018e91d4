//! The results of a sweep.

use egui::{Button, Grid, RichText, Ui};

use super::{Pick, histogram};
use crate::chip::Corner;
use crate::design::sweep::{Influence, NEVER_ENDED, Results, Spread, Sweep};
use crate::ui::theme::Palette;
use crate::ui::widgets::{field, meter};
use crate::units::{Unit, digits};

const MOST_INFLUENCES: usize = 5;
/// What a spread's column needs besides its histogram.
const TEXT_HEIGHT: f32 = 345.0;

/// Under this, the corner chips go below the outcomes.
const SIDE_BY_SIDE_WIDTH: f32 = 800.0;

pub fn show(ui: &mut Ui, sweep: &Sweep, results: &Results) -> Option<Pick> {
    let (mut pick, height, top) = (None, ui.clip_rect().height(), ui.cursor().top());
    ui.spacing_mut().item_spacing.x = 24.0;
    let side_by_side = usize::from(ui.available_width() >= SIDE_BY_SIDE_WIDTH);
    ui.columns(1 + side_by_side, |columns| {
        columns.iter_mut().for_each(|ui| ui.spacing_mut().item_spacing.x = 6.0);
        let picked = columns[0].vertical(|ui| outcomes(ui, sweep, results)).inner;
        pick = picked.or(columns[side_by_side].vertical(|ui| corners(ui, results)).inner);
    });
    ui.separator();
    let plot_height = (height - (ui.cursor().top() - top) - TEXT_HEIGHT).clamp(130.0, 380.0);
    ui.columns(results.spreads.len().max(2), |columns| {
        for (column, spread) in columns.iter_mut().zip(&results.spreads) {
            column.vertical(|ui| {
                ui.spacing_mut().item_spacing.x = 6.0;
                ui.heading(spread.metric.label()).on_hover_text(spread.metric.help());
                let run = histogram::show(ui, spread, &results.outcomes, plot_height).or(ranks(ui, spread));
                pick = run.map(Pick::Run).or(pick);
                influences(ui, sweep, spread);
            });
        }
    });
    pick
}

fn open_button(ui: &mut Ui, text: &str, name: String) -> bool {
    ui.add(Button::new(text).small()).accessible_name(name).on_hover_text("Open it on the bench").clicked()
}

fn outcomes(ui: &mut Ui, sweep: &Sweep, results: &Results) -> Option<Pick> {
    let mut pick = None;
    ui.heading("What ended the first charge");
    let bar_width = (ui.available_width() - 330.0).max(30.0);
    Grid::new("outcomes").num_columns(4).spacing([10.0, 4.0]).show(ui, |ui| {
        for (index, outcome) in results.outcomes.iter().enumerate() {
            let (share, colour) = (results.share(outcome), Palette::of(ui).trace(index));
            ui.colored_label(colour, outcome.name);
            ui.horizontal(|ui| {
                ui.set_width(bar_width);
                meter(ui, share as f32, colour);
            });
            ui.label(format!("{} ({})", digits(share, Unit::Fraction, 3), outcome.count));
            if open_button(ui, &format!("run {}", outcome.first_run), format!("Open a run ended by {}", outcome.name)) {
                pick = Some(Pick::Run(outcome.first_run));
            }
            ui.end_row();
        }
    });
    let deciding = results.outcome_influences.iter().take(3).map(|it| sweep.parameters[it.parameter].label);
    if deciding.len() > 0 {
        ui.weak(format!("Decided mostly by {}.", deciding.collect::<Vec<_>>().join(", ")));
    }
    if results.outcomes.iter().any(|outcome| outcome.name == NEVER_ENDED) {
        ui.weak(format!("Runs stop at {}. The bench's Notes tab sets that length.", sweep.nominal.until));
    }
    ui.horizontal(|ui| {
        let runs = results.samples.len();
        ui.weak(format!("Click a bar, or open any of the {runs} runs:"));
        let number = |text: &str| {
            text.trim().parse().ok().filter(|run| (1..=runs).contains(run)).ok_or(format!("The runs are 1 to {runs}"))
        };
        pick = field(ui, "Open run", "", 56.0, number).map(Pick::Run).or(pick);
    });
    pick
}

fn corners(ui: &mut Ui, results: &Results) -> Option<Pick> {
    let mut pick = None;
    ui.heading("Corner chips");
    Grid::new("corners").spacing([14.0, 4.0]).show(ui, |ui| {
        for (corner, sample) in &results.corners {
            let name = Corner::NAMES[*corner as usize];
            if open_button(ui, name, format!("Open the {name} corner")) {
                pick = Some(Pick::Corner(*corner));
            }
            ui.label(sample.outcome);
            for metric in results.spreads.iter().map(|spread| spread.metric) {
                ui.label(sample.value(metric).map_or("–".into(), |value| metric.text(value)))
                    .on_hover_text(metric.label());
            }
            ui.end_row();
        }
    });
    ui.weak("Nominal parts, and every figure of the chip at one limit. These can cancel, so a corner is not the worst case.");
    pick
}

fn ranks(ui: &mut Ui, spread: &Spread) -> Option<usize> {
    let (mut run, metric) = (None, spread.metric);
    Grid::new(("ranks", metric.name())).num_columns(3).spacing([14.0, 2.0]).show(ui, |ui| {
        for (label, rank) in Spread::RANK_LABELS.into_iter().zip(spread.ranks) {
            ui.weak(label);
            ui.label(metric.text(rank.value));
            if open_button(ui, &format!("run {}", rank.run), format!("{}: open the {label} run", metric.label())) {
                run = Some(rank.run);
            }
            ui.end_row();
        }
    });
    run
}

fn influences(ui: &mut Ui, sweep: &Sweep, spread: &Spread) {
    ui.add_space(8.0);
    ui.label(RichText::new("What matters most").strong());
    let hint = "Share of the variance, and the change at its upper limit";
    ui.label(
        RichText::new(if spread.influences.is_empty() { "No one tolerance stands out." } else { hint }).small().weak(),
    );
    for &Influence { parameter, share, effect } in spread.influences.iter().take(MOST_INFLUENCES) {
        let parameter = &sweep.parameters[parameter];
        egui::Sides::new().show(
            ui,
            |ui| {
                ui.label(parameter.label).on_hover_text(format!(
                    "{}\n{}: {}",
                    parameter.help,
                    parameter.name,
                    parameter.range()
                ))
            },
            |ui| ui.weak(format!("{:.0} %,  {}", share * 100.0, spread.metric.change_text(effect))),
        );
        meter(ui, share as f32, Palette::of(ui).weak);
    }
}
