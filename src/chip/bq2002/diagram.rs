//! The state diagram.

use super::*;
use crate::chip::{Arrow, Device, Node};

pub(super) fn device(variant: Variant) -> Device {
    let (voltage, rest) = (variant.watches_voltage(), variant.rest());
    let has_top_off = variant != Variant::D;
    let mut nodes = vec![
        Node::new(OFF, (0.0, 0.0), "No supply. CC floats, so the current source is on and nothing will stop it."),
        Node::new(
            LOW_POWER,
            (2.0, 0.0),
            "BAT is near VCC, and the chip draws under 1 µA. CC floats, so the current source is on.",
        ),
        Node::new(
            PENDING,
            (1.0, 0.0),
            "The battery is outside the limits for a start. Fast charge begins once it is inside them.",
        ),
        Node::new(
            FAST,
            (0.2, 1.9),
            "Full current, until the battery shows that it is full or a safety limit is reached.",
        ),
        Node::new(INHIBITED, (0.0, 3.7), "INH has paused the charge and its timer."),
        Node::new(
            rest,
            (2.0, 2.6),
            if has_top_off {
                "Short pulses make up for self-discharge, with no time limit."
            } else {
                "The charge is over and the current is off."
            },
        ),
    ];
    if voltage {
        nodes.push(Node::new(START_DELAY, (1.3, 1.25), "A new battery's contacts settle before it is tested."));
    }
    if has_top_off {
        nodes.push(Node::new(
            TOP_OFF,
            (1.15, 3.7),
            "Pulses at 1/16 of the fast current fill the last few percent, for one more time limit.",
        ));
    }

    let all: Vec<State> = nodes.iter().map(|node| node.state).collect();
    let charging: &[State] = if has_top_off { &[FAST, TOP_OFF] } else { &[FAST] };
    let inserted = [LOW_POWER, if voltage { START_DELAY } else { rest }];
    let unstarted: &[State] = if voltage { &[OFF, PENDING, START_DELAY] } else { &[OFF, PENDING] };
    let full: &[Cause] =
        if voltage { &[PEAK_VOLTAGE, Cause::MAX_TIME] } else { &[Cause::TEMPERATURE_RATE, Cause::MAX_TIME] };
    let mut arrows = vec![
        Arrow::new(&all, OFF, &[Cause::POWER_OFF], "VCC falls under 4 V."),
        Arrow::new(&all, LOW_POWER, &[POWER_DOWN], "BAT rises above V_PD."),
        Arrow::new(&[OFF], FAST, &[Cause::POWER_ON], "Power comes on with the battery inside its limits."),
        Arrow::new(
            &inserted,
            FAST,
            &[Cause::NEW_BATTERY],
            "BAT has fallen through V_MCV, and the battery is inside its limits.",
        ),
        Arrow::new(
            &[OFF, inserted[0], inserted[1]],
            PENDING,
            &[NOT_QUALIFIED],
            "A cycle begins with the battery outside its limits.",
        ),
        Arrow::new(&[PENDING], FAST, &[Cause::QUALIFIED], "The battery has come inside its limits."),
        Arrow::new(unstarted, rest, &[Cause::MAX_VOLTAGE], "BAT is at or above V_MCV: there is no battery to charge."),
        Arrow::new(&[LOW_POWER], rest, &[WAKE_UP], "BAT falls under V_PD but not under V_MCV."),
        Arrow::new(
            &[charging, &[INHIBITED]].concat(),
            rest,
            &[Cause::MAX_VOLTAGE, Cause::MAX_TEMPERATURE],
            "BAT reaches V_MCV, or TS falls to V_TCO.",
        ),
        Arrow::new(&[FAST], rest, full, "The battery is full or the time is up, in a mode without top-off."),
        Arrow::new(charging, INHIBITED, &[INHIBIT], "INH is held high."),
        Arrow::new(&[INHIBITED], FAST, &[RESUME], "INH is low again."),
    ];
    if voltage {
        arrows.extend([
            Arrow::new(&[rest], START_DELAY, &[Cause::NEW_BATTERY], "BAT falls through V_MCV: a battery was put in."),
            Arrow::new(
                &[OFF, LOW_POWER, START_DELAY],
                rest,
                &[NOT_QUALIFIED],
                "A cycle begins too hot or too low, and a failed start latches.",
            ),
            Arrow::new(&[FAST], rest, &[NEGATIVE_DELTA_V], "With TM high, BAT falls 12 mV from its peak."),
        ]);
    }
    if has_top_off {
        arrows.extend([
            Arrow::new(&[FAST], TOP_OFF, full, "The battery is full or the time is up, in a mode with top-off."),
            Arrow::new(
                &[TOP_OFF],
                rest,
                &[Cause::MAX_TIME, MODE_CHANGE],
                "The time is up, or TM now selects no top-off.",
            ),
            Arrow::new(&[INHIBITED], TOP_OFF, &[RESUME], "INH is low again."),
        ]);
    }
    Device { name: "charger", nodes, arrows }
}
