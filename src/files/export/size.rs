//! How large a file will be, before it is written.

use std::fmt;

use super::walk::points_in;
use super::{Format, Pulses, Selection, table, waves};
use crate::chip::SignalKind;
use crate::units::{Time, Unit, digits};

/// The length of a change to a real and to a wire in VCD.
const REAL_BYTES: f64 = 12.0;
const WIRE_BYTES: f64 = 3.0;
/// About the most that a picture takes.
const PICTURE_BYTES: f64 = 300e3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    pub bytes: f64,
    /// The rows of a CSV file, or the timestamps of a VCD file.
    pub rows: f64,
}

impl Estimate {
    /// Nothing larger is written without being asked for.
    pub const HUGE_BYTES: f64 = 250e6;

    pub fn is_huge(self) -> bool {
        self.bytes > Self::HUGE_BYTES
    }

    /// "1.2 GB"
    pub fn text(bytes: f64) -> String {
        let (size, unit) = [(1e12, "TB"), (1e9, "GB"), (1e6, "MB")]
            .into_iter()
            .find(|(size, _)| bytes >= *size)
            .unwrap_or((1e3, "kB"));
        digits((bytes / size).max(1.0), Unit::Other(unit), 2)
    }

    pub(super) fn of(selection: &Selection, format: Format) -> Self {
        let (span, pulses) = (selection.span, selection.export.pulses_in(format));
        // For each channel: the corners of its mean, and those of its fast detail, of which an edge has two.
        let counts: Vec<(f64, f64)> = selection
            .channels
            .iter()
            .map(|channel| {
                let slow = points_in(channel.trace, span).len() as f64;
                let all = if pulses == Pulses::Edges { channel.trace.vertex_count(span) as f64 } else { slow };
                (slow, (all - slow).max(0.0))
            })
            .collect();
        // The signals of a run share their steps and their pulse trains, so the busiest sets the count.
        let (slow, fast) =
            counts.iter().fold((2.0_f64, 0.0_f64), |most, count| (most.0.max(count.0), most.1.max(count.1)));
        let events = selection.events().len() as f64;
        match format {
            Format::Svg | Format::Png => Self { bytes: PICTURE_BYTES, rows: 0.0 },
            Format::Csv => {
                let even = |interval: Time| (span.length().0 / interval.0.max(1) + 1) as f64;
                let rows = selection.export.interval.map_or(slow.max(events) + fast, even);
                Self { bytes: rows * row_bytes(selection, pulses), rows }
            }
            Format::Vcd => {
                let grid = waves::SLOPE_STEPS as f64;
                let changes =
                    selection.channels.iter().zip(counts).map(|(channel, (slow, fast))| match channel.signal.kind {
                        SignalKind::Logic(_) => (slow + fast) / 2.0 * WIRE_BYTES,
                        SignalKind::Analog(_) => (slow + fast / 2.0 + if slow > 8.0 { grid } else { 0.0 }) * REAL_BYTES,
                    });
                let (rows, stamp_bytes) = (slow + grid + fast / 2.0, span.end.0.to_string().len() as f64 + 2.0);
                Self { bytes: rows * stamp_bytes + changes.sum::<f64>() + events * REAL_BYTES, rows }
            }
        }
    }
}

/// The mean length of a few rows across the range.
fn row_bytes(selection: &Selection, pulses: Pulses) -> f64 {
    const SAMPLES: i64 = 31;
    let (span, mut rows) = (selection.span, Vec::new());
    for sample in 1..=SAMPLES {
        let t = span.start + Time(span.length().0 / SAMPLES * sample);
        table::write_row(selection, pulses, t, &mut rows).expect("memory takes any write");
    }
    rows.len() as f64 / SAMPLES as f64
}

impl fmt::Display for Estimate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "about {}", Self::text(self.bytes))
    }
}
