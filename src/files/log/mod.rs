//! Reading measurements from delimited text, in whatever layout an instrument or a spreadsheet saved them.
//!
//! No step knows a maker. A sample of the lines gives the delimiter (`dialect`), where the table lies (`layout`) and
//! what each column holds (`field`). One pass then reads every row (`table`), and the whole columns decide which is
//! time (`time`, `order`). Every step records its guesses and omissions in `Notes`.

mod choices;
mod clock;
mod column;
mod dialect;
mod field;
mod layout;
mod measure;
mod notes;
mod number;
mod order;
mod settings;
mod shape;
mod split;
mod table;
#[cfg(test)]
mod tests;
mod time;
mod title;

use std::path::Path;

pub use choices::{Choices, Named};
pub use column::{Column, Role};
pub use measure::Measure;
pub use notes::{Guess, LeftOut};

use super::{disk, text};
use layout::Layout;
use notes::Notes;
use settings::Settings;
use split::Sample;

/// The largest file that is read.
pub const LIMIT_MB: u64 = 500;
const PREVIEW_ROWS: usize = 50;
/// In place of a path, the simulated charge that is built in.
pub const SAMPLE: &str = "builtin:sample";

pub fn is_sample(path: &Path) -> bool {
    path == Path::new(SAMPLE)
}

/// Measurements against time.
#[derive(Clone, Debug)]
pub struct Log {
    /// At least one time, finite and never decreasing. Equal times are kept: a step is often logged as two such rows.
    pub time_s: Vec<f64>,
    /// At least one column, each as long as `time_s`. The time column is not among them.
    pub columns: Vec<Column>,
    /// Every decision that [`Choices`] can overrule, whether in doubt or not.
    pub guesses: Vec<Guess>,
    pub warnings: Vec<String>,
    pub left_out: Vec<LeftOut>,
    /// The titles and the first rows, as the file has them.
    pub preview: Vec<RawRow>,
}

/// One line of the file, cut into cells.
#[derive(Clone, Debug)]
pub struct RawRow {
    /// Counted from 1, as an editor does.
    pub line: usize,
    pub cells: Vec<String>,
}

impl Log {
    /// Reads a file. The error names it.
    pub fn open(path: &Path, choices: &Choices) -> Result<Self, String> {
        let sample = || include_bytes!("../../../assets/sample-log.csv").to_vec();
        let bytes = if is_sample(path) { sample() } else { disk::read(path, LIMIT_MB)? };
        Self::from_bytes(bytes, choices).map_err(|error| format!("{}: {error}", path.display()))
    }

    pub fn from_bytes(bytes: Vec<u8>, choices: &Choices) -> Result<Self, String> {
        if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0") {
            return Err("this is a workbook or an archive, not text; export the data as CSV".into());
        }
        let decoded = match choices.encoding {
            Some(encoding) => text::decode_as(&bytes, encoding),
            None => text::decode(bytes),
        };
        let decoded = decoded.ok_or("this is a binary file, not text; export the data as CSV")?;
        let mut log = Self::from_text(&decoded.text, choices)?;
        if let Some(name) = choices.encoding.map(|encoding| encoding.name()).or(decoded.guessed_encoding) {
            let options = ["UTF-8", "windows-1252", "windows-1250", "windows-1251", "GBK", "Shift_JIS", "macintosh"];
            let guess = Guess::new("encoding", "The file does not state its encoding", options, name);
            // Unit signs are recognised by where they stand, but letters only by their statistics.
            let has_letters = decoded.text.chars().any(|c| !c.is_ascii() && !"°µΩ±²³".contains(c));
            log.guesses.push(guess.doubted(choices.encoding.is_none() && has_letters));
        }
        Ok(log)
    }

    pub fn from_text(text: &str, choices: &Choices) -> Result<Self, String> {
        // Loggers that write to a memory card pad the last block.
        let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\0', '\x1a']);
        dialect::refuse_other_formats(text)?;
        let mut notes = Notes::default();
        let sample = Sample::of(text, choices.skip_lines);
        let delimiter = choices.delimiter.unwrap_or_else(|| dialect::delimiter(&sample));
        let layout = Layout::find(&sample, delimiter)?;
        let doubt = choices.delimiter.is_none() && layout.may_be_split_decimals();
        let question =
            if doubt { "The commas may mark decimals and not columns" } else { "What separates the columns" };
        notes.guess(Guess::among("delimiter", question, delimiter).doubted(doubt));
        layout.warn(&mut notes);

        let settings = Settings::of(&layout);
        let mut fields = field::plan(&layout, choices, &mut notes);
        column::name_sources(&mut fields, &settings);
        field::apply_choices(&mut fields, choices)?;
        let mut table = table::read(text, &layout, fields, &mut notes)?;
        let mut time_s = time::take(&mut table, &settings, choices, &mut notes)?;
        order::arrange(&mut time_s, &mut table, choices, &mut notes)?;
        let columns = column::finish(table, &settings, &mut notes);
        if columns.is_empty() {
            return Err(format!(
                "there is a time but no column of numbers beside it (read with delimiter={}; if the only column is a \
                 measurement, choose time=none)",
                delimiter.name()
            ));
        }
        let Notes { guesses, warnings, left_out } = notes;
        Ok(Self { time_s, columns, guesses, warnings, left_out, preview: layout.preview(PREVIEW_ROWS) })
    }

    /// The first time and the last.
    pub fn span_s(&self) -> (f64, f64) {
        (self.time_s[0], self.time_s[self.time_s.len() - 1])
    }

    /// The rows from one time to another, if there are any. Unlike the choices `from` and `to`, it keeps a column that
    /// has no value among them.
    pub fn between(&self, from_s: f64, to_s: f64) -> Option<Self> {
        let rows =
            self.time_s.partition_point(|time| *time < from_s)..self.time_s.partition_point(|time| *time <= to_s);
        (!rows.is_empty()).then(|| Self {
            time_s: self.time_s[rows.clone()].to_vec(),
            columns: self.columns.iter().map(|column| column.with(column.values[rows.clone()].to_vec())).collect(),
            guesses: self.guesses.clone(),
            warnings: self.warnings.clone(),
            left_out: self.left_out.clone(),
            preview: self.preview.clone(),
        })
    }

    /// A column as a user names it: in any case, with or without its unit, or by its number in the file.
    pub fn column(&self, name: &str) -> Result<&Column, String> {
        let labels: Vec<_> = self.columns.iter().map(|column| &column.label).collect();
        column::find(&labels, name).map(|at| &self.columns[at])
    }

    /// The guesses that the file leaves open and the user has not settled.
    pub fn ambiguities(&self) -> impl Iterator<Item = &Guess> {
        self.guesses.iter().filter(|guess| guess.in_doubt)
    }

    /// Everything that a user should be told, as sentences: warnings, rows left out and ambiguities.
    pub fn notices(&self) -> Vec<String> {
        let left_out = self.left_out.iter().map(ToString::to_string);
        self.warnings.iter().cloned().chain(left_out).chain(self.ambiguities().map(ToString::to_string)).collect()
    }
}
