//! What is particular to NiMH and NiCd: the voltage curve, oxygen near full, and an aged cell's hump.

use super::lag::{Lag, ramp};
use super::model::{Uptake, warmth};
use super::{Cell, CellState, Condition, Flow};

/// The rate, in C, below which overvoltages stop following Tafel's logarithm and fall in a line to zero.
const EXCHANGE_RATE: f64 = 0.05;
/// Charge acceptance starts to fall e times further from full for each this many degrees.
const ACCEPTANCE_C: f64 = 25.0;

/// An aged cell's hump: its height before lag at 1C, the share of the capacity that clears it, and its lag.
const HUMP_V: f64 = 0.25;
const HUMP_CHARGE: f64 = 0.028;
const HUMP_TAU_S: f64 = 12.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct NickelState {
    /// How far the rise near full has come: 1 when full and settled at 1C.
    rise: f64,
    /// The heat of oxygen recombining.
    pub heat_w: f64,
    /// What is left of the passive film that causes the hump, from 1 to 0.
    film: f64,
    hump_v: f64,
}

impl NickelState {
    pub fn at_rest(condition: Condition) -> Self {
        Self { rise: 0.0, heat_w: 0.0, film: if condition == Condition::Aged { 1.0 } else { 0.0 }, hump_v: 0.0 }
    }
}

impl Cell {
    pub(super) fn nickel_rest_v(&self, soc: f64) -> f64 {
        self.plateau_v + self.slope_v * (soc - 0.5)
            - self.dip_v * (-soc / self.dip_width).exp()
            - self.knee_v * (-soc / self.knee_width).exp()
    }

    pub(super) fn nickel_r0_ohm(&self, soc: f64) -> f64 {
        self.r0_ohm * (1.0 + self.r_empty * (-soc / self.r_empty_width).exp())
    }

    /// The rise near full shrinks as the cell warms, which is what makes the peak and −ΔV.
    pub(super) fn nickel_overvoltage(&self, state: &NickelState, temperature_c: f64) -> f64 {
        let fall = self.rise_tempco_per_c * warmth(temperature_c);
        // An exponential would run away in the cold, and a line would turn negative in the heat.
        let scale = if fall > 0.0 { (-fall).exp() } else { 1.0 - fall };
        state.rise * self.rise_v * scale + state.hump_v
    }

    /// Shares one step's charge between the plates and oxygen, and steps the nickel part of `state`.
    pub(super) fn nickel_uptake(&self, state: &mut CellState, flow: Flow, dt_s: f64, middle_c: f64) -> Uptake {
        let rate = flow.mean_a() / self.capacity_ah;
        let offered = rate * dt_s / 3600.0;
        let room = (1.0 - state.soc).max(0.0);
        let width = self.acceptance_width(rate, middle_c);
        let stored = if offered > 0.0 { width * accepted(room / width, offered / width) } else { offered };
        let socs = [0.0, 0.5, 1.0].map(|part| (state.soc + part * stored).max(0.0));

        let start_drive = drive(flow.start_a / self.capacity_ah);
        let end_drive = if flow.end_a == flow.start_a { start_drive } else { drive(flow.end_a / self.capacity_ah) };
        let nearness = |soc: f64| 1.0 / (1.0 + ((self.rise_soc - soc) / self.rise_width).exp());
        let nickel = &mut state.nickel;
        let aim = (start_drive * nearness(socs[0]), end_drive * nearness(socs[2]));
        let rise = Lag::new(dt_s, self.rise_tau_s).follow(nickel.rise, aim);

        let middle = NickelState { rise: rise.mean, ..*nickel };
        let volts = (self.nickel_rest_v(socs[1]) + self.nickel_overvoltage(&middle, middle_c)).max(0.0);
        let gas_w = if offered > 0.0 { volts * flow.mean_a() * (1.0 - stored / offered) } else { 0.0 };
        let gas_a = |current_a: f64, soc: f64| current_a.max(0.0) * ((soc - 1.0).min(0.0) / width).exp();
        let change_w = volts * (gas_a(flow.end_a, socs[2]) - gas_a(flow.start_a, socs[0]));
        let heat = Lag::new(dt_s, self.gas_tau_s).follow(nickel.heat_w, ramp(gas_w, within(change_w, 2.0 * gas_w)));
        let heat_w = ramp(heat.mean, within(heat.end - nickel.heat_w, 2.0 * heat.mean));

        if state.condition == Condition::Aged {
            let film = (nickel.film - offered.max(0.0) / HUMP_CHARGE).max(0.0);
            let aim_v = (HUMP_V * start_drive * nickel.film.powi(2), HUMP_V * end_drive * film.powi(2));
            nickel.hump_v = Lag::new(dt_s, HUMP_TAU_S).follow(nickel.hump_v, aim_v).end;
            nickel.film = film;
        }
        nickel.rise = rise.end;
        nickel.heat_w = heat.end;
        Uptake { stored, overcharge_ah: (offered - stored) * self.capacity_ah, heat_w }
    }

    /// How far from full oxygen starts to take the current: further in a slow charge and in a hot cell.
    fn acceptance_width(&self, rate: f64, temperature_c: f64) -> f64 {
        let slowness = (1.0 + 0.25 / (rate.max(0.0) + 0.02)) / (1.0 + 0.25 / 1.02);
        self.gas_width * slowness * (warmth(temperature_c) / ACCEPTANCE_C).exp()
    }
}

/// The overvoltage at a charge rate in C, relative to that at 1C.
fn drive(rate: f64) -> f64 {
    (1.0 + rate.max(0.0) / EXCHANGE_RATE).ln() / (1.0 + 1.0 / EXCHANGE_RATE).ln()
}

/// How much of `offered` is stored when the share e^(−room) makes oxygen, all in acceptance widths. This is the exact
/// solution, so no step can overfill the cell.
fn accepted(room: f64, offered: f64) -> f64 {
    let share = -(-room).exp_m1();
    let least = room.min(offered);
    let stored = if offered < 1.0 {
        -(share * (-offered).exp_m1()).ln_1p()
    } else {
        least - ((least - room).exp() + share * (least - offered).exp()).ln()
    };
    stored.min(least).max(0.0)
}

fn within(value: f64, limit: f64) -> f64 {
    value.min(limit.abs()).max(-limit.abs())
}
