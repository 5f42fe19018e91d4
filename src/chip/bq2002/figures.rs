//! The figures of the two datasheets.

use super::Variant::{self, D, E, G, T};
use crate::chip::{Figure, Figures, Part, Spec};
use crate::units::Unit::{self, Second, Volt};

const OF_VCC: Unit = Unit::Other("× VCC");
const THRESHOLDS: &str = "DC Thresholds";
const CONDITIONS: &str = "Recommended DC Operating Conditions";
const TABLE_1: &str = "Table 1";

/// A row of Table 1: what one level of TM selects.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mode {
    /// The word for TM.
    pub tm: &'static str,
    /// The fast-charge rate that it is meant for, in C.
    pub rate_c: f64,
    pub time_limit_s: f64,
    pub hold_off_s: f64,
    pub top_off: bool,
    /// Width and period.
    pub trickle_s: Option<(f64, f64)>,
    pub sync_period_s: f64,
    /// −ΔV instead of peak detection.
    pub negative_delta_v: bool,
}

/// Table 1 for TM low, mid and high.
pub fn modes(part: &Part, figures: &Figures) -> [Mode; 3] {
    let voltage = [E.id(), G.id()].contains(&part.id);
    let find = |key| figures.find(key);
    let row = |tm, rate_c, [limit, hold_off, width, period, sync]: [&'static str; 5]| Mode {
        tm,
        rate_c,
        time_limit_s: figures.get(limit),
        hold_off_s: find(hold_off).unwrap_or(0.0),
        top_off: find("chip.top_off_width").is_some() && (tm == "low" || tm == "mid" && !voltage),
        trickle_s: find(width).or(find("chip.trickle_width")).zip(find(period).or(find("chip.trickle_period"))),
        sync_period_s: find(sync).unwrap_or(0.0),
        negative_delta_v: voltage && tm == "high",
    };
    [
        row("low", 1.0, ["chip.limit_low", "chip.hold_off_low", "chip.trickle_low", "", "chip.sync_slow"]),
        row(
            "mid",
            if voltage { 0.5 } else { 0.25 },
            ["chip.limit_mid", "chip.hold_off_mid", "chip.trickle_mid", "chip.trickle_period_mid", "chip.sync_slow"],
        ),
        row("high", 2.0, ["chip.limit_high", "chip.hold_off_high", "chip.trickle_high", "", "chip.sync_fast"]),
    ]
}

pub(super) fn table(variant: Variant) -> Vec<Figure> {
    let voltage = variant.watches_voltage();
    let spread = if voltage { 0.12 } else { 0.2 };
    let timed = |key, symbol, seconds, source, what| {
        Figure::new(key, symbol, Spec::within(seconds, spread), Second, what).from(source).following("chip.time_base")
    };
    let share = |key, symbol, typ, tolerance, what| {
        Figure::new(key, symbol, Spec::within(typ, tolerance), OF_VCC, what).from(THRESHOLDS)
    };
    let level = |key, symbol, volts, what| Figure::new(key, symbol, Spec::exact(volts), Volt, what).from(CONDITIONS);
    let [low, mid, high] = match variant {
        E => [80.0, 200.0, 40.0],
        G => [80.0, 160.0, 40.0],
        D => [110.0, 440.0, 55.0],
        T => [80.0, 320.0, 40.0],
    };
    let mut table = vec![
        level("chip.v_on", "VCC(min)", 4.0, "Supply below which the chip is off")
            .assumed("No reset threshold is given, so the lowest recommended supply stands in for it."),
        Figure::new("chip.v_mcv", "V_MCV", Spec::within(2.0, 0.05), Volt, "Highest BAT voltage that is charged")
            .from(THRESHOLDS),
        Figure::new(
            "chip.v_pd",
            "V_PD",
            Spec::between(0.5, 1.5),
            Volt,
            "How far under VCC the BAT pin powers the chip down",
        )
        .from(CONDITIONS),
        share(
            "chip.v_tco",
            "V_TCO",
            if voltage { 0.5 } else { 0.225 },
            0.05,
            "TS level that cuts the charge off as too hot",
        ),
        level("chip.tm_band", "TM band", 0.5, "Reach of each TM level from ground, half of VCC or VCC"),
        level("chip.inh_low", "V_IL", 0.1, "Highest INH voltage that is low"),
        level("chip.inh_high", "V_IH", 0.5, "Lowest INH voltage that is high"),
        Figure::new("chip.time_base", "d_FCV", Spec::within(1.0, spread), Unit::None, "Scale of every interval")
            .from("Timing"),
        timed("chip.limit_low", "t_MTO (low)", low * 60.0, TABLE_1, "Time limit with TM low"),
        timed("chip.limit_mid", "t_MTO (mid)", mid * 60.0, TABLE_1, "Time limit with TM mid"),
        timed("chip.limit_high", "t_MTO (high)", high * 60.0, TABLE_1, "Time limit with TM high"),
    ];
    let v_htf =
        share("chip.v_htf", "V_HTF", if voltage { 0.6 } else { 0.25 }, 0.05, "TS level that is too hot to start");
    if voltage {
        const SAMPLING: &str = "Synchronized Voltage Sampling";
        const WINDOWS: &str = "The sheet prints 57 µs between readings and lists the two windows in the wrong order; \
                               570 µs gives the mains rejection that it claims.";
        table.extend([
            v_htf,
            share("chip.v_lbat", "V_LBAT", 0.175, 0.2, "Lowest BAT voltage at which fast charge starts"),
            Figure::new(
                "chip.pvd",
                "PVD",
                Spec::between(0.0, 0.005),
                Volt,
                "Fall from the peak that ends the charge, TM low or mid",
            )
            .from(THRESHOLDS),
            Figure::new(
                "chip.delta_v",
                "−ΔV",
                Spec::new(0.009, 0.012, 0.015),
                Volt,
                "Fall from the peak that ends the charge, TM high",
            )
            .from(THRESHOLDS),
            level("chip.v_det_min", "V_DET(min)", 1.0, "Lowest sample that counts towards the peak"),
            level("chip.v_det_max", "V_DET(max)", 2.0, "Highest sample that counts towards the peak"),
            Figure::new(
                "chip.t_dly",
                "t_DLY",
                Spec::between(0.35, 0.9),
                Second,
                "Delay before a new battery is tested",
            )
            .from("Timing"),
            timed("chip.hold_off_low", "Hold-off (low)", 150.0, TABLE_1, "Samples are ignored this long, TM low"),
            timed("chip.hold_off_mid", "Hold-off (mid)", 300.0, TABLE_1, "Samples are ignored this long, TM mid"),
            timed("chip.hold_off_high", "Hold-off (high)", 75.0, TABLE_1, "Samples are ignored this long, TM high"),
            timed("chip.sample_period", "Sample period", 17.0, SAMPLING, "Time between free-running samples of BAT"),
            timed("chip.window", "PVD window", 18.18e-3, SAMPLING, "Span of the 32 readings in a sample")
                .conflict(WINDOWS),
            timed("chip.window_short", "−ΔV window", 9.17e-3, SAMPLING, "Span of the 16 readings in a sample")
                .conflict(WINDOWS),
            timed("chip.sync_slow", "Sync period (low, mid)", 18.7, TABLE_1, "Longest wait for an INH pulse"),
            timed("chip.sync_fast", "Sync period (high)", 9.4, TABLE_1, "Longest wait for an INH pulse"),
            Figure::new(
                "chip.pulse_min",
                "INH pulse (min)",
                Spec::exact(100e-9),
                Second,
                "Shortest pulse that takes a sample",
            )
            .from(SAMPLING),
            timed("chip.pulse_max", "INH pulse (max)", 3.5e-3, SAMPLING, "Longest pulse that takes a sample"),
            timed(
                "chip.inhibit_after",
                "INH reset",
                12e-3,
                SAMPLING,
                "INH high this long erases the samples and inhibits",
            )
            .assumed("The sheet gives this time for the erasure only; charging is taken to pause at the same moment."),
            timed("chip.top_off_width", "Top-off width", 73e-3, "Top-off Charge", "Current pulse in top-off"),
            timed(
                "chip.top_off_period",
                "Top-off period",
                1.17,
                "Top-off Charge",
                "Time from one top-off pulse to the next",
            ),
            timed("chip.trickle_low", "Trickle width (low)", 37e-3, TABLE_1, "Current pulse in trickle, TM low"),
            timed("chip.trickle_mid", "Trickle width (mid)", 73e-3, TABLE_1, "Current pulse in trickle, TM mid"),
            timed("chip.trickle_high", "Trickle width (high)", 18e-3, TABLE_1, "Current pulse in trickle, TM high"),
            timed(
                "chip.trickle_period",
                "Trickle period",
                1.17,
                "Pulse-Trickle Charge",
                "Time from one trickle pulse to the next",
            ),
            timed("chip.flash_period", "Flash period", 1.0, "", "LED flash while pending")
                .assumed("The state diagram shows a flashing LED but no rate; 1 Hz at half duty is used."),
        ]);
    } else {
        const RATE: &str = "ΔT/Δt Termination";
        table.extend([
            v_htf.conflict("The prose marks this limit as bq2002T only; the tables give it to both parts, and V_LTF to the T alone."),
            Figure::new("chip.delta_t", "ΔT/Δt", Spec::exact(0.0256), Volt, "Fall of TS over three samples that ends the charge").from(RATE),
            timed("chip.sample_period", "Sample period", 19.0, RATE, "Time between samples of TS"),
            timed("chip.window", "Window", 18.18e-3, "Temperature Sampling", "Span of the 16 readings in a sample")
                .conflict("Readings 570 µs apart would span half this; the stated span is kept, as the mains rejection depends on it."),
        ]);
    }
    if variant == T {
        table.extend([
            share("chip.v_ltf", "V_LTF", 0.4, 0.05, "TS level that is too cold to start"),
            timed("chip.top_off_width", "Top-off width", 286e-6, "Top-off Charge", "Current pulse in top-off"),
            timed(
                "chip.top_off_period",
                "Top-off period",
                4576e-6,
                "Top-off Charge",
                "Time from one top-off pulse to the next",
            ),
            timed("chip.trickle_width", "Trickle width", 286e-6, "Pulse-Trickle Charge", "Current pulse in trickle"),
            timed(
                "chip.trickle_period",
                "Trickle period (low, high)",
                73.1e-3,
                TABLE_1,
                "Time from one trickle pulse to the next",
            )
            .conflict("The prose adds up to 73.2 ms; Table 1 is followed."),
            timed(
                "chip.trickle_period_mid",
                "Trickle period (mid)",
                18.3e-3,
                TABLE_1,
                "Time from one trickle pulse to the next",
            )
            .conflict("The prose adds up to 18.2 ms; Table 1 is followed."),
        ]);
    }
    table
}
