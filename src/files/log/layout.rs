//! Where the table lies among the titles, settings and notes around it.

use std::collections::BTreeMap;

use super::RawRow;
use super::choices::Named;
use super::dialect::Kind;
use super::measure::Measure;
use super::notes::{Notes, excerpt};
use super::split::{Delimiter, Sample, Splitter};
use super::title::{Stated, Title, unbracketed};

const MOST_COLUMNS: usize = 2000;
/// How many other lines may stand between the titles and the data.
const MOST_NOTES: usize = 6;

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

    /// Whether the row starts with a word, as a remark or a row of titles does.
    pub fn is_words(&self) -> bool {
        let first = self.cells.iter().position(|cell| !cell.is_empty()).unwrap_or(0);
        self.kind(first) != Kind::Number && !self.cell(first).starts_with(|c: char| c.is_ascii_digit() || c == '$')
    }

    fn shape(&self) -> Shape {
        Shape(self.kinds.iter().copied().enumerate().filter(|(_, kind)| kind.is_value()).collect())
    }
}

/// The places and kinds of a row's values.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Shape(Vec<(usize, Kind)>);

impl Shape {
    /// The shape that holds the most of the file. Wide rows count for more, since settings come one to a line.
    fn commonest(rows: &[Row]) -> Option<Self> {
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

    fn count(&self, test: impl Fn(usize) -> bool) -> usize {
        self.places().filter(|at| test(*at)).count()
    }

    fn fits(&self, row: &Row) -> bool {
        let same = self.0.iter().filter(|(at, kind)| row.kind(*at) == *kind).count();
        let (first, kind) = self.0[0];
        same > 0
            && same >= self.count(|at| row.kind(at) == Kind::Text)
            && [kind, Kind::Empty].contains(&row.kind(first))
    }

    fn is_titles(&self, row: &Row) -> bool {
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

    fn recognised(&self, row: &Row) -> usize {
        self.count(|at| Title::read(row.cell(at), "").is_recognised())
    }

    fn is_units(&self, row: &Row) -> bool {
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

pub struct Layout {
    pub delimiter: Delimiter,
    pub shape: Shape,
    /// The sampled lines from the start of the file.
    pub head: Vec<Row>,
    pub titles: Option<Row>,
    pub units: Option<Row>,
    /// The first line below the titles.
    pub first_line: usize,
    /// The sampled rows that look like data.
    pub data: Vec<Row>,
}

impl Layout {
    pub fn find(sample: &Sample, delimiter: Delimiter) -> Result<Self, String> {
        let mut splitter = Splitter::new(delimiter);
        let head = sample.head.iter().map(|(number, line)| Row::new(*number, splitter.owned(line)));
        let head: Vec<Row> = head.filter(|row| !row.cells.is_empty()).collect();
        let shape = Shape::commonest(&head).ok_or_else(|| no_table(sample, delimiter))?;
        let start = first_data_row(&head, &shape);
        let (titles, units) = header(&head[..start], &shape);
        let later = sample.later.iter().map(|line| Row::new(0, splitter.owned(line)));
        let data: Vec<Row> = head[start..].iter().cloned().chain(later).filter(|row| shape.fits(row)).collect();
        let first_line = units.as_ref().or(titles.as_ref()).map_or(head[start].line, |row| row.line + 1);
        let mut layout = Self { delimiter, shape, head, titles, units, first_line, data };
        layout.align_titles(sample);
        if layout.width() > MOST_COLUMNS {
            return Err(format!("there are more than {MOST_COLUMNS} columns; a log needs one row for each time"));
        }
        Ok(layout)
    }

    /// Titles that are set apart by spaces are used only if there are as many as there are columns.
    fn align_titles(&mut self, sample: &Sample) {
        let width = self.usual_width();
        let fits = |row: &Row| row.cells.len() == width && self.shape.is_titles(row);
        let is_spaced = if self.delimiter == Delimiter::Spaces {
            !self.titles.as_ref().is_some_and(fits)
        } else {
            self.delimiter == Delimiter::Tab && self.titles.is_none()
        };
        if !is_spaced {
            return;
        }
        let mut words = Splitter::new(Delimiter::Spaces);
        let above = sample.head.iter().rev().filter(|(number, _)| *number < self.first_line);
        let mut above = above.filter(|(number, line)| {
            line.contains(char::is_alphabetic) && self.units.as_ref().is_none_or(|units| units.line != *number)
        });
        self.titles = above.next().and_then(|(number, line)| {
            // Titles of several words can be told apart only by wider gaps.
            let phrases = line
                .split('\t')
                .flat_map(|part| part.split("  "))
                .map(str::trim)
                .filter(|cell| !["", "#"].contains(cell));
            [phrases.map(str::to_owned).collect(), words.owned(line)]
                .map(|cells| Row::new(*number, cells))
                .into_iter()
                .find(fits)
        });
    }

    fn usual_width(&self) -> usize {
        commonest(self.data.iter().map(|row| row.cells.len())).unwrap_or(0)
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.usual_width().max(self.titles.as_ref().map_or(0, |row| row.cells.len()))
    }

    /// A row with fewer cells was cut short. Under titles, many rows may simply omit their last empty cells.
    pub fn least_width(&self) -> usize {
        let needed = self.shape.places().last().map_or(0, |last| last + 1);
        let mut widths: Vec<usize> = self.data.iter().map(|row| row.cells.len()).collect();
        widths.sort_unstable();
        let many = widths.get((widths.len() / 20).max(2)).filter(|_| self.titles.is_some());
        many.filter(|_| self.delimiter != Delimiter::Spaces).map_or(needed, |many| needed.min(*many))
    }

    pub fn title(&self, at: usize) -> Title {
        let [title, unit] = [&self.titles, &self.units].map(|row| row.as_ref().map_or("", |row| row.cell(at)));
        if self.titles.is_some() { Title::read(title, unit) } else { Title::read(unit, "") }
    }

    /// Whether a row repeats the titles or the units.
    pub fn is_header(&self, row: &Row) -> bool {
        let mut above = self.head.iter().take_while(|above| above.line < self.first_line);
        above.any(|above| above.cells == row.cells)
    }

    /// Whether a row holds different titles, so that the columns below it mean something else.
    pub fn starts_another_table(&self, row: &Row) -> bool {
        let has_header = self.titles.is_some() || self.units.is_some();
        let units = || self.shape.count(|at| matches!(Title::read(row.cell(at), "").unit, Stated::Known(_)));
        // A sentence that is cut at its spaces may well hold a word such as "time".
        let known = || if self.delimiter == Delimiter::Spaces { units() } else { self.shape.recognised(row) };
        has_header && row.kinds.iter().all(|kind| !kind.is_value()) && known() >= 2
    }

    /// Whether commas that were taken to separate columns could be decimal commas.
    pub fn may_be_split_decimals(&self) -> bool {
        let is_whole = |cell: &String| cell.trim_start_matches('-').bytes().all(|b| b.is_ascii_digit());
        self.delimiter == Delimiter::Comma
            && self.titles.as_ref().or(self.units.as_ref()).is_none_or(|titles| titles.cells.len() < self.usual_width())
            && self.data.iter().all(|row| row.cells.iter().all(is_whole))
    }

    pub fn warn(&self, notes: &mut Notes) {
        if let Some(titles) = &self.titles
            && self.shape.places().any(|at| at >= titles.cells.len())
        {
            let (cells, line, count) = (self.usual_width(), titles.line, titles.cells.len());
            notes.warn(format!("The titles on line {line} may not match their columns: they are {count}, and the rows have {cells} cells"));
        }
        let above = self.head.iter().take_while(|row| row.line < self.first_line);
        for row in above.filter(|row| self.shape.0.len() > 1 && row.shape() == self.shape) {
            notes.leave_out(row.line, "above the titles");
        }
    }

    pub fn preview(&self, rows: usize) -> Vec<RawRow> {
        let from = self.titles.as_ref().or(self.units.as_ref()).map_or(self.first_line, |row| row.line);
        let shown = self.head.iter().filter(|row| row.line >= from).take(rows);
        shown.map(|row| RawRow { line: row.line, cells: row.cells.clone() }).collect()
    }
}

pub fn commonest<T: Ord>(items: impl Iterator<Item = T>) -> Option<T> {
    let mut counts = BTreeMap::new();
    items.for_each(|item| *counts.entry(item).or_insert(0) += 1);
    counts.into_iter().max_by_key(|(_, count)| *count).map(|(item, _)| item)
}

fn no_table(sample: &Sample, delimiter: Delimiter) -> String {
    match sample.head.last() {
        Some((number, line)) => format!(
            "no rows of numbers were found up to line {number}, which reads '{}' (read with delimiter={})",
            excerpt(line),
            delimiter.name()
        ),
        None => "no lines are left after skip_lines".into(),
    }
}

/// Goes up from where rows of the usual shape begin, to those with a gap or a fault, as far as the titles.
fn first_data_row(rows: &[Row], shape: &Shape) -> usize {
    let usual = || (0..rows.len()).filter(|at| rows[*at].shape() == *shape);
    let sustained = usual().find(|at| rows[at + 1..].iter().take(3).any(|next| shape.fits(next)));
    let mut start = sustained.or(usual().next()).unwrap_or(0);
    for at in (0..start).rev() {
        if shape.fits(&rows[at]) {
            start = at;
        } else if (shape.is_titles(&rows[at]) || shape.is_units(&rows[at]))
            && !rows[..at].iter().any(|above| above.cells == rows[at].cells)
        {
            break;
        }
    }
    start
}

/// The row of titles and the row of units, from the rows above the data.
fn header(above: &[Row], shape: &Shape) -> (Option<Row>, Option<Row>) {
    let mut near = above.iter().rev().take(MOST_NOTES + 1);
    let Some(lowest) = near.find(|row| shape.is_units(row) || shape.is_titles(row)) else { return (None, None) };
    let upper = above.iter().rfind(|row| row.line < lowest.line).filter(|row| shape.is_titles(row));
    if shape.is_units(lowest) {
        return (upper.cloned(), Some(lowest.clone()));
    }
    // A remark under the titles may have as many words as they have.
    let better = upper.filter(|upper| shape.recognised(upper) >= 2 && shape.recognised(lowest) == 0);
    (Some(better.unwrap_or(lowest).clone()), None)
}
