//! Choosing components: calculators, design rules, tolerance sweeps and cell fitting.

pub mod calc;
pub mod fit;
pub mod rules;
pub mod schematic;
pub mod sweep;
pub mod whole;
