//! Measurements on a trace, and finding its edges.

use super::{Extent, Point, Span, Trace};
use crate::chip::Shape;
use crate::units::Time;

/// The most points that one measurement walks through. Beyond it, extremes come from the envelope of the fast detail
/// and timing from the first cycles.
const MOST_POINTS: usize = 4000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Measurement {
    pub extent: Extent,
    pub mean: f64,
    /// The mean time above the middle level, over the pulses that lie wholly in the span.
    pub width_s: Option<f64>,
    pub period_s: Option<f64>,
}

impl Measurement {
    pub fn duty(&self) -> Option<f64> {
        Some(self.width_s? / self.period_s?)
    }
}

/// `b` − `a`, without the dust that rounding leaves.
pub fn difference(a: f64, b: f64) -> f64 {
    if (b - a).abs() < 1e-7 * a.abs() { 0.0 } else { b - a }
}

/// A crossing of `level` in one direction.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Edge {
    pub level: f64,
    pub rising: bool,
}

impl Edge {
    pub fn between(self, a: Point, b: Point) -> Option<Time> {
        let past = |point: Point| if self.rising { point.value >= self.level } else { point.value <= self.level };
        let share = (self.level - a.value) / (b.value - a.value);
        (!past(a) && past(b)).then(|| a.t + Time(((b.t - a.t).0 as f64 * share).round() as i64))
    }

    fn in_line(self, line: &[Point]) -> impl DoubleEndedIterator<Item = Time> {
        line.windows(2).filter_map(move |pair| self.between(pair[0], pair[1]))
    }
}

impl Trace {
    pub fn measure(&self, span: Span) -> Option<Measurement> {
        let span = self.span()?.within(span)?;
        let line: Vec<Point> = self.vertices(span).take(MOST_POINTS).collect();
        let walked = line.iter().fold(Extent::EMPTY, |extent, point| extent.with(point.value));
        let extent = if line.len() < MOST_POINTS { walked } else { self.extent(span) };
        let level = (walked.min + walked.max) / 2.0;
        let [rises, falls] = [true, false].map(|rising| Edge { level, rising }.in_line(&line).collect::<Vec<_>>());
        let fall_after = |rise: &Time| Some((*falls.get(falls.partition_point(|fall| fall < rise))? - *rise).as_secs());
        let widths: Vec<f64> = rises.iter().filter_map(fall_after).collect();
        let period = |edges: &[Time]| match edges {
            [first, .., last] => Some((*last - *first).as_secs() / (edges.len() - 1) as f64),
            _ => None,
        };
        Some(Measurement {
            extent,
            mean: self.mean_over(span),
            width_s: (!widths.is_empty()).then(|| widths.iter().sum::<f64>() / widths.len() as f64),
            period_s: period(&rises).or(period(&falls)),
        })
    }

    /// The time average, with part periods of a pulse train counted exactly; noise and hum count as zero.
    pub fn mean_over(&self, span: Span) -> f64 {
        if span.start == span.end {
            return self.value_at(span.start);
        }
        let mut previous = Point { t: span.start, value: self.mean.at(span.start) };
        let last = Point { t: span.end, value: self.mean.before(span.end) };
        let mut area = 0.0;
        for &point in self.points()[self.mean.inside(span)].iter().chain([&last]) {
            area += (point.value + previous.value) / 2.0 * (point.t - previous.t).0 as f64;
            previous = point;
        }
        for (span, ripple) in self.stretches(span) {
            let since_period_start = |t| match ripple.shape {
                Shape::Flat => 0.0,
                Shape::Pulses { train, swing } => {
                    swing * (train.phase(t).min(train.width).0 as f64 - train.duty() * train.phase(t).0 as f64)
                }
                Shape::Sawtooth { train, swing } => {
                    swing / 2.0 * train.phase(t).0 as f64 * (1.0 - train.phase(t).0 as f64 / train.period.0 as f64)
                }
            };
            area += since_period_start(span.end) - since_period_start(span.start);
        }
        area / span.length().0 as f64
    }

    pub fn first_edge(&self, edge: Edge, span: Span) -> Option<Time> {
        self.search(edge, self.span()?.within(span)?, false, &mut 2000)
    }

    pub fn last_edge(&self, edge: Edge, span: Span) -> Option<Time> {
        self.search(edge, self.span()?.within(span)?, true, &mut 2000)
    }

    /// Halves the span, skipping halves that never reach the level. `budget` ends a search that noise keeps alive.
    fn search(&self, edge: Edge, span: Span, backwards: bool, budget: &mut u32) -> Option<Time> {
        *budget = budget.checked_sub(1)?;
        // One tick more takes in a step at the very end.
        let reach = Span { end: span.end + Time::TICK, ..span };
        let extent = self.extent(reach);
        if edge.level < extent.min || edge.level > extent.max || extent.min == extent.max {
            return None;
        }
        if self.vertex_count(span) <= 64 || span.length() <= Time::TICK {
            let line: Vec<Point> = self.vertices(reach).collect();
            let mut found = edge.in_line(&line).filter(|t| span.contains(*t));
            return if backwards { found.next_back() } else { found.next() };
        }
        let middle = span.start + Time(span.length().0 / 2);
        let (early, late) = (Span { end: middle, ..span }, Span { start: middle, ..span });
        let (first, second) = if backwards { (late, early) } else { (early, late) };
        self.search(edge, first, backwards, budget).or_else(|| self.search(edge, second, backwards, budget))
    }

    /// The nearest instant within `reach` of `t` at which the signal steps.
    pub fn nearest_step(&self, t: Time, reach: Time) -> Option<Time> {
        let span = self.span()?.within(Span::new(t - reach, t + reach))?;
        // Noise steps all the time, and is nothing to snap to.
        let shapes = self.stretches(span).take(8).flat_map(|(span, ripple)| match ripple.shape {
            Shape::Pulses { train, .. } | Shape::Sawtooth { train, .. } => {
                let start = t - train.phase(t);
                [start, start + train.width, start + train.period].map(|edge| span.contains(edge).then_some(edge))
            }
            Shape::Flat => [None; 3],
        });
        let steps = self.points()[self.mean.inside(span)]
            .windows(2)
            .filter(|pair| pair[0].t == pair[1].t)
            .map(|pair| pair[0].t);
        shapes.flatten().chain(steps).min_by_key(|edge| (*edge - t).0.abs())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::chip::{Reading, Train};

    fn two_amp_pulses() -> Trace {
        let reading = Reading::pulsed(Train::new(Time::from_secs(1), 286e-6, 4576e-6), 0.0, 2.0);
        let mut trace = Trace::from_points([(Time::ZERO, 0.0), (Time::from_secs(1), 0.0)]);
        [1, 4801].into_iter().for_each(|seconds| trace.push(Time::from_secs(seconds), &reading));
        trace
    }

    #[test]
    fn measures_a_pulse_train_over_hours_and_over_half_a_pulse() {
        let trace = two_amp_pulses();
        let hours = trace.measure(Span::new(Time::from_secs(1), Time::from_secs(4801))).unwrap();
        assert_eq!(hours.extent, Extent { min: 0.0, max: 2.0 });
        for (got, want) in [(hours.mean, 0.125), (hours.width_s.unwrap(), 286e-6), (hours.duty().unwrap(), 1.0 / 16.0)]
        {
            assert!((got / want - 1.0).abs() < 1e-5, "{got} is not {want}");
        }
        let half_on = Span::new(Time::seconds(1.000_143), Time::seconds(1.000_429));
        assert!((trace.mean_over(half_on) - 1.0).abs() < 1e-9);
    }

    #[test]
    fn finds_edges_in_a_million_pulses() {
        let (trace, all) = (two_amp_pulses(), Span::new(Time::ZERO, Time::from_secs(4801)));
        let rise = |count: i64| Time::from_secs(1) + Time(count * 4_576_000);
        assert_eq!(trace.first_edge(Edge { level: 1.0, rising: true }, all), Some(rise(0)));
        assert_eq!(trace.last_edge(Edge { level: 1.0, rising: false }, all), Some(rise(1_048_950) + Time(286_000)));
        assert_eq!(trace.first_edge(Edge { level: 3.0, rising: true }, all), None);
        assert_eq!(trace.nearest_step(rise(500) + Time(250_000), Time(100_000)), Some(rise(500) + Time(286_000)));
    }
}
