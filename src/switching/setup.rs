//! The values that describe one converter and the test that it is put through.

use std::sync::Arc;

use super::{Converter, converter_of};
use crate::chip::{self, Corner, Figures, Group, Key, Part, Value};
use crate::units::{Unit, unknown_name};

#[derive(Clone, Debug)]
pub struct Setup {
    pub part: &'static Part,
    /// Those of the `corner` key, unless a caller puts another specimen's here.
    pub figures: Figures,
    pub(super) converter: &'static Converter,
    keys: Arc<[Key]>,
    values: Vec<Value>,
}

impl Setup {
    /// The part's typical circuit.
    pub fn new(part: &'static Part) -> Result<Self, String> {
        let converter = converter_of(part).ok_or_else(|| {
            let choices: Vec<&str> = super::parts().map(|part| part.id).collect();
            format!("the {} has no switching converter; the choices are: {}", part.name, choices.join(", "))
        })?;
        let keys: Arc<[Key]> = (converter.keys)(part).into_iter().chain(common_keys()).collect();
        let values = keys.iter().map(|key| key.default).collect();
        Ok(Self { part, figures: part.figures_at(Corner::Typ), converter, keys, values })
    }

    /// The typical circuit of the part with this name, changed by keys and values as they are typed.
    pub fn parse<'a>(part: &str, pairs: impl IntoIterator<Item = (&'a str, &'a str)>) -> Result<Self, String> {
        let mut setup = Self::new(chip::part(part)?)?;
        for (name, text) in pairs {
            let key =
                setup.key(name).ok_or_else(|| unknown_name("key", name, setup.keys.iter().map(|key| key.name)))?;
            setup.set(key.name, key.parse(text)?);
        }
        Ok(setup)
    }

    pub fn keys(&self) -> &Arc<[Key]> {
        &self.keys
    }

    pub fn key(&self, name: &str) -> Option<&Key> {
        self.keys.iter().find(|key| key.name.eq_ignore_ascii_case(name))
    }

    /// Sets a key that the converter is known to have to a value that the key accepts.
    pub fn set(&mut self, name: &str, value: Value) {
        let index = self.index(name);
        self.values[index] = value;
        if name == "corner" {
            self.figures = self.part.figures_at(Corner::ALL[self.number(name) as usize]);
        }
    }

    pub(super) fn with(&self, name: &str, value: Value) -> Self {
        let mut changed = self.clone();
        changed.set(name, value);
        changed
    }

    pub fn value(&self, name: &str) -> Value {
        self.values[self.index(name)]
    }

    /// A number, or the index of a choice.
    pub fn number(&self, name: &str) -> f64 {
        let index = self.index(name);
        self.keys[index].level(self.values[index], 0.0)
    }

    pub(super) fn is(&self, name: &str, word: &'static str) -> bool {
        self.value(name) == Value::Word(word)
    }

    /// How long to simulate, if it is not left to the test.
    pub fn duration_s(&self) -> Option<f64> {
        (self.value("duration") != Value::Auto).then(|| self.number("duration"))
    }

    /// Whether the key makes a difference in the chosen test.
    pub fn uses(&self, name: &str) -> bool {
        match name {
            "i_step" => self.is("test", "load-step"),
            "v_step" => self.is("test", "line-step"),
            _ => true,
        }
    }

    /// The arguments of `switching` that describe this setup.
    pub fn arguments(&self) -> String {
        format!("{} {}", self.part.id, self.pairs(|_, _| true))
    }

    /// A caption for exported waveforms, short enough for one line: what they do not show by themselves.
    pub fn caption(&self) -> String {
        self.pairs(|key, value| match key.name {
            "test" | "duration" | "en" | "i_step" | "v_step" => false,
            "corner" | "vcc" | "v_diode" | "r_mto" | "c_mto" => value != key.default,
            _ => true,
        })
    }

    fn pairs(&self, wanted: impl Fn(&Key, Value) -> bool) -> String {
        let pairs =
            self.keys.iter().zip(&self.values).filter(|(key, value)| self.uses(key.name) && wanted(key, **value));
        let pairs: Vec<_> =
            pairs.map(|(key, value)| format!("{}={}", key.name, key.text(*value).replace(' ', ""))).collect();
        pairs.join(" ")
    }

    fn index(&self, name: &str) -> usize {
        let index = self.keys.iter().position(|key| key.name == name);
        index.unwrap_or_else(|| panic!("the {}'s converter has no key {name}", self.part.name))
    }
}

fn common_keys() -> [Key; 2] {
    let duration = Key::number("duration", "Duration", Group::Option, Unit::Second, 0.0, (10e-6, 10e-3))
        .accepting(1e-6, 100.0)
        .help("How long the waveforms run. With auto, long enough to show the test.");
    [
        Key { default: Value::Auto, driven: true, ..duration },
        Key::choice("corner", "Corner", Group::Option, &Corner::NAMES)
            .help("Every toleranced figure of the chip at its typical, lowest or highest value."),
    ]
}
