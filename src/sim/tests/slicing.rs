//! However a run is sliced, watched, copied or fed, it is the same run.

use fastrand::Rng;

use super::walk::Walk;
use super::{circuit, pins};
use crate::chip;
use crate::sim::{Bench, Breakpoint, Engine, Scenario};
use crate::trace::{Edge, Record};
use crate::units::Time;

#[track_caller]
pub fn assert_same(found: &Record, whole: &Record, what: &str) {
    assert_eq!(found.events(), whole.events(), "{what}");
    assert_eq!((&found.warnings, &found.samples, found.end), (&whole.warnings, &whole.samples, whole.end), "{what}");
    for ((signal, found), whole) in whole.signals.iter().zip(&found.traces).zip(&whole.traces) {
        assert_eq!(found.points(), whole.points(), "{} in {what}", signal.name);
        // A swing is recorded to 1 %, counted from wherever a piece begins.
        for t in whole.points().iter().map(|point| point.t) {
            let (found, whole) = (found.reading_at(t).ripple, whole.reading_at(t).ripple);
            let near = (found.at(t) - whole.at(t)).abs() <= 0.03 * (whole.envelope().1 - whole.envelope().0);
            assert!(near, "{} at {t}: {found:?} for {whole:?} in {what}", signal.name);
        }
    }
}

/// Stops at random times, step counts and breakpoints; looks, goes on from a copy, and joins the pieces.
fn in_pieces(scenario: &Scenario, random: &mut Rng) -> (Engine, Record) {
    let mut engine = Engine::new(scenario);
    let mut record = engine.empty_record();
    loop {
        let until = scenario.until.min(engine.now() + Time(random.i64(0..=scenario.until.0) >> random.u8(1..12)));
        let signal = random.usize(..record.signals.len());
        let level = engine.moment().readings[signal].mean * (0.99 + 0.02 * random.f64());
        let breakpoints = [Breakpoint::AnyEvent, Breakpoint::Crossing(signal, Edge { level, rising: random.bool() })];
        let mut piece = engine.empty_record();
        engine.advance(until, &breakpoints[random.usize(..=2)..], random.usize(1..300), &mut piece);
        record.append(piece);
        engine = engine.clone();
        if engine.now() == scenario.until {
            return (engine, record);
        }
    }
}

fn check(scenario: &Scenario, seed: u64, what: &str) -> Record {
    let (whole_engine, whole) = Engine::run(scenario);
    let (engine, record) = in_pieces(scenario, &mut Rng::with_seed(seed));
    assert_same(&record, &whole, what);
    assert_eq!((engine.steps(), engine.charges()), (whole_engine.steps(), whole_engine.charges()), "{what}");
    whole
}

#[test]
fn whole_charges_are_the_same_in_pieces() {
    for (scenario, seed) in [
        circuit("bq2002e", "noise_bat=2m ripple_bat=20m cell.soc=0.7 until=1h"),
        circuit("bq2002t", "cell.soc=0.7 300:inh=pulse(20s) 0..1h:ambient=30 until=1h"),
        circuit("bq2000t", "r_sns=27m cell.soc=0.7 50min:battery=out 51min:battery=in until=1h"),
        circuit("bq25012", "cell.soc=0.8 en=high 0..10min:i_load=0.1 20min:en=low until=2h"),
        circuit("bq77pl157", "cell.soc=0.9 cell2.soc_offset=0.1 until=3min"),
        pins("bq2002d", "0..100:vcc=4.2 10:inh=pulse(80s) until=100"),
        pins("bq2002g", "inh=pulse(1ms,5s) 100..300:vcc=4.2 250..400:bat=1.3 until=10min"),
    ]
    .iter()
    .zip(0..)
    {
        let record = check(scenario, seed, scenario.part.name);
        assert!(record.events().len() > record.devices().count(), "nothing happens to the {}", scenario.part.name);
    }
}

fn replay_walks(seeds: std::ops::Range<u64>) {
    for seed in seeds {
        for (part, offset) in chip::parts().iter().zip(0..) {
            for bench in Bench::ALL {
                let mut walk = Walk::new(part, bench, 1_000_000 + seed * 16 + offset);
                (0..12).for_each(|_| walk.stride());
                assert_same(&walk.record, &check(&walk.scenario, seed, &walk.setup()), &walk.setup());
            }
        }
    }
}

#[test]
fn live_changes_replay_exactly() {
    replay_walks(0..1);
}

#[test]
#[ignore = "takes a minute, even optimised"]
fn many_live_changes_replay_exactly() {
    replay_walks(1..150);
}
