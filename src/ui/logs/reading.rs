//! How the file is read: what is in doubt, each column's unit and role, and the layout. Every control makes a choice.

use egui::{CollapsingHeader, Grid, Ui};

use super::{caution, note};
use crate::files::log::{Choices, Guess, Log, Measure, Named, Role};
use crate::ui::widgets::{dropdown, field};
use crate::units::{Unit, digits};

const AUTO: &str = "auto";
/// More columns than this would make every frame slow; `inspect` lists them all.
const MOST_COLUMNS: usize = 60;

/// A title cut to a length that leaves room for its controls.
pub fn short(text: &str) -> String {
    const MOST: usize = 20;
    if text.chars().count() > MOST { text.chars().take(MOST - 1).chain(['…']).collect() } else { text.into() }
}

/// A drop-down for one key of the choices.
fn pick(ui: &mut Ui, name: &str, key: &str, shown: &str, options: &[&str], choices: &mut Choices) {
    let options = [options, &[AUTO]].concat();
    if let Some(index) = dropdown(ui, name, &short(shown), &options) {
        // The options are the reader's own, so it accepts them.
        let _ = choices.set(key, options[index]);
    }
}

fn options(guess: &Guess) -> Vec<&str> {
    guess.options.iter().map(String::as_str).collect()
}

/// The size of the log, and everything that the user should look at.
pub fn doubts(ui: &mut Ui, log: &Log, choices: &mut Choices) {
    let ((first_s, last_s), rows) = (log.span_s(), log.time_s.len());
    let [first, length] = [first_s, last_s - first_s].map(|seconds| digits(seconds, Unit::Second, 4));
    let start =
        if first_s == 0.0 { String::new() } else { format!(". Times count from the first, at {first} in the file") };
    note(ui, &format!("{rows} row{} over {length}{start}.", if rows == 1 { "" } else { "s" }));
    log.warnings.iter().take(MOST_COLUMNS).for_each(|warning| caution(ui, warning));
    log.left_out.iter().for_each(|rows| caution(ui, &rows.to_string()));
    for guess in log.ambiguities().take(MOST_COLUMNS) {
        caution(ui, &guess.question);
        ui.horizontal(|ui| {
            pick(ui, &format!("Settle {}", guess.key), &guess.key, &guess.taken, &options(guess), choices);
            if ui.button("That is right").accessible_name(format!("Confirm {}", guess.key)).clicked() {
                let _ = choices.set(&guess.key, &guess.taken);
            }
        });
    }
}

pub fn columns(ui: &mut Ui, log: &Log, choices: &mut Choices) {
    let (roles, chosen): (Vec<&str>, _) = (Role::names().collect(), choices.entries());
    CollapsingHeader::new("Columns").default_open(true).show_unindented(ui, |ui| {
        Grid::new("columns").num_columns(3).show(ui, |ui| {
            ui.weak("Title");
            ui.weak("Unit in file");
            ui.weak("Role");
            ui.end_row();
            for column in log.columns.iter().take(MOST_COLUMNS) {
                let name = column.name();
                // Only on demand, as it reads every row.
                ui.label(short(name)).on_hover_ui(|ui| {
                    let [low, high] = <[f64; 2]>::from(column.range()).map(|value| digits(value, Unit::None, 5));
                    ui.label(format!("{name}: {low} to {high} {}, with {} gaps", column.unit, column.gaps()));
                });
                let key = format!("unit.{name}");
                let unit = chosen.iter().find(|(other, _)| *other == key.to_lowercase()).map(|(_, unit)| unit);
                let unit = Some(unit.unwrap_or(&column.unit_in_file).as_str()).filter(|unit| !unit.is_empty());
                pick(ui, &format!("Unit of {name}"), &key, unit.unwrap_or("none"), &Measure::COMMON, choices);
                pick(ui, &format!("Role of {name}"), &format!("role.{name}"), column.role.name(), &roles, choices);
                ui.end_row();
            }
        });
        if log.columns.len() > MOST_COLUMNS {
            note(ui, &format!("The inspect command lists the other {}.", log.columns.len() - MOST_COLUMNS));
        }
    });
}

/// The time and the dialect. With no `log`, the file could not be read, and these are the ways to try again.
pub fn layout(ui: &mut Ui, log: Option<&Log>, choices: &mut Choices) {
    const KEYS: [(&str, &str, &[&str]); 9] = [
        ("time", "Time column", &["none"]),
        ("time_unit", "Time unit", &Measure::TIMES),
        ("interval", "Row interval", &[]),
        ("date_order", "Date order", &["dmy", "mdy", "ymd"]),
        ("section", "Section", &["all"]),
        ("delimiter", "Delimiter", &["comma", "semicolon", "tab", "space", "bar", "none"]),
        ("decimal", "Decimal mark", &["point", "comma"]),
        ("encoding", "Encoding", &["UTF-8", "UTF-16LE", "windows-1252", "windows-1250", "windows-1251", "GBK"]),
        ("skip_lines", "Lines to skip", &[]),
    ];
    let chosen = choices.entries();
    CollapsingHeader::new("Time and layout").default_open(true).show_unindented(ui, |ui| {
        Grid::new("layout").num_columns(2).show(ui, |ui| {
            for (key, label, usual) in KEYS {
                let guess = log.and_then(|log| log.guesses.iter().find(|guess| guess.key == key));
                let chosen = chosen.iter().find(|(other, _)| other == key).map(|(_, value)| value);
                let shown = guess.map(|guess| &guess.taken).or(chosen);
                if shown.is_none() && ["date_order", "section"].contains(&key) {
                    continue;
                }
                ui.label(label);
                let shown = shown.map_or(AUTO, String::as_str);
                if usual.is_empty() {
                    field(ui, label, shown, 68.0, |text| choices.set(key, if text.is_empty() { AUTO } else { text }));
                } else {
                    let mut offered = guess.map_or(usual.to_vec(), options);
                    let others = log.iter().flat_map(|log| &log.columns).map(|column| column.name());
                    let others: Vec<&str> = others.filter(|name| key == "time" && !offered.contains(name)).collect();
                    offered.extend(others);
                    pick(ui, label, key, shown, &offered, choices);
                }
                ui.end_row();
            }
        });
        if !chosen.is_empty() && ui.button("Take back my corrections").clicked() {
            *choices = Choices::default();
        }
    });
}
