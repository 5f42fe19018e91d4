//! CSV: one row for each instant, one column for each signal and each device's state.

use std::io::{self, Write};

use super::text::{csv_text, identifier, name_with_unit, rounded};
use super::walk::{Meter, Walk};
use super::{Format, Progress, Pulses, Selection};
use crate::units::Time;

pub fn write(selection: &Selection, out: &mut dyn Write, progress: Progress) -> io::Result<()> {
    let (span, pulses) = (selection.span, selection.export.pulses_in(Format::Csv));
    let signals = selection.channels.iter().map(|channel| name_with_unit(channel.signal));
    let states = selection.record.devices().map(|device| format!("{}_state", identifier(device)));
    writeln!(out, "time_s,{}pulses", signals.chain(states).map(|name| name + ",").collect::<String>())?;

    let mut meter = Meter::new(span, progress);
    let mut row = |t| meter.reach(t).and_then(|()| write_row(selection, pulses, t, out));
    if let Some(interval) = selection.export.interval {
        let times = std::iter::successors(Some(span.start), |t| Some(*t + interval.max(Time::TICK)));
        return times.take_while(|t| *t <= span.end).try_for_each(row);
    }
    let (mut walk, mut last) = (Walk::new(selection, pulses, Time::NEVER), span.start);
    while let Some(instant) = walk.step() {
        // Keeps a step upright for a reader that joins the rows with lines, while no two rows share a time.
        if instant.has_step && instant.t - Time::TICK > last {
            row(instant.t - Time::TICK)?;
        }
        row(instant.t)?;
        last = instant.t;
    }
    Ok(())
}

pub fn write_row(selection: &Selection, pulses: Pulses, t: Time, out: &mut dyn Write) -> io::Result<()> {
    // From the integer, as a float cannot hold the nanoseconds of a long run.
    let fraction = format!(".{:09}", t.0 % 1_000_000_000);
    write!(out, "{}{},", t.0 / 1_000_000_000, fraction.trim_end_matches('0').trim_end_matches('.'))?;
    let mut steady = true;
    for channel in &selection.channels {
        let reading = channel.trace.reading_at(t);
        steady &= reading.ripple.is_flat();
        write!(out, "{},", rounded(if pulses == Pulses::Means { reading.mean } else { reading.at(t) }))?;
    }
    for device in selection.record.devices() {
        write!(out, "{},", csv_text(selection.state(device, t)))?;
    }
    let treatment = match pulses {
        _ if steady => "none",
        Pulses::Means => "averaged",
        Pulses::Edges => "sampled",
    };
    writeln!(out, "{treatment}")
}
