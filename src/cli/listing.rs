//! `presets` and `keys`.

use serde_json::{Value, json};

use super::setup::Setup;
use super::{Outcome, Report};
use crate::chip::{Key, Kind};
use crate::files::presets::PRESETS;
use crate::units::show;

#[derive(clap::Args)]
pub struct PresetArgs {
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn presets(args: &PresetArgs) -> Report {
    let rows = PRESETS.iter().map(|preset| (preset.name, preset.scenario()));
    if args.json {
        let row = |(name, it): (_, &crate::sim::Scenario)| json!({"name": name, "chip": it.part.id, "bench": it.bench.name(), "summary": it.title});
        return Report::json(&rows.map(row).collect::<Value>());
    }
    Report::text(
        rows.map(|(name, it)| format!("{name:<23}{:<11}{:<9}{}\n", it.part.name, it.bench.name(), it.title)).collect(),
    )
}

#[derive(clap::Args)]
pub struct KeyArgs {
    #[command(flatten)]
    setup: Setup,
}

pub fn keys(args: &KeyArgs) -> Outcome {
    let scenario = args.setup.scenario()?;
    let mut text = String::from("Keys\n");
    for key in scenario.keys() {
        text +=
            &format!("  {} = {}  ({})\n      {}\n", key.name, key.text(scenario.value(key)), accepted(key), key.help);
    }
    text += &format!("\nSignals\n  {}", scenario.signals().map(|signal| signal.name).collect::<Vec<_>>().join(" "));
    Ok(Report::text(text))
}

fn accepted(key: &Key) -> String {
    match key.kind {
        Kind::Choice(words) => words.join(", "),
        Kind::Count { min, max } => format!("{min} to {max}"),
        Kind::Number { unit, accepted: (low, high), .. } => {
            let range = format!("{} to {}", show(low, unit), show(high, unit));
            [range.as_str()].into_iter().chain(key.other_forms()).collect::<Vec<_>>().join(", ")
        }
    }
}
