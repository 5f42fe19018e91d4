//! `design` and `check`: a whole design, and the design rules.

use std::path::PathBuf;

use serde_json::{Map, Value as Json, json};

use super::calc::{answer_json, columns, key_table};
use super::setup::Setup;
use super::{Outcome, Report, key_and_value};
use crate::chip::{self, Corner};
use crate::design::calc::Given;
use crate::design::rules::{self, Finding, Level};
use crate::design::whole::{self, Candidate, Design, Request};
use crate::files::export::report;
use crate::files::{disk, parts_list, scenario};

const NEEDED: [&str; 3] = ["chemistry", "cells", "capacity"];

#[derive(clap::Args)]
pub struct DesignArgs {
    /// The battery and what you want, such as chemistry=nimh cells=4 capacity=2000mAh; give none to list the keys
    #[arg(value_name = "KEY=VALUE")]
    values: Vec<String>,
    /// Design for this part, instead of the one that suits best
    #[arg(long, value_name = "PART")]
    chip: Option<String>,
    /// Write the design's circuit bench
    #[arg(long, value_name = "FILE.ron")]
    save: Option<PathBuf>,
    /// Write the parts list
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Write a report with the schematic, the working, the rules and plots
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

#[derive(clap::Args)]
pub struct CheckArgs {
    #[command(flatten)]
    setup: Setup,
    /// Such as resistors=5%, capacitors=5% or rb1=0.1%
    #[arg(long, value_name = "NAME=VALUE")]
    tolerance: Vec<String>,
    /// Fail on warnings too
    #[arg(long)]
    strict: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn design(args: DesignArgs) -> Outcome {
    let pairs: Vec<_> = args.values.iter().map(|pair| key_and_value(pair)).collect::<Result<_, _>>()?;
    let values = Given::read(whole::keys(), &pairs)?;
    let missing: Vec<&str> = NEEDED.into_iter().filter(|name| values.iter().all(|(key, _)| key != name)).collect();
    if !missing.is_empty() {
        return Err(format!(
            "design needs {}. Its keys are:\n{}",
            missing.join(", "),
            key_table(whole::keys()).trim_end()
        ));
    }
    let wanted = args.chip.as_deref().map(chip::part).transpose()?;
    let candidates = whole::candidates(&Request::new(&values)?);
    let chosen =
        candidates.iter().find(|candidate| wanted.is_none_or(|part| part == candidate.part)).unwrap_or(&candidates[0]);
    let design = chosen.design.as_ref().map_err(|reason| match wanted {
        Some(part) => format!("--chip: the {} does not suit. {reason}", part.name),
        None => format!("no part suits:\n{}", candidates_text(&candidates).trim_end()),
    })?;
    args.save.iter().try_for_each(|path| scenario::save(&design.scenario, path))?;
    args.csv.iter().try_for_each(|path| parts_list::save(design, path))?;
    args.html.iter().try_for_each(|path| disk::write(path, report::html(design, &candidates)))?;
    let report = match args.json {
        true => Report::json(&design_json(design, &candidates)),
        false => Report::text(design_text(design, &candidates)),
    };
    Ok(report.passed(chosen.level() < Level::Failure))
}

pub fn check(args: CheckArgs) -> Outcome {
    let mut scenario = args.setup.scenario()?;
    for pair in &args.tolerance {
        let (name, text) = key_and_value(pair)?;
        scenario.set_tolerance(name, text)?;
    }
    let findings = rules::check(&scenario);
    let passed = rules::worst(&findings) < if args.strict { Level::Warning } else { Level::Failure };
    let report = match args.json {
        true => Report::json(&json!({"passed": passed, "rules": findings_json(&findings)})),
        false => Report::text(findings_text(&findings)),
    };
    Ok(report.passed(passed))
}

fn findings_json(findings: &[Finding]) -> Json {
    let one = |f: &Finding| json!({"rule": f.rule, "level": f.level.name(), "reason": f.reason, "remedy": f.remedy});
    findings.iter().map(one).collect()
}

fn findings_text(findings: &[Finding]) -> String {
    let mut rows = Vec::new();
    for finding in findings {
        rows.push([finding.level.name().into(), finding.title.into(), finding.reason.clone()]);
        rows.extend((finding.level > Level::Pass).then(|| [String::new(), String::new(), finding.remedy.clone()]));
    }
    format!("Design rules\n{}", columns(rows))
}

fn candidates_text(candidates: &[Candidate]) -> String {
    columns(candidates.iter().map(|c| [c.part.name, c.verdict(), c.remark()].map(String::from)).collect())
}

fn design_text(design: &Design, candidates: &[Candidate]) -> String {
    let trials = design.trials.iter().map(|trial| [trial.label().into(), trial.outcome.clone()]);
    let notes: String = design.notes.iter().map(|note| format!("note: {note}\n")).collect();
    format!(
        "{}\n\nChips\n{}\nParts list\n{}\nSimulated\n{}\n{}\n{notes}",
        design.scenario.title,
        candidates_text(candidates),
        columns(parts_list::brief_rows(design).collect()),
        columns(trials.collect()),
        findings_text(&design.findings),
    )
}

fn design_json(design: &Design, candidates: &[Candidate]) -> Json {
    let candidate = |c: &Candidate| json!({"chip": c.part.id, "level": c.level().name(), "remark": c.remark()});
    let row = |row: [String; 6]| -> Map<_, _> {
        let mut fields: Map<_, _> =
            parts_list::COLUMNS.map(str::to_lowercase).into_iter().zip(row.map(Json::String)).collect();
        fields["quantity"] = json!(fields["quantity"].as_str().and_then(|count| count.parse::<u32>().ok()));
        fields
    };
    let settings = design.scenario.settings().iter().map(|(key, value)| match value {
        chip::Value::Word(word) => ((*key).to_owned(), json!(word)),
        _ => ((*key).to_owned(), json!(design.scenario.number(key))),
    });
    let trial = |t: &whole::Trial| json!({"corner": Corner::NAMES[t.corner as usize], "level": t.level.name(), "outcome": t.outcome});
    json!({
        "chip": design.scenario.part.id,
        "candidates": candidates.iter().map(candidate).collect::<Json>(),
        "bench": settings.collect::<Map<_, _>>(),
        "parts": parts_list::rows(design).into_iter().map(row).collect::<Json>(),
        "calculations": design.answers.iter().map(|a| (a.calculator.to_owned(), answer_json(a))).collect::<Map<_, _>>(),
        "trials": design.trials.iter().map(trial).collect::<Json>(),
        "rules": findings_json(&design.findings),
        "notes": design.notes,
    })
}
