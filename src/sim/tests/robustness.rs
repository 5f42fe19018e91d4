//! Whatever a user does, a run stays finite, declared and safe.

use std::panic::catch_unwind;

use super::diagrams::{declared, offered, step};
use super::walk::Walk;
use crate::chip::{self, Application, Part};
use crate::sim::Bench;
use crate::units::Time;

/// A circuit may cycle for hours, but not fill the log.
const MOST_EVENTS_PER_STRIDE: usize = 50_000;

/// The time spent in `counted` states since the last state that is neither counted nor one of `pauses`.
fn timed_s(walk: &Walk, counted: &[&str], pauses: &[&str]) -> f64 {
    let (mut until, mut total) = (walk.moment.t, Time::ZERO);
    for event in walk.record.events().iter().rev().filter(|event| event.device == "charger") {
        if counted.contains(&event.to.name) {
            total += until - event.t;
        } else if !pauses.contains(&event.to.name) {
            break;
        }
        until = event.t;
    }
    total.as_secs()
}

/// What the datasheets forbid, judged from the pins and the log alone.
fn hazard(walk: &Walk) -> Option<&'static str> {
    let (figures, level) = (walk.scenario.figures(), |key| walk.moment.level(key).unwrap());
    let too_hot = || level("ts") < figures.get("chip.v_tco") * level("vcc") - 1e-3;
    let (too_hot, elapsed_s, limit_s) = match (walk.scenario.part.application, walk.moment.states[0].name) {
        (Application::GatedSource, state @ ("fast" | "top-off")) => {
            (too_hot(), timed_s(walk, &[state], &["inhibited"]), figures.get("chip.limit_mid"))
        }
        (Application::Buck, state @ ("fast-cc" | "fast-cv")) => {
            let mto_s = level("r_mto") * level("c_mto") * figures.get("chip.mto_factor") * 60.0;
            let elapsed_s = timed_s(walk, &["fast-cc", "fast-cv"], &["conditioning", "suspended"]);
            (too_hot(), elapsed_s, if state == "fast-cv" { 2.0 * mto_s } else { mto_s })
        }
        (Application::Linear, "precharge") => {
            (level("tj") > 165.1, timed_s(walk, &["precharge"], &["thermal-suspend"]), figures.get("chip.t_prechg"))
        }
        (Application::Linear, "fast-cc" | "fast-cv") => {
            let elapsed_s = timed_s(walk, &["fast-cc", "fast-cv"], &["taper", "thermal-suspend"]);
            (level("tj") > 165.1, elapsed_s, figures.get("chip.t_chg"))
        }
        (Application::Protector, "normal") => {
            let armed = level("cd") != 1.0 && walk.moment.mean("v_dd").unwrap() > 4.21;
            let over = ["cell1", "cell2", "cell3"].into_iter().any(|cell| level(cell) > 4.251);
            return (armed && over).then_some("an overvoltage is ignored");
        }
        _ => return None,
    };
    if too_hot { Some("charging past the cut-off") } else { (elapsed_s > limit_s + 1e-3).then_some("past the timer") }
}

fn abuse(part: &'static Part, bench: Bench, seed: u64, strides: usize) {
    let (mut walk, declared) = (Walk::new(part, bench, seed), declared(part));
    for _ in 0..strides {
        let known = walk.record.events().len();
        walk.stride();
        let new = &walk.record.events()[known..];
        assert!(new.len() <= MOST_EVENTS_PER_STRIDE, "{} events: {}", new.len(), walk.setup());
        let mut steps = new.iter().filter_map(step).chain(offered(part, &walk.moment));
        assert_eq!(steps.find(|step| !declared.contains(step)), None, "{}", walk.setup());
        assert_eq!(hazard(&walk), None, "{}", walk.setup());
        let texts = walk.moment.exits.iter().map(|exit| &exit.text).chain(new.iter().map(|event| &event.text));
        assert_eq!(
            texts.chain(&walk.moment.warnings).find(|text| text.is_empty() || text.contains("undefined")),
            None,
            "{}",
            walk.setup()
        );
    }
    assert!(walk.record.events().is_sorted_by_key(|event| event.t), "{}", walk.setup());
    for (signal, trace) in walk.record.signals.iter().zip(&walk.record.traces) {
        let (points, extent) = (trace.points(), trace.extent(walk.record.span()));
        let finite = points.iter().all(|point| point.value.is_finite()) && (extent.max - extent.min).is_finite();
        assert!(finite && points.is_sorted_by_key(|point| point.t), "{}: {}", signal.name, walk.setup());
    }
}

fn abuse_every_bench(seeds: std::ops::Range<u64>, strides: usize) {
    let mut failures = Vec::new();
    for seed in seeds {
        for (part, offset) in chip::parts().iter().zip(0..) {
            for bench in Bench::ALL {
                if catch_unwind(|| abuse(part, bench, seed * 16 + offset, strides)).is_err() {
                    failures.push((part.id, bench, seed));
                }
            }
        }
    }
    assert_eq!(failures, []);
}

#[test]
fn random_abuse_breaks_no_rule() {
    abuse_every_bench(0..3, 25);
}

#[test]
#[ignore = "takes minutes, even optimised"]
fn long_random_abuse_breaks_no_rule() {
    abuse_every_bench(3..600, 25);
}
