//! Datasheet figures with their tolerances and sources.

use crate::units::Unit;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spec {
    pub min: f64,
    pub typ: f64,
    pub max: f64,
}

impl Spec {
    pub const fn new(min: f64, typ: f64, max: f64) -> Self {
        Self { min, typ, max }
    }

    /// A figure for which no tolerance is published.
    pub const fn exact(typ: f64) -> Self {
        Self::new(typ, typ, typ)
    }

    pub const fn within(typ: f64, share: f64) -> Self {
        Self::new(typ * (1.0 - share), typ, typ * (1.0 + share))
    }

    pub const fn between(min: f64, max: f64) -> Self {
        Self::new(min, (min + max) / 2.0, max)
    }

    pub fn at(self, corner: Corner) -> f64 {
        match corner {
            Corner::Typ => self.typ,
            Corner::Min => self.min,
            Corner::Max => self.max,
        }
    }
}

/// Every figure at its typical, lowest or highest value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Corner {
    Typ,
    Min,
    Max,
}

impl Corner {
    pub const ALL: [Self; 3] = [Self::Typ, Self::Min, Self::Max];
    pub const NAMES: [&str; 3] = ["typ", "min", "max"];
}

/// How far a figure or a rule can be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Basis {
    Datasheet,
    /// The datasheet is silent.
    Assumed,
    /// The datasheet is unclear or contradicts itself, and one reading was chosen.
    Conflict,
}

#[derive(Clone, Debug)]
pub struct Figure {
    /// The key that overrides it, such as `chip.v_mcv`.
    pub key: &'static str,
    pub symbol: &'static str,
    pub what: &'static str,
    pub spec: Spec,
    pub unit: Unit,
    /// Where the datasheet gives it.
    pub source: &'static str,
    pub basis: Basis,
    /// Why it is assumed, or how the conflict was settled.
    pub note: &'static str,
    /// The figure that this one scales with, as every interval does with its oscillator.
    pub follows: Option<&'static str>,
}

impl Figure {
    pub fn new(key: &'static str, symbol: &'static str, spec: Spec, unit: Unit, what: &'static str) -> Self {
        Self { key, symbol, what, spec, unit, source: "", basis: Basis::Datasheet, note: "", follows: None }
    }

    pub fn from(self, source: &'static str) -> Self {
        Self { source, ..self }
    }

    pub fn assumed(self, note: &'static str) -> Self {
        Self { basis: Basis::Assumed, note, ..self }
    }

    pub fn conflict(self, note: &'static str) -> Self {
        Self { basis: Basis::Conflict, note, ..self }
    }

    pub fn following(self, key: &'static str) -> Self {
        Self { follows: Some(key), ..self }
    }

    /// Whether it differs from chip to chip, and on its own.
    pub fn varies(&self) -> bool {
        self.follows.is_none() && self.spec.min < self.spec.max
    }
}

/// The figures of one specimen of a part.
#[derive(Clone, Debug)]
pub struct Figures {
    table: &'static [Figure],
    values: Vec<f64>,
}

impl Figures {
    /// `choose` gives the value of each figure that [varies](Figure::varies).
    pub fn new(table: &'static [Figure], mut choose: impl FnMut(&Figure) -> f64) -> Self {
        let values =
            table.iter().map(|figure| if figure.varies() { choose(figure) } else { figure.spec.typ }).collect();
        let mut figures = Self { table, values };
        for (index, figure) in table.iter().enumerate() {
            if let Some(leader) = table.iter().position(|other| Some(other.key) == figure.follows) {
                figures.values[index] *= figures.values[leader] / table[leader].spec.typ;
            }
        }
        figures
    }

    /// The figure with this key, if the part has it.
    pub fn find(&self, key: &str) -> Option<f64> {
        self.table.iter().position(|figure| figure.key == key).map(|index| self.values[index])
    }

    /// A figure that the part is known to have.
    pub fn get(&self, key: &str) -> f64 {
        self.find(key).unwrap_or_else(|| panic!("the part's description lacks {key}"))
    }
}
