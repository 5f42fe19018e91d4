//! Guided lessons, and the judging of a run against them. `docs/lessons.md` describes the format.
//!
//! Each step is an experiment of its own, judged from its scenario and its run alone. Nothing that a student did
//! before can spoil it, and a saved scenario gets the verdict that it got on the bench.

mod evidence;
mod goal;
mod judge;
mod library;
mod offer;
mod quantity;
mod read;
mod template;
#[cfg(test)]
mod tests;

pub use evidence::Evidence;
pub use judge::{Judgement, Outcome};
pub use library::{built_in, find};
pub use read::{is_meant_as_one, open};

use self::goal::Goal;
use self::template::Template;
use crate::chip::Key;
use crate::sim::Scenario;

#[derive(Clone, Debug)]
pub struct Lesson {
    /// A built-in lesson's name, or the path of its file.
    pub name: String,
    pub kind: Kind,
    pub title: String,
    pub summary: String,
    /// At least one.
    pub steps: Vec<Step>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Lesson,
    /// A design with a mistake to find.
    Fault,
}

impl Kind {
    pub const ALL: [Self; 2] = [Self::Lesson, Self::Fault];
    pub const NAMES: [&str; 2] = ["lesson", "fault"];

    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }
}

#[derive(Clone, Debug)]
pub struct Step {
    pub title: String,
    pub text: String,
    /// The task, or the question.
    pub ask: String,
    /// The key, signal or state that matters.
    pub point: Option<&'static str>,
    /// The bench as the student finds it.
    pub start: Scenario,
    /// Keys for which the student picks one value for the whole run.
    pub adjust: Vec<&'static Key>,
    /// Keys that the student may also move during the run.
    pub operate: Vec<&'static Key>,
    pub prediction: Option<Prediction>,
    /// At least one.
    goals: Vec<Goal>,
    explanation: Template,
    pub solution: Option<Scenario>,
    /// A typical wrong attempt.
    pub mistake: Option<Scenario>,
}

#[derive(Clone, Debug)]
pub struct Prediction {
    pub answers: Vec<String>,
    /// An index into `answers`.
    pub correct: usize,
}

impl Lesson {
    /// The index of the step that a saved scenario is marked against, unless another is named.
    pub fn last_task(&self) -> Option<usize> {
        self.steps.iter().rposition(|step| step.prediction.is_none())
    }
}
