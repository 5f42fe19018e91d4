//! The charger's state diagram.

use super::*;
use crate::chip::{Arrow, Device, Node};

pub(super) fn charger() -> Device {
    let nodes = vec![
        Node::new(SLEEP, (0.0, 0.0), "Neither input is above the battery. The charger is cut off from it."),
        Node::new(
            STANDBY,
            (2.0, 0.0),
            "Powered, but told not to charge: CE is high, or only USB is present and ISET2 floats.",
        ),
        Node::new(PRECHARGE, (1.0, 0.35), "A tenth of the set current revives a cell under 3 V, for at most 30 min."),
        Node::new(FAST_CC, (1.0, 1.7), "The full current, or as much as the supply's headroom allows."),
        Node::new(FAST_CV, (0.35, 3.0), "BAT is held at 4.2 V while the current falls."),
        Node::new(
            TAPER,
            (1.2, 4.0),
            "The current is under a tenth of the set one. The charge ends 30 min later at most.",
        ),
        Node::new(DONE, (2.0, 2.7), "No current, until the battery falls under V_RCH."),
        Node::new(
            FAULT,
            (0.0, 1.7),
            "A timer ran out. Under V_RCH a test current of 200 µA looks for the battery's removal.",
        ),
        Node::new(
            THERMAL_SUSPEND,
            (0.15, 4.2),
            "The die is over 165 °C. The charge and its timers wait until it is 15 °C cooler.",
        ),
    ];
    let all: Vec<State> = nodes.iter().map(|node| node.state).collect();
    let mut arrows = vec![
        Arrow::new(
            &all,
            SLEEP,
            &[Cause::POWER_OFF],
            "Both inputs are within 80 mV of BAT for 375 ms, or under V_UVLO.",
        ),
        Arrow::new(&all, STANDBY, &[DISABLED], "CE is high, or USB is the source and ISET2 floats."),
        Arrow::new(&[SLEEP], FAULT, &[Cause::POWER_ON], "Power returns without having reset the fault."),
        Arrow::new(&[PRECHARGE], FAST_CC, &[Cause::QUALIFIED], "BAT reaches V_LOWV."),
        Arrow::new(&[PRECHARGE], FAULT, &[PRECHARGE_TIMEOUT], "BAT did not reach V_LOWV in 30 min."),
        Arrow::new(&[FAST_CC], PRECHARGE, &[LOW_BATTERY], "BAT is under V_LOWV for 375 ms."),
        Arrow::new(&[FAST_CC], FAST_CV, &[Cause::REGULATION], "BAT reaches V_REG."),
        Arrow::new(&[FAST_CV], FAST_CC, &[CURRENT_REGULATION], "BAT falls under V_REG."),
        Arrow::new(&[FAST_CC, FAST_CV], FAULT, &[CHARGE_TIMEOUT], "The taper current was not reached in 5 h."),
        Arrow::new(
            &[FAST_CC, FAST_CV],
            TAPER,
            &[TAPER_CURRENT],
            "The current is under I_TAPER for 375 ms, with BAT above V_RCH.",
        ),
        Arrow::new(
            &[FAST_CC, FAST_CV, TAPER],
            DONE,
            &[Cause::MIN_CURRENT],
            "The current is under I_TERM for 375 ms, with BAT above V_RCH.",
        ),
        Arrow::new(&[TAPER], DONE, &[TAPER_TIMER], "The taper timer runs out."),
        Arrow::new(&[PRECHARGE, FAST_CC, FAST_CV, TAPER], THERMAL_SUSPEND, &[TOO_HOT], "The die passes 165 °C."),
    ];
    for to in [FAST_CC, FAST_CV] {
        arrows.push(Arrow::new(
            &[TAPER],
            to,
            &[CURRENT_ROSE],
            "The current is back above I_TAPER for 375 ms; the taper timer is reset.",
        ));
    }
    for to in [PRECHARGE, FAST_CC, FAST_CV, TAPER] {
        arrows.push(Arrow::new(
            &[THERMAL_SUSPEND],
            to,
            &[COOLED],
            "The die is under 150 °C, and the charge goes on where it was.",
        ));
    }
    for to in [PRECHARGE, FAST_CC] {
        arrows.extend([
            Arrow::new(&[SLEEP], to, &[Cause::POWER_ON], "An input rises 190 mV above BAT."),
            Arrow::new(&[STANDBY], to, &[ENABLED], "Charging is enabled, with fresh timers."),
            Arrow::new(&[DONE], to, &[Cause::RECHARGE], "BAT is under V_RCH for 375 ms."),
            Arrow::new(&[FAULT], to, &[FAULT_CLEARED], "BAT has been above V_RCH and falls under it."),
        ]);
    }
    Device { name: "charger", nodes, arrows }
}
