//! The bq2501x's power stage for ngspice.

use super::{settled, stage};
use crate::chip::bq2501x::converter::{OFF, PFM, Silicon, Stage, i_peak_a};
use crate::switching::Setup;
use crate::switching::spice::{self, Transient, number};
use crate::switching::steady::Meter;

const POWER_STAGE: &str = "\
Vbat bat 0 {v_bat}
Shigh bat sw gate 0 high_side
Lmain sw coil {l} ic={i_start}
Rdcr coil probe {dcr}
Vprobe probe out 0
Resr out inside {esr}
Cout inside 0 {c_out} ic={v_start}
* The load takes a fixed current, and is a resistor under its knee.
Bload out 0 i={i_load} * min(1, v(out) / {v_knee}) + v(out) * {g_divider}
.model high_side sw(vt=0.5 ron={r_p} roff=1e9)
.model low_side sw(vt=-0.5 ron={r_n} roff=1e9)
";

/// The low-side switch is on whenever the high-side one is not.
const SYNCHRONOUS: &str = "Slow sw 0 0 gate low_side\n";

/// The same, but it opens at zero current.
const RECTIFYING: &str = "\
* The low-side switch lets go at zero current, as a nearly ideal diode does.
Slow sw cathode 0 gate low_side
Dlow 0 cathode sharp
Ridle sw out 1e6
.model sharp d(is=1e-9 n=0.005)
";

const CLOCK: &str = "\
* The loop is open: the duty is the one at which the chip's loop settles.
Vgate gate 0 pulse(0 1 0 1e-11 1e-11 {share * period - 1e-11} {period})
";

const FULL_ON: &str = "* The high-side switch stays on.\nVgate gate 0 1\n";

/// Each latch is a switch with hysteresis. Its control is scaled up because ngspice times a switch to about 50 mV.
const BURSTS: &str = "\
* `awake` is high from comp low to comp high.
Vone one 0 1
Bband band 0 v=1000 * ({v_low} + {v_high} - 2 * v(out)) / ({v_high} - {v_low})
Sawake one awake band 0 latch on
Rawake awake 0 1e6
* While it is, a pulse starts at zero current. Each pulse ends at I_PEAK.
Bpulse pulse 0 v=min(1001 - 2001 * i(Vprobe) / {i_peak}, 2000 * v(awake))
Spulse one gate pulse 0 latch on
Rgate gate 0 1e6
.model latch sw(vt=0 vh=1000 ron=1 roff=1e12)
";

/// How the switches are driven, and for how long.
struct Drive {
    circuit: String,
    run: Transient,
    /// Control lines that find `t0` and `t1`, the ends of whole cycles or bursts.
    window: String,
}

pub fn write(setup: &Setup, step_s: Option<f64>) -> Result<String, String> {
    let (stage, (buck, meter)) = (stage(setup), settled(setup)?);
    let mut drive = match meter.state() {
        Some(OFF) => return Err("the converter is off, so there is nothing to export; check en and v_bat".into()),
        _ if meter.hunts() => {
            return Err("the converter goes back and forth between modes, which a netlist of its power stage cannot \
                        do; set fpwm=high or change i_load"
                .into());
        }
        Some(PFM) if meter.frequency_hz() > 0.0 || meter.duty() == 0.0 => bursts(setup, &stage, &meter)?,
        _ => clocked(setup, &stage, &meter),
    };
    drive.run.step_s = step_s.unwrap_or(drive.run.step_s);
    let [i_start, v_start] = buck.states();
    let circuit = spice::parameters(&["v_bat", "i_load", "l", "c_out"].map(|key| (key, setup.number(key))))
        // ngspice turns a resistor of zero into one of a milliohm.
        + &spice::parameters(&["dcr", "esr"].map(|key| (key, setup.number(key).max(1e-6))))
        + &spice::parameters(&[
            ("r_p", stage.r_p_ohm),
            ("r_n", stage.r_n_ohm),
            ("v_knee", stage.knee_v()),
            ("g_divider", stage.divider_siemens),
            ("i_start", i_start),
            ("v_start", v_start),
        ])
        + POWER_STAGE
        + &drive.circuit;
    let measurements = drive.window
        + "meas tran duty avg v(gate) from=t0 to=t1\n\
           meas tran v_out avg v(out) from=t0 to=t1\n\
           meas tran v_ripple pp v(out) from=t0 to=t1\n\
           meas tran i_ripple pp i(Vprobe) from=t0 to=t1\n";
    let bursting = if drive.circuit.contains(BURSTS) { "f_burst " } else { "" };
    Ok(spice::netlist(setup, &circuit, &drive.run, &measurements, &format!("{bursting}duty v_out v_ripple i_ripple")))
}

fn clocked(setup: &Setup, stage: &Stage, meter: &Meter) -> Drive {
    let (period_s, duty) = (stage.period_s, meter.duty());
    let low_side = if stage.forced || meter.current_a.min > 0.0 { SYNCHRONOUS } else { RECTIFYING };
    let gate = if meter.frequency_hz() > 0.0 {
        spice::parameters(&[("period", period_s), ("share", duty)]) + CLOCK
    } else {
        FULL_ON.to_owned()
    };
    // Long enough for ngspice to forget the first state and find its own.
    let path_ohm = stage.r_n_ohm + stage.dcr_ohm;
    let settling_s = 8.0 * (2.0 * stage.l_h / path_ohm).max(path_ohm * setup.number("c_out"));
    let cycles = setup.duration_s().map_or((settling_s / period_s).clamp(100.0, 3000.0), |seconds| seconds / period_s);
    let stop_s = cycles.round().max(5.0) * period_s;
    let (first, last) = (number(stop_s - 4.0 * period_s), number(stop_s));
    Drive {
        circuit: gate + low_side,
        run: Transient { step_s: period_s / 100.0, keep_from_s: stop_s - 5.0 * period_s, stop_s },
        window: format!("let t0 = {first}\nlet t1 = {last}\n"),
    }
}

fn bursts(setup: &Setup, stage: &Stage, meter: &Meter) -> Result<Drive, String> {
    if meter.frequency_hz() == 0.0 {
        return Err("with no load the converter sleeps for ever, so there is nothing to export; raise i_load".into());
    }
    let (silicon, peak_a) = (Silicon::new(&setup.figures), i_peak_a(stage.v_in));
    let [v_low, v_high] = [silicon.comp_low, silicon.comp_high].map(|share| stage.v_nominal * (1.0 + share));
    if meter.current_a.max < 0.999 * peak_a || meter.voltage_v.max < v_high {
        return Err(
            "this close to dropout the power-save pulses do not reach I_PEAK or comp high, which the netlist's \
                    latches need; raise v_bat or set fpwm=high"
                .into(),
        );
    }
    let stop_s = setup.duration_s().unwrap_or(0.0).max(3.6 / meter.repetition_hz());
    let falling_s = stage.l_h * peak_a / stage.v_nominal.max(stage.v_in - stage.v_nominal);
    Ok(Drive {
        circuit: spice::parameters(&[("v_low", v_low), ("v_high", v_high), ("i_peak", peak_a)]) + BURSTS + RECTIFYING,
        run: Transient { step_s: (falling_s / 100.0).max(stop_s / 1e6), keep_from_s: 0.0, stop_s },
        window: "meas tran t0 when v(awake)=0.5 rise=1\n\
                 meas tran t1 when v(awake)=0.5 rise=3\n\
                 let f_burst = 2 / (t1 - t0)\n"
            .into(),
    })
}
