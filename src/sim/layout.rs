//! Every key and signal of a part on a bench.

use std::sync::OnceLock;

use crate::chip::{self, Corner, Group, Key, Kind, Part, Signal, SignalKind, Value};
use crate::circuit;
use crate::circuit::cell::{Cell, Chemistry};
use crate::units::Unit;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bench {
    /// The user drives the chip's pins.
    Pins,
    /// A battery and its application circuit drive them.
    Circuit,
}

impl Bench {
    pub const ALL: [Self; 2] = [Self::Pins, Self::Circuit];
    pub const NAMES: [&str; 2] = ["pins", "circuit"];

    pub fn label(self) -> &'static str {
        ["pin bench", "circuit bench"][self as usize]
    }

    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }
}

#[derive(Debug)]
pub struct Layout {
    /// The part's own come first, in their order.
    pub keys: Vec<Key>,
    /// One slot for each of the part's keys, filled if it is a pin; then its outputs; then the circuit's signals.
    pub(super) slots: Vec<Option<Signal>>,
}

impl Layout {
    pub fn of(part: &'static Part, bench: Bench, chemistry: Chemistry) -> &'static Self {
        static LAYOUTS: OnceLock<Vec<[OnceLock<Layout>; 3]>> = OnceLock::new();
        let layouts = LAYOUTS.get_or_init(|| chip::parts().iter().map(|_| Default::default()).collect());
        let index = chip::parts().iter().position(|other| other == part).unwrap_or(0);
        let variant = if bench == Bench::Pins { 0 } else { 1 + usize::from(chemistry.is_nickel()) };
        layouts[index][variant].get_or_init(|| Self::new(part, bench, chemistry))
    }

    fn new(part: &Part, bench: Bench, chemistry: Chemistry) -> Self {
        let mut keys = part.keys.clone();
        let mut slots: Vec<_> = keys.iter().map(pin_signal).chain(part.outputs.iter().cloned().map(Some)).collect();
        if bench == Bench::Circuit {
            for key in keys.iter_mut().filter(|key| circuit::driven_pins(part.application, key)) {
                (key.driven, key.default) = (true, Value::Auto);
            }
            keys.extend(circuit::keys(part));
            keys.extend(Cell::parameters(chemistry).map(|parameter| {
                let range = (parameter.min, parameter.max);
                Key::number(parameter.key, parameter.label, Group::Cell, parameter.unit, parameter.min, range)
                    .help(parameter.help)
            }));
            slots.extend(circuit::signals().map(Some));
        }
        if keys.iter().any(|key| key.name == "ts") {
            keys.extend(interference());
        }
        keys.push(
            Key::choice("corner", "Chip corner", Group::Figure, &Corner::NAMES)
                .fixed()
                .help("Puts every toleranced figure of the chip at its typical, lowest or highest value."),
        );
        keys.extend(part.figures.iter().filter(|figure| figure.varies()).map(|figure| {
            let range = (figure.spec.min, figure.spec.max);
            Key::number(figure.key, figure.symbol, Group::Figure, figure.unit, figure.spec.typ, range)
                .accepting(range.0 - range.0.abs() * 1e-9, range.1 + range.1.abs() * 1e-9)
                .fixed()
                .help(figure.what)
        }));
        Self { keys, slots }
    }

    pub fn index(&self, name: &str) -> Option<usize> {
        self.keys.iter().position(|key| key.name == name)
    }
}

fn pin_signal(key: &Key) -> Option<Signal> {
    let kind =
        if let Kind::Choice(words) = key.kind { SignalKind::Logic(words) } else { SignalKind::Analog(key.unit()) };
    (key.group == Group::Pin)
        .then(|| Signal { needs_cells: key.needs_cells, ..Signal::new(key.name, key.label, kind, key.help) })
}

fn interference() -> [Key; 6] {
    const NOISE: &str =
        "RMS of seeded random noise. It reaches the chip's samples; its comparators are taken to be filtered.";
    const RIPPLE: &str =
        "Peak of a mains-frequency sine. An averaging window rejects most of it; a single reading does not.";
    let volts = |name, label, most_v, help| {
        Key::number(name, label, Group::Interference, Unit::Volt, 0.0, (0.0, most_v)).accepting(0.0, 10.0).help(help)
    };
    [
        volts("noise_bat", "Noise on BAT", 0.02, NOISE),
        volts("ripple_bat", "Ripple on BAT", 0.1, RIPPLE),
        volts("noise_ts", "Noise on TS", 0.05, NOISE),
        volts("ripple_ts", "Ripple on TS", 0.1, RIPPLE),
        Key {
            buttons: &[("50", 50.0), ("60", 60.0)],
            ..Key::number("mains", "Ripple frequency", Group::Interference, Unit::Hertz, 50.0, (40.0, 130.0))
        }
        .accepting(1.0, 400.0)
        .help("50 Hz or 60 Hz, or twice that after a full-wave rectifier. At exactly 50 Hz every sample meets the ripple at the same phase, which flatters a design: try 50.02 Hz too."),
        Key::count("seed", "Noise seed", Group::Interference, 1, 0, u32::MAX)
            .help("The same seed gives the same noise."),
    ]
}
