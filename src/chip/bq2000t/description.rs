//! Pins, keys, figures and rulings.

use super::equations::{C_MTO_RANGE_F, R_MTO_RANGE_OHM};
use super::{diagram, machine::Bq2000t};
use crate::chip::{Application, Figure, Group, Key, PackagePin, Part, Ruling, Signal, SignalKind, Spec};
use crate::units::Unit::{self, Ampere, Farad, Ohm, Second, Volt};

pub fn parts() -> Vec<Part> {
    vec![Part {
        id: "bq2000t",
        name: "bq2000T",
        summary: "Switching charger for nickel or Li-ion",
        traits: [
            "NiMH, NiCd, Li-ion",
            "ΔT/Δt or minimum current",
            "nickel: optional top-off, trickle",
            "set by R_MTO and C_MTO",
        ],
        application: Application::Buck,
        package: "SOIC-8",
        pinout: vec![
            PackagePin::live("SNS", "sns"),
            PackagePin::ground("VSS"),
            PackagePin::led("LED", "led"),
            PackagePin::live("BAT", "bat"),
            PackagePin::live("TS", "ts"),
            PackagePin::live("RC", "rc"),
            PackagePin::live("VCC", "vcc"),
            PackagePin::live("MOD", "mod"),
        ],
        keys: keys(),
        outputs: vec![
            Signal::new(
                "mod",
                "MOD",
                SignalKind::PUSH_PULL,
                "Drives the buck switch: high passes current. Up to 20 mA. The bench shows when it is enabled; the Switching view shows each cycle.",
            ),
            Signal::new(
                "led",
                "LED",
                SignalKind::OPEN_DRAIN,
                "Status: flashing while the battery is qualified, low (lit) in fast charge, off otherwise. Up to 20 mA.",
            ),
            Signal::analog(
                "rc",
                "RC",
                Volt,
                "The timer's oscillator: a sawtooth while it counts, 1 V to 2 V steady while it does not, ground in sleep.",
            ),
            Signal::analog("i_sns", "I (SNS)", Ampere, "The charge current as the chip reads it: |SNS| / R_SNS."),
        ],
        lanes: &["bat", "ts", "sns", "mod", "led"],
        figures: figures(),
        rulings: rulings(),
        devices: vec![diagram::device()],
        build: |_, figures, _| Box::new(Bq2000t::new(figures)),
    }]
}

fn keys() -> Vec<Key> {
    vec![
        Key::pin("vcc", "VCC", 5.0, 7.0)
            .help("Supply, 4 V to 6 V (7 V absolute maximum). The temperature limits are shares of it."),
        Key::pin("bat", "BAT", 1.4, 5.0)
            .help("The pack's voltage through a divider, up to VCC. A pack that brings it to 2 V is taken for Li-ion."),
        Key::pin("ts", "TS", 1.8, 5.0).help("Thermistor input, 0.5 V to VCC. It falls as the pack warms."),
        Key::number("sns", "SNS", Group::Pin, Volt, 0.05, (-0.07, 0.07))
            .accepting(-10.0, 100.0)
            .help("The voltage across the current-sense resistor, of either sign. The chip regulates it to 50 mV."),
        Key::component("r_mto", "R_MTO", Ohm, 20e3, R_MTO_RANGE_OHM).help(
            "Timer resistor, 2 kΩ to 250 kΩ. With C_MTO it sets the time limit; alone it sets the trickle pulse.",
        ),
        Key::component("c_mto", "C_MTO", Farad, 150e-9, C_MTO_RANGE_F)
            .help("Timer capacitor, 1 nF to 1 µF. Over 130 nF it selects top-off, under 70 nF none."),
        Key::component("r_sns", "R_SNS", Ohm, 0.05, (0.01, 1.0))
            .help("Current-sense resistor: the fast current is 50 mV over it."),
    ]
}

fn figures() -> Vec<Figure> {
    const OF_VCC: Unit = Unit::Other("× VCC");
    let threshold = |key, symbol, spec, unit, what| Figure::new(key, symbol, spec, unit, what).from("DC Thresholds");
    vec![
        Figure::new("chip.v_on", "VCC(min)", Spec::exact(4.0), Volt, "Supply below which the chip is off")
            .assumed("No reset threshold is given, so the lowest recommended supply stands in for it."),
        threshold("chip.v_mcv", "V_MCV", Spec::within(2.0, 0.0075), Volt, "BAT voltage that is regulated, and that marks Li-ion"),
        threshold("chip.v_lbat", "V_LBAT", Spec::within(0.95, 0.05), Volt, "Lowest BAT voltage at which fast charge starts"),
        threshold("chip.v_rch", "V_RCH", Spec::new(0.08, 0.1, 0.12), Volt, "How far under V_MCV a Li-ion pack is recharged"),
        threshold("chip.v_slp", "V_SLP", Spec::between(0.5, 1.5), Volt, "How far under VCC the BAT pin puts the chip to sleep"),
        Figure::new("chip.v_absent", "V_ABSENT", Spec::exact(2.1), Volt, "BAT voltage that means the battery is gone")
            .assumed("The sheet gives no level for removal during a charge; this one is clear of the regulated 2 V."),
        threshold("chip.v_tco", "V_TCO", Spec::within(0.225, 0.05), OF_VCC, "TS level that cuts the charge off as too hot"),
        threshold("chip.v_htf", "V_HTF", Spec::within(0.25, 0.05), OF_VCC, "TS level that is too hot, except in fast charge"),
        threshold("chip.v_ltf", "V_LTF", Spec::within(0.5, 0.05), OF_VCC, "TS level that is too cold for more than trickle"),
        threshold("chip.v_therm", "V_THERM", Spec::within(1.0 / 161.0, 0.25), Unit::Other("× VCC/min"), "Fall of TS that ends a nickel charge"),
        threshold("chip.v_sns", "V_SNS", Spec::new(0.04, 0.05, 0.06), Volt, "SNS voltage, of either sign, at which MOD turns off")
            .conflict("The prose joins the two SNS limits with \"or\"; MOD is high only between them."),
        Figure::new("chip.mto_factor", "MTO factor", Spec::within(35_988.0, 0.05), Unit::Other("min/(Ω·F)"), "Time limit for each unit of R_MTO × C_MTO")
            .from("Equation 2, Timing"),
        Figure::new("chip.sample_period", "Sample period", Spec::exact(8.0), Second, "Time between samples of TS; each is compared with the second before it")
            .from("Rate of Temperature Rise"),
        Figure::new("chip.pulse_period", "1/f_TRKL", Spec::new(1.0 / 1.1, 1.0, 1.0 / 0.9), Second, "Period of top-off and trickle pulses, and of the LED's flash")
            .from("Timing"),
        Figure::new("chip.top_off_width", "Top-off width", Spec::new(0.0625 / 1.1, 0.0625, 0.0625 / 0.9), Second, "Current pulse in top-off")
            .from("Top-Off and Pulse-Trickle Maintenance Charge")
            .following("chip.pulse_period"),
        Figure::new("chip.trickle_width", "Trickle width", Spec::within(0.0625, 0.1), Second, "Current pulse in trickle with R_MTO at 150 kΩ")
            .from("Figure 7")
            .assumed("Only this point of the curve is stated in words. The width is taken as proportional to R_MTO, which is doubtful above 150 kΩ."),
        Figure::new("chip.rc_level", "RC level", Spec::exact(1.5), Volt, "Mean voltage on the RC pin")
            .from("Table 2")
            .assumed("The sheet says 1 V to 2 V. The sawtooth is drawn between those, with a period of R_MTO × C_MTO."),
    ]
}

fn rulings() -> Vec<Ruling> {
    vec![
        Ruling::assumed(
            "hot-hold",
            "After V_TCO only trickle may follow, or done if the pack had been identified as Li-ion.",
        ),
        Ruling::assumed(
            "fast-cc",
            "TS is sampled every 8 s from the start, also in the hold-off, whose findings are discarded. After a cold pause the history starts empty.",
        ),
        Ruling::assumed(
            "bat",
            "In fast charge, BAT falling under V_LBAT again changes nothing. After a cold pause it must be above it.",
        ),
        Ruling::conflict(
            "fast-cv",
            "The prose ends the charge at 7 % of the full current and Table 5 at 1/14; the table is followed.",
        ),
        Ruling::conflict(
            "c_mto",
            "The revision history once moved the top-off limit to 0.26 µF; the present text's 0.13 µF is followed.",
        ),
        Ruling::assumed(
            "c_mto",
            "From 70 nF to 130 nF the real chip may go either way; here it warns and does not top off.",
        ),
        Ruling::assumed(
            "r_mto",
            "If R_MTO or C_MTO changes during a charge, the time already spent counts against the new limit.",
        ),
        Ruling::assumed(
            "done",
            "A nickel pack that reaches V_MCV after fast charge gets nothing more until a new battery or a power cycle.",
        ),
        Ruling::assumed("led", "The flash has a 50 % duty."),
    ]
}
