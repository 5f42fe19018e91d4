//! What every chemistry shares: stored charge, resistance, polarisation, heat and the sensor.

use super::lag::{Lag, ramp};
use super::nickel::NickelState;
use super::{Cell, Condition, MOST_SOC};
use crate::units::interpolate;

/// How much more resistance an aged cell has.
const AGED_RESISTANCE: f64 = 1.6;
const MONTH_S: f64 = 30.0 * 86_400.0;

/// A cell at one instant: its terminals are at `emf_v + current × resistance_ohm`, with charging positive.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Thevenin {
    pub emf_v: f64,
    pub resistance_ohm: f64,
}

impl Thevenin {
    pub fn terminal_v(self, current_a: f64) -> f64 {
        self.emf_v + current_a * self.resistance_ohm
    }
}

/// The current over one step, with charging positive.
#[derive(Clone, Copy, Debug)]
pub struct Flow {
    /// The current, averaged over any pulses, runs in a line from `start_a` to `end_a`.
    pub start_a: f64,
    pub end_a: f64,
    /// How far the mean lies above that line, for a current that bends like a parabola.
    pub bow_a: f64,
    /// The variance of a pulsed current about its mean, which makes extra heat in R0.
    pub ripple_a2: f64,
}

impl Flow {
    pub fn straight(start_a: f64, end_a: f64) -> Self {
        Self { start_a, end_a, bow_a: 0.0, ripple_a2: 0.0 }
    }

    pub fn mean_a(self) -> f64 {
        0.5 * (self.start_a + self.end_a) + self.bow_a
    }

    fn mean_square_a2(self) -> f64 {
        self.mean_a().powi(2) + (self.end_a - self.start_a).powi(2) * (1.0 / 12.0) + self.ripple_a2
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CellState {
    /// The charge stored, where 1 is full. Only Li-ion goes higher.
    pub soc: f64,
    pub temperature_c: f64,
    pub sensor_c: f64,
    pub condition: Condition,
    /// The net charge through the terminals.
    pub charge_in_ah: f64,
    /// The charge that went into gas, or past full.
    pub overcharge_ah: f64,
    /// The charge taken past empty, as a share of the capacity.
    debt: f64,
    polarisation_v: [f64; 2],
    pub(super) nickel: NickelState,
}

/// What became of the charge of one step.
pub(super) struct Uptake {
    /// As a share of the capacity.
    pub stored: f64,
    pub overcharge_ah: f64,
    /// The heat of the charge that was not stored, at the start and end of the step.
    pub heat_w: (f64, f64),
}

/// Degrees above 25 °C, held within the range in which the temperature laws mean something.
pub(super) fn warmth(temperature_c: f64) -> f64 {
    temperature_c.clamp(-40.0, 100.0) - 25.0
}

impl Cell {
    /// A cell that has rested. A deeply discharged or shorted one is empty, whatever `soc` says.
    pub fn at_rest(&self, soc: f64, temperature_c: f64, condition: Condition) -> CellState {
        let (most, deep_v) = if self.chemistry.is_nickel() { (1.0, 0.4) } else { (MOST_SOC, 2.3) };
        let (soc, debt) = match condition {
            Condition::Healthy | Condition::Aged => (soc.clamp(0.0, most), 0.0),
            Condition::DeeplyDischarged => (0.0, self.reserve() * (1.0 - deep_v / self.rest_v(0.0).max(deep_v))),
            Condition::Shorted => (0.0, 0.0),
        };
        CellState {
            soc,
            temperature_c,
            sensor_c: temperature_c,
            condition,
            charge_in_ah: 0.0,
            overcharge_ah: 0.0,
            debt,
            polarisation_v: [0.0; 2],
            nickel: NickelState::at_rest(condition),
        }
    }

    #[inline]
    pub fn thevenin(&self, state: &CellState) -> Thevenin {
        let resistance_ohm = self.r0_at(state.soc) * self.resistance_scale(state.temperature_c, state.condition);
        if state.condition == Condition::Shorted {
            return Thevenin { emf_v: 0.0, resistance_ohm };
        }
        let mut emf_v = self.rest_v(state.soc) + state.polarisation_v[0] + state.polarisation_v[1];
        if self.chemistry.is_nickel() {
            emf_v += self.nickel_overvoltage(&state.nickel, state.temperature_c);
        }
        if state.soc <= 0.0 {
            emf_v *= 1.0 - state.debt / self.reserve();
        }
        Thevenin { emf_v: emf_v.max(0.0), resistance_ohm }
    }

    /// The state `dt_s` later. Stable for a step of any length, and second-order accurate.
    pub fn advance(&self, state: &CellState, flow: Flow, dt_s: f64, ambient_c: f64) -> CellState {
        let mut next = *state;
        let charge_ah = flow.mean_a() * dt_s * (1.0 / 3600.0);
        next.charge_in_ah += charge_ah;

        // What depends on temperature is taken at the middle of the step, from a first guess at the heat.
        let cooling = Lag::new(dt_s, self.heat_capacity_j_per_c * self.thermal_resistance_c_per_w);
        let settles_at = |heat_w: f64| ambient_c + heat_w * self.thermal_resistance_c_per_w;
        let scale = self.resistance_scale(state.temperature_c, state.condition);
        let polarisation_w = flow.mean_a() * (state.polarisation_v[0] + state.polarisation_v[1]);
        let guess_c =
            settles_at(flow.mean_square_a2() * self.r0_ohm * scale + polarisation_w.max(0.0) + state.nickel.heat_w);
        let middle_c = cooling.follow(state.temperature_c, (guess_c, guess_c)).mean;
        let middle_scale = scale * growth(self.r_tempco_per_c * (warmth(state.temperature_c) - warmth(middle_c)));

        let mut heat_w = 0.0;
        let mut spare_w = (0.0, 0.0);
        if state.condition != Condition::Shorted {
            let uptake = if self.chemistry.is_nickel() {
                self.nickel_uptake(&mut next, flow, dt_s, middle_c)
            } else {
                self.lithium_uptake(state.soc, charge_ah, flow)
            };
            next.overcharge_ah += uptake.overcharge_ah;
            spare_w = uptake.heat_w;
            self.store(&mut next, uptake.stored, dt_s, middle_c);
            let end_scale = (2.0 * middle_scale - scale).max(0.5 * middle_scale);
            let polarisation_v = self.polarise(
                &mut next,
                [flow.start_a * scale, flow.end_a * end_scale, flow.bow_a * middle_scale],
                dt_s,
            );
            // Just after the current reverses the product is negative, but polarisation never cools a cell.
            heat_w = (flow.mean_a() * polarisation_v).max(0.0);
        }
        heat_w += flow.mean_square_a2() * self.r0_at(0.5 * (state.soc + next.soc)) * middle_scale;

        let cell_c =
            cooling.follow(state.temperature_c, (settles_at(heat_w + spare_w.0), settles_at(heat_w + spare_w.1)));
        next.temperature_c = cell_c.end;
        let sensed = |cell_c: f64| ambient_c + self.sensor_coupling * (cell_c - ambient_c);
        let sensed_c = (sensed(state.temperature_c), sensed(cell_c.end));
        next.sensor_c = Lag::new(dt_s, self.sensor_tau_s).follow(state.sensor_c, sensed_c).end;
        next
    }

    /// The voltage after a long rest.
    pub fn rest_v(&self, soc: f64) -> f64 {
        if self.chemistry.is_nickel() { self.nickel_rest_v(soc) } else { interpolate(&self.ocv, soc) }
    }

    /// The share of the capacity, past empty, over which the voltage collapses to nothing.
    fn reserve(&self) -> f64 {
        if self.chemistry.is_nickel() { 0.002 } else { 0.02 }
    }

    fn r0_at(&self, soc: f64) -> f64 {
        if self.chemistry.is_nickel() { self.nickel_r0_ohm(soc) } else { self.r0_ohm }
    }

    fn resistance_scale(&self, temperature_c: f64, condition: Condition) -> f64 {
        let age = if condition == Condition::Aged { AGED_RESISTANCE } else { 1.0 };
        if self.r_tempco_per_c == 0.0 { age } else { age * (-self.r_tempco_per_c * warmth(temperature_c)).exp() }
    }

    fn lithium_uptake(&self, soc: f64, charge_ah: f64, flow: Flow) -> Uptake {
        let offered = charge_ah / self.capacity_ah;
        let stored = offered.min(MOST_SOC - soc);
        let heat_w =
            if stored < offered { flow.mean_a() * (1.0 - stored / offered) * self.rest_v(MOST_SOC) } else { 0.0 };
        let overcharge_ah = (soc + offered - soc.max(1.0)).max(0.0) * self.capacity_ah;
        Uptake { stored, overcharge_ah, heat_w: ramp(heat_w, 0.0) }
    }

    /// Adds `stored` to the charge held, less what leaks away: twice as fast for each 10 °C.
    fn store(&self, state: &mut CellState, stored: f64, dt_s: f64, temperature_c: f64) {
        let at_25_c = self.self_discharge_per_month * (dt_s * (1.0 / MONTH_S));
        let leak = if at_25_c == 0.0 { 0.0 } else { at_25_c * (0.1 * warmth(temperature_c)).exp2() };
        let leaked = (state.soc + 0.5 * stored).max(0.0) * leak / (1.0 + 0.5 * leak);
        let level = if state.soc > 0.0 { state.soc } else { -state.debt } + stored;
        state.soc = (level - leaked).max(0.0);
        state.debt = (-level).clamp(0.0, self.reserve());
    }

    /// Steps the RC branches, and returns their mean voltage over the step.
    fn polarise(&self, state: &mut CellState, [start_a, end_a, bow_a]: [f64; 3], dt_s: f64) -> f64 {
        let branches = [(self.r1_ohm, self.tau1_s), (self.r2_ohm, self.tau2_s)];
        let mut mean_v = 0.0;
        for (volts, (r_ohm, tau_s)) in state.polarisation_v.iter_mut().zip(branches) {
            if r_ohm == 0.0 && *volts == 0.0 {
                continue;
            }
            let lag = Lag::new(dt_s, tau_s);
            let branch = lag.follow(*volts, (start_a * r_ohm, end_a * r_ohm));
            *volts = branch.end + lag.after_bow(bow_a * r_ohm);
            mean_v += branch.mean;
        }
        mean_v
    }
}

/// eˣ to second order, and positive for every x, at less cost than the real thing.
fn growth(x: f64) -> f64 {
    let size = 1.0 + x.abs() + 0.5 * x * x;
    if x < 0.0 { 1.0 / size } else { size }
}
