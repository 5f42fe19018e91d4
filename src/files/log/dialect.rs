//! How a file writes its cells: the delimiter, the decimal mark and the order of dates.

use super::choices::Named;
use super::clock::{self, DateOrder, Form};
use super::measure::Measure;
use super::number::{self, Mark};
use super::split::{Delimiter, Sample, Splitter};

/// What a cell looks like, before its column's conventions are known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// Or a placeholder such as `NaN`.
    Empty,
    Text,
    Number,
    /// `V=1.2`.
    Labelled,
    Stamp(Form),
}

impl Kind {
    pub fn of(cell: &str) -> Self {
        let number = [Mark::Point, Mark::Comma].into_iter().find_map(|mark| {
            number::parse(cell, mark)
                .filter(|number| number.suffix.is_empty() || Measure::parse(number.suffix).is_some())
        });
        match number {
            Some(number) if number.label.is_empty() => Self::Number,
            Some(_) => Self::Labelled,
            None if number::is_placeholder(cell) => Self::Empty,
            None => {
                let stamp = DateOrder::NAMES.iter().find_map(|(_, order)| clock::parse(cell, *order));
                stamp.map_or(Self::Text, |stamp| Self::Stamp(stamp.form))
            }
        }
    }

    pub fn is_value(self) -> bool {
        !matches!(self, Self::Empty | Self::Text)
    }
}

/// Refuses text that holds numbers but is no table, of which a part might otherwise be read as one.
pub fn refuse_other_formats(text: &str) -> Result<(), String> {
    let head = text[..text.floor_char_boundary(2000)].trim_start();
    let start: String = head.chars().filter(|c| !c.is_whitespace()).take(9).flat_map(char::to_lowercase).collect();
    let begins = |marks: &[&str]| marks.iter().any(|mark| start.starts_with(mark));
    let format = if head.is_empty() && text.trim().is_empty() {
        return Err("the file is empty".into());
    } else if begins(&["<?xml", "<html", "<!doctype", "<table"]) {
        "XML or a web page"
    } else if begins(&["{\"", "[{", "[["]) {
        "JSON"
    } else if begins(&["%pdf", "{\\rtf"]) {
        "a document"
    } else if head.contains("No. Variables:") {
        "a simulator's raw file"
    } else if head.contains("$timescale") {
        "a value change dump"
    } else {
        return Ok(());
    };
    Err(format!("this is {format}, not a table of text; export the data as CSV"))
}

/// The delimiter that leaves the most digits in cells that can be read.
pub fn delimiter(sample: &Sample) -> Delimiter {
    // Titles and settings come first, and may be spaced quite differently.
    let lines = &sample.head[sample.head.len() / 2..];
    let score = |delimiter: Delimiter| {
        let mut splitter = Splitter::new(delimiter);
        let mut digits = 0;
        for (_, line) in lines.iter().step_by(1 + lines.len() / 100) {
            let cells = splitter.split(line);
            // Commas cut "10,5 100,2" so that "5 100" looks like a number with its thousands spaced.
            let is_cut = |cell: &str| {
                delimiter == Delimiter::Comma
                    && cell.contains(' ')
                    && cell.bytes().all(|b| b == b' ' || b.is_ascii_digit())
            };
            if cells.len() > 1 || delimiter == Delimiter::None {
                let values = cells.iter().filter(|cell| Kind::of(cell).is_value() && !is_cut(cell));
                digits += values.flat_map(str::bytes).filter(u8::is_ascii_digit).count();
            }
        }
        // Spaces also cut prose, and tabs: they must win clearly.
        if delimiter == Delimiter::Spaces { digits * 5 / 6 } else { digits }
    };
    let candidates = [Delimiter::None, Delimiter::Comma, Delimiter::Bar, Delimiter::Semicolon, Delimiter::Tab];
    let mut words = Splitter::new(Delimiter::Spaces);
    let has_one_word = |(_, line): &(usize, &str)| words.split(line).len() < 2;
    // Of equals the last wins, which is the one least likely to be there by chance.
    match [Delimiter::Spaces].into_iter().chain(candidates).max_by_key(|delimiter| score(*delimiter)) {
        // "10 100" is two columns sooner than one number.
        Some(Delimiter::None) if !lines.iter().take(20).any(has_one_word) => Delimiter::Spaces,
        best => best.unwrap_or(Delimiter::Comma),
    }
}

/// What a column's cells show of its decimal mark.
#[derive(Clone, Copy, Default)]
pub struct Marks {
    points: usize,
    commas: usize,
    /// The sign in cells such as `1,500`, which can be read either way.
    pub open: Option<Mark>,
}

impl Marks {
    pub fn of<'a>(cells: impl Iterator<Item = &'a str>) -> Self {
        let mut marks = Self::default();
        for cell in cells {
            match [Mark::Point, Mark::Comma].map(|mark| number::parse(cell, mark)) {
                [Some(_), None] => marks.points += 1,
                [None, Some(_)] => marks.commas += 1,
                [Some(point), _] if point.bare_thousands => marks.open = Some(Mark::Comma),
                [_, Some(comma)] if comma.bare_thousands => marks.open = Some(Mark::Point),
                _ => {}
            }
        }
        marks
    }

    pub fn and(self, other: Self) -> Self {
        Self { points: self.points + other.points, commas: self.commas + other.commas, open: self.open.or(other.open) }
    }

    pub fn certain(self) -> Option<Mark> {
        (self.points + self.commas > 0).then_some(if self.commas > self.points { Mark::Comma } else { Mark::Point })
    }
}

/// The orders that can read the most of these dates, the likeliest first: the one in which least time passes.
pub fn date_orders(cells: &[&str]) -> Vec<DateOrder> {
    let read = |order| cells.iter().filter_map(|cell| Some(clock::parse(cell, order)?.seconds)).collect::<Vec<i64>>();
    let mut readings: Vec<_> = DateOrder::NAMES.iter().map(|(_, order)| (*order, read(*order))).collect();
    let most = readings.iter().map(|(_, times)| times.len()).max().unwrap_or(0);
    readings.retain(|(_, times)| times.len() == most);
    readings.dedup_by(|a, b| a.1 == b.1);
    readings.sort_by_key(|(_, times)| times.windows(2).map(|pair| (pair[1] - pair[0]).abs()).sum::<i64>());
    readings.into_iter().map(|(order, _)| order).collect()
}
