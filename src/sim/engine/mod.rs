//! Runs a scenario. The engine is a plain value with no clock, thread or file, and it chooses its steps from the
//! scenario alone: however a run is sliced, paused or resumed, its events are the same.

mod breakpoint;
mod instant;
mod moment;
mod step;

use std::sync::Arc;

pub use breakpoint::Breakpoint;
pub use moment::Moment;

use super::chatter::{Chatter, Crawl};
use super::model::Model;
use super::pace::Pace;
use super::summary::Summary;
use super::warnings::Warnings;
use super::{Charge, Scenario, Stimulus};
use crate::chip::{MOST_DEVICES, Note, Part, Reading, Rules, Scan, Signal, SignalKind, State};
use crate::trace::Record;
use crate::units::Time;

/// A run stops at this many events rather than drop any or fill the memory.
pub const MOST_EVENTS: usize = 1_000_000;

/// Why [`Engine::advance`] returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Arrived,
    Breakpoint,
    OutOfSteps,
    /// The run has as many events as one can hold.
    Full,
}

#[derive(Clone)]
pub struct Engine {
    part: &'static Part,
    model: Model,
    stimulus: Arc<Vec<Stimulus>>,
    next_stimulus: usize,
    /// The end of the last step taken. Nothing before it can change.
    settled: Time,
    /// How far the run has been shown to go: within the step after `settled`.
    now: Time,
    started: bool,
    /// The rules at `settled`, and at the instant last tried.
    scan: Scan,
    trial: Scan,
    pace: Pace,
    chatter: [Chatter; MOST_DEVICES],
    crawl: Crawl,
    warnings: Warnings,
    summary: Summary,
    events: usize,
    steps: u64,
    /// The layout's slot of each recorded signal.
    recorded: Arc<[usize]>,
    /// The recorded signals that can bend. The others change only where a step is eventful.
    curving: Arc<[usize]>,
    signals: Arc<[Signal]>,
    /// Buffers, kept to spare allocations.
    readings: Vec<Reading>,
    notes: Vec<Note>,
}

impl Engine {
    pub fn new(scenario: &Scenario) -> Self {
        let pins = &scenario.layout().keys[..scenario.part.keys.len()];
        let can_curve = |slot: usize, signal: &Signal| {
            matches!(signal.kind, SignalKind::Analog(_)) && pins.get(slot).is_none_or(|key| key.driven)
        };
        Self {
            part: scenario.part,
            model: Model::new(scenario),
            stimulus: Arc::new(scenario.stimulus().to_vec()),
            next_stimulus: 0,
            settled: Time::ZERO,
            now: Time::ZERO,
            started: false,
            scan: Scan::default(),
            trial: Scan::default(),
            pace: Pace::default(),
            chatter: Default::default(),
            crawl: Crawl::default(),
            warnings: Warnings::default(),
            summary: Summary::default(),
            events: 0,
            steps: 0,
            recorded: scenario.recorded().map(|(slot, _)| slot).collect(),
            curving: (0..)
                .zip(scenario.recorded())
                .filter(|(_, (slot, signal))| can_curve(*slot, signal))
                .map(|(index, _)| index)
                .collect(),
            signals: scenario.signals().cloned().collect(),
            readings: vec![Reading::default(); scenario.layout().slots.len()],
            notes: Vec::new(),
        }
    }

    /// Runs the whole scenario, recording every signal.
    pub fn run(scenario: &Scenario) -> (Self, Record) {
        let mut engine = Self::new(scenario);
        let mut record = engine.empty_record();
        engine.run_until(scenario.until, &mut record);
        (engine, record)
    }

    /// A record for every signal. `Record::default()` keeps only events and warnings, and is faster.
    pub fn empty_record(&self) -> Record {
        Record::new(self.signals.clone())
    }

    pub fn now(&self) -> Time {
        self.now
    }

    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// The present state of a device; the first is the charger or the lowest protector.
    pub fn state(&self, device: usize) -> State {
        self.model.chip.state(device)
    }

    /// The first charge and the latest ones, up to the last step taken.
    pub fn charges(&self) -> &[Charge] {
        &self.summary.charges
    }

    /// Adds a stimulus that lies after [`Self::now`]. The run goes on as if the scenario had always had it.
    pub fn add(&mut self, stimulus: Stimulus) {
        assert!(stimulus.at > self.now, "the past cannot be changed");
        let list = Arc::make_mut(&mut self.stimulus);
        list.insert(list.partition_point(|other| other.at <= stimulus.at), stimulus);
    }

    /// Makes a copy from earlier in the run aware of stimulus that has been added since.
    pub(super) fn share_stimulus(&mut self, later: &Self) {
        self.stimulus = later.stimulus.clone();
    }

    pub fn run_until(&mut self, until: Time, record: &mut Record) -> Stop {
        loop {
            match self.advance(until, &[], 100_000, record) {
                Stop::OutOfSteps => record.keep_under(crate::trace::MEMORY_CAP_BYTES),
                stop => return stop,
            }
        }
    }

    /// Runs towards `until`, for at most `most_steps`, adding to `record`.
    pub fn advance(&mut self, until: Time, breakpoints: &[Breakpoint], most_steps: usize, record: &mut Record) -> Stop {
        if !std::mem::replace(&mut self.started, true) {
            self.begin(record);
        }
        let stop = self.take_steps(until.max(self.now), breakpoints, most_steps, record);
        record.end = self.now;
        if !record.traces.is_empty() {
            self.model.evaluate(self.now, self.now - self.settled);
            self.model.read(&mut self.readings);
            for (trace, slot) in record.traces.iter_mut().zip(&*self.recorded) {
                trace.push_provisional(self.now, self.readings[*slot].mean);
            }
        }
        stop
    }

    fn take_steps(&mut self, until: Time, breakpoints: &[Breakpoint], most_steps: usize, record: &mut Record) -> Stop {
        for _ in 0..most_steps {
            if self.events >= MOST_EVENTS {
                return Stop::Full;
            }
            let step = self.plan();
            if let Some(crossing) = self.crossing_within(step.end, until, breakpoints) {
                self.now = crossing;
                return Stop::Breakpoint;
            }
            if step.end > until {
                self.now = until;
                return Stop::Arrived;
            }
            let before = self.watch(breakpoints, record);
            self.take(step, record);
            if self.is_hit(breakpoints, &before, record) {
                return Stop::Breakpoint;
            }
        }
        Stop::OutOfSteps
    }

    /// The effort of each device that may not restart at the settled instant.
    fn held_at(&self) -> [Option<u8>; MOST_DEVICES] {
        std::array::from_fn(|device| {
            (self.settled < self.chatter[device].held_until).then(|| self.state(device).phase.effort())
        })
    }

    /// Reads the rules at the instant last evaluated into `self.trial`.
    #[inline]
    fn scan_trial(&mut self) {
        let held_at = self.held_at();
        self.model.state_rules(Rules::new(&mut self.trial, self.model.t).limited_to(held_at));
    }

    /// Records the instant last evaluated: every signal, or else those that can bend.
    #[inline]
    fn record(&mut self, every: bool, record: &mut Record) {
        if !record.traces.is_empty() {
            self.model.read(&mut self.readings);
            let mut push = |index: usize| record.traces[index].push(self.model.t, &self.readings[self.recorded[index]]);
            if every {
                (0..self.recorded.len()).for_each(push)
            } else {
                self.curving.iter().for_each(|index| push(*index))
            }
        }
    }
}
