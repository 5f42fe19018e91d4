//! Everything about one instant, for a display, a probe or a check.

use std::sync::Arc;

use super::Engine;
use crate::chip::{Exit, Reading, Rules, Scan, Signal, State, Threshold, Value};
use crate::sim::{Charge, Layout};
use crate::units::Time;

#[derive(Clone, Debug)]
pub struct Moment {
    pub t: Time,
    layout: &'static Layout,
    /// For each key of the layout: how it is set, and the number that it stands at.
    keys: Vec<(Value, f64)>,
    pub signals: Arc<[Signal]>,
    /// One for each signal.
    pub readings: Vec<Reading>,
    /// One for each device in use.
    pub states: Vec<State>,
    pub exits: Vec<Exit>,
    pub thresholds: Vec<Threshold>,
    /// The warnings whose conditions hold at this instant.
    pub warnings: Vec<String>,
    pub charges: Vec<Charge>,
}

impl Moment {
    /// Whether it has the keys, signals and devices that a moment of this scenario would.
    pub fn suits(&self, scenario: &crate::sim::Scenario) -> bool {
        std::ptr::eq(self.layout, scenario.layout()) && self.signals.len() == scenario.signals().count()
    }

    /// How the key is set; a ramp or a log shows as the number that it has reached.
    pub fn value(&self, key: &str) -> Option<Value> {
        Some(self.keys[self.layout.index(key)?].0)
    }

    /// The key as a number (a choice's index), whoever drives it.
    pub fn level(&self, key: &str) -> Option<f64> {
        Some(self.keys[self.layout.index(key)?].1)
    }

    pub fn signal(&self, name: &str) -> Option<(&Signal, &Reading)> {
        self.signals.iter().zip(&self.readings).find(|(signal, _)| signal.name == name)
    }

    /// The mean of a signal.
    pub fn mean(&self, name: &str) -> Option<f64> {
        self.signal(name).map(|(_, reading)| reading.mean)
    }
}

impl Engine {
    /// The bench at [`Self::now`]. Looking changes nothing.
    pub fn moment(&mut self) -> Moment {
        let (model, mut scan) = (&mut self.model, Scan::default());
        model.evaluate(self.now, self.now - self.settled);
        model.read(&mut self.readings);
        model.state_rules(Rules::new(&mut scan, self.now).with_exits());

        let level = |index: usize| *model.pins.get(index).unwrap_or(&model.levels[index]);
        let mut keys: Vec<_> =
            model.tracks.values.iter().enumerate().map(|(index, value)| (*value, level(index))).collect();
        for (index, level) in model.tracks.moving(self.now, 0.0) {
            keys[index].0 = match (keys[index].0, model.layout.keys[index].kind) {
                (pulse @ Value::Pulse { .. }, _) => pulse,
                (_, crate::chip::Kind::Choice(words)) => Value::Word(words[level as usize]),
                _ => Value::Number(level),
            };
        }
        let mut summary = self.summary.clone();
        if let Some(circuit) = &model.circuit {
            summary.follow(circuit.totals(), Some(model.chip.state(0).phase));
        }
        Moment {
            t: self.now,
            layout: model.layout,
            keys,
            signals: self.signals.clone(),
            readings: self.recorded.iter().map(|slot| self.readings[*slot]).collect(),
            states: (0..model.chip.devices()).map(|device| model.chip.state(device)).collect(),
            exits: scan.exits,
            thresholds: model.chip.thresholds(&model.inputs()),
            warnings: scan.warning_texts,
            charges: summary.charges,
        }
    }
}
