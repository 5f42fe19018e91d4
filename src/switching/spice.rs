//! What the two netlists share.

use super::Setup;

/// A number as SPICE reads it, to nine digits.
pub fn number(value: f64) -> String {
    let rounded: f64 = format!("{value:.8e}").parse().unwrap_or(value);
    if (1e-3..1e6).contains(&rounded.abs()) || rounded == 0.0 { rounded.to_string() } else { format!("{rounded:e}") }
}

/// A `.param` line for each value, so that the circuit below reads by name and is easy to change.
pub fn parameters(values: &[(&str, f64)]) -> String {
    values.iter().map(|(name, value)| format!(".param {name}={}\n", number(*value))).collect()
}

/// The time of a transient run.
pub struct Transient {
    pub step_s: f64,
    /// Nothing is kept from before this.
    pub keep_from_s: f64,
    pub stop_s: f64,
}

/// The whole file. `measurements` are control lines, which leave the vectors in `results`.
pub fn netlist(setup: &Setup, circuit: &str, run: &Transient, measurements: &str, results: &str) -> String {
    let [step, from, stop] = [run.step_s, run.keep_from_s, run.stop_s].map(number);
    let arguments = setup.arguments().replace('µ', "u").replace('Ω', "");
    format!(
        "{} power stage in its steady state\n* charger-workbench switching {arguments}\n* Run it with: ngspice -b FILE\n\
         {circuit}.options method=gear\n.tran {step} {stop} {from} {step} uic\n\
         .control\nrun\n{measurements}print {results}\nif $?batchmode\n  quit\nend\n.endc\n.end\n",
        setup.part.name
    )
}
