//! A device's state diagram, with its present state and last transition lit.

mod route;

use std::sync::Arc;

use egui::{Align2, FontId, Id, Pos2, Rect, Sense, Shape, Stroke, StrokeKind, Ui, vec2};

use self::route::{Plan, Route};
use super::help;
use super::theme::Palette;
use super::widgets::{arrow_head, hotspot, spotlight};
use crate::chip::{Device, Part, State};

pub struct Diagram<'a> {
    pub part: &'a Part,
    pub device: &'a Device,
    pub state: State,
    /// The state that it came from.
    pub previous: Option<State>,
    pub spotlight: Option<&'a str>,
}

impl Diagram<'_> {
    /// Takes the whole width, and no more than `most_height`.
    pub fn show(&self, ui: &mut Ui, most_height: f32) {
        let id = Id::unique(("diagram", self.part.id, self.device.name));
        let plan: Arc<Plan> =
            ui.data_mut(|data| data.get_temp_mut_or_insert_with(id, || Arc::new(Plan::of(self.device))).clone());
        let scale =
            (ui.available_width() / plan.bounds.width()).min(most_height / plan.bounds.height()).clamp(0.4, 1.3);
        let (rect, response) =
            ui.allocate_exact_size(vec2(ui.available_width(), plan.bounds.height() * scale), Sense::hover());
        let place = |point: Pos2| rect.center() + (point - plan.bounds.center()) * scale;
        let (palette, painter) = (Palette::of(ui), ui.painter());
        painter.rect_filled(rect, 4.0, palette.paper);

        let pointer = response.hover_pos().map(|pointer| plan.bounds.center() + (pointer - rect.center()) / scale);
        let pointed = pointer.and_then(|pointer| plan.route_near(pointer));
        let is_lit = |route: &Route| {
            route.to == self.state && self.previous.is_some_and(|previous| route.from.contains(&previous))
        };
        // Of a plain arrow and a stub that both fit, the plain one was taken.
        let lit = plan.routes.iter().filter(|route| is_lit(route)).min_by_key(|route| route.from.len());
        let emphasis = |route: &Route| match route {
            _ if pointed.is_some_and(|other| std::ptr::eq(other, route)) => 3,
            _ if lit.is_some_and(|other| std::ptr::eq(other, route)) => 2,
            _ => usize::from(route.from.contains(&self.state)),
        };
        let mut routes: Vec<&Route> =
            plan.routes.iter().filter(|route| !route.is_return || emphasis(route) > 0).collect();
        routes.sort_by_key(|route| emphasis(route));
        for route in routes {
            let faint = palette.paper.lerp_to_gamma(palette.outline, 0.7);
            let (width, colour) =
                [(1.0, faint), (1.3, palette.text), (2.4, palette.accent), (2.4, palette.marker)][emphasis(route)];
            let mut points: Vec<Pos2> = route.points.iter().copied().map(place).collect();
            if let [.., before, tip] = &mut points[..] {
                arrow_head(painter, *tip, *tip - *before, (5.0 + 1.6 * width) * scale, colour);
                *tip -= (*tip - *before).normalized() * (*tip - *before).length().min(4.0);
            }
            if route.from.len() > 1 && plan.routes.iter().any(|other| other.is_return && other.from == [route.to]) {
                arrow_head(
                    painter,
                    points[0] + (points[0] - points[1]),
                    points[0] - points[1],
                    (5.0 + 1.6 * width) * scale,
                    colour,
                );
            } else if route.from.len() > 1 {
                painter.circle_filled(points[0], 1.4 + width, colour);
            }
            painter.add(Shape::line(points, Stroke::new(width, colour)));
        }
        for (node, outline) in self.device.nodes.iter().zip(&plan.boxes) {
            let (outline, state) = (Rect::from_min_max(place(outline.min), place(outline.max)), node.state);
            let (fill, rim) = match state == self.state {
                true => (palette.phase(state.phase), Stroke::new(2.0, palette.text)),
                false => (palette.panel, Stroke::new(1.0, palette.outline)),
            };
            painter.rect(outline, 6.0 * scale, fill, rim, StrokeKind::Inside);
            let colour = if state == self.state { palette.text } else { palette.weak };
            painter.text(
                outline.center(),
                Align2::CENTER_CENTER,
                state.name,
                FontId::proportional((12.5 * scale).round()),
                colour,
            );
            if self.spotlight == Some(state.name) {
                spotlight(ui, outline.expand(3.0));
            }
            let name = format!("State {}{}", state.name, if state == self.state { ", active" } else { "" });
            hotspot(ui, outline, id.with(state.name), &name)
                .on_hover_ui(|ui| help::explain(ui, Some(self.part), state.name, state.name, node.help));
        }
        if let Some(route) = pointed {
            response.on_hover_ui_at_pointer(|ui| self.explain(ui, route));
        }
    }

    fn explain(&self, ui: &mut Ui, route: &Route) {
        let from: Vec<&str> = route.from.iter().map(|state| state.name).collect();
        let from = if from.len() + 1 == self.device.nodes.len() { "any state".into() } else { from.join(", ") };
        ui.strong(format!("{from} → {}", route.to.name));
        for arrow in route.arrows.iter().map(|index| &self.device.arrows[*index]) {
            ui.label(arrow.help);
            ui.weak(arrow.causes.iter().map(|cause| cause.name).collect::<Vec<_>>().join(", "));
            help::symbols_in(ui, self.part, arrow.help);
        }
    }
}
