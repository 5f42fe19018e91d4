//! The scope's rows from top to bottom: a state band for each device, the lanes, and the time axis.

use egui::{Align2, Id, Rect, Stroke, Ui, pos2};

use super::Content;
use super::axis::TimeAxis;
use super::lane::LanePlot;
use crate::chip::SignalKind;
use crate::sim::Lane;
use crate::ui::help;
use crate::ui::theme::{self, Palette};
use crate::ui::widgets::hotspot;
use crate::units::Time;

/// Room for the value labels, left of the plots.
const GUTTER: f32 = 62.0;
const BAND_HEIGHT: f32 = 18.0;
const AXIS_HEIGHT: f32 = 17.0;
pub const LANE_GAP: f32 = 4.0;
const LOGIC_HEIGHT: f32 = 26.0;

pub struct Row {
    /// The index of its lane, and of its signal in the record.
    pub lane: usize,
    pub signal: usize,
    pub rect: Rect,
}

pub struct Stack {
    pub whole: Rect,
    /// Bands and lanes, without the gutter and the axis.
    pub plots: Rect,
    bands: Vec<(&'static str, Rect)>,
    pub rows: Vec<Row>,
    /// The moment whose values stand in the lanes' titles.
    pub readout_at: Time,
}

impl Stack {
    pub fn new(whole: Rect, content: &Content, lanes: &[Lane], with_bands: bool) -> Self {
        let record = content.record;
        let corner = pos2(whole.left() + GUTTER, whole.top());
        let plots = Rect::from_min_max(
            corner,
            pos2(whole.right() - 2.0, whole.bottom() - AXIS_HEIGHT).max(corner + egui::vec2(20.0, 20.0)),
        );
        let mut y = plots.top();
        let mut take = |height: f32, gap: f32| {
            y += height + gap;
            Rect::from_x_y_ranges(plots.x_range(), (y - height - gap).round()..=(y - gap).round())
        };
        let bands: Vec<_> =
            record.devices().filter(|_| with_bands).map(|device| (device, take(BAND_HEIGHT, 2.0))).collect();
        let found = lanes.iter().enumerate().filter_map(|(lane, Lane { signal, height })| {
            let signal = record.signals.iter().position(|other| other.name == *signal)?;
            Some((lane, signal, *height, matches!(record.signals[signal].kind, SignalKind::Logic(_))))
        });
        let found: Vec<_> = found.collect();
        let weight = |logic: bool| found.iter().filter(|row| row.3 == logic).map(|row| row.2).sum::<f32>();
        let room = (plots.height()
            - bands.len() as f32 * (BAND_HEIGHT + 2.0)
            - found.len().saturating_sub(1) as f32 * LANE_GAP)
            .max(0.0);
        // A logic lane needs little height, however much there is.
        let logic_unit =
            (room / (weight(true) + 2.0 * weight(false))).min(if weight(false) > 0.0 { LOGIC_HEIGHT } else { 60.0 });
        let analog_unit = (room - logic_unit * weight(true)) / weight(false);
        let row = |&(lane, signal, height, logic): &(usize, usize, f32, bool)| Row {
            lane,
            signal,
            rect: take(height * if logic { logic_unit } else { analog_unit }, LANE_GAP),
        };
        Self { whole, plots, bands, rows: found.iter().map(row).collect(), readout_at: record.end }
    }

    pub fn paint(&self, ui: &mut Ui, id: Id, axis: &TimeAxis, content: &Content) {
        let palette = Palette::of(ui);
        let ticks: Vec<Time> = axis.ticks().collect();
        let mut markers = Vec::new();
        for (device, rect) in &self.bands {
            markers.extend(self.paint_band(ui, id.with(device), device, *rect, axis, content));
        }
        for row in self.rows.iter().filter(|row| row.rect.height() >= 6.0) {
            LanePlot::new(row, axis, content, palette).paint(
                ui,
                id.with(row.signal),
                &ticks,
                &markers,
                self.readout_at,
            );
        }
    }

    /// A label gives way to any of the `flags` that stand on the axis.
    pub fn paint_axis(&self, ui: &Ui, axis: &TimeAxis, flags: &[Rect]) {
        let (palette, painter) = (Palette::of(ui), ui.painter_at(self.whole));
        for t in axis.ticks() {
            let text = painter.layout_no_wrap(axis.label(t), theme::small(), palette.weak);
            let place = Align2::CENTER_TOP.anchor_size(pos2(axis.x(t), self.plots.bottom() + 3.0), text.size());
            painter.vline(
                axis.x(t),
                self.plots.bottom()..=self.plots.bottom() + 3.0,
                Stroke::new(1.0, palette.outline),
            );
            if place.right() <= self.whole.right() && !flags.iter().any(|flag| flag.intersects(place)) {
                painter.galley(place.min, text, palette.weak);
            }
        }
    }

    /// Gives the places of the changes of state.
    fn paint_band(&self, ui: &Ui, id: Id, device: &str, band: Rect, axis: &TimeAxis, content: &Content) -> Vec<f32> {
        let (palette, painter) = (Palette::of(ui), ui.painter_at(self.whole));
        painter.text(
            band.left_center() - egui::vec2(5.0, 0.0),
            Align2::RIGHT_CENTER,
            device,
            theme::small(),
            palette.weak,
        );
        painter.rect_filled(band, 0.0, palette.paper);
        let mut markers: Vec<f32> = Vec::new();
        for (span, event) in content.record.states(device, axis.span, band.width() as usize / 2) {
            let rect = Rect::from_x_y_ranges(axis.x(span.start)..=axis.x(span.end), band.y_range());
            painter.rect_filled(rect, 0.0, palette.phase(event.to.phase));
            if event.t >= axis.span.start
                && event.from.is_some()
                && markers.last().is_none_or(|last| rect.left() - last > 5.0)
            {
                markers.push(rect.left());
                painter.vline(rect.left(), band.y_range(), Stroke::new(1.5, palette.text));
            }
            if rect.width() > 16.0 {
                let text = painter.layout_no_wrap(event.to.name.into(), theme::small(), palette.text);
                if text.size().x + 8.0 < rect.width() {
                    painter.galley(pos2(rect.left() + 5.0, rect.center().y - text.size().y / 2.0), text, palette.text);
                }
            }
        }
        // A state that was entered this instant has no width yet.
        let latest = content.record.event_at(device, content.record.end).filter(|event| event.from.is_some());
        if let Some(event) = latest.filter(|event| event.t == content.record.end && axis.span.contains(event.t)) {
            let x = axis.x(event.t);
            painter.rect_filled(Rect::from_x_y_ranges(x..=x + 6.0, band.y_range()), 0.0, palette.phase(event.to.phase));
            painter.vline(x, band.y_range(), Stroke::new(1.5, palette.text));
            markers.push(x);
        }
        let pointed =
            ui.ctx().pointer_hover_pos().map(|pointer| axis.time(pointer.x)).filter(|t| *t <= content.record.end);
        let response = hotspot(ui, band, id, &format!("States of the {device}"));
        if let Some(event) = pointed.filter(|_| response.hovered()).and_then(|t| content.record.event_at(device, t)) {
            let node =
                content.part.and_then(|part| part.devices.iter().find(|other| other.name == device)?.node(event.to));
            response.on_hover_ui_at_pointer(|ui| {
                help::explain(ui, content.part, event.to.name, event.to.name, node.map_or("", |node| node.help));
                ui.weak(format!("Since {}, by {}: {}", axis.fine_label(event.t), event.cause.name, event.text));
            });
        }
        markers
    }
}
