//! VCD: logic as wires, analog signals as reals and states as strings.

use std::io::{self, Write};

use vcd::{IdCode, TimescaleUnit, Value, VarType, Writer};

use super::text::{identifier, name_with_unit, rounded, vcd_text};
use super::walk::{Meter, Walk, points_in};
use super::{Format, Progress, Pulses, Selection};
use crate::chip::{Reading, SignalKind};
use crate::units::Time;

/// A viewer holds a real until its next change, so slopes are written at least this many times across the range.
pub const SLOPE_STEPS: usize = 2000;

#[derive(Clone, Copy, PartialEq)]
enum Level {
    Bit(Value),
    Real(f64),
    Word(&'static str),
}

enum Origin {
    /// A channel's index, and its words if it is written as a wire.
    Channel(usize, Option<&'static [&'static str]>),
    Device(&'static str),
}

struct Variable {
    id: IdCode,
    origin: Origin,
    written: Option<Level>,
}

pub fn write(selection: &Selection, out: &mut dyn Write, progress: Progress) -> io::Result<()> {
    let (span, pulses) = (selection.span, selection.export.pulses_in(Format::Vcd));
    let mut writer = Writer::new(out);
    let mut variables = declare(selection, pulses, &mut writer)?;
    let mut walk = Walk::new(selection, pulses, span.column(SLOPE_STEPS));
    let mut meter = Meter::new(span, progress);
    while let Some(instant) = walk.step() {
        let t = instant.t;
        meter.reach(t)?;
        // The last timestamp tells a viewer how long the final values last.
        let mut stamped = t == span.end;
        if stamped {
            writer.timestamp(t.0 as u64)?;
        }
        for variable in &mut variables {
            let level = match variable.origin {
                Origin::Channel(index, words) if instant.on_grid || walk.turned[index] => {
                    level(&selection.channels[index].trace.reading_at(t), t, words, pulses)
                }
                Origin::Device(name) if instant.on_grid || instant.has_event => Level::Word(selection.state(name, t)),
                _ => continue,
            };
            if level == Level::Word("") || variable.written.replace(level) == Some(level) {
                continue;
            }
            if !std::mem::replace(&mut stamped, true) {
                writer.timestamp(t.0 as u64)?;
            }
            match level {
                Level::Bit(bit) => writer.change_scalar(variable.id, bit)?,
                Level::Real(number) => writer.change_real(variable.id, number)?,
                Level::Word(word) => writer.change_string(variable.id, &word.replace(' ', "_"))?,
            }
        }
    }
    Ok(())
}

fn declare(selection: &Selection, pulses: Pulses, writer: &mut Writer<&mut dyn Write>) -> io::Result<Vec<Variable>> {
    let export = selection.export;
    let treatment = match pulses {
        Pulses::Edges => "Pulses and noise are written edge by edge.",
        Pulses::Means => "Pulses are averaged over their period: a pulsed wire is x, with its mean beside it.",
    };
    writer.version(concat!(env!("CARGO_PKG_NAME"), " ", env!("CARGO_PKG_VERSION")))?;
    for line in [&export.title, &export.subtitle, treatment].into_iter().filter(|line| !line.is_empty()) {
        writer.comment(&vcd_text(line))?;
    }
    writer.timescale(1, TimescaleUnit::NS)?;
    writer.add_module("bench")?;
    let mut variables = Vec::new();
    let mut add = |kind, width, name: String, origin| {
        writer.add_var(kind, width, &name, None).map(|id| variables.push(Variable { id, origin, written: None }))
    };
    for device in selection.record.devices() {
        add(VarType::String, 1, format!("{}_state", identifier(device)), Origin::Device(device))?;
    }
    for (index, channel) in selection.channels.iter().enumerate() {
        let SignalKind::Logic(words) = channel.signal.kind else {
            add(VarType::Real, 64, name_with_unit(channel.signal), Origin::Channel(index, None))?;
            continue;
        };
        let name = identifier(channel.signal.name);
        add(VarType::Wire, 1, name.clone(), Origin::Channel(index, Some(words)))?;
        let times = points_in(channel.trace, selection.span).iter().map(|point| point.t);
        let is_pulsed = |t| channel.trace.reading_at(t).pulses().is_some();
        if pulses == Pulses::Means && times.chain([selection.span.start]).any(is_pulsed) {
            add(VarType::Real, 64, name + "_mean", Origin::Channel(index, None))?;
        }
    }
    writer.upscope()?;
    writer.enddefinitions()?;
    Ok(variables)
}

fn level(reading: &Reading, t: Time, words: Option<&[&str]>, pulses: Pulses) -> Level {
    let value = if pulses == Pulses::Means { reading.mean } else { reading.at(t) };
    let Some(words) = words else { return Level::Real(rounded(value)) };
    Level::Bit(match value.round() as usize {
        _ if pulses == Pulses::Means && reading.pulses().is_some() => Value::X,
        index if words.get(index) == Some(&"z") => Value::Z,
        0 => Value::V0,
        _ => Value::V1,
    })
}
