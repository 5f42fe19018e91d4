//! From RON to a checked scenario.

use std::path::Path;

use serde::Deserialize;

use super::VERSION;
use crate::chip;
use crate::files::log::{Choices, SAMPLE};
use crate::files::source::{Entries, Raw, Source};
use crate::files::{cell, presets};
use crate::sim::{Bench, Expectation, Lane, Replay, Scenario, Speed, Stimulus, View};
use crate::trace::Span;
use crate::units::{self, Time, Unit, unknown_name};

#[derive(Deserialize)]
#[serde(rename = "scenario", deny_unknown_fields)]
struct File<'a> {
    #[serde(borrow)]
    version: Option<Raw<'a>>,
    #[serde(default)]
    title: String,
    #[serde(default)]
    notes: String,
    part: Raw<'a>,
    bench: Option<Raw<'a>>,
    cell: Option<Raw<'a>>,
    #[serde(default)]
    set: Entries<'a>,
    #[serde(default)]
    stimulus: Vec<Step<'a>>,
    #[serde(default)]
    tolerance: Entries<'a>,
    replay: Option<ReplayFile<'a>>,
    until: Option<Raw<'a>>,
    #[serde(default)]
    expect: Vec<Raw<'a>>,
    #[serde(default)]
    view: ViewFile<'a>,
}

#[derive(Deserialize)]
#[serde(rename = "step", deny_unknown_fields)]
struct Step<'a> {
    #[serde(borrow)]
    at: Raw<'a>,
    until: Option<Raw<'a>>,
    key: Raw<'a>,
    value: Raw<'a>,
}

#[derive(Deserialize)]
#[serde(rename = "replay", deny_unknown_fields)]
struct ReplayFile<'a> {
    log: String,
    #[serde(borrow, default)]
    choose: Entries<'a>,
    map: Entries<'a>,
}

#[derive(Deserialize, Default)]
#[serde(rename = "view", default, deny_unknown_fields)]
struct ViewFile<'a> {
    #[serde(borrow)]
    speed: Option<Raw<'a>>,
    lanes: Vec<Raw<'a>>,
    heights: Entries<'a>,
    span: Option<(Raw<'a>, Raw<'a>)>,
    cursors: Option<(Raw<'a>, Raw<'a>)>,
    position: Option<Raw<'a>>,
}

/// Some of a scenario's fields, to be laid over another scenario.
#[derive(Deserialize, Default)]
#[serde(rename = "changes", default, deny_unknown_fields)]
struct Changes<'a> {
    #[serde(borrow)]
    set: Entries<'a>,
    stimulus: Vec<Step<'a>>,
    until: Option<Raw<'a>>,
    view: ViewFile<'a>,
}

/// A log's path is taken from `folder`.
pub fn read(source: &Source, folder: &Path) -> Result<Scenario, String> {
    build(source, source.read("scenario", VERSION)?, folder)
}

/// A preset's name or a whole scenario, inside another kind of file.
pub fn read_nested<'a>(source: &'a Source, raw: Raw<'a>, folder: &Path) -> Result<Scenario, String> {
    match raw.trim().get_ron().ends_with(')') {
        true => build(source, source.nested(raw)?, folder),
        false => source.value(raw, presets::find),
    }
}

/// The scenario with a group of `set`, `stimulus`, `until` and `view` laid over it.
pub fn read_changes<'a>(source: &'a Source, raw: Raw<'a>, mut scenario: Scenario) -> Result<Scenario, String> {
    let changes: Changes = source.nested(raw)?;
    read_inputs(source, &changes.set, &changes.stimulus, &mut scenario)?;
    scenario.until = changes.until.map_or(Ok(scenario.until), |raw| source.value(raw, Time::parse))?;
    scenario.view = read_view(source, &changes.view, &scenario)?;
    Ok(scenario)
}

fn build<'a>(source: &'a Source, file: File<'a>, folder: &Path) -> Result<Scenario, String> {
    source.version(file.version, VERSION)?;
    let part = source.value(file.part, chip::part)?;
    let bench = match file.bench {
        Some(raw) => Bench::ALL[source.choice(raw, "bench", &Bench::NAMES)?],
        None if file.cell.is_some() => Bench::Circuit,
        None => Bench::Pins,
    };
    let mut scenario = Scenario::new(part, bench);
    (scenario.title, scenario.notes) = (file.title, file.notes);
    match file.cell {
        Some(raw) if bench == Bench::Pins => {
            return Err(source.error(raw, "the pin bench has no cell; use bench: \"circuit\""));
        }
        Some(raw) => scenario.set_cell(cell::read(source, raw)?),
        None => {}
    }
    read_inputs(source, &file.set, &file.stimulus, &mut scenario)?;
    for (name, _, value) in source.entries(&file.tolerance)? {
        source.value(value, |text| scenario.set_tolerance(&name, text))?;
    }
    let time = |raw| source.value(raw, Time::parse);
    scenario.replay = file.replay.map(|replay| read_replay(source, &replay, &scenario, folder)).transpose()?;
    scenario.until = file.until.map(time).transpose()?.unwrap_or(if scenario.replay.is_some() {
        Time::LONGEST
    } else {
        scenario.until
    });
    scenario.expectations = file
        .expect
        .iter()
        .map(|raw| source.value(raw, |text| Expectation::parse(text, part)))
        .collect::<Result<_, _>>()?;
    scenario.view = read_view(source, &file.view, &scenario)?;
    Ok(scenario)
}

fn read_inputs(source: &Source, set: &Entries, stimulus: &[Step], scenario: &mut Scenario) -> Result<(), String> {
    let mut settings = source.entries(set)?;
    // The number of cells decides which other keys there are.
    settings.sort_by_key(|(name, ..)| !name.eq_ignore_ascii_case("cells"));
    for (name, key, value) in settings {
        let key = scenario.key(&name).map_err(|cause| source.error(key, cause))?;
        scenario.set(key, source.value(value, |text| key.parse(text))?);
    }
    let time = |raw| source.value(raw, Time::parse);
    for step in stimulus {
        let key = source.value(step.key, |name| scenario.key(name))?;
        let (at, until) = (time(step.at)?, step.until.map(time).transpose()?);
        scenario.add(source.value(step.value, |text| Stimulus::new(at, until, key, key.parse(text)?))?);
    }
    Ok(())
}

fn read_replay(source: &Source, file: &ReplayFile, scenario: &Scenario, folder: &Path) -> Result<Replay, String> {
    let mut choices = Choices::default();
    for (name, _, value) in source.entries(&file.choose)? {
        source.value(value, |text| choices.set(&name, text))?;
    }
    let mut maps = Vec::new();
    for (name, key, column) in source.entries(&file.map)? {
        let key = scenario.replayable_key(&name).map_err(|cause| source.error(key, cause))?;
        maps.push((key.name, source.value(column, |text| Ok(text.to_owned()))?));
    }
    let log = if file.log == SAMPLE { SAMPLE.into() } else { folder.join(file.log.replace('\\', "/")) };
    Ok(Replay { log, choices: choices.entries(), maps, series: Vec::new() })
}

/// What the file leaves out stays as the scenario has it.
fn read_view(source: &Source, file: &ViewFile, scenario: &Scenario) -> Result<View, String> {
    let signal = |name: &str| {
        let names = || scenario.signals().map(|signal| signal.name);
        names()
            .find(|other| other.eq_ignore_ascii_case(name.trim()))
            .ok_or_else(|| unknown_name("signal", name, names()))
    };
    let old = &scenario.view;
    let mut lanes = if file.lanes.is_empty() { old.lanes.clone() } else { Vec::new() };
    for raw in &file.lanes {
        let lane = Lane { signal: source.value(raw, signal)?, height: 1.0 };
        if !lanes.contains(&lane) {
            lanes.push(lane);
        }
    }
    for (_, key, value) in source.entries(&file.heights)? {
        let name = source.value(key, signal)?;
        let height = source.value(value, |text| {
            let height = units::parse(text, Unit::None).ok().map(|height| height as f32);
            let (low, high) = Lane::HEIGHTS;
            height
                .filter(|height| (low..=high).contains(height))
                .ok_or_else(|| format!("'{text}' is not a height from {low} to {high}"))
        })?;
        lanes.iter_mut().filter(|lane| lane.signal == name).for_each(|lane| lane.height = height);
    }
    let time = |raw| source.value(raw, Time::parse);
    let pair = |(a, b)| Ok::<_, String>([time(a)?, time(b)?]);
    Ok(View {
        speed: file.speed.map(|raw| source.value(raw, Speed::parse)).transpose()?.unwrap_or(old.speed),
        lanes,
        span: file.span.map(pair).transpose()?.filter(|[a, b]| a != b).map(|[a, b]| Span::new(a, b)).or(old.span),
        cursors: file.cursors.map(pair).transpose()?.or(old.cursors),
        position: file.position.map(time).transpose()?.or(old.position),
    })
}
