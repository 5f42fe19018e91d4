//! `switching`: results, tests, files and refusals.

use super::{Output, run};

fn switching(arguments: &str) -> Output {
    run(&["switching"].into_iter().chain(arguments.split(' ')).collect::<Vec<_>>())
}

#[test]
fn reports_the_hysteretic_loop_and_flags_a_slow_one() {
    let result = switching("BQ2000T r_f=2k2 --json").json();
    assert!((result["frequency"].as_f64().unwrap() / 75.9e3 - 1.0).abs() < 0.01, "{result}");
    assert!(result["warnings"][0].as_str().unwrap().contains("100 kHz"), "{result}");
}

#[test]
fn reports_the_mode_and_the_events_of_a_test() {
    let result = switching("bq25010 r1=300k r2=100k test=start-up --json").json();
    assert_eq!(result["mode"], "pwm");
    assert!((result["v_out"].as_f64().unwrap() - 2.0).abs() < 1e-3, "{result}");
    assert_eq!([&result["events"][1]["to"], &result["events"][1]["cause"]], ["soft-start", "enabled"]);
}

#[test]
fn prints_readable_results_plots_and_keys() {
    let text = switching("bq25012 i_load=5m --plots").stdout;
    assert!(text.contains("Steady state (pfm)") && text.contains("Efficiency against i_load, FPWM high"), "{text}");
    let keys = switching("bq25011 --keys").stdout;
    assert!(keys.contains("c_out") && keys.contains("Losses:") && !keys.contains("\nr1 "), "{keys}");
}

#[test]
fn writes_a_netlist_with_the_given_values() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("stage.cir");
    run(&["switching", "bq2000t", "l=150u", "--netlist", path.to_str().unwrap(), "--json"]).json();
    assert!(std::fs::read_to_string(path).unwrap().contains(".param l=1.5e-4\n"));
}

#[test]
fn writes_the_waveforms() {
    let folder = tempfile::tempdir().unwrap();
    let [table, picture] = ["waves.csv", "waves.svg"].map(|name| folder.path().join(name).display().to_string());
    run(&["switching", "bq25012", "i_load=5m", "--csv", &table, "--svg", &picture, "--json"]).json();
    let table = std::fs::read_to_string(table).unwrap();
    assert!(table.lines().next().unwrap().contains("i_l") && table.contains("pfm"), "{table}");
    assert!(std::fs::read_to_string(picture).unwrap().contains("comp high"));
}

#[test]
fn refuses_values_that_cannot_work() {
    for (arguments, mentions) in [
        ("bq2000t v_in=3 v_bat=4", "v_in: 3 V cannot drive"),
        ("bq2000t test=line-step v_step=4", "v_step"),
        ("bq2000t c_hys=0", "c_hys"),
        ("bq2000t l=0", "l: '0' is out of range"),
        ("bq25012 l=10n", "l and c_out resonate"),
        ("bq25012 r1=100k", "unknown key 'r1'"),
        ("bq25012 c_out=10uH", "c_out"),
        ("bq25012 fpwm", "KEY=VALUE"),
        ("bq2002e", "bq2000t, bq25010, bq25011, bq25012"),
    ] {
        switching(arguments).assert_refused(mentions);
    }
}
