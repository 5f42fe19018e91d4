//! A string of unequal cells behind the protector's FET, with a CC/CV charger and a load on the far side.

use std::sync::Arc;

use super::cell::{Cell, CellState, Flow, Thevenin};
use super::keys::{CAPACITY_SHARES, SOC_OFFSETS};
use super::pack::{self, Pack};
use super::source::{Load, Operating, Source, solve_current};
use super::{Circuit, Gauges, Totals};
use crate::chip::bq77pl157::{FIRST_CELL, MOST_CELLS};
use crate::chip::{Drive, Phase, Reading, Rules};

/// The drop across the FET's body diode, through which the pack still feeds a load in a fault. Assumed.
const BODY_DIODE_V: f64 = 0.7;

#[derive(Clone, Debug, Default)]
struct Moment {
    cells: Vec<CellState>,
    point: Operating,
    highest_v: f64,
}

#[derive(Clone, Debug)]
pub struct ProtectedPack {
    pack: Pack,
    soc_offsets: [f64; MOST_CELLS],
    capacity_shares: [f64; MOST_CELLS],
    /// The pack's make of cell, at each cell's own capacity.
    makes: Arc<[Cell]>,
    settled: Moment,
    trial: Moment,
}

impl ProtectedPack {
    pub fn new(cell: Arc<Cell>) -> Self {
        Self {
            pack: Pack::new(cell),
            soc_offsets: [0.0; MOST_CELLS],
            capacity_shares: [1.0; MOST_CELLS],
            makes: Arc::default(),
            settled: Moment::default(),
            trial: Moment::default(),
        }
    }

    fn size_cells(&mut self, count: usize) {
        let sized =
            |share: &f64| Cell { capacity_ah: self.pack.cell.capacity_ah * share, ..Cell::clone(&self.pack.cell) };
        self.makes = self.capacity_shares[..count].iter().map(sized).collect();
    }

    /// Swaps in a rested cell wherever `soc` gives a charge for it.
    fn swap(&mut self, soc: impl Fn(usize, &CellState) -> Option<f64>) {
        for (index, state) in self.settled.cells.iter_mut().enumerate() {
            if let Some(soc) = soc(index, state) {
                *state = self.pack.swapped(state, soc);
            }
        }
    }

    fn operate(&self, fet_on: bool) -> Operating {
        let sum = |total: Thevenin, (make, state): (&Cell, &CellState)| {
            let cell = make.thevenin(state);
            Thevenin { emf_v: total.emf_v + cell.emf_v, resistance_ohm: total.resistance_ohm + cell.resistance_ohm }
        };
        let string = self.makes.iter().zip(&self.trial.cells).fold(Thevenin { emf_v: 0.0, resistance_ohm: 0.0 }, sum);
        let Pack { source_a, source_v, load_a, supply_on, .. } = self.pack;
        // With the FET off the charger can feed the load and no more.
        let (limit_a, limit_v) =
            if fet_on { (source_a, source_v) } else { (source_a.min(load_a), source_v + BODY_DIODE_V) };
        let source = Source {
            limit_a: limit_a * f64::from(supply_on),
            limit_v,
            supply_v: limit_v,
            resistance_ohm: 0.0,
            duty: 1.0,
        };
        source.operate(string, Load { amperes: load_a, siemens: 0.0 })
    }

    fn hottest(&self) -> &CellState {
        let cells = &self.trial.cells;
        cells.iter().max_by(|a, b| a.temperature_c.total_cmp(&b.temperature_c)).unwrap_or(&cells[0])
    }

    fn mean(&self, of: impl Fn(&Cell, &CellState) -> f64) -> f64 {
        self.makes.iter().zip(&self.trial.cells).map(|(make, state)| of(make, state)).sum::<f64>()
            / self.makes.len() as f64
    }
}

impl Circuit for ProtectedPack {
    fn boxed_clone(&self) -> Box<dyn Circuit> {
        Box::new(self.clone())
    }

    fn set(&mut self, key: &str, value: f64) {
        self.pack.set(key, value);
        let (offsets, running) = (self.soc_offsets, self.settled.cells.len());
        if key == "cell.soc" {
            self.swap(|index, _| Some(value + offsets[index]));
        } else if key == "cell.condition" {
            self.swap(|_, state| Some(state.soc));
        } else if key.starts_with("cell.") {
            self.size_cells(running);
        } else if let Some(cell) = SOC_OFFSETS.iter().position(|name| *name == key) {
            self.soc_offsets[cell] = value;
            self.swap(|index, state| (index == cell).then(|| state.soc + value - offsets[cell]));
        } else if let Some(cell) = CAPACITY_SHARES.iter().position(|name| *name == key) {
            self.capacity_shares[cell] = value;
            self.size_cells(running);
        }
    }

    fn start(&mut self) {
        let Pack { cells, soc, ambient_c, condition, .. } = self.pack;
        self.size_cells(cells);
        self.settled.cells = self
            .makes
            .iter()
            .zip(self.soc_offsets)
            .map(|(make, offset)| make.at_rest(soc + offset, ambient_c, condition))
            .collect();
        self.trial = self.settled.clone();
    }

    fn try_step(&mut self, dt_s: f64, drive: &Drive, pins: &mut [f64]) -> Gauges {
        let (fet_on, start_a) = (matches!(drive, Drive::Gate(gate) if gate.mean > 0.0), self.settled.point.i_pack);
        solve_current(start_a, |end_a| {
            for ((next, make), state) in self.trial.cells.iter_mut().zip(&*self.makes).zip(&self.settled.cells) {
                let flow = Flow::straight(start_a, end_a);
                *next = if dt_s == 0.0 { *state } else { make.advance(state, flow, dt_s, self.pack.ambient_c) };
            }
            self.trial.point = self.operate(fet_on);
            self.trial.point.i_pack
        });
        let Operating { v_pack, i_pack, .. } = self.trial.point;
        self.trial.highest_v = f64::MIN;
        for ((pin, make), state) in pins[FIRST_CELL..].iter_mut().zip(&*self.makes).zip(&self.trial.cells) {
            *pin = make.thevenin(state).terminal_v(i_pack);
            self.trial.highest_v = self.trial.highest_v.max(*pin);
        }
        let mut gauges = self.pack.gauges(v_pack / self.makes.len() as f64, i_pack, self.hottest(), 0.0);
        (gauges.values[3], gauges.tolerances[3]) = (self.trial.highest_v, gauges.tolerances[0]);
        gauges
    }

    fn settle(&mut self) {
        self.settled.cells.copy_from_slice(&self.trial.cells);
        self.settled.point = self.trial.point;
    }

    fn readings(&self, _: &mut [Reading], own: &mut [Reading]) {
        pack::readings(&self.trial.point, &Reading::logic(true), self.hottest(), self.mean(|_, state| state.soc), own);
    }

    fn warn(&self, _: Phase, rules: &mut Rules) {
        self.pack.warn(self.trial.highest_v, self.hottest(), rules);
    }

    fn totals(&self) -> Totals {
        Totals {
            stored_ah: self.mean(|make, state| state.soc * make.capacity_ah),
            overcharge_ah: self.trial.cells.iter().map(|state| state.overcharge_ah).fold(0.0, f64::max),
            ..self.pack.totals(self.hottest(), self.mean(|_, state| state.soc), true)
        }
    }
}
