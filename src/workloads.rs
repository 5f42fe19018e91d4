//! The jobs that the benchmarks time, each with enough of its result to show that it was done right.

use std::time::{Duration, Instant};

use crate::chip::Value;
use crate::files::presets;
use crate::sim::{Command, Engine, Scenario, Simulation, Speed};
use crate::switching::reference::CASES;
use crate::units::Time;

const BUILT_IN: &str = "the workload is valid";

fn preset(name: &str, until_s: f64) -> Scenario {
    let mut scenario = presets::find(name).expect(BUILT_IN);
    scenario.until = Time::seconds(until_s);
    scenario
}

/// The reference charge with chip logic and recording. It gives the times of constant voltage, taper and the end.
pub fn cccv() -> impl Fn() -> Vec<f64> {
    let scenario = preset("reference-cccv", 9500.0);
    move || {
        Engine::run(&scenario)
            .1
            .events()
            .iter()
            .filter(|event| event.from.is_some())
            .map(|event| event.t.as_secs())
            .collect()
    }
}

/// 80 minutes of 2 A top-off pulses into a 2 Ah cell. It gives the charge that they carried, in Ah.
pub fn top_off() -> impl Fn() -> f64 {
    // The fourth sample sees the step on TS, and its window closes 18.18 ms later.
    const START_S: f64 = 4.0 * 19.0 + 0.01818;
    let mut scenario = preset("bq2002t-nimh", START_S + 4800.0);
    for (key, value) in
        [("cells", "1"), ("rb1", "0"), ("rb2", "1M"), ("i_source", "2"), ("cell.capacity", "2"), ("cell.soc", "0.5")]
    {
        scenario.set_text(key, value).expect(BUILT_IN);
    }
    for (when, value) in [("70", "1.5"), ("80", "auto")] {
        scenario.add_text(when, "ts", value).expect(BUILT_IN);
    }
    move || {
        let (_, record) = Engine::run(&scenario);
        let charge = record.trace("q_in").expect(BUILT_IN);
        charge.value_at(record.end) - charge.value_at(Time::seconds(START_S))
    }
}

/// Each switching case: its name, a job that solves every cycle of `seconds`, and a netlist that does the same.
pub fn switching(seconds: f64) -> impl Iterator<Item = (&'static str, impl Fn() -> usize, String)> {
    CASES.iter().map(move |case| {
        (case.name, move || case.simulate(seconds).expect(BUILT_IN), case.netlist(seconds).expect(BUILT_IN))
    })
}

/// Frames of a 1920×1080 window that shows this much of a circuit preset, in six lanes.
pub fn frames(seconds: f64) -> impl FnMut() -> usize {
    let mut scenario = preset("bq2002t-nimh", seconds);
    scenario.view.position = Some(scenario.until);
    crate::ui::headless_frames(scenario, [1920.0, 1080.0])
}

/// A simulation thread that runs flat out through a dense pulse train. Each call moves a slider, and gives the seconds
/// until the update that shows the change has come back.
pub fn gesture() -> impl FnMut() -> f64 {
    let mut scenario = preset("synchronized-sampling", Time::LONGEST.as_secs());
    scenario.add_text("6", "inh", "pulse(100us,1ms)").expect(BUILT_IN);
    let mut simulation = Simulation::start(|| {});
    simulation.send(Command::Load { run: 1, scenario: Box::new(scenario), seek: Time::ZERO });
    simulation.send(Command::Speed(Speed::Fastest));
    simulation.send(Command::Play(Time::LONGEST));
    let mut volts = 3.5;
    move || {
        // Lets the thread get back into its work, at no fixed phase.
        let until = Instant::now() + Duration::from_micros(fastrand::u64(10_000..20_000));
        while Instant::now() < until {
            simulation.poll();
        }
        let start = Instant::now();
        volts += 1e-4;
        simulation.send(Command::Gesture("ts", Value::Number(volts)));
        while simulation.poll().and_then(|update| update.moment?.level("ts")) != Some(volts) {
            std::thread::yield_now();
        }
        start.elapsed().as_secs_f64()
    }
}

/// The name of each preset, and the bytes of its record, events included, when it is run for this long.
pub fn record_sizes(seconds: f64) -> impl Iterator<Item = (&'static str, usize)> {
    presets::PRESETS.iter().map(move |entry| {
        let (_, record) = Engine::run(&preset(entry.name, seconds));
        let events: usize = record.events().iter().map(|event| size_of_val(event) + event.text.capacity()).sum();
        (entry.name, record.bytes() + events)
    })
}
