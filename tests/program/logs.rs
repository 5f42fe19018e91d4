//! `run --replay`, `compare` and `fit`.

use std::fs;
use std::path::Path;

use crate::run;

const NIMH: [&str; 4] = ["--chemistry", "nimh", "--cells", "4"];

fn text(path: &Path) -> &str {
    path.to_str().unwrap()
}

#[test]
fn a_scenario_moves_with_its_log_and_says_when_the_log_is_missing() {
    let root = tempfile::tempdir().unwrap();
    let (old, new) = (root.path().join("old"), root.path().join("new"));
    fs::create_dir_all(old.join("logs")).unwrap();
    let (log, saved) = (old.join("logs/hot pack.csv"), old.join("s.ron"));
    fs::write(&log, "t (min);U (mV);T (°C)\n0;5600;25\n50;5600;75\n").unwrap();
    let maps = ["--map", "bat=U/4", "--map", "ts=T:ntc(4160,none)", "--json", "--save", text(&saved)];
    let first = run(&[&["run", "--chip", "bq2002e", "--replay", text(&log)], &maps[..]].concat()).json();
    // The 103AT has 4160 Ω at 50 °C, which puts TS at V_TCO, half of VCC.
    assert_eq!(first["events"][1]["cause"], "max-temperature");

    fs::rename(&old, &new).unwrap();
    assert_eq!(run(&["run", text(&new.join("s.ron")), "--json"]).json()["events"], first["events"]);
    fs::remove_file(new.join("logs/hot pack.csv")).unwrap();
    let refused = run(&["run", text(&new.join("s.ron"))]);
    ["the log to replay is missing", "hot pack.csv"].into_iter().for_each(|words| refused.assert_refused(words));
}

#[test]
fn compare_marks_a_timer_that_runs_out_before_the_peak_and_gives_the_maps_to_repeat_a_row() {
    let table = run(&[&["compare", "builtin:sample", "--json"], &NIMH[..]].concat()).json();
    let [_, low, high] = &table["parts"].as_array().unwrap()[..3] else { unreachable!() };
    assert_eq!((&high["tm"], &high["t"], &high["verdict"]), (&"high".into(), &2400.0.into(), &"premature".into()));
    let maps = ["bat", "ts"].map(|key| format!("--map={key}={}", low["map"][key].as_str().unwrap()));
    let again = run(&["run", "--chip", "bq2002e", "--replay", "builtin:sample", &maps[0], &maps[1], "--json"]).json();
    assert_eq!((&again["events"][1]["t"], &again["events"][1]["cause"]), (&low["t"], &"peak-voltage".into()));
}

#[test]
fn fit_writes_every_row_and_a_cell_that_runs() {
    let folder = tempfile::tempdir().unwrap();
    let (cell, csv) = (folder.path().join("cell.ron"), folder.path().join("fit.csv"));
    let options = ["--constant-current", "1800mA", "--choose", "to=65min", "--out", text(&cell), "--csv", text(&csv)];
    let fit = run(&[&["fit", "builtin:sample", "--json"], &NIMH[..], &options[..]].concat()).json();
    // The sample was made with a cell of 1.8 Ah.
    assert!((fit["values"]["cell.capacity"].as_f64().unwrap() / 1.8 - 1.0).abs() < 0.1, "{fit}");
    assert!(fit["undetermined"].as_array().unwrap().contains(&"cell.r0".into()));

    let written = fs::read_to_string(csv).unwrap();
    let numbers = |line: &str| line.split(',').map(|cell| cell.parse().unwrap()).collect::<Vec<f64>>();
    let rows: Vec<_> = written.strip_prefix("time_s,measured_V,model_V\n").unwrap().lines().map(numbers).collect();
    let rms = (rows.iter().map(|row| (row[1] - row[2]).powi(2)).sum::<f64>() / rows.len() as f64).sqrt();
    assert_eq!(rows.len(), 65 * 12 + 1);
    assert!(rms < 0.003 && (rms - fit["rms_voltage"].as_f64().unwrap()).abs() < 1e-6, "{rms}");
    let charge = run(&["run", "--preset", "bq2002e-nimh", "--cell", text(&cell), "--json"]).json();
    assert_eq!(charge["events"][1]["cause"], "peak-voltage");
}

#[test]
fn bad_input_names_the_option_at_fault() {
    for (options, mentions) in [
        (&["--chemistry", "lead", "--cells", "4"][..], "--chemistry: unknown value 'lead'"),
        (&["--chemistry", "nimh", "--cells", "0"], "--cells: '0' is not a whole number from 1 to 100"),
        (&["--chemistry", "nimh", "--cells", "1"], "is the cell count 4?"),
        (&[&NIMH[..], &["--voltage", "pak_V"]].concat(), "--voltage: unknown column 'pak_V'"),
        (&[&NIMH[..], &["--current", "none"]].concat(), "--constant-current"),
        (&[&NIMH[..], &["--constant-current", "-1"]].concat(), "--constant-current: '-1' is out of range"),
    ] {
        run(&[&["fit", "builtin:sample"], options].concat()).assert_refused(mentions);
    }
    let log = tempfile::NamedTempFile::new().unwrap();
    fs::write(&log, "time_s,pack_V\n0,5\n1,6\n").unwrap();
    let path = text(log.path());
    run(&[&["fit", path, "--csv", path], &NIMH[..]].concat()).assert_refused("is the log itself");
}
