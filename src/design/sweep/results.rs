//! What the runs of a sweep add up to.

use std::cmp::Reverse;

use super::influence::{Influence, influences};
use super::{Metric, Sample, Sweep};
use crate::chip::Corner;

const BINS: usize = 20;

#[derive(Clone, Debug, PartialEq)]
pub struct Results {
    /// Run 1 comes first.
    pub samples: Vec<Sample>,
    /// The commonest first.
    pub outcomes: Vec<Outcome>,
    /// What pushes a run away from the commonest outcome.
    pub outcome_influences: Vec<Influence>,
    /// For each metric that any run has.
    pub spreads: Vec<Spread>,
    pub corners: [(Corner, Sample); 3],
}

#[derive(Clone, Debug, PartialEq)]
pub struct Outcome {
    pub name: &'static str,
    pub count: usize,
    pub first_run: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ranked {
    pub run: usize,
    pub value: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Spread {
    pub metric: Metric,
    /// The lowest run, the 5th, 50th and 95th percentiles, and the highest.
    pub ranks: [Ranked; 5],
    pub mean: f64,
    pub bins: Vec<Bin>,
    /// The strongest first.
    pub influences: Vec<Influence>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Bin {
    pub from: f64,
    pub to: f64,
    /// One for each of the outcomes.
    pub counts: Vec<usize>,
    /// Its middle run.
    pub run: Option<usize>,
}

impl Bin {
    pub fn count(&self) -> usize {
        self.counts.iter().sum()
    }
}

impl Results {
    pub(super) fn new(sweep: &Sweep, samples: Vec<Sample>, corners: [(Corner, Sample); 3]) -> Self {
        let mut outcomes: Vec<Outcome> = Vec::new();
        for (run, sample) in (1..).zip(&samples) {
            match outcomes.iter_mut().find(|outcome| outcome.name == sample.outcome) {
                Some(outcome) => outcome.count += 1,
                None => outcomes.push(Outcome { name: sample.outcome, count: 1, first_run: run }),
            }
        }
        outcomes.sort_by_key(|outcome| (Reverse(outcome.count), outcome.name));
        let is_unusual =
            |(run, sample): (_, &Sample)| Ranked { run, value: f64::from(sample.outcome != outcomes[0].name) };
        let outcome_influences = influences(sweep, &(1..).zip(&samples).map(is_unusual).collect::<Vec<_>>(), 0.5);
        let spreads =
            Metric::ALL.into_iter().filter_map(|metric| Spread::new(sweep, metric, &samples, &outcomes)).collect();
        Self { samples, outcomes, outcome_influences, spreads, corners }
    }

    pub fn share(&self, outcome: &Outcome) -> f64 {
        outcome.count as f64 / self.samples.len() as f64
    }
}

impl Spread {
    pub const RANK_NAMES: [&str; 5] = ["min", "p5", "median", "p95", "max"];
    pub const RANK_LABELS: [&str; 5] = ["lowest", "5 %", "median", "95 %", "highest"];

    fn new(sweep: &Sweep, metric: Metric, samples: &[Sample], outcomes: &[Outcome]) -> Option<Self> {
        let ranked = |(run, sample): (_, &Sample)| Some(Ranked { run, value: sample.value(metric)? });
        let mut runs: Vec<Ranked> = (1..).zip(samples).filter_map(ranked).collect();
        runs.sort_by(|a, b| a.value.total_cmp(&b.value));
        let (min, max) = (runs.first()?.value, runs.last()?.value);
        let count = if max - min < metric.resolution() { 1 } else { BINS };
        let edge = |index: usize| if index == count { max } else { min + (max - min) * index as f64 / count as f64 };
        let below =
            |index| if index == count { runs.len() } else { runs.partition_point(|run| run.value < edge(index)) };
        let bin = |index: usize| {
            let inside = &runs[below(index)..below(index + 1)];
            let with =
                |outcome: &Outcome| inside.iter().filter(|it| samples[it.run - 1].outcome == outcome.name).count();
            let run = inside.get(inside.len() / 2).map(|middle| middle.run);
            Bin { from: edge(index), to: edge(index + 1), counts: outcomes.iter().map(with).collect(), run }
        };
        Some(Self {
            metric,
            ranks: [0.0, 0.05, 0.5, 0.95, 1.0].map(|share| runs[(share * (runs.len() - 1) as f64).round() as usize]),
            mean: runs.iter().map(|run| run.value).sum::<f64>() / runs.len() as f64,
            bins: (0..count).map(bin).collect(),
            influences: influences(sweep, &runs, metric.resolution()),
        })
    }
}
