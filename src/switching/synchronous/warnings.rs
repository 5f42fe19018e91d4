//! Where a design leaves the datasheet's range, or the model's.

use super::{resonance_hz, stage};
use crate::chip::bq2501x::converter::{
    CURRENT_LIMIT, DIVIDER_MAX_OHM, DROPOUT, I_OUT_MAX_A, OFF, PFM, PWM, Silicon, V_OUT_MIN, i_skip_a,
};
use crate::switching::Setup;
use crate::switching::steady::Meter;
use crate::units::Unit::{Ampere, Hertz, Ohm, Volt};
use crate::units::digits;

const V_BAT_MAX: f64 = 4.2;
/// The resonance that the chip is compensated for, and the factor either way that passes without a warning.
const RESONANCE_HZ: f64 = 16e3;
const RESONANCE_LEEWAY: f64 = 1.6;
/// Outputs up to this voltage need this capacitor to stay within 3 % in power-save mode.
const LOW_OUTPUT: (f64, f64) = (1.2, 22e-6);

pub fn warnings(setup: &Setup, meter: &Meter) -> Vec<String> {
    let (stage, silicon, mode) = (stage(setup), Silicon::new(&setup.figures), meter.state());
    let volts = |value| digits(value, Volt, 3);
    let mut warnings = Vec::new();
    let mut warn = |holds: bool, text: String| warnings.extend(holds.then_some(text));

    let locked_out = stage.v_in < silicon.v_lockout;
    warn(locked_out, format!("The battery is under the {} lockout, so the converter is off", volts(silicon.v_lockout)));
    warn(
        mode == Some(OFF) && !locked_out && !setup.is("test", "start-up"),
        "EN is low, so the converter is off".into(),
    );
    warn(stage.v_in > V_BAT_MAX, format!("The battery is over the {} that is specified", volts(V_BAT_MAX)));
    warn(stage.load_a > I_OUT_MAX_A, format!("The load is over the rated {}", digits(I_OUT_MAX_A, Ampere, 3)));
    warn(
        mode == Some(PFM) && meter.duty() == 0.0,
        "With no load the converter sleeps for ever: raise the load to see bursts".into(),
    );
    let needed_v = stage.v_nominal + stage.load_a * (stage.r_p_ohm + stage.dcr_ohm);
    warn(
        mode == Some(DROPOUT),
        format!("The battery is too low: {} at this load needs {}", volts(stage.v_nominal), volts(needed_v)),
    );
    warn(
        mode == Some(CURRENT_LIMIT),
        format!("The current limit cuts every cycle short, and the output sags to {}", volts(meter.mean_v())),
    );

    let resonance = resonance_hz(setup);
    warn(
        !(RESONANCE_HZ / RESONANCE_LEEWAY..=RESONANCE_HZ * RESONANCE_LEEWAY).contains(&resonance),
        format!(
            "L and C_OUT resonate at {}, but the chip is compensated for about 16 kHz: the real loop may ring where this one does not",
            digits(resonance, Hertz, 3)
        ),
    );
    let light = meter.current_a.max < i_skip_a(stage.v_in) || meter.current_a.min <= 0.0;
    warn(
        mode == Some(PWM) && !stage.forced && light && !meter.hunts(),
        "The load is light enough for power-save mode but about as much as its pulses supply, or more: a real chip may go back and forth".into(),
    );
    warn(meter.hunts(), "The converter goes back and forth between modes; the results are means over both".into());
    warn(
        meter.irregular && !meter.hunts(),
        "The cycles did not come to repeat; the results are means over many of them".into(),
    );

    if silicon.adjustable {
        warn(
            stage.divider_siemens.recip() > DIVIDER_MAX_OHM * (1.0 + 1e-9),
            format!("R1 + R2 is over the recommended {}", digits(DIVIDER_MAX_OHM, Ohm, 3)),
        );
        warn(stage.v_nominal < V_OUT_MIN, format!("The output is under the lowest specified, {}", volts(V_OUT_MIN)));
        warn(
            stage.v_nominal <= LOW_OUTPUT.0 && setup.number("c_out") < LOW_OUTPUT.1 && !stage.forced,
            "An output of 1.2 V or less needs 22 µF to stay within 3 % in power-save mode".into(),
        );
    }
    warnings
}
