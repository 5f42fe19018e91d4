//! The one pass over every row.

use csv::StringRecord;

use super::dialect::Kind;
use super::field::Field;
use super::layout::Layout;
use super::notes::{Notes, excerpt};
use super::number;
use super::shape::Row;
use super::split::{self, Splitter};

/// Bounds the memory, at 8 bytes each, where rows are short and titles many.
const MOST_CELLS: usize = 100_000_000;
const SUMMARY: &str = "a summary";
const SUMMARIES: [&str; 12] =
    ["total", "totals", "sum", "summe", "gesamt", "average", "mean", "mittelwert", "min", "max", "minimum", "maximum"];
/// Reading a line as titles is slow, so in a file that is mostly text only so many are tried.
const MOST_COMPARISONS: usize = 20_000;

/// A column with its values, in the unit of its title.
pub struct Series {
    pub field: Field,
    pub values: Vec<f64>,
    /// How many cells could not be read, with the line and the text of the first.
    pub unreadable: Option<(usize, usize, String)>,
}

pub struct Table {
    pub series: Vec<Series>,
    /// The line of each row.
    pub lines: Vec<usize>,
    /// The lines of the rows that follow a line of text, in order.
    pub after_text: Vec<usize>,
}

impl Table {
    /// Keeps the rows that `keep` marks, in `time_s` too.
    pub fn retain(&mut self, time_s: &mut Vec<f64>, keep: &[bool]) {
        fn sift<T>(values: &mut Vec<T>, keep: &[bool]) {
            let mut keep = keep.iter();
            values.retain(|_| keep.next() == Some(&true));
        }
        if keep.contains(&false) {
            sift(time_s, keep);
            sift(&mut self.lines, keep);
            self.series.iter_mut().for_each(|series| sift(&mut series.values, keep));
        }
    }

    /// Adds a row, unless it is mostly text.
    fn push(&mut self, line: usize, cells: &StringRecord, row: &mut Vec<Option<f64>>) -> bool {
        let (mut good, mut bad, mut placeholders) = (0, 0, 0);
        row.clear();
        for Series { field, .. } in &mut self.series {
            let cell = cells.get(field.at()).unwrap_or("");
            let value = if cell.is_empty() { Some(f64::NAN) } else { field.read(cell, cells) };
            match value {
                Some(value) => good += usize::from(!value.is_nan()),
                None if number::is_placeholder(cell) || cell.parse::<f64>().is_ok() => placeholders += 1,
                None => bad += 1,
            }
            row.push(value);
        }
        // In a lone column, a placeholder still stands for a sample.
        if bad > good.max(1) * 2 || (good == 0 && (placeholders == 0 || row.len() > 1)) {
            return false;
        }
        self.lines.push(line);
        for (series, value) in self.series.iter_mut().zip(row) {
            series.values.push(value.unwrap_or(f64::NAN));
            if value.is_none() {
                let cell = &cells[series.field.at()];
                series.unreadable.get_or_insert_with(|| (0, line, excerpt(cell))).0 += 1;
            }
        }
        true
    }
}

pub fn read(text: &str, layout: &Layout, fields: Vec<Field>, notes: &mut Notes) -> Result<Table, String> {
    let (columns, bounds) = (fields.len(), Bounds::of(layout, &fields));
    if text.bytes().filter(|byte| *byte == b'\n').count().saturating_mul(columns) > MOST_CELLS {
        return Err(too_many_cells());
    }
    let series = fields.into_iter().map(|field| Series { field, values: Vec::new(), unreadable: None }).collect();
    let mut table = Table { series, lines: Vec::new(), after_text: Vec::new() };
    let (mut splitter, mut row) = (Splitter::new(layout.delimiter), Vec::new());
    let (mut comparisons, mut after_text, mut ended, mut told) = (0, false, false, false);
    for (number, line) in split::lines(text).skip_while(|(number, _)| *number < layout.first_line) {
        let cells = splitter.split(line);
        if cells.as_slice().is_empty() {
            continue;
        }
        let misfit = if ended { Some("under other titles") } else { bounds.misfit(cells) };
        if misfit.is_none() && table.push(number, cells, &mut row) {
            if std::mem::take(&mut after_text) {
                table.after_text.push(number);
            }
            if table.lines.len() * columns > MOST_CELLS {
                return Err(too_many_cells());
            }
            continue;
        }
        let mut reason = misfit.unwrap_or("text among the data");
        let text_row = Row::new(number, cells.iter().map(str::to_owned).collect());
        if layout.is_header(&text_row) {
            (reason, ended, after_text) = ("the titles again", false, false);
        } else if !ended && text_row.is_words() && reason != SUMMARY {
            comparisons += 1;
            ended = comparisons <= MOST_COMPARISONS && layout.starts_another_table(&text_row);
            (reason, after_text) = (if ended { "under other titles" } else { "text among the data" }, true);
            if ended && !std::mem::replace(&mut told, true) {
                notes.warn(format!("Another table starts at line {number}; skip_lines={} reads it", number - 1));
            }
        }
        notes.leave_out(number, reason);
    }
    if table.lines.is_empty() {
        let why = notes.left_out.last().map_or(String::new(), |left_out| format!(": {left_out}"));
        return Err(format!("no row could be read{why}"));
    }
    Ok(table)
}

fn too_many_cells() -> String {
    format!("there are more than the limit of {} million cells; export fewer rows or columns", MOST_CELLS / 1_000_000)
}

/// The cells that a row of data may have.
struct Bounds {
    least: usize,
    most: usize,
    /// The empty columns to the left of the table.
    margin: usize,
    is_indented: bool,
}

impl Bounds {
    fn of(layout: &Layout, fields: &[Field]) -> Self {
        let margin = fields.first().map_or(0, Field::at);
        let indented = layout.data.iter().filter(|row| (0..margin).all(|at| row.cell(at).is_empty())).count();
        let is_indented = margin > 0 && indented * 2 > layout.data.len();
        Self { least: layout.least_width(), most: layout.width(), margin, is_indented }
    }

    /// Why the cells of this row cannot be trusted to stand in their columns.
    fn misfit(&self, cells: &StringRecord) -> Option<&'static str> {
        let starts_with_number = |from: usize, count: usize| {
            let first = cells.iter().skip(from).take(count).find(|cell| !cell.is_empty());
            first.is_some_and(|cell| Kind::of(cell).is_value())
        };
        let first = cells.iter().find(|cell| !cell.is_empty()).unwrap_or("").trim_end_matches(':');
        if SUMMARIES.iter().any(|word| word.eq_ignore_ascii_case(first)) {
            Some(SUMMARY)
        } else if cells.len() < self.least {
            Some("too few cells")
        } else if cells.len() > self.most && starts_with_number(self.most, usize::MAX) {
            Some("too many cells")
        } else if self.is_indented && starts_with_number(0, self.margin) {
            // Cyclers put each step's totals to the left of its records. Settings in the margin start with a word.
            Some(SUMMARY)
        } else {
            None
        }
    }
}
