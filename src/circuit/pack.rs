//! What every circuit's pack has in common: the make of cell, its surroundings, and what is read from it.

use std::sync::Arc;

use super::cell::{Cell, CellState, Condition};
use super::source::Operating;
use super::{Gauges, Totals};
use crate::chip::{Quantity, Reading, Rules, Shape};
use crate::units::Unit;

#[derive(Clone, Debug)]
pub struct Pack {
    pub cell: Arc<Cell>,
    pub cells: usize,
    pub soc: f64,
    pub condition: Condition,
    pub ambient_c: f64,
    pub load_a: f64,
    pub supply_on: bool,
    pub source_a: f64,
    pub source_v: f64,
}

impl Pack {
    pub fn new(cell: Arc<Cell>) -> Self {
        Self {
            cell,
            cells: 1,
            soc: 0.0,
            condition: Condition::Healthy,
            ambient_c: 25.0,
            load_a: 0.0,
            supply_on: true,
            source_a: 0.0,
            source_v: 0.0,
        }
    }

    pub fn set(&mut self, key: &str, value: f64) {
        match key {
            "cells" => self.cells = value as usize,
            "cell.soc" => {
                self.soc = value;
                // A cell with a stated charge is no longer drained past empty. At the start, the condition is set after this.
                if self.condition == Condition::DeeplyDischarged {
                    self.condition = Condition::Healthy;
                }
            }
            "cell.condition" => self.condition = Condition::ALL[value as usize],
            "ambient" => self.ambient_c = value,
            "load" => self.load_a = value,
            "supply" => self.supply_on = value == 0.0,
            "i_source" => self.source_a = value,
            "v_source" => self.source_v = value,
            _ if key.starts_with("cell.") => {
                if let Some(parameter) = Cell::parameters(self.cell.chemistry).find(|parameter| parameter.key == key) {
                    (parameter.set)(Arc::make_mut(&mut self.cell), value);
                }
            }
            _ => {}
        }
    }

    /// A rested cell at `soc` in place of `old`, with its temperature and totals.
    pub fn swapped(&self, old: &CellState, soc: f64) -> CellState {
        let mut new = self.cell.at_rest(soc, old.temperature_c, self.condition);
        (new.sensor_c, new.charge_in_ah, new.overcharge_ah) = (old.sensor_c, old.charge_in_ah, old.overcharge_ah);
        new
    }

    /// `v_cell` is the voltage of one cell, and `other_c` another temperature that must be followed.
    #[inline]
    pub fn gauges(&self, v_cell: f64, i_pack: f64, state: &CellState, other_c: f64) -> Gauges {
        // Only a nickel charge turns on a few millivolts.
        let cell_v = if self.cell.chemistry.is_nickel() { 2e-4 } else { 5e-4 };
        let other_rise_c = 0.05 + 0.01 * (other_c - self.ambient_c).abs();
        // The time of a taper threshold depends on the relative error in the current.
        let current_a = 3e-3 * i_pack.abs() + 1e-7 * self.cell.capacity_ah;
        Gauges {
            values: [v_cell, i_pack, state.temperature_c, other_c],
            tolerances: [cell_v, current_a, 0.01, other_rise_c],
        }
    }

    pub fn totals(&self, state: &CellState, soc: f64, battery_present: bool) -> Totals {
        Totals {
            charge_in_ah: state.charge_in_ah,
            stored_ah: soc * self.cell.capacity_ah,
            overcharge_ah: state.overcharge_ah,
            temperature_c: state.temperature_c,
            soc,
            can_charge: battery_present && self.supply_on,
        }
    }

    pub fn warn(&self, v_cell: f64, state: &CellState, rules: &mut Rules) {
        const BEYOND: &str = "a real cell may vent or catch fire, which the model does not show";
        let temperature = Quantity::new("The cell", state.temperature_c, Unit::Celsius);
        rules.warn("cell heat", &[temperature.above("its safe limit", 60.0)], BEYOND);
        rules.warn(
            "cell voltage",
            &[Quantity::volts("The cell", v_cell).above("its safe limit", self.cell.v_max + 0.05)],
            BEYOND,
        );
    }
}

/// `mean`, and `swing` higher whenever `gate` is on.
pub fn gated(mean: f64, swing: f64, gate: &Reading) -> Reading {
    match gate.ripple.shape {
        Shape::Pulses { train, .. } if swing != 0.0 => Reading::shaped(mean, Shape::Pulses { train, swing }),
        _ => Reading::steady(mean),
    }
}

/// One for each of [`super::signals`].
#[inline]
pub fn readings(point: &Operating, gate: &Reading, state: &CellState, soc: f64, own: &mut [Reading]) {
    let i_swing = if point.v_swing == 0.0 { 0.0 } else { point.i_on };
    own.copy_from_slice(&[
        gated(point.v_pack, point.v_swing, gate),
        gated(point.i_pack, i_swing, gate),
        Reading::steady(state.temperature_c),
        Reading::steady(soc),
        Reading::steady(state.sensor_c),
        Reading::steady(state.charge_in_ah),
        gated(point.i_on * gate.mean, point.i_on, gate),
    ]);
}
