//! Where the table lies among the titles, settings and notes around it.

use std::collections::BTreeMap;

use super::RawRow;
use super::choices::Named;
use super::notes::{Notes, excerpt};
use super::shape::{Row, Shape};
use super::split::{Delimiter, LONGEST_LINE, Sample, Splitter};
use super::title::{Stated, Title};

const MOST_COLUMNS: usize = 2000;
/// How many other lines may stand between the titles and the data.
const MOST_NOTES: usize = 6;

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
        has_header && !row.has_values() && known() >= 2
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
        for row in above.filter(|row| self.shape.places().count() > 1 && row.shape() == self.shape) {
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
        Some((number, line)) if line.len() > LONGEST_LINE => {
            format!("line {number} is longer than the limit of {LONGEST_LINE} bytes; a log needs one row for each time")
        }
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
