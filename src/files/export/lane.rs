//! One signal's lane in a picture.

use super::axis::{Scale, TimeAxis, padded};
use super::canvas::{Area, Canvas, FAINT_INK, Font, GRID, Pen};
use super::{Channel, Selection};
use crate::chip::{SignalKind, Threshold};
use crate::trace::{Drawing, Extent, Point, simplify};
use crate::units::{Unit, show};

/// The margin for the thresholds' labels.
pub const THRESHOLD_ROOM: f64 = 140.0;

/// What a lane came to show, for the picture's footnote.
#[derive(Default)]
pub struct Shown {
    pub bands: bool,
    pub thresholds: bool,
}

pub struct LanePicture<'a> {
    channel: &'a Channel<'a>,
    drawing: Drawing,
    thresholds: Vec<&'a Threshold>,
    extent: Extent,
}

impl<'a> LanePicture<'a> {
    pub fn new(selection: &Selection<'a>, channel: &'a Channel<'a>, columns: usize) -> Self {
        let drawing = channel.trace.draw(selection.span, columns);
        if let SignalKind::Logic(words) = channel.signal.kind {
            let extent = Extent { min: -0.3, max: words.len() as f64 - 0.7 };
            return Self { channel, drawing, thresholds: Vec::new(), extent };
        }
        let sweeps = drawing
            .bands
            .iter()
            .flat_map(|band| band.middle.iter().flat_map(|point| [point.value + band.below, point.value + band.above]));
        let data = drawing.line.iter().map(|point| point.value).chain(sweeps).fold(Extent::EMPTY, Extent::with);
        // A distant threshold would flatten the trace.
        let reach = if data.min < data.max { data.max - data.min } else { data.max.abs() / 2.0 };
        let own = selection.export.thresholds.iter().filter(|threshold| threshold.signal == channel.signal.name);
        let near = own.clone().map(|threshold| threshold.value);
        let near = near.filter(|value| (data.min - reach..=data.max + reach).contains(value));
        let extent = padded(near.fold(data, Extent::with));
        // Of those off the scale, the nearest each way is still named.
        let lines = own.clone().filter(|threshold| threshold.band_top.is_none());
        let by_value = |a: &&Threshold, b: &&Threshold| a.value.total_cmp(&b.value);
        let below = lines.clone().filter(|threshold| threshold.value < extent.min).max_by(by_value);
        let above = lines.filter(|threshold| threshold.value > extent.max).min_by(by_value);
        let on_scale = own.filter(|threshold| (extent.min..=extent.max).contains(&threshold.value));
        let thresholds = on_scale.chain(below).chain(above).collect();
        Self { channel, drawing, thresholds, extent }
    }

    pub fn height(&self) -> f64 {
        let (usual, least) = match self.channel.signal.kind {
            SignalKind::Logic(words) => (17.0 * words.len() as f64, 15.0 * words.len() as f64),
            SignalKind::Analog(_) => (104.0, 14.0 * self.thresholds.len().max(4) as f64),
        };
        (usual * f64::from(self.channel.height)).max(least)
    }

    pub fn note(&self, shown: &mut Shown) {
        shown.bands |= !self.drawing.bands.is_empty();
        shown.thresholds |= !self.thresholds.is_empty();
    }

    /// The heading goes just above `area`.
    pub fn draw(&self, canvas: &mut Canvas, area: Area, time: &TimeAxis, colour: &'static str) {
        let (signal, y) = (self.channel.signal, Scale { extent: self.extent, from: area.bottom, to: area.top });
        let (ticks, symbol) = match signal.kind {
            SignalKind::Logic(words) => {
                let levels = words.iter().enumerate().map(|(level, word)| (y.place(level as f64), word.to_string()));
                (levels.collect(), String::new())
            }
            SignalKind::Analog(unit) => {
                let (size, symbol) = axis_unit(unit, self.extent);
                (y.ticks(15.0, size), symbol)
            }
        };
        let heading = if symbol.is_empty() { signal.label.into() } else { format!("{} ({symbol})", signal.label) };
        canvas.text((area.left, area.top - 9.0), Font::BODY.coloured(colour), &heading);
        for (at, label) in ticks {
            canvas.across(area, at, Pen::solid(GRID, 0.8));
            canvas.text((area.left - 6.0, at), Font::SMALL.ending(), &label);
        }
        self.draw_thresholds(canvas, area, y);

        let tolerance = (self.extent.max - self.extent.min) / (area.bottom - area.top) / 10.0;
        let place = |point: &Point, offset: f64| (time.place(point.t), y.place(point.value + offset));
        for band in &self.drawing.bands {
            let middle = simplify(&band.middle, tolerance);
            let upper = middle.iter().map(|point| place(point, band.above));
            canvas.shape(upper.chain(middle.iter().rev().map(|point| place(point, band.below))), colour, 0.22);
        }
        let line = simplify(&self.drawing.line, tolerance);
        canvas.line(line.iter().map(|point| place(point, 0.0)), Pen::solid(colour, 1.4));
        canvas.frame(area);
    }

    fn draw_thresholds(&self, canvas: &mut Canvas, area: Area, y: Scale) {
        let mut labels = Vec::new();
        for threshold in &self.thresholds {
            let at = y.place(threshold.value);
            if let Some(top) = threshold.band_top {
                let top = y.place(top).max(area.top);
                canvas.fill(Area { top, bottom: at, ..area }, FAINT_INK, 0.08);
                labels.push(((at + top) / 2.0, threshold.name.to_owned()));
            } else {
                if (area.top..=area.bottom).contains(&at) {
                    canvas.across(area, at, Pen::dashed(FAINT_INK));
                }
                labels.push((at, format!("{} {}", threshold.name, show(threshold.value, self.channel.signal.unit()))));
            }
        }
        labels.retain(|(_, text)| !text.is_empty());
        canvas.margin_labels(area, THRESHOLD_ROOM, labels);
    }
}

/// The size and the symbol of the unit that suits these values.
fn axis_unit(unit: Unit, extent: Extent) -> (f64, String) {
    let (size, prefix) = match (unit, extent.min.abs().max(extent.max.abs())) {
        (Unit::Fraction, _) => (0.01, "%"),
        (Unit::Volt | Unit::Ampere | Unit::AmpereHour | Unit::Watt, ..1e-3) => (1e-6, "µ"),
        (Unit::Volt | Unit::Ampere | Unit::AmpereHour | Unit::Watt, 1e-3..1.0) => (1e-3, "m"),
        _ => (1.0, ""),
    };
    (size, format!("{prefix}{}", unit.symbol()))
}
