//! The options that choose a scenario and change it, shared by the window and the subcommands.

use std::path::{Path, PathBuf};

use super::key_and_value;
use crate::chip::{self, Value};
use crate::files::{cell, presets, scenario};
use crate::sim::{Bench, Scenario};
use crate::units::{Time, unknown_name};

#[derive(clap::Args)]
pub struct Origin {
    /// A scenario file
    #[arg(value_name = "FILE.ron", conflicts_with_all = ["preset", "chip"])]
    pub file: Option<PathBuf>,
    /// A built-in scenario; `presets` lists them
    #[arg(long, value_name = "NAME", conflicts_with = "chip")]
    preset: Option<String>,
    /// A part on a bare bench, powered and ready to charge
    #[arg(long, value_name = "PART")]
    chip: Option<String>,
    /// With --chip: pins (the default) or circuit
    #[arg(long, value_name = "BENCH", requires = "chip")]
    bench: Option<String>,
}

impl Origin {
    /// `None` if nothing was named. A log that the scenario replays is not read yet.
    pub fn scenario(&self) -> Result<Option<Scenario>, String> {
        let bench = self.bench.as_deref().map_or(Ok(Bench::Pins), |name| {
            let found = Bench::ALL.into_iter().find(|bench| bench.name().eq_ignore_ascii_case(name));
            found.ok_or_else(|| unknown_name("bench", name, Bench::NAMES))
        })?;
        match (&self.file, &self.preset, &self.chip) {
            (Some(path), ..) => scenario::open(path).map(Some),
            (_, Some(name), _) => presets::find(name).map(Some),
            (.., Some(name)) => Ok(Some(Scenario::new(chip::part(name)?, bench))),
            _ => Ok(None),
        }
    }
}

#[derive(clap::Args)]
pub struct Setup {
    #[command(flatten)]
    pub origin: Origin,
    /// On a circuit bench, a library cell or a cell file
    #[arg(long, value_name = "NAME|FILE.ron")]
    cell: Option<String>,
    /// Give a key its value from the start; `keys` lists them
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    /// Step a key at TIME, or ramp it over T0..T1
    #[arg(long, value_name = "TIME:KEY=VALUE", allow_hyphen_values = true)]
    at: Vec<String>,
    /// When the run ends
    #[arg(long, value_name = "TIME", allow_hyphen_values = true)]
    pub until: Option<String>,
}

impl Setup {
    /// Whether the options make it another run than the one named.
    pub fn changes_the_run(&self) -> bool {
        self.cell.is_some() || !self.set.is_empty() || !self.at.is_empty() || self.until.is_some()
    }

    /// A log that the scenario replays is not read yet.
    pub fn scenario(&self) -> Result<Scenario, String> {
        let mut scenario = self.origin.scenario()?.ok_or("name a scenario: FILE.ron, --preset NAME or --chip PART")?;
        match &self.cell {
            Some(_) if scenario.bench == Bench::Pins => {
                return Err("--cell needs a circuit bench: add --bench circuit".into());
            }
            Some(name) if name.contains(['.', '/', '\\']) => scenario.set_cell(cell::open(Path::new(name))?),
            Some(name) => scenario.set_cell(cell::built_in(name)?),
            None => {}
        }
        let mut settings = self.set.iter().map(|pair| key_and_value(pair)).collect::<Result<Vec<_>, _>>()?;
        // The number of cells decides which other keys there are.
        settings.sort_by_key(|(key, _)| !key.eq_ignore_ascii_case("cells"));
        // A deeply discharged cell is empty whatever its state of charge says, so stating one takes that condition back.
        let starts_deep = scenario.settings().contains(&("cell.condition", Value::Word("deeply-discharged")));
        if starts_deep && settings.iter().any(|(key, _)| key.eq_ignore_ascii_case("cell.soc")) {
            scenario.set_text("cell.condition", "healthy")?;
        }
        settings.into_iter().try_for_each(|(key, value)| scenario.set_text(key, value))?;
        for step in &self.at {
            let (target, value) = key_and_value(step)?;
            let (when, key) =
                target.rsplit_once(':').ok_or_else(|| format!("--at '{step}' is not of the form TIME:KEY=VALUE"))?;
            scenario.add_text(when, key, value)?;
        }
        if let Some(text) = &self.until {
            scenario.until = Time::parse(text).map_err(|cause| format!("--until: {cause}"))?;
        }
        Ok(scenario)
    }
}
