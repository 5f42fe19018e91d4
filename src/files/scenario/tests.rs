use std::path::Path;

use super::*;
use crate::chip::Value;
use crate::files::presets::PRESETS;
use crate::files::{cell, source};
use crate::sim::{Bench, Lane, Speed};
use crate::trace::Span;
use crate::units::Time;

fn parse(text: &str) -> Result<Scenario, String> {
    read(&Source::new("s.ron", text)?, Path::new(""))
}

fn fixture(name: &str) -> std::path::PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/v1").join(name)
}

#[test]
fn every_preset_reads_back_the_same() {
    for preset in &PRESETS {
        let mut scenario = preset.scenario().clone();
        scenario.notes += "\nA \"quote\", a \\ and a tab:\t0.22 µF.\n  version: 9, // not a comment";
        assert_eq!(parse(&to_text(&scenario, None)), Ok(scenario), "{}", preset.name);
    }
}

#[test]
fn omitted_fields_take_defaults() {
    let part = crate::chip::part("bq2000t").unwrap();
    assert_eq!(parse("(part: bq2000t)"), Ok(Scenario::new(part, Bench::Pins)));
    assert_eq!(parse("(part: bq2000t, cell: \"lipo-500\")").unwrap().bench, Bench::Circuit);
}

#[test]
fn letter_case_line_ends_and_spellings_make_no_difference() {
    let plain = parse(
        "(part: \"bq2000t\", set: {\"r_mto\": 4700, \"c_mto\": 2.2e-7}, stimulus: [(at: 90, key: \"bat\", value: 1.5)])",
    );
    let varied = "// Mine\r\nScenario(\r\n  PART: BQ2000T, /* (\" */\r\n  Set: {R_MTO: \"4k7\", \"C_mto\": r#\"0,22 µF\"#},\r\n  \
                  Stimulus: [(At: \"1min30s\", Key: Bat, VALUE: \"1500 mV\")],\r\n)\r\n";
    assert!(plain.is_ok());
    assert_eq!(parse(varied), plain);
}

#[test]
fn a_wrong_file_gets_its_line_column_and_cause() {
    for (text, place, cause) in [
        ("(\n  part: \"bq2002e\",\n  stimulis: [],\n)", "line 3, column 3", "did you mean 'stimulus'?"),
        ("(part: \"bq2002e\",\n set: {\"batt\": 1})", "line 2, column 8", "did you mean 'bat'?"),
        ("(part: \"bq2000t\",\n set: {\"r_mto\": \"47uF\"})", "line 2, column 17", "r_mto: '47uF' is a capacitance"),
        ("(part: \"bq2000t\",\n set: {\"r_mto\": 4k7})", "line 2", "needs quotes"),
        ("(part: \"bq2000t\", set: {\"r_mto\": -5})", "column 34", "out of range"),
        ("(part: \"bq2002e\", set: {\"bat\": NaN})", "column 32", "not a voltage"),
        ("(part: \"bq2002e\", set: {\"bat\": inf})", "column 32", "not a voltage"),
        ("(part: \"bq2002e\", set: {\"bat\": 1e30})", "column 32", "out of range"),
        ("(part: \"bq2002e\", set: {\"bat\": 1, \"BAT\": 2})", "column 35", "given twice"),
        ("(part: \"bq2002e\", until: \"-1h\")", "column 26", "out of range"),
        ("(part: \"bq2003\")", "column 8", "unknown part 'bq2003'"),
        ("(until: 5)", "line 1", "'part' is missing"),
        ("(part: \"bq2002e\", expect: [\"topoff\"])", "column 28", "did you mean 'top-off'?"),
        (
            "(part: \"bq77pl157\", stimulus: [(at: 1, key: \"cells\", value: 5)])",
            "column 61",
            "cannot change during a run",
        ),
        (
            "(part: \"bq2002e\", cell: (chemistry: nimh,\n values: {\"capacty\": 2}))",
            "line 2, column 11",
            "did you mean 'capacity'?",
        ),
        (
            "(\n  version: 2,\n  part: \"bq2002e\", hologram: true)",
            "line 2, column 3",
            "version 2, from a newer release",
        ),
        ("(part: \"bq2002e\", hologram: true, version: 7)", "column 35", "version 7, from a newer release"),
        ("(version: 0, part: \"bq2002e\")", "column 11", "not a format version"),
        (&format!("(part: {}", "[".repeat(100_000)), "column 23", "nested more than 16"),
    ] {
        let error = parse(text).unwrap_err();
        assert!(error.starts_with("s.ron, line") && error.contains(place) && error.contains(cause), "{error}");
    }
}

#[test]
fn an_oversized_file_is_refused_unread() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(source::LIMIT_MB * 1_000_000 + 1).unwrap();
    assert!(open(file.path()).unwrap_err().contains("larger than the limit"));
}

/// The files under `tests/fixtures/v1` are never edited: every release must read them as this one does.
#[test]
fn the_frozen_version_1_scenario_opens_whole() {
    let scenario = open(&fixture("scenario.ron")).unwrap();
    assert_eq!((scenario.part.id, scenario.bench, scenario.until), ("bq2002e", Bench::Circuit, Time::from_secs(9000)));
    assert_eq!((&*scenario.title, &*scenario.notes), ("Frozen, version 1", "Two lines,\nwith \"quotes\" and 25 °C."));
    for (key, value) in
        [("cells", 3.0), ("rb1", 200e3), ("rt1", 4020.0), ("cell.soc", 0.2), ("chip.v_mcv", 1.95), ("cell.r0", 0.03)]
    {
        assert_eq!(scenario.number(key), Some(value), "{key}");
    }
    let steps: Vec<_> = scenario
        .stimulus()
        .iter()
        .map(|step| (step.at.as_secs(), step.until.map(Time::as_secs), step.key, step.value))
        .collect();
    let tolerances =
        [("resistors", "5%"), ("rb1", "0.1%"), ("ambient", "10 °C")].map(|(name, text)| (name, text.to_owned()));
    assert_eq!(scenario.tolerances.entries(&scenario), tolerances);
    assert_eq!(parse(&to_text(&scenario, None)).as_ref(), Ok(&scenario));
    let train = Value::Pulse { width: Time::from_millis(1), period: Some(Time::from_secs(5)) };
    let wanted = [
        (5.0, None, "inh", train),
        (60.0, Some(120.0), "ambient", Value::Number(22.0)),
        (600.5, None, "ts", Value::Number(2.4)),
        (700.0, None, "ts", Value::Auto),
        (800.0, None, "battery", Value::Word("out")),
    ];
    assert_eq!(steps, wanted);
    assert_eq!(scenario.view.lanes, [Lane { signal: "v_pack", height: 2.0 }, Lane { signal: "cc", height: 1.0 }]);
    assert_eq!((scenario.view.speed, scenario.view.position), (Speed::Times(600.0), Some(Time::from_secs(900))));
    assert_eq!(scenario.view.span, Some(Span::new(Time::from_secs(60), Time::from_secs(900))));
    assert_eq!(scenario.view.cursors, Some([Time::from_secs(100), Time::from_millis(600_500)]));

    let (_, record) = crate::sim::Engine::run(&scenario);
    assert_eq!(scenario.expectations.len(), 2);
    assert!(scenario.expectations.iter().all(|expectation| expectation.check(record.events()).passed));
}

#[test]
fn the_frozen_version_1_replay_opens_with_its_log() {
    let mut scenario = open(&fixture("replay.ron")).unwrap();
    crate::files::replay::load(&mut scenario).unwrap();
    let (_, record) = crate::sim::Engine::run(&scenario);
    assert_eq!(
        (record.end, record.trace("bat").unwrap().value_at(Time::from_secs(150))),
        (Time::from_secs(600), 1.375)
    );
}

#[test]
fn the_frozen_version_1_cell_opens_whole_and_saves_again() {
    let cell = cell::open(&fixture("cell.ron")).unwrap();
    assert_eq!(
        (&*cell.name, cell.capacity_ah, cell.r0_ohm, cell.tau1_s, cell.self_discharge_per_month),
        ("Frozen pouch", 0.35, 0.21, 45.0, 0.03)
    );
    assert_eq!(cell.ocv, [(0.0, 3.0), (0.1, 3.6), (0.5, 3.8), (1.0, 4.2)]);
    let folder = tempfile::tempdir().unwrap();
    cell::save(&cell, &folder.path().join("c.ron")).unwrap();
    assert_eq!(cell::open(&folder.path().join("c.ron")), Ok(cell));
}

#[test]
fn mutated_files_are_read_or_refused_without_a_panic() {
    let rounds = crate::files::fuzz_rounds(1500) as u64;
    let frozen = ["scenario.ron", "replay.ron"].map(|name| std::fs::read_to_string(fixture(name)).unwrap());
    let samples: Vec<String> = PRESETS.iter().map(|preset| to_text(preset.scenario(), None)).chain(frozen).collect();
    let pieces: Vec<&str> = "\" ( ) [ ] { } , : \\ r#\" /* // \n µ Ω 😀 ' - . e9 1e-320 0 99999999999999999999 None Some( pulse( auto #! .. % version:".split(' ').collect();
    let mut accepted = 0;
    for seed in 0..rounds {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut text: Vec<char> = samples[random.usize(..samples.len())].chars().collect();
        for _ in 0..random.usize(1..4) {
            let at = random.usize(..=text.len());
            let end = if random.u8(..20) == 0 { text.len() } else { (at + random.usize(..4)).min(text.len()) };
            text.splice(at..end, pieces[random.usize(..pieces.len())].chars());
        }
        let text: String = text.into_iter().collect();
        match parse(&text) {
            Ok(scenario) => {
                accepted += 1;
                assert_eq!(
                    parse(&to_text(&scenario, None)).map(|again| again.stimulus().to_vec()),
                    Ok(scenario.stimulus().to_vec()),
                    "seed {seed}"
                );
            }
            Err(error) => assert!(error.starts_with("s.ron"), "seed {seed}: {error}"),
        }
    }
    assert!(accepted > rounds / 50 && accepted < rounds / 2, "{accepted}");
}
