//! Finding a curve for each arrow that keeps clear of the boxes, and as far as it can of the other arrows.

use egui::{Pos2, Rect, Vec2, pos2, vec2};

use crate::chip::{Device, State};

const PITCH: Vec2 = vec2(112.0, 56.0);
const BOX_HEIGHT: f32 = 24.0;
/// An arrow from this many states is drawn once, from a dot.
const STUB_FROM: usize = 4;
const SAMPLES: usize = 24;

pub struct Route {
    pub from: Vec<State>,
    pub to: State,
    /// The indices of the device's arrows that it stands for.
    pub arrows: Vec<usize>,
    pub points: Vec<Pos2>,
    /// It leads back to one of the states of a stub, and is drawn only when it matters.
    pub is_return: bool,
}

pub struct Plan {
    /// One for each of the device's nodes.
    pub boxes: Vec<Rect>,
    pub routes: Vec<Route>,
    pub bounds: Rect,
}

impl Plan {
    pub fn of(device: &Device) -> Self {
        let outline = |node: &crate::chip::Node| {
            let width = (node.state.name.len() as f32 * 6.3 + 14.0).max(56.0);
            Rect::from_center_size(pos2(node.at.0 * PITCH.x, node.at.1 * PITCH.y), vec2(width, BOX_HEIGHT))
        };
        let boxes: Vec<Rect> = device.nodes.iter().map(outline).collect();
        let bounds =
            boxes.iter().fold(Rect::NOTHING, |bounds, outline| bounds.union(*outline)).expand2(vec2(12.0, 25.0));
        let mut plan = Self { boxes, routes: Vec::new(), bounds };
        for (index, arrow) in device.arrows.iter().enumerate() {
            for from in arrow.from.chunks(if arrow.from.len() >= STUB_FROM { arrow.from.len() } else { 1 }) {
                match plan.routes.iter_mut().find(|route| route.from == from && route.to == arrow.to) {
                    Some(route) => route.arrows.push(index),
                    None => plan.routes.push(Route {
                        from: from.to_vec(),
                        to: arrow.to,
                        arrows: vec![index],
                        points: Vec::new(),
                        is_return: false,
                    }),
                }
            }
        }
        for stub in device.arrows.iter().filter(|arrow| arrow.from.len() >= STUB_FROM) {
            let leads_back = |route: &Route| route.from == [stub.to] && stub.from.contains(&route.to);
            if plan.routes.iter().filter(|route| leads_back(route)).count() == stub.from.len() {
                plan.routes.iter_mut().filter(|route| leads_back(route)).for_each(|route| route.is_return = true);
            }
        }
        // Each pass lets an arrow make way for those that were placed after it.
        for index in (0..3).flat_map(|_| 0..plan.routes.len()).collect::<Vec<_>>() {
            let box_of =
                |state: State| plan.boxes[device.nodes.iter().position(|node| node.state == state).unwrap_or(0)];
            let (to, route) = (box_of(plan.routes[index].to), &plan.routes[index]);
            let candidates = if route.from.len() > 1 { stubs(to) } else { curves(box_of(route.from[0]), to) };
            let costed = candidates.into_iter().map(|(points, cost)| (plan.clutter(&points, index) + cost, points));
            plan.routes[index].points =
                costed.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, points)| points).unwrap_or_default();
        }
        plan
    }

    fn clutter(&self, points: &[Pos2], own: usize) -> f32 {
        let others = || {
            self.routes
                .iter()
                .enumerate()
                .filter(|(index, route)| *index != own && !route.is_return)
                .map(|(_, route)| &route.points)
        };
        let cost = |(index, point): (usize, &Pos2)| {
            let is_end = index < 2 || index + 2 >= points.len();
            let clearance = self.boxes.iter().map(|outline| outline.distance_to_pos(*point)).fold(f32::MAX, f32::min);
            let blocked = !self.bounds.shrink(3.0).contains(*point) || clearance < if is_end { 0.5 } else { 1.5 };
            let crowd =
                others().filter(|other| other.iter().any(|next| next.distance_sq(*point) < 42.0)).count() as f32;
            1000.0 * f32::from(blocked)
                + 3.0 * f32::from(!is_end && clearance < 6.0)
                + crowd * if is_end { 3.0 } else { 1.0 }
        };
        points.iter().enumerate().map(cost).sum()
    }

    pub fn route_near(&self, pointer: Pos2) -> Option<&Route> {
        let distance =
            |route: &Route| route.points.iter().map(|point| point.distance(pointer)).fold(f32::MAX, f32::min);
        let nearest =
            self.routes.iter().filter(|route| !route.is_return).min_by(|a, b| distance(a).total_cmp(&distance(b)));
        nearest.filter(|route| distance(route) < 8.0 && !self.boxes.iter().any(|outline| outline.contains(pointer)))
    }
}

/// Where a line from the middle of a box leaves it, with a small gap.
fn edge(outline: Rect, inside: Pos2, towards: Pos2) -> Pos2 {
    let (outline, direction) = (outline.expand(1.5), towards - inside);
    let reach = |from: f32, step: f32, low: f32, high: f32| {
        if step == 0.0 { f32::MAX } else { (if step > 0.0 { high } else { low } - from) / step }
    };
    inside
        + direction
            * reach(inside.x, direction.x, outline.left(), outline.right()).min(reach(
                inside.y,
                direction.y,
                outline.top(),
                outline.bottom(),
            ))
}

/// Curves of several bends between several points of the two boxes, each with a cost for not being plain.
fn curves(from: Rect, to: Rect) -> Vec<(Vec<Pos2>, f32)> {
    let mut curves = Vec::new();
    let side = (to.center() - from.center()).normalized().rot90();
    for bend in [0.0_f32, 14.0, -14.0, 32.0, -32.0, 55.0, -55.0, 85.0, -85.0, 120.0, -120.0, 165.0, -165.0] {
        for (shift_from, shift_to) in
            [(0.0_f32, 0.0_f32), (0.25, 0.25), (-0.25, -0.25), (0.33, 0.0), (-0.33, 0.0), (0.0, 0.33), (0.0, -0.33)]
        {
            let (a, b) =
                (from.center() + vec2(from.width() * shift_from, 0.0), to.center() + vec2(to.width() * shift_to, 0.0));
            let control = a.lerp(b, 0.5) + side * bend;
            let (a, b) = (edge(from, a, control), edge(to, b, control));
            let control = if bend == 0.0 { a.lerp(b, 0.5) } else { control };
            let at = |step: usize| {
                let share = step as f32 / SAMPLES as f32;
                a.lerp(control, share).lerp(control.lerp(b, share), share)
            };
            curves
                .push(((0..=SAMPLES).map(at).collect(), bend.abs() / 12.0 + 2.0 * (shift_from.abs() + shift_to.abs())));
        }
    }
    curves
}

fn stubs(to: Rect) -> Vec<(Vec<Pos2>, f32)> {
    let outline = to.expand(1.5);
    let along = |share: f32| outline.left() + outline.width() * share;
    let ends = [0.5, 0.2, 0.8].into_iter().flat_map(|share| {
        [(pos2(along(share), outline.top()), -Vec2::Y), (pos2(along(share), outline.bottom()), Vec2::Y)]
    });
    let ends = ends.chain([(outline.left_center(), -Vec2::X), (outline.right_center(), Vec2::X)]);
    ends.map(|(tip, outwards)| ([16.0, 12.0, 8.0, 0.0].map(|distance| tip + outwards * distance).to_vec(), 0.0))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_arrow_is_drawn_and_none_runs_through_a_box() {
        for (part, device) in
            crate::chip::parts().iter().flat_map(|part| part.devices.iter().map(move |device| (part, device)))
        {
            let plan = Plan::of(device);
            for (index, outline) in plan.boxes.iter().enumerate() {
                assert!(
                    plan.boxes[..index].iter().all(|other| !other.expand(4.0).intersects(*outline)),
                    "{}: boxes touch",
                    part.id
                );
                for route in &plan.routes {
                    let mut along = route
                        .points
                        .windows(2)
                        .flat_map(|pair| (0..4).map(|step| pair[0].lerp(pair[1], step as f32 / 4.0)));
                    assert!(
                        !along.any(|point| outline.contains(point)),
                        "{}: {:?} → {}",
                        part.id,
                        route.from,
                        route.to.name
                    );
                }
            }
            for arrow in &device.arrows {
                assert!(
                    arrow
                        .from
                        .iter()
                        .all(|from| plan.routes.iter().any(|route| route.to == arrow.to && route.from.contains(from)))
                );
            }
        }
    }
}
