//! What surrounds a chip: cells, thermistor, dividers and power stages.

pub mod cell;
pub mod thermistor;
