//! RON as people write it: any letter case, any encoding, and every error with its line and column.

use std::fmt;
use std::path::Path;

use ron::extensions::Extensions;
use ron::value::RawValue;
use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};

use super::{disk, text};
use crate::units::unknown_name;

pub const LIMIT_MB: u64 = 16;
pub const DEEPEST_NESTING: usize = 16;

/// A value that has not been read yet. It is a slice of the source, so it knows where it stands.
pub type Raw<'a> = &'a RawValue;

pub struct Source {
    /// What errors call it: a path or a preset's name.
    name: String,
    text: String,
}

impl Source {
    pub fn open(path: &Path) -> Result<Self, String> {
        let decoded = text::decode(disk::read(path, LIMIT_MB)?);
        let decoded = decoded.ok_or_else(|| format!("{} is not a text file, so it cannot be RON", path.display()))?;
        Self::new(&path.display().to_string(), &decoded.text)
    }

    pub fn new(name: &str, text: &str) -> Result<Self, String> {
        // Some tools put a byte-order mark in front of the one that is there.
        let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\0', '\x1a']);
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let mut source = Self { name: name.into(), text };
        if source.text.trim().is_empty() {
            return Err(format!("{name} is empty"));
        }
        source.fold_names()?;
        Ok(source)
    }

    /// Puts field names and bare words in lower case, leaving strings alone, and refuses deep nesting.
    fn fold_names(&mut self) -> Result<(), String> {
        let (mut at, mut depth) = (0, 0_usize);
        while let Some(c) = self.text[at..].chars().next() {
            let rest = &self.text[at..];
            let through =
                |end: &str, from: usize| rest[from..].find(end).map_or(rest.len(), |found| from + found + end.len());
            let hashes = rest.bytes().skip(1).take_while(|byte| *byte == b'#').count();
            at += match c {
                '"' => {
                    let mut escaped = true;
                    let closes = |c: char| {
                        !std::mem::replace(&mut escaped, false) && {
                            escaped = c == '\\';
                            c == '"'
                        }
                    };
                    rest.find(closes).map_or(rest.len(), |end| end + 1)
                }
                'r' if rest[1 + hashes..].starts_with('"') => through(&format!("\"{}", "#".repeat(hashes)), hashes + 2),
                '/' if rest.starts_with("//") => through("\n", 2),
                '/' if rest.starts_with("/*") => through("*/", 2),
                '(' | '[' | '{' if depth == DEEPEST_NESTING => {
                    return Err(self.error_at(at, format!("brackets are nested more than {DEEPEST_NESTING} deep")));
                }
                // As text pasted from a web page has; two spaces keep every later byte where it is.
                '\u{a0}' => {
                    self.text.replace_range(at..at + 2, "  ");
                    2
                }
                _ if c.is_ascii_alphabetic() => {
                    let length = rest.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(rest.len());
                    if !["Some", "None", "NaN"].contains(&&rest[..length]) {
                        self.text[at..at + length].make_ascii_lowercase();
                    }
                    length
                }
                _ => {
                    depth = (depth + usize::from("([{".contains(c))).saturating_sub(usize::from(")]}".contains(c)));
                    c.len_utf8()
                }
            };
        }
        Ok(())
    }

    /// Reads the whole file, once it is known not to be of a format newer than `newest`.
    pub fn read<'a, T: Deserialize<'a>>(&'a self, what: &str, newest: u32) -> Result<T, String> {
        // A newer file may have fields that this release cannot read, so the version is looked for without reading any.
        let stated = self.text.match_indices("version").find_map(|(at, word)| {
            let starts_field = self.text[..at].trim_end_matches([' ', '\t']).ends_with(['(', '\n', ',']);
            let value = self.text[at + word.len()..].trim_start().strip_prefix(':').filter(|_| starts_field)?;
            let value = value.trim_start().trim_start_matches('"');
            Some((at, value[..value.find(|c: char| !c.is_ascii_digit())?].parse::<u64>().ok()?))
        });
        match stated {
            Some((at, version)) if version > newest.into() => Err(self.error_at(
                at,
                format!("this {what} has format version {version}, from a newer release; this one reads up to version {newest}"),
            )),
            _ => self.parse(&self.text),
        }
    }

    /// Checks a `version` field that [`Self::read`] has let through.
    pub fn version(&self, raw: Option<Raw>, newest: u32) -> Result<u32, String> {
        let Some(raw) = raw else { return Ok(1) };
        self.value(raw, |text| {
            let version = text.parse().ok().filter(|version| (1..=newest).contains(version));
            version.ok_or_else(|| format!("version: '{text}' is not a format version; the newest is {newest}"))
        })
    }

    /// Reads a part of the file that was left raw.
    pub fn nested<'a, T: Deserialize<'a>>(&'a self, raw: Raw<'a>) -> Result<T, String> {
        self.parse(raw.get_ron())
    }

    fn parse<'a, T: Deserialize<'a>>(&self, part: &'a str) -> Result<T, String> {
        ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME).from_str(part).map_err(|error| {
            let line: usize = part.split_inclusive('\n').take(error.span.start.line - 1).map(str::len).sum();
            let column: usize = part[line..].chars().take(error.span.start.col - 1).map(char::len_utf8).sum();
            let cause = match error.code {
                ron::Error::NoSuchStructField { expected, found, .. } => unknown_name("field", &found, expected),
                ron::Error::MissingStructField { field, .. } => format!("the field '{field}' is missing"),
                ron::Error::DuplicateStructField { field, .. } => format!("the field '{field}' is given twice"),
                ron::Error::ExpectedComma => {
                    "expected a comma; a value with letters in it needs quotes, as in \"4k7\"".into()
                }
                other => other.to_string(),
            };
            let at = line + column;
            self.error_at(self.offset(part) + part.len() - part[at..].trim_start().len(), cause)
        })
    }

    /// A string, a number or a bare word, passed as text to `read`; any error gets its place.
    pub fn value<T>(&self, raw: Raw, read: impl FnOnce(&str) -> Result<T, String>) -> Result<T, String> {
        let written = raw.trim().get_ron();
        let text = if written.starts_with(['"']) || written.starts_with("r\"") || written.starts_with("r#") {
            self.parse(written)?
        } else if written.starts_with(['(', '[', '{']) {
            return Err(self.error(raw, "expected one value here, not a list or a group"));
        } else {
            // RON allows 100_000.
            if written.starts_with(|c: char| c.is_ascii_digit()) {
                written.replace('_', "")
            } else {
                written.to_owned()
            }
        };
        read(&text).map_err(|cause| self.error(raw, cause))
    }

    /// The index of the word, in any letter case.
    pub fn choice(&self, raw: Raw, what: &str, words: &[&str]) -> Result<usize, String> {
        self.value(raw, |text| {
            words
                .iter()
                .position(|word| word.eq_ignore_ascii_case(text.trim()))
                .ok_or_else(|| unknown_name(what, text, words))
        })
    }

    /// The keys of a map as text, each with its raw key and value. A key given twice is refused.
    pub fn entries<'a>(&self, map: &Entries<'a>) -> Result<Vec<(String, Raw<'a>, Raw<'a>)>, String> {
        let mut seen = std::collections::HashSet::new();
        let named = map.0.iter().map(|&(key, value)| {
            let name = self.value(key, |name| Ok(name.trim().to_owned()))?;
            if seen.insert(name.to_lowercase()) {
                Ok((name, key, value))
            } else {
                Err(self.error(key, format!("'{name}' is given twice")))
            }
        });
        named.collect()
    }

    fn offset(&self, part: &str) -> usize {
        (part.as_ptr() as usize).saturating_sub(self.text.as_ptr() as usize).min(self.text.len())
    }

    pub fn error(&self, raw: Raw, cause: impl fmt::Display) -> String {
        self.error_at(self.offset(raw.trim().get_ron()), cause)
    }

    fn error_at(&self, offset: usize, cause: impl fmt::Display) -> String {
        let before = &self.text[..offset];
        let column = before.rsplit('\n').next().map_or(0, |line| line.chars().count());
        format!("{}, line {}, column {}: {cause}", self.name, before.matches('\n').count() + 1, column + 1)
    }
}

/// A map in the order written.
#[derive(Default)]
pub struct Entries<'a>(Vec<(Raw<'a>, Raw<'a>)>);

impl<'de: 'a, 'a> Deserialize<'de> for Entries<'a> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct InOrder;
        impl<'de> Visitor<'de> for InOrder {
            type Value = Entries<'de>;

            fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str("a map such as {\"key\": \"value\"}")
            }

            fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
                std::iter::from_fn(|| map.next_entry().transpose()).collect::<Result<_, _>>().map(Entries)
            }
        }
        deserializer.deserialize_map(InOrder)
    }
}

/// A quantity as it is saved. Western code pages have no Ω, so an editor that saves in one would destroy it.
pub fn portable(quantity: &str) -> String {
    quantity.replace('Ω', "ohm")
}

/// A RON string. Line breaks stay as they are, so that notes read well in the file.
pub fn quoted(text: &str) -> String {
    let mut out = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => out.extend(['\\', c]),
            c if c.is_control() && c != '\n' => out.extend(c.escape_unicode()),
            c => out.push(c),
        }
    }
    out + "\""
}

/// Builds an indented RON file, a line at a time.
#[derive(Default)]
pub struct Writer {
    text: String,
    depth: usize,
}

impl Writer {
    pub fn line(&mut self, line: impl fmt::Display) {
        self.text += &format!("{:width$}{line}\n", "", width = 4 * self.depth);
    }

    pub fn field(&mut self, name: &str, text: &str) {
        if !text.is_empty() {
            self.line(format_args!("{name}: {},", quoted(text)));
        }
    }

    /// `open` ends in a bracket, which is closed after what `fill` writes. An empty group is left out.
    pub fn group(&mut self, open: &str, fill: impl FnOnce(&mut Self)) {
        let before = self.text.len();
        self.line(open);
        let opened = self.text.len();
        self.depth += 1;
        fill(self);
        self.depth -= 1;
        if self.text.len() == opened {
            return self.text.truncate(before);
        }
        let close = if open.ends_with('(') {
            ')'
        } else if open.ends_with('[') {
            ']'
        } else {
            '}'
        };
        self.line(format_args!("{close}{}", if self.depth == 0 { "" } else { "," }));
    }

    pub fn finish(self) -> String {
        self.text
    }
}
