//! Whatever a user can set, by slider, file or `--set`.

use crate::units::{self, Time, Unit, unknown_name};

/// Faster trains would make long runs crawl, and no chip here responds to them differently.
const SHORTEST_PERIOD: Time = Time::from_millis(1);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    Number(f64),
    /// One of the key's words.
    Word(&'static str),
    /// High for `width`, once or in every `period`.
    Pulse {
        width: Time,
        period: Option<Time>,
    },
    /// Left to the circuit.
    Auto,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Number {
        unit: Unit,
        /// Anything else is refused as absurd. Values that are only outside the datasheet's range get a warning.
        accepted: (f64, f64),
        slider: (f64, f64),
    },
    Count {
        min: u32,
        max: u32,
    },
    Choice(&'static [&'static str]),
}

/// Where a key's control belongs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    /// An input of the chip; it is recorded as a signal.
    Pin,
    /// What happens around the circuit: supplies, loads, faults.
    Surroundings,
    Battery,
    /// How one cell differs from the rest.
    Balance,
    Component,
    Option,
    Interference,
    /// A parameter of the cell model.
    Cell,
    /// A toleranced figure of the chip.
    Figure,
}

#[derive(Clone, Debug)]
pub struct Key {
    pub name: &'static str,
    pub label: &'static str,
    pub help: &'static str,
    pub kind: Kind,
    pub group: Group,
    pub default: Value,
    /// Words that tie a voltage input to a share of the supply, which is the part's first key.
    pub straps: &'static [(&'static str, f64)],
    /// Values that have a button of their own beside the slider.
    pub buttons: &'static [(&'static str, f64)],
    pub takes_pulses: bool,
    /// The circuit drives it, unless it is given a number.
    pub driven: bool,
    /// It shapes the run, so it is set before the start and never by stimulus.
    pub fixed: bool,
    /// It exists only in a pack of at least this many cells.
    pub needs_cells: u32,
}

impl Key {
    fn new(name: &'static str, label: &'static str, group: Group, kind: Kind, default: Value) -> Self {
        Self {
            name,
            label,
            help: "",
            kind,
            group,
            default,
            straps: &[],
            buttons: &[],
            takes_pulses: false,
            driven: false,
            fixed: false,
            needs_cells: 0,
        }
    }

    pub fn number(
        name: &'static str,
        label: &'static str,
        group: Group,
        unit: Unit,
        default: f64,
        slider: (f64, f64),
    ) -> Self {
        Self::new(name, label, group, Kind::Number { unit, accepted: slider, slider }, Value::Number(default))
    }

    /// A voltage input of the chip, with a slider from zero.
    pub fn pin(name: &'static str, label: &'static str, default: f64, slider_max: f64) -> Self {
        Self::number(name, label, Group::Pin, Unit::Volt, default, (0.0, slider_max)).accepting(-10.0, 100.0)
    }

    /// A resistor, capacitor or inductor; it takes values well beyond its slider.
    pub fn component(name: &'static str, label: &'static str, unit: Unit, default: f64, slider: (f64, f64)) -> Self {
        Self::number(name, label, Group::Component, unit, default, slider).accepting(slider.0 / 1e3, slider.1 * 1e3)
    }

    pub fn count(name: &'static str, label: &'static str, group: Group, default: u32, min: u32, max: u32) -> Self {
        Self::new(name, label, group, Kind::Count { min, max }, Value::Number(default.into()))
    }

    /// The first word is the default.
    pub fn choice(name: &'static str, label: &'static str, group: Group, words: &'static [&'static str]) -> Self {
        Self::new(name, label, group, Kind::Choice(words), Value::Word(words[0]))
    }

    pub fn accepting(mut self, low: f64, high: f64) -> Self {
        if let Kind::Number { accepted, .. } = &mut self.kind {
            *accepted = (low, high);
        }
        self
    }

    /// The first word is the default.
    pub fn strapped(self, straps: &'static [(&'static str, f64)]) -> Self {
        Self { straps, default: Value::Word(straps[0].0), ..self }
    }

    /// A supply, with buttons to pull its plug and put it back.
    pub fn pluggable(self) -> Self {
        Self { buttons: &[("unplug", 0.0), ("plug in", 5.0)], ..self }
    }

    pub fn fixed(self) -> Self {
        Self { fixed: true, ..self }
    }

    pub fn help(self, help: &'static str) -> Self {
        Self { help, ..self }
    }

    pub fn unit(&self) -> Unit {
        match self.kind {
            Kind::Number { unit, .. } => unit,
            Kind::Count { .. } | Kind::Choice(_) => Unit::None,
        }
    }

    /// Reads a value for this key. The error names the key, the value and what is accepted.
    pub fn parse(&self, text: &str) -> Result<Value, String> {
        self.parse_unnamed(text.trim()).map_err(|cause| format!("{}: {cause}", self.name))
    }

    fn parse_unnamed(&self, text: &str) -> Result<Value, String> {
        let (unit, (low, high)) = match self.kind {
            Kind::Choice(words) => {
                let word = words.iter().find(|word| word.eq_ignore_ascii_case(text));
                return word.map(|word| Value::Word(word)).ok_or_else(|| unknown_name("value", text, words));
            }
            Kind::Count { min, max } => {
                let count = units::parse(text, Unit::None).ok();
                let count = count.filter(|n| n.fract() == 0.0 && (f64::from(min)..=f64::from(max)).contains(n));
                return count
                    .map(Value::Number)
                    .ok_or_else(|| format!("'{text}' is not a whole number from {min} to {max}"));
            }
            Kind::Number { unit, accepted, .. } => (unit, accepted),
        };
        if let Some((word, _)) = self.straps.iter().find(|(word, _)| word.eq_ignore_ascii_case(text)) {
            return Ok(Value::Word(word));
        }
        if self.driven && text.eq_ignore_ascii_case("auto") {
            return Ok(Value::Auto);
        }
        if self.takes_pulses && text.get(..5).is_some_and(|start| start.eq_ignore_ascii_case("pulse")) {
            return parse_pulse(text);
        }
        let number = units::parse(text, unit).map_err(|cause| match self.other_forms() {
            none if none.is_empty() => cause,
            forms => format!("{cause}; it also takes {}", forms.join(", ")),
        })?;
        if (low..=high).contains(&number) {
            Ok(Value::Number(number))
        } else {
            Err(format!("'{text}' is out of range; it takes {} to {}", units::show(low, unit), units::show(high, unit)))
        }
    }

    /// What a numeric key takes besides numbers.
    pub fn other_forms(&self) -> Vec<&'static str> {
        let mut forms: Vec<&str> = self.straps.iter().map(|(word, _)| *word).collect();
        forms.extend(self.driven.then_some("auto"));
        forms.extend(self.takes_pulses.then_some("pulse(WIDTH), pulse(WIDTH,PERIOD)"));
        forms
    }

    /// Text that [`Self::parse`] reads back to the same value.
    pub fn text(&self, value: Value) -> String {
        match value {
            Value::Number(number) => units::exact(number, self.unit()),
            Value::Word(word) => word.into(),
            Value::Pulse { width, period: None } => format!("pulse({})", width.exact()),
            Value::Pulse { width, period: Some(period) } => format!("pulse({},{})", width.exact(), period.exact()),
            Value::Auto => "auto".into(),
        }
    }

    /// The number that a model reads for a steady value: a choice's index, or a strap's voltage.
    pub fn level(&self, value: Value, supply_v: f64) -> f64 {
        match (value, self.kind) {
            (Value::Number(number), _) => number,
            (Value::Word(word), Kind::Choice(words)) => words.iter().position(|w| *w == word).unwrap_or(0) as f64,
            (Value::Word(word), _) => self.straps.iter().find(|(w, _)| *w == word).map_or(0.0, |s| s.1 * supply_v),
            (Value::Pulse { .. } | Value::Auto, _) => 0.0,
        }
    }
}

fn parse_pulse(text: &str) -> Result<Value, String> {
    let malformed = || format!("'{text}' is not pulse(WIDTH) or pulse(WIDTH,PERIOD)");
    let inside = text[5..].trim().strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).ok_or_else(malformed)?;
    let (width, period) = match inside.split(',').collect::<Vec<_>>()[..] {
        [width] => (Time::parse(width)?, None),
        [width, period] => (Time::parse(width)?, Some(Time::parse(period)?)),
        _ => return Err(malformed()),
    };
    match period {
        _ if width == Time::ZERO => Err(format!("'{text}' has no width; the shortest is 1 ns")),
        Some(period) if period <= width => Err(format!("'{text}' needs a period longer than its width")),
        Some(period) if period < SHORTEST_PERIOD => {
            Err(format!("'{text}' needs a period of at least {SHORTEST_PERIOD}"))
        }
        _ => Ok(Value::Pulse { width, period }),
    }
}
