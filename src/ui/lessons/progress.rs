//! Which steps have been passed, kept from one start to the next.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use crate::lesson::Lesson;

/// The indices of the passed steps, by the lesson's name.
#[derive(Default, Serialize, Deserialize)]
pub struct Progress(BTreeMap<String, BTreeSet<usize>>);

impl Progress {
    pub const STORAGE_KEY: &str = "lesson progress";

    pub fn pass(&mut self, lesson: &Lesson, index: usize) {
        self.0.entry(lesson.name.clone()).or_default().insert(index);
    }

    pub fn has_passed(&self, lesson: &Lesson, index: usize) -> bool {
        self.0.get(&lesson.name).is_some_and(|passed| passed.contains(&index))
    }

    pub fn count(&self, lesson: &Lesson) -> usize {
        (0..lesson.steps.len()).filter(|index| self.has_passed(lesson, *index)).count()
    }

    /// The first step that has not been passed.
    pub fn first_open(&self, lesson: &Lesson) -> Option<usize> {
        (0..lesson.steps.len()).find(|index| !self.has_passed(lesson, *index))
    }
}
