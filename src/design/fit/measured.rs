//! The fit against every measured charge. These print the table in `docs/models.md`.

use std::ops::ControlFlow;

use super::{Fit, FitError, Measurements, fit};
use crate::circuit::cell::Chemistry::{self, LiIon, NiCd, NiMh};
use crate::circuit::cell::testing::{Log, save_curves};

fn fit_log(log: &Log, chemistry: Chemistry, cells: usize) -> Result<Fit, FitError> {
    let measurements = Measurements {
        time_s: &log.time_s,
        pack_v: &log.pack_v,
        current_a: log.current_a.as_deref(),
        temperature_c: log.temperature_c.as_deref(),
        constant_current_a: None,
        chemistry,
        cells,
    };
    fit(&measurements, &mut |_| ControlFlow::Continue(()))
}

#[test]
#[ignore = "reads ../shared"]
fn every_measured_charge_is_fitted() {
    // The two 1C logs are not clean: their voltage moves in steps of 10 and 13 mV.
    let logs = [
        ("nickel/nimh_aa_1s_1000mA", NiMh, 1, Some(0.003)),
        ("nickel/nimh_aa_1s_1000mA_nearly_full", NiMh, 1, Some(0.003)),
        ("nickel/nimh_aa2000_1s_1000mA", NiMh, 1, Some(0.003)),
        ("nickel/nimh_aa2500_1s_1250mA", NiMh, 1, Some(0.003)),
        ("nickel/nimh_5s_600mA", NiMh, 5, Some(0.003)),
        ("nickel/nimh_4s_1500mA", NiMh, 4, Some(0.003)),
        ("nickel/nimh_4s_1000mA_1C", NiMh, 4, None),
        ("nickel/subc2100_4s_500mA", NiCd, 4, Some(0.005)),
        ("nickel/nicd_4s_1000mA_1C", NiCd, 4, None),
        ("liion/nmc5000_charge_1500mA", LiIon, 1, Some(0.015)),
        ("liion/lco1100_cycle_arbin", LiIon, 1, Some(0.015)),
    ];
    let mut misses = Vec::new();
    for (name, chemistry, cells, most_v) in logs {
        let fit = fit_log(&Log::read(name), chemistry, cells).unwrap();
        let (rms_mv, capacity_ah, soc) = (1e3 * fit.rms_v, fit.cell.capacity_ah, fit.start_soc);
        let kept: Vec<_> = fit.undetermined.iter().map(|parameter| &parameter.key["cell.".len()..]).collect();
        println!("{name}: {rms_mv:.1} mV over {} rows, {capacity_ah:.2} Ah from SoC {soc:.2}", fit.rows.len());
        println!("  undetermined: {}\n  notes: {:?}", kept.join(" "), fit.notes);
        let curves = fit.rows.iter().map(|row| [row.time_s, row.measured_v, row.model_v]);
        save_curves(&format!("fit-{}", name.replace('/', "-")), curves);
        super::tests::assert_behaves(&fit.cell);
        if most_v.is_some_and(|most_v| fit.rms_v > most_v) {
            misses.push(name);
        }
    }
    assert!(misses.is_empty(), "{misses:?}");
}

#[test]
#[ignore = "reads ../shared"]
fn a_measured_discharge_is_refused() {
    let mut log = Log::read("liion/lco_pouch_discharge_0.1C");
    assert_eq!(fit_log(&log, LiIon, 1).unwrap_err(), FitError::NoCurrent);
    log.current_a = Some(vec![0.228; log.time_s.len()]);
    assert_eq!(fit_log(&log, LiIon, 1).unwrap_err(), FitError::NoCharge);
}
