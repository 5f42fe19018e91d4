//! The simulation thread gives the run that the engine gives alone, at any speed.

use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use super::slicing::assert_same;
use super::{circuit, moment_at, pins};
use crate::chip::Value;
use crate::sim::{Breakpoint, Command, Engine, Moment, Scenario, Simulation, Speed, Status};
use crate::trace::Record;
use crate::units::Time;

/// Only so that a hang fails the test.
const PATIENCE: Duration = Duration::from_secs(120);

/// Stands in for the window.
struct Client {
    simulation: Simulation,
    woken: Receiver<()>,
    /// Takes in the gestures as they come back.
    scenario: Scenario,
    record: Record,
    recalled: Option<Moment>,
}

impl Client {
    fn new(scenario: &Scenario, speed: Speed) -> Self {
        let (wake, woken) = channel();
        let mut simulation = Simulation::start(move || wake.send(()).unwrap_or(()));
        simulation.send(Command::Load { run: 1, scenario: Box::new(scenario.clone()), seek: Time::ZERO });
        simulation.send(Command::Speed(speed));
        let record = Engine::new(scenario).empty_record();
        Self { simulation, woken, scenario: scenario.clone(), record, recalled: None }
    }

    /// Gives the status once the thread has obeyed and come to rest.
    fn ask(&mut self, command: Command) -> Status {
        self.simulation.send(command);
        loop {
            while let Some(update) = self.simulation.poll() {
                self.record.append(update.piece);
                update.gestures.into_iter().for_each(|gesture| self.scenario.add(gesture));
                self.recalled = update.recalled.or(self.recalled.take());
                if update.commands_done == self.simulation.commands_sent && update.status != Status::Running {
                    return update.status;
                }
            }
            self.woken.recv_timeout(PATIENCE).unwrap();
        }
    }
}

#[test]
fn speed_changes_nothing() {
    let brief = pins("bq77pl157", "cells=18 c_cd=2n 1ms:cell18=4.3 50ms:cell18=3.7 until=0.1");
    let long = circuit("bq2002e", "noise_bat=1m cell.soc=0.7 until=1h");
    for (scenario, speed) in [
        (&brief, Speed::Times(1.0)),
        (&brief, Speed::Times(600.0)),
        (&long, Speed::Times(20_000.0)),
        (&long, Speed::Times(100_000.0)),
        (&long, Speed::Fastest),
    ] {
        let mut client = Client::new(scenario, speed);
        assert_eq!(client.ask(Command::Play(scenario.until)), Status::Ended);
        assert!(client.record.events().len() > client.record.devices().count());
        assert_same(&client.record, &Engine::run(scenario).1, &format!("{speed:?}"));
    }
}

#[test]
fn gestures_made_in_flight_replay_exactly() {
    let mut client = Client::new(&circuit("bq2002t", "until=20min"), Speed::Times(10_000.0));
    for (minutes, key, word) in [(2, "inh", "high"), (4, "inh", "low"), (6, "thermistor", "shorted")] {
        client.ask(Command::Skip { to: Time::from_secs(60 * minutes), or_event: false });
        client.simulation.send(Command::Play(Time::from_secs(60 * minutes + 60)));
        client.ask(Command::Gesture(key, Value::Word(word)));
    }
    client.ask(Command::Play(client.scenario.until));
    assert_eq!(client.scenario.stimulus().len(), 3);
    assert_eq!(client.record.events().len(), 4);
    assert_same(&client.record, &Engine::run(&client.scenario).1, "the replay");
}

#[test]
fn it_stops_where_asked_and_recalls_the_past() {
    let scenario = pins("bq2002g", "0..1h:bat=1.76 until=3h");
    let mut client = Client::new(&scenario, Speed::Fastest);
    assert_eq!(client.ask(Command::Skip { to: scenario.until, or_event: true }), Status::Paused);
    assert_eq!(client.record.end, Time::from_secs(80 * 60));
    client.ask(Command::PauseWhen(Some(Breakpoint::State("trickle"))));
    assert_eq!(client.ask(Command::Play(scenario.until)), Status::AtBreakpoint);
    assert_eq!(client.record.end, Time::from_secs(160 * 60));
    client.ask(Command::Recall(Time::from_secs(1000)));
    let (recalled, direct) = (client.recalled.unwrap(), moment_at(&scenario, 1000.0));
    assert_eq!((recalled.t, recalled.readings, recalled.exits), (direct.t, direct.readings, direct.exits));
}

#[test]
fn a_panic_is_reported_and_the_next_load_runs() {
    let scenario = pins("bq2002d", "until=2h");
    let mut client = Client::new(&scenario, Speed::Fastest);
    assert!(matches!(client.ask(Command::Panic), Status::Failed(_)));
    client.record = Engine::new(&scenario).empty_record();
    client.ask(Command::Load { run: 2, scenario: Box::new(scenario.clone()), seek: Time::ZERO });
    assert_eq!(client.ask(Command::Play(scenario.until)), Status::Ended);
    assert_eq!(client.record.events(), Engine::run(&scenario).1.events());
}
