//! `run`, `presets`, and starting with no display.

use serde_json::json;

use crate::run;

fn words(line: &str) -> crate::Output {
    run(&line.split(' ').collect::<Vec<_>>())
}

#[test]
fn events_and_probes_come_as_json() {
    let result =
        words("run --chip BQ2002G --set tm=low --set tm=mid --at 0:10:00:ts=2.5 --probe 700 --until 20min --json")
            .json();
    assert_eq!((&result["events"][0]["from"], &result["events"][0]["to"]), (&json!(null), &json!("fast")));
    assert_eq!((&result["events"][1]["t"], &result["events"][1]["cause"]), (&json!(600.0), &json!("max-temperature")));
    assert_eq!(result["probes"][0]["states"], json!({"charger": "trickle"}));
    assert_eq!(result["probes"][0]["signals"]["cc"], json!({"level": "z", "width": 0.073, "period": 1.17}));
}

#[test]
fn a_failed_expectation_exits_with_1_and_says_what_happened() {
    let expect = |text| run(&["run", "--chip", "bq2002d", "--until", "2h", "--expect", text]);
    assert_eq!(expect("done by max-time between 109 and 111 min").status, 0);
    let failed = expect("done by temperature-rate");
    assert_eq!(failed.status, 1);
    assert!(
        failed.stdout.contains("FAILED  done by temperature-rate (found done by max-time at 110 min)"),
        "{}",
        failed.stdout
    );
}

#[test]
fn a_saved_run_gives_the_same_events() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("saved.ron").display().to_string();
    let options = "run --preset noisy-peak --set seed=5 --set cell.r0=33m --at 1min..3min:ambient=31.7 --at 1h:battery=out --json --save";
    let first = run(&[&options.split(' ').collect::<Vec<_>>()[..], &[&file]].concat()).json();
    assert!(first["events"].as_array().unwrap().len() >= 3);
    assert_eq!(run(&["run", &file, "--json"]).json()["events"], first["events"]);
}

#[test]
fn bad_input_names_the_key_the_value_and_what_is_accepted() {
    for (line, mentions) in [
        ("run", "--preset NAME"),
        ("run --preset peak-detecton", "did you mean 'peak-detection'?"),
        (
            "run --chip bq2002e --set tm=medium",
            "tm: 'medium' is not a voltage (such as 1.4 or 50mV); it also takes low, mid, high",
        ),
        ("run --chip bq2002e --set bat", "KEY=VALUE"),
        ("run --chip bq2002e --at bat=1", "TIME:KEY=VALUE"),
        ("run --chip bq2002e --at 9..5:bat=1", "before its start"),
        ("run --chip bq2002e --at 5:inh=pulse(2s,1s)", "period longer than its width"),
        ("run --chip bq2002e --until -5", "--until"),
        ("run --chip bq2002e --until 1 --probe 2", "after the end"),
        ("run --chip bq25010 --at 1..2:ce=high", "ce cannot ramp"),
        ("run --chip bq77pl157 --set cell5=4 --set cells=4", "cell5 does not exist in a pack of 4"),
        ("run --chip bq2002e --until 1 --save no/such/folder/s.ron", "cannot write no/such/folder/s.ron"),
    ] {
        words(line).assert_refused(mentions);
    }
}

#[test]
fn a_replayed_log_is_never_overwritten() {
    let log = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(log.path(), "time_s,cell_V\n0,1.3\n60,1.4\n").unwrap();
    let path = log.path().to_str().unwrap();
    for option in ["--csv", "--save"] {
        run(&["run", "--chip", "bq2002e", "--replay", path, "--map", "bat=cell_V", option, path])
            .assert_refused("is the log itself");
    }
}

#[test]
fn an_export_never_replaces_the_scenario() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(file.path(), r#"(part: "bq2002e", until: 1)"#).unwrap();
    let path = file.path().to_str().unwrap();
    run(&["run", path, "--csv", path]).assert_refused("is the scenario itself");
    run(&["run", "--chip", "bq2002e", "--save", path, "--svg", path]).assert_refused("is the scenario itself");
    assert_eq!(run(&["run", path, "--json"]).json()["part"], "bq2002e");
}

#[test]
fn a_saved_scenario_survives_a_western_code_page_and_a_second_byte_order_mark() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let path = file.path().to_str().unwrap();
    let first = run(&["run", "--preset", "reference-cccv", "--set", "r_set=2 kω", "--save", path, "--json"]).json();
    let text = std::fs::read_to_string(path).unwrap();
    let western = encoding_rs::WINDOWS_1252.encode(&text).0.into_owned();
    for bytes in [western, format!("\u{feff}\u{feff}{text}").into_bytes()] {
        std::fs::write(path, bytes).unwrap();
        assert_eq!(run(&["run", path, "--json"]).json()["events"], first["events"]);
    }
}

#[test]
fn a_stated_charge_replaces_a_deep_discharge_unless_that_is_stated_too() {
    for (more, soc) in [("", 0.5), (" --set cell.condition=deeply-discharged", 0.0)] {
        let result =
            words(&format!("run --preset bq25010-lipo --until 1 --probe 0 --json --set cell.soc=0.5{more}")).json();
        assert!((result["probes"][0]["signals"]["soc"].as_f64().unwrap() - soc).abs() < 1e-6, "{more}");
    }
}

#[test]
fn presets_are_listed_with_their_part_and_bench() {
    let listed = words("presets --json").json();
    let reference = listed.as_array().unwrap().iter().find(|preset| preset["name"] == "reference-cccv").unwrap();
    assert_eq!((&reference["chip"], &reference["bench"]), (&json!("bq25010"), &json!("circuit")));
}

#[cfg(target_os = "linux")]
#[test]
fn with_no_display_it_says_what_to_do() {
    let mut program = std::process::Command::new(env!("CARGO_BIN_EXE_charger-workbench"));
    let output =
        program.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").env_remove("WAYLAND_SOCKET").output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(2));
    assert!(
        message.contains("cannot open a window") && message.contains("--help") && !message.contains("panicked"),
        "{message}"
    );
}
