//! The bq2000T's stage and current loop for ngspice.

use super::{buck, settled};
use crate::switching::Setup;
use crate::switching::spice::{self, Transient};

/// The netlist's nearly ideal diode drops about this, which the source beside it makes up to `v_diode`.
const JUNCTION_V: f64 = 0.0104;

const CIRCUIT: &str = "\
* Node 0 is VSS, the battery's negative end. The loop runs freely: only its first state is given.
Vin supply return {v_in}
Smain supply sw mod 0 main
Vdrop return anode {v_diode - v_junction}
Dfree anode sw sharp
Lmain sw pack {l} ic={i_start}
Vbat pack 0 {v_bat}
Rsns 0 return {r_sns}
Rf return sns {r_f}
Cf sns 0 {c_f} ic={sns_start}
Chys mod sns {c_hys} ic={vcc - sns_start}
* MOD is high while SNS is above its lower threshold.
Acompare [sns] [decision] comparator
Adrive [decision] [mod] driver
.model comparator adc_bridge(in_low={-v_sns} in_high={-v_sns} rise_delay={delay} fall_delay={delay})
.model driver dac_bridge(out_low=0 out_high={vcc} t_rise=1e-10 t_fall=1e-10)
.model main sw(vt={vcc / 2} ron=1e-5 roff=1e8)
.model sharp d(is=1e-9 n=0.02)
";

pub fn write(setup: &Setup, step_s: Option<f64>) -> Result<String, String> {
    let (buck, (machine, meter)) = (buck(setup), settled(setup)?);
    let ([i_start, sns_start], period_s) = (machine.states(), meter.frequency_hz().recip());
    let typed = ["v_in", "v_bat", "l", "r_sns", "r_f", "c_f", "c_hys", "v_diode", "vcc"];
    let circuit = spice::parameters(&typed.map(|key| (key, setup.number(key))))
        + &spice::parameters(&[
            // The comparator's model refuses a delay of zero.
            ("delay", buck.delay_s.max(1e-12)),
            ("v_sns", buck.sense_v),
            ("v_junction", JUNCTION_V),
            ("i_start", i_start),
            ("sns_start", sns_start),
        ])
        + CIRCUIT;
    // ngspice sees a crossing up to one step late, which weighs most on the shorter part of the cycle.
    let shorter = meter.duty().min(1.0 - meter.duty()).max(0.05);
    let stop_s = setup.duration_s().unwrap_or(0.0).max(20.0 * period_s);
    let run = Transient {
        step_s: step_s.unwrap_or(period_s * shorter / 2000.0),
        keep_from_s: stop_s - 12.5 * period_s,
        stop_s,
    };
    let half_v = spice::number(buck.mod_swing_v / 2.0);
    let measurements = format!(
        "meas tran t0 when v(mod)={half_v} rise=1\n\
         meas tran t1 when v(mod)={half_v} rise=9\n\
         meas tran mod_mean avg v(mod) from=t0 to=t1\n\
         meas tran i_mean avg i(Vbat) from=t0 to=t1\n\
         meas tran i_ripple pp i(Vbat) from=t0 to=t1\n\
         let f_switch = 8 / (t1 - t0)\n\
         let duty = mod_mean / (2 * {half_v})\n"
    );
    Ok(spice::netlist(setup, &circuit, &run, &measurements, "f_switch duty i_mean i_ripple"))
}
