//! `fit`: a cell model from a logged charge.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::inspect::aligned;
use super::logged::{Logged, footnotes};
use super::progress::Bar;
use super::{Outcome, Report};
use crate::circuit::cell::{Cell, Parameter};
use crate::design::fit::Fit;
use crate::files::{cell, disk};
use crate::units::show;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    logged: Logged,
    /// Save the fitted cell, for --cell and the bench
    #[arg(long, value_name = "CELL.ron")]
    out: Option<PathBuf>,
    /// Write the measured and the model's voltage per cell, for every row of the charge
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Outcome {
    let (recording, battery, warnings) = args.logged.open()?;
    for path in args.out.iter().chain(&args.csv) {
        crate::files::disk::spare_log(&recording.path, path)?;
    }
    let mut bar = Bar::new("Fitting".into());
    let fit = battery.fit(&recording, &mut |share| {
        bar.show(share as f32);
        ControlFlow::Continue(())
    });
    drop(bar);
    let fit = fit.map_err(|error| args.logged.explain(&error))?;
    args.out.iter().try_for_each(|path| cell::save(&fit.cell, path))?;
    args.csv.iter().try_for_each(|path| write_rows(&fit, path))?;
    if args.json {
        return Ok(Report::json(&as_json(&fit, &warnings)));
    }
    let written: String = args.out.iter().chain(&args.csv).map(|path| format!("Wrote {}\n", path.display())).collect();
    Ok(Report::text(as_text(&fit) + &footnotes(&fit.notes, &warnings) + &written))
}

fn write_rows(fit: &Fit, path: &Path) -> Result<(), String> {
    disk::write_with(path, |out| {
        writeln!(out, "time_s,measured_V,model_V")?;
        fit.rows.iter().try_for_each(|row| writeln!(out, "{},{:.6},{:.6}", row.time_s, row.measured_v, row.model_v))
    })
}

fn as_json(fit: &Fit, warnings: &[String]) -> Value {
    let (start, end) = fit.span_s();
    let values = Cell::parameters(fit.cell.chemistry).map(|parameter| (parameter.key, (parameter.get)(&fit.cell)));
    json!({
        "rms_voltage": fit.rms_v,
        "worst_voltage": fit.worst_v,
        "rows": fit.rows.len(),
        "time": { "start": start, "end": end },
        "current": fit.usual_a,
        "start_soc": fit.start_soc,
        "values": values.collect::<Value>(),
        "undetermined": fit.undetermined.iter().map(|parameter| parameter.key).collect::<Value>(),
        "notes": fit.notes,
        "warnings": warnings,
    })
}

fn as_text(fit: &Fit) -> String {
    let row = |parameter: &Parameter| {
        let origin = if fit.determined(parameter) { "fitted" } else { "default: the log does not show it" };
        vec![parameter.key.into(), show((parameter.get)(&fit.cell), parameter.unit), origin.into()]
    };
    let mut parameters: Vec<&Parameter> = Cell::parameters(fit.cell.chemistry).collect();
    parameters.sort_by_key(|parameter| !fit.determined(parameter));
    format!("{}\n{}\n\n{}\n", fit.quality(), fit.extent(), aligned(parameters.into_iter().map(row).collect()))
}
