//! `run`: simulate a scenario and report on it.

mod json;
mod table;

use std::path::PathBuf;

use super::export::Exports;
use super::inspect::Choose;
use super::setup::Setup;
use super::{Outcome, Report, key_and_value};
use crate::files::export::Export;
use crate::files::{disk, replay, scenario};
use crate::sim::{Charge, Engine, Expectation, Moment, Replay, Scenario, Verdict};
use crate::trace::{Record, Warning};
use crate::units::Time;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    setup: Setup,
    /// Report the states and signals at this time
    #[arg(long, value_name = "TIME", allow_hyphen_values = true)]
    probe: Vec<String>,
    /// Drive inputs from a recorded log; the run ends with it
    #[arg(long, value_name = "LOG", requires = "map")]
    replay: Option<PathBuf>,
    #[arg(long, value_name = "KEY=COLUMN[/DIVISOR]", requires = "replay")]
    #[arg(help = format!("Drive a key from the log: {}", replay::FORMS))]
    map: Vec<String>,
    #[command(flatten)]
    choose: Choose,
    /// Exit with status 1 unless this happens, such as "top-off by peak-voltage between 60 and 70 min"
    #[arg(long, value_name = "TEXT")]
    expect: Vec<String>,
    /// Write the scenario that these options describe
    #[arg(long, value_name = "FILE.ron")]
    save: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    exports: Exports,
}

/// All that a run has to report.
struct Results<'a> {
    scenario: &'a Scenario,
    record: &'a Record,
    probes: Vec<Moment>,
    charges: Vec<Charge>,
    verdicts: Vec<(&'a Expectation, Verdict)>,
}

pub fn run(args: Args) -> Outcome {
    let (scenario, notices) = describe(&args)?;
    let mut times = Vec::new();
    for text in &args.probe {
        match Time::parse(text).map_err(|cause| format!("--probe: {cause}"))? {
            t if t > scenario.until => {
                return Err(format!("--probe: '{text}' is after the end of the run at {}", scenario.until));
            }
            t => times.push(t),
        }
    }
    times.sort();
    let exported = args.exports.span(scenario.until)?;
    if let Some(replay) = &scenario.replay {
        args.exports
            .files()
            .map(|(_, path)| path)
            .chain(args.save.as_deref())
            .try_for_each(|path| disk::spare_log(&replay.log, path))?;
    }
    if let Some(path) = &args.save {
        scenario::save(&scenario, path)?;
    }
    for kept in args.setup.origin.file.iter().chain(&args.save) {
        args.exports.files().try_for_each(|(_, path)| disk::spare("scenario", kept, path))?;
    }

    let mut engine = Engine::new(&scenario);
    let mut record = engine.empty_record();
    record.warnings.extend(notices.into_iter().map(|text| Warning { t: Time::ZERO, text }));
    let mut moment_at = |t| {
        engine.run_until(t, &mut record);
        engine.moment()
    };
    // Pictures show the thresholds as they stand halfway through, since a run often starts or ends unpowered.
    let halfway = exported.start + Time(exported.length().0 / 2);
    let (early, late) = times.split_at(times.partition_point(|t| *t < halfway));
    let mut probes: Vec<Moment> = early.iter().copied().map(&mut moment_at).collect();
    let view = Export::of_run(&scenario, &moment_at(halfway));
    probes.extend(late.iter().copied().map(&mut moment_at));
    let charges = moment_at(scenario.until).charges;
    let written = args.exports.write(&record, &view)?;

    let verdicts: Vec<_> =
        scenario.expectations.iter().map(|expectation| (expectation, expectation.check(record.events()))).collect();
    let passed = verdicts.iter().all(|(_, verdict)| verdict.passed);
    let results = Results { scenario: &scenario, record: &record, probes, charges, verdicts };
    Ok(if args.json { Report::json(&json::of(&results)) } else { Report::text(table::of(&results) + &written) }
        .passed(passed))
}

/// The scenario with its log loaded, and what the log's reader had to say.
fn describe(args: &Args) -> Result<(Scenario, Vec<String>), String> {
    let mut scenario = args.setup.scenario()?;
    // A preset's expectations describe the preset, not what the options make of it. A file's are the user's own.
    if args.setup.origin.file.is_none() && (args.setup.changes_the_run() || args.replay.is_some()) {
        scenario.expectations.clear();
    }
    for text in &args.expect {
        scenario.expectations.push(Expectation::parse(text, scenario.part)?);
    }
    if let Some(log) = &args.replay {
        let mut replay = Replay { log: log.clone(), choices: args.choose.choices()?.entries(), ..Replay::default() };
        for pair in &args.map {
            let (key, column) = key_and_value(pair)?;
            let key = scenario.replayable_key(key)?.name;
            replay.maps.retain(|(other, _)| *other != key);
            replay.maps.push((key, column.to_owned()));
        }
        scenario.replay = Some(replay);
        if args.setup.until.is_none() {
            scenario.until = Time::LONGEST;
        }
    }
    let notices = replay::load(&mut scenario)?;
    Ok((scenario, notices))
}
