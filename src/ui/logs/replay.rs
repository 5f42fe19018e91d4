//! Choosing a part, and which column drives each of its inputs.

use egui::{Grid, TextEdit, Ui};

use super::reading::short;
use super::subject::{Settings, Subject};
use super::{caution, note, problem};
use crate::chip::{self, Group, Key, Part, Value};
use crate::files::log::Log;
use crate::files::replay::{FORMS, Plan, Wiring};
use crate::ui::desk::{Desk, Opening};
use crate::ui::widgets::{dropdown, segmented};

const UNDRIVEN: &str = "not driven";

#[derive(Default)]
pub struct ReplayPage {
    /// `None` for the bench's, or another if that does not suit the battery.
    part: Option<&'static Part>,
    whole_range: bool,
    /// With what it was made for.
    wiring: Option<((Settings, &'static Part, bool), Wiring)>,
    refusal: Option<String>,
}

/// Puts the wired part on the bench: running from the start, or `finished`.
pub fn open(plan: &Plan, wiring: Wiring, finished: bool, desk: &mut Desk) -> Result<(), String> {
    let (mut scenario, warnings) = plan.scenario(wiring)?;
    scenario.view.position = finished.then_some(scenario.until);
    desk.open(Opening::file(scenario, None));
    warnings.into_iter().for_each(|warning| desk.fail(warning));
    Ok(())
}

impl ReplayPage {
    pub fn show(&mut self, ui: &mut Ui, subject: &Subject, desk: &mut Desk) {
        let Some((settings, plans)) = subject.ready(ui) else { return };
        let plan = plans.charge.as_ref().ok().filter(|_| !self.whole_range).unwrap_or(&plans.literal);
        let on_bench = desk.scenario().part;
        let suitable = [on_bench].into_iter().chain(chip::parts()).find(|part| plan.suits(part));
        let part = self.part.or(suitable.filter(|_| plans.charge.is_ok())).unwrap_or(on_bench);
        let made_for = (settings.clone(), part, self.whole_range);
        if self.wiring.take_if(|(other, _)| *other != made_for).is_some() {
            self.refusal = None;
        }
        let (_, wiring) = self.wiring.get_or_insert_with(|| (made_for, plan.wiring(part)));
        ui.horizontal(|ui| {
            let picked = dropdown(ui, "Part to replay on", part.name, chip::parts().iter().map(|part| part.name));
            self.part = picked.map(|index| &chip::parts()[index]).or(self.part);
            timer_mode(ui, wiring);
            if plans.charge.is_ok() {
                let picked = segmented(ui, "Replay", &["the charge", "every row"], Some(self.whole_range.into()));
                self.whole_range = picked.map_or(self.whole_range, |index| index == 1);
            }
            if ui.button("▶ Replay on the bench").clicked() {
                self.refusal = open(plan, wiring.clone(), false, desk).err();
            }
        });
        self.refusal.iter().for_each(|cause| problem(ui, cause));
        if plans.charge.is_ok() && !plan.suits(part) {
            let (cells, label) = (plan.battery.cells, plan.battery.chemistry.label());
            caution(ui, &format!("The {} is not made for a {cells}-cell {label} battery.", part.name));
        }
        let scenario = &wiring.scenario;
        let keys: Vec<&Key> = scenario
            .keys()
            .filter(|key| key.group == Group::Pin && scenario.replayable_key(key.name).is_ok())
            .collect();
        Grid::new("maps").num_columns(3).show(ui, |ui| {
            keys.into_iter().for_each(|key| map_row(ui, key, &mut wiring.maps, &plan.recording.log));
        });
        note(
            ui,
            &format!(
                "A map is {FORMS}. Degrees on TS go through the part's usual thermistor network, and amperes on SNS through R_SNS. Set the other components on the bench."
            ),
        );
        wiring.remarks.iter().chain(&plan.notes).for_each(|text| note(ui, text));
    }
}

fn timer_mode(ui: &mut Ui, Wiring { scenario, .. }: &mut Wiring) {
    let Ok(key) = scenario.key("tm") else { return };
    let words: Vec<&str> = key.straps.iter().map(|(word, _)| *word).collect();
    let chosen = words.iter().position(|word| scenario.value(key) == Value::Word(word));
    ui.label(key.label).on_hover_text(key.help);
    segmented(ui, key.label, &words, chosen).into_iter().for_each(|index| scenario.set(key, Value::Word(words[index])));
    ui.separator();
}

fn map_row(ui: &mut Ui, key: &Key, maps: &mut Vec<(&'static str, String)>, log: &Log) {
    let before = maps.iter().find(|(name, _)| *name == key.name).map_or("", |(_, text)| text);
    let mut text = before.to_owned();
    ui.label(key.label).on_hover_text(key.help);
    let names = || log.columns.iter().map(|column| column.name());
    let column = names().filter(|name| text.starts_with(name)).max_by_key(|name| name.len());
    let shown = short(column.unwrap_or(if text.is_empty() { UNDRIVEN } else { "as typed" }));
    if let Some(index) = dropdown(ui, &format!("Column for {}", key.label), &shown, names().chain([UNDRIVEN])) {
        // Another column of the same kind goes through the same steps.
        let role = |name: &str| log.column(name).map(|column| column.role).ok();
        let steps = |new| column.filter(|old| role(old) == role(new)).map_or("", |old| &before[old.len()..]);
        text = names().nth(index).map_or(String::new(), |name| format!("{name}{}", steps(name)));
    }
    let edit = TextEdit::singleline(&mut text).font(egui::TextStyle::Monospace).desired_width(f32::INFINITY);
    ui.add(edit).accessible_name(format!("Map for {}", key.label));
    ui.end_row();
    if text != before {
        maps.retain(|(name, _)| *name != key.name);
        maps.extend((!text.trim().is_empty()).then_some((key.name, text)));
    }
}
