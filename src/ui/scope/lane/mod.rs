//! One signal's plot, with its thresholds, samples, ghost and overlays.

mod labels;

use egui::{Align2, Color32, Id, Mesh, Rect, Sense, Stroke, Ui, UiBuilder, pos2, vec2};
use egui_plot::{HLine, Line, LineStyle, PlotBounds, Points};

use super::Content;
use super::axis::{TimeAxis, value_ticks};
use super::stack::Row;
use crate::chip::{Signal, SignalKind, Threshold};
use crate::trace::{Band, Extent, Point, Span, Trace, simplify};
use crate::ui::theme::{self, Palette};
use crate::ui::widgets::{spotlight, still_plot};
use crate::units::{Time, Unit, digits};

/// Kept clear at the top of an analog lane.
pub const TITLE_HEIGHT: f32 = 15.0;
/// Samples closer than this on screen would merge into a thick line.
const LEAST_DOT_SPACING: f32 = 3.5;

pub struct LanePlot<'a> {
    rect: Rect,
    axis: &'a TimeAxis,
    content: &'a Content<'a>,
    palette: &'static Palette,
    colour: Color32,
    signal: &'a Signal,
    trace: &'a Trace,
    samples: &'a [Point],
    thresholds: Vec<&'a Threshold>,
    /// The values at the bottom and top edges.
    low: f64,
    high: f64,
}

impl<'a> LanePlot<'a> {
    pub fn new(row: &Row, axis: &'a TimeAxis, content: &'a Content<'a>, palette: &'static Palette) -> Self {
        let (record, signal) = (content.record, &content.record.signals[row.signal]);
        let samples = &record.samples[row.signal];
        let index = |t: Time| samples.partition_point(|sample| sample.t < t);
        let mut lane = Self {
            rect: row.rect,
            axis,
            content,
            palette,
            colour: palette.trace(row.lane),
            signal,
            trace: &record.traces[row.signal],
            samples: &samples[index(axis.span.start)..index(axis.span.end)],
            thresholds: content
                .thresholds
                .iter()
                .filter(|mark| mark.signal == signal.name && mark.band_top.is_none())
                .collect(),
            low: 0.0,
            high: 1.0,
        };
        lane.choose_range();
        lane
    }

    /// The traces of other runs and logs that share this lane.
    fn companions(&self) -> impl Iterator<Item = (&'a Trace, Color32)> {
        let (name, palette) = (self.signal.name, self.palette);
        let ghost = self
            .content
            .ghost
            .and_then(|ghost| ghost.trace(name))
            .map(|trace| (trace, palette.weak.gamma_multiply(0.6)));
        let overlays = self.content.overlays.iter().filter(move |overlay| overlay.signal == name);
        ghost.into_iter().chain(overlays.map(|overlay| (&overlay.trace, palette.text)))
    }

    fn choose_range(&mut self) {
        let (extent, top_room) = match self.signal.kind {
            SignalKind::Logic(words) => (Extent { min: 0.0, max: (words.len() - 1) as f64 }, 5.0),
            SignalKind::Analog(unit) => (self.analog_extent(unit), TITLE_HEIGHT + 2.0),
        };
        let per_pixel = (extent.max - extent.min) / f64::from((self.rect.height() - top_room - 5.0).max(4.0));
        (self.low, self.high) = (extent.min - 5.0 * per_pixel, extent.max + f64::from(top_room) * per_pixel);
    }

    fn analog_extent(&self, unit: Unit) -> Extent {
        let visible = |trace: &Trace| {
            // A run that pauses at an event ends on a step.
            let extent = |span: Span| trace.extent(span).with(trace.reading_at(span.end).mean);
            trace.span().and_then(|span| span.within(self.axis.span)).map_or(Extent::EMPTY, extent)
        };
        let data = self.companions().fold(visible(self.trace), |extent, (trace, _)| extent.union(visible(trace)));
        let data = if data.is_empty() { Extent::EMPTY.with(self.trace.value_at(self.axis.span.start)) } else { data };
        let (spread, middle) = (data.max - data.min, data.min.midpoint(data.max));
        let least = match unit {
            Unit::Celsius => 1.0,
            Unit::Fraction => 0.01,
            _ if middle == 0.0 && spread == 0.0 => 0.002,
            _ => middle.abs() * 0.002,
        };
        // A threshold joins the range only if that leaves the curve some height.
        let near = |value: &f64| spread <= least / 100.0 || (value - middle).abs() < 1.3 * spread;
        let values = || self.thresholds.iter().map(|mark| mark.value).filter(near);
        let above = values().filter(|value| *value >= data.max).reduce(f64::min);
        let below = values().filter(|value| *value <= data.min).reduce(f64::max);
        above.into_iter().chain(below).fold(data.with(middle - least / 2.0).with(middle + least / 2.0), Extent::with)
    }

    fn y(&self, value: f64) -> f32 {
        self.rect.bottom() - ((value - self.low) / (self.high - self.low)) as f32 * self.rect.height()
    }

    fn plotted(&self, points: &[Point]) -> Vec<[f64; 2]> {
        points.iter().map(|point| [self.axis.offset_s(point.t), point.value]).collect()
    }

    pub fn paint(&self, ui: &mut Ui, id: Id, ticks: &[Time], markers: &[f32], readout_at: Time) {
        let (rect, palette) = (self.rect, self.palette);
        let painter = ui.painter_at(rect);
        painter.rect_filled(rect, 0.0, palette.paper);
        ticks.iter().for_each(|t| _ = painter.vline(self.axis.x(*t), rect.y_range(), Stroke::new(1.0, palette.grid)));
        self.paint_values(ui);
        let marker = Stroke::new(1.0, palette.outline.gamma_multiply(0.8));
        markers.iter().for_each(|x| _ = painter.vline(*x, rect.y_range(), marker));

        let tolerance = 0.25 * (self.high - self.low) / f64::from(rect.height());
        let mut lines = Vec::new();
        for (trace, colour) in self.companions().chain([(self.trace, self.colour)]) {
            let drawing = trace.draw(self.axis.span, rect.width() as usize);
            drawing
                .bands
                .iter()
                .for_each(|band| _ = painter.add(self.band(band, tolerance, colour.gamma_multiply(0.3))));
            let points = self.plotted(&simplify(&drawing.line, tolerance));
            // Its own banding would turn each step into a wedge.
            lines.push(Line::new("", points).allow_band(false).color(colour).width(if colour == self.colour {
                1.6
            } else {
                1.1
            }));
        }
        let plot =
            still_plot(id).width(rect.width()).height(rect.height()).min_size(vec2(1.0, 1.0)).sense(Sense::hover());
        let plot = plot.show_axes(false).show_grid(false).show_background(false).show_x(false).show_y(false);
        let plot = plot.allow_double_click_reset(false);
        plot.show(&mut ui.new_child(UiBuilder::new().max_rect(rect)), |plot| {
            plot.set_plot_bounds(PlotBounds::from_min_max(
                [0.0, self.low],
                [self.axis.span.length().as_secs(), self.high],
            ));
            for mark in self.thresholds.iter().filter(|mark| (self.low..self.high).contains(&mark.value)) {
                plot.hline(
                    HLine::new("", mark.value)
                        .color(palette.warning.gamma_multiply(0.75))
                        .style(LineStyle::dashed_loose()),
                );
            }
            lines.into_iter().for_each(|line| plot.line(line));
            if let [first, .., last] | [first @ last] = self.samples
                && self.samples.len() as f32 * LEAST_DOT_SPACING
                    <= self.axis.x(last.t) - self.axis.x(first.t) + LEAST_DOT_SPACING
            {
                let radius = if self.samples.len() as f32 * 8.0 < rect.width() { 2.2 } else { 1.2 };
                plot.points(Points::new("", self.plotted(self.samples)).radius(radius).color(palette.text));
            }
        });
        let title = self.paint_title(ui, id, readout_at);
        self.label_thresholds(ui, id, title);
        if self.content.spotlight == Some(self.signal.name) {
            spotlight(ui, rect);
        }
    }

    /// The area that detail too fine to draw sweeps.
    fn band(&self, band: &Band, tolerance: f64, colour: Color32) -> Mesh {
        let mut mesh = Mesh::default();
        for (index, point) in (0..).zip(simplify(&band.middle, tolerance)) {
            for offset in [band.below, band.above] {
                mesh.colored_vertex(pos2(self.axis.x(point.t), self.y(point.value + offset)), colour);
            }
            if index > 0 {
                mesh.add_triangle(2 * index - 2, 2 * index - 1, 2 * index);
                mesh.add_triangle(2 * index - 1, 2 * index, 2 * index + 1);
            }
        }
        mesh
    }

    /// The level lines, and their labels in the gutter.
    fn paint_values(&self, ui: &Ui) {
        let SignalKind::Analog(unit) = self.signal.kind else { return };
        for value in
            value_ticks(self.low, self.high, (self.rect.height() / 22.0).max((self.rect.height() / 12.0).min(5.0)))
        {
            let y = self.y(value);
            ui.painter().hline(self.rect.x_range(), y, Stroke::new(1.0, self.palette.grid));
            // The room for the title is no reason to print 200 %.
            if self.rect.y_range().shrink(3.0).contains(y) && (unit != Unit::Fraction || value < 1.0 + 1e-9) {
                ui.painter().text(
                    pos2(self.rect.left() - 5.0, y),
                    Align2::RIGHT_CENTER,
                    digits(value, unit, 6),
                    theme::small(),
                    self.palette.weak,
                );
            }
        }
    }
}
