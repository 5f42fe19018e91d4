//! Reducing a trace to what a given number of pixel columns can show.

use super::{Extent, Point, Span, Trace};
use crate::chip::{Interference, Ripple, Shape};
use crate::units::Time;

/// Pulses closer than this many columns merge into a band.
const COLUMNS_PER_PULSE: i64 = 4;

#[derive(Clone, Debug, Default)]
pub struct Drawing {
    /// At most a few points for each column; every extreme is among them.
    pub line: Vec<Point>,
    pub bands: Vec<Band>,
}

/// Detail too fine to draw: the signal sweeps the area from `below` to `above` around a part of the line.
#[derive(Clone, Debug)]
pub struct Band {
    pub middle: Vec<Point>,
    pub below: f64,
    pub above: f64,
}

impl Trace {
    /// The cost depends on `columns`, not on the length of the run.
    pub fn draw(&self, view: Span, columns: usize) -> Drawing {
        let mut drawing = Drawing::default();
        let Some(span) = self.span().and_then(|recorded| recorded.within(view)) else { return drawing };
        let (column, mut start) = (view.column(columns), span.start);
        loop {
            let (ripple, until) = self.ripple_until(start);
            let end = until.max(start + column).min(span.end);
            let (resolved, dense) = split(ripple, column);
            let first = drawing.line.len();
            if resolved.is_flat() || until < end {
                self.outline(Span { start, end }, column, &mut drawing.line);
            } else {
                drawing.line.extend(self.expand(Span { start, end }, resolved));
            }
            if until < end {
                // The ripple changes within this column, perhaps along with the mean, so the band is all that is swept.
                let Extent { min, max } = self.extent(Span { start, end });
                drawing.bands.push(Band {
                    middle: [start, end].map(|t| Point { t, value: min }).to_vec(),
                    below: 0.0,
                    above: max - min,
                });
            } else if !dense.is_flat() {
                let (below, above) = dense.envelope();
                drawing.bands.push(Band { middle: drawing.line[first..].to_vec(), below, above });
            }
            if end == span.end {
                let detail = split(self.ripple_until(end).0, column).0;
                drawing.line.push(Point { t: end, value: self.mean.at(end) + detail.at(end) });
                return drawing;
            }
            start = end;
        }
    }

    /// The mean, with the points of a crowded column cut down to its first, lowest, highest and last.
    fn outline(&self, span: Span, column: Time, line: &mut Vec<Point>) {
        line.push(Point { t: span.start, value: self.mean.at(span.start) });
        let (points, inside) = (self.points(), self.mean.inside(span));
        let mut index = inside.start;
        while index < inside.end {
            let (first, rest) = (points[index], &points[index..inside.end]);
            let in_column = |point: &Point| point.t < first.t + column;
            let count = if rest.get(4).is_some_and(in_column) { rest.partition_point(in_column) } else { 1 };
            line.push(first);
            if count > 1 {
                let (extent, last) = (self.mean.extent_of(index..index + count), rest[count - 1]);
                let (a, b) =
                    if first.value <= last.value { (extent.min, extent.max) } else { (extent.max, extent.min) };
                line.extend([Point { value: a, ..first }, Point { value: b, ..last }, last]);
            }
            index += count;
        }
        line.push(Point { t: span.end, value: self.mean.before(span.end) });
    }
}

/// The part of a ripple that can be drawn edge by edge, and the part that cannot.
fn split(ripple: Ripple, column: Time) -> (Ripple, Ripple) {
    let (mut resolved, mut dense) = (Ripple::default(), Ripple::default());
    if let Shape::Pulses { train, .. } | Shape::Sawtooth { train, .. } = ripple.shape {
        let part = if train.period.0 >= COLUMNS_PER_PULSE * column.0 { &mut resolved } else { &mut dense };
        part.shape = ripple.shape;
    }
    let part = if column <= Interference::NOISE_HOLD { &mut resolved } else { &mut dense };
    part.interference = ripple.interference;
    (resolved, dense)
}

/// Drops the points that lie within `tolerance` of a straight line through those kept.
pub fn simplify(points: &[Point], tolerance: f64) -> Vec<Point> {
    let Some((&first, rest)) = points.split_first() else { return Vec::new() };
    let mut kept = vec![first];
    let (mut anchor, mut previous) = (first, first);
    // The slopes from the anchor that pass near enough to every point skipped so far.
    let (mut low, mut high) = (f64::NEG_INFINITY, f64::INFINITY);
    for &point in rest {
        let slope = |from: Point, offset: f64| (point.value + offset - from.value) / (point.t - from.t).0 as f64;
        if point.t == previous.t && (point.value - previous.value).abs() <= tolerance {
            continue;
        }
        if previous != anchor && (point.t == previous.t || !(low..=high).contains(&slope(anchor, 0.0))) {
            kept.push(previous);
            (anchor, low, high) = (previous, f64::NEG_INFINITY, f64::INFINITY);
        }
        if point.t == anchor.t {
            kept.push(point);
            anchor = point;
        } else {
            (low, high) = (low.max(slope(anchor, -tolerance)), high.min(slope(anchor, tolerance)));
        }
        previous = point;
    }
    kept.extend((previous != anchor).then_some(previous));
    kept
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::chip::{Reading, Train};

    #[test]
    fn five_hours_of_pulses_are_a_band_far_off_and_edges_close_up() {
        let reading = Reading::pulsed(Train::new(Time::ZERO, 286e-6, 4576e-6), 0.0, 1.0);
        let mut trace = Trace::default();
        [0, 18_000].into_iter().for_each(|seconds| trace.push(Time::from_secs(seconds), &reading));
        assert!(trace.bytes() < 200);

        let far = trace.draw(Span::new(Time::ZERO, Time::from_secs(18_000)), 1000);
        let band = &far.bands[0];
        assert_eq!((band.middle[0].value + band.below, band.middle[0].value + band.above), (0.0, 1.0));

        let rise = Time(4_576_000 * 3_900_000);
        let near = trace.draw(Span::new(rise - Time(100_000), rise + Time(500_000)), 1000);
        let high: Vec<Time> = near.line.iter().filter(|point| point.value == 1.0).map(|point| point.t).collect();
        assert_eq!((high, near.bands.len()), (vec![rise, rise + Time(286_000)], 0));
    }

    #[test]
    fn one_odd_sample_in_a_hundred_thousand_survives() {
        let trace =
            Trace::from_points((0..100_000).map(|t| (Time(t), if t == 54_321 { 5.0 } else { t as f64 * 1e-6 })));
        let line = simplify(&trace.draw(Span::new(Time::ZERO, Time(100_000)), 500).line, 0.01);
        assert!(line.len() < 20, "{}", line.len());
        assert!(line.iter().any(|point| point.value == 5.0 && (point.t.0 - 54_321).abs() <= 200));
    }
}
