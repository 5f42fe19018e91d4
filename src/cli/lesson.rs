//! `lesson list`, `lesson check` and `lesson verify`.

use std::path::PathBuf;

use serde_json::{Value, json};

use super::{Outcome, Report};
use crate::files::scenario;
use crate::lesson::{self, Lesson, Outcome::Passed, Step};

#[derive(clap::Subcommand)]
pub enum Command {
    /// List the built-in lessons and find-the-fault exercises
    List {
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Mark a student's saved scenario against a task of a lesson
    Check(CheckArgs),
    /// Play a lesson's own solutions and mistakes, to see that the right ones pass
    Verify {
        /// A built-in lesson's name, or a lesson file
        lesson: PathBuf,
    },
}

#[derive(clap::Args)]
pub struct CheckArgs {
    /// A built-in lesson's name, or a lesson file
    lesson: PathBuf,
    /// The student's scenario
    #[arg(value_name = "FILE.ron")]
    file: PathBuf,
    /// The step to mark, counted from 1 [default: the lesson's last task]
    #[arg(long, value_name = "N")]
    step: Option<usize>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(command: Command) -> Outcome {
    match command {
        Command::List { json } => Ok(list(json)),
        Command::Check(args) => check(&args),
        Command::Verify { lesson } => Ok(verify(&lesson::find(&lesson)?)),
    }
}

fn list(as_json: bool) -> Report {
    let lessons = lesson::built_in().iter();
    if !as_json {
        let row = |it: &Lesson| {
            let (name, kind, part) = (&it.name, it.kind.name(), it.steps[0].start.part.name);
            format!("{name:<22}{kind:<8}{part:<11}{} steps  {}\n", it.steps.len(), it.title)
        };
        return Report::text(lessons.map(row).collect());
    }
    let step =
        |it: &Step| json!({"title": it.title, "kind": if it.prediction.is_some() { "prediction" } else { "task" }});
    let row = |it: &Lesson| {
        json!({"name": it.name, "kind": it.kind.name(), "title": it.title, "chip": it.steps[0].start.part.id,
               "summary": it.summary, "steps": it.steps.iter().map(step).collect::<Value>()})
    };
    Report::json(&lessons.map(row).collect())
}

/// The index of the task to mark.
fn task(lesson: &Lesson, number: Option<usize>) -> Result<usize, String> {
    let last = lesson.last_task().ok_or_else(|| format!("{} has only predictions, so nothing to mark", lesson.name))?;
    let tasks = || (1..).zip(&lesson.steps).filter(|(_, step)| step.prediction.is_none()).map(|(number, _)| number);
    match number {
        None => Ok(last),
        Some(number) if tasks().any(|task| task == number) => Ok(number - 1),
        Some(number) => {
            let tasks = tasks().map(|task| task.to_string()).collect::<Vec<_>>().join(", ");
            Err(format!("--step: {number} is not a task of {}; its tasks are: {tasks}", lesson.name))
        }
    }
}

fn check(args: &CheckArgs) -> Outcome {
    let lesson = lesson::find(&args.lesson)?;
    let (index, scenario) = (task(&lesson, args.step)?, scenario::open(&args.file)?);
    let step = &lesson.steps[index];
    let (judgement, findings) = step.mark(&scenario, None);
    let passed = judgement.outcome == Passed;
    if args.json {
        let goals = findings.iter().map(|it| json!({"goal": it.goal, "passed": it.met, "found": it.found}));
        let report = json!({"lesson": lesson.name, "step": index + 1, "passed": passed, "message": judgement.message,
                            "changes": step.changes_in(&scenario), "goals": goals.collect::<Value>()});
        return Ok(Report::json(&report).passed(passed));
    }
    let mut text = format!("{}, step {}: {}\n{}\n\n", lesson.title, index + 1, step.title, step.ask);
    step.changes_in(&scenario).iter().for_each(|change| text += &format!("  {change}\n"));
    for finding in findings {
        text +=
            &format!("  {} {}: found {}\n", if finding.met { "met   " } else { "missed" }, finding.goal, finding.found);
    }
    text = format!("{}\n\n{} {}\n", text.trim_end(), if passed { "PASS" } else { "FAIL" }, judgement.message);
    let saved_from =
        lesson.steps.iter().position(|step| step.prediction.is_none() && step.start.title == scenario.title);
    if let Some(other) = saved_from.filter(|other| *other != index) {
        text += &format!("The file was saved from step {0}; to mark that one, add --step {0}.", other + 1);
    }
    Ok(Report::text(text).passed(passed))
}

fn verify(lesson: &Lesson) -> Report {
    let (mut text, mut sound) = (String::new(), true);
    for (number, step) in (1..).zip(&lesson.steps) {
        text += &format!("Step {number}: {}\n", step.title);
        if step.prediction.is_none() && step.solution.is_none() {
            text += "  note  there is no solution, so nothing shows that the step can be passed\n";
        }
        for trial in step.trials() {
            let verb = if trial.judgement.outcome == Passed { "passes" } else { "fails" };
            let mark = if trial.as_intended { "ok   " } else { "WRONG" };
            text += &format!("  {mark} {} {verb}: {}\n", trial.attempt, trial.judgement.message);
            sound &= trial.as_intended;
        }
    }
    Report::text(text).passed(sound)
}
