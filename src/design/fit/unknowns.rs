//! What the fit may change, how freely, and where it starts.

use super::charge::{Charge, Point, charge_ah, quantile};
use super::steps::Step;
use crate::circuit::cell::{Cell, Chemistry, Condition, library};
use crate::units::interpolate;
use Unknown::{Scale, Shift};

/// How quickly a charger warms the air around its cell.
const AIR_TAU_S: f64 = 1800.0;
/// The states of charge at which a Li-ion curve may be bent. Full stays where it is, since that defines the capacity.
const OCV_KNOTS: [f64; 12] = [0.0, 0.02, 0.05, 0.1, 0.18, 0.3, 0.45, 0.6, 0.72, 0.84, 0.93, 1.0];

/// A cell and the conditions in which it was charged.
#[derive(Clone, Debug)]
pub struct Trial {
    pub cell: Cell,
    pub soc: f64,
    pub temperature_c: f64,
    pub air_warming_c: f64,
    /// Loggers read voltage and current a moment apart. These are the shares of the previous and of the next row's
    /// current that a voltage reading sees.
    pub skew: [f64; 2],
}

impl Trial {
    /// Charges the cell, and tells `visit` each step's point, terminal voltage and sensor temperature. Returns the
    /// state of charge at the end.
    pub fn run(&self, steps: impl Iterator<Item = Step>, mut visit: impl FnMut(&Point, f64, f64)) -> f64 {
        let mut state = self.cell.at_rest(self.soc, self.temperature_c, Condition::Healthy);
        let mut elapsed_s = 0.0;
        for step in steps {
            elapsed_s += step.dt_s;
            let ambient_c = self.temperature_c + self.air_warming_c * (1.0 - (-elapsed_s / AIR_TAU_S).exp());
            state = self.cell.advance(&state, step.flow, step.dt_s, ambient_c);
            if step.share > 0.0 {
                let seen_a = step.point.current_a + self.skew[0] * step.nearby_a[0] + self.skew[1] * step.nearby_a[1];
                visit(&step.point, self.cell.thevenin(&state).terminal_v(seen_a), state.sensor_c);
            }
        }
        state.soc
    }

    /// This trial with each unknown moved by so many of its spreads.
    pub fn moved(&self, unknowns: &[Unknown], by: &[f64]) -> Self {
        let mut trial = self.clone();
        let mut bends = OCV_KNOTS.map(|soc| (soc, 0.0));
        // Resizing comes first, since it scales the resistances' defaults.
        if let Some(index) = unknowns.iter().position(|unknown| *unknown == Unknown::Capacity) {
            trial.cell = self.cell.resized(self.cell.capacity_ah * (0.5 * by[index]).clamp(-3.0, 3.0).exp());
        }
        for (unknown, by) in unknowns.iter().zip(by) {
            match *unknown {
                Unknown::Capacity => {}
                // Eased towards empty, since the search would stall on a sharp limit.
                Unknown::Soc => trial.soc = (0.002 * ((self.soc + 0.05 * by) / 0.002).exp().ln_1p()).min(1.0),
                Unknown::AirWarming => trial.air_warming_c = (10.0 * by).clamp(-30.0, 30.0),
                Unknown::Skew(side) => trial.skew[side] = (0.3 * by).clamp(-0.05, 1.0),
                Unknown::Ocv(knot) => bends[knot].1 = 0.03 * by,
                Shift(key, spread) => adjust(&mut trial.cell, key, |value| value + spread * by),
                Scale(key, spread) => adjust(&mut trial.cell, key, |value| value * (spread * by).min(20.0).exp()),
            }
        }
        // A very quick branch can stand in for R0, but a cell without R0 makes a constant-voltage charger ring.
        if unknowns.contains(&R1) {
            trial.cell.r1_ohm = trial.cell.r1_ohm.min(2.0 * trial.cell.r0_ohm);
        }
        trial.cell.tau1_s = trial.cell.tau1_s.max(2.0);
        let mut floor_v = 1.0;
        for (soc, volts) in &mut trial.cell.ocv {
            *volts = (*volts + interpolate(&bends, soc.min(1.0))).min(5.0).max(floor_v);
            floor_v = *volts + 0.001;
        }
        trial
    }
}

fn adjust(cell: &mut Cell, key: &str, change: impl Fn(f64) -> f64) {
    for parameter in Cell::parameters(cell.chemistry).filter(|parameter| parameter.key == key) {
        (parameter.set)(cell, change((parameter.get)(cell)).clamp(parameter.min, parameter.max));
    }
}

/// A spread is about how much real cells differ from the default.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unknown {
    Soc,
    Capacity,
    AirWarming,
    /// An index into [`Trial::skew`].
    Skew(usize),
    /// An index into [`OCV_KNOTS`].
    Ocv(usize),
    /// A parameter, with its spread in its own unit.
    Shift(&'static str, f64),
    /// A parameter, with the spread of its logarithm.
    Scale(&'static str, f64),
}

impl Unknown {
    pub fn key(self) -> Option<&'static str> {
        match self {
            Self::Capacity => Some("cell.capacity"),
            Self::Shift(key, _) | Self::Scale(key, _) => Some(key),
            Self::Soc | Self::AirWarming | Self::Skew(_) | Self::Ocv(_) => None,
        }
    }
}

const R0: Unknown = Scale("cell.r0", 1.0);
const R1: Unknown = Scale("cell.r1", 1.0);

/// The few unknowns that place a charge on a typical cell's curve.
pub fn coarse(charge: &Charge, chemistry: Chemistry) -> Vec<Unknown> {
    let mut unknowns = vec![Unknown::Soc, Unknown::Capacity];
    if chemistry.is_nickel() {
        unknowns.extend([Shift("cell.plateau", 0.04), Scale("cell.rise", 0.4), Shift("cell.slope", 0.05)]);
    }
    if charge.current_changes() {
        unknowns.extend([R0, R1]);
        unknowns.extend(chemistry.is_nickel().then_some(Shift("cell.r_empty", 1.0)));
    } else if !chemistry.is_nickel() {
        // It only stands in for the level of the curve, until the table may bend.
        unknowns.push(R0);
    }
    unknowns
}

/// Everything that a log of this kind could show. Of two unknowns that have the same effect, the earlier is fitted.
pub fn all(charge: &Charge, chemistry: Chemistry) -> Vec<Unknown> {
    let mut unknowns = coarse(charge, chemistry);
    unknowns.retain(|unknown| *unknown != R0 || charge.current_changes());
    if chemistry.is_nickel() {
        unknowns.extend([
            Scale("cell.dip", 0.7),
            Scale("cell.dip_width", 0.7),
            Shift("cell.rise_soc", 0.06),
            Scale("cell.rise_width", 0.7),
            Scale("cell.rise_tempco", 0.3),
            Scale("cell.knee", 1.0),
            Scale("cell.knee_width", 1.0),
            Scale("cell.gas_width", 0.7),
            Scale("cell.thermal_resistance", 0.5),
            Scale("cell.gas_tau", 0.7),
            Scale("cell.rise_tau", 0.7),
        ]);
    }
    if charge.current_changes() {
        unknowns.extend([Scale("cell.tau1", 1.0), Scale("cell.r2", 1.0), Scale("cell.tau2", 1.0)]);
        unknowns.extend([0, 1].map(Unknown::Skew));
        unknowns.extend(chemistry.is_nickel().then_some(Scale("cell.r_empty_width", 1.0)));
    }
    if !chemistry.is_nickel() {
        unknowns.extend((0..OCV_KNOTS.len() - 1).map(Unknown::Ocv));
    }
    // The heat capacity is never fitted: a sensor cannot tell a heavy cell from a loose contact.
    if charge.points.iter().any(|point| point.temperature_c.is_some()) {
        unknowns.extend([Unknown::AirWarming, Scale("cell.sensor_coupling", 0.7)]);
        unknowns.extend((!chemistry.is_nickel()).then_some(Scale("cell.thermal_resistance", 0.5)));
    }
    unknowns
}

/// Typical cells to search from: as if the log were a whole charge, the end of one, or the start of one.
pub fn starts(charge: &Charge, chemistry: Chemistry) -> Vec<Trial> {
    let points = &charge.points;
    let peak = (0..points.len()).max_by(|&a, &b| points[a].cell_v.total_cmp(&points[b].cell_v)).unwrap_or(0);
    let total_ah = charge_ah(points);
    let filled_ah = if chemistry.is_nickel() { charge_ah(&points[..=peak]).max(0.1 * total_ah) } else { total_ah };
    let guess_ah = guessed_capacity_ah(charge).max(1.3 * filled_ah);
    let places = [(filled_ah, 0.01), (guess_ah, 1.0 - filled_ah / guess_ah), (guess_ah, 0.01)];
    let temperature_c = points.iter().find_map(|point| point.temperature_c).unwrap_or(25.0);

    let makes = if chemistry.is_nickel() { vec![Cell::generic(chemistry)] } else { lithium_makes(charge) };
    let trials = |make: Cell| {
        places.map(|(capacity_ah, soc)| Trial {
            cell: make.resized(capacity_ah),
            soc,
            temperature_c,
            air_warming_c: 0.0,
            skew: [0.0; 2],
        })
    };
    makes.into_iter().flat_map(trials).collect()
}

/// Most fast charges run at about C/2.
pub fn guessed_capacity_ah(charge: &Charge) -> f64 {
    2.0 * charge.usual_a
}

/// The library's Li-ion curves, stretched if the log shows a cell that charges to more than 4.2 V.
fn lithium_makes(charge: &Charge) -> Vec<Cell> {
    let top_v = quantile(charge.points.iter().map(|point| point.cell_v), 0.99).unwrap_or(0.0).min(4.6);
    let mut makes: Vec<_> =
        library().iter().map(|(_, cell)| cell.clone()).filter(|cell| !cell.ocv.is_empty()).collect();
    makes.dedup_by(|a, b| a.ocv == b.ocv);
    for make in makes.iter_mut().filter(|make| top_v > make.v_max) {
        let extra_v = top_v - make.rest_v(1.0);
        make.ocv.iter_mut().for_each(|(soc, volts)| *volts += extra_v * soc.powi(2));
    }
    makes
}
