use proptest::prelude::*;

use super::*;
use crate::design::calc::Given;
use crate::sim::Engine;
use crate::trace::{Event, Record};
use crate::units::Time;

fn request(line: &str) -> Result<Request, String> {
    let pairs: Vec<_> = line.split_whitespace().map(|pair| pair.split_once('=').unwrap()).collect();
    Request::new(&Given::read(keys(), &pairs)?)
}

fn designed(part: &str, line: &str) -> Design {
    design(&request(line).unwrap(), chip::part(part).unwrap()).unwrap_or_else(|cause| panic!("{line}: {cause}"))
}

fn first<'a>(record: &'a Record, cause: &str) -> &'a Event {
    record.events().iter().find(|event| event.cause.name == cause).unwrap_or_else(|| panic!("no {cause}"))
}

fn at(record: &Record, signal: &str, t: Time) -> f64 {
    record.trace(signal).unwrap().value_at(t)
}

#[track_caller]
fn assert_near(got: f64, want: f64, share: f64) {
    assert!((got - want).abs() <= share * want.abs(), "got {got}, want {want}");
}

#[test]
fn everyday_requests_get_the_fitting_part_and_pass_every_rule() {
    for (line, part) in [
        ("chemistry=nimh cells=4 capacity=2000mAh", "bq2002t"),
        ("chemistry=nimh cells=4 capacity=2000mAh rate=0.5", "bq2002e"),
        ("chemistry=li-ion cells=2 capacity=2.5", "bq2000t"),
        ("chemistry=li-ion cells=1 capacity=180mAh v_out=1.8", "bq25012"),
        ("chemistry=li-ion cells=1 capacity=180mAh v_out=2.5", "bq25010"),
        ("purpose=protector chemistry=li-ion cells=13 capacity=5", "bq77pl157"),
    ] {
        let best = candidates(&request(line).unwrap()).remove(0);
        assert_eq!((best.part.id, best.level()), (part, Level::Pass), "{line}: {}", best.remark());
        let scenario = best.design.unwrap().scenario;
        let (_, record) = Engine::run(&scenario);
        assert!(!scenario.expectations.is_empty() && record.warnings.is_empty(), "{line}: {:?}", record.warnings);
        assert!(scenario.expectations.iter().all(|expected| expected.check(record.events()).passed), "{line}");
    }
}

#[test]
fn a_part_that_does_not_suit_says_why() {
    for (line, part, why) in [
        ("chemistry=li-ion cells=1", "bq2002e", "overcharge Li-ion"),
        ("chemistry=li-ion cells=1 capacity=3", "bq25010", "not 1.5 A"),
        ("chemistry=li-ion cells=1 capacity=0.2 v_out=1.8", "bq25011", "fixed at 3.3 V"),
        ("chemistry=li-ion cells=3 supply=12", "bq2000t", "The supply is 12 V"),
        ("rate=0.5", "bq2002t", "No level of TM"),
        ("chemistry=li-ion cells=1 capacity=6 rate=1.3", "bq2000t", "ended by temperature-rate"),
        ("t_min=20 t_max=35", "bq2000t", "make t_max at least"),
        ("purpose=protector chemistry=li-ion cells=4 supply=17.2", "bq77pl157", "4.3 V"),
    ] {
        let part = chip::part(part).unwrap();
        let candidate = Candidate { part, design: design(&request(line).unwrap(), part) };
        assert!(
            candidate.level() == Level::Failure && candidate.remark().contains(why),
            "{line}: {}",
            candidate.remark()
        );
    }
    assert!(request("v_cell=4.1").unwrap_err().contains("v_cell does not apply"));
}

#[test]
fn every_net_joins_at_least_two_terminals() {
    const OUTSIDE: [&str; 3] = ["VIN", "IN", "CELL"];
    for (part, line) in [
        ("bq2002e", "rate=0.5"),
        ("bq2000t", ""),
        ("bq25010", "chemistry=li-ion cells=1 capacity=0.2 v_out=2.5"),
        ("bq25012", "chemistry=li-ion cells=1 capacity=0.2"),
        ("bq77pl157", "purpose=protector chemistry=li-ion cells=13"),
    ] {
        let design = designed(part, line);
        let third = |item: &Item| if let Symbol::Block(net) = item.symbol { Some(net.to_owned()) } else { None };
        let on_items = design.items.iter().flat_map(|item| item.nets.iter().cloned().chain(third(item)));
        let nets: Vec<String> = on_items.chain(design.chips.iter().flat_map(|chip| chip.nets.clone())).collect();
        for net in nets.iter().filter(|net| !net.is_empty() && !OUTSIDE.iter().any(|start| net.starts_with(start))) {
            assert!(nets.iter().filter(|other| *other == net).count() >= 2, "{part}: {net} goes nowhere");
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 8, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_li_ion_buck_design_gives_its_current_and_voltage(
        cells in 1..8, capacity in 0.5..6.0_f64, rate in 0.3..1.0_f64, v_cell in 4.05..4.2_f64,
    ) {
        let line = format!("chemistry=li-ion cells={cells} capacity={capacity} rate={rate} v_cell={v_cell}");
        let design = designed("bq2000t", &line);
        let (_, record) = Engine::run(&design.scenario);
        if record.events().iter().any(|event| event.cause.name == "temperature-rate") {
            // Near 1C a large cell warms fast enough to pass for full nickel, and the design must say so.
            prop_assert!(rate > 0.8 && rules::worst(&design.findings) == Level::Failure);
            return Ok(());
        }
        // The ripple of the hysteretic loop moves the mean by a few percent.
        assert_near(at(&record, "i_pack", Time::from_secs(600)), rate * capacity, 0.05);
        assert_near(at(&record, "v_pack", first(&record, "min-current").t - Time::from_secs(1)), v_cell * f64::from(cells), 0.005);
    }

    #[test]
    fn a_linear_design_gives_its_current_and_output(capacity in 0.12..0.5_f64, rate in 0.5..1.0_f64, v_out in 0.8..3.0_f64) {
        let line = format!("chemistry=li-ion cells=1 capacity={capacity} rate={rate} v_out={v_out}");
        let mut scenario = designed("bq25010", &line).scenario;
        scenario.set_text("fpwm", "high").unwrap();
        let (engine, record) = Engine::run(&scenario);
        assert_near(at(&record, "i_out", Time::from_secs(600)), rate * capacity, 0.016);
        assert_near(at(&record, "v_out", Time::from_secs(600)), v_out, 0.012);
        prop_assert!(engine.state(0).name == "done" && engine.charges()[0].final_soc > 0.98);
    }

    #[test]
    fn a_nickel_design_fills_its_pack_and_keeps_its_window(
        part in prop::sample::select(vec!["bq2002e", "bq2002g", "bq2002d", "bq2002t", "bq2000t"]),
        cells in 1..12, capacity in 0.8..4.0_f64, t_min in 0.0..12.0_f64, t_max in 46.0..58.0_f64,
    ) {
        let design = designed(part, &format!("cells={cells} capacity={capacity} t_min={t_min} t_max={t_max}"));
        prop_assert_eq!(design.trials[0].level, Level::Pass, "{}", design.trials[0].outcome);

        // With next to no current the pack follows the air, too slowly for ΔT/Δt, from cold to hot.
        let mut scenario = design.scenario;
        let cold_limit = scenario.part.figure("chip.v_ltf").is_some();
        for (key, value) in [("i_source", "1u"), ("r_sns", "100"), ("c_mto", "1u"), ("tm", "mid"), ("noise_bat", "0"), ("bat", "1.4")] {
            let _absent_on_some_parts = scenario.set_text(key, value);
        }
        scenario.set_text("ambient", if cold_limit { "-5" } else { "30" }).unwrap();
        scenario.add_text("0..150min", "ambient", "75").unwrap();
        scenario.until = Time::from_secs(160 * 60);
        let (_, record) = Engine::run(&scenario);
        prop_assert!((at(&record, "t_sensor", first(&record, "max-temperature").t) - t_max).abs() < 1.0);
        prop_assert!(!cold_limit || (at(&record, "t_sensor", first(&record, "qualified").t) - t_min).abs() < 1.0);
    }

    #[test]
    fn a_buck_designs_timer_runs_as_long_as_calculated(rate in 0.3..2.0_f64) {
        let design = designed("bq2000t", &format!("rate={rate}"));
        let wanted_s = design.answers.iter().find_map(|answer| answer.outcome("mto")).unwrap().exact;
        let mut scenario = design.scenario;
        scenario.set_text("ts", "1.8").unwrap();
        scenario.until = Time::seconds(2.0 * wanted_s);
        let (_, record) = Engine::run(&scenario);
        assert_near(first(&record, "max-time").t.as_secs(), wanted_s, 0.025);
        prop_assert_eq!(first(&record, "max-time").to.name, "top-off");
    }

    #[test]
    fn a_protector_design_trips_after_its_delay(cells in 3..=18, t_delay in 0.2..5.0_f64) {
        let design = designed("bq77pl157", &format!("purpose=protector chemistry=li-ion cells={cells} t_delay={t_delay}"));
        prop_assert_eq!(rules::worst(&design.findings), Level::Pass);
        let (_, record) = Engine::run(&design.scenario);
        let entered = |state| record.events().iter().find(|event| event.to.name == state).unwrap().t;
        // Half of the widest step of E12.
        assert_near((entered("fault") - entered("timing")).as_secs(), t_delay, 0.12);
    }
}
