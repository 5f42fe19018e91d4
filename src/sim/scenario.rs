//! Everything that decides a run, and how it is shown.

use std::path::PathBuf;
use std::sync::Arc;

use super::stimulus::can_ramp;
use super::{Bench, Expectation, Lane, Layout, Stimulus, Tolerances, View};
use crate::chip::{Corner, Figures, Group, Key, Kind, Part, Signal, Value};
use crate::circuit;
use crate::circuit::cell::Cell;
use crate::trace::Point;
use crate::units::{Time, unknown_name};

#[derive(Clone, Debug, PartialEq)]
pub struct Scenario {
    pub part: &'static Part,
    pub bench: Bench,
    pub title: String,
    pub notes: String,
    pub until: Time,
    pub replay: Option<Replay>,
    pub expectations: Vec<Expectation>,
    pub tolerances: Tolerances,
    pub view: View,
    cell: Arc<Cell>,
    /// The keys that were given a starting value, in the order given.
    settings: Vec<(&'static str, Value)>,
    /// In time order; of two at one time, the later acts last.
    stimulus: Vec<Stimulus>,
}

/// Inputs that follow a recorded log.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Replay {
    pub log: PathBuf,
    /// The corrections to how the log is read.
    pub choices: Vec<(String, String)>,
    /// Each key, and the column that drives it as the user wrote it.
    pub maps: Vec<(&'static str, String)>,
    /// What each of `maps` gave; empty while the log is not loaded.
    pub series: Vec<Arc<[Point]>>,
}

impl Scenario {
    pub const DEFAULT_LENGTH: Time = Time::from_secs(10 * 3600);

    /// Every key at its default, which lets a charge start.
    pub fn new(part: &'static Part, bench: Bench) -> Self {
        Self {
            part,
            bench,
            title: String::new(),
            notes: String::new(),
            until: Self::DEFAULT_LENGTH,
            replay: None,
            expectations: Vec::new(),
            tolerances: Tolerances::default(),
            view: View::default(),
            cell: Arc::new(circuit::default_cell(part.application).clone()),
            settings: Vec::new(),
            stimulus: Vec::new(),
        }
    }

    pub fn layout(&self) -> &'static Layout {
        Layout::of(self.part, self.bench, self.cell.chemistry)
    }

    /// The make of cell on the circuit bench.
    pub fn cell(&self) -> &Arc<Cell> {
        &self.cell
    }

    pub fn set_cell(&mut self, cell: Cell) {
        self.cell = Arc::new(cell);
        self.drop_missing_keys();
    }

    /// Cells in series.
    pub fn cells(&self) -> u32 {
        self.number("cells").map_or(1, |count| count as u32)
    }

    /// The keys that exist with this many cells.
    pub fn keys(&self) -> impl Iterator<Item = &'static Key> + use<> {
        let cells = self.cells();
        self.layout().keys.iter().filter(move |key| key.needs_cells <= cells)
    }

    /// The key with this name, in any letter case.
    pub fn key(&self, name: &str) -> Result<&'static Key, String> {
        let (name, cells) = (name.trim(), self.cells());
        match self.layout().keys.iter().find(|key| key.name.eq_ignore_ascii_case(name)) {
            Some(key) if key.needs_cells <= cells => Ok(key),
            Some(key) => {
                Err(format!("{} does not exist in a pack of {cells}; raise cells to {}", key.name, key.needs_cells))
            }
            None => {
                // The long families of keys are listed only for someone who seems to be after one.
                let listed = |key: &&Key| {
                    name.contains('.')
                        || !matches!(key.group, Group::Cell | Group::Balance) && !key.name.starts_with("chip.")
                };
                let bench = if self.bench == Bench::Pins { "pin" } else { "circuit" };
                Err(unknown_name(
                    &format!("{} {bench}-bench key", self.part.name),
                    name,
                    self.keys().filter(listed).map(|key| key.name),
                ))
            }
        }
    }

    /// A key that a log can drive.
    pub fn replayable_key(&self, name: &str) -> Result<&'static Key, String> {
        let key = self.key(name)?;
        let steps = matches!(key.kind, Kind::Choice(_)) && key.group == Group::Pin;
        if can_ramp(key) || steps { Ok(key) } else { Err(format!("{} cannot follow a log", key.name)) }
    }

    /// The value that the key starts with.
    pub fn value(&self, key: &Key) -> Value {
        if let Some((_, value)) = self.settings.iter().find(|(name, _)| *name == key.name) {
            return *value;
        }
        match key.group {
            Group::Cell => {
                self.cell_parameter(key).map_or(key.default, |parameter| Value::Number((parameter.get)(&self.cell)))
            }
            Group::Figure => {
                self.part.figure(key.name).map_or(key.default, |figure| Value::Number(figure.spec.at(self.corner())))
            }
            _ => key.default,
        }
    }

    /// The starting value of a key as a number (a choice's index, a strap's volts), if it has one.
    pub fn number(&self, name: &str) -> Option<f64> {
        let keys = &self.layout().keys;
        let key = keys.iter().find(|key| key.name == name)?;
        let supply_v = if key.straps.is_empty() { 0.0 } else { keys[0].level(self.value(&keys[0]), 0.0) };
        Some(self.value(key)).filter(|value| *value != Value::Auto).map(|value| key.level(value, supply_v))
    }

    fn cell_parameter(&self, key: &Key) -> Option<&'static circuit::cell::Parameter> {
        Cell::parameters(self.cell.chemistry).find(|parameter| parameter.key == key.name)
    }

    fn corner(&self) -> Corner {
        let chosen =
            |corner: &Corner| self.settings.contains(&("corner", Value::Word(Corner::NAMES[*corner as usize])));
        Corner::ALL.into_iter().find(chosen).unwrap_or(Corner::Typ)
    }

    /// The chip's figures: its corner, with any that were set one by one.
    pub fn figures(&self) -> Figures {
        let corner = self.corner();
        Figures::new(&self.part.figures, |figure| match self.settings.iter().find(|(name, _)| *name == figure.key) {
            Some((_, Value::Number(value))) => *value,
            _ => figure.spec.at(corner),
        })
    }

    pub fn settings(&self) -> &[(&'static str, Value)] {
        &self.settings
    }

    /// Gives a key its starting value. Fewer cells drop whatever referred to the lost ones.
    pub fn set(&mut self, key: &Key, value: Value) {
        if let (Group::Cell, Value::Number(number)) = (key.group, value) {
            return self
                .cell_parameter(key)
                .into_iter()
                .for_each(|parameter| (parameter.set)(Arc::make_mut(&mut self.cell), number));
        }
        match self.settings.iter_mut().find(|(name, _)| *name == key.name) {
            Some(setting) => setting.1 = value,
            None => self.settings.push((key.name, value)),
        }
        if key.name == "cells" {
            self.drop_missing_keys();
        }
    }

    /// [`Self::set`] from text, with every check.
    pub fn set_text(&mut self, name: &str, text: &str) -> Result<(), String> {
        let key = self.key(name)?;
        self.set(key, key.parse(text)?);
        Ok(())
    }

    /// Gives a class of components, or one key, its tolerance.
    pub fn set_tolerance(&mut self, name: &str, text: &str) -> Result<(), String> {
        let mut tolerances = self.tolerances.clone();
        tolerances.set_text(self, name, text)?;
        self.tolerances = tolerances;
        Ok(())
    }

    fn drop_missing_keys(&mut self) {
        let names: Vec<&str> = self.keys().map(|key| key.name).collect();
        self.settings.retain(|(name, _)| names.contains(name));
        self.stimulus.retain(|stimulus| names.contains(&stimulus.key));
    }

    pub fn stimulus(&self) -> &[Stimulus] {
        &self.stimulus
    }

    /// Adds it after whatever else happens at its time.
    pub fn add(&mut self, stimulus: Stimulus) {
        self.stimulus.insert(self.stimulus.partition_point(|other| other.at <= stimulus.at), stimulus);
    }

    /// [`Self::add`] from text, with every check. `when` is a time, or `T0..T1` for a ramp.
    pub fn add_text(&mut self, when: &str, name: &str, text: &str) -> Result<(), String> {
        let key = self.key(name)?;
        let time = |text| Time::parse(text).map_err(|cause| format!("the time for {}: {cause}", key.name));
        let (at, until) = match when.split_once("..") {
            Some((at, until)) => (time(at)?, Some(time(until)?)),
            None => (time(when)?, None),
        };
        self.add(Stimulus::new(at, until, key, key.parse(text)?)?);
        Ok(())
    }

    /// Keeps the stimulus for which `keep`, given its index, is true.
    pub fn retain_stimulus(&mut self, mut keep: impl FnMut(usize, &Stimulus) -> bool) {
        let mut indices = 0..;
        self.stimulus.retain(|stimulus| keep(indices.next().unwrap_or(0), stimulus));
    }

    /// The signals that this bench records, each with its slot in the layout.
    pub(super) fn recorded(&self) -> impl Iterator<Item = (usize, &'static Signal)> + use<> {
        let cells = self.cells();
        let slots = self.layout().slots.iter().enumerate();
        slots.filter_map(move |(slot, signal)| {
            Some((slot, signal.as_ref().filter(|signal| signal.needs_cells <= cells)?))
        })
    }

    pub fn signals(&self) -> impl Iterator<Item = &'static Signal> + use<> {
        self.recorded().map(|(_, signal)| signal)
    }

    /// The lanes of the view, or else the bench's usual ones.
    pub fn lanes(&self) -> Vec<Lane> {
        let usual = if self.bench == Bench::Pins { self.part.lanes } else { circuit::lanes(self.part.application) };
        let chosen = self.view.lanes.iter().filter(|lane| self.signals().any(|signal| signal.name == lane.signal));
        match chosen.cloned().collect::<Vec<_>>() {
            none if none.is_empty() => usual.iter().map(|signal| Lane { signal, height: 1.0 }).collect(),
            chosen => chosen,
        }
    }

    /// Whether both give the same run, however each is shown or described.
    pub fn runs_like(&self, other: &Self) -> bool {
        (self.part, self.bench, &self.cell, &self.settings, &self.stimulus, &self.replay)
            == (other.part, other.bench, &other.cell, &other.settings, &other.stimulus, &other.replay)
    }
}
