//! A student at one step of a lesson.

use crate::lesson::{Evidence, Judgement, Lesson, Outcome, Step};
use crate::sim::Scenario;
use crate::ui::desk::Desk;

pub struct Sitting {
    pub lesson: Lesson,
    pub index: usize,
    /// The chosen answer to a prediction, and those that the run has refuted.
    pub answer: Option<usize>,
    pub refuted: Vec<usize>,
    pub judgement: Judgement,
    /// An attempt has failed, so the solution is on offer.
    pub has_failed: bool,
    /// The document's revision when it was last judged.
    revision: u64,
}

impl Sitting {
    pub fn new(lesson: Lesson, index: usize) -> Self {
        Self {
            lesson,
            index,
            answer: None,
            refuted: Vec::new(),
            judgement: Judgement::OPEN,
            has_failed: false,
            revision: 0,
        }
    }

    pub fn step(&self) -> &Step {
        &self.lesson.steps[self.index]
    }

    /// Judges the run as it stands, and tells whether that has just passed the step.
    pub fn follow(&mut self, desk: &Desk) -> bool {
        let live = &desk.live;
        // While the run is being worked out again, the record and the scenario do not belong together.
        let in_step = live.is_current() && live.record.end == live.now() && desk.opening.is_none();
        // An explanation holds still to be read, until the scenario changes.
        let explained = self.judgement.outcome == Outcome::Passed && self.revision == desk.document.revision();
        if !in_step || explained {
            return false;
        }
        self.revision = desk.document.revision();
        let run = Evidence::new(desk.scenario(), &live.record, &live.moment.charges, self.step().start.until);
        self.judgement = self.step().judge(&run, self.answer);
        if self.judgement.outcome == Outcome::Failed {
            self.has_failed = true;
            self.refuted.extend(self.answer.filter(|answer| !self.refuted.contains(answer)));
        }
        self.judgement.outcome == Outcome::Passed
    }

    /// The step's own scenario, with the values that the student has chosen for the whole run.
    pub fn try_again(&mut self, present: &Scenario) -> Scenario {
        self.judgement = Judgement::OPEN;
        let mut scenario = self.step().start.clone();
        if present.title == scenario.title && std::ptr::eq(present.layout(), scenario.layout()) {
            self.step().adjust.iter().for_each(|key| scenario.set(key, present.value(key)));
        }
        scenario
    }
}
