use super::*;
use crate::chip::part;
use crate::sim::{Bench, Engine};

fn bench(name: &str, bench: Bench, settings: &[(&str, &str)]) -> Scenario {
    let mut scenario = Scenario::new(part(name).unwrap(), bench);
    settings.iter().for_each(|(key, value)| scenario.set_text(key, value).unwrap());
    scenario
}

fn sweep(scenario: &Scenario, runs: usize, tolerances: &[(&str, &str)]) -> Sweep {
    let settings = Settings { runs, seed: 7, ..Settings::default() };
    let scenario = &mut scenario.clone();
    tolerances.iter().for_each(|(name, text)| scenario.set_tolerance(name, text).unwrap());
    Sweep::new(scenario, settings).unwrap()
}

fn results(sweep: &Sweep) -> Results {
    sweep.run(&Progress::default()).unwrap()
}

/// A nickel charge that is nearly over, and so quick to simulate.
fn nearly_full() -> Scenario {
    bench("bq2002t", Bench::Circuit, &[("cell.soc", "85%"), ("tm", "high")])
}

#[test]
fn a_timer_spreads_as_its_resistor_and_capacitor_do() {
    // The datasheet's time limit is 35,988 min for each ΩF.
    let nominal_s = 35_988.0 * 60.0 * 2e3 * 10e-9;
    let scenario = bench("bq2000t", Bench::Pins, &[("r_mto", "2k"), ("c_mto", "10n")]);
    let sweep = sweep(&scenario, 600, &[("chip", "0"), ("resistors", "5%")]);
    let results = results(&sweep);
    assert_eq!(results.outcomes, [Outcome { name: "max-time", count: 600, first_run: 1 }]);
    let [spread] = &results.spreads[..] else { panic!("the pin bench has only a time") };
    let [low, .., high] = spread.ranks.map(|rank| rank.value / nominal_s);
    assert!((0.95 * 0.9..0.88).contains(&low) && (1.13..1.05 * 1.1).contains(&high), "{low} to {high}");
    assert!((spread.mean / nominal_s - 1.0).abs() < 0.01);
    assert_eq!(spread.bins.iter().map(|bin| bin.count()).sum::<usize>(), 600);

    // Variances go with the square of the tolerance: 100 to 25.
    assert_eq!(spread.influences.len(), 2);
    for (influence, (name, share, effect)) in spread.influences.iter().zip([("c_mto", 0.8, 0.1), ("r_mto", 0.2, 0.05)])
    {
        assert_eq!(sweep.parameters[influence.parameter].name, name);
        assert!((influence.share - share).abs() < 0.03 && (influence.effect / nominal_s - effect).abs() < 0.002);
    }
}

#[test]
fn a_threshold_splits_the_outcomes_by_its_range() {
    // V_PROTECT is 4.200 V to 4.250 V, so 4.2125 V trips a quarter of all chips.
    let sweep = sweep(&bench("bq77pl157", Bench::Pins, &[("cell1", "4.2125")]), 800, &[]);
    let results = results(&sweep);
    assert_eq!(results.outcomes.iter().map(|outcome| outcome.name).collect::<Vec<_>>(), [NEVER_ENDED, "overvoltage"]);
    assert!((results.share(&results.outcomes[1]) - 0.25).abs() < 0.05);
    assert_eq!(sweep.parameters[results.outcome_influences[0].parameter].name, "chip.v_protect");
    assert_eq!(results.corners.map(|(_, sample)| sample.outcome), ["overvoltage", NEVER_ENDED, NEVER_ENDED]);
}

#[test]
fn any_number_of_threads_gives_the_same_results() {
    let sweep = sweep(&nearly_full(), 40, &[("cell", "10%")]);
    let on =
        |threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| results(&sweep));
    assert_eq!(on(1), on(5));
}

#[test]
fn a_draw_depends_only_on_the_seed_the_run_and_the_parameter() {
    let rb1 = |sweep: &Sweep, run| sweep.scenario(run).number("rb1").unwrap();
    let (usual, other) = (sweep(&nearly_full(), 10, &[]), sweep(&nearly_full(), 99, &[("chip", "0"), ("vcc", "2%")]));
    let reseeded = Sweep { settings: Settings { seed: 8, ..usual.settings.clone() }, ..usual.clone() };
    assert_eq!(rb1(&usual, 3), rb1(&other, 3));
    assert!(rb1(&usual, 3) != rb1(&usual, 4) && rb1(&usual, 3) != rb1(&reseeded, 3));
}

#[test]
fn a_run_opened_in_full_is_the_charge_that_was_counted() {
    let sweep = sweep(&nearly_full(), 3, &[("ambient", "5")]);
    for (run, sample) in (1..).zip(results(&sweep).samples) {
        let charge = Engine::run(&sweep.scenario(run)).0.charges()[0];
        let (end, cause) = charge.end.unwrap();
        let whole = [(end - charge.start).as_secs(), charge.peak_c, charge.final_soc];
        assert_eq!((sample.outcome, Metric::ALL.map(|metric| sample.value(metric).unwrap())), (cause.name, whole));
    }
}

#[test]
fn the_peak_takes_in_the_warming_after_the_current_stops() {
    let scenario = bench("bq2002d", Bench::Circuit, &[("cell.soc", "85%"), ("tm", "high")]);
    let sample = Sample::of(&scenario, &Progress::default()).unwrap();
    let record = Engine::run(&scenario).1;
    let (t_cell, peak_c) = (record.trace("t_cell").unwrap(), sample.value(Metric::PeakTemperature).unwrap());
    assert!(peak_c > t_cell.value_at(record.events()[1].t) + 0.5);
    assert_eq!(peak_c, t_cell.extent(record.span()).max);
}

#[test]
fn an_error_follows_a_key_through_its_stimulus() {
    let mut scenario = nearly_full();
    scenario.add_text("1min", "i_source", "0.9").unwrap();
    let specimen = sweep(&scenario, 1, &[]).scenario(1);
    let (first, Value::Number(later)) = (specimen.number("i_source").unwrap(), specimen.stimulus()[0].value) else {
        panic!("the step is to a number")
    };
    assert!(first != 1.8 && (first / later - 2.0).abs() < 1e-5);
}

#[test]
fn chosen_figures_and_corners_stay_as_chosen() {
    let varied = |settings| {
        let sweep = sweep(&bench("bq2002e", Bench::Pins, settings), 1, &[]);
        sweep.parameters.iter().map(|parameter| parameter.name).collect::<Vec<_>>()
    };
    assert!(varied(&[]).contains(&"chip.v_mcv") && !varied(&[("chip.v_mcv", "2")]).contains(&"chip.v_mcv"));
    assert!(varied(&[("corner", "max")]).is_empty());
}

#[test]
fn draws_have_the_stated_spread() {
    // 1/√3, and a third less the 1.3 % that cutting off the tails takes.
    for (distribution, deviation) in [(Distribution::Uniform, 0.577), (Distribution::Normal, 0.329)] {
        let draws: Vec<f64> = (0..20_000).map(|run| distribution.draw(&mut draw::stream(1, run, "rb1"))).collect();
        let rms = (draws.iter().map(|draw| draw * draw).sum::<f64>() / 20_000.0).sqrt();
        assert!((rms - deviation).abs() < 0.006 && draws.iter().all(|draw| draw.abs() <= 1.0), "{rms}");
    }
}

#[test]
fn an_unpowered_chip_never_starts() {
    let results = results(&sweep(&bench("bq2002e", Bench::Pins, &[("vcc", "0")]), 30, &[]));
    assert_eq!((results.outcomes[0].name, results.outcomes[0].count, results.spreads.len()), ("never-started", 30, 0));
}

#[test]
fn a_cancel_stops_it_early() {
    let (sweep, progress) = (sweep(&nearly_full(), MOST_RUNS, &[]), Progress::default());
    std::thread::scope(|scope| {
        let running = scope.spawn(|| sweep.run(&progress));
        while progress.done() == 0 && !running.is_finished() {
            std::thread::yield_now();
        }
        progress.cancel();
        assert_eq!(running.join().unwrap(), None);
    });
    assert!(progress.done() < MOST_RUNS);
}
