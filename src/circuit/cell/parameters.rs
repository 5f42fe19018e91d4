//! A cell's numbers as data, for files, keys, the editor and the fit.

use super::{Cell, Chemistry};
use crate::units::Unit;

#[derive(Debug)]
pub struct Parameter {
    pub key: &'static str,
    pub label: &'static str,
    pub unit: Unit,
    pub min: f64,
    pub max: f64,
    pub help: &'static str,
    pub get: fn(&Cell) -> f64,
    pub set: fn(&mut Cell, f64),
}

impl Cell {
    /// Every number that applies to a chemistry. Any values within their ranges give finite results.
    pub fn parameters(chemistry: Chemistry) -> impl Iterator<Item = &'static Parameter> {
        COMMON.iter().chain(if chemistry.is_nickel() { NICKEL } else { &[] })
    }
}

macro_rules! parameter {
    ($key:literal, $field:ident, $label:literal, $unit:expr, $min:expr, $max:expr, $help:literal) => {
        Parameter {
            key: concat!("cell.", $key),
            label: $label,
            unit: $unit,
            min: $min,
            max: $max,
            help: $help,
            get: |cell| cell.$field,
            set: |cell, value| cell.$field = value,
        }
    };
}

#[rustfmt::skip]
static COMMON: &[Parameter] = &[
    parameter!("capacity", capacity_ah, "Capacity", Unit::AmpereHour, 0.001, 1000.0,
        "The charge stored between empty and full."),
    parameter!("v_max", v_max, "Highest voltage", Unit::Volt, 1.0, 6.0,
        "The most that the maker allows on charge. Design rules use it; the model does not."),
    parameter!("r0", r0_ohm, "R0", Unit::Ohm, 1e-5, 1000.0,
        "The resistance that acts at once, at 25 °C."),
    parameter!("r1", r1_ohm, "R1", Unit::Ohm, 0.0, 1000.0,
        "The resistance of the first RC branch: fast polarisation."),
    parameter!("tau1", tau1_s, "τ1", Unit::Second, 0.01, 1e5,
        "The time constant of the first RC branch."),
    parameter!("r2", r2_ohm, "R2", Unit::Ohm, 0.0, 1000.0,
        "The resistance of the second RC branch: slow polarisation."),
    parameter!("tau2", tau2_s, "τ2", Unit::Second, 0.01, 1e5,
        "The time constant of the second RC branch."),
    parameter!("r_tempco", r_tempco_per_c, "Resistance fall per °C", Unit::Fraction, 0.0, 0.06,
        "How much every resistance falls for each degree of warming."),
    parameter!("self_discharge", self_discharge_per_month, "Self-discharge per month", Unit::Fraction, 0.0, 1.0,
        "The rate at which stored charge leaks away at 25 °C. It doubles for each 10 °C."),
    parameter!("heat_capacity", heat_capacity_j_per_c, "Heat capacity", Unit::Other("J/°C"), 0.01, 1e5,
        "The heat that warms the cell and its holder by one degree."),
    parameter!("thermal_resistance", thermal_resistance_c_per_w, "Thermal resistance", Unit::Other("°C/W"), 0.01, 1e4,
        "How far above ambient each watt of heat holds the cell. Higher in a closed pack."),
    parameter!("sensor_tau", sensor_tau_s, "Sensor lag", Unit::Second, 0.01, 3600.0,
        "The time constant with which the thermistor follows the cell."),
    parameter!("sensor_coupling", sensor_coupling, "Sensor coupling", Unit::Fraction, 0.0, 1.0,
        "The share of the cell's rise above ambient that reaches the thermistor."),
];

#[rustfmt::skip]
static NICKEL: &[Parameter] = &[
    parameter!("plateau", plateau_v, "Plateau", Unit::Volt, 1.0, 1.7,
        "The level of the voltage at rest, at half charge."),
    parameter!("slope", slope_v, "Slope", Unit::Volt, 0.0, 0.5,
        "How much the plateau climbs from empty to full."),
    parameter!("dip", dip_v, "Dip", Unit::Volt, 0.0, 0.45,
        "The depth of the broad dip below the plateau towards empty."),
    parameter!("dip_width", dip_width, "Dip width", Unit::Fraction, 0.01, 0.5,
        "The share of the capacity over which the dip fades by a factor of e."),
    parameter!("knee", knee_v, "Knee", Unit::Volt, 0.0, 0.45,
        "The depth of the last, sharp fall at empty."),
    parameter!("knee_width", knee_width, "Knee width", Unit::Fraction, 0.001, 0.1,
        "The share of the capacity over which the knee fades by a factor of e."),
    parameter!("r_empty", r_empty, "Extra R0 at empty", Unit::Fraction, 0.0, 10.0,
        "How much higher R0 is in an empty cell."),
    parameter!("r_empty_width", r_empty_width, "Extra R0 width", Unit::Fraction, 0.005, 1.0,
        "The share of the capacity over which the extra R0 fades by a factor of e."),
    parameter!("rise", rise_v, "Rise", Unit::Volt, 0.0, 0.6,
        "How far the voltage climbs near full, at 1C and 25 °C."),
    parameter!("rise_soc", rise_soc, "Middle of the rise", Unit::Fraction, 0.5, 1.1,
        "The state of charge at which half of the rise has come."),
    parameter!("rise_width", rise_width, "Rise width", Unit::Fraction, 0.003, 0.3,
        "How gradual the rise is, as a share of the capacity."),
    parameter!("rise_tau", rise_tau_s, "Rise lag", Unit::Second, 1.0, 3600.0,
        "The time constant with which the rise builds up, and fades at rest."),
    parameter!("rise_tempco", rise_tempco_per_c, "Rise fall per °C", Unit::Fraction, 0.0, 0.06,
        "How much the rise shrinks for each degree of warming. This makes the peak and −ΔV."),
    parameter!("gas_width", gas_width, "Gassing width", Unit::Fraction, 0.002, 0.3,
        "How far from full 37 % of the current makes oxygen, at 1C and 25 °C."),
    parameter!("gas_tau", gas_tau_s, "Gassing lag", Unit::Second, 1.0, 3600.0,
        "The time constant with which oxygen recombines and gives up its heat."),
];
