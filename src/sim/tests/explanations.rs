//! Events and exits carry the numbers behind them.

use super::{assert_near, first, log, moment_at, pins};

#[test]
fn events_say_what_was_measured_and_its_limit() {
    #[rustfmt::skip]
    let cases: [(&str, &str, &str, &[&str]); 11] = [
        ("bq2002e", "200:bat=1.45 300:bat=1.446", "peak-voltage", &["4.0 mV", "1.4500 V", "2.5 mV"]),
        ("bq2002g", "tm=high 300:bat=1.385", "negative-delta-v", &["15.0 mV", "1.4000 V", "12 mV"]),
        ("bq2002e", "vcc=4.6 5:ts=2.2", "max-temperature", &["2.2 V", "V_TCO (2.3 V)"]),
        ("bq2002d", "100:ts=1.52", "temperature-rate", &["30.0 mV", "1.5500 V", "25.6 mV"]),
        ("bq2002t", "tm=high", "max-time", &["40 min"]),
        ("bq2000t", "301:ts=1.79", "temperature-rate", &["10.0 mV", "1.8000 V", "8.28 mV"]),
        ("bq2000t", "5:bat=2 9:sns=3m", "min-current", &["60 mA", "71.429 mA"]),
        ("bq25011", "r_set=2k bat=4.2 i_accept=30m", "taper-current", &["30 mA", "I_TAPER (40 mA)", "375 ms"]),
        ("bq25011", "bat=2", "precharge-timeout", &["30 min"]),
        ("bq25011", "5:tj=170", "too-hot", &["170 °C", "165 °C"]),
        ("bq77pl157", "cells=9 5:cell8=4.31", "overvoltage", &["Cell 8", "4.31 V", "4.225 V"]),
    ];
    for (part, setup, cause, numbers) in cases {
        let record = log(&pins(part, &format!("{setup} until=1h")));
        let text = &first(&record, cause).text;
        assert!(numbers.iter().all(|number| text.contains(number)), "{part}: {text}");
    }
}

#[test]
fn exits_say_how_far_off_they_are() {
    // Part, inputs, time, cause, text and progress.
    #[rustfmt::skip]
    let cases = [
        ("bq2002e", "tm=high 300:bat=1.3928", 310.0, "negative-delta-v", "7.2 of 12 mV", Some(0.6)),
        ("bq2002e", "", 60.0, "peak-voltage", "90 s left of 150 s", Some(0.4)),
        ("bq2002e", "", 1200.0, "max-time", "60 min left of 80 min", Some(0.25)),
        ("bq2002e", "", 1.0, "max-voltage", "600 mV below V_MCV", None),
        ("bq2002g", "pending=resume bat=0.42", 1.0, "qualified", "455 mV below V_LBAT (875 mV)", None),
        ("bq2002t", "100:ts=1.5372", 120.0, "temperature-rate", "12.8 of 25.6 mV", Some(0.5)),
        ("bq2000t", "bat=0.42", 1.0, "qualified", "530 mV below V_LBAT (950 mV)", None),
        ("bq25010", "bat=4.2 i_accept=20m", 450.375, "taper-timer", "22.5 min left of 30 min", Some(0.25)),
        ("bq25010", "1:bat=2.9", 1.075, "low-battery", "300 ms left of 375 ms", Some(0.2)),
        ("bq77pl157", "cell1=4.3", 0.33, "overvoltage", "900 mV below V_CD,TH1", Some(0.25)),
        ("bq77pl157", "latch=true cell1=4.3 2:cell1=3.7", 3.0, "cleared", "latched", Some(0.0)),
    ];
    for (part, setup, t_s, cause, words, progress) in cases {
        let exits = moment_at(&pins(part, setup), t_s).exits;
        let exit = exits.iter().find(|exit| exit.transition.cause.name == cause).unwrap();
        assert!(exit.text.contains(words), "{part}: {}", exit.text);
        progress.inspect(|progress| assert_near(exit.progress, *progress, 1e-6));
    }
}
