//! The second row: which part and preset, and how the run goes.

use egui::{Align, Button, Layout, RichText, Ui, vec2};

use super::actions::{Action, step};
use crate::chip::{self, Part};
use crate::files::presets::PRESETS;
use crate::sim::{Bench, Scenario, Speed, Status};
use crate::ui::desk::{Desk, Opening};
use crate::ui::widgets::{Slider, entry, field, segmented};
use crate::units::{Unit, digits};

/// A narrower row has no room for the speed's slider beside the clock.
const FULL_WIDTH: f32 = 1080.0;

pub fn show(ui: &mut Ui, desk: &mut Desk) -> Option<Action> {
    let (mut chosen, roomy) = (None, ui.available_width() >= FULL_WIDTH);
    ui.horizontal(|ui| {
        if let Some(scenario) = choose_scenario(ui, desk.scenario()) {
            desk.open(Opening { tab: desk.tab, ..Opening::of(scenario) });
        }
        ui.separator();
        let play = if desk.live.is_running() { "⏸ Pause" } else { "▶ Play" };
        for (action, label, width) in [
            (Action::PlayPause, play, 66.0),
            (Action::Step, "Step", 0.0),
            (Action::NextEvent, "Next event", 0.0),
            (Action::Restart, "Restart", 0.0),
        ] {
            let what = match action {
                Action::Step => format!("Step {} on", step(desk.live.speed)),
                Action::Restart => "Start again without your gestures; changed components stay changed".into(),
                _ => action.label().into(),
            };
            let button = ui.add(Button::new(label).min_size(vec2(width, 0.0)));
            chosen = chosen.or(button
                .on_hover_text(format!("{what} ({})", ui.ctx().format_shortcut(&action.shortcut())))
                .clicked()
                .then_some(action));
        }
        ui.separator();
        speed(ui, desk, roomy);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let slow = matches!(desk.live.speed, Speed::Times(factor) if factor < 1.0);
            let decimals = if slow {
                6
            } else if desk.live.is_running() {
                1
            } else {
                3
            };
            ui.label(RichText::new(desk.live.now().clock(decimals)).monospace().size(15.0))
                .on_hover_text(format!("Simulated time, of {}", desk.scenario().until));
            let status = match desk.live.status {
                Status::Running if roomy => format!("running at {}", times(desk.live.achieved, 3)),
                Status::Running => times(desk.live.achieved, 3),
                Status::Paused if desk.live.now() < desk.scenario().until => "paused".into(),
                Status::AtBreakpoint => "paused, as asked".into(),
                Status::Paused | Status::Ended if roomy => "at the end; Play goes on".into(),
                Status::Paused | Status::Ended => "at the end".into(),
                Status::Failed(_) => "stopped by an error".into(),
            };
            ui.add(egui::Label::new(RichText::new(status).weak()).truncate());
        });
    });
    chosen
}

fn times(factor: f64, significant: usize) -> String {
    format!("{}×", digits(factor, Unit::None, significant))
}

fn speed(ui: &mut Ui, desk: &mut Desk, with_slider: bool) {
    let (factor, shown) = match desk.live.speed {
        Speed::Times(factor) => (factor, times(factor, 6)),
        Speed::Fastest => (Speed::RANGE.1, "max".into()),
    };
    ui.label("Speed").on_hover_text("Simulated seconds for each real one. It never changes what happens.");
    let slider = Slider { name: "Speed", value: factor, range: Speed::RANGE, width: 110.0, marks: &[], part: None };
    let slid = with_slider.then(|| slider.show(ui).1).flatten();
    let typed = field(ui, "Speed", &shown, 58.0, Speed::parse);
    let fixed = [Speed::Times(1.0), Speed::Fastest];
    let clicked =
        segmented(ui, "Speed", &["real time", "max"], fixed.iter().position(|speed| *speed == desk.live.speed))
            .map(|index| fixed[index]);
    if let Some(speed) = slid.map(Speed::Times).or(typed).or(clicked) {
        desk.live.set_speed(speed);
    }
}

/// A part's bare pin bench, or its first circuit preset.
fn starter(part: &'static Part, bench: Bench) -> Scenario {
    let presets = PRESETS.iter().map(|preset| preset.scenario());
    presets
        .filter(|_| bench == Bench::Circuit)
        .find(|preset| preset.part == part && preset.bench == bench)
        .cloned()
        .unwrap_or_else(|| {
            let mut scenario = Scenario::new(part, bench);
            // A protector acts within seconds, and a charger over an hour.
            scenario.view.speed =
                Speed::Times(if part.application == chip::Application::Protector { 1.0 } else { 60.0 });
            scenario
        })
}

fn choose_scenario(ui: &mut Ui, present: &Scenario) -> Option<Scenario> {
    let mut chosen = None;
    let parts = ui.menu_button(RichText::new(format!("{} ⏷", present.part.name)).strong(), |ui| {
        for part in chip::parts() {
            if entry(
                ui,
                Button::new(part.name).selected(part == present.part).right_text(RichText::new(part.summary).weak()),
                "",
            ) {
                chosen = Some(starter(part, present.bench));
            }
        }
    });
    parts.response.accessible_name("Part");
    let benches = ui.scope(|ui| segmented(ui, "Bench of", &["Pins", "Circuit"], Some(present.bench as usize)));
    benches.response.on_hover_text("Pins: you drive the chip's pins. Circuit: a battery and its circuit do.");
    if let Some(bench) = benches.inner.map(|index| Bench::ALL[index]).filter(|bench| *bench != present.bench) {
        chosen = Some(starter(present.part, bench));
    }
    let presets = ui.menu_button("Presets ⏷", |ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        ui.spacing_mut().item_spacing.y = 1.0;
        ui.set_width(800.0);
        ui.spacing_mut().item_spacing.x = 28.0;
        ui.columns(2, |columns| {
            for (ui, bench) in columns.iter_mut().zip(Bench::ALL) {
                ui.with_layout(Layout::top_down_justified(Align::LEFT), |ui| {
                    ui.weak(format!("On the {}", bench.label()));
                    for preset in PRESETS.iter().map(|preset| preset.scenario()).filter(|preset| preset.bench == bench)
                    {
                        if entry(
                            ui,
                            Button::new(&preset.title).right_text(RichText::new(preset.part.name).weak()),
                            &preset.notes,
                        ) {
                            chosen = Some(preset.clone());
                        }
                    }
                });
            }
        });
    });
    presets.response.accessible_name("Presets");
    chosen
}
