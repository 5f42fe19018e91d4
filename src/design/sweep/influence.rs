//! Which parameters matter: a least-squares plane through the runs.

use nalgebra::{DMatrix, DVector};

use super::Sweep;
use super::results::Ranked;

/// A slope within this many standard errors of zero could be chance.
const STANDARD_ERRORS: f64 = 4.0;
const LEAST_SHARE: f64 = 0.005;
/// Runs needed beyond one for each unknown, before the errors can be judged.
const SPARE_RUNS: usize = 10;
/// More would add nothing to the precision.
const MOST_FITTED: usize = 20_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Influence {
    /// An index into the sweep's parameters.
    pub parameter: usize,
    /// The part of the result's variance that it explains.
    pub share: f64,
    /// How far the result moves as the parameter rises by half its range.
    pub effect: f64,
}

/// The strongest first. Empty if the runs are too few, or differ by less than `resolution`.
pub(super) fn influences(sweep: &Sweep, runs: &[Ranked], resolution: f64) -> Vec<Influence> {
    let (unknowns, count) = (sweep.parameters.len() + 1, runs.len().min(MOST_FITTED));
    let mut runs = runs.to_vec();
    runs.sort_by_key(|ranked| ranked.run);
    runs.truncate(count);
    if count < unknowns + SPARE_RUNS || runs.iter().all(|ranked| (ranked.value - runs[0].value).abs() < resolution) {
        return Vec::new();
    }
    let mean = runs.iter().map(|ranked| ranked.value).sum::<f64>() / count as f64;
    let (mut products, mut moments) = (vec![0.0; unknowns * unknowns], vec![0.0; unknowns]);
    for ranked in &runs {
        let row: Vec<f64> = sweep.draws(ranked.run).chain([1.0]).collect();
        for ((line, moment), a) in products.chunks_mut(unknowns).zip(&mut moments).zip(&row) {
            line.iter_mut().zip(&row).for_each(|(product, b)| *product += a * b);
            *moment += a * (ranked.value - mean);
        }
    }
    let (products, moments) = (DMatrix::from_vec(unknowns, unknowns, products), DVector::from_vec(moments));
    let Some(inverse) = products.clone().try_inverse() else { return Vec::new() };
    let slopes = &inverse * &moments;
    let total: f64 = runs.iter().map(|ranked| (ranked.value - mean).powi(2)).sum();
    let noise = (total - slopes.dot(&moments)).max(0.0) / (count - unknowns) as f64;

    // Chance ties between the draws could make the parts add up to more than the plane explains.
    let part = |index: usize| slopes[index].powi(2) * products[(index, index)];
    let scale = (slopes.dot(&moments) / (0..unknowns - 1).map(part).sum::<f64>()) / total;
    let mut found: Vec<_> = (0..unknowns - 1)
        .filter(|&index| slopes[index].abs() > STANDARD_ERRORS * (noise * inverse[(index, index)]).sqrt())
        .map(|index| Influence { parameter: index, share: part(index) * scale, effect: slopes[index] })
        .filter(|influence| influence.share >= LEAST_SHARE)
        .collect();
    found.sort_by(|a, b| b.share.total_cmp(&a.share));
    found
}
