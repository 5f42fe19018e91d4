//! The datasheet's figures.

use crate::chip::{Figure, Spec};
use crate::units::Unit::{self, Ampere, Celsius, Hertz, Ohm, Second, Volt};

fn electrical(key: &'static str, symbol: &'static str, spec: Spec, unit: Unit, what: &'static str) -> Figure {
    Figure::new(key, symbol, spec, unit, what).from("Electrical Characteristics")
}

pub fn charger() -> Vec<Figure> {
    let deglitch = Spec::new(0.25, 0.375, 0.5);
    let timer = Spec::new(1620.0, 1800.0, 1930.0);
    const USB_RANGE: &str = "Only a range is tabulated; the prose's figure, its top, is taken as typical.";
    vec![
        electrical(
            "chip.v_reg",
            "V_REG",
            Spec::within(4.2, 0.01),
            Volt,
            "Regulated battery voltage (±0.35 % at 25 °C)",
        ),
        electrical(
            "chip.v_lowv",
            "V_LOWV",
            Spec::new(2.8, 3.0, 3.2),
            Volt,
            "Battery voltage between precharge and fast charge",
        ),
        electrical(
            "chip.v_rch",
            "V_RCH",
            Spec::new(0.085, 0.1, 0.115),
            Volt,
            "How far under V_REG the battery is recharged",
        ),
        electrical("chip.v_set", "V_SET", Spec::new(2.436, 2.5, 2.538), Volt, "ISET1 voltage in fast charge from AC"),
        electrical("chip.v_prechg", "V_PRECHG", Spec::new(0.24, 0.255, 0.27), Volt, "ISET1 voltage in precharge"),
        electrical(
            "chip.v_taper",
            "V_TAPER",
            Spec::new(0.235, 0.25, 0.265),
            Volt,
            "ISET1 voltage that starts the taper timer",
        ),
        electrical("chip.v_term", "V_TERM", Spec::new(0.011, 0.018, 0.025), Volt, "ISET1 voltage that ends the charge"),
        electrical(
            "chip.k_set",
            "K_SET",
            Spec::new(307.0, 322.0, 337.0),
            Unit::None,
            "Output current over ISET1 current, from 50 mA",
        ),
        electrical(
            "chip.k_set_mid",
            "K_SET (mid)",
            Spec::new(296.0, 320.0, 346.0),
            Unit::None,
            "The same from 10 mA to 50 mA",
        ),
        electrical("chip.k_set_low", "K_SET (low)", Spec::new(246.0, 320.0, 416.0), Unit::None, "The same under 10 mA")
            .conflict("The table prints this row's range as 10 mA to 10 mA; it is read as 1 mA to 10 mA."),
        electrical(
            "chip.i_usb_low",
            "I_USB (low)",
            Spec::new(0.08, 0.1, 0.1),
            Ampere,
            "Fast current from USB with ISET2 low",
        )
        .assumed(USB_RANGE),
        electrical(
            "chip.i_usb_high",
            "I_USB (high)",
            Spec::new(0.4, 0.5, 0.5),
            Ampere,
            "Fast current from USB with ISET2 high",
        )
        .assumed(USB_RANGE),
        electrical(
            "chip.r_ac",
            "R_DO (AC)",
            Spec::new(0.35, 0.35, 0.5),
            Ohm,
            "Pass resistance from AC: 175 mV at 500 mA",
        ),
        electrical(
            "chip.r_usb_low",
            "R_DO (USB low)",
            Spec::new(0.6, 0.6, 1.0),
            Ohm,
            "Pass resistance from USB: 60 mV at 100 mA",
        ),
        electrical(
            "chip.r_usb_high",
            "R_DO (USB high)",
            Spec::new(0.7, 0.7, 1.0),
            Ohm,
            "Pass resistance from USB: 350 mV at 500 mA",
        ),
        electrical("chip.t_prechg", "t_PRECHG", timer, Second, "Time limit of precharge"),
        electrical("chip.t_taper", "t_TAPER", timer, Second, "Time from the taper current to the end"),
        electrical("chip.t_chg", "t_CHG", Spec::new(16_200.0, 18_000.0, 19_300.0), Second, "Time limit of fast charge"),
        electrical(
            "chip.deglitch",
            "t_DEGL",
            deglitch,
            Second,
            "Filter on the return to precharge, taper, recharge and sleep",
        ),
        electrical("chip.deglitch_term", "t_TERMDET", Spec { min: 0.35, ..deglitch }, Second, "Filter on termination"),
        electrical(
            "chip.i_fault",
            "I_FAULT",
            Spec::exact(200e-6),
            Ampere,
            "Current that looks for a removed battery after a fault",
        ),
        electrical("chip.v_slp", "V_SLP", Spec::exact(0.08), Volt, "Supply above BAT at which the charger sleeps"),
        electrical("chip.v_wake", "V_SLP (exit)", Spec::exact(0.19), Volt, "Supply above BAT at which it wakes"),
        electrical(
            "chip.v_uvlo",
            "V_UVLO",
            Spec::new(2.4, 2.5, 2.6),
            Volt,
            "Falling supply at which it sleeps at once",
        ),
        electrical(
            "chip.v_uvlo_hysteresis",
            "V_UVLO hysteresis",
            Spec::exact(0.027),
            Volt,
            "How much higher a rising supply must be",
        ),
        electrical("chip.v_por", "V_POR", Spec::new(2.3, 2.4, 2.5), Volt, "Supply under which a fault is forgotten"),
        electrical(
            "chip.t_shutdown",
            "T_SHTDWN",
            Spec::exact(165.0),
            Celsius,
            "Junction temperature that suspends the charge",
        ),
        electrical(
            "chip.t_hysteresis",
            "Thermal hysteresis",
            Spec::exact(15.0),
            Celsius,
            "How far it must cool to go on",
        ),
        Figure::new(
            "chip.theta_ja",
            "θ_JA",
            Spec::exact(46.87),
            Unit::Other("°C/W"),
            "Junction to ambient, on a JEDEC high-K board",
        )
        .from("Dissipation Ratings"),
        electrical("chip.i_sleep", "I_CC(SLP)", Spec::new(2e-6, 2e-6, 5e-6), Ampere, "Drain on the battery in sleep"),
        electrical(
            "chip.i_done",
            "I_IB(OUT)",
            Spec::new(15e-6, 15e-6, 35e-6),
            Ampere,
            "Drain on the battery when powered but not charging",
        ),
    ]
}

/// `fixed_v` is the output of the parts that need no divider.
pub fn converter(fixed_v: Option<Spec>) -> Vec<Figure> {
    const POWER_SAVE: &str = "Power Save Mode Operation";
    const BETWEEN: &str = "Taken as linear between 2.5 V and 3.6 V, and constant outside.";
    let resistance =
        |key, symbol, typ, max, what| electrical(key, symbol, Spec::new(typ, typ, max), Ohm, what).assumed(BETWEEN);
    vec![
        match fixed_v {
            Some(spec) => electrical("chip.v_out", "V_DC-DC", spec, Volt, "Converter output"),
            None => electrical("chip.v_ref", "V_REF", Spec::within(0.5, 0.03), Volt, "Voltage that FB is regulated to"),
        },
        electrical("chip.f_sw", "f_SW", Spec::new(0.65e6, 1e6, 1.5e6), Hertz, "Switching frequency"),
        electrical("chip.i_lim", "I_LIM", Spec::new(0.19, 0.23, 0.35), Ampere, "Highest switch current"),
        resistance("chip.r_p", "R_DS(on) P, 3.6 V", 0.97, 1.52, "High-side switch"),
        resistance("chip.r_p_low", "R_DS(on) P, 2.5 V", 1.27, 2.0, "High-side switch").following("chip.r_p"),
        resistance("chip.r_n", "R_DS(on) N, 3.6 V", 0.68, 1.19, "Low-side switch"),
        resistance("chip.r_n_low", "R_DS(on) N, 2.5 V", 0.86, 1.45, "Low-side switch").following("chip.r_n"),
        electrical(
            "chip.v_lockout",
            "UVLO",
            Spec::exact(2.0),
            Volt,
            "Battery voltage under which the converter is off",
        )
        .assumed("Only a maximum is given; it is used as the threshold."),
        Figure::new(
            "chip.comp_low",
            "Comp low",
            Spec::exact(0.008),
            Unit::Fraction,
            "Output above nominal at which a burst starts",
        )
        .from(POWER_SAVE),
        Figure::new(
            "chip.comp_high",
            "Comp high",
            Spec::exact(0.016),
            Unit::Fraction,
            "Output above nominal at which a burst ends",
        )
        .from(POWER_SAVE),
        Figure::new(
            "chip.i_quiescent",
            "I_Q",
            Spec::exact(15e-6),
            Ampere,
            "The converter's own current between bursts",
        )
        .from(POWER_SAVE),
        Figure::new("chip.t_start", "Start-up time", Spec::exact(1.6e-3), Second, "Soft start into 10 µF and 100 mA")
            .from("Soft-Start")
            .assumed("The length of each current step is not given; it is chosen to meet this time."),
    ]
}
