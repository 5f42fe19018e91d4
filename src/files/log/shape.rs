//! Telling data, titles and units apart by what a row's cells look like.

use std::collections::BTreeMap;

use super::dialect::Kind;
use super::measure::Measure;
use super::title::{Title, unbracketed};

#[derive(Clone)]
pub struct Row {
    pub line: usize,
    pub cells: Vec<String>,
    kinds: Vec<Kind>,
}

impl Row {
    pub fn new(line: usize, mut cells: Vec<String>) -> Self {
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
        Self { line, kinds: cells.iter().map(|cell| Kind::of(cell)).collect(), cells }
    }

    pub fn cell(&self, at: usize) -> &str {
        self.cells.get(at).map_or("", String::as_str)
    }

    pub fn kind(&self, at: usize) -> Kind {
        self.kinds.get(at).copied().unwrap_or(Kind::Empty)
    }

    pub fn has_values(&self) -> bool {
        self.kinds.iter().any(|kind| kind.is_value())
    }

    /// Whether the row starts with a word, as a remark or a row of titles does.
    pub fn is_words(&self) -> bool {
        let first = self.cells.iter().position(|cell| !cell.is_empty()).unwrap_or(0);
        self.kind(first) != Kind::Number && !self.cell(first).starts_with(|c: char| c.is_ascii_digit() || c == '$')
    }

    pub fn shape(&self) -> Shape {
        Shape(self.kinds.iter().copied().enumerate().filter(|(_, kind)| kind.is_value()).collect())
    }
}

/// The places and kinds of a row's values.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Shape(Vec<(usize, Kind)>);

impl Shape {
    /// The shape that holds the most of the file. Wide rows count for more, since settings come one to a line.
    pub fn commonest(rows: &[Row]) -> Option<Self> {
        let mut weights = BTreeMap::new();
        for (at, row) in rows.iter().enumerate() {
            let shape = row.shape();
            let is_setting = shape.0.len() == 1 && (shape.0[0].0 > 0 || shape.0[0].1 == Kind::Labelled);
            let weight = shape.0.len().min(4) * if is_setting { 1 } else { 8 };
            let (total, last) = weights.entry(shape).or_insert((0, 0));
            (*total, *last) = (*total + weight, at);
        }
        weights
            .into_iter()
            .filter(|(shape, _)| !shape.0.is_empty())
            .max_by_key(|(_, rank)| *rank)
            .map(|(shape, _)| shape)
    }

    pub fn places(&self) -> impl Iterator<Item = usize> {
        self.0.iter().map(|(at, _)| *at)
    }

    pub fn count(&self, test: impl Fn(usize) -> bool) -> usize {
        self.places().filter(|at| test(*at)).count()
    }

    /// Whether a row is data, perhaps with a gap or a fault.
    pub fn fits(&self, row: &Row) -> bool {
        let same = self.0.iter().filter(|(at, kind)| row.kind(*at) == *kind).count();
        let (first, kind) = self.0[0];
        same > 0
            && same >= self.count(|at| row.kind(at) == Kind::Text)
            && [kind, Kind::Empty].contains(&row.kind(first))
    }

    pub fn is_titles(&self, row: &Row) -> bool {
        let (first, texts) = (self.0[0].0, self.count(|at| row.kind(at) == Kind::Text));
        // Some oscilloscopes call their channels 1 and 2, and leave the time without a title.
        let channels = self.count(|at| row.cell(at).len() == 1 && row.kind(at) == Kind::Number);
        let is_axis = || row.cell(first).starts_with(['x', 'X']) || Title::read(row.cell(first), "").is_time();
        let has_no_values = self.count(|at| row.kind(at).is_value()) == 0;
        let opening = self.places().map(|at| row.cell(at)).find(|cell| !cell.is_empty()).unwrap_or("");
        let is_setting = opening.ends_with(':') || opening.contains('=') || opening.contains(": ");
        let has_stamps = self.count(|at| matches!(row.kind(at), Kind::Stamp(_))) > 0;
        !(is_setting || has_stamps)
            && (texts * 2 > self.0.len()
                || (texts + channels == self.0.len() && is_axis())
                || (texts > 0 && texts + 1 == self.0.len() && row.cell(first).is_empty() && has_no_values))
    }

    /// How many of a row's cells are titles that mean something to this reader.
    pub fn recognised(&self, row: &Row) -> usize {
        self.count(|at| Title::read(row.cell(at), "").is_recognised())
    }

    pub fn is_units(&self, row: &Row) -> bool {
        let is_unit = |at| Measure::parse(unbracketed(row.cell(at))).is_some();
        let is_bracketed = |at| row.cell(at).starts_with(['(', '[']) && row.kind(at) == Kind::Text;
        let is_other_title = |at| {
            let title = Title::read(row.cell(at), "");
            !is_unit(at) && !row.cell(at).contains(['/', ':']) && (title.is_recognised() || row.kind(at).is_value())
        };
        let units = self.count(|at| (is_unit(at) && row.cell(at) != "-") || is_bracketed(at));
        units > 0 && units * 3 >= self.count(|at| row.kind(at) == Kind::Text) && self.count(is_other_title) == 0
    }
}
