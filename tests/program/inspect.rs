//! `inspect`. The expected values are those in `tests/fixtures/logs/README.md`.

use serde_json::json;

use crate::run;

const GERMAN: &str = "tests/fixtures/logs/charger_decimal_comma.csv";
const SERIAL: &str = "tests/fixtures/logs/serial_millis.txt";

#[test]
fn json_gives_rows_time_and_scaled_columns() {
    let log = run(&["inspect", GERMAN, "--json"]).json();
    assert_eq!((&log["rows"], &log["time"]), (&json!(6), &json!({ "start": 0.0, "end": 150.0 })));
    let current =
        json!({ "name": "Strom", "unit": "A", "min": 0.0, "max": 0.5, "role": "current", "number": 3, "gaps": 0 });
    assert_eq!(log["columns"][1], current);
}

#[test]
fn text_locates_rows_left_out_and_says_how_to_correct_a_guess() {
    let text = run(&["inspect", SERIAL, "--preview"]).stdout;
    for part in [
        "6 rows, from 0 s to 150 s",
        "1 row left out (too few cells): line 12",
        "unit.vbat=V",
        "--choose",
        "sensor retry",
    ] {
        assert!(text.contains(part), "'{part}' is not in: {text}");
    }
}

#[test]
fn choices_overrule_guesses_and_settle_them() {
    let choices = ["unit.vbat=mV", "unit.3=°C", "from=30", "to=2min"].map(|choice| ["--choose", choice]).concat();
    let log = run(&[&["inspect", SERIAL, "--json"], &choices[..]].concat()).json();
    assert_eq!((&log["rows"], &log["columns"][0]["max"]), (&json!(4), &json!(1.472 / 1000.0)));
    assert_eq!(log["ambiguities"], json!([]));
}

#[test]
fn bad_input_is_refused_by_name() {
    run(&["inspect", "no-such-log.csv"]).assert_refused("no-such-log.csv");
    run(&["inspect", GERMAN, "--choose", "time=Ziet"]).assert_refused("did you mean 'Zeit'");
    run(&["inspect", GERMAN, "--choose", "colour=red"]).assert_refused("time_unit");
    run(&["inspect", GERMAN, "--choose", "from=1h"]).assert_refused("runs from 0 s to 150 s");
}

#[test]
fn a_file_over_the_limit_is_refused() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(500_000_001).unwrap();
    run(&["inspect", file.path().to_str().unwrap()]).assert_refused("limit of 500 MB");
}
