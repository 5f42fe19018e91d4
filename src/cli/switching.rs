//! `switching`: a converter, cycle by cycle.

use std::path::PathBuf;

use serde_json::{Map, Value, json};

use super::export::Exports;
use super::{Outcome, Report, key_and_value};
use crate::chip::Kind;
use crate::files::disk;
use crate::files::export::Export;
use crate::switching::{Finding, Plot, Setup, Study};
use crate::units::show;

#[derive(clap::Args)]
pub struct Args {
    /// bq2000t, bq25010, bq25011 or bq25012
    part: String,
    /// Values that differ from the typical circuit's, such as l=22u or test=start-up
    #[arg(value_name = "KEY=VALUE")]
    values: Vec<String>,
    /// List the part's keys, and what the model assumes
    #[arg(long, conflicts_with = "json")]
    keys: bool,
    /// Also tabulate frequency against R_f, C_f and L, or efficiency against load
    #[arg(long)]
    plots: bool,
    /// Write the power stage as a netlist for ngspice
    #[arg(long, value_name = "FILE")]
    netlist: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    exports: Exports,
}

pub fn run(args: Args) -> Outcome {
    let pairs: Vec<_> = args.values.iter().map(|pair| key_and_value(pair)).collect::<Result<_, _>>()?;
    let setup = Setup::parse(&args.part, pairs)?;
    if args.keys {
        return Ok(Report::text(describe(&setup)));
    }
    let study = setup.study()?;
    let netlist = args.netlist.as_ref().map(|path| setup.netlist().map(|text| (path, text))).transpose()?;
    let view = Export {
        title: setup.title(),
        subtitle: setup.caption(),
        lanes: study.lanes.clone(),
        thresholds: study.thresholds.clone(),
        ..Export::default()
    };
    let mut written = args.exports.write(&study.record, &view)?;
    if let Some((path, text)) = netlist {
        disk::write(path, text)?;
        written += &format!("\nWrote {}", path.display());
    }
    let plots = args.plots.then(|| setup.plots());
    Ok(if args.json {
        Report::json(&as_json(&study, plots.as_deref()))
    } else {
        Report::text(as_text(&setup, &study) + &plots.iter().flatten().map(tabulate).collect::<String>() + &written)
    })
}

fn describe(setup: &Setup) -> String {
    let mut text = String::new();
    for key in setup.keys().iter() {
        let choices =
            if let Kind::Choice(words) = key.kind { format!(" One of: {}.", words.join(", ")) } else { String::new() };
        text += &format!("{:<9} {:<8} {}{choices}\n", key.name, key.text(setup.value(key.name)), key.help);
    }
    setup.assumptions().iter().fold(text + "\nAssumed:\n", |text, assumption| text + "- " + assumption + "\n")
}

fn as_json(study: &Study, plots: Option<&[Plot]>) -> Value {
    let entry = |finding: &Finding| (finding.name.to_owned(), json!(finding.value));
    let mut object: Map<_, _> = study.mode.map(|mode| ("mode".to_owned(), json!(mode.name))).into_iter().collect();
    object.extend(study.steady.iter().chain(&study.transient).map(entry));
    let events = study.record.events().iter().map(|event| {
        json!({
            "t": event.t.as_secs(),
            "device": event.device,
            "from": event.from.map(|state| state.name),
            "to": event.to.name,
            "cause": event.cause.name,
            "text": event.text,
        })
    });
    object.insert("events".into(), events.collect());
    object.insert("warnings".into(), study.all_warnings().cloned().collect());
    if let Some(plots) = plots {
        let lines = plots.iter().flat_map(|plot| plot.lines.iter().map(move |line| (plot, line)));
        let lines = lines.map(
            |(plot, line)| json!({"name": line.name, "x": plot.key.name, "y": plot.result, "points": line.points}),
        );
        object.insert("plots".into(), lines.collect());
    }
    object.into()
}

/// A long list of events is cut to this many in the text.
const EVENTS_SHOWN: usize = 20;

fn as_text(setup: &Setup, study: &Study) -> String {
    let rows = |findings: &[Finding]| -> String {
        findings
            .iter()
            .map(|finding| format!("  {:<16} {}\n", finding.label, show(finding.value, finding.unit)))
            .collect()
    };
    let mode = study.mode.map_or(String::new(), |mode| format!(" ({})", mode.name));
    let mut text = format!("{}\n\nSteady state{mode}\n{}", setup.arguments(), rows(&study.steady));
    if !study.transient.is_empty() {
        text += &format!("\nDuring the test ({})\n{}", study.record.end, rows(&study.transient));
        let events = study.record.events();
        for event in events.iter().take(EVENTS_SHOWN) {
            text += &format!("  {:>10}  {:<13}  {}\n", event.t, event.to.name, event.text);
        }
        if events.len() > EVENTS_SHOWN {
            text += &format!("  and {} more, which --json lists\n", events.len() - EVENTS_SHOWN);
        }
    }
    study.all_warnings().fold(text + "\n", |text, warning| text + "warning: " + warning + "\n")
}

fn tabulate(plot: &Plot) -> String {
    let mut text = String::new();
    for line in &plot.lines {
        let name = if plot.lines.len() > 1 { format!(", {}", line.name) } else { String::new() };
        text += &format!("\n{} against {}{name}\n", plot.label, plot.key.name);
        for [x, y] in &line.points {
            text += &format!("  {:>10}  {}\n", show(*x, plot.key.unit()), show(*y, plot.unit));
        }
    }
    text
}
