//! Models of nickel and Li-ion cells. `docs/models.md` gives their equations and how well they match real cells.

mod lag;
mod library;
#[cfg(test)]
mod measured;
mod model;
mod nickel;
mod parameters;
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;

pub use library::library;
pub use model::{CellState, Flow, Thevenin};
pub use parameters::Parameter;

/// The most charge that a Li-ion cell can be made to hold. A real one has failed by then.
const MOST_SOC: f64 = 1.5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Chemistry {
    NiMh,
    NiCd,
    LiIon,
}

impl Chemistry {
    pub const ALL: [Self; 3] = [Self::NiMh, Self::NiCd, Self::LiIon];
    pub const NAMES: [&str; 3] = ["nimh", "nicd", "li-ion"];

    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }

    pub fn label(self) -> &'static str {
        ["NiMH", "NiCd", "Li-ion"][self as usize]
    }

    pub fn is_nickel(self) -> bool {
        self != Self::LiIon
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Condition {
    Healthy,
    /// More resistance, and on a nickel cell a hump in the voltage as the charge starts.
    Aged,
    /// Drained past empty. A little charge brings the voltage back.
    DeeplyDischarged,
    /// A small resistance that stores nothing.
    Shorted,
}

impl Condition {
    pub const ALL: [Self; 4] = [Self::Healthy, Self::Aged, Self::DeeplyDischarged, Self::Shorted];
    pub const NAMES: [&str; 4] = ["healthy", "aged", "deeply-discharged", "shorted"];
}

/// A make of cell. [`Cell::parameters`] explains each number and gives its range.
#[derive(Clone, Debug, PartialEq)]
pub struct Cell {
    pub name: String,
    pub notes: String,
    pub chemistry: Chemistry,
    pub capacity_ah: f64,
    /// The highest voltage that the maker allows on charge. Only design rules read it.
    pub v_max: f64,
    pub r0_ohm: f64,
    pub r1_ohm: f64,
    pub tau1_s: f64,
    pub r2_ohm: f64,
    pub tau2_s: f64,
    pub r_tempco_per_c: f64,
    pub self_discharge_per_month: f64,
    pub heat_capacity_j_per_c: f64,
    pub thermal_resistance_c_per_w: f64,
    pub sensor_tau_s: f64,
    pub sensor_coupling: f64,

    /// Li-ion only: (state of charge, volts at rest).
    pub ocv: Vec<(f64, f64)>,

    // Nickel only.
    pub plateau_v: f64,
    pub slope_v: f64,
    pub dip_v: f64,
    pub dip_width: f64,
    pub knee_v: f64,
    pub knee_width: f64,
    pub r_empty: f64,
    pub r_empty_width: f64,
    pub rise_v: f64,
    pub rise_soc: f64,
    pub rise_width: f64,
    pub rise_tau_s: f64,
    pub rise_tempco_per_c: f64,
    pub gas_width: f64,
    pub gas_tau_s: f64,
}

impl Cell {
    /// A bigger or smaller cell of the same make.
    pub fn resized(&self, capacity_ah: f64) -> Cell {
        let size = capacity_ah / self.capacity_ah;
        let mut cell = Cell {
            capacity_ah,
            r0_ohm: self.r0_ohm / size,
            r1_ohm: self.r1_ohm / size,
            r2_ohm: self.r2_ohm / size,
            heat_capacity_j_per_c: self.heat_capacity_j_per_c * size,
            // Cooling goes with the surface, not the volume.
            thermal_resistance_c_per_w: self.thermal_resistance_c_per_w / size.powf(2.0 / 3.0),
            ..self.clone()
        };
        for parameter in Cell::parameters(self.chemistry) {
            let value = (parameter.get)(&cell).clamp(parameter.min, parameter.max);
            (parameter.set)(&mut cell, value);
        }
        cell
    }

    /// Whether a table of (state of charge, volts) can serve as a Li-ion cell's open-circuit voltage.
    pub fn check_ocv(table: &[(f64, f64)]) -> Result<(), String> {
        let [.., before_last, last] = table else {
            return Err("the OCV table needs at least two rows of (state of charge, volts)".into());
        };
        for (row, &(soc, volts)) in (1..).zip(table) {
            if !(0.0..=MOST_SOC).contains(&soc) {
                return Err(format!(
                    "OCV row {row} has a state of charge of {soc}; use 0 to {MOST_SOC}, where 1 is full"
                ));
            }
            if !(1.0..=6.0).contains(&volts) {
                return Err(format!("OCV row {row} has {volts} V; use 1 to 6 V, for one cell"));
            }
        }
        for (row, pair) in (2..).zip(table.windows(2)) {
            let ((soc_before, volts_before), (soc, volts)) = (pair[0], pair[1]);
            if soc < soc_before + 1e-6 {
                return Err(format!("OCV row {row} has a state of charge of {soc} after {soc_before}; it must rise"));
            }
            if volts < volts_before {
                return Err(format!("OCV row {row} has {volts} V after {volts_before} V; the voltage must not fall"));
            }
        }
        if table[0].0 > 0.0 || last.0 < 1.0 {
            let first = table[0].0;
            return Err(format!("the OCV table covers states of charge {first} to {}; it must cover 0 to 1", last.0));
        }
        if last.1 == before_last.1 {
            return Err(format!("the OCV table ends flat at {} V; its last row must rise, as overcharge does", last.1));
        }
        Ok(())
    }
}
