//! What the reader guessed and what it left out.

use std::fmt;
use std::ops::RangeInclusive;

use super::choices::Named;

/// One decision of the reader. `Choices::set(key, option)` overrules it.
#[derive(Clone, Debug, PartialEq)]
pub struct Guess {
    pub key: String,
    /// What had to be decided, as a phrase without a full stop.
    pub question: String,
    /// Always includes `taken`.
    pub options: Vec<String>,
    pub taken: String,
    /// The file does not settle it, and the user has not either.
    pub in_doubt: bool,
}

impl Guess {
    pub(super) fn new<S: Into<String>>(
        key: impl Into<String>,
        question: impl Into<String>,
        options: impl IntoIterator<Item = S>,
        taken: impl Into<String>,
    ) -> Self {
        let (mut options, taken): (Vec<String>, String) = (options.into_iter().map(Into::into).collect(), taken.into());
        if !options.contains(&taken) {
            options.insert(0, taken.clone());
        }
        Self { key: key.into(), question: question.into(), options, taken, in_doubt: false }
    }

    pub(super) fn among<T: Named>(key: &str, question: &str, taken: T) -> Self {
        Self::new(key, question, T::names(), taken.name())
    }

    pub(super) fn doubted(self, in_doubt: bool) -> Self {
        Self { in_doubt, ..self }
    }
}

impl fmt::Display for Guess {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let others: Vec<&str> = self.options.iter().filter(|option| **option != self.taken).map(|s| &**s).collect();
        write!(f, "{}: took {}={} (other choices: {})", self.question, self.key, self.taken, others.join(", "))
    }
}

/// The rows that were left out for one reason.
#[derive(Clone, Debug, PartialEq)]
pub struct LeftOut {
    pub reason: &'static str,
    pub rows: usize,
    /// Where they are, counted from 1. Only the first [`Self::MOST_RANGES`] stretches are listed.
    pub lines: Vec<RangeInclusive<usize>>,
}

impl LeftOut {
    pub const MOST_RANGES: usize = 20;
}

impl fmt::Display for LeftOut {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let show = |range: &RangeInclusive<usize>| match (range.start(), range.end()) {
            (first, last) if first == last => first.to_string(),
            (first, last) => format!("{first} to {last}"),
        };
        let places: Vec<String> = self.lines.iter().map(show).collect();
        let listed: usize = self.lines.iter().map(|range| range.end() - range.start() + 1).sum();
        let (s, more) = (if self.rows == 1 { "" } else { "s" }, if listed < self.rows { " and later" } else { "" });
        write!(f, "{} row{s} left out ({}): line{s} {}{more}", self.rows, self.reason, places.join(", "))
    }
}

#[derive(Default)]
pub struct Notes {
    pub guesses: Vec<Guess>,
    pub warnings: Vec<String>,
    pub left_out: Vec<LeftOut>,
}

impl Notes {
    pub fn guess(&mut self, guess: Guess) {
        self.guesses.push(guess);
    }

    pub fn warn(&mut self, warning: impl Into<String>) {
        self.warnings.push(warning.into());
    }

    pub fn leave_out(&mut self, line: usize, reason: &'static str) {
        let Some(entry) = self.left_out.iter_mut().find(|entry| entry.reason == reason) else {
            return self.left_out.push(LeftOut { reason, rows: 1, lines: vec![line..=line] });
        };
        entry.rows += 1;
        if let Some(last) = entry.lines.last_mut().filter(|last| last.end() + 1 == line) {
            *last = *last.start()..=line;
        } else if entry.lines.len() < LeftOut::MOST_RANGES {
            entry.lines.push(line..=line);
        }
    }
}

/// The start of a text from the file, short and printable enough for a message.
pub fn excerpt(text: &str) -> String {
    text.chars().map(|c| if c.is_control() { ' ' } else { c }).take(60).collect()
}
