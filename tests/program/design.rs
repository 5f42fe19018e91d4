use crate::run;

const NIMH: [&str; 4] = ["design", "chemistry=nimh", "cells=4", "capacity=2000mAh"];

#[test]
fn a_saved_design_passes_its_check_and_its_run() {
    let folder = tempfile::tempdir().unwrap();
    let [bench, list] = ["a.ron", "a.csv"].map(|name| folder.path().join(name).display().to_string());
    let design = run(&[&NIMH[..], &["--chip", "bq2002e", "--save", &bench, "--csv", &list, "--json"]].concat()).json();
    assert_eq!((&design["bench"]["tm"], &design["bench"]["i_source"]), (&"low".into(), &2.0.into()));
    assert_eq!(design["candidates"].as_array().unwrap().len(), 9);
    assert_eq!(run(&["check", &bench, "--strict", "--json"]).json()["passed"], true);
    assert_eq!(run(&["run", &bench]).status, 0);

    // The 103AT is 4.16 kΩ at the 50 °C cutoff, where TS must be half of VCC.
    let list = std::fs::read_to_string(list).unwrap();
    assert!(
        list.starts_with("\u{feff}Reference,Quantity,") && list.contains("RT1,1,4.12 kΩ,±1 %,VCC to TS,"),
        "{list}"
    );
}

#[test]
fn a_failed_rule_exits_1_and_a_warning_only_when_strict() {
    let slow = run(&["check", "--preset", "bq2002e-nimh", "--set", "i_source=1"]);
    assert!(slow.status == 1 && slow.stdout.contains("lengthen the timer"), "{}", slow.stdout);
    let marginal = ["check", "--chip", "bq2000t", "--set", "c_mto=68n"];
    let status = |more: &[&str]| run(&[&marginal, more].concat()).status;
    assert_eq!([status(&[]), status(&["--strict"]), status(&["--strict", "--tolerance", "c_mto=2%"])], [0, 1, 0]);
    assert_eq!(run(&[&NIMH[..], &["supply=5"]].concat()).status, 1);
}

#[test]
fn a_request_that_cannot_be_met_is_refused_with_the_reason() {
    run(&["design", "cells=4"]).assert_refused("needs chemistry, capacity");
    run(&[&NIMH[..], &["--chip", "bq25010"]].concat()).assert_refused("Li-ion only");
    run(&[&NIMH[..], &["purpose=protector"]].concat()).assert_refused("no part suits");
    run(&["check", "--chip", "bq2000t", "--tolerance", "resistors=5"]).assert_refused("resistors");
}

#[test]
fn the_report_is_one_file_with_the_schematic_the_rules_and_the_plots() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("report.html").display().to_string();
    assert_eq!(run(&[&NIMH[..], &["--chip", "bq2000t", "--html", &path]].concat()).status, 0);
    let html = std::fs::read_to_string(path).unwrap();
    for wanted in ["<title>Schematic</title>", ">R_SNS</text>", "Nickel pack and V_MCV", "50 mV / 2 A", "top-off"] {
        assert!(html.contains(wanted), "the report lacks {wanted}");
    }
    // The schematic, the wiring, the run, TS and the ending rate.
    assert_eq!(html.matches("<svg").count(), 5);
    assert!(!html.contains("src=") && !html.contains("href="));
}
