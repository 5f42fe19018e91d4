//! The state diagram.

use super::*;
use crate::chip::{Arrow, Device, Node};

pub(super) fn device() -> Device {
    let nodes = vec![
        Node::new(OFF, (0.0, 0.0), "No supply; MOD is low."),
        Node::new(SLEEP, (1.0, 0.0), "BAT is near VCC, as when there is no battery; the chip draws under 5 µA."),
        Node::new(ABSENT, (2.0, 0.0), "BAT is too high for a battery. The chip waits for it to fall under V_MCV."),
        Node::new(
            CONDITIONING,
            (0.0, 1.1),
            "The pack is too low or too cold for fast charge, and gets trickle pulses with no time limit. The LED flashes.",
        ),
        Node::new(SUSPENDED, (0.35, 2.1), "The pack is too hot to start. No current flows and the LED flashes."),
        Node::new(FAST_CC, (1.5, 1.7), "Full current. The pack counts as nickel unless BAT reaches V_MCV."),
        Node::new(
            FAST_CV,
            (0.0, 3.1),
            "The pack is Li-ion: BAT is held at V_MCV while the current falls. The timer gains one more time limit.",
        ),
        Node::new(TOP_OFF, (2.0, 3.0), "Pulses at 1/16 of the full current, for one more time limit."),
        Node::new(
            HOT_HOLD,
            (1.0, 3.4),
            "The pack is too hot after fast charge, and gets no current until TS is above V_HTF.",
        ),
        Node::new(TRICKLE, (1.7, 4.6), "One pulse a second keeps a nickel pack full, with no time limit."),
        Node::new(DONE, (0.3, 4.6), "No current. A Li-ion pack is charged again once BAT falls under V_RCH."),
    ];
    let all: Vec<State> = nodes.iter().map(|node| node.state).collect();
    let awake: Vec<State> = all.iter().copied().filter(|state| *state != SLEEP).collect();
    let starts = [OFF, SLEEP, ABSENT, DONE];
    let full = [Cause::TEMPERATURE_RATE, Cause::MAX_TIME];
    let arrows = vec![
        Arrow::new(&all, OFF, &[Cause::POWER_OFF], "VCC falls under 4 V."),
        Arrow::new(&all, SLEEP, &[POWER_DOWN], "BAT rises above V_SLP."),
        Arrow::new(&awake, ABSENT, &[BATTERY_REMOVED], "BAT is above V_MCV at power-on, or rises above 2.1 V."),
        Arrow::new(&[OFF], FAST_CC, &[Cause::POWER_ON], "Power comes on with the battery inside its limits."),
        Arrow::new(
            &[SLEEP, ABSENT],
            FAST_CC,
            &[Cause::NEW_BATTERY],
            "BAT falls under V_MCV, and the battery is inside its limits.",
        ),
        Arrow::new(&[DONE], FAST_CC, &[Cause::RECHARGE], "A Li-ion pack has fallen under V_RCH."),
        Arrow::new(&starts, SUSPENDED, &[TOO_HOT], "A cycle begins with TS under V_HTF."),
        Arrow::new(
            &starts,
            CONDITIONING,
            &[LOW_BATTERY, TOO_COLD],
            "A cycle begins with BAT under V_LBAT or TS above V_LTF.",
        ),
        Arrow::new(&[CONDITIONING], SUSPENDED, &[TOO_HOT], "TS falls under V_HTF."),
        Arrow::new(&[SUSPENDED], CONDITIONING, &[LOW_BATTERY, TOO_COLD], "No longer hot, but too low or too cold."),
        Arrow::new(&[CONDITIONING, SUSPENDED], FAST_CC, &[Cause::QUALIFIED], "BAT and TS are inside their limits."),
        Arrow::new(
            &[CONDITIONING, SUSPENDED],
            FAST_CV,
            &[Cause::QUALIFIED],
            "A paused Li-ion charge is inside its limits again.",
        ),
        Arrow::new(&[FAST_CC, FAST_CV], CONDITIONING, &[TOO_COLD], "TS rises above V_LTF; the timer pauses."),
        Arrow::new(&[FAST_CC], FAST_CV, &[Cause::REGULATION], "BAT reaches V_MCV, so the pack is Li-ion."),
        Arrow::new(&[FAST_CC], TOP_OFF, &full, "TS falls fast enough or the time is up, and C_MTO selects top-off."),
        Arrow::new(&[FAST_CC], TRICKLE, &full, "TS falls fast enough or the time is up, with no top-off."),
        Arrow::new(&[FAST_CC], HOT_HOLD, &full, "The charge ends with TS under V_HTF."),
        Arrow::new(
            &[FAST_CC, FAST_CV, TOP_OFF],
            HOT_HOLD,
            &[Cause::MAX_TEMPERATURE],
            "TS falls under V_TCO; no top-off will follow.",
        ),
        Arrow::new(
            &[FAST_CV],
            DONE,
            &[Cause::MIN_CURRENT, Cause::MAX_TIME],
            "The current falls to 1/14 of full, or the time is up.",
        ),
        Arrow::new(
            &[TOP_OFF, TRICKLE],
            HOT_HOLD,
            &[TOO_HOT],
            "TS falls under V_HTF; a top-off's timer keeps counting.",
        ),
        Arrow::new(&[TOP_OFF], TRICKLE, &[Cause::MAX_TIME, TOO_COLD], "The time is up, or cold pauses it."),
        Arrow::new(&[TRICKLE], TOP_OFF, &[WARMED], "A top-off that cold had paused goes on."),
        Arrow::new(&[HOT_HOLD], TOP_OFF, &[COOLED], "TS is above V_HTF, with top-off time left."),
        Arrow::new(&[HOT_HOLD], TRICKLE, &[COOLED], "TS is above V_HTF, with no top-off left."),
        Arrow::new(&[HOT_HOLD], DONE, &[COOLED], "A Li-ion pack has cooled after a cut-off."),
        Arrow::new(&[TOP_OFF, TRICKLE, HOT_HOLD], DONE, &[Cause::MAX_VOLTAGE], "A nickel pack reaches V_MCV."),
    ];
    Device { name: "charger", nodes, arrows }
}
