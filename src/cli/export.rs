//! The options that write a record to files.

use std::path::{Path, PathBuf};

use super::progress::Bar;
use crate::files::export::{Estimate, Export, Format, Pulses};
use crate::sim::Lane;
use crate::trace::{Record, Span};
use crate::units::{Time, unknown_name};

#[derive(clap::Args)]
#[command(next_help_heading = "Export")]
#[command(group = clap::ArgGroup::new("exports").multiple(true))]
pub struct Exports {
    /// Write the signals and states as a table
    #[arg(long, value_name = "FILE", group = "exports")]
    csv: Option<PathBuf>,
    /// Write them for a waveform viewer such as GTKWave
    #[arg(long, value_name = "FILE", group = "exports")]
    vcd: Option<PathBuf>,
    /// Draw them as a vector picture
    #[arg(long, value_name = "FILE", group = "exports")]
    svg: Option<PathBuf>,
    /// Draw them as an image
    #[arg(long, value_name = "FILE", group = "exports")]
    png: Option<PathBuf>,
    /// Export only this stretch of time; either end may be left out
    #[arg(long, value_name = "T0..T1", requires = "exports", allow_hyphen_values = true)]
    range: Option<String>,
    /// Export these signals, or `all` [default: all in CSV and VCD, the usual lanes in pictures]
    #[arg(long, value_name = "NAME,...", value_delimiter = ',', requires = "exports")]
    signals: Vec<String>,
    /// Space the CSV rows evenly [default: a row wherever a signal turns]
    #[arg(long, value_name = "TIME", requires = "csv", allow_hyphen_values = true)]
    interval: Option<String>,
    /// Write pulses and noise in full, or their means [default: edges in VCD, means in CSV]
    #[arg(long, value_name = "edges|means", requires = "exports")]
    pulses: Option<String>,
    /// Write a file even if it is huge
    #[arg(long, requires = "exports")]
    any_size: bool,
}

impl Exports {
    pub fn files(&self) -> impl Iterator<Item = (Format, &Path)> {
        let paths = Format::ALL.into_iter().zip([&self.csv, &self.vcd, &self.svg, &self.png]);
        paths.filter_map(|(format, path)| Some((format, path.as_deref()?)))
    }

    /// What `--range` leaves of a run that stops at `end`.
    pub fn span(&self, end: Time) -> Result<Span, String> {
        let Some(text) = &self.range else { return Ok(Span::new(Time::ZERO, end)) };
        let (from, to) = text.split_once("..").ok_or_else(|| format!("--range: '{text}' is not of the form T0..T1"))?;
        let time = |text: &str, default| match text.trim() {
            "" => Ok(default),
            text => Time::parse(text).map_err(|cause| format!("--range: {cause}")),
        };
        match (time(from, Time::ZERO)?, time(to, end)?) {
            (start, _) if start >= end => Err(format!("--range: '{text}' starts after the run, which ends at {end}")),
            (start, until) if start >= until => Err(format!("--range: '{text}' must end after it starts")),
            (start, until) => Ok(Span::new(start, until.min(end))),
        }
    }

    /// Writes each file that was asked for and tells of it, a line each. If one is huge, none is written.
    pub fn write(&self, record: &Record, view: &Export) -> Result<String, String> {
        let mut jobs: Vec<(Format, &Path, Export)> = Vec::new();
        for (format, path) in self.files() {
            if let Some((other, ..)) = jobs.iter().find(|(_, other, _)| *other == path) {
                return Err(format!(
                    "--{} and --{} both name {}",
                    other.extension(),
                    format.extension(),
                    path.display()
                ));
            }
            let export = self.export(record, view, format)?;
            if !self.any_size && export.estimate(record, format).is_huge() {
                return Err(choices(&export, record, format));
            }
            jobs.push((format, path, export));
        }
        let mut report = String::new();
        for (format, path, export) in jobs {
            let mut bar = Bar::new(format!("Writing {}", path.display()));
            export.save(record, format, path, &mut |share| {
                bar.show(share);
                true
            })?;
            let treatment = match (format, export.pulses_in(format), export.interval) {
                (Format::Svg | Format::Png, ..) => "",
                (_, Pulses::Means, _) => "; any pulses are averaged over their period",
                (Format::Csv, Pulses::Edges, Some(_)) => "; any pulses are sampled at each row's instant",
                (_, Pulses::Edges, _) => "; any pulses are there edge by edge",
            };
            report += &format!("\nWrote {}{treatment}", path.display());
        }
        Ok(report)
    }

    fn export(&self, record: &Record, view: &Export, format: Format) -> Result<Export, String> {
        let mut export = Export { span: Some(self.span(record.end)?), ..view.clone() };
        if !self.signals.is_empty() || !format.is_picture() {
            export.lanes.clear();
        }
        if !matches!(&self.signals[..], [only] if only.trim().eq_ignore_ascii_case("all")) {
            for name in &self.signals {
                let signal = record.signals[record.find(name).map_err(|cause| format!("--signals: {cause}"))?].name;
                export.lanes.retain(|lane| lane.signal != signal);
                export.lanes.push(Lane { signal, height: 1.0 });
            }
        }
        if let Some(text) = &self.interval {
            export.interval = match Time::parse(text).map_err(|cause| format!("--interval: {cause}"))? {
                Time::ZERO => return Err(format!("--interval: '{text}' is too short; the shortest is 1 ns")),
                interval => Some(interval),
            };
        }
        export.pulses = match self.pulses.as_deref().map(str::to_lowercase).as_deref() {
            None => None,
            Some("edges") => Some(Pulses::Edges),
            Some("means") => Some(Pulses::Means),
            Some(other) => return Err(format!("--pulses: {}", unknown_name("value", other, ["edges", "means"]))),
        };
        Ok(export)
    }
}

/// The refusal of a huge file, with the ways out of it.
fn choices(export: &Export, record: &Record, format: Format) -> String {
    let (size, limit) = (export.estimate(record, format), Estimate::text(Estimate::HUGE_BYTES));
    let means = Export { pulses: Some(Pulses::Means), ..export.clone() }.estimate(record, format);
    let mut ways = vec![("--range T0..T1", "export a shorter stretch".to_owned())];
    if !means.is_huge() {
        ways.push(("--pulses means", format!("average the pulses and noise ({means})")));
    }
    if format == Format::Csv {
        ways.push(("--interval TIME", "write fewer rows".into()));
    }
    ways.extend([("--signals NAME,...", "export fewer signals".into()), ("--any-size", "write it all".into())]);
    let ways: String = ways.iter().map(|(flag, effect)| format!("\n  {flag:<20}{effect}")).collect();
    format!(
        "--{} would write {size}, more than {limit}, so nothing was exported. Add one of:{ways}",
        format.extension()
    )
}
