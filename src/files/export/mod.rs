//! Writing a record as a table, a waveform file or a picture. `docs/exports.md` describes the formats.

mod axis;
mod canvas;
mod chart;
mod lane;
mod picture;
mod png;
pub mod report;
mod schematic;
mod size;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod walk;
mod waves;
mod wiring;

use std::io::{self, Write};
use std::path::Path;

pub use chart::{Chart, Curve, Mark};
pub use size::Estimate;
pub use text::{csv_text, xml_text};

use super::disk;
use crate::chip::{Signal, Threshold};
use crate::sim::{Lane, Moment, Scenario};
use crate::trace::{Record, Span, Trace};
use crate::units::Time;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Csv,
    Vcd,
    Svg,
    Png,
}

impl Format {
    pub const ALL: [Self; 4] = [Self::Csv, Self::Vcd, Self::Svg, Self::Png];

    pub fn extension(self) -> &'static str {
        ["csv", "vcd", "svg", "png"][self as usize]
    }

    pub fn is_picture(self) -> bool {
        matches!(self, Self::Svg | Self::Png)
    }
}

/// What becomes of pulses, ripple and noise in a CSV or VCD file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pulses {
    Edges,
    /// The mean over the pulse period, without noise.
    Means,
}

/// Hears the share that has been written, and answers whether to go on.
pub type Progress<'a> = &'a mut dyn FnMut(f32) -> bool;

/// What to take from a record, and how to present it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Export {
    pub title: String,
    pub subtitle: String,
    /// `None` for the whole record.
    pub span: Option<Span>,
    /// Empty for every signal.
    pub lanes: Vec<Lane>,
    pub thresholds: Vec<Threshold>,
    /// When the thresholds were taken, since some follow the supply or the battery.
    pub thresholds_at: Option<Time>,
    pub cursors: Option<[Time; 2]>,
    /// The spacing of a CSV file's rows; `None` for a row wherever a signal turns.
    pub interval: Option<Time>,
    /// `None` for edges in VCD and means in CSV.
    pub pulses: Option<Pulses>,
}

impl Export {
    /// The whole run in the scenario's lanes, with the thresholds of one moment of it.
    pub fn of_run(scenario: &Scenario, moment: &Moment) -> Self {
        let bench = format!("{} on the {}", scenario.part.name, scenario.bench.label());
        let (title, subtitle) =
            if scenario.title.trim().is_empty() { (bench, String::new()) } else { (scenario.title.clone(), bench) };
        Self {
            title,
            subtitle,
            lanes: scenario.lanes(),
            thresholds: moment.thresholds.clone(),
            thresholds_at: Some(moment.t),
            cursors: scenario.view.cursors,
            ..Self::default()
        }
    }

    pub fn pulses_in(&self, format: Format) -> Pulses {
        self.pulses.unwrap_or(if format == Format::Csv { Pulses::Means } else { Pulses::Edges })
    }

    /// The picture as an `<svg>` element, which also serves inside HTML.
    pub fn svg(&self, record: &Record) -> String {
        picture::draw(&Selection::new(self, record))
    }

    /// Takes no longer for hours of pulses than for one.
    pub fn estimate(&self, record: &Record, format: Format) -> Estimate {
        Estimate::of(&Selection::new(self, record), format)
    }

    /// Writes it whatever its size. After a failure or a cancel, the path is as it was.
    pub fn save(&self, record: &Record, format: Format, path: &Path, progress: Progress) -> Result<(), String> {
        disk::write_with(path, |out| self.write(record, format, out, progress))
    }

    fn write(&self, record: &Record, format: Format, out: &mut dyn Write, progress: Progress) -> io::Result<()> {
        let selection = Selection::new(self, record);
        match format {
            Format::Csv => table::write(&selection, out, progress),
            Format::Vcd => waves::write(&selection, out, progress),
            Format::Svg => out.write_all(self.svg(record).as_bytes()),
            Format::Png => {
                let image = png::render(&self.svg(record))?;
                if progress(1.0) { out.write_all(&image) } else { Err(walk::cancelled()) }
            }
        }
    }
}

/// An export laid against its record.
struct Selection<'a> {
    export: &'a Export,
    record: &'a Record,
    span: Span,
    channels: Vec<Channel<'a>>,
}

struct Channel<'a> {
    signal: &'a Signal,
    trace: &'a Trace,
    height: f32,
}

impl<'a> Selection<'a> {
    fn new(export: &'a Export, record: &'a Record) -> Self {
        let channel =
            |index: usize, height| Channel { signal: &record.signals[index], trace: &record.traces[index], height };
        let channels = match &export.lanes[..] {
            [] => (0..record.signals.len()).map(|index| channel(index, 1.0)).collect(),
            lanes => {
                lanes.iter().filter_map(|lane| Some(channel(record.find(lane.signal).ok()?, lane.height))).collect()
            }
        };
        let Span { start, end } = export.span.unwrap_or(record.span());
        let [start, end] = [start, end].map(|t| t.clamp(Time::ZERO, record.end));
        Self { export, record, span: Span { start, end }, channels }
    }

    fn events(&self) -> &'a [crate::trace::Event] {
        let events = self.record.events();
        let from_start = &events[events.partition_point(|event| event.t < self.span.start)..];
        &from_start[..from_start.partition_point(|event| event.t <= self.span.end)]
    }

    /// Empty before the device's first state.
    fn state(&self, device: &str, t: Time) -> &'static str {
        self.record.event_at(device, t).map_or("", |event| event.to.name)
    }
}
