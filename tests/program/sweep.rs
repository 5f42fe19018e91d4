use crate::run;

const SWEEP: [&str; 5] = ["sweep", "--preset", "reference-cccv", "--runs", "40"];

#[test]
fn a_seed_repeats_and_its_longest_run_can_be_saved_and_run() {
    let with = |more: &[&str]| run(&[&SWEEP[..], &["--until", "6h", "--json"], more].concat()).json();
    let swept = with(&["--seed", "7"]);
    assert!(swept == with(&["--seed", "7"]) && swept["spreads"] != with(&["--seed", "8"])["spreads"]);
    assert_eq!(swept["outcomes"].as_object().unwrap().values().filter_map(|count| count.as_u64()).sum::<u64>(), 40);

    let folder = tempfile::tempdir().unwrap();
    let (file, time) =
        (folder.path().join("longest.ron").to_string_lossy().into_owned(), &swept["spreads"]["charge_time"]);
    with(&["--seed", "7", "--run", &time["max_run"].to_string(), "--save", &file]);
    assert_eq!(run(&["run", &file, "--json"]).json()["charges"][0]["end"], time["max"]);
}

#[test]
fn the_summary_states_its_assumption_and_what_varied() {
    let text = run(&SWEEP).stdout;
    for wanted in ["evenly", "Charge time", "Chip corners", "3.188 kΩ to 3.252 kΩ"] {
        assert!(text.contains(wanted), "{wanted} is not in {text}");
    }
}

#[test]
fn bad_options_are_named() {
    for (option, value, mentions) in [
        ("--runs", "0", "1 to 1000000"),
        ("--tolerance", "resistor=1%", "did you mean 'resistors'"),
        ("--tolerance", "resistors=5", "percentage"),
        ("--tolerance", "r_set=100%", "0 % to 90 %"),
        ("--tolerance", "ambient=-5", "below zero"),
        ("--tolerance", "ambient=5%", "in °C"),
        ("--distribution", "flat", "uniform, normal"),
    ] {
        run(&[&SWEEP[..3], &[option, value]].concat()).assert_refused(mentions);
    }
}

#[test]
fn a_changed_preset_runs_on_until_its_charge_ends() {
    // 3 Ah at 250 mA needs 11 h, so the 5 h timer ends every charge, long after the preset's own 2.5 h.
    let outcomes = |more: &[&str]| {
        run(&[&SWEEP[..], &["--set", "cell.capacity=3", "--json"], more].concat()).json()["outcomes"].clone()
    };
    assert_eq!(outcomes(&[])["charge-timeout"], 40);
    assert_eq!(outcomes(&["--until", "2h"])["never-ended"], 40);
}
