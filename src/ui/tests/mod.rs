//! The whole window, driven through its accessibility tree with no display.

mod bench;
mod designer;
mod export;
mod files;
mod layout;
mod lessons;
mod logs;
mod monkey;
mod reference;
mod scope;
mod switching;
mod tolerance;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use egui::{Key, Modifiers, Pos2, Role};
use egui_kittest::Harness;
use egui_kittest::kittest::{NodeT, Queryable};

use super::app::App;
use super::desk::Desk;
use super::shell::actions::Action;
use crate::files::presets;
use crate::sim::Scenario;
use crate::units::Time;

pub struct Window(pub Harness<'static, App>);

impl Window {
    /// At 1280×720, paused at time zero.
    pub fn on(scenario: Scenario) -> Self {
        Self::with_data_folder(scenario, None)
    }

    pub fn on_preset(name: &str) -> Self {
        Self::on(presets::find(name).unwrap())
    }

    pub fn with_data_folder(mut scenario: Scenario, folder: Option<PathBuf>) -> Self {
        scenario.view.position = Some(Time::ZERO);
        let builder = Harness::builder().with_size([1280.0, 720.0]).with_step_dt(0.02);
        let mut window =
            Self(builder.build_eframe(|context| App::new(&context.egui_ctx, None, Some((scenario, None)), folder)));
        window.settle();
        window
    }

    pub fn desk(&mut self) -> &mut Desk {
        &mut self.0.state_mut().desk
    }

    /// Draws frames until `done`; the limit is only there to end a test that hangs.
    #[track_caller]
    pub fn wait_until(&mut self, mut done: impl FnMut(&mut Self) -> bool) {
        let start = Instant::now();
        self.0.step();
        while !done(self) {
            assert!(start.elapsed() < Duration::from_secs(120), "the window never got there");
            std::thread::sleep(Duration::from_millis(2));
            self.0.step();
        }
    }

    /// Lets the simulation thread answer everything that it has been asked.
    #[track_caller]
    pub fn settle(&mut self) {
        for _ in 0..2 {
            self.wait_until(|window| window.desk().live.is_current());
        }
        self.0.step();
    }

    #[track_caller]
    pub fn run_to(&mut self, seconds: f64) {
        self.desk().live.skip(Time::seconds(seconds), false);
        self.wait_until(|window| window.desk().live.is_current() && !window.desk().live.is_running());
        self.settle();
    }

    /// Clicks the one widget with this name, even if it is scrolled out of view.
    #[track_caller]
    pub fn click(&mut self, name: &str) {
        let mut found = self.0.query_all_by_label(name).filter(|node| node.accesskit_node().role() != Role::Label);
        found.next_back().unwrap_or_else(|| panic!("nothing to click is called {name}")).click_accesskit();
        drop(found);
        self.settle();
    }

    /// Replaces the text of a field and presses Enter.
    #[track_caller]
    pub fn enter(&mut self, name: &str, text: &str) {
        self.0.get_by_role_and_label(Role::TextInput, name).focus();
        self.0.run_steps(2);
        self.0.key_press_modifiers(Modifiers::COMMAND, Key::A);
        self.0.event(if text.is_empty() { egui::Event::Cut } else { egui::Event::Text(text.into()) });
        self.0.key_press(Key::Enter);
        self.settle();
    }

    pub fn press(&mut self, action: Action) {
        self.0.key_press_modifiers(action.shortcut().modifiers, action.shortcut().logical_key);
        self.settle();
    }

    pub fn drag(&mut self, from: Pos2, to: Pos2) {
        self.0.hover_at(from);
        self.0.drag_at(from);
        for step in 0..=4 {
            self.0.hover_at(from.lerp(to, step as f32 / 4.0));
            self.settle();
        }
        self.0.drop_at(to);
        self.settle();
    }

    /// Whether any widget's name contains the text.
    pub fn shows(&self, text: &str) -> bool {
        self.0.query_all_by_label_contains(text).next().is_some()
    }

    /// The first device's transitions so far, as "state cause".
    pub fn history(&mut self) -> Vec<String> {
        let device = self.desk().scenario().part.devices[0].name;
        let events = self.desk().live.record.events().iter().filter(|event| event.device == device);
        events.map(|event| format!("{} {}", event.to.name, event.cause.name)).collect()
    }
}

#[test]
fn a_typed_step_of_two_and_a_half_millivolts_ends_the_charge() {
    let mut window = Window::on(Scenario::new(crate::chip::part("bq2002e").unwrap(), crate::sim::Bench::Pins));
    window.run_to(600.0);
    window.enter("BAT", "1.3975");
    window.click("Next event");
    window.wait_until(|window| !window.desk().live.is_running());
    assert_eq!(window.history(), ["fast power-on", "top-off peak-voltage"]);
    assert_eq!(window.desk().live.now(), Time::seconds(36.0 * 17.0 + 0.01818));
    assert!(window.shows("State top-off, active") && window.shows("LED is dark"));
}
