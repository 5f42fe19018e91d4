//! Hum and noise, as the chips' converters see them.

use std::f64::consts::PI;

use super::{assert_near, first, log, pins};
use crate::sim::Engine;

/// How far each sample is from the pin's own level.
fn errors_v(part: &str, pin: &str, setup: &str) -> Vec<f64> {
    let scenario = pins(part, setup);
    let (record, level_v) = (Engine::run(&scenario).1, scenario.number(pin).unwrap());
    record.samples[record.find(pin).unwrap()].iter().map(|sample| sample.value - level_v).collect()
}

#[test]
fn a_window_passes_hum_as_the_mean_of_a_sine_says() {
    for (part, pin, tm, readings, window_s, period_s) in [
        ("bq2002e", "bat", "low", 32.0, 18.18e-3, 17.0),
        ("bq2002g", "bat", "high", 16.0, 9.17e-3, 17.0),
        ("bq2002t", "ts", "low", 16.0, 18.18e-3, 19.0),
    ] {
        for hz in [50.0, 55.0, 60.0, 100.0, 109.05, 120.0, 50.013] {
            let half_step = PI * hz * window_s / readings;
            let gain = (readings * half_step).sin() / (readings * half_step.sin());
            let errors = errors_v(part, pin, &format!("tm={tm} ripple_{pin}=50m mains={hz} until=60"));
            assert_eq!(errors.len(), 3);
            for (error_v, sample) in errors.into_iter().zip(1..) {
                let phase = 2.0 * PI * hz * period_s * f64::from(sample) + (readings - 1.0) * half_step;
                assert_near(error_v, 0.05 * gain * phase.sin(), 1e-7);
            }
        }
    }
}

#[test]
fn hum_ends_a_charge_only_where_the_window_lets_it_through() {
    // The 9.17 ms window passes 8.9 % of 100 Hz and 69 % of 50 Hz: 1.8 mV and 13.8 mV from peak to peak.
    let run = |hz| log(&pins("bq2002e", &format!("tm=high ripple_bat=10m mains={hz} until=30min")));
    assert_eq!(run(100.013).events().len(), 1);
    assert_eq!(first(&run(50.013), "negative-delta-v").to.name, "trickle");
}

#[test]
fn averaging_divides_noise_by_the_root_of_its_readings() {
    for (part, pin, setup, readings) in
        [("bq2002d", "ts", "tm=mid noise_ts=4m", 16.0), ("bq2000t", "ts", "r_mto=100k noise_ts=0.5m", 1.0)]
    {
        let errors = errors_v(part, pin, &format!("{setup} until=7h"));
        let rms_v = (errors.iter().map(|error_v| error_v.powi(2)).sum::<f64>() / errors.len() as f64).sqrt();
        let expected_v = pins(part, setup).number("noise_ts").unwrap() / f64::sqrt(readings);
        // Three standard errors of an RMS.
        assert_near(rms_v, expected_v, 3.0 * expected_v / (2.0 * errors.len() as f64).sqrt());
        assert!(errors.len() > 1000);
    }
}
