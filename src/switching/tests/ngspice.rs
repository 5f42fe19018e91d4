//! ngspice runs the exported netlists unchanged, and agrees to 1 %.

use std::process::Command;

use super::{assert_within, setup};
use crate::switching::reference::CASES;

/// What ngspice prints for this netlist, under the names that a study uses.
fn run(netlist: &str) -> Vec<(String, f64)> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("stage.cir");
    std::fs::write(&path, netlist).unwrap();
    let output = Command::new("ngspice").arg("-b").arg(&path).output().expect("ngspice is installed");
    let [stdout, stderr] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    let names = netlist.lines().find_map(|line| line.strip_prefix("print ")).unwrap().split(' ');
    let printed =
        |name: &str| stdout.lines().rev().find_map(|line| line.strip_prefix(name)?.strip_prefix(" = ")?.parse().ok());
    names
        .map(|name| {
            let value = printed(name).unwrap_or_else(|| panic!("no {name} from\n{netlist}\n{stdout}\n{stderr}"));
            (name.replace("f_switch", "frequency").replace("f_burst", "burst_frequency"), value)
        })
        .collect()
}

fn compare(cases: &[&str]) {
    for arguments in cases {
        let setup = setup(arguments);
        let study = setup.study().unwrap();
        for (name, theirs) in run(&setup.netlist().unwrap()) {
            let ours = study.get(&name);
            println!("{arguments}: {name} {:+.3} %", 100.0 * (ours / theirs - 1.0));
            if ours == 0.0 {
                assert!(theirs.abs() < 1e-6, "{arguments}: {name} is {theirs}");
            } else {
                assert_within(0.01, ours, theirs, &format!("{arguments}: {name}"));
            }
        }
    }
}

#[test]
#[ignore = "needs ngspice"]
fn the_hysteretic_buck_agrees() {
    compare(&[
        "bq2000t",
        "bq2000t delay=300n",
        "bq2000t r_f=2k2",
        "bq2000t v_in=24 v_bat=8.4 l=100u r_sns=0.1 r_f=470 c_f=2n2 c_hys=6p8 delay=120n",
        "bq2000t v_in=9 v_bat=7.2 l=470u r_sns=0.025 v_diode=0.7 vcc=4.5",
        "bq2000t v_bat=1.3 l=6u8 delay=50n",
    ]);
}

#[test]
#[ignore = "needs ngspice"]
fn the_synchronous_buck_agrees_on_its_clock() {
    compare(&[
        "bq25012 i_load=150m fpwm=high",
        "bq25012 v_bat=2.7 i_load=2m l=22u c_out=4u7 esr=0.2 fpwm=high",
        "bq25012 l=4u7 i_load=75m",
        "bq25012 i_load=300m",
        "bq25011 v_bat=4.2 i_load=120m",
        "bq25011 v_bat=3.2",
        "bq25010 r1=280k r2=200k c_out=22u dcr=0 esr=0 corner=max",
    ]);
}

#[test]
#[ignore = "needs ngspice"]
fn the_synchronous_buck_agrees_in_power_save_mode() {
    compare(&[
        "bq25012 i_load=5m",
        "bq25012 v_bat=4.2 i_load=30m",
        "bq25011 v_bat=4 i_load=10m l=22u c_out=4u7",
        "bq25010 r1=280k r2=200k c_out=22u i_load=1m",
    ]);
}

#[test]
#[ignore = "needs ngspice"]
fn the_benchmarks_netlists_are_about_as_coarse_as_one_percent_allows() {
    for case in &CASES {
        let study = case.setup().unwrap().study().unwrap();
        let cycles = study.get("frequency") * 1e-3;
        assert!(case.simulate(1e-3).unwrap() as f64 >= 2.0 * cycles - 1.0, "{}", case.name);
        for (name, theirs) in run(&case.netlist(1e-3).unwrap()) {
            println!("{}: {name} {:+.3} %", case.name, 100.0 * (study.get(&name) / theirs - 1.0));
            assert_within(0.015, theirs, study.get(&name), case.name);
        }
    }
}
