//! What the pointer does on the scope: pan, zoom, cursors, and moving and resizing lanes.

use egui::{
    Align2, Button, CursorIcon, PointerButton, Rect, Response, Sense, Shape, Stroke, Ui, WidgetInfo, pos2, vec2,
};

use super::axis::TimeAxis;
use super::stack::{LANE_GAP, Stack};
use super::{Content, Gestures, Scope};
use crate::sim::Lane;
use crate::trace::Span;
use crate::ui::help;
use crate::ui::theme::{self, Palette};
use crate::ui::widgets::entry;
use crate::units::Time;

/// How near, on screen, a cursor must be to be grabbed or to snap.
const REACH: f32 = 8.0;

#[derive(Clone, Copy, Default)]
enum Drag {
    #[default]
    Pan,
    Cursor(usize),
    /// Zooming to a range that began here.
    Range(Time),
}

#[derive(Default)]
pub struct Pointer {
    drag: Drag,
    /// The range being dragged out, and the moment at which the menu was opened.
    range: Option<Span>,
    menu_at: Time,
}

impl Scope {
    /// The nearest event, else the nearest edge in any lane, else the time under the pointer. Alt turns snapping off.
    fn snapped(&self, ui: &Ui, x: f32, stack: &Stack, axis: &TimeAxis, content: &Content) -> Time {
        let (t, reach) = (axis.time(x).max(Time::ZERO), Time((axis.per_pixel() * f64::from(REACH)) as i64));
        if ui.input(|input| input.modifiers.alt) {
            return t;
        }
        let events = content.record.events();
        let next = events.partition_point(|event| event.t < t);
        let near = events[next.saturating_sub(1)..]
            .iter()
            .take(2)
            .map(|event| event.t)
            .filter(|other| (*other - t).0.abs() <= reach.0);
        let edges = || stack.rows.iter().filter_map(|row| content.record.traces[row.signal].nearest_step(t, reach));
        let distance = |other: &Time| (*other - t).0.abs();
        near.min_by_key(distance).or_else(|| edges().min_by_key(distance)).unwrap_or(t)
    }

    pub(super) fn interact(&mut self, ui: &Ui, stack: &Stack, content: &Content, gestures: &mut Gestures) -> Response {
        let response = ui.interact(stack.plots.with_max_y(stack.whole.bottom()), self.id, Sense::CLICK | Sense::DRAG);
        response.widget_info(|| WidgetInfo::labeled(egui::Role::Canvas, true, "Scope"));
        let axis = TimeAxis::new(self.shown, stack.plots.x_range(), None);
        let cursors = self.cursors;
        let cursor_near = |x: f32| {
            let distances = cursors?.map(|t| (axis.x(t) - x).abs());
            Some(usize::from(distances[1] < distances[0])).filter(|index| distances[*index] <= REACH)
        };
        let Some(pointer) = response.interact_pointer_pos().or(response.hover_pos()) else { return response };
        if response.drag_started() {
            let (origin, shift) =
                ui.input(|input| (input.pointer.press_origin().unwrap_or(pointer), input.modifiers.shift));
            self.pointer.drag = match cursor_near(origin.x) {
                _ if shift || response.dragged_by(PointerButton::Secondary) => Drag::Range(axis.time(origin.x)),
                Some(index) => Drag::Cursor(index),
                None => Drag::Pan,
            };
        }
        match self.pointer.drag {
            _ if !response.dragged() => {}
            Drag::Pan => self.pan(-f64::from(response.drag_delta().x / stack.plots.width())),
            Drag::Range(from) => self.pointer.range = Some(Span::new(from, axis.time(pointer.x))),
            Drag::Cursor(index) => {
                let t = self.snapped(ui, stack.plots.x_range().clamp(pointer.x), stack, &axis, content);
                self.cursors.iter_mut().for_each(|cursors| cursors[index] = t);
            }
        }
        if let Some(range) = self.pointer.range.take_if(|_| !response.dragged()) {
            self.follow = false;
            self.look_at(range.start, range.length());
        }
        if response.hovered() && !response.dragged() {
            let (scroll, pinch) = ui.input(|input| (input.smooth_scroll_delta, input.zoom_delta()));
            if scroll.y != 0.0 || pinch != 1.0 {
                // Holding on to an edge ends on a pulse, and not in the long gap between two.
                let anchor = self.snapped(ui, pointer.x, stack, &axis, content).min(content.record.end);
                self.zoom(f64::from((-scroll.y * 0.008).exp() / pinch), anchor);
            }
            if scroll.x != 0.0 {
                self.pan(-f64::from(scroll.x / stack.plots.width()));
            }
            gestures.hovered = Some(axis.time(pointer.x)).filter(|t| content.record.span().contains(*t));
            if cursor_near(pointer.x).is_some() {
                ui.ctx().set_cursor_icon(CursorIcon::ResizeHorizontal);
            }
        }
        if response.double_clicked() {
            self.fit();
        } else if response.clicked() {
            gestures.clicked = Some(self.snapped(ui, pointer.x, stack, &axis, content));
        } else if response.secondary_clicked() {
            self.pointer.menu_at = self.snapped(ui, pointer.x, stack, &axis, content);
        }
        response
    }

    pub(super) fn context_menu(&mut self, response: &Response, content: &Content, gestures: &mut Gestures) {
        let t = self.pointer.menu_at;
        response.context_menu(|ui| {
            for (index, label) in ["Put cursor A here", "Put cursor B here"].into_iter().enumerate() {
                if entry(ui, Button::new(label), "") {
                    self.cursors.get_or_insert([t; 2])[index] = t;
                }
            }
            if let Some([a, b]) = self.cursors.filter(|[a, b]| a != b)
                && entry(ui, Button::new("Zoom to the cursors"), "")
            {
                let span = Span::new(a, b);
                self.follow = false;
                self.look_at(span.start - Time(span.length().0 / 10), Time(span.length().0 / 5 * 6));
            }
            if content.horizon.is_some() && t <= content.record.end && entry(ui, Button::new("Rewind to here"), "") {
                gestures.rewind = Some(t);
            }
            gestures.export |= entry(ui, Button::new("Export…"), "");
        });
    }

    /// A lane is moved by its gutter, and resized by the gap under it.
    pub(super) fn arrange_lanes(&mut self, ui: &Ui, stack: &Stack, content: &Content) {
        let mut order = None;
        for (place, row) in stack.rows.iter().enumerate() {
            let signal = &content.record.signals[row.signal];
            let gutter = Rect::from_x_y_ranges(stack.whole.left()..=row.rect.left(), row.rect.y_range());
            let handle =
                ui.interact(gutter, self.id.with(("move", signal.name)), Sense::DRAG).on_hover_cursor(CursorIcon::Grab);
            handle.widget_info(|| WidgetInfo::labeled(egui::Role::Label, true, format!("{} lane", signal.label)));
            if let Some(pointer) = handle.interact_pointer_pos().filter(|_| handle.dragged()) {
                let passed = |(other, next): &(usize, &super::stack::Row)| {
                    *other != place && (*other < place) == (pointer.y < next.rect.center().y)
                };
                order = stack.rows.iter().enumerate().find(passed).map(|(_, next)| (row.lane, next.lane));
            }
            handle.on_hover_ui(|ui| {
                help::explain(ui, content.part, signal.name, signal.label, signal.help);
                ui.weak("Drag here to move the lane, or its lower edge to resize it.");
            });
            let Some(next) = stack.rows.get(place + 1) else { continue };
            let gap = Rect::from_x_y_ranges(
                stack.whole.x_range(),
                row.rect.bottom() - 1.0..=row.rect.bottom() + LANE_GAP + 1.0,
            );
            let edge = ui
                .interact(gap, self.id.with(("resize", signal.name)), Sense::DRAG)
                .on_hover_cursor(CursorIcon::ResizeVertical);
            edge.widget_info(|| {
                WidgetInfo::labeled(egui::Role::Splitter, true, format!("Edge of the {} lane", signal.label))
            });
            for (row, growth) in [(row, edge.drag_delta().y), (next, -edge.drag_delta().y)]
                .into_iter()
                .filter(|(_, growth)| *growth != 0.0)
            {
                let height = &mut self.lanes[row.lane].height;
                *height =
                    (*height * (1.0 + growth / row.rect.height().max(1.0))).clamp(Lane::HEIGHTS.0, Lane::HEIGHTS.1);
            }
        }
        if let Some((from, to)) = order {
            let lane = self.lanes.remove(from);
            self.lanes.insert(to, lane);
        }
    }

    /// Gives the places of their flags on the time axis.
    pub(super) fn paint_cursors(
        &self,
        ui: &Ui,
        stack: &Stack,
        axis: &TimeAxis,
        hovered: Option<Time>,
        pinned: Option<Time>,
    ) -> Vec<Rect> {
        let (palette, painter, plots) = (Palette::of(ui), ui.painter_at(stack.whole), stack.plots);
        let shade = |span: Span, colour: egui::Color32| {
            let x = plots.x_range().intersection(egui::Rangef::new(axis.x(span.start), axis.x(span.end)));
            painter.rect_filled(Rect::from_x_y_ranges(x, plots.y_range()), 0.0, colour);
        };
        let mut flags = Vec::new();
        let mut flag = |t: Time, text: String, colour| {
            let text = painter.layout_no_wrap(text, theme::small(), palette.paper);
            let half = text.size().x / 2.0 + 4.0;
            let place = Align2::CENTER_TOP
                .anchor_size(pos2(axis.x(t).min(stack.whole.right() - half), plots.bottom() + 2.0), text.size());
            painter.rect_filled(place.expand2(vec2(4.0, 1.0)), 3.0, colour);
            painter.galley(place.min, text, palette.paper);
            flags.push(place.expand(5.0));
        };
        self.pointer.range.into_iter().for_each(|range| shade(range, palette.accent.gamma_multiply(0.2)));
        if let Some(t) = pinned.filter(|t| axis.span.contains(*t)) {
            let ends = [pos2(axis.x(t), plots.top()), pos2(axis.x(t), plots.bottom())];
            painter.extend(Shape::dashed_line(&ends, Stroke::new(1.5, palette.marker), 6.0, 3.0));
            flag(t, axis.fine_label(t), palette.marker);
        }
        if let Some([a, b]) = self.cursors {
            shade(Span::new(a, b), palette.accent.gamma_multiply(0.06));
            for (t, name) in [(a, "A"), (b, "B")].into_iter().filter(|(t, _)| axis.span.contains(*t)) {
                painter.vline(axis.x(t), plots.y_range(), Stroke::new(1.2, palette.text));
                flag(t, name.into(), palette.text);
            }
        }
        if let Some(t) = hovered {
            painter.vline(axis.x(t), plots.y_range(), Stroke::new(1.0, palette.weak));
            flag(t, axis.fine_label(t), palette.weak);
        }
        flags
    }
}
