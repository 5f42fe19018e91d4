//! Scenario files. `docs/files.md` describes the format.

mod read;
#[cfg(test)]
mod tests;
mod write;

use std::path::Path;

pub use read::{read, read_changes, read_nested};
pub use write::to_text;

use super::disk;
use super::source::Source;
use crate::sim::Scenario;

const VERSION: u32 = 1;

/// Reads the file, but not a log that it replays: see [`super::replay::load`].
pub fn open(path: &Path) -> Result<Scenario, String> {
    read(&Source::open(path)?, folder_of(path))
}

pub fn save(scenario: &Scenario, path: &Path) -> Result<(), String> {
    disk::write(path, to_text(scenario, Some(folder_of(path))))
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
