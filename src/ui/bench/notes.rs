//! The scenario's title, notes, length and expectations.

use egui::{Response, ScrollArea, TextEdit, Ui};

use crate::sim::{Expectation, Scenario};
use crate::ui::desk::Desk;
use crate::ui::theme::Palette;
use crate::ui::widgets::{FollowFocus, field};
use crate::units::Time;

pub fn show(ui: &mut Ui, desk: &mut Desk) {
    ScrollArea::vertical().auto_shrink(false).show_following_focus(ui, |ui| {
        let (mut title, mut notes, until) =
            (desk.scenario().title.clone(), desk.scenario().notes.clone(), desk.scenario().until);
        ui.horizontal(|ui| {
            ui.label("Run for");
            if let Some(until) = field(ui, "Length of the run", &until.exact(), 80.0, Time::parse) {
                desk.edit(|scenario| scenario.until = until);
            }
            let response = ui.add(TextEdit::singleline(&mut title).hint_text("Title").desired_width(f32::INFINITY));
            typed(desk, response.accessible_name("Title"), |scenario| scenario.title = title);
        });
        let response = ui.add(
            TextEdit::multiline(&mut notes)
                .hint_text("Notes for whoever opens this")
                .desired_rows(2)
                .desired_width(f32::INFINITY),
        );
        typed(desk, response.accessible_name("Notes text"), |scenario| scenario.notes = notes);
        expectations(ui, desk);
    });
}

/// One visit to a text box is one undo step.
fn typed(desk: &mut Desk, response: Response, change: impl FnOnce(&mut Scenario)) {
    let arrived = response.gained_focus();
    let under_way = response.ctx.data_mut(|data| {
        let under_way = data.get_temp_mut_or_default::<bool>(response.id);
        std::mem::replace(under_way, !arrived && *under_way || response.changed())
    });
    match (response.changed(), under_way) {
        (true, true) => desk.amend(change),
        (true, false) => desk.edit(change),
        (false, _) => {}
    }
}

fn expectations(ui: &mut Ui, desk: &mut Desk) {
    let (palette, part) = (Palette::of(ui), desk.scenario().part);
    let ended = desk.live.now() >= desk.scenario().until;
    let mut removed = None;
    for (index, expectation) in desk.scenario().expectations.iter().enumerate() {
        let verdict = expectation.check(desk.live.record.events());
        let (sign, colour) = match (ended || expectation.is_settled(&verdict, desk.live.now()), verdict.passed) {
            (false, _) => ("… open", palette.weak),
            (true, true) => ("✓ met", palette.good),
            (true, false) => ("✗ failed", palette.error),
        };
        ui.horizontal(|ui| {
            removed = removed.or(ui
                .small_button("×")
                .accessible_name(format!("Remove expectation {}", index + 1))
                .clicked()
                .then_some(index));
            ui.colored_label(colour, sign);
            ui.add(egui::Label::new(expectation.to_string()).truncate())
                .on_hover_text(format!("Found {}", verdict.found));
        });
    }
    ui.horizontal(|ui| {
        ui.label("Expect").on_hover_text("The command line's run checks these too");
        let width = ui.available_width() - 12.0;
        if let Some(new) = field(ui, "New expectation", "", width, |text| Expectation::parse(text, part)) {
            desk.edit(|scenario| scenario.expectations.push(new));
        }
    });
    ui.weak("For example: top-off by peak-voltage between 60 and 70 min");
    removed.into_iter().for_each(|index| desk.edit(|scenario| _ = scenario.expectations.remove(index)));
}
