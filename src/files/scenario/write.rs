//! From a scenario to RON that a person can read and edit.

use std::path::{Component, Path, PathBuf};

use super::VERSION;
use crate::files::source::{Writer, portable, quoted};
use crate::files::{cell, log};
use crate::sim::{Bench, Replay, Scenario, Speed, View};
use crate::units::Time;

/// A log is named relative to `folder`, so that the two can be moved together; with none, by its full path.
pub fn to_text(scenario: &Scenario, folder: Option<&Path>) -> String {
    let text = |name, value| scenario.key(name).map_or(String::new(), |key| portable(&key.text(value)));
    let mut out = Writer::default();
    out.line("// A scenario for charger-workbench.");
    out.group("(", |out| {
        out.line(format_args!("version: {VERSION},"));
        out.field("title", &scenario.title);
        out.field("notes", &scenario.notes);
        out.field("part", scenario.part.id);
        out.field("bench", scenario.bench.name());
        out.group("set: {", |out| {
            scenario.settings().iter().for_each(|&(name, value)| out.field(&quoted(name), &text(name, value)))
        });
        out.group("tolerance: {", |out| {
            scenario.tolerances.entries(scenario).iter().for_each(|(name, text)| out.field(&quoted(name), text))
        });
        out.group("stimulus: [", |out| {
            for step in scenario.stimulus() {
                let until = step.until.map_or(String::new(), |until| format!(" until: \"{}\",", until.exact()));
                let value = quoted(&text(step.key, step.value));
                out.line(format_args!("(at: \"{}\",{until} key: \"{}\", value: {value}),", step.at.exact(), step.key));
            }
        });
        scenario.replay.iter().for_each(|replay| write_replay(replay, folder, out));
        out.field("until", &scenario.until.exact());
        out.group("expect: [", |out| {
            scenario.expectations.iter().for_each(|one| out.line(format_args!("{},", quoted(&one.to_string()))))
        });
        out.group("view: (", |out| write_view(&scenario.view, out));
        if scenario.bench == Bench::Circuit {
            out.group("cell: (", |out| cell::write_fields(scenario.cell(), out));
        }
    });
    out.finish()
}

fn write_replay(replay: &Replay, folder: Option<&Path>, out: &mut Writer) {
    out.group("replay: (", |out| {
        let path = if log::is_sample(&replay.log) { replay.log.clone() } else { relative(&replay.log, folder) };
        out.field("log", &path.to_string_lossy().replace('\\', "/"));
        out.group("choose: {", |out| replay.choices.iter().for_each(|(key, value)| out.field(&quoted(key), value)));
        let maps: Vec<String> =
            replay.maps.iter().map(|(key, column)| format!("\"{key}\": {}", quoted(column))).collect();
        out.line(format_args!("map: {{{}}},", maps.join(", ")));
    });
}

fn write_view(view: &View, out: &mut Writer) {
    match view.speed {
        Speed::Times(factor) => out.line(format_args!("speed: {factor},")),
        Speed::Fastest => out.field("speed", "max"),
    }
    if !view.lanes.is_empty() {
        out.line(format_args!(
            "lanes: [{}],",
            view.lanes.iter().map(|lane| quoted(lane.signal)).collect::<Vec<_>>().join(", ")
        ));
    }
    out.group("heights: {", |out| {
        view.lanes
            .iter()
            .filter(|lane| lane.height != 1.0)
            .for_each(|lane| out.line(format_args!("\"{}\": {},", lane.signal, lane.height)));
    });
    let exact = |t: Time| t.clamp(Time::ZERO, Time::LONGEST).exact();
    for (name, pair) in [("span", view.span.map(|span| [span.start, span.end])), ("cursors", view.cursors)] {
        pair.into_iter().for_each(|[a, b]| out.line(format_args!("{name}: (\"{}\", \"{}\"),", exact(a), exact(b))));
    }
    view.position.into_iter().for_each(|t| out.field("position", &exact(t)));
}

fn relative(path: &Path, folder: Option<&Path>) -> PathBuf {
    let full =
        |path: &Path| path.canonicalize().or_else(|_| std::path::absolute(path)).unwrap_or_else(|_| path.to_owned());
    let (path, Some(folder)) = (full(path), folder.map(full)) else { return full(path) };
    match path.components().zip(folder.components()).take_while(|(a, b)| a == b).count() {
        // On another drive.
        0 => path,
        shared => folder
            .components()
            .skip(shared)
            .map(|_| Component::ParentDir)
            .chain(path.components().skip(shared))
            .collect(),
    }
}
