//! A seeded random user, who changes any key as the run goes on, aiming for thresholds and the ends of its range.

use fastrand::Rng;

use crate::chip::{Group, Key, Kind, Part, Value};
use crate::circuit::cell::library;
use crate::sim::{Bench, Engine, Moment, Scenario, Stimulus, Stop};
use crate::trace::Record;
use crate::units::Time;

/// The steps allowed between two changes, and for each second more: a circuit may cycle every few seconds.
const MOST_STEPS: usize = 100_000;
const MOST_STEPS_PER_SECOND: usize = 50;

pub struct Walk {
    random: Rng,
    /// Holds every change made so far, so it replays the walk.
    pub scenario: Scenario,
    pub engine: Engine,
    pub record: Record,
    pub moment: Moment,
}

impl Walk {
    pub fn new(part: &'static Part, bench: Bench, seed: u64) -> Self {
        let (mut random, mut scenario) = (Rng::with_seed(seed), Scenario::new(part, bench));
        if bench == Bench::Circuit && random.u8(..4) == 0 {
            scenario.set_cell(random.choice(library()).unwrap().1.clone());
        }
        let usual = Engine::new(&scenario).moment();
        if let Ok(cells) = scenario.key("cells")
            && random.bool()
        {
            scenario.set(cells, value(cells, &usual, &mut random));
        }
        for _ in 0..random.u8(..5) {
            let key = key(&scenario, &mut random);
            scenario.set(key, value(key, &usual, &mut random));
        }
        let mut engine = Engine::new(&scenario);
        let mut record = engine.empty_record();
        engine.run_until(Time::ZERO, &mut record);
        scenario.until = Time::ZERO;
        Self { random, scenario, moment: engine.moment(), engine, record }
    }

    /// Changes a key or two, and lets some time pass.
    pub fn stride(&mut self) {
        let at = self.engine.now() + Time::TICK;
        let mut wait = self.duration();
        for _ in 0..self.random.u8(1..=2) {
            let key = key(&self.scenario, &mut self.random);
            let value = value(key, &self.moment, &mut self.random);
            let until = (self.random.u8(..4) == 0).then(|| at + self.duration());
            if let Ok(stimulus) = Stimulus::new(at, until, key, value) {
                self.engine.add(stimulus);
                self.scenario.add(stimulus);
            }
        }
        // Each edge of a train is a step, by design.
        let starting = self.scenario.settings().iter().filter(|(key, _)| *key == "inh").map(|(_, value)| *value);
        let later = self.scenario.stimulus().iter().filter(|change| change.key == "inh").map(|change| change.value);
        if let Some(Value::Pulse { period: Some(period), .. }) = starting.chain(later).next_back() {
            wait = wait.min(Time(period.0 * 20));
        }
        self.scenario.until = at + wait;
        let most_steps = MOST_STEPS + MOST_STEPS_PER_SECOND * wait.as_secs() as usize;
        let stop = self.engine.advance(at + wait, &[], most_steps, &mut self.record);
        assert_eq!((stop, self.engine.now()), (Stop::Arrived, at + wait), "{}", self.setup());
        self.moment = self.engine.moment();
    }

    /// From a glitch to longer than most timers.
    fn duration(&mut self) -> Time {
        let longest_s = [1e-6, 0.02, 0.5, 1.0, 3.0, 30.0, 30.0, 300.0, 3000.0, 30_000.0];
        Time::seconds(self.random.choice(longest_s).unwrap() * self.random.f64()).max(Time::TICK)
    }

    /// The walk so far, as options of `run`.
    pub fn setup(&self) -> String {
        let scenario = &self.scenario;
        let text = |name, value| scenario.key(name).unwrap().text(value).replace(' ', "");
        let mut words = vec![format!("--chip {} --bench {}", scenario.part.id, scenario.bench.name())];
        if let Some((id, cell)) = library().iter().find(|(_, cell)| cell.name == scenario.cell().name) {
            words.extend((scenario.bench == Bench::Circuit).then(|| format!("--cell {id}")));
            let mut fresh = Scenario::new(scenario.part, scenario.bench);
            fresh.set_cell(cell.clone());
            let changed = scenario.keys().filter(|key| scenario.value(key) != fresh.value(key));
            words.extend(changed.map(|key| format!("--set '{}={}'", key.name, text(key.name, scenario.value(key)))));
        }
        words.extend(scenario.stimulus().iter().map(|Stimulus { at, until, key, value }| {
            let until = until.map_or(String::new(), |until| format!("..{}", until.exact()));
            format!("--at '{}{until}:{key}={}'", at.exact(), text(key, *value))
        }));
        format!("{} --until {}", words.join(" "), scenario.until.exact())
    }
}

fn key(scenario: &Scenario, random: &mut Rng) -> &'static Key {
    let weight = |key: &Key| match key.group {
        _ if key.name == "cells" => 0,
        Group::Pin if key.driven => 2,
        Group::Pin if matches!(key.name, "bat" | "ts") => 20,
        Group::Pin | Group::Surroundings | Group::Battery | Group::Option => 8,
        Group::Component => 4,
        _ => 1,
    };
    let mut left = random.u32(..scenario.keys().map(weight).sum::<u32>());
    scenario.keys().find(|key| left.checked_sub(weight(key)).map(|rest| left = rest).is_none()).unwrap()
}

fn value(key: &Key, moment: &Moment, random: &mut Rng) -> Value {
    let (accepted, slider) = match key.kind {
        Kind::Choice(words) => return Value::Word(random.choice(words).unwrap()),
        Kind::Count { min, max } => return Value::Number(random.u32(min..=max).into()),
        Kind::Number { accepted, slider, .. } => (accepted, slider),
    };
    let marks: Vec<f64> = moment.thresholds.iter().filter(|mark| mark.signal == key.name).map(|m| m.value).collect();
    let number = match random.u8(..10) {
        0..3 if key.group != Group::Cell => return key.default,
        3..6 if key.takes_pulses => {
            let width = Time(random.choice([50, 1_000_000, 8_000_000, 12_000_000, 500_000_000]).unwrap());
            return Value::Pulse { width, period: random.bool().then(|| width + Time(10_i64.pow(random.u32(6..11)))) };
        }
        3..8 if !key.straps.is_empty() => return Value::Word(random.choice(key.straps).unwrap().0),
        3..8 if !marks.is_empty() => {
            random.choice(marks).unwrap() * random.choice([0.97, 0.999, 1.0, 1.001, 1.03]).unwrap()
        }
        8 => random.choice([accepted.0, accepted.1, 0.0]).unwrap(),
        _ => slider.0 + (slider.1 - slider.0) * random.f64(),
    };
    Value::Number(number.clamp(accepted.0, accepted.1))
}
