use std::fs;
use std::process::Command;

use crate::run;

/// A bq2002T that ends its charge on the 80-minute timer, and then tops off with 286 µs in every 4576 µs.
const TOP_OFF: [&str; 5] = ["run", "--chip", "bq2002t", "--set", "tm=low"];

fn path_in(folder: &tempfile::TempDir, name: &str) -> String {
    folder.path().join(name).to_string_lossy().into_owned()
}

#[test]
fn one_run_writes_all_four_formats_and_its_csv_reads_back() {
    let folder = tempfile::tempdir().unwrap();
    let [csv, vcd, svg, png] = ["a.csv", "a.vcd", "a.svg", "a.png"].map(|name| path_in(&folder, name));
    let files = ["--csv", &csv, "--vcd", &vcd, "--svg", &svg, "--png", &png];
    let choice = ["--range", "10min..20min", "--interval", "1min", "--signals", "i_pack,T_CELL", "--json"];
    run(&[&["run", "--preset", "reference-cccv"], &files[..], &choice].concat()).json();
    assert!(fs::read_to_string(vcd).unwrap().contains("$var real 64 # i_pack_A $end"));
    assert!(fs::read_to_string(svg).unwrap().contains(">Pack current (mA)<"));
    assert!(fs::read(png).unwrap().starts_with(b"\x89PNG"));

    let log = run(&["inspect", &csv, "--json"]).json();
    assert_eq!((log["rows"].as_u64(), log["time"]["end"].as_f64()), (Some(11), Some(1200.0)));
    assert_eq!([&log["columns"][0]["unit"], &log["columns"][1]["unit"]], ["A", "°C"]);
    assert!((log["columns"][0]["max"].as_f64().unwrap() - 0.25).abs() < 1e-3);
}

#[test]
fn days_of_edges_are_refused_with_the_ways_out() {
    let folder = tempfile::tempdir().unwrap();
    let [csv, vcd] = ["a.csv", "a.vcd"].map(|name| path_in(&folder, name));
    let args = [&TOP_OFF[..], &["--until", "200h", "--csv", &csv, "--vcd", &vcd]].concat();
    let refusal = run(&args);
    ["MB", "--range", "--pulses means", "--any-size"].into_iter().for_each(|words| refusal.assert_refused(words));
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);

    for way_out in [["--pulses", "means"], ["--range", "80min..80min1s"]] {
        assert_eq!(run(&[&args[..], &way_out].concat()).status, 0);
        assert!(fs::metadata(&vcd).unwrap().len() < 100_000);
    }
}

#[test]
fn bad_options_are_named() {
    let folder = tempfile::tempdir().unwrap();
    let csv = path_in(&folder, "a.csv");
    for (option, value, mentions) in [
        ("--range", "5min", "T0..T1"),
        ("--range", "5min..1min", "must end after"),
        ("--range", "2h..", "after the run"),
        ("--interval", "0", "1 ns"),
        ("--interval", "1ns", "--interval TIME"),
        ("--signals", "batt", "did you mean 'bat'"),
        ("--pulses", "mean", "edges, means"),
        ("--svg", &csv, "both name"),
    ] {
        run(&[&TOP_OFF[..], &["--until", "1h", "--csv", &csv, option, value]].concat()).assert_refused(mentions);
    }
}

#[test]
#[ignore = "needs vcd2fst"]
fn gtkwave_reads_the_pulses_reals_and_states() {
    let folder = tempfile::tempdir().unwrap();
    let [vcd, fst] = ["a.vcd", "a.fst"].map(|name| path_in(&folder, name));
    let choice = ["--range", "79min..80min1s", "--signals", "cc,vcc", "--vcd", &vcd];
    assert_eq!(run(&[&TOP_OFF[..], &choice].concat()).status, 0);
    assert!(Command::new("vcd2fst").args([&vcd, &fst]).output().unwrap().status.success());
    let text = String::from_utf8(Command::new("fst2vcd").arg(&fst).output().unwrap().stdout).unwrap();
    let count = |start: &str| text.lines().filter(|line| line.starts_with(start)).count();
    assert_eq!([count("sfast "), count("stop-off "), count("r5 ")], [1, 1, 1], "{text}");
    // One second holds 218.5 periods.
    assert!((218..=220).contains(&count("z")) && (218..=220).contains(&count("0")), "{text}");
}
