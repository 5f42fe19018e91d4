//! The circuits on which speed is compared with ngspice.

use super::machine::Machine;
use super::{Setup, hysteretic, synchronous};
use crate::chip::{Application, Value};

pub struct Case {
    pub name: &'static str,
    part: &'static str,
    values: &'static str,
    /// The longest step with which ngspice is within about 1 % of its converged answer.
    spice_step_s: f64,
}

pub const CASES: [Case; 4] = [
    Case { name: "hysteretic", part: "bq2000t", values: "r_f=1k delay=0", spice_step_s: 20e-9 },
    Case { name: "hysteretic, 300 ns delay", part: "bq2000t", values: "r_f=1k delay=300n", spice_step_s: 10e-9 },
    Case { name: "hysteretic, 2.2 kΩ filter", part: "bq2000t", values: "r_f=2k2 delay=0", spice_step_s: 20e-9 },
    Case { name: "synchronous", part: "bq25012", values: "i_load=150m fpwm=high", spice_step_s: 100e-9 },
];

impl Case {
    pub fn setup(&self) -> Result<Setup, String> {
        Setup::parse(self.part, self.values.split(' ').filter_map(|pair| pair.split_once('=')))
    }

    /// Simulates every cycle of `seconds`, keeping no waveforms, and gives the number of intervals solved.
    pub fn simulate(&self, seconds: f64) -> Result<usize, String> {
        let (setup, mut left) = (self.setup()?, usize::MAX);
        if setup.part.application == Application::Buck {
            hysteretic::running(&setup)?.run(seconds, &mut left, &mut ());
        } else {
            synchronous::running(&setup)?.run(seconds, &mut left, &mut ());
        }
        Ok(usize::MAX - left)
    }

    /// The same for ngspice, which keeps only the last cycles.
    pub fn netlist(&self, seconds: f64) -> Result<String, String> {
        let setup = self.setup()?.with("duration", Value::Number(seconds));
        (setup.converter.netlist)(&setup, Some(self.spice_step_s))
    }
}
