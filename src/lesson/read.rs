//! From RON to a checked lesson.

use std::path::Path;

use serde::Deserialize;

use super::goal::Goal;
use super::template::Template;
use super::{Kind, Lesson, Prediction, Step};
use crate::chip::Key;
use crate::files::source::{Entries, LIMIT_MB, Raw, Source};
use crate::files::{disk, replay, scenario, text};
use crate::sim::Scenario;
use crate::units::unknown_name;

const VERSION: u32 = 1;

#[derive(Deserialize)]
#[serde(rename = "lesson", deny_unknown_fields)]
struct File<'a> {
    #[serde(borrow)]
    version: Option<Raw<'a>>,
    kind: Option<Raw<'a>>,
    title: String,
    #[serde(default)]
    summary: String,
    scenario: Raw<'a>,
    setup: Option<Raw<'a>>,
    steps: Raw<'a>,
}

#[derive(Deserialize)]
#[serde(rename = "step", deny_unknown_fields)]
struct StepFile<'a> {
    title: String,
    #[serde(default)]
    text: String,
    ask: String,
    #[serde(borrow)]
    point: Option<Raw<'a>>,
    scenario: Option<Raw<'a>>,
    setup: Option<Raw<'a>>,
    #[serde(default)]
    adjust: Vec<Raw<'a>>,
    #[serde(default)]
    operate: Vec<Raw<'a>>,
    #[serde(default)]
    answers: Vec<String>,
    correct: Option<Raw<'a>>,
    goals: Entries<'a>,
    explain: Option<Raw<'a>>,
    solution: Option<Raw<'a>>,
    mistake: Option<Raw<'a>>,
}

pub fn open(path: &Path) -> Result<Lesson, String> {
    read(&Source::open(path)?, &path.display().to_string(), scenario::folder_of(path))
}

/// Whether the file has a lesson's `steps`, however wrong the rest of it is.
pub fn is_meant_as_one(path: &Path) -> bool {
    let decoded = disk::read(path, LIMIT_MB).ok().and_then(text::decode);
    decoded.is_some_and(|file| file.text.to_lowercase().lines().any(|line| line.trim_start().starts_with("steps:")))
}

/// A log's path is taken from `folder`.
pub(super) fn read(source: &Source, name: &str, folder: &Path) -> Result<Lesson, String> {
    let file: File = source.read("lesson", VERSION)?;
    source.version(file.version, VERSION)?;
    let kind = file.kind.map_or(Ok(0), |raw| source.choice(raw, "kind", &Kind::NAMES))?;
    let reader = Reader { source, folder };
    let common = reader.changed(file.setup, reader.scenario(file.scenario)?)?;
    let (title, mut steps) = (reflowed(&file.title), Vec::new());
    for raw in source.nested::<Vec<Raw>>(file.steps)? {
        steps.push(reader.step(raw, &common, format!("{title}, step {}", steps.len() + 1))?);
    }
    if steps.is_empty() {
        return Err(source.error(file.steps, "a lesson needs at least one step"));
    }
    Ok(Lesson { name: name.into(), kind: Kind::ALL[kind], title, summary: reflowed(&file.summary), steps })
}

struct Reader<'a> {
    source: &'a Source,
    folder: &'a Path,
}

impl<'a> Reader<'a> {
    fn scenario(&self, raw: Raw<'a>) -> Result<Scenario, String> {
        let mut scenario = scenario::read_nested(self.source, raw, self.folder)?;
        replay::load(&mut scenario).map_err(|cause| self.source.error(raw, cause))?;
        // A preset's notes and expectations tell of a run that the lesson changes, and give answers away.
        (scenario.notes, scenario.expectations) = Default::default();
        Ok(scenario)
    }

    fn changed(&self, changes: Option<Raw<'a>>, scenario: Scenario) -> Result<Scenario, String> {
        match changes {
            Some(raw) => scenario::read_changes(self.source, raw, scenario),
            None => Ok(scenario),
        }
    }

    fn step(&self, raw: Raw<'a>, common: &Scenario, bench_title: String) -> Result<Step, String> {
        let source = self.source;
        let file: StepFile = source.nested(raw)?;
        let mut start =
            self.changed(file.setup, file.scenario.map_or(Ok(common.clone()), |raw| self.scenario(raw))?)?;
        start.title = bench_title;
        let template = |raw| source.value(raw, |text| Template::parse(&reflowed(text), &start));
        let mut goals = Vec::new();
        for (text, condition, hint) in source.entries(&file.goals)? {
            goals.push(Goal::parse(&text, template(hint)?, &start).map_err(|cause| source.error(condition, cause))?);
        }
        let attempt = |raw| scenario::read_changes(source, raw, start.clone());
        let mut named = Vec::new();
        let step = Step {
            title: reflowed(&file.title),
            text: reflowed(&file.text),
            ask: reflowed(&file.ask),
            point: file.point.map(|raw| source.value(raw, |name| pointed_at(name, &start))).transpose()?,
            adjust: self.keys(&file.adjust, &start, &mut named)?,
            operate: self.keys(&file.operate, &start, &mut named)?,
            prediction: self.prediction(raw, &file)?,
            goals,
            explanation: file.explain.map(template).transpose()?.unwrap_or_default(),
            solution: file.solution.map(attempt).transpose()?,
            mistake: file.mistake.map(attempt).transpose()?,
            start,
        };
        self.check(raw, &file, &step)?;
        Ok(step)
    }

    fn keys(
        &self,
        names: &[Raw],
        start: &Scenario,
        named: &mut Vec<&'static str>,
    ) -> Result<Vec<&'static Key>, String> {
        let mut once = |key: &'static Key| {
            let repeated = named.contains(&key.name);
            named.push(key.name);
            if repeated { Err(format!("{} is offered twice", key.name)) } else { Ok(key) }
        };
        names.iter().map(|raw| self.source.value(raw, |name| once(start.key(name)?))).collect()
    }

    fn prediction(&self, step: Raw, file: &StepFile) -> Result<Option<Prediction>, String> {
        let count = file.answers.len();
        let correct = match (count, file.correct) {
            (0, None) => return Ok(None),
            (2.., Some(raw)) => self.source.value(raw, |text| {
                let number = text.trim().parse().ok().filter(|number| (1..=count).contains(number));
                number.ok_or_else(|| format!("correct: '{text}' is not the number of an answer, 1 to {count}"))
            })?,
            _ => return Err(self.source.error(step, "a prediction needs two or more 'answers', and 'correct'")),
        };
        Ok(Some(Prediction { answers: file.answers.iter().map(|text| reflowed(text)).collect(), correct: correct - 1 }))
    }

    /// Refuses a step that nobody could pass, as far as that shows without running it.
    fn check(&self, raw: Raw, file: &StepFile, step: &Step) -> Result<(), String> {
        let refuse = |raw, cause: &str| Err(self.source.error(raw, cause));
        if step.goals.is_empty() {
            return refuse(raw, "a step needs at least one goal");
        }
        match (&step.prediction, step.offered().next()) {
            (None, None) => return refuse(raw, "a step needs keys to 'adjust' or 'operate', or else 'answers'"),
            (Some(_), offered) if offered.is_some() || file.solution.or(file.mistake).is_some() => {
                return refuse(raw, "a prediction takes no 'adjust', 'operate', 'solution' or 'mistake'");
            }
            _ => {}
        }
        for (raw, attempt) in [(file.solution, &step.solution), (file.mistake, &step.mistake)] {
            if let Some((raw, objection)) = raw.zip(attempt.as_ref().and_then(|attempt| step.objection(attempt))) {
                return refuse(raw, &objection);
            }
        }
        Ok(())
    }
}

fn pointed_at(name: &str, scenario: &Scenario) -> Result<&'static str, String> {
    let states = scenario.part.devices.iter().flat_map(|device| &device.nodes).map(|node| node.state.name);
    let mut names: Vec<&str> = scenario.signals().map(|signal| signal.name).chain(states).collect();
    names.extend(scenario.keys().map(|key| key.name));
    names.sort_unstable();
    names.dedup();
    let found = names.iter().copied().find(|other| other.eq_ignore_ascii_case(name.trim()));
    found.ok_or_else(|| unknown_name("key, signal or state", name, &names))
}

/// Joins lines that were broken to suit the file; an empty line still starts a paragraph.
fn reflowed(text: &str) -> String {
    let lines: Vec<&str> = text.lines().map(str::trim).collect();
    let paragraphs = lines.split(|line| line.is_empty()).filter(|lines| !lines.is_empty());
    paragraphs.map(|lines| lines.join(" ")).collect::<Vec<_>>().join("\n")
}
