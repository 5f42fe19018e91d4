//! Values against the datasheets' recommended ranges.

use super::bench::{ABSENT_V, Bench};
use super::{Judgement, judge};
use crate::chip::Application;
use crate::chip::bq2000t::equations::{C_MTO_RANGE_F, HYSTERESIS_RANGE_V, R_MTO_RANGE_OHM, hysteresis_v};
use crate::chip::bq2501x::converter::I_OUT_MAX_A;
use crate::chip::bq2501x::equations::{FEEDBACK_MAX_OHM, I_CHARGE_RANGE_A, V_AC_RANGE, V_OUT_RANGE};
use crate::design::calc::divider::TOTAL_RANGE_OHM;
use crate::units::Unit::{Ampere, Celsius, Farad, Ohm, Volt};
use crate::units::show;

/// Every supply pin's absolute maximum.
const SUPPLY_MAX_V: f64 = 7.0;

pub fn all(bench: &Bench) -> Option<Judgement> {
    let number = |key| bench.number(key);
    let supply = |key| number(key).filter(|volts| *volts > ABSENT_V);
    let sum = |a, b| Some(number(a)? + number(b)?);
    let hysteresis = || Some(hysteresis_v(supply("vcc")?, number("c_hys")?, number("c_f")?));
    let empty_holder = || Some(number("v_source").or(number("v_in"))? * number("rb2")? / sum("rb1", "rb2")?);
    let air = match bench.part.application {
        Application::GatedSource => (0.0, 70.0),
        Application::Buck => (-20.0, 70.0),
        Application::Linear => (-40.0, 125.0),
        Application::Protector => (-40.0, 110.0),
    };
    // Standard resistors put the ends of the current's range a little outside it.
    let fast_a = bench.set_current_a("chip.v_set").map(|current| current.typ);
    let fast_a = fast_a.map(|a| {
        Some(a.clamp(I_CHARGE_RANGE_A.0, I_CHARGE_RANGE_A.1)).filter(|end| (a / end - 1.0).abs() < 0.02).unwrap_or(a)
    });
    let values = [
        ("VCC", supply("vcc"), (4.0, 6.0), Volt),
        ("AC", supply("ac"), V_AC_RANGE, Volt),
        ("USB", supply("usb"), (4.35, V_AC_RANGE.1), Volt),
        ("the ambient", number("ambient"), air, Celsius),
        ("R_MTO", number("r_mto"), R_MTO_RANGE_OHM, Ohm),
        ("C_MTO", number("c_mto"), C_MTO_RANGE_F, Farad),
        ("RB1 + RB2", sum("rb1", "rb2"), TOTAL_RANGE_OHM, Ohm),
        (
            "BAT with no pack",
            empty_holder().filter(|_| supply("vcc").is_some()),
            (0.0, number("vcc").unwrap_or(0.0)),
            Volt,
        ),
        ("the hysteresis on SNS", hysteresis(), HYSTERESIS_RANGE_V, Volt),
        ("the current from R_SET", fast_a, I_CHARGE_RANGE_A, Ampere),
        ("R1 + R2", sum("r1", "r2"), (0.0, FEEDBACK_MAX_OHM), Ohm),
        ("the converter's output", bench.converter_v(), V_OUT_RANGE, Volt),
        ("the converter's load", number("i_load"), (0.0, I_OUT_MAX_A), Ampere),
    ];
    let (mut inside, mut outside, mut remedies) = (Vec::new(), Vec::new(), Vec::new());
    for (name, value, (low, high), unit) in values {
        match value {
            Some(value) if (low..=high).contains(&value) => inside.push(name),
            Some(value) => {
                outside.push(format!("{name} is {}", show(value, unit)));
                remedies.push(format!("{name} from {} to {}", show(low, unit), show(high, unit)));
            }
            None => {}
        }
    }
    let destroys = ["vcc", "ac", "usb"].into_iter().filter_map(number).any(|volts| volts > SUPPLY_MAX_V);
    let reason = match (&inside[..], &outside[..]) {
        ([], []) => return None,
        (_, []) => format!("In range: {}.", inside.join(", ")),
        _ => format!(
            "Out of range: {}.{}",
            outside.join("; "),
            if destroys { " Over 7 V destroys the chip." } else { "" }
        ),
    };
    judge(destroys, !outside.is_empty(), reason, format!("Keep {}.", remedies.join("; ")))
}
