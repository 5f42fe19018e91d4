//! What surrounds a chip: cells, thermistor, dividers and power stages.

pub mod cell;
mod charger;
pub mod hysteretic;
mod keys;
mod pack;
mod protected;
pub mod root;
mod sensing;
mod source;
pub mod thermistor;

use std::sync::Arc;

pub use keys::{default_cell, driven_pins, keys, lanes, signals};
pub use sensing::ntc;

use self::cell::Cell;
use crate::chip::{Application, Drive, Figures, Phase, Reading, Rules};

/// Running totals of the pack, from the start of the run.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Totals {
    pub charge_in_ah: f64,
    pub stored_ah: f64,
    pub overcharge_ah: f64,
    pub temperature_c: f64,
    pub soc: f64,
    /// Whether there is a pack, and something to charge it with.
    pub can_charge: bool,
}

/// The quantities whose curvature limits a step.
#[derive(Clone, Copy, Debug)]
pub struct Gauges {
    pub values: [f64; 4],
    /// How far the straight line of one step may stray from each.
    pub tolerances: [f64; 4],
}

impl Default for Gauges {
    fn default() -> Self {
        Self { values: [0.0; 4], tolerances: [1.0; 4] }
    }
}

/// An application circuit. It holds a settled state and a trial one, so that a step can be tried and dropped.
pub trait Circuit: Send + Sync {
    fn boxed_clone(&self) -> Box<dyn Circuit>;

    /// Takes the new value of any of the bench's keys, and passes over those that are not its own.
    fn set(&mut self, key: &str, value: f64);

    /// Puts the pack at rest, once every key has been set.
    fn start(&mut self);

    /// Works out the state `dt_s` after the settled one, and writes the pins that it drives.
    fn try_step(&mut self, dt_s: f64, drive: &Drive, pins: &mut [f64]) -> Gauges;

    /// Makes the trial state the settled one.
    fn settle(&mut self);

    /// For the trial state: one reading for each of its signals, and the pulses on the pins that it drives.
    fn readings(&self, pins: &mut [Reading], own: &mut [Reading]);

    /// States its warnings for the trial state, with the chip in `phase`.
    fn warn(&self, phase: Phase, rules: &mut Rules);

    fn totals(&self) -> Totals;
}

pub fn build(application: Application, cell: Arc<Cell>, figures: &Figures) -> Box<dyn Circuit> {
    match application {
        Application::Protector => Box::new(protected::ProtectedPack::new(cell)),
        _ => Box::new(charger::Charger::new(application, cell, figures)),
    }
}
