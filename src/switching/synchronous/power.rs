//! The switches, inductor, capacitor and load, as a linear circuit for each way that they can be connected.

use crate::chip::bq2501x::converter::Stage;
use crate::switching::linear::{Circuit, Curve};

/// Crossing the load's knee needs this much more, so that one crossing is not found twice.
const KNEE_HYSTERESIS_V: f64 = 1e-6;

#[derive(Clone, Copy, Debug)]
pub struct Capacitor {
    pub farads: f64,
    pub esr_ohm: f64,
}

/// What carries the inductor's current.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Path {
    High,
    Low,
    /// A reversed current runs out into the battery, after both switches were told to open.
    Back,
    None,
}

/// The two states are the inductor's current and the voltage inside the capacitor.
#[derive(Clone, Debug)]
pub struct Power {
    pub stage: Stage,
    pub capacitor: Capacitor,
    /// The output is under the load's knee.
    pub sagging: bool,
    sink_a: f64,
    siemens: f64,
    /// What the load's conductance leaves of a voltage behind the ESR.
    share: f64,
    circuits: [Circuit; 3],
}

impl Power {
    pub fn new(stage: Stage, capacitor: Capacitor, sagging: bool) -> Self {
        let (sink_a, load_siemens) = if sagging { (0.0, stage.load_a / stage.knee_v()) } else { (stage.load_a, 0.0) };
        let (siemens, Capacitor { farads, esr_ohm }) = (load_siemens + stage.divider_siemens, capacitor);
        let share = (1.0 + esr_ohm * siemens).recip();
        let (charging, draining) = ([share / farads, -share * siemens / farads], -share * sink_a / farads);
        let conducting = |source_v: f64, switch_ohm: f64| {
            let inductor = [-(switch_ohm + stage.dcr_ohm + share * esr_ohm) / stage.l_h, -share / stage.l_h];
            Circuit::new([inductor, charging], [(source_v + share * esr_ohm * sink_a) / stage.l_h, draining])
        };
        let idle = Circuit::new([[0.0; 2], charging], [0.0, draining]);
        let circuits = [conducting(stage.v_in, stage.r_p_ohm), conducting(0.0, stage.r_n_ohm), idle];
        Self { stage, capacitor, sagging, sink_a, siemens, share, circuits }
    }

    #[inline]
    pub fn circuit(&self, path: Path) -> &Circuit {
        match path {
            Path::High | Path::Back => &self.circuits[0],
            Path::Low => &self.circuits[1],
            Path::None => &self.circuits[2],
        }
    }

    #[inline]
    pub fn output(&self, [current, inside]: [Curve; 2]) -> Curve {
        (inside + (current - self.sink_a) * self.capacitor.esr_ohm) * self.share
    }

    #[inline]
    pub fn output_v(&self, [current_a, inside_v]: [f64; 2]) -> f64 {
        (inside_v + (current_a - self.sink_a) * self.capacitor.esr_ohm) * self.share
    }

    #[inline]
    pub fn capacitor_a(&self, x: [f64; 2]) -> f64 {
        x[0] - self.sink_a - self.siemens * self.output_v(x)
    }

    #[inline]
    pub fn node(&self, path: Path, current: Curve, output: Curve) -> Curve {
        match path {
            Path::High | Path::Back => current * -self.stage.r_p_ohm + self.stage.v_in,
            Path::Low => current * -self.stage.r_n_ohm,
            Path::None => output,
        }
    }

    /// Reaches zero when the output passes the load's knee.
    #[inline]
    pub fn past_knee(&self, output: Curve) -> Curve {
        let above = output - self.stage.knee_v();
        (if self.sagging { above } else { -above }) - KNEE_HYSTERESIS_V
    }
}
