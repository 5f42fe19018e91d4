//! What surrounds a chip: cells, thermistor, dividers and power stages.
