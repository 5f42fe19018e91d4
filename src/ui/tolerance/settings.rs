//! How many runs, and what varies by how much.

use egui::{Grid, Ui};

use crate::design::sweep::{Distribution, MOST_RUNS, Settings, parameters};
use crate::sim::{Class, Scenario, Tolerances};
use crate::ui::widgets::{field, segmented};
use crate::units::{self, Unit};

const FIELD_WIDTH: f32 = 68.0;
const LABEL_WIDTH: f32 = 110.0;

pub fn show(ui: &mut Ui, settings: &mut Settings, tolerances: &mut Tolerances, scenario: &Scenario) {
    Grid::new("sampling").num_columns(2).min_col_width(LABEL_WIDTH).show(ui, |ui| sampling(ui, settings));
    ui.weak(settings.distribution.assumption());
    ui.separator();
    Grid::new("classes").num_columns(2).min_col_width(LABEL_WIDTH).show(ui, |ui| {
        classes(ui, tolerances, scenario);
        own_keys(ui, tolerances, scenario);
    });
    ui.weak("Add one for any key of the bench, such as bat=10mV, rb1=0.1% or ambient=10°C:");
    let added = field(ui, "Another tolerance", "", 260.0, |text| {
        let (name, margin) = text.split_once('=').ok_or("Write it as KEY=VALUE, such as ambient=10°C")?;
        let mut changed = tolerances.clone();
        changed.set_text(scenario, name, margin).map(|()| changed)
    });
    added.into_iter().for_each(|changed| *tolerances = changed);
    ui.separator();
    ui.collapsing("What varies", |ui| varied(ui, scenario));
}

fn sampling(ui: &mut Ui, settings: &mut Settings) {
    ui.label("Runs");
    let runs = field(ui, "Runs", &settings.runs.to_string(), FIELD_WIDTH, |text| {
        let runs = units::parse(text, Unit::None).ok().filter(|runs| (1.0..=MOST_RUNS as f64).contains(runs));
        runs.filter(|runs| runs.fract() == 0.0).ok_or(format!("Runs takes a whole number from 1 to {MOST_RUNS}"))
    });
    settings.runs = runs.map_or(settings.runs, |runs| runs as usize);
    ui.end_row();
    ui.label("Seed").on_hover_text("The same seed gives the same runs");
    let whole = |text: &str| text.trim().parse().map_err(|_| "Seed takes a whole number from 0".to_owned());
    settings.seed = field(ui, "Seed", &settings.seed.to_string(), FIELD_WIDTH, whole).unwrap_or(settings.seed);
    ui.end_row();
    ui.label("Distribution").on_hover_text("An assumption: datasheets give only limits");
    let (names, chosen) = (Distribution::ALL.map(Distribution::name), Some(settings.distribution as usize));
    if let Some(index) = ui.horizontal(|ui| segmented(ui, "Distribution", &names, chosen)).inner {
        settings.distribution = Distribution::ALL[index];
    }
    ui.end_row();
}

fn classes(ui: &mut Ui, tolerances: &mut Tolerances, scenario: &Scenario) {
    for class in Class::ALL.into_iter().filter(|class| class.applies_to(scenario)) {
        ui.label(class.label()).on_hover_text(class.help());
        ui.horizontal(|ui| {
            let sign = if class == Class::Chip { "" } else { "±" };
            let shown = format!("{sign}{}", units::show(tolerances.share(class), Unit::Fraction));
            let typed = field(ui, class.label(), &shown, FIELD_WIDTH, |text| {
                // The field shows a percentage, so a bare number is one too.
                let (mut changed, percent) = (tolerances.clone(), format!("{}%", text.trim().trim_end_matches('%')));
                changed.set_text(scenario, class.name(), &percent).map(|()| changed)
            });
            typed.into_iter().for_each(|changed| *tolerances = changed);
            if class == Class::Chip {
                ui.weak("of its limits");
            }
        });
        ui.end_row();
    }
}

fn own_keys(ui: &mut Ui, tolerances: &mut Tolerances, scenario: &Scenario) {
    for (key, margin) in tolerances.own(scenario) {
        ui.label(key.label).on_hover_text(key.help);
        ui.horizontal(|ui| {
            ui.label(format!("±{margin}"));
            if ui.small_button("Remove").accessible_name(format!("Remove {}", key.name)).clicked() {
                tolerances.unset(key.name);
            }
        });
        ui.end_row();
    }
}

fn varied(ui: &mut Ui, scenario: &Scenario) {
    match parameters(scenario) {
        Err(cause) => _ = ui.colored_label(ui.visuals().error_fg_color, cause),
        Ok(none) if none.is_empty() => _ = ui.weak("Nothing."),
        Ok(parameters) => {
            for parameter in parameters {
                ui.label(format!("{}: {}", parameter.label, parameter.range())).on_hover_text(parameter.help);
            }
        }
    }
}
