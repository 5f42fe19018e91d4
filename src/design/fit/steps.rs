//! Cuts a charge into steps for the model.

use super::charge::{Charge, Point};
use crate::circuit::cell::Flow;

/// The fit compares at most this many rows, so that a long log costs little more than a short one.
const MOST_SAMPLES: usize = 1500;

/// One step of the model, which ends at `point`.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub dt_s: f64,
    pub flow: Flow,
    pub point: Point,
    /// How the current differs in the rows just before and after `point`, if they are close in time.
    pub nearby_a: [f64; 2],
    /// The share of the charge's rows that `point` stands for. Zero if it is only passed through.
    pub share: f64,
}

impl Charge {
    /// A step for each row, the first of no length.
    pub fn every_row(&self) -> impl Iterator<Item = Step> {
        let share = 1.0 / self.points.len() as f64;
        self.points.iter().enumerate().map(move |(row, &point)| {
            let before = self.points[row.saturating_sub(1)];
            // Loggers write a row as each stage ends, so a jump belongs at the start of its interval.
            let start_a = if self.jumps(before, point) { point.current_a } else { before.current_a };
            let flow = Flow::straight(start_a, point.current_a);
            Step { dt_s: point.time_s - before.time_s, flow, point, nearby_a: self.nearby_a(row), share }
        })
    }

    /// Steps to a sample of the rows, densest at the start where the voltage moves fastest. Each carries the true
    /// charge, and the last jumps in the current before a sampled row keep their timing.
    pub fn sampled(&self) -> Vec<Step> {
        let count = self.points.len();
        if count <= MOST_SAMPLES {
            return self.every_row().collect();
        }
        let totals = running_charge(self.every_row());
        // A regular stride could fall in step with a charger's pauses.
        let mut random = fastrand::Rng::with_seed(0);
        let mut steps = Vec::new();
        let (mut reached, mut edge) = (0, 0);
        for sample in 1..=MOST_SAMPLES {
            let next_edge = (count as f64 * (sample as f64 / MOST_SAMPLES as f64).powf(1.3)) as usize;
            if next_edge == edge {
                continue;
            }
            let target = random.usize(edge..next_edge);
            let before_jumps =
                (reached..target).rev().filter(|&row| self.jumps(self.points[row], self.points[row + 1]));
            let mut stops: Vec<_> = before_jumps.take(2).map(|row| (row, 0.0)).collect();
            stops.reverse();
            stops.push((target, (next_edge - edge) as f64 / count as f64));
            for (row, share) in stops {
                let dt_s = self.points[row].time_s - self.points[reached].time_s;
                let mean_a = if dt_s > 0.0 { (totals[row] - totals[reached]) / dt_s } else { 0.0 };
                let flow = Flow::straight(mean_a, mean_a);
                steps.push(Step { dt_s, flow, point: self.points[row], nearby_a: self.nearby_a(row), share });
                reached = row;
            }
            edge = next_edge;
        }
        steps
    }

    fn nearby_a(&self, row: usize) -> [f64; 2] {
        let point = self.points[row];
        [row.saturating_sub(1), row + 1].map(|other| {
            let near = self.points.get(other).filter(|other| (other.time_s - point.time_s).abs() <= 2.0);
            near.map_or(0.0, |other| other.current_a - point.current_a)
        })
    }
}

/// Ampere-seconds put in by the end of each step.
pub fn running_charge(steps: impl Iterator<Item = Step>) -> Vec<f64> {
    let add = |total: &mut f64, step: Step| {
        *total += step.flow.mean_a() * step.dt_s;
        Some(*total)
    };
    steps.scan(0.0, add).collect()
}
