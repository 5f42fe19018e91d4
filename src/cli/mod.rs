//! The command line.

mod calc;
mod compare;
mod design;
mod export;
mod fit;
mod inspect;
mod lesson;
mod listing;
mod logged;
mod progress;
mod run;
mod setup;
mod sweep;
mod switching;

use std::io::Write;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

#[derive(Parser)]
#[command(name = "charger-workbench", version, about, args_conflicts_with_subcommands = true)]
#[command(
    after_help = "With no subcommand it opens the window. Exit status: 0 success, 1 a failed check, 2 bad input."
)]
struct Cli {
    #[command(flatten)]
    origin: setup::Origin,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Work out components from behaviour, or behaviour from components
    Calc(calc::Args),
    /// Design a charger or a protector for a battery
    Design(design::DesignArgs),
    /// Check a scenario against the design rules
    Check(design::CheckArgs),
    /// Run a scenario, a preset or a bare chip, and print what happens
    Run(Box<run::Args>),
    /// Simulate many charges across the tolerances of the chip and its parts
    Sweep(Box<sweep::Args>),
    /// List the built-in scenarios
    Presets(listing::PresetArgs),
    /// List what can be set and probed on a bench
    Keys(listing::KeyArgs),
    /// Show how a log of measurements is read: its time, columns, units and anything in doubt
    Inspect(inspect::Args),
    /// Show where each suitable part would have ended a logged charge, and why
    Compare(compare::Args),
    /// Fit a cell model to a logged charge
    Fit(fit::Args),
    /// Simulate a converter cycle by cycle: frequency, ripple, steps and start-up
    Switching(switching::Args),
    /// List the lessons, mark a saved scenario against one, or try out a lesson file
    #[command(subcommand)]
    Lesson(lesson::Command),
}

/// What a subcommand prints, and whether its checks held.
pub struct Report {
    text: String,
    passed: bool,
}

/// A report, or the message for bad input.
type Outcome = Result<Report, String>;

impl Report {
    fn text(text: String) -> Self {
        Self { text, passed: true }
    }

    fn json(value: &serde_json::Value) -> Self {
        Self::text(format!("{value:#}"))
    }

    fn passed(self, passed: bool) -> Self {
        Self { passed, ..self }
    }
}

/// Splits `KEY=VALUE`.
fn key_and_value(argument: &str) -> Result<(&str, &str), String> {
    let (key, value) = argument.split_once('=').ok_or_else(|| format!("'{argument}' is not of the form KEY=VALUE"))?;
    Ok((key.trim(), value.trim()))
}

fn open_window(origin: setup::Origin) -> Outcome {
    crate::ui::run(origin.scenario()?.map(|scenario| (scenario, origin.file)))?;
    Ok(Report::text(String::new()))
}

pub fn main() -> ExitCode {
    let cli = Cli::parse();
    let outcome: Outcome = match cli.command {
        None => open_window(cli.origin),
        Some(Command::Calc(args)) => calc::run(args),
        Some(Command::Design(args)) => design::design(args),
        Some(Command::Check(args)) => design::check(args),
        Some(Command::Run(args)) => run::run(*args),
        Some(Command::Sweep(args)) => sweep::run(*args),
        Some(Command::Presets(args)) => Ok(listing::presets(&args)),
        Some(Command::Keys(args)) => listing::keys(&args),
        Some(Command::Inspect(args)) => inspect::run(args),
        Some(Command::Compare(args)) => compare::run(args),
        Some(Command::Fit(args)) => fit::run(args),
        Some(Command::Switching(args)) => switching::run(args),
        Some(Command::Lesson(command)) => lesson::run(command),
    };
    match outcome {
        Ok(report) => {
            // A reader that has gone, such as `head`, is not an error.
            if !report.text.is_empty() {
                let _ = writeln!(std::io::stdout(), "{}", report.text.trim_end());
            }
            ExitCode::from(u8::from(!report.passed))
        }
        Err(message) => {
            eprintln!("error: {message}");
            ExitCode::from(2)
        }
    }
}
