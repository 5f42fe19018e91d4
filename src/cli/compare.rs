//! `compare`: where each suitable part would have ended a logged charge.

use std::ops::ControlFlow;

use serde_json::{Value, json};

use super::inspect::aligned;
use super::logged::{Logged, footnotes};
use super::progress::Bar;
use super::{Outcome, Report};
use crate::files::replay::Plan;
use crate::files::replay::compare::{Comparison, Row, compare};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    logged: Logged,
    /// Let the chips see the pauses that the log's own charger made in its current
    #[arg(long)]
    keep_pauses: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Outcome {
    let (recording, battery, warnings) = args.logged.open()?;
    let plan = Plan::of_charge(&recording, &battery, args.keep_pauses).map_err(|error| args.logged.explain(&error))?;
    let mut bar = Bar::new("Comparing".into());
    let comparison = compare(&plan, &mut |share| {
        bar.show(share as f32);
        ControlFlow::Continue(())
    });
    let comparison = comparison.ok_or("the comparison was cancelled")?;
    let notes = [comparison.remarks(), plan.notes.clone()].concat();
    Ok(match args.json {
        true => Report::json(&as_json(&plan, &comparison, &notes, &warnings)),
        false => Report::text(as_text(&plan, &comparison) + &footnotes(&notes, &warnings)),
    })
}

fn as_json(plan: &Plan, comparison: &Comparison, notes: &[String], warnings: &[String]) -> Value {
    let row = |row: &Row| {
        let scenario = &row.wiring.scenario;
        let set =
            scenario.settings().iter().filter_map(|(name, value)| Some((*name, scenario.key(name).ok()?.text(*value))));
        json!({
            "chip": scenario.part.id,
            "tm": row.tm,
            "verdict": row.verdict.name(),
            "t": row.end.map(|(t, _)| t.as_secs()),
            "cause": row.end.map(|(_, cause)| cause.name),
            "text": row.why,
            "charge": row.end.and_then(|(t, _)| plan.charge_ah(t)),
            "set": set.collect::<Value>(),
            "map": row.wiring.maps.iter().cloned().collect::<Value>(),
        })
    };
    let (start, end) = plan.recording.log.span_s();
    json!({
        "time": { "start": start, "end": end },
        "peak": plan.top.map(|top| json!({ "t": top.time_s, "voltage": top.cell_v })),
        "parts": comparison.rows.iter().map(row).collect::<Value>(),
        "untried": comparison.untried.iter().map(|(part, _)| part.id).collect::<Value>(),
        "notes": notes,
        "warnings": warnings,
    })
}

fn as_text(plan: &Plan, comparison: &Comparison) -> String {
    let rows = comparison.rows.iter().map(|row| [&row.cells(plan)[..], std::slice::from_ref(&row.why)].concat());
    let titles = Row::TITLES.into_iter().chain(["why"]).map(str::to_lowercase).collect();
    let start = match plan.recording.log.span_s().0 {
        0.0 => String::new(),
        start_s => format!(" Times count from its start, at {start_s:.0} s in the log."),
    };
    format!("{}{start}\n\n{}\n", plan.summary(), aligned([titles].into_iter().chain(rows).collect()))
}
