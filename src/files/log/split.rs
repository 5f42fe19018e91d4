//! Cutting text into lines, and lines into cells.

use std::io::{Cursor, SeekFrom};

use csv::StringRecord;

use super::choices::Named;
use super::measure::Spellings;

/// A longer line is no row of a log, and is not worth cutting up.
pub const LONGEST_LINE: usize = 1 << 16;
/// The Arduino serial monitor puts this between its time stamp and what the board sent.
const ARROW: &str = " -> ";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Delimiter {
    Tab,
    Semicolon,
    Bar,
    Comma,
    Spaces,
    /// The whole line is one cell.
    None,
}

impl Named for Delimiter {
    const NAMES: &'static [(&'static str, Self)] = &[
        ("comma", Self::Comma),
        ("semicolon", Self::Semicolon),
        ("tab", Self::Tab),
        ("space", Self::Spaces),
        ("bar", Self::Bar),
        ("none", Self::None),
    ];
}

impl Delimiter {
    fn byte(self) -> u8 {
        match self {
            Self::Tab => b'\t',
            Self::Semicolon => b';',
            Self::Bar => b'|',
            Self::Comma => b',',
            Self::Spaces => b' ',
            Self::None => b'\n',
        }
    }
}

/// The lines with their numbers, whichever line ends they have. A line break inside quotes does not end a line.
pub fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let (mut rest, mut next_number) = (text, 1);
    std::iter::from_fn(move || {
        let number = next_number;
        let (line, after) = first_line(rest)?;
        let (line, after, breaks) = quoted_continuation(rest, line, after).unwrap_or((line, after, 0));
        (rest, next_number) = (after, number + 1 + breaks);
        Some((number, line))
    })
}

fn first_line(text: &str) -> Option<(&str, &str)> {
    let (line, rest) = text.split_at(text.bytes().position(|b| b == b'\n' || b == b'\r').unwrap_or(text.len()));
    let after = rest.strip_prefix("\r\n").or(rest.get(1..)).unwrap_or("");
    (!text.is_empty()).then_some((line, after))
}

/// Looks only a few lines ahead, so that a stray quote cannot swallow the rest of the file.
fn quoted_continuation<'a>(text: &'a str, line: &str, mut after: &'a str) -> Option<(&'a str, &'a str, usize)> {
    let odd = |line: &str| line.matches('"').count() % 2 == 1;
    let opens = |line: &str| line.rsplit_once('"').is_some_and(|(a, _)| a.is_empty() || a.ends_with([',', ';', '\t']));
    if !(line.contains('"') && odd(line) && opens(line)) {
        return None;
    }
    for breaks in 1..=8 {
        let (next, rest) = first_line(after)?;
        if odd(next) {
            return (!opens(next)).then(|| (&text[..text.len() - after.len() + next.len()], rest, breaks));
        }
        after = rest;
    }
    None
}

/// The lines that the layout is guessed from, without the blank ones.
pub struct Sample<'a> {
    pub head: Vec<(usize, &'a str)>,
    /// Lines from all over the remainder, the last among them, for what shows only later.
    pub later: Vec<&'a str>,
}

impl<'a> Sample<'a> {
    pub fn of(text: &'a str, skip_lines: usize) -> Self {
        const HEAD_LINES: usize = 2000;
        const HEAD_BYTES: usize = 1 << 20;
        const LATER_LINES: usize = 200;
        let offset = |line: &str| line.as_ptr().addr() - text.as_ptr().addr();
        let mut budget = HEAD_BYTES;
        let head: Vec<_> = lines(text)
            .filter(|(number, line)| *number > skip_lines && !line.trim().is_empty())
            .take(HEAD_LINES)
            .take_while(|(_, line)| {
                budget = budget.saturating_sub(line.len().min(LONGEST_LINE));
                budget > 0
            })
            .collect();
        let rest = head.last().map_or("", |(_, line)| text[offset(line) + line.len()..].trim_end());
        let stride = (rest.len() / LATER_LINES).max(256);
        let piece = |at: usize| &rest[rest.floor_char_boundary(at)..rest.floor_char_boundary(at + 2 * LONGEST_LINE)];
        let spread = (0..rest.len()).step_by(stride).filter_map(|at| lines(piece(at)).nth(1).map(|(_, line)| line));
        Self { head, later: spread.chain(rest.rsplit(['\n', '\r']).next()).collect() }
    }
}

/// Cuts lines into trimmed cells, reusing its buffers.
pub struct Splitter {
    delimiter: Delimiter,
    quoted: csv::Reader<Cursor<Vec<u8>>>,
    unquoted: StringRecord,
    spellings: Spellings,
    cells: StringRecord,
}

impl Splitter {
    pub fn new(delimiter: Delimiter) -> Self {
        let mut builder = csv::ReaderBuilder::new();
        builder.has_headers(false).flexible(true).delimiter(delimiter.byte());
        let (unquoted, spellings, cells) = Default::default();
        Self { delimiter, quoted: builder.from_reader(Cursor::default()), unquoted, spellings, cells }
    }

    pub fn split(&mut self, line: &str) -> &StringRecord {
        self.cells.clear();
        if line.len() > LONGEST_LINE {
            self.cells.push_field("(a very long line)");
        } else if line.contains('\x1b') {
            self.add(&without_colours(line));
        } else {
            self.add(line);
        }
        &self.cells
    }

    pub fn owned(&mut self, line: &str) -> Vec<String> {
        self.split(line).iter().map(str::to_owned).collect()
    }

    fn add(&mut self, mut line: &str) {
        if line.contains('>')
            && let Some((stamp, rest)) = line.split_once(ARROW).filter(|(stamp, _)| is_clock(stamp))
        {
            self.cells.push_field(stamp);
            line = rest;
        }
        match self.delimiter {
            Delimiter::None => self.cells.push_field(trim(line)),
            Delimiter::Spaces => self.add_words(line),
            _ if line.contains('"') => self.add_quoted(line),
            other => line.split(char::from(other.byte())).for_each(|cell| self.cells.push_field(trim(cell))),
        }
    }

    fn add_quoted(&mut self, line: &str) {
        let bytes = self.quoted.get_mut().get_mut();
        bytes.clear();
        for byte in line.trim_start_matches(' ').bytes() {
            // To the csv crate, a quote after a space is an ordinary character.
            if byte == b'"' && bytes.ends_with(&[self.delimiter.byte(), b' ']) {
                bytes.pop();
            }
            bytes.push(byte);
        }
        let rewound = self.quoted.seek_raw(SeekFrom::Start(0), csv::Position::new());
        if rewound.and_then(|()| self.quoted.read_record(&mut self.unquoted)).is_ok() {
            self.unquoted.iter().for_each(|cell| self.cells.push_field(trim(cell)));
        }
    }

    /// Splits at spaces, but not inside `1.2 V`, `Time (s)`, `V: 1.2`, quotes or a date and its time.
    fn add_words(&mut self, line: &str) {
        let line = line.trim_start().trim_start_matches(['#', '%']);
        let mut cell = String::with_capacity(line.len() + 1);
        for word in line.split_ascii_whitespace() {
            if !cell.is_empty() && !continues(&cell, word, &mut self.spellings) {
                self.cells.push_field(trim(&cell));
                cell.clear();
            }
            cell.push(' ');
            cell.push_str(word);
        }
        self.cells.push_field(trim(&cell));
    }
}

fn is_clock(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_digit()) && word.contains(':')
}

fn continues(cell: &str, word: &str, spellings: &mut Spellings) -> bool {
    let after_digit = cell.ends_with(|c: char| c.is_ascii_digit());
    if cell.ends_with([':', '=']) || word == "=" || (cell.starts_with(" \"") && !cell.ends_with('"')) {
        true
    } else if word.starts_with(['(', '[']) {
        !cell.ends_with([')', ']'])
    } else if is_clock(word) {
        !cell.contains(':') && (cell.matches(['-', '/', '.']).count() == 2 || cell.ends_with('d'))
    } else if after_digit && word.starts_with(|c: char| c.is_alphabetic() || "°%℃".contains(c)) {
        let is_value = cell.contains([':', '=']) || !cell.trim_start().starts_with(char::is_alphabetic);
        is_value && (spellings.parse(word).is_some() || ["AM", "PM", "am", "pm"].contains(&word))
    } else {
        false
    }
}

fn trim(cell: &str) -> &str {
    cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '"' | '\0' | '\u{feff}'))
}

/// Removes the colour codes that a terminal capture keeps.
fn without_colours(line: &str) -> String {
    let mut pieces = line.split("\x1b[");
    let first = pieces.next().unwrap_or("");
    let rest = pieces.map(|piece| piece.split_once(|c: char| c.is_ascii_alphabetic()).map_or("", |(_, text)| text));
    std::iter::once(first).chain(rest).collect()
}
