//! Tolerance analysis: many charges, each with a chip and parts drawn at random. `docs/tolerance.md` gives the method.

mod draw;
mod influence;
mod results;
mod sample;
#[cfg(test)]
mod tests;
mod tolerances;

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use rayon::prelude::*;

pub use draw::{Distribution, Parameter};
pub use influence::Influence;
pub use results::{Outcome, Results, Spread};
pub use sample::{Metric, NEVER_ENDED, Sample};
pub use tolerances::{parameters, share_of};

use crate::chip::{Corner, Value};
use crate::sim::Scenario;

/// Each run leaves 64 bytes behind.
pub const MOST_RUNS: usize = 1_000_000;

#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    pub runs: usize,
    pub seed: u64,
    pub distribution: Distribution,
}

impl Default for Settings {
    fn default() -> Self {
        Self { runs: 1000, seed: 1, distribution: Distribution::Uniform }
    }
}

/// Shared with whoever watches a sweep from another thread.
#[derive(Debug, Default)]
pub struct Progress {
    done: AtomicUsize,
    cancelled: AtomicBool,
}

impl Progress {
    pub fn done(&self) -> usize {
        self.done.load(Relaxed)
    }

    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }
}

#[derive(Clone, Debug)]
pub struct Sweep {
    pub nominal: Scenario,
    pub settings: Settings,
    pub parameters: Vec<Parameter>,
}

impl Sweep {
    /// A log that the scenario replays must be loaded.
    pub fn new(scenario: &Scenario, settings: Settings) -> Result<Self, String> {
        if !(1..=MOST_RUNS).contains(&settings.runs) {
            return Err(format!("runs: {} is out of range; it takes 1 to {MOST_RUNS}", settings.runs));
        }
        let mut nominal = scenario.clone();
        // They describe the nominal design, and a specimen would often fail them.
        nominal.expectations.clear();
        nominal.view.position = None;
        Ok(Self { parameters: parameters(&nominal)?, nominal, settings })
    }

    /// Uses every core. `None` if it was cancelled.
    pub fn run(&self, progress: &Progress) -> Option<Results> {
        let sample = |run| {
            let sample = Sample::of(&self.drawn(run), progress)?;
            progress.done.fetch_add(1, Relaxed);
            Some(sample)
        };
        let samples: Vec<Sample> = (1..self.settings.runs + 1).into_par_iter().map(sample).collect::<Option<_>>()?;
        let corner = |corner| Some((corner, Sample::of(&self.corner(corner), progress)?));
        let corners = [corner(Corner::Min)?, corner(Corner::Typ)?, corner(Corner::Max)?];
        Some(Results::new(self, samples, corners))
    }

    /// One run, counted from 1, as a scenario that gives the very same charge.
    pub fn scenario(&self, run: usize) -> Scenario {
        let mut scenario = self.titled(self.drawn(run), &format!("run {run} of seed {}", self.settings.seed));
        if self.parameters.iter().any(Parameter::is_table_thermistor) {
            scenario.notes += " RT1 and RT2 also carry the thermistor's error, since TS depends only on their ratios.";
        }
        scenario
    }

    /// Nominal parts around a chip with every figure at one limit.
    pub fn corner(&self, corner: Corner) -> Scenario {
        let (mut scenario, name) = (self.nominal.clone(), Corner::NAMES[corner as usize]);
        if let Ok(key) = scenario.key("corner") {
            scenario.set(key, Value::Word(name));
        }
        self.titled(scenario, &format!("{name} corner"))
    }

    fn titled(&self, mut scenario: Scenario, which: &str) -> Scenario {
        let name = if self.nominal.title.is_empty() { self.nominal.part.name } else { &self.nominal.title };
        scenario.title = format!("{name} ({which})");
        scenario.notes = format!("From a tolerance analysis: {which}.");
        scenario
    }

    /// Where each parameter lies in a run, from −1 at its lower limit to 1 at its upper.
    fn draws(&self, run: usize) -> impl Iterator<Item = f64> {
        let Settings { seed, distribution, .. } = self.settings;
        self.parameters.iter().map(move |parameter| distribution.draw(&mut draw::stream(seed, run, parameter.name)))
    }

    fn drawn(&self, run: usize) -> Scenario {
        let mut scenario = self.nominal.clone();
        self.parameters.iter().zip(self.draws(run)).for_each(|(parameter, draw)| parameter.apply(draw, &mut scenario));
        // Noise differs from charge to charge too.
        if let Ok(key) = scenario.key("seed") {
            let seed = draw::stream(self.settings.seed, run, key.name).u32(..);
            scenario.set(key, Value::Number(seed.into()));
        }
        scenario
    }
}
