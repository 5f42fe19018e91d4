//! A breakpoint stops the run at the instant that it names.

use super::{assert_near, circuit, pins};
use crate::sim::{Breakpoint, Engine, Scenario, Stop};
use crate::trace::Edge;

/// The first few times at which the run stops.
fn stops_s(scenario: &Scenario, breakpoint: Breakpoint) -> Vec<f64> {
    let mut engine = Engine::new(scenario);
    let mut record = engine.empty_record();
    let next = || {
        let stop = engine.advance(scenario.until, &[breakpoint], usize::MAX, &mut record);
        (stop == Stop::Breakpoint).then(|| engine.now().as_secs())
    };
    std::iter::from_fn(next).take(4).collect()
}

fn crossing(scenario: &Scenario, signal: &str, level: f64, rising: bool) -> Breakpoint {
    Breakpoint::Crossing(scenario.signals().position(|other| other.name == signal).unwrap(), Edge { level, rising })
}

#[test]
fn on_events_and_states() {
    let scenario = pins("bq2002t", "100:inh=pulse(50s) until=3h");
    assert_eq!(stops_s(&scenario, Breakpoint::AnyEvent), [100.0, 150.0, 4850.0, 9650.0]);
    assert_eq!(stops_s(&scenario, Breakpoint::State("top-off")), [4850.0]);
    assert!(stops_s(&scenario, Breakpoint::State("pending")).is_empty());
}

#[test]
fn on_ramps_and_steps_in_one_direction() {
    let scenario = pins("bq2002d", "10..20:bat=1.9 30:bat=1.2 40:bat=1.8 50..53:bat=1.5 until=99");
    assert_eq!(stops_s(&scenario, crossing(&scenario, "bat", 1.55, true)), [13.0, 40.0]);
    assert_eq!(stops_s(&scenario, crossing(&scenario, "bat", 1.55, false)), [30.0, 52.5]);
}

#[test]
fn on_each_edge_of_a_pulse_train() {
    let scenario = pins("bq2002e", "10:bat=2.5 until=99");
    assert_eq!(stops_s(&scenario, crossing(&scenario, "cc", 0.5, true)), [11.17, 12.34, 13.51, 14.68]);
    assert_eq!(stops_s(&scenario, crossing(&scenario, "cc", 0.5, false)), [10.037, 11.207, 12.377, 13.547]);
}

#[test]
fn on_a_quantity_of_the_circuit() {
    let scenario = circuit("bq25010", "until=1h");
    let stops = stops_s(&scenario, crossing(&scenario, "q_in", 0.1, true));
    assert_eq!(stops.len(), 1);
    assert_near(stops[0], 0.1 / 0.25 * 3600.0, 1e-3);
}
