//! `inspect`: how a log is read.

use std::path::PathBuf;

use serde_json::{Value, json};

use super::{Outcome, Report, key_and_value};
use crate::files::log::{Choices, Column, Guess, LeftOut, Log, Named};
use crate::units::{self, Unit};

#[derive(clap::Args)]
pub struct Args {
    /// Delimited text from a charger, cycler, oscilloscope, meter or simulator
    log: PathBuf,
    #[command(flatten)]
    choose: Choose,
    /// Also show the first rows as the file has them
    #[arg(long)]
    preview: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

/// The option of every subcommand that reads a log.
#[derive(clap::Args)]
pub struct Choose {
    #[arg(
        long = "choose",
        value_name = "KEY=VALUE",
        help = format!("Correct how the log is read. Keys: {}", Choices::KEYS.join(", "))
    )]
    pairs: Vec<String>,
}

impl Choose {
    pub fn choices(&self) -> Result<Choices, String> {
        let mut choices = Choices::default();
        for pair in &self.pairs {
            let (key, value) = key_and_value(pair)?;
            choices.set(key, value)?;
        }
        Ok(choices)
    }
}

pub fn run(args: Args) -> Outcome {
    let log = Log::open(&args.log, &args.choose.choices()?)?;
    Ok(if args.json { Report::json(&as_json(&log, args.preview)) } else { Report::text(as_text(&log, args.preview)) })
}

fn as_json(log: &Log, preview: bool) -> Value {
    let column = |column: &Column| {
        let (min, max) = column.range();
        json!({
            "name": column.name(), "unit": column.unit, "min": min, "max": max,
            "role": column.role.name(), "number": column.number(), "gaps": column.gaps(),
        })
    };
    let ambiguity = |guess: &Guess| json!({ "key": guess.key, "question": guess.question, "options": guess.options, "taken": guess.taken });
    let left_out = |rows: &LeftOut| {
        let lines: Vec<_> = rows.lines.iter().map(|range| [range.start(), range.end()]).collect();
        json!({ "reason": rows.reason, "rows": rows.rows, "lines": lines })
    };
    let (start, end) = log.span_s();
    let mut value = json!({
        "rows": log.time_s.len(),
        "time": { "start": start, "end": end },
        "columns": log.columns.iter().map(column).collect::<Value>(),
        "warnings": log.notices(),
        "read_as": log.guesses.iter().map(|guess| (&guess.key, guess.taken.as_str())).collect::<Value>(),
        "ambiguities": log.ambiguities().map(ambiguity).collect::<Value>(),
        "left_out": log.left_out.iter().map(left_out).collect::<Value>(),
    });
    if preview {
        value["preview"] = log.preview.iter().map(|row| json!({ "line": row.line, "cells": row.cells })).collect();
    }
    value
}

fn as_text(log: &Log, preview: bool) -> String {
    let (start, end) = log.span_s();
    let [start, end] = [start, end].map(|time| units::digits(time, Unit::Second, 6));
    let read_as: Vec<String> = log.guesses.iter().map(|guess| format!("{}={}", guess.key, guess.taken)).collect();
    let rows = if log.time_s.len() == 1 { "row" } else { "rows" };
    let mut text = format!("{} {rows}, from {start} to {end}\nRead as: {}\n\n", log.time_s.len(), read_as.join(", "));
    let titles = ["#", "column", "role", "unit", "min", "max", "gaps"].map(String::from).to_vec();
    text += &aligned([titles].into_iter().chain(log.columns.iter().map(column_row)).collect());
    if preview {
        let rows = log.preview.iter().map(|row| [vec![format!("{}:", row.line)], row.cells.clone()].concat());
        text += &format!("\n{}", aligned(rows.collect()));
    }
    text += "\n";
    text.extend(log.notices().iter().map(|notice| format!("warning: {notice}\n")));
    if log.ambiguities().next().is_some() {
        text += "Confirm or correct a guess with --choose KEY=VALUE.";
    }
    text
}

fn column_row(column: &Column) -> Vec<String> {
    let (min, max) = column.range();
    let [min, max] = [min, max].map(|value| units::digits(value, Unit::None, 6));
    let (name, role) = (column.name().into(), column.role.name().into());
    vec![column.number().to_string(), name, role, column.unit.clone(), min, max, column.gaps().to_string()]
}

pub fn aligned(rows: Vec<Vec<String>>) -> String {
    let width = |at: usize| rows.iter().filter_map(|row| Some(row.get(at)?.chars().count())).max().unwrap_or(0).min(60);
    let line = |row: &Vec<String>| {
        let cells: Vec<String> = row.iter().enumerate().map(|(at, cell)| format!("{cell:0$}", width(at))).collect();
        format!("{}\n", cells.join("  ").trim_end())
    };
    rows.iter().map(line).collect()
}
