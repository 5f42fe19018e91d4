//! What surrounds a chip: cells, thermistor, dividers and power stages.

pub mod cell;
pub mod hysteretic;
pub mod root;
pub mod thermistor;
