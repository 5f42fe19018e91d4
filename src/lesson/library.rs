//! The lessons in `presets/lessons/`, built into the program.

use std::path::Path;
use std::sync::LazyLock;

use super::{Lesson, read};
use crate::files::source::Source;
use crate::units::unknown_name;

macro_rules! files {
    ($($name:literal,)*) => { [$(($name, include_str!(concat!("../../presets/lessons/", $name, ".ron"))),)*] };
}

/// In the order in which they are best taken.
const FILES: [(&str, &str); 18] = files![
    "first-charge",
    "peak-or-fall",
    "hold-off",
    "temperature-rate",
    "top-off-and-trickle",
    "inhibit-and-sampling",
    "cc-cv",
    "two-chemistries",
    "timers-and-faults",
    "usb-and-heat",
    "power-save",
    "overvoltage",
    "endless-blinking",
    "flat-in-the-drawer",
    "early-finish",
    "never-starts",
    "after-the-cut-off",
    "never-done",
];

pub fn built_in() -> &'static [Lesson] {
    static LESSONS: LazyLock<Vec<Lesson>> = LazyLock::new(|| {
        let read = |(name, text)| Source::new(name, text).and_then(|source| read::read(&source, name, Path::new("")));
        FILES.map(|file| read(file).unwrap_or_else(|cause| panic!("a built-in lesson is wrong: {cause}"))).into()
    });
    &LESSONS
}

/// The built-in lesson with this name, in any letter case, or else the file at this path.
pub fn find(name_or_path: &Path) -> Result<Lesson, String> {
    let name = name_or_path.to_string_lossy();
    let is_path = name_or_path.is_file() || name.contains(['.', '/', '\\']);
    match FILES.iter().position(|(other, _)| other.eq_ignore_ascii_case(name.trim())) {
        Some(index) => Ok(built_in()[index].clone()),
        None if is_path => read::open(name_or_path),
        None => Err(format!("{}, or a lesson file", unknown_name("lesson", &name, FILES.map(|(name, _)| name)))),
    }
}
