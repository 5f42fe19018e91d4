//! Timelines from the bq77PL157 datasheet. With 100 nF, CD moves 1.2 V in 600 ms at 0.2 µA, 60 ms at 2 µA and
//! 1.333 ms at 90 µA.

use super::timeline::{Timeline, case, check};
use super::{first, log, pins};

const PART: &str = "bq77pl157";

pub const TABLES: [&[Timeline]; 3] = [ONE_DEVICE, STACKS, OPTIONS];

#[rustfmt::skip]
const ONE_DEVICE: &[Timeline] = &[
    case("thresholds", PART, "c_cd=100n 1:cell3=4.225 2:cell3=4.226 4:cell3=3.925 5:cell3=3.924 until=9",
        "0 normal, 2 timing overvoltage, 2.6 fault overvoltage, 5 recovering, 5.6 normal recovered")
        .shows("2.15 cd=0.3 out=high lvo=low, 2.63 cd=1.8 out=low lvo=high v_gate=0, 4 cd=2.4, 5.3 cd=1.8 out=low lvo=high, 5.61 cd=0 out=high"),
    case("ramps", PART, "c_cd=1u 0..10:cell1=4.7 20..30:cell1=3.7 until=40", "0 normal, 5.25 timing, 11.25 fault, 27.75 recovering, 33.75 normal"),
    case("the lowest corner", PART, "corner=min c_cd=100n 1:cell1=4.201 5:cell1=4.049 until=9", "0 normal, 1 timing, 2.2 fault, 5 recovering, 6.2 normal"),
    case("the highest corner", PART, "corner=max c_cd=100n 1:cell1=4.249 2:cell1=4.251 4:cell1=3.801 5:cell1=3.799 until=9", "0 normal, 2 timing, 2.4 fault, 5 recovering, 5.4 normal"),
    case("a break resets the delay", PART, "c_cd=100n 1:cell1=4.3 1.5:cell1=4.2 1.6:cell1=4.3 until=9", "0 normal, 1 timing, 1.5 normal, 1.6 timing, 2.2 fault"),
    case("one cell takes over from another", PART, "c_cd=100n 1:cell1=4.3 1.3:cell2=4.3 1.4:cell1=3.7 until=9", "0 normal, 1 timing, 1.6 fault"),
    case("every cell must recover", PART, "c_cd=100n cell5=4 cell1=4.3 2:cell1=3.7 4:cell5=3.9 until=9", "0 timing, 0.6 fault, 4 recovering, 4.6 normal"),
    case("recovery waits for the clamp", PART, "c_cd=100n cell1=4.3 0.61:cell1=3.7 until=9", "0 timing, 0.6 fault, 0.66 recovering, 1.26 normal"),
    case("a relapse", PART, "c_cd=100n cell1=4.3 2:cell1=3.7 2.3:cell1=3.95 3:cell1=3.7 until=9", "0 timing, 0.6 fault, 2 recovering, 2.3 fault, 3 recovering, 3.6 normal")
        .shows("2.315 cd=2.1"),
    case("14 V on the gate", PART, "cells=4 until=1", "0 normal").shows("1 v_gate=14"),
    case("or the cells' own voltage", PART, "cells=3 until=1", "0 normal").shows("1 v_gate=11.1"),
    case("cells out of range", PART, "c_cd=100n 1:cell2=5.1 2:cell3=-0.1 until=9", "0 normal, 1 timing, 1.6 fault").warns(&["5 V", "reversed"]),
];

#[rustfmt::skip]
const STACKS: &[Timeline] = &[
    case("the top of three", PART, "cells=18 c_cd=100n 1:cell18=4.3 3:cell18=3.7 until=9", "0 normal, 1 timing, 1.6 fault overvoltage, 3 recovering, 3.6 normal").of("protector3"),
    case("the middle of three", PART, "cells=18 c_cd=100n 1:cell18=4.3 3:cell18=3.7 until=9",
        "0 normal, 1.608 timing level-shift, 1.668 fault level-shift, 3.608 recovering, 3.609333 normal recovered").of("protector2"),
    case("the lowest of three", PART, "cells=18 c_cd=100n 1:cell18=4.3 3:cell18=3.7 until=9",
        "0 normal, 1.676 timing, 1.736 fault level-shift, 3.617333 recovering, 3.618667 normal recovered").shows("1.7 out=high cd=0.48, 2 out=low"),
    case("a fault does not travel up", PART, "cells=7 cell4=4.3 until=9", "0 normal").of("protector2"),
    case("no hysteresis through LVIN", PART, "cells=8 c_cd=100n cell1=4.2 cell8=4.3 3:cell8=3.7 until=9", "0 normal, 0.608 timing, 0.668 fault, 3.608 recovering, 3.609333 normal"),
    case("LVIN overtakes a slower delay", PART, "cells=8 c_cd=100n cell8=4.3 0.308:cell1=4.3 2:cell8=3.7 4:cell1=3.7 until=9",
        "0 normal, 0.308 timing overvoltage, 0.638 fault level-shift, 4 recovering, 4.6 normal"),
    case("LVIN holds a fault of its own", PART, "cells=8 c_cd=100n cell1=4.3 1:cell8=4.3 2:cell1=3.7 4:cell8=3.7 until=9", "0 timing, 0.6 fault, 4.608 recovering, 5.208 normal"),
    case("LVIN interrupts a recovery", PART, "cells=8 c_cd=100n cell1=4.3 1:cell8=4.3 1.5:cell1=3.7 until=9", "0 timing, 0.6 fault, 1.5 recovering, 1.608 fault level-shift"),
    case("and in the middle device", PART, "cells=15 c_cd=100n cell6=4.3 1:cell15=4.3 1.5:cell6=3.7 until=9", "0 timing, 0.6 fault, 1.5 recovering, 1.608 fault level-shift").of("protector2"),
    case("the slowest stack", PART, "corner=min cells=8 c_cd=100n cell8=4.3 until=9", "0 normal, 1.204 timing, 1.337333 fault"),
];

#[rustfmt::skip]
const OPTIONS: &[Timeline] = &[
    case("VDD resets a latch", PART, "cells=3 latch=true c_cd=100n cell1=4.3 2:cell1=1.4 3:cell2=1.4 4:cell3=1.4 5:cell3=1.39 until=9", "0 timing, 0.6 fault, 5 normal vdd-reset")
        .warns(&["4.2 V"]),
    case("so does its pin", PART, "latch=true c_cd=100n cell1=4.3 2:vdd=low 3:vdd=cells until=9", "0 timing, 0.6 fault, 2 normal, 3 timing, 3.6 fault"),
    case("CD low prevents a trip", PART, "cd=low c_cd=100n cell1=4.3 5:cd=free until=9", "0 normal, 5 timing, 5.6 fault").shows("3 cd=0 out=high"),
    case("CD low clears a latch", PART, "latch=true c_cd=100n cell1=4.3 2:cd=low 3:cell1=4 4:cell1=3.9 until=9", "0 timing, 0.6 fault, 4 normal recovered").shows("3 cd=0 out=low"),
    case("CD low ends a recovery", PART, "c_cd=100n cell1=4.3 2:cell1=3.7 2.1:cd=low until=9", "0 timing, 0.6 fault, 2 recovering, 2.1 normal recovered"),
    case("CD high trips at once", PART, "cd=high 2:cell1=4.3 3:cell1=3.7 4:cd=free until=9", "0 normal, 2 fault overvoltage, 4 recovering, 5.32 normal").shows("1 out=high"),
    case("only the lowest CD is forced", PART, "cells=8 cd=low c_cd=100n cell8=4.3 until=9", "0 timing, 0.6 fault").of("protector2").shows("2 out=high"),
];

#[test]
fn cd_times_the_trip_and_the_recovery() {
    check(ONE_DEVICE);
}

#[test]
fn a_fault_travels_down_a_stack() {
    check(STACKS);
}

#[test]
fn the_latch_and_a_forced_cd_pin() {
    check(OPTIONS);
}

#[test]
fn every_cell_of_every_stack_has_its_device() {
    #[rustfmt::skip]
    let splits: [&[usize]; 16] = [
        &[3], &[4], &[5], &[6], &[4, 3], &[4, 4], &[5, 4], &[5, 5], &[6, 5], &[6, 6],
        &[5, 4, 4], &[5, 5, 4], &[5, 5, 5], &[6, 5, 5], &[6, 6, 5], &[6, 6, 6],
    ];
    for split in splits {
        let cells: usize = split.iter().sum();
        let devices = (1..).zip(split).flat_map(|(device, count)| std::iter::repeat_n(device, *count));
        for (cell, device) in (1..).zip(devices) {
            let record = log(&pins(PART, &format!("cells={cells} cell{cell}=4.3 until=1ms")));
            assert_eq!(first(&record, "overvoltage").device, format!("protector{device}"), "cell {cell} of {cells}");
            assert_eq!(record.devices().count(), split.len());
        }
    }
}
