//! The words inside a lane: its title and reading, and the names of its thresholds.

use egui::{Align2, FontId, Id, Rect, Ui, Vec2, pos2, vec2};

use super::{LanePlot, TITLE_HEIGHT};
use crate::chip::SignalKind;
use crate::trace::Span;
use crate::ui::widgets::hotspot;
use crate::ui::{help, theme};
use crate::units::{Time, show};

/// How far apart the places are that a threshold's label may take.
const LABEL_PITCH: f32 = 36.0;
const MOST_PLACES: u8 = 12;

impl LanePlot<'_> {
    /// Fades whatever would run through a label.
    fn clear(&self, ui: &Ui, place: Rect) {
        let painter = ui.painter_at(self.rect);
        painter.rect_filled(place.expand2(vec2(2.0, -1.0)), 2.0, self.palette.paper.gamma_multiply(0.85));
    }

    pub(super) fn paint_title(&self, ui: &Ui, id: Id, t: Time) -> Rect {
        let (painter, reading) = (ui.painter(), self.trace.reading_at(t));
        let resolved = reading.pulses().is_some_and(|(train, _)| train.period.0 as f64 > 4.0 * self.axis.per_pixel());
        let value = match self.signal.kind {
            SignalKind::Analog(_) if resolved => self.signal.text(reading.at(t)),
            _ => self.signal.describe(&reading),
        };
        let name = format!("{} reads {value}", self.signal.label);
        let place = if let SignalKind::Logic(_) = self.signal.kind {
            let gutter = self.rect.left_center() - vec2(5.0, 0.0);
            painter.text(gutter, Align2::RIGHT_CENTER, self.signal.label, theme::body(), self.colour);
            self.paint_level(ui, value, t)
        } else {
            self.paint_heading(ui, value)
        };
        hotspot(ui, Rect::from_center_size(place.center(), Vec2::splat(1.0)), id.with("reading"), &name);
        place
    }

    /// A word on a logic trace reads as the level at that place, so it stands beside its own moment.
    fn paint_level(&self, ui: &Ui, value: String, t: Time) -> Rect {
        let text = ui.painter().layout_no_wrap(value, theme::small(), self.palette.text);
        let (x, width) = (self.axis.x(t), text.size().x);
        // Pulses that have only just begun are not to be hidden by their own description.
        let began = self.trace.reading_at(t).pulses().map_or(x, |(train, _)| self.axis.x(train.origin));
        let end = if x - began < 2.0 * width { began } else { x };
        let left = if x + width + 8.0 <= self.rect.right() { x + 5.0 } else { end - width - 5.0 };
        let corner = pos2(left.max(self.rect.left() + 4.0), self.rect.center().y);
        let place = Align2::LEFT_CENTER.anchor_size(corner, text.size());
        self.clear(ui, place);
        ui.painter_at(self.rect).galley(place.min, text, self.palette.text);
        place
    }

    fn paint_heading(&self, ui: &Ui, value: String) -> Rect {
        let (painter, mut x) = (ui.painter_at(self.rect), self.rect.left() + 4.0);
        let overlays = self.content.overlays.iter().filter(|overlay| overlay.signal == self.signal.name);
        let parts = [(self.signal.label.to_owned(), self.colour), (value, self.palette.text)];
        for (text, colour) in
            parts.into_iter().chain(overlays.map(|overlay| (format!("— {}", overlay.label), self.palette.text)))
        {
            let text = painter.layout_no_wrap(text, FontId::proportional(12.0), colour);
            let place = Rect::from_min_size(pos2(x, self.rect.top() + 1.0), text.size());
            self.clear(ui, place.expand2(vec2(1.5, 0.0)));
            painter.galley(place.min, text, colour);
            x = place.right() + 7.0;
        }
        Rect::from_min_max(self.rect.min, pos2(x, self.rect.top() + TITLE_HEIGHT))
    }

    /// Each line gets its name. Of those out of range, the nearest above and below are named at the edge.
    pub(super) fn label_thresholds(&self, ui: &Ui, id: Id, title: Rect) {
        let marks = || self.thresholds.iter().copied();
        let above = marks().filter(|mark| mark.value >= self.high).min_by(|a, b| a.value.total_cmp(&b.value));
        let below = marks().filter(|mark| mark.value < self.low).max_by(|a, b| a.value.total_cmp(&b.value));
        let inside = marks().filter(|mark| (self.low..self.high).contains(&mark.value)).map(|mark| (mark, ""));
        // A line that is already clear of the curve on that side says enough.
        let now = self.trace.reading_at(self.axis.span.end).mean;
        let above = above.filter(|_| inside.clone().all(|(mark, _)| mark.value < now));
        let below = below.filter(|_| inside.clone().all(|(mark, _)| mark.value > now));
        let mut taken = vec![title];
        for (mark, arrow) in inside.chain(above.map(|mark| (mark, "↑ "))).chain(below.map(|mark| (mark, "↓ "))) {
            let label = format!("{arrow}{} {}", mark.name, show(mark.value, self.signal.unit()));
            let text = ui.painter().layout_no_wrap(label, theme::small(), self.palette.warning);
            let Some(place) = self.find_place(mark.value, text.size(), &taken) else { continue };
            self.clear(ui, place);
            ui.painter().galley(place.min, text, self.palette.warning);
            taken.push(place);
            if let Some(figure) = self.content.part.and_then(|part| part.figure(mark.figure)) {
                hotspot(ui, place, id.with(mark.name), mark.name).on_hover_ui(|ui| help::figure(ui, figure));
            }
        }
    }

    /// The leftmost free place over or under a threshold's line; if possible, one that hides no curve and no other line.
    fn find_place(&self, value: f64, size: Vec2, taken: &[Rect]) -> Option<Rect> {
        let tops = [self.y(value) - size.y, self.y(value) + 1.0]
            .map(|top| top.min(self.rect.bottom() - size.y).max(self.rect.top()));
        let free = (0..MOST_PLACES)
            .map(|count| self.rect.left() + 4.0 + f32::from(count) * LABEL_PITCH)
            .flat_map(|left| tops.map(|top| Rect::from_min_size(pos2(left, top), size)))
            .filter(|place| place.right() <= self.rect.right())
            .filter(|place| !taken.iter().any(|other| other.expand2(vec2(6.0, -1.0)).intersects(*place)));
        let hides_line =
            |place: &Rect| self.thresholds.iter().any(|mark| place.y_range().shrink(1.0).contains(self.y(mark.value)));
        let mut clear = free.clone().filter(|place| !self.hides_curve(*place));
        let best = free.clone().find(|place| !hides_line(place) && !self.hides_curve(*place));
        best.or_else(|| clear.next()).or_else(|| free.clone().next())
    }

    fn hides_curve(&self, place: Rect) -> bool {
        let under = Span::new(self.axis.time(place.left()), self.axis.time(place.right()));
        self.trace
            .span()
            .and_then(|span| span.within(under))
            .map(|span| self.trace.extent(span))
            .is_some_and(|extent| self.y(extent.max) < place.bottom() - 1.0 && self.y(extent.min) > place.top() + 1.0)
    }
}
