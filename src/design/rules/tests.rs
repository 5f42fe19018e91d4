use proptest::prelude::*;

use super::Level::{Failure, Pass, Warning};
use super::*;
use crate::chip::{self, Kind};
use crate::circuit::cell::library;
use crate::sim::{self, Engine};
use crate::trace::Record;
use crate::units::Time;

/// A part, then a library cell or `pins`, then settings.
fn scenario(line: &str) -> Scenario {
    let words: Vec<&str> = line.split(' ').collect();
    let cell = library().iter().find(|(name, _)| *name == words[1]);
    let bench = if cell.is_some() { sim::Bench::Circuit } else { sim::Bench::Pins };
    let mut scenario = Scenario::new(chip::part(words[0]).unwrap(), bench);
    cell.into_iter().for_each(|(_, cell)| scenario.set_cell(cell.clone()));
    for (key, value) in words[2..].iter().map(|pair| pair.split_once('=').unwrap()) {
        scenario.set_text(key, value).unwrap();
    }
    scenario
}

fn level(scenario: &Scenario, rule: &str) -> Option<Level> {
    check(scenario).iter().find(|finding| finding.rule == rule).map(|finding| finding.level)
}

#[test]
fn each_rule_passes_warns_and_fails_where_the_figures_say() {
    let cases = [
        ("chemistry", "bq2002e nimh-aa", Pass),
        ("chemistry", "bq2002e lipo-500", Failure),
        ("chemistry", "bq25010 nimh-aa", Failure),
        // 1.8 Ah needs 113 min at 1 A and 76 min at 1.5 A; TM low allows 80 min, and 70 min at worst.
        ("timer", "bq2002e nimh-aa i_source=1", Failure),
        ("timer", "bq2002e nimh-aa i_source=1.5", Warning),
        ("timer", "bq2002e nimh-aa i_source=1.8", Pass),
        ("timer", "bq2000t nimh-aa r_mto=200k", Warning),
        ("timer", "bq25010 lg-m50", Failure),
        ("tm", "bq2002e nimh-aa i_source=0.9", Warning),
        ("tm", "bq2002e nimh-aa i_source=0.9 tm=mid", Pass),
        ("tm", "bq2002t nimh-aa i_source=1.8 tm=mid", Failure),
        ("tm", "bq2002t pins tm=1.2", Failure),
        ("temperature-rate", "bq2002t nimh-aa i_source=0.5", Warning),
        ("temperature-rate", "bq2002t nimh-aa i_source=1.8", Pass),
        ("top-off", "bq2000t pins c_mto=100n", Failure),
        ("top-off", "bq2000t pins c_mto=68n", Warning),
        ("top-off", "bq2000t pins c_mto=150n", Pass),
        ("trickle", "bq2000t nimh-aa r_sns=27m r_mto=200k", Warning),
        ("load", "bq25012 lipo-500 load=40m", Failure),
        ("load", "bq25012 lipo-500 en=high i_load=10m", Pass),
        ("nickel-voltage", "bq2000t nimh-aa rb1=200k", Failure),
        ("nickel-voltage", "bq2000t nimh-aa rb1=230k", Warning),
        ("nickel-voltage", "bq2000t nimh-aa", Pass),
        ("regulation", "bq2000t lg-m50 cells=2 rb1=330k", Failure),
        ("regulation", "bq2000t lg-m50 cells=2 rb1=320k", Warning),
        ("regulation", "bq25010 lipo-500", Pass),
        ("protector", "bq77pl157 lg-m50 cells=4 v_source=17", Failure),
        ("protector", "bq77pl157 lg-m50 cells=4 v_source=16.8", Warning),
        ("protector", "bq77pl157 lg-m50 cells=4 v_source=16.6", Pass),
        ("protector", "bq2000t lg-m50 cells=3 rb1=530k", Warning),
        ("protector", "bq77pl157 pins cell2=4.21", Warning),
        ("supply", "bq2002e nimh-aa v_source=6", Failure),
        ("supply", "bq2002e nimh-aa v_source=7.5", Warning),
        ("supply", "bq25010 pins ac=4.2", Failure),
        // 3.5 V × 0.5 A × 46.87 °C/W is 82 °C.
        ("junction", "bq25010 lipo-500 ac=6.5 r_set=1k61 ambient=45", Failure),
        ("junction", "bq25010 lipo-500 ac=6.5 r_set=1k61 ambient=40", Warning),
        ("junction", "bq25010 pins", Pass),
        ("temperature-limits", "bq2002e nimh-aa rt1=2k", Failure),
        ("temperature-limits", "bq2000t lg-m50", Warning),
        ("ambient", "bq2000t nimh-aa ambient=-10", Warning),
        ("rate", "bq25010 lipo-120", Warning),
        ("ranges", "bq2000t pins r_mto=1k", Warning),
        ("ranges", "bq2002d pins vcc=8", Failure),
        ("ranges", "bq25010 pins r_set=1k6", Pass),
    ];
    for (rule, line, want) in cases {
        assert_eq!(level(&scenario(line), rule), Some(want), "{rule} on {line}");
    }
    assert!(RULES.iter().all(|(rule, ..)| cases.iter().any(|case| case.0 == *rule)));
}

#[test]
fn closer_components_clear_a_warning_that_came_from_tolerance() {
    for (line, rule) in [("bq2000t lg-m50 cells=2 rb1=320k", "regulation"), ("bq2000t pins c_mto=68n", "top-off")] {
        let mut close = scenario(line);
        close.set_tolerance("resistors", "0.1%").unwrap();
        close.set_tolerance("capacitors", "2%").unwrap();
        assert_eq!(level(&close, rule), Some(Pass));
    }
}

#[test]
fn a_failure_that_a_rule_foretells_happens_on_the_bench() {
    for (rule, line, happens) in [
        ("nickel-voltage", "bq2000t nimh-aa rb1=200k", "fast-cv"),
        ("timer", "bq2002e nimh-aa i_source=1", "top-off by max-time"),
        ("load", "bq25012 lipo-500 load=40m", "fault by charge-timeout"),
        ("protector", "bq77pl157 lg-m50 cells=4 v_source=17", "fault by overvoltage"),
    ] {
        let scenario = scenario(line);
        assert_eq!(level(&scenario, rule), Some(Failure));
        let verdict = sim::Expectation::parse(happens, scenario.part).unwrap().check(Engine::run(&scenario).1.events());
        assert!(verdict.passed, "{line}: {}", verdict.found);
    }
}

#[test]
fn the_rules_follow_a_value_that_changes_during_the_run() {
    let mut scenario = scenario("bq2000t pins");
    scenario.add_text("10s", "c_mto", "100n").unwrap();
    let mut engine = Engine::new(&scenario);
    for (seconds, want) in [(5, Pass), (15, Failure)] {
        engine.run_until(Time::from_secs(seconds), &mut Record::default());
        assert_eq!(level(&as_it_stands(&scenario, &engine.moment()), "top-off"), Some(want));
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn extreme_values_give_findings_in_words_and_numbers(
        part in 0..9_usize,
        cell in 0..9_usize,
        ends in prop::collection::vec((0..45_usize, any::<bool>()), 0..6),
    ) {
        let cell = library().get(cell).map_or("pins", |(name, _)| name);
        let mut scenario = scenario(&format!("{} {cell}", chip::parts()[part].id));
        for (index, top) in ends {
            if let Some(key @ chip::Key { kind: Kind::Number { accepted, .. }, .. }) = scenario.keys().nth(index) {
                scenario.set(key, Value::Number(if top { accepted.1 } else { accepted.0 }));
            }
        }
        for Finding { level, reason, remedy, .. } in check(&scenario) {
            prop_assert!(!reason.contains("undefined") && !reason.contains("NaN") && !remedy.contains("undefined"), "{reason}");
            prop_assert_eq!(remedy.is_empty(), level == Pass);
        }
    }
}
