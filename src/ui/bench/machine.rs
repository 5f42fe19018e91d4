//! The right panel: the state diagram, the ways out of the present state, and the charge so far.

use egui::{Align, Label, Layout, Panel, Response, RichText, ScrollArea, Ui};

use crate::chip::{Arrow, Exit, Node, Part, State, Transition};
use crate::sim::{Bench, Charge, Moment};
use crate::ui::designer::LiveRules;
use crate::ui::desk::{Desk, Tab};
use crate::ui::diagram::Diagram;
use crate::ui::help;
use crate::ui::theme::Palette;
use crate::ui::widgets::{meter, segmented};

#[derive(Default)]
pub struct Machine {
    device: usize,
    /// The opening for which the device was last chosen.
    opening: u64,
    rules: LiveRules,
}

impl Machine {
    pub fn show(&mut self, ui: &mut Ui, desk: &mut Desk) {
        ui.add_space(4.0);
        ui.horizontal(|ui| time_on_show(ui, desk));
        let room = ui.available_height();
        // The design rules would give a lesson's answers away.
        if desk.tab != Tab::Lessons {
            Panel::bottom("rules")
                .resizable(false)
                .frame(egui::Frame::NONE.inner_margin(egui::Margin::symmetric(0, 3)))
                .show(ui, |ui| self.rules.show(ui, desk, room * 0.2));
        }
        let (part, moment) = (desk.scenario().part, desk.shown());
        let names: Vec<&str> = part.devices.iter().take(moment.states.len()).map(|device| device.name).collect();
        if std::mem::replace(&mut self.opening, desk.openings) != desk.openings {
            let is_spotlit = |node: &Node| desk.spotlight == Some(node.state.name);
            self.device = part.devices.iter().position(|device| device.nodes.iter().any(is_spotlit)).unwrap_or(0);
        }
        self.device = self.device.min(names.len() - 1);
        if names.len() > 1 {
            self.device =
                ui.horizontal(|ui| segmented(ui, "Diagram of", &names, Some(self.device))).inner.unwrap_or(self.device);
        }
        let (device, state) = (&part.devices[self.device], moment.states[self.device]);
        let previous =
            desk.live.record.event_at(device.name, moment.t).filter(|event| event.to == state).and_then(|event| {
                // A device's first event comes from its unpowered state, which is its first.
                event.from.or(device.nodes.first().map(|node| node.state))
            });
        let height = (room * 0.48).clamp(220.0, 420.0);
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            Diagram { part, device, state, previous, spotlight: desk.spotlight }.show(ui, height);
            if desk.scenario().bench == Bench::Circuit {
                charges(ui, moment);
            }
            ui.add_space(2.0);
            ui.strong(format!("Ways out of {}", state.name));
            let mut exits: Vec<&Exit> =
                moment.exits.iter().filter(|exit| exit.transition.device == self.device).collect();
            // Losing power is always possible and seldom the point; nor is an exit that waits on several things.
            exits.sort_by_key(|exit| {
                (
                    exit.transition.to.phase == crate::chip::Phase::Off,
                    exit.text.contains(';'),
                    !exit.transition.cause.ends_charge,
                )
            });
            for exit in exits {
                way_out(ui, exit).on_hover_ui(|ui| explain_exit(ui, part, state, exit));
            }
        });
    }
}

/// Says which moment the panels show, and offers to go back to a past one.
fn time_on_show(ui: &mut Ui, desk: &mut Desk) {
    let marker = Palette::of(ui).marker;
    match (desk.pinned, desk.live.recalled().map(|moment| moment.t)) {
        (Some(pinned), shown) => {
            ui.colored_label(marker, format!("At {}", shown.unwrap_or(pinned).clock(3)));
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                if ui.button("Back to now").clicked() {
                    desk.pinned = None;
                }
                let hint = "Go on from this moment. Changing a control does so too. The old run stays as a ghost.";
                if ui.button("Rewind").on_hover_text(hint).clicked() {
                    desk.rewind(pinned);
                }
            });
        }
        (None, Some(t)) => _ = ui.colored_label(marker, format!("At {}; click to stay there", t.clock(3))),
        (None, None) => _ = ui.strong("State diagram").on_hover_text("The blue arrow was taken last, and the bold ones lead on. An arrow from a dot comes from several states. Hover over any of them."),
    }
}

fn explain_exit(ui: &mut Ui, part: &Part, from: State, exit: &Exit) {
    let Transition { device, to, cause } = exit.transition;
    ui.strong(format!("{} → {}", from.name, to.name));
    let fits = |arrow: &&Arrow| arrow.to == to && arrow.from.contains(&from) && arrow.causes.contains(&cause);
    let rule = part.devices[device].arrows.iter().find(fits).map_or("", |arrow| arrow.help);
    ui.label(rule);
    help::symbols_in(ui, part, &format!("{rule} {}", exit.text));
}

fn way_out(ui: &mut Ui, exit: &Exit) -> Response {
    let palette = Palette::of(ui);
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        ui.spacing_mut().interact_size.y = 14.0;
        ui.horizontal(|ui| {
            // Bars of one length can be compared.
            let bar_left = ui.max_rect().right() - ui.available_width() * 0.28;
            ui.label(format!("→ {}", exit.transition.to.name));
            ui.weak(exit.transition.cause.name);
            ui.add_space((bar_left - ui.cursor().left()).max(0.0));
            meter(ui, exit.progress as f32, palette.accent);
        });
        ui.add(Label::new(RichText::new(&exit.text).size(12.0).weak()).wrap());
    })
    .response
}

fn charges(ui: &mut Ui, moment: &Moment) {
    let summary = |ui: &mut Ui, charge: &Charge| {
        ui.strong(format!("Charge {}", charge.number));
        ui.label(
            RichText::new(format!(
                "{}\n{}",
                charge.outcome(moment.t),
                charge.totals().replace(' ', "\u{a0}").replace(",\u{a0}", ", ")
            ))
            .size(12.0),
        );
    };
    let Some((latest, earlier)) = moment.charges.split_last() else { return };
    ui.add_space(2.0);
    summary(ui, latest);
    if !earlier.is_empty() {
        ui.collapsing("Earlier charges", |ui| earlier.iter().rev().for_each(|charge| summary(ui, charge)));
    }
    ui.separator();
}
