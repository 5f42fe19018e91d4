//! A polyline in time with a min/max index. A step is two points at one instant.

use std::ops::Range;

use super::{Extent, Span};
use crate::units::Time;

/// Entries that one entry of the next level of the index covers.
const FAN: usize = 16;
/// The newest points may still be replaced, so the index leaves them out.
const UNSETTLED: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    pub t: Time,
    pub value: f64,
}

#[derive(Clone, Debug, Default)]
pub struct Line {
    points: Vec<Point>,
    index: Vec<Vec<Extent>>,
}

impl Line {
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.points[..]) + self.index.iter().map(|level| size_of_val(&level[..])).sum::<usize>()
    }

    /// Adds a point at or after the last. A flat stretch costs two points, and so does one instant.
    #[inline]
    pub fn push(&mut self, point: Point) {
        match &mut self.points[..] {
            [.., last] if *last == point => {}
            [.., a, b] if a.value == point.value && b.value == point.value || a.t == point.t => *b = point,
            _ => {
                self.points.push(point);
                if self.points.len() % FAN == UNSETTLED {
                    self.extend_index();
                }
            }
        }
    }

    /// Adds a point that [`Self::pop`] can take back exactly.
    pub fn push_unmerged(&mut self, point: Point) {
        self.points.push(point);
    }

    pub fn pop(&mut self) {
        self.points.pop();
    }

    fn extend_index(&mut self) {
        let mut below = self.points.len().saturating_sub(UNSETTLED);
        for level in 0.. {
            if below < FAN {
                return;
            }
            if self.index.len() == level {
                self.index.push(Vec::new());
            }
            for block in self.index[level].len()..below / FAN {
                let extent = self.fold(level, block * FAN..(block + 1) * FAN);
                self.index[level].push(extent);
            }
            below /= FAN;
        }
    }

    /// Level 0 is the points themselves.
    fn fold(&self, level: usize, entries: Range<usize>) -> Extent {
        match level {
            0 => self.points[entries].iter().fold(Extent::EMPTY, |extent, point| extent.with(point.value)),
            _ => self.index[level - 1][entries].iter().fold(Extent::EMPTY, |extent, block| extent.union(*block)),
        }
    }

    /// The extent of these points, in logarithmic time.
    pub fn extent_of(&self, Range { mut start, mut end }: Range<usize>) -> Extent {
        let (mut extent, mut level) = (Extent::EMPTY, 0);
        loop {
            let indexed = self.index.get(level).map_or(0, Vec::len);
            let (first, last) = (start.div_ceil(FAN), (end / FAN).min(indexed));
            if first >= last {
                return extent.union(self.fold(level, start..end));
            }
            extent = extent.union(self.fold(level, start..first * FAN)).union(self.fold(level, last * FAN..end));
            (start, end, level) = (first, last, level + 1);
        }
    }

    /// The points strictly inside the span.
    pub fn inside(&self, span: Span) -> Range<usize> {
        let start = self.points.partition_point(|point| point.t <= span.start);
        start..self.points.partition_point(|point| point.t < span.end).max(start)
    }

    /// The value at `t`, after any step there. Beyond its ends the line is level.
    pub fn at(&self, t: Time) -> f64 {
        self.between(self.points.partition_point(|point| point.t <= t), t)
    }

    /// The value on the way to `t`, before any step there.
    pub fn before(&self, t: Time) -> f64 {
        self.between(self.points.partition_point(|point| point.t < t), t)
    }

    fn between(&self, next: usize, t: Time) -> f64 {
        match (next.checked_sub(1).map(|index| self.points[index]), self.points.get(next)) {
            (Some(a), Some(b)) if b.t != t => a.value + (b.value - a.value) * (t - a.t).0 as f64 / (b.t - a.t).0 as f64,
            (_, Some(&only)) | (Some(only), None) => only.value,
            (None, None) => 0.0,
        }
    }

    /// Keeps only the lowest and highest of each run of points before `until`.
    pub fn thin(&mut self, until: Time) {
        let points = std::mem::take(self).points;
        let old = points.partition_point(|point| point.t < until).min(points.len().saturating_sub(UNSETTLED));
        // A short line is not what fills the memory, and thinning would ruin it.
        let (old, new) = points.split_at(if old < 10_000 { 0 } else { old });
        for run in old.chunks(8) {
            let by_value = |a: &usize, b: &usize| run[*a].value.total_cmp(&run[*b].value);
            let (low, high) =
                ((0..run.len()).min_by(by_value).unwrap_or(0), (0..run.len()).max_by(by_value).unwrap_or(0));
            self.points.extend([run[low.min(high)], run[low.max(high)]]);
        }
        self.points.extend(new);
        self.extend_index();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    proptest::proptest! {
        #[test]
        fn the_index_agrees_with_a_plain_scan(seed: u64, count in 1..6000_usize) {
            let mut random = fastrand::Rng::with_seed(seed);
            let mut line = Line::default();
            (0..count).for_each(|t| line.push(Point { t: Time(t as i64), value: random.u16(..500).into() }));
            let (a, b) = (random.usize(..=line.points.len()), random.usize(..=line.points.len()));
            proptest::prop_assert_eq!(line.extent_of(a.min(b)..a.max(b)), line.fold(0, a.min(b)..a.max(b)));
        }
    }

    #[test]
    fn thinning_keeps_a_glitch() {
        let mut line = Line::default();
        (0..40_000).for_each(|t| line.push(Point { t: Time(t), value: if t == 777 { 9.0 } else { (t % 2) as f64 } }));
        line.thin(Time(20_000));
        assert_eq!(line.points.len(), 25_000);
        assert_eq!(line.at(Time(777)), 9.0);
    }
}
