//! `sweep`: tolerance analysis.

use std::path::PathBuf;
use std::time::Duration;

use serde_json::{Map, Value, json};

use super::progress::Bar;
use super::setup::Setup;
use super::{Outcome, Report, key_and_value};
use crate::chip::Corner;
use crate::design::sweep::{
    Distribution, Influence, MOST_RUNS, Metric, NEVER_ENDED, Progress, Results, Sample, Settings, Spread, Sweep,
};
use crate::files::{replay, scenario};
use crate::sim::{Bench, Scenario};
use crate::units::{Unit, digits};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    setup: Setup,
    /// How many charges to simulate
    #[arg(long, value_name = "N", default_value_t = Settings::default().runs, allow_hyphen_values = true)]
    runs: usize,
    /// The same seed gives the same runs
    #[arg(long, value_name = "S", default_value_t = Settings::default().seed, allow_hyphen_values = true)]
    seed: u64,
    /// Such as resistors=5%, cell=10%, rb1=0.1%, ambient=10°C or chip=0
    #[arg(long, value_name = "NAME=VALUE")]
    tolerance: Vec<String>,
    /// How values lie between their limits
    #[arg(long, value_name = "uniform|normal", default_value = Settings::default().distribution.name())]
    distribution: String,
    /// Instead of sweeping, save the run with this number
    #[arg(long, value_name = "N", requires = "save", allow_hyphen_values = true)]
    run: Option<usize>,
    /// The scenario file for --run
    #[arg(long, value_name = "FILE.ron", requires = "run")]
    save: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Outcome {
    let mut nominal = args.setup.scenario()?;
    // A preset ends soon after its own charge, which the options may have made longer.
    let setup = &args.setup;
    if nominal.bench == Bench::Circuit
        && setup.origin.file.is_none()
        && setup.until.is_none()
        && setup.changes_the_run()
    {
        nominal.until = nominal.until.max(Scenario::DEFAULT_LENGTH);
    }
    replay::load(&mut nominal)?.iter().for_each(|notice| eprintln!("warning: {notice}"));
    let distribution = Distribution::parse(&args.distribution)?;
    let settings = Settings { runs: args.runs, seed: args.seed, distribution };
    for pair in &args.tolerance {
        let (name, text) = key_and_value(pair)?;
        nominal.set_tolerance(name, text)?;
    }
    let sweep = Sweep::new(&nominal, settings)?;
    if let (Some(run), Some(path)) = (args.run, &args.save) {
        if !(1..=MOST_RUNS).contains(&run) {
            return Err(format!("--run: {run} is out of range; it takes 1 to {MOST_RUNS}"));
        }
        scenario::save(&sweep.scenario(run), path)?;
        let (saved, text) = (json!({"run": run, "seed": args.seed}), format!("Saved run {run} as {}", path.display()));
        return Ok(if args.json { Report::json(&saved) } else { Report::text(text) });
    }
    let results = with_progress(&sweep).ok_or("the sweep was cancelled")?;
    Ok(if args.json { Report::json(&as_json(&sweep, &results)) } else { Report::text(as_text(&sweep, &results)) })
}

fn with_progress(sweep: &Sweep) -> Option<Results> {
    let (progress, (running, finished)) = (&Progress::default(), crossbeam_channel::bounded::<()>(0));
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let mut bar = Bar::new("Sweeping".into());
            while finished.recv_timeout(Duration::from_millis(100)).is_err_and(|error| error.is_timeout()) {
                bar.show(progress.done() as f32 / sweep.settings.runs as f32);
            }
        });
        let _running = running;
        sweep.run(progress)
    })
}

fn as_json(sweep: &Sweep, results: &Results) -> Value {
    let influences = |influences: &[Influence]| -> Value {
        let one = |it: &Influence| json!({"key": sweep.parameters[it.parameter].name, "share": it.share, "effect": it.effect});
        influences.iter().map(one).collect()
    };
    let spread = |spread: &Spread| {
        let ranks = Spread::RANK_NAMES.into_iter().zip(spread.ranks).map(|(name, rank)| (name, json!(rank.value)));
        let bins =
            spread.bins.iter().map(|bin| json!({"from": bin.from, "to": bin.to, "count": bin.count(), "run": bin.run}));
        let rest = [
            ("mean", json!(spread.mean)),
            ("min_run", json!(spread.ranks[0].run)),
            ("max_run", json!(spread.ranks[4].run)),
            ("histogram", bins.collect()),
            ("influences", influences(&spread.influences)),
        ];
        ranks.chain(rest).collect::<Value>()
    };
    let sample = |sample: &Sample| -> Value {
        let values = Metric::ALL.map(|metric| (metric.name(), json!(sample.value(metric))));
        [("outcome", json!(sample.outcome))].into_iter().chain(values).collect()
    };
    let parameters = sweep
        .parameters
        .iter()
        .map(|it| json!({"key": it.name, "min": it.spec.min, "typ": it.spec.typ, "max": it.spec.max}));
    let by_outcome = |pick: fn(&crate::design::sweep::Outcome) -> usize| -> Map<_, _> {
        results.outcomes.iter().map(|outcome| (outcome.name.into(), pick(outcome).into())).collect()
    };
    json!({
        "runs": sweep.settings.runs,
        "seed": sweep.settings.seed,
        "distribution": sweep.settings.distribution.name(),
        "outcomes": by_outcome(|outcome| outcome.count),
        "first_runs": by_outcome(|outcome| outcome.first_run),
        "outcome_influences": influences(&results.outcome_influences),
        "spreads": results.spreads.iter().map(|it| (it.metric.name(), spread(it))).collect::<Value>(),
        "corners": results.corners.iter().map(|(corner, it)| (Corner::NAMES[*corner as usize], sample(it))).collect::<Value>(),
        "parameters": parameters.collect::<Value>(),
    })
}

fn as_text(sweep: &Sweep, results: &Results) -> String {
    let (Settings { runs, seed, distribution, .. }, nominal) = (&sweep.settings, &sweep.nominal);
    let mut text = format!("{} on the {}, seed {seed}, runs: {runs}\n", nominal.part.name, nominal.bench.label());
    text += &format!("{}\n\nWhat ended the first charge\n", distribution.assumption());
    for outcome in &results.outcomes {
        let share = digits(results.share(outcome), Unit::Fraction, 3);
        text += &format!("  {:<20}{:>8}{share:>10}   such as run {}\n", outcome.name, outcome.count, outcome.first_run);
    }
    if results.outcomes.iter().any(|outcome| outcome.name == NEVER_ENDED) {
        text += &format!("  Runs stop at {}; --until gives them longer.\n", nominal.until);
    }
    if !results.outcome_influences.is_empty() {
        let names = results.outcome_influences.iter().map(|it| sweep.parameters[it.parameter].name);
        text += &format!("  Decided mostly by {}.\n", names.take(3).collect::<Vec<_>>().join(", "));
    }
    text.extend(results.spreads.iter().map(|spread| spread_text(sweep, spread)));
    text += "\nChip corners, with nominal parts\n";
    for (corner, sample) in &results.corners {
        let values =
            Metric::ALL.into_iter().filter_map(|metric| Some(format!("{:>12}", metric.text(sample.value(metric)?))));
        text +=
            &format!("  {}  {:<20}{}\n", Corner::NAMES[*corner as usize], sample.outcome, values.collect::<String>());
    }
    text += "\nVaried\n";
    for it in &sweep.parameters {
        text += &format!("  {:<24}{}\n", it.name, it.range());
    }
    text + "\nTo keep a run as a scenario, add --run N --save FILE.ron."
}

fn spread_text(sweep: &Sweep, spread: &Spread) -> String {
    const BLOCKS: [char; 9] = [' ', '▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];
    let (metric, [lowest, .., highest]) = (spread.metric, spread.ranks);
    let ranks = Spread::RANK_LABELS
        .into_iter()
        .zip(spread.ranks)
        .map(|(label, it)| format!("{label}: {}", metric.text(it.value)));
    let mut text = format!("\n{}\n  {}\n", metric.label(), ranks.collect::<Vec<_>>().join("   "));
    if spread.bins.len() > 1 {
        let tallest = spread.bins.iter().map(|bin| bin.count()).max().unwrap_or(1);
        let bars: String =
            spread.bins.iter().flat_map(|bin| [BLOCKS[(8 * bin.count()).div_ceil(tallest)]; 2]).collect();
        text += &format!("  run {} |{bars}| run {}\n", lowest.run, highest.run);
    }
    for influence in spread.influences.iter().take(5) {
        let (name, share) = (sweep.parameters[influence.parameter].name, influence.share * 100.0);
        text += &format!(
            "  {name:<24}{share:3.0} % of the variance; {} at its upper limit\n",
            metric.change_text(influence.effect)
        );
    }
    text
}
