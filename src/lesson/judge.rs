//! The verdict on a step: for the live bench, for a saved scenario, and for the lesson's own solutions.

use super::{Evidence, Step};
use crate::sim::{Engine, Scenario};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The run has not gone far enough to tell.
    Open,
    Passed,
    Failed,
    /// The scenario is not one that the step allows.
    Void,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Judgement {
    pub outcome: Outcome,
    /// The explanation, the hint or the objection.
    pub message: String,
}

impl Judgement {
    pub const OPEN: Self = Self { outcome: Outcome::Open, message: String::new() };
}

/// How one goal fared in a whole run.
pub struct Finding {
    pub goal: String,
    pub met: bool,
    pub found: String,
}

/// One attempt at a step by its own author.
pub struct Trial {
    pub attempt: &'static str,
    pub judgement: Judgement,
    pub as_intended: bool,
}

impl Step {
    /// `answer` is the one that the student chose, in a prediction.
    pub fn judge(&self, run: &Evidence, answer: Option<usize>) -> Judgement {
        let said = |outcome, message| Judgement { outcome, message };
        if let Some(objection) = self.objection(run.scenario) {
            return said(Outcome::Void, objection);
        }
        if run.overrun && self.goals.iter().any(|goal| goal.uses_running_total()) {
            return said(Outcome::Void, format!("The run has gone past the step's end at {}.", self.start.until));
        }
        // Goals count in their order, so that no hint runs ahead of the story.
        let unmet = self.goals.iter().map(|goal| (goal, goal.is_met(run))).find(|(_, met)| *met != Some(true));
        let failed = match (unmet, &self.prediction) {
            (Some((_, None)), _) => return Judgement::OPEN,
            (_, Some(_)) if answer.is_none() => return Judgement::OPEN,
            (Some((goal, _)), _) => goal,
            (None, Some(prediction)) if answer != Some(prediction.correct) => &self.goals[0],
            (None, _) => return said(Outcome::Passed, self.explanation.fill(run)),
        };
        match failed.hint.fill(run) {
            none if none.is_empty() => {
                said(Outcome::Failed, format!("Wanted {}; found {}.", failed.text, failed.found(run)))
            }
            hint => said(Outcome::Failed, hint),
        }
    }

    /// Runs the scenario to the step's end, whatever its own, and judges it. One that is void is not run.
    pub fn mark(&self, scenario: &Scenario, answer: Option<usize>) -> (Judgement, Vec<Finding>) {
        if let Some(message) = self.objection(scenario) {
            return (Judgement { outcome: Outcome::Void, message }, Vec::new());
        }
        let mut scenario = scenario.clone();
        (scenario.until, scenario.replay) = (self.start.until, self.start.replay.clone());
        let (mut engine, record) = Engine::run(&scenario);
        let charges = engine.moment().charges;
        let run = Evidence::new(&scenario, &record, &charges, scenario.until);
        let findings = self.goals.iter().map(|goal| Finding {
            goal: goal.text.clone(),
            met: goal.is_met(&run) == Some(true),
            found: goal.found(&run),
        });
        (self.judge(&run, answer), findings.collect())
    }

    /// Plays the solution, which should pass, and then doing nothing and the mistake, which should fail.
    pub fn trials(&self) -> Vec<Trial> {
        let attempts = match &self.prediction {
            Some(prediction) => {
                let wrong = usize::from(prediction.correct == 0);
                vec![
                    ("the right answer", Some(&self.start), Some(prediction.correct), Outcome::Passed),
                    ("a wrong answer", Some(&self.start), Some(wrong), Outcome::Failed),
                ]
            }
            None => vec![
                ("the solution", self.solution.as_ref(), None, Outcome::Passed),
                ("doing nothing", Some(&self.start), None, Outcome::Failed),
                ("the mistake", self.mistake.as_ref(), None, Outcome::Failed),
            ],
        };
        let played = attempts.into_iter().filter_map(|(attempt, scenario, answer, intended)| {
            let (judgement, _) = self.mark(scenario?, answer);
            Some(Trial { attempt, as_intended: judgement.outcome == intended, judgement })
        });
        played.collect()
    }
}
