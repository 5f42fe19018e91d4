//! `calc`: the design equations.

use serde_json::{Map, Value as Json, json};

use super::{Outcome, Report, key_and_value};
use crate::chip::{Key, Kind};
use crate::design::calc::{self, Answer, Calculator, Component};
use crate::units::show;

#[derive(clap::Args)]
pub struct Args {
    /// The calculator; leave it out to list them all
    name: Option<String>,
    /// The components or the behaviour that you know, such as mto=90min
    #[arg(value_name = "KEY=VALUE")]
    values: Vec<String>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Outcome {
    let Some(name) = &args.name else {
        return Ok(match args.json {
            true => Report::json(&calc::calculators().iter().map(calculator_json).collect()),
            false => Report::text(listing()),
        });
    };
    let calculator = calc::calculator(name)?;
    let pairs: Vec<_> = args.values.iter().map(|pair| key_and_value(pair)).collect::<Result<_, _>>()?;
    let answer = calculator.solve_text(&pairs).map_err(|message| match pairs.is_empty() {
        true => format!("{message}\n\n{}", key_table(&calculator.keys).trim_end()),
        false => message,
    })?;
    Ok(if args.json { Report::json(&answer_json(&answer)) } else { Report::text(answer_text(&answer)) })
}

fn listing() -> String {
    let mut text = String::new();
    for Calculator { name, title, summary, chips, ways, options, .. } in calc::calculators() {
        text += &format!("{name}: {title} ({})\n  {summary}\n", chips.join(", "));
        let ways: Vec<String> = ways.iter().map(|way| way.needs.join(" ")).collect();
        text += &format!("  give:     {}\n  optional: {}\n\n", ways.join(" | "), options.join(" "));
    }
    text + "`calc NAME` explains its keys. For example: calc mto mto=90min top_off=true"
}

fn calculator_json(calculator: &Calculator) -> Json {
    let key = |key: &Key| json!({"name": key.name, "unit": key.unit().symbol(), "help": key.help});
    json!({
        "name": calculator.name,
        "summary": calculator.summary,
        "chips": calculator.chips,
        "give": calculator.ways.iter().map(|way| way.needs).collect::<Vec<_>>(),
        "optional": calculator.options,
        "keys": calculator.keys.iter().map(key).collect::<Vec<_>>(),
    })
}

/// Each key with an example and its help.
pub(super) fn key_table(keys: &[Key]) -> String {
    let row = |key: &Key| {
        let choices =
            if let Kind::Choice(words) = key.kind { format!(" ({})", words.join(", ")) } else { String::new() };
        [format!("{}={}", key.name, key.text(key.default).replace(' ', "")), format!("{}{choices}", key.help)]
    };
    columns(keys.iter().map(row).collect())
}

/// Indented rows whose columns line up.
pub(super) fn columns<const N: usize>(rows: Vec<[String; N]>) -> String {
    let widths: [usize; N] =
        std::array::from_fn(|at| rows.iter().map(|row| row[at].chars().count()).max().unwrap_or(0));
    let line = |row: &[String; N]| {
        let cells: String = row.iter().zip(widths).map(|(cell, width)| format!("  {cell:width$}")).collect();
        format!("{}\n", cells.trim_end())
    };
    rows.iter().map(line).collect()
}

/// What is infinite, such as a resistor that is left out, is null.
pub(super) fn answer_json(answer: &Answer) -> Json {
    let components = |pick: fn(&Component) -> f64| -> Map<String, Json> {
        answer.components.iter().map(|c| (c.key.to_owned(), json!(pick(c)))).collect()
    };
    let outcomes = |pick: fn(&calc::Outcome) -> Json| -> Map<String, Json> {
        answer.outcomes.iter().map(|outcome| (outcome.key.to_owned(), pick(outcome))).collect()
    };
    let mut values = components(|c| c.exact);
    values.extend(outcomes(|outcome| json!(outcome.exact)));
    for verdict in &answer.verdicts {
        values.insert(verdict.key.into(), verdict.word.parse().map_or(json!(verdict.word), Json::Bool));
    }
    let equations: Map<_, _> = answer.equations().map(|(key, _, text)| (key.to_owned(), json!(text))).collect();
    let curves: Map<_, _> = answer.curves.iter().map(|curve| (curve.key.to_owned(), json!(curve.points))).collect();
    json!({
        "values": values,
        "standard": components(|c| c.standard),
        "fitted": components(|c| c.fitted),
        "achieved": outcomes(|outcome| json!(outcome.achieved)),
        "worst_case": outcomes(|outcome| json!([outcome.range.0, outcome.range.1])),
        "equations": equations,
        "curves": curves,
        "warnings": answer.warnings,
        "notes": answer.notes,
        "rulings": answer.rulings.iter().map(|(_, text)| text).collect::<Vec<_>>(),
    })
}

fn answer_text(answer: &Answer) -> String {
    let keyed = |(key, [label, exact, built, error, range]): (&str, [String; 5])| {
        [label, key.into(), exact, built, error, range]
    };
    let rows = [("", Answer::COLUMNS.map(String::from))].into_iter().chain(answer.rows()).map(keyed);
    let mut text = format!("{}\n{}\n", answer.title, columns(rows.collect()));
    text.extend(answer.working().map(|line| format!("  {line}\n")));
    for curve in &answer.curves {
        let row = |[t_c, value]: &[f64; 2]| [format!("{t_c:4} °C"), show(*value, curve.unit)];
        text += &format!("\n{}\n{}", curve.label, columns(curve.points.iter().step_by(10).map(row).collect()));
    }
    text += "\n";
    for note in &answer.notes {
        text += &format!("note: {note}\n");
    }
    for (kind, ruling) in answer.labelled_rulings() {
        text += &format!("{}: {ruling}\n", kind.to_lowercase());
    }
    for warning in &answer.warnings {
        text += &format!("warning: {warning}\n");
    }
    text
}
