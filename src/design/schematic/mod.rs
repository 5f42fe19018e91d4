//! The application circuit as a list of plain shapes, which the window paints and a report turns into SVG.

mod chargers;
mod protector;
mod symbols;

use crate::chip::{Application, Phase, Reading, Signal};
use crate::sim::{Moment, Scenario};
use crate::units::show;

pub type At = (f32, f32);

/// The size of the drawing, in units in which text is [`TEXT_HEIGHT`] high.
pub const SIZE: At = (740.0, 226.0);
pub const TEXT_HEIGHT: f32 = 12.5;

/// What a shape stands for; the painter chooses its colour.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ink {
    Wire,
    /// A control line, or a name of minor interest.
    Faint,
    Text,
    /// A simulated voltage or current.
    Live,
    /// A lit LED, or something wrong.
    Lit,
    State(Phase),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Mark {
    Line {
        points: Vec<At>,
        ink: Ink,
    },
    /// A convex outline, filled if it has a fill.
    Shape {
        points: Vec<At>,
        fill: Option<Ink>,
    },
    Circle {
        centre: At,
        radius: f32,
        fill: Option<Ink>,
    },
    /// `at` is at half the text's height. `about` names the key or signal that it shows, if any.
    Text {
        at: At,
        anchor: Anchor,
        text: String,
        ink: Ink,
        about: &'static str,
    },
}

/// A few characters to stand beside a pin. The mean of the pulses on a logic input would say nothing.
pub fn pin_text(scenario: &Scenario, signal: &Signal, reading: &Reading) -> String {
    let pulsed = reading.pulses().is_some() && scenario.keys().any(|key| key.name == signal.name && key.takes_pulses);
    if pulsed { "pulses".into() } else { signal.brief(reading) }
}

/// The circuit of a scenario on the circuit bench, with its values and voltages at `moment`.
pub fn draw(scenario: &Scenario, moment: &Moment) -> Vec<Mark> {
    let mut sheet = Sheet { scenario, moment, marks: Vec::new() };
    match scenario.part.application {
        Application::GatedSource => chargers::gated_source(&mut sheet),
        Application::Buck => chargers::buck(&mut sheet),
        Application::Linear => chargers::linear(&mut sheet),
        Application::Protector => protector::draw(&mut sheet),
    }
    sheet.marks
}

struct Sheet<'a> {
    scenario: &'a Scenario,
    moment: &'a Moment,
    marks: Vec<Mark>,
}

impl Sheet<'_> {
    fn level(&self, key: &str) -> f64 {
        self.moment.level(key).unwrap_or(0.0)
    }

    fn mean(&self, signal: &str) -> f64 {
        self.moment.mean(signal).unwrap_or(0.0)
    }

    /// A key's value with its unit.
    fn value(&self, key: &str) -> String {
        self.scenario.key(key).map_or(String::new(), |found| show(self.level(key), found.unit()))
    }

    fn label(&self, key: &str) -> &'static str {
        self.scenario.key(key).map_or("", |found| found.label)
    }

    fn text(&mut self, at: At, anchor: Anchor, text: impl Into<String>, ink: Ink, about: &'static str) {
        self.marks.push(Mark::Text { at, anchor, text: text.into(), ink, about });
    }

    /// A signal's mean.
    fn live(&mut self, at: At, anchor: Anchor, signal: &'static str) {
        if let Some((found, reading)) = self.moment.signal(signal) {
            self.text(at, anchor, pin_text(self.scenario, found, reading), Ink::Live, signal);
        }
    }

    fn line(&mut self, points: &[At], ink: Ink) {
        self.marks.push(Mark::Line { points: points.to_vec(), ink });
    }

    fn wire(&mut self, points: &[At]) {
        self.line(points, Ink::Wire);
    }
}
