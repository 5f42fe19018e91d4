//! The two converters, cycle by cycle.
//!
//! Between switching instants each converter is a linear circuit with two states. [`linear`] solves such an interval
//! exactly and finds where it ends, so there is no time step.

mod bench;
mod hysteretic;
mod linear;
mod machine;
mod recorder;
pub mod reference;
mod setup;
mod spice;
mod steady;
mod synchronous;
#[cfg(test)]
mod tests;

pub use setup::Setup;

use crate::chip::{self, Application, Device, Key, Kind, Part, State, Threshold, Value};
use crate::sim::Lane;
use crate::trace::Record;
use crate::units::Unit;

/// A step is applied at the first share of the duration, and taken back at the second.
const STEP_SHARES: (f64, f64) = (0.15, 0.55);

/// The parts that have a switching converter.
pub fn parts() -> impl Iterator<Item = &'static Part> {
    chip::parts().iter().filter(|part| converter_of(part).is_some())
}

fn converter_of(part: &Part) -> Option<&'static Converter> {
    match part.application {
        Application::Buck => Some(&hysteretic::CONVERTER),
        Application::Linear => Some(&synchronous::CONVERTER),
        Application::GatedSource | Application::Protector => None,
    }
}

/// One kind of converter.
#[derive(Debug)]
struct Converter {
    keys: fn(&Part) -> Vec<Key>,
    study: fn(&Setup) -> Result<Study, String>,
    plots: fn(&Setup) -> Vec<Plot>,
    netlist: fn(&Setup, Option<f64>) -> Result<String, String>,
    assumptions: &'static [&'static str],
    examples: &'static [Example],
}

/// Settings that show one behaviour.
#[derive(Debug)]
pub struct Example {
    pub label: &'static str,
    pub help: &'static str,
    apply: fn(&mut Setup),
}

impl Example {
    /// Keeps the components.
    pub fn apply_to(&self, setup: &mut Setup) {
        setup.set("duration", Value::Auto);
        (self.apply)(setup);
    }
}

/// One number that a study found.
#[derive(Clone, Debug, PartialEq)]
pub struct Finding {
    /// Its name in JSON.
    pub name: &'static str,
    pub label: &'static str,
    pub value: f64,
    pub unit: Unit,
}

impl Finding {
    fn new(name: &'static str, label: &'static str, value: f64, unit: Unit) -> Self {
        Self { name, label, value, unit }
    }
}

/// A converter's steady state, and its waveforms through the chosen test.
#[derive(Clone, Debug)]
pub struct Study {
    /// The steady state, for a converter that has states.
    pub mode: Option<State>,
    pub steady: Vec<Finding>,
    /// What the test showed, unless it is the steady one.
    pub transient: Vec<Finding>,
    /// Where the design leaves the datasheet's range, or the model's.
    pub warnings: Vec<String>,
    pub record: Record,
    /// The signals worth a lane in this test.
    pub lanes: Vec<Lane>,
    pub thresholds: Vec<Threshold>,
}

impl Study {
    /// Its own warnings, and those about its record.
    pub fn all_warnings(&self) -> impl Iterator<Item = &String> {
        self.warnings.iter().chain(self.record.warnings.iter().map(|warning| &warning.text))
    }
}

/// A steady-state result against one key, on a logarithmic axis.
#[derive(Clone, Debug)]
pub struct Plot {
    pub key: Key,
    /// The result at the key's present value.
    pub here: Option<[f64; 2]>,
    pub result: &'static str,
    pub label: &'static str,
    pub unit: Unit,
    /// The datasheet's typical range of the result.
    pub typical: Option<(f64, f64)>,
    /// How to read it.
    pub note: &'static str,
    pub lines: Vec<Line>,
}

#[derive(Clone, Debug)]
pub struct Line {
    pub name: &'static str,
    pub points: Vec<[f64; 2]>,
}

impl Line {
    /// `result` at `count` values spread logarithmically over `range`, wherever it has one.
    fn sweep(name: &'static str, (low, high): (f64, f64), count: u32, result: impl Fn(f64) -> Option<f64>) -> Self {
        let values = (0..count).map(|index| low * (high / low).powf(f64::from(index) / f64::from(count - 1)));
        Self { name, points: values.filter_map(|value| Some([value, result(value)?])).collect() }
    }
}

/// What the loop watches gets the most room, and a stimulus the least.
fn lanes(signals: impl IntoIterator<Item = &'static str>) -> Vec<Lane> {
    let height = |signal| match signal {
        "v_in" | "v_bat" | "i_load" => 0.6,
        "sw" => 0.8,
        "v_out" | "sns" => 1.3,
        _ => 1.0,
    };
    signals.into_iter().map(|signal| Lane { signal, height: height(signal) }).collect()
}

/// The next of 1, 2 and 5 times a power of ten. On such a time base the cycles visibly stretch as a slider moves.
fn time_base_s(at_least_s: f64) -> f64 {
    let decade = 10f64.powf(at_least_s.log10().floor());
    [1.0, 2.0, 5.0].into_iter().map(|digit| digit * decade).find(|base| *base >= at_least_s).unwrap_or(10.0 * decade)
}

/// The key's slider, widened to take in `value`.
fn range_around(key: &Key, value: f64) -> (f64, f64) {
    match key.kind {
        Kind::Number { slider: (low, high), .. } => (low.min(value), high.max(value)),
        Kind::Count { .. } | Kind::Choice(_) => (value, value),
    }
}

impl Setup {
    /// The error says which values cannot work together.
    pub fn study(&self) -> Result<Study, String> {
        (self.converter.study)(self)
    }

    pub fn plots(&self) -> Vec<Plot> {
        (self.converter.plots)(self)
    }

    /// The power stage in its steady state, for ngspice.
    pub fn netlist(&self) -> Result<String, String> {
        (self.converter.netlist)(self, None)
    }

    /// A heading for exported waveforms.
    pub fn title(&self) -> String {
        let test = self.key("test").map(|key| key.text(self.value(key.name))).unwrap_or_default();
        format!("{} converter: {test}", self.part.name)
    }

    /// What the model takes for granted.
    pub fn assumptions(&self) -> &'static [&'static str] {
        self.converter.assumptions
    }

    pub fn examples(&self) -> &'static [Example] {
        self.converter.examples
    }

    /// The converter's state diagram, if it has one of its own.
    pub fn device(&self) -> Option<&'static Device> {
        self.part.devices.iter().find(|device| device.name == synchronous::DEVICE)
    }
}
