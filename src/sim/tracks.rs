//! The value of every key as time passes: steps, ramps, pulses and replayed logs.

use std::sync::Arc;

use super::{Layout, Scenario, Stimulus};
use crate::chip::{Kind, Train, Value};
use crate::trace::Point;
use crate::units::Time;

/// What depends on a ramp need not be straight, so a ramp is taken in at least this many steps.
const STEPS_PER_RAMP: i64 = 64;
/// A logged voltage above this is a logic high.
const LOGIC_THRESHOLD_V: f64 = 0.9;

#[derive(Clone, Debug)]
enum Motion {
    Ramp {
        from: Point,
        to: Point,
        then: Value,
    },
    /// `high` changes only when the engine arrives at an edge, so a step that ends there sees the level before it.
    Pulses {
        train: Train,
        once: bool,
        high: bool,
    },
    Log {
        series: Arc<[Point]>,
        next: usize,
    },
}

#[derive(Clone, Debug)]
pub struct Tracks {
    layout: &'static Layout,
    /// As last set; for a key on the move, see [`Self::moving`].
    pub values: Vec<Value>,
    motions: Vec<(usize, Motion)>,
}

impl Tracks {
    pub fn new(scenario: &Scenario) -> Self {
        let layout = scenario.layout();
        let logs = scenario.replay.iter().flat_map(|replay| replay.maps.iter().zip(&replay.series));
        let motions = logs.filter(|(_, series)| !series.is_empty()).filter_map(|((key, _), series)| {
            Some((layout.index(key)?, Motion::Log { series: series.clone(), next: 0 }))
        });
        Self { layout, values: layout.keys.iter().map(|key| scenario.value(key)).collect(), motions: motions.collect() }
    }

    /// Starts a stimulus on the key with this index, whose present number is `level`.
    pub fn begin(&mut self, index: usize, stimulus: &Stimulus, level: f64, supply_v: f64) {
        let Stimulus { at, until, value, .. } = *stimulus;
        self.motions.retain(|(other, _)| *other != index);
        self.values[index] = value;
        match (value, until) {
            (Value::Pulse { width, period }, _) => {
                let train = Train { origin: at, width, period: period.unwrap_or(Time::LONGEST + width) };
                self.motions.push((index, Motion::Pulses { train, once: period.is_none(), high: true }));
            }
            (_, Some(until)) => {
                let to = Point { t: until, value: self.layout.keys[index].level(value, supply_v) };
                self.motions.push((index, Motion::Ramp { from: Point { t: at, value: level }, to, then: value }));
            }
            _ => {}
        }
    }

    /// Takes the corners at `now`; `ended` hears of each key that has come to rest. Tells whether an input jumped or a
    /// log gave a new row.
    pub fn arrive(&mut self, now: Time, mut ended: impl FnMut(usize, Value)) -> bool {
        let mut stirred = false;
        self.motions.retain_mut(|(index, motion)| {
            let rest = match motion {
                Motion::Ramp { to, then, .. } => (now >= to.t).then_some(*then),
                Motion::Pulses { train, once, high } => {
                    stirred |= std::mem::replace(high, train.is_on(now)) != *high;
                    (*once && !*high).then_some(Value::Word("low"))
                }
                Motion::Log { series, next } => {
                    let passed = series[*next..].iter().take_while(|point| point.t <= now).count();
                    stirred |= passed > 0;
                    *next += passed;
                    None
                }
            };
            if let Some(value) = rest {
                self.values[*index] = value;
                ended(*index, value);
            }
            rest.is_none()
        });
        stirred
    }

    pub fn is_moving(&self) -> bool {
        !self.motions.is_empty()
    }

    /// The latest instant that one step from `now` may reach.
    pub fn next_corner(&self, now: Time) -> Time {
        let corner = |(_, motion): &(usize, Motion)| match motion {
            Motion::Ramp { from, to, .. } => to.t.min(now + Time((to.t - from.t).0 / STEPS_PER_RAMP + 1)),
            Motion::Pulses { train, .. } => train.next_edge(now),
            Motion::Log { series, next } => series.get(*next).map_or(Time::NEVER, |point| point.t),
        };
        self.motions.iter().map(corner).min().unwrap_or(Time::NEVER)
    }

    /// The index and number of each key on the move, at a time within the present step. Pulses give `supply_v`.
    pub fn moving(&self, t: Time, supply_v: f64) -> impl Iterator<Item = (usize, f64)> {
        let between = move |a: Point, b: Point| match t >= b.t {
            true => b.value,
            false => a.value + (b.value - a.value) * (t - a.t).0 as f64 / (b.t - a.t).0 as f64,
        };
        self.motions.iter().map(move |(index, motion)| match motion {
            Motion::Ramp { from, to, .. } => (*index, between(*from, *to)),
            Motion::Pulses { high, .. } => (*index, if *high { supply_v } else { 0.0 }),
            Motion::Log { series, next } => {
                let last = series[next.saturating_sub(1)];
                match (self.layout.keys[*index].kind, series.get(*next)) {
                    (Kind::Choice(_), _) => (*index, f64::from(last.value > LOGIC_THRESHOLD_V)),
                    (_, Some(&coming)) if *next > 0 => (*index, between(last, coming)),
                    _ => (*index, last.value),
                }
            }
        })
    }

    /// The keys that carry a repeating train, which is recorded as such rather than edge by edge.
    pub fn trains(&self) -> impl Iterator<Item = (usize, Train)> {
        self.motions.iter().filter_map(|(index, motion)| match motion {
            Motion::Pulses { train, once: false, .. } => Some((*index, *train)),
            _ => None,
        })
    }
}
