//! Pins, keys and rulings of the four parts.

use super::machine::Bq2002;
use super::{Variant, diagram, figures};
use crate::chip::{Application, Group, Key, PackagePin, Part, Ruling, Signal, SignalKind};

pub fn parts() -> Vec<Part> {
    Variant::ALL.into_iter().map(part).collect()
}

fn part(variant: Variant) -> Part {
    const BY_VOLTAGE: &str = "voltage peak or −ΔV";
    let (name, summary, [ends, after, limit]) = match variant {
        Variant::E => {
            ("bq2002E", "Nickel, ends on the voltage peak", [BY_VOLTAGE, "top-off at 1C, trickle", "40, 80 or 200 min"])
        }
        Variant::G => (
            "bq2002G",
            "As the E, with a shorter C/2 timer",
            [BY_VOLTAGE, "top-off at 1C, trickle", "40, 80 or 160 min"],
        ),
        Variant::D => ("bq2002D", "Nickel, ends on ΔT/Δt, no trickle", ["ΔT/Δt", "nothing", "55, 110 or 440 min"]),
        Variant::T => (
            "bq2002T",
            "Nickel, ends on ΔT/Δt, then tops off",
            ["ΔT/Δt", "top-off up to 1C, trickle", "40, 80 or 320 min"],
        ),
    };
    Part {
        id: variant.id(),
        name,
        summary,
        traits: ["NiMH, NiCd", ends, after, limit],
        application: Application::GatedSource,
        package: "SOIC-8",
        pinout: vec![
            PackagePin::live("TM", "tm"),
            PackagePin::led("LED", "led"),
            PackagePin::live("BAT", "bat"),
            PackagePin::ground("VSS"),
            PackagePin::live("TS", "ts"),
            PackagePin::live("VCC", "vcc"),
            PackagePin::live("INH", "inh"),
            PackagePin::live("CC", "cc"),
        ],
        keys: keys(variant),
        outputs: vec![
            Signal::new(
                "cc",
                "CC",
                SignalKind::OPEN_DRAIN,
                "Charge control. High-Z lets the source's current flow and low stops it, so an unpowered chip leaves the current on. Sinks 10 mA at 0.8 V.",
            ),
            Signal::new(
                "led",
                "LED",
                SignalKind::OPEN_DRAIN,
                "Status. Low lights the LED, which marks fast charge. Sinks 10 mA at 0.8 V.",
            ),
        ],
        lanes: &["bat", "ts", "cc", "led"],
        figures: figures::table(variant),
        rulings: rulings(variant),
        devices: vec![diagram::device(variant)],
        build: |part, figures, _| {
            let variant = Variant::ALL.into_iter().find(|variant| variant.id() == part.id).unwrap_or(Variant::E);
            Box::new(Bq2002::new(variant, part, figures))
        },
    }
}

fn keys(variant: Variant) -> Vec<Key> {
    let voltage = variant.watches_voltage();
    let inh = Key::pin("inh", "INH", 0.0, 6.0).strapped(&[("low", 0.0), ("high", 1.0)]).help(if voltage {
        "Inhibit. Held high (0.5 V or more) it pauses the charge and its timer; a pulse of 100 ns to 3.5 ms takes a sample of BAT instead. Low is 0.1 V or less."
    } else {
        "Inhibit. High (0.5 V or more) pauses the charge and its timer at once and clears the TS samples. Low is 0.1 V or less."
    });
    let mut keys = vec![
        Key::pin("vcc", "VCC", 5.0, 7.0)
            .help("Supply, 4 V to 6 V (7 V absolute maximum). The temperature limits are shares of it."),
        Key::pin("bat", "BAT", 1.4, 5.0).help("The voltage of one cell, from a divider across the pack; 0 V to VCC."),
        // Inside the starting window at any recommended supply.
        Key::pin("ts", "TS", if voltage { 3.75 } else { 1.55 }, 5.0)
            .help("Thermistor input, 0.5 V to VCC. It falls as the pack warms."),
        Key::pin("tm", "TM", 0.0, 6.0)
            .strapped(&[("low", 0.0), ("mid", 0.5), ("high", 1.0)])
            .help("Timer mode: within 0.5 V of ground for a 1C charge, of half VCC for a slow one, of VCC for 2C."),
        Key { takes_pulses: true, ..inh },
    ];
    if voltage {
        keys.push(
            Key::choice("pending", "Failed start", Group::Option, &["latch", "resume"])
                .help("What follows when the battery is too hot or too low at the start: trickle until a new battery (latch), or wait with a flashing LED until it qualifies (resume)."),
        );
    }
    keys
}

fn rulings(variant: Variant) -> Vec<Ruling> {
    let mut rulings = vec![
        Ruling::assumed(
            "tm",
            "TM is read all the time. Time already spent counts against a new limit, and a mode without top-off ends a top-off.",
        ),
        Ruling::assumed("tm", "Between two bands an input keeps its last valid level, and a warning is raised."),
        Ruling::conflict("tm", "Where the selection guide, the prose and Table 1 differ, Table 1 is followed."),
        Ruling::assumed(
            "fast",
            "The first sample comes one period after fast charge starts or resumes. It is the mean of evenly spaced readings, and acts when its window closes.",
        ),
        Ruling::assumed(
            variant.rest().name,
            "Reaching V_MCV or V_TCO skips top-off, and cooling down starts nothing: only a new battery or a power cycle does.",
        ),
        Ruling::assumed(
            "low-power",
            "Leaving low-power ends in the resting state, unless BAT falls through V_MCV as well, which starts a new cycle with no delay.",
        ),
        Ruling::assumed(
            "inhibited",
            "The hold-off pauses with the timer. V_TCO and V_MCV still end the charge and release the LED.",
        ),
    ];
    if variant.watches_voltage() {
        rulings.extend([
            Ruling::conflict("top-off", "The prose offers top-off at C/2 too; Table 1 has it with TM low only."),
            Ruling::conflict("pending", "After a failed start the prose trickles until a new cycle, while the state diagram waits and then charges. Both are offered; the prose is the default."),
            Ruling::assumed("bat", "Samples in the hold-off, or outside 1 V to 2 V, never become the peak."),
            Ruling::assumed("inh", "The sheet asks for a 12 ms reset before synchronized sampling begins. Without one, the earlier samples are kept and a warning is raised."),
            Ruling::assumed("inh", "A pulse under 100 ns, or of 3.5 ms to 12 ms, does nothing here but warn: the real chip's answer is indeterminate."),
            Ruling::assumed("start-delay", "The delay follows only a fall through V_MCV from under V_PD, not power-on. CC and LED are as in trickle."),
        ]);
    } else {
        rulings.push(Ruling::conflict("led", "One passage has INH pull LED low, another has it freeze LED. The E/G sheet agrees with the second, which is followed."));
    }
    if variant == Variant::T {
        rulings.push(Ruling::assumed("ts", "Cold does not stop a fast charge under way. It only suspends the ΔT/Δt test, and a cold sample empties the history."));
    }
    rulings
}
