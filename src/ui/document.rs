//! The scenario being worked on, with its file and its undo history.

use std::path::PathBuf;

use crate::chip::Group;
use crate::sim::{Scenario, Stimulus};
use crate::units::Time;

const MOST_UNDO_STEPS: usize = 200;

#[derive(Clone)]
struct Version {
    scenario: Scenario,
    path: Option<PathBuf>,
    /// The stimulus that came from the user's hand in this sitting, as opposed to the script.
    gestures: Vec<Stimulus>,
    /// Equal numbers mean equal contents.
    number: u64,
    /// The number that is on disk, or that needs no saving.
    saved: Option<u64>,
    /// How far the run had got when this version was left, if going back to it should go back there.
    position: Option<Time>,
}

pub struct Document {
    current: Version,
    undo: Vec<Version>,
    redo: Vec<Version>,
    last_number: u64,
}

impl Document {
    pub fn new(scenario: Scenario, path: Option<PathBuf>) -> Self {
        let current = Version { scenario, path, gestures: Vec::new(), number: 0, saved: Some(0), position: None };
        Self { current, undo: Vec::new(), redo: Vec::new(), last_number: 0 }
    }

    pub fn scenario(&self) -> &Scenario {
        &self.current.scenario
    }

    pub fn path(&self) -> Option<&PathBuf> {
        self.current.path.as_ref()
    }

    /// Changes whenever the scenario does, so it can key a cache.
    pub fn revision(&self) -> u64 {
        self.current.number
    }

    pub fn is_dirty(&self) -> bool {
        self.current.saved != Some(self.current.number)
    }

    pub fn name(&self) -> String {
        match (self.path().and_then(|path| path.file_name()), self.scenario()) {
            (Some(name), _) => name.to_string_lossy().into_owned(),
            (None, scenario) if !scenario.title.is_empty() => scenario.title.clone(),
            (None, scenario) => format!("{} on the {}", scenario.part.name, scenario.bench.label()),
        }
    }

    /// Starts a step that one undo takes back. With a `position`, undo also returns the run to that time.
    pub fn begin_step(&mut self, position: Option<Time>) {
        if self.undo.len() == MOST_UNDO_STEPS {
            self.undo.remove(0);
        }
        self.undo.push(Version { position, ..self.current.clone() });
        self.redo.clear();
    }

    /// For a change within the present step.
    pub fn scenario_mut(&mut self) -> &mut Scenario {
        self.last_number += 1;
        self.current.number = self.last_number;
        &mut self.current.scenario
    }

    /// Lengthens the run, which is no change worth a prompt.
    pub fn extend_to(&mut self, until: Time) {
        self.current.scenario.until = self.current.scenario.until.max(until).min(Time::LONGEST);
    }

    /// Swaps in another scenario. One that is not `stored` anywhere counts as unsaved.
    pub fn replace(&mut self, scenario: Scenario, path: Option<PathBuf>, stored: bool) {
        *self.scenario_mut() = scenario;
        self.current.gestures.clear();
        (self.current.path, self.current.saved) = (path, stored.then_some(self.current.number));
    }

    pub fn mark_saved(&mut self, path: PathBuf) {
        let (old_path, old_saved, number) = (self.current.path.clone(), self.current.saved, self.current.number);
        let same_document = |version: &&mut Version| version.path == old_path && version.saved == old_saved;
        for version in self.undo.iter_mut().chain(&mut self.redo).chain([&mut self.current]).filter(same_document) {
            (version.path, version.saved) = (Some(path.clone()), Some(number));
        }
    }

    pub fn add_gesture(&mut self, gesture: Stimulus) {
        self.scenario_mut().add(gesture);
        self.current.gestures.push(gesture);
        self.extend_to(gesture.at);
    }

    pub fn has_gestures_after(&self, t: Time) -> bool {
        self.current.gestures.iter().any(|gesture| gesture.at > t)
    }

    /// Forgets what was done by hand after `t`.
    pub fn drop_gestures_after(&mut self, t: Time) -> Vec<Stimulus> {
        let dropped: Vec<Stimulus> = self.current.gestures.extract_if(.., |gesture| gesture.at > t).collect();
        let same_time = |step: &Stimulus| {
            dropped[dropped.partition_point(|other| other.at < step.at)..]
                .iter()
                .take_while(|other| other.at == step.at)
                .any(|other| other == step)
        };
        self.scenario_mut().retain_stimulus(|_, step| !same_time(step));
        dropped
    }

    /// Forgets every gesture, but components that were changed stay changed, as they would on a real bench.
    pub fn start_afresh(&mut self) {
        for gesture in self.drop_gestures_after(Time::ZERO) {
            let key = self.scenario().key(gesture.key).ok();
            if let Some(key) = key.filter(|key| {
                matches!(key.group, Group::Component | Group::Option | Group::Interference | Group::Balance)
            }) {
                self.scenario_mut().set(key, gesture.value);
            }
        }
    }

    pub fn can_undo(&self) -> bool {
        !self.undo.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.redo.is_empty()
    }

    /// Undoes or redoes one step, and gives the time to bring the run to.
    pub fn travel(&mut self, back: bool, now: Time) -> Option<Time> {
        let (from, to) = if back { (&mut self.undo, &mut self.redo) } else { (&mut self.redo, &mut self.undo) };
        let left = std::mem::replace(&mut self.current, from.pop()?);
        to.push(Version { position: self.current.position.map(|_| now), ..left });
        Some(self.current.position.unwrap_or(now))
    }
}
