//! The least-squares search, and the choice of what the log determines.

use std::cell::RefCell;
use std::ops::ControlFlow;

use levenberg_marquardt::{LeastSquaresProblem, LevenbergMarquardt, TerminationReason};
use nalgebra::{DMatrix, DVector, Dyn, Owned};

use super::FitError;
use super::charge::Charge;
use super::steps::Step;
use super::unknowns::{self, Trial, Unknown};
use crate::circuit::cell::Chemistry;

/// Moving an unknown by one spread from its default costs as much as this RMS error.
const DEFAULT_PULL_V: f64 = 0.000_2;
/// An unknown is determined if one spread of it changes the curve by this RMS, in a way that earlier ones cannot.
const LEAST_EFFECT_V: f64 = 0.000_15;
/// The weight of a degree of error in the temperature.
const VOLTS_PER_C: f64 = 0.001;
/// The solver sizes its first step by the parameters, and would stall on values near zero, so it sees them offset.
const ORIGIN: f64 = 10.0;
/// A nickel cell below either of these is taken as empty.
const EMPTY_SOC: f64 = 0.05;
const EMPTY_V: f64 = 1.27;
const MOST_ITERATIONS: usize = 40;

/// The best cell, and the keys of the parameters that were fitted.
pub fn solve(
    charge: &Charge,
    chemistry: Chemistry,
    progress: &mut dyn FnMut(f64) -> ControlFlow<()>,
) -> Result<(Trial, Vec<&'static str>), FitError> {
    let search = Search { steps: charge.sampled(), progress: RefCell::new((0.0, progress)) };
    let mut wanted = unknowns::all(charge, chemistry);
    let mut coarse = unknowns::coarse(charge, chemistry);
    let starts = unknowns::starts(charge, chemistry);
    let mut placed = search.best_of(&starts, &coarse, 0.2)?;
    if !search.shows_capacity(&placed.trial()) {
        coarse.retain(|unknown| *unknown != Unknown::Capacity);
        wanted.retain(|unknown| *unknown != Unknown::Capacity);
        let is_guess = |start: &&Trial| start.cell.capacity_ah >= 0.999 * unknowns::guessed_capacity_ah(charge);
        let guesses: Vec<_> = starts.iter().filter(is_guess).cloned().collect();
        placed = search.best_of(if guesses.is_empty() { &starts } else { &guesses }, &coarse, 0.3)?;
    } else if chemistry.is_nickel() {
        // A later start and a shallower dip look alike, so the start stays where the typical curve put it.
        let Trial { cell, soc, .. } = placed.trial();
        placed.start.soc = soc;
        if soc < EMPTY_SOC || cell.rest_v(soc) < EMPTY_V {
            placed.start.soc = 0.0;
            placed.start.cell = placed.start.cell.resized(placed.start.cell.capacity_ah * (1.0 - soc));
        }
        wanted.retain(|unknown| *unknown != Unknown::Soc);
    }
    let free = placed.with(wanted).minimise(0.7)?;
    let determined = free.with(free.determined()).minimise(0.98)?;
    Ok((determined.trial(), determined.unknowns.iter().filter_map(|unknown| unknown.key()).collect()))
}

type Listener<'a> = &'a mut dyn FnMut(f64) -> ControlFlow<()>;

struct Search<'a> {
    steps: Vec<Step>,
    /// How much is done, and who to tell.
    progress: RefCell<(f64, Listener<'a>)>,
}

impl<'a> Search<'a> {
    fn best_of(&self, starts: &[Trial], unknowns: &[Unknown], goal: f64) -> Result<Problem<'_, 'a>, FitError> {
        let solve = |start: &Trial| {
            let at = vec![0.0; unknowns.len()];
            Problem { search: self, start: start.clone(), unknowns: unknowns.to_vec(), at, goal }.minimise(goal)
        };
        let solved: Vec<_> = starts.iter().map(solve).collect::<Result<_, _>>()?;
        solved.into_iter().min_by(|a, b| a.cost().total_cmp(&b.cost())).ok_or(FitError::NoCharge)
    }

    /// A nickel cell's plateau is too flat to measure charge by, so its log must run from near empty to near full.
    fn shows_capacity(&self, trial: &Trial) -> bool {
        let end_soc = trial.run(self.steps.iter().copied(), |_, _, _| {});
        if trial.cell.chemistry.is_nickel() { trial.soc < 0.5 && end_soc > 0.9 } else { end_soc - trial.soc > 0.6 }
    }

    /// The errors, scaled so that their length is the RMS error in volts.
    fn errors(&self, trial: &Trial) -> Vec<f64> {
        let mut errors = Vec::with_capacity(2 * self.steps.len());
        let mut weights = self.steps.iter().filter(|step| step.share > 0.0).map(|step| step.share.sqrt());
        trial.run(self.steps.iter().copied(), |point, model_v, sensor_c| {
            let weight = weights.next().unwrap_or(0.0);
            errors.push(weight * (model_v - point.cell_v));
            errors.extend(point.temperature_c.map(|t_c| weight * VOLTS_PER_C * (sensor_c - t_c)));
        });
        errors
    }

    /// How long a search will take is not known, so each iteration covers a part of the way to the stage's goal.
    fn report(&self, goal: f64) -> ControlFlow<()> {
        let (done, listener) = &mut *self.progress.borrow_mut();
        *done += 0.08 * (goal - *done);
        listener(*done)
    }
}

struct Problem<'s, 'a> {
    search: &'s Search<'a>,
    start: Trial,
    unknowns: Vec<Unknown>,
    /// How far each unknown is from `start`, in spreads.
    at: Vec<f64>,
    /// The progress at which this stage ends.
    goal: f64,
}

impl Problem<'_, '_> {
    fn trial(&self) -> Trial {
        self.start.moved(&self.unknowns, &self.at)
    }

    /// The same problem in other unknowns. Those that are left out go back to their defaults.
    fn with(&self, unknowns: Vec<Unknown>) -> Self {
        let place = |unknown| self.unknowns.iter().position(|old| old == unknown).map_or(0.0, |index| self.at[index]);
        Self { at: unknowns.iter().map(place).collect(), unknowns, start: self.start.clone(), ..*self }
    }

    fn minimise(self, goal: f64) -> Result<Self, FitError> {
        let method = LevenbergMarquardt::new()
            .with_ftol(1e-4)
            .with_scale_diag(false)
            .with_stepbound(0.5 / ORIGIN)
            .with_patience(2 * MOST_ITERATIONS / (self.unknowns.len() + 1) + 1);
        let (solved, report) = method.minimize(Self { goal, ..self });
        if matches!(report.termination, TerminationReason::User(_)) { Err(FitError::Cancelled) } else { Ok(solved) }
    }

    fn errors(&self, at: &[f64]) -> Vec<f64> {
        self.search.errors(&self.start.moved(&self.unknowns, at))
    }

    /// The errors, and then each unknown's pull towards its default.
    fn misfit(&self) -> Vec<f64> {
        self.errors(&self.at).into_iter().chain(self.at.iter().map(|by| DEFAULT_PULL_V * by)).collect()
    }

    fn cost(&self) -> f64 {
        let misfit = self.misfit();
        dot(&misfit, &misfit)
    }

    /// How the errors change with each unknown.
    fn effects(&self) -> Vec<Vec<f64>> {
        let here = self.errors(&self.at);
        let effect = |index: usize| {
            let mut at = self.at.clone();
            // Towards the default, which is away from any limit.
            let nudge = if at[index] > 0.0 { -1e-5 } else { 1e-5 };
            at[index] += nudge;
            self.errors(&at).iter().zip(&here).map(|(there, here)| (there - here) / nudge).collect()
        };
        (0..self.at.len()).map(effect).collect()
    }

    /// The unknowns whose effect is large enough once those of the earlier ones are taken out (Gram–Schmidt).
    fn determined(&self) -> Vec<Unknown> {
        let mut directions: Vec<Vec<f64>> = Vec::new();
        let mut determined = Vec::new();
        for ((&unknown, mut effect), by) in self.unknowns.iter().zip(self.effects()).zip(&self.at) {
            for direction in &directions {
                let along = dot(&effect, direction);
                effect.iter_mut().zip(direction).for_each(|(value, unit)| *value -= along * unit);
            }
            let size = dot(&effect, &effect).sqrt();
            if size > LEAST_EFFECT_V {
                directions.push(effect.iter().map(|value| value / size).collect());
            }
            // One that the log dragged far from its default is needed even if it now rests against a limit.
            if size > LEAST_EFFECT_V || by.abs() > 1.5 || matches!(unknown, Unknown::Soc | Unknown::Capacity) {
                determined.push(unknown);
            }
        }
        determined
    }
}

impl LeastSquaresProblem<f64, Dyn, Dyn> for Problem<'_, '_> {
    type ResidualStorage = Owned<f64, Dyn>;
    type JacobianStorage = Owned<f64, Dyn, Dyn>;
    type ParameterStorage = Owned<f64, Dyn>;

    fn set_params(&mut self, at: &DVector<f64>) {
        self.at = at.iter().map(|value| value - ORIGIN).collect();
    }

    fn params(&self) -> DVector<f64> {
        DVector::from_column_slice(&self.at).add_scalar(ORIGIN)
    }

    fn residuals(&self) -> Option<DVector<f64>> {
        Some(DVector::from_vec(self.misfit()))
    }

    fn jacobian(&self) -> Option<DMatrix<f64>> {
        self.search.report(self.goal).continue_value()?;
        let count = self.at.len();
        let mut columns = Vec::new();
        for (column, effect) in self.effects().into_iter().enumerate() {
            columns.extend(effect);
            columns.extend((0..count).map(|row| if row == column { DEFAULT_PULL_V } else { 0.0 }));
        }
        Some(DMatrix::from_vec(columns.len() / count, count, columns))
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
