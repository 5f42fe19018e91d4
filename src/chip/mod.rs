//! The chips: pins in, pins and transitions out.
//!
//! Each family is a description ([`Part`]) and a state machine ([`Chip`]). The machine states its ways out as
//! [`Rules`], and transitions, their explanations, the exits on screen and the instants to solve for all come from those.

pub mod bq2000t;
pub mod bq2002;
pub mod bq2501x;
pub mod bq77pl157;
mod diagram;
mod figure;
mod key;
mod part;
mod rules;
mod sampler;
mod test;
mod timer;
mod wave;

use std::sync::LazyLock;

pub use diagram::{Arrow, Cause, Device, Node, Phase, State};
pub use figure::{Basis, Corner, Figure, Figures, Spec};
pub use key::{Group, Key, Kind, Value};
pub use part::{Application, PackagePin, Part, Ruling, Signal, SignalKind, Threshold};
pub use rules::{Exit, Rules, Scan, Transition};
pub use test::{Quantity, Test};
pub use wave::{Interference, Reading, Ripple, Shape, Train};

use crate::units::{Time, unknown_name};

pub const MOST_DEVICES: usize = 3;
/// A supply under this is absent rather than out of range.
const ABSENT_V: f64 = 0.5;

pub fn parts() -> &'static [Part] {
    static PARTS: LazyLock<Vec<Part>> = LazyLock::new(|| {
        [bq2002::parts(), bq2000t::parts(), bq2501x::parts(), bq77pl157::parts()].into_iter().flatten().collect()
    });
    &PARTS
}

/// The part with this name, in any letter case.
pub fn part(name: &str) -> Result<&'static Part, String> {
    let found = parts().iter().find(|part| part.id.eq_ignore_ascii_case(name.trim()));
    found.ok_or_else(|| unknown_name("part", name, parts().iter().map(|part| part.id)))
}

/// What a chip sees at one instant.
#[derive(Clone, Copy)]
pub struct Inputs<'a> {
    pub now: Time,
    /// One number for each of the part's keys, in their order; a choice is its index.
    pub pins: &'a [f64],
    /// Noise and hum reach the sampling converter only: the comparators are taken to be filtered.
    pub on_bat: Interference,
    pub on_ts: Interference,
}

/// What a chip reports besides transitions.
#[derive(Clone, Debug, PartialEq)]
pub enum Note {
    /// The converter took a sample of the input with this key index; it replaces one of the same instant.
    Sample {
        pin: usize,
        volts: f64,
    },
    Warning {
        id: &'static str,
        text: String,
    },
}

/// What the chip asks of the power stage around it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Drive {
    /// A switch that passes an external source's current while the reading is 1.
    Gate(Reading),
    /// A buck stage, enabled by `gate`, that holds `sense_v` across its shunt and BAT at no more than `bat_limit_v`.
    Buck { gate: Reading, sense_v: f64, bat_limit_v: f64 },
    /// A pass transistor from `supply_v`. The chip itself takes `drain_a` from the battery and turns `loss_w` into heat.
    Linear { supply_v: f64, resistance_ohm: f64, limit_a: f64, limit_v: f64, drain_a: f64, loss_w: f64 },
}

/// A family's state machine. The engine calls `sense`, then takes rules until none holds.
pub trait Chip: Send + Sync {
    fn boxed_clone(&self) -> Box<dyn Chip>;

    /// How many of the part's devices are in use.
    fn devices(&self) -> usize {
        1
    }

    fn state(&self, device: usize) -> State;

    /// Brings latches, filters and samplers up to the present. A second call at one instant sees a step in the inputs.
    fn sense(&mut self, inputs: &Inputs, notes: &mut Vec<Note>);

    /// States the ways out of the present state, most urgent first, then whatever else must be watched.
    /// Which levels are watched may change only with the state or with an earlier level, so that instants compare.
    fn rules(&self, inputs: &Inputs, rules: &mut Rules);

    fn enter(&mut self, transition: Transition, inputs: &Inputs);

    /// One reading for each of the part's outputs, in their order.
    fn outputs(&self, inputs: &Inputs, readings: &mut [Reading]);

    fn drive(&self, inputs: &Inputs) -> Drive;

    /// The levels to mark on sliders and on the scope.
    fn thresholds(&self, inputs: &Inputs) -> Vec<Threshold>;
}
