//! A part's description of itself, from which every view of it is drawn.

use super::{Basis, Chip, Corner, Device, Figure, Figures, Key, Reading, Spec};
use crate::units::{Unit, digits};

/// The kind of circuit that a part is used in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Application {
    /// It gates an external current source.
    GatedSource,
    /// It runs a buck stage.
    Buck,
    /// It holds the pass transistor itself.
    Linear,
    /// It opens a FET in the pack's return.
    Protector,
}

#[derive(Debug)]
pub struct Part {
    /// In lower case, as on the command line.
    pub id: &'static str,
    pub name: &'static str,
    pub summary: &'static str,
    /// Its row in the comparison of parts: chemistry, what ends a charge, what follows it, time limit.
    pub traits: [&'static str; 4],
    pub application: Application,
    pub package: &'static str,
    /// From pin 1, counter-clockwise.
    pub pinout: Vec<PackagePin>,
    pub keys: Vec<Key>,
    pub outputs: Vec<Signal>,
    /// The signals that the pin bench's scope starts with.
    pub lanes: &'static [&'static str],
    pub figures: Vec<Figure>,
    pub rulings: Vec<Ruling>,
    pub devices: Vec<Device>,
    /// Builds an unpowered chip from its figures and the first values of its keys.
    pub build: fn(&Part, &Figures, &[f64]) -> Box<dyn Chip>,
}

impl PartialEq for Part {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl Part {
    /// One of the chip's own keys, without those of a circuit around it.
    pub fn key(&self, name: &str) -> Option<&Key> {
        self.keys.iter().find(|key| key.name == name)
    }

    pub fn figure(&self, key: &str) -> Option<&Figure> {
        self.figures.iter().find(|figure| figure.key == key)
    }

    /// The range of a figure that the part is known to have.
    pub fn spec(&self, key: &str) -> Spec {
        self.figure(key).unwrap_or_else(|| panic!("{} has no figure {key}", self.name)).spec
    }

    pub fn figures_at(&'static self, corner: Corner) -> Figures {
        Figures::new(&self.figures, |figure| figure.spec.at(corner))
    }
}

#[derive(Clone, Debug)]
pub struct PackagePin {
    pub name: &'static str,
    /// The signal whose value is shown at the pin; empty for none.
    pub signal: &'static str,
    /// Whether an LED usually hangs on it, lit when the pin is low.
    pub led: bool,
    /// For a pin that no signal explains.
    pub help: &'static str,
}

impl PackagePin {
    pub fn live(name: &'static str, signal: &'static str) -> Self {
        Self { name, signal, led: false, help: "" }
    }

    pub fn led(name: &'static str, signal: &'static str) -> Self {
        Self { led: true, ..Self::live(name, signal) }
    }

    pub fn plain(name: &'static str, help: &'static str) -> Self {
        Self { help, ..Self::live(name, "") }
    }

    pub fn ground(name: &'static str) -> Self {
        Self::plain(name, "Ground. Every voltage is measured from here.")
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SignalKind {
    Analog(Unit),
    /// The reading is an index into these words.
    Logic(&'static [&'static str]),
}

impl SignalKind {
    pub const OPEN_DRAIN: Self = Self::Logic(&["low", "z"]);
    pub const PUSH_PULL: Self = Self::Logic(&["low", "high"]);
}

/// Something that is recorded and can be put on the scope.
#[derive(Clone, Debug, PartialEq)]
pub struct Signal {
    pub name: &'static str,
    pub label: &'static str,
    pub kind: SignalKind,
    pub help: &'static str,
    /// It exists only in a pack of at least this many cells.
    pub needs_cells: u32,
}

impl Signal {
    pub fn new(name: &'static str, label: &'static str, kind: SignalKind, help: &'static str) -> Self {
        Self { name, label, kind, help, needs_cells: 0 }
    }

    pub fn analog(name: &'static str, label: &'static str, unit: Unit, help: &'static str) -> Self {
        Self::new(name, label, SignalKind::Analog(unit), help)
    }

    /// One value: a quantity, or a logic level's word.
    pub fn text(&self, value: f64) -> String {
        match self.kind {
            SignalKind::Analog(unit) => {
                digits(value, unit, if unit == Unit::Volt && value.abs() >= 1.0 { 5 } else { 4 })
            }
            SignalKind::Logic(words) => words[(value.round() as usize).min(words.len() - 1)].into(),
        }
    }

    /// A reading in full, with its pulses if it has any.
    pub fn describe(&self, reading: &Reading) -> String {
        match (self.kind, reading.pulses()) {
            (_, None) => self.text(reading.mean),
            (SignalKind::Logic(_), Some((train, level))) => {
                format!("{} for {} every {}", self.text(level), train.width, train.period)
            }
            (_, Some(_)) => format!("{} mean", self.text(reading.mean)),
        }
    }

    /// A reading in a few characters, for a drawing.
    pub fn brief(&self, reading: &Reading) -> String {
        match self.kind {
            SignalKind::Logic(_) if reading.pulses().is_some() => "pulses".into(),
            SignalKind::Logic(_) => self.text(reading.mean),
            SignalKind::Analog(unit) => digits(reading.mean, unit, if unit == Unit::Volt { 4 } else { 3 }),
        }
    }

    pub fn unit(&self) -> Unit {
        match self.kind {
            SignalKind::Analog(unit) => unit,
            SignalKind::Logic(_) => Unit::None,
        }
    }
}

/// A level that matters on a signal, or a band of them.
#[derive(Clone, Debug, PartialEq)]
pub struct Threshold {
    pub signal: &'static str,
    pub name: &'static str,
    /// The key of the figure behind it.
    pub figure: &'static str,
    pub value: f64,
    /// The top of the band, if it is one.
    pub band_top: Option<f64>,
}

impl Threshold {
    pub fn new(signal: &'static str, name: &'static str, figure: &'static str, value: f64) -> Self {
        Self { signal, name, figure, value, band_top: None }
    }

    pub fn up_to(self, top: f64) -> Self {
        Self { band_top: Some(top), ..self }
    }
}

/// How a behaviour was settled where the datasheet does not settle it.
#[derive(Clone, Debug)]
pub struct Ruling {
    /// The key, signal or state that it affects.
    pub about: &'static str,
    pub basis: Basis,
    pub text: &'static str,
}

impl Ruling {
    pub fn assumed(about: &'static str, text: &'static str) -> Self {
        Self { about, basis: Basis::Assumed, text }
    }

    pub fn conflict(about: &'static str, text: &'static str) -> Self {
        Self { about, basis: Basis::Conflict, text }
    }
}
