//! The window's copy of the run: what the simulation thread has reported so far.

use crate::chip::Value;
use crate::sim::{Breakpoint, Command, Engine, Moment, Scenario, Simulation, Speed, Status, Stimulus};
use crate::trace::Record;
use crate::units::Time;

pub struct Live {
    simulation: Simulation,
    /// Numbers the loads, so that reports of an earlier run are told apart.
    run: u64,
    /// The run that `record` belongs to. The old one stays on screen until the new one reports.
    recorded_run: u64,
    pub record: Record,
    /// The bench at the end of the record.
    pub moment: Moment,
    recalled: Option<Moment>,
    asked_for: Option<Time>,
    pub status: Status,
    pub speed: Speed,
    pub achieved: f64,
    pub pause_when: Option<Breakpoint>,
    /// An earlier run, drawn faintly behind this one.
    pub ghost: Option<Record>,
    /// Gestures on their way, so that a control does not jump back meanwhile.
    pending: Vec<(&'static str, Value)>,
    commands_done: u64,
    /// Where a rerun is on its way to.
    seeking: Option<Time>,
}

impl Live {
    pub fn new(ctx: &egui::Context, scenario: &Scenario) -> Self {
        let ctx = ctx.clone();
        let (moment, record) = Self::first_instant(scenario);
        Self {
            simulation: Simulation::start(move || ctx.request_repaint()),
            run: 0,
            recorded_run: 0,
            record,
            moment,
            recalled: None,
            asked_for: None,
            status: Status::Paused,
            speed: scenario.view.speed,
            achieved: 0.0,
            pause_when: None,
            ghost: None,
            pending: Vec::new(),
            commands_done: 0,
            seeking: None,
        }
    }

    fn first_instant(scenario: &Scenario) -> (Moment, Record) {
        let mut engine = Engine::new(scenario);
        let mut record = engine.empty_record();
        engine.run_until(Time::ZERO, &mut record);
        (engine.moment(), record)
    }

    pub fn now(&self) -> Time {
        self.seeking.unwrap_or(self.moment.t)
    }

    pub fn is_running(&self) -> bool {
        self.status == Status::Running
    }

    /// Whether the thread has carried out every command, and the record is of the present scenario.
    pub fn is_current(&self) -> bool {
        self.commands_done == self.simulation.commands_sent && self.seeking.is_none()
    }

    /// Runs the scenario from the start to `seek`, and leaves it paused.
    pub fn load(&mut self, scenario: &Scenario, seek: Time) {
        // The views must never see a moment that has other keys or signals than the scenario.
        if !self.moment.suits(scenario) {
            (self.moment, self.record) = Self::first_instant(scenario);
            self.set_pause_when(None);
        }
        self.run += 1;
        (self.recalled, self.asked_for, self.status, self.seeking) = (None, None, Status::Paused, Some(seek));
        self.simulation.send(Command::Load { run: self.run, scenario: Box::new(scenario.clone()), seek });
    }

    pub fn play(&mut self, until: Time) {
        self.command(Command::Play(until), Status::Running);
    }

    pub fn pause(&mut self) {
        self.command(Command::Pause, Status::Paused);
    }

    pub fn skip(&mut self, to: Time, or_event: bool) {
        self.command(Command::Skip { to, or_event }, Status::Running);
    }

    fn command(&mut self, command: Command, status: Status) {
        if !matches!(self.status, Status::Failed(_)) {
            self.status = status;
            self.simulation.send(command);
        }
    }

    pub fn toggle_ghost(&mut self) {
        self.ghost = if self.ghost.is_some() { None } else { Some(self.record.clone()) };
    }

    pub fn set_speed(&mut self, speed: Speed) {
        self.speed = speed;
        self.simulation.send(Command::Speed(speed));
    }

    pub fn set_pause_when(&mut self, breakpoint: Option<Breakpoint>) {
        self.pause_when = breakpoint;
        self.simulation.send(Command::PauseWhen(breakpoint));
    }

    pub fn gesture(&mut self, key: &'static str, value: Value) {
        self.expect(key, value);
        self.simulation.send(Command::Gesture(key, value));
    }

    /// Shows this value for the key until the thread has caught up.
    pub fn expect(&mut self, key: &'static str, value: Value) {
        self.pending.retain(|(other, _)| *other != key);
        self.pending.push((key, value));
    }

    pub fn pending(&self, key: &str) -> Option<Value> {
        self.pending.iter().find(|(other, _)| *other == key).map(|(_, value)| *value)
    }

    /// Asks for the bench at a past time, or lets go of it.
    pub fn recall(&mut self, t: Option<Time>) {
        match t {
            _ if t == self.asked_for => {}
            Some(t) => self.simulation.send(Command::Recall(t)),
            None => self.recalled = None,
        }
        self.asked_for = t;
    }

    /// The past moment that was asked for, once it has come.
    pub fn recalled(&self) -> Option<&Moment> {
        self.recalled.as_ref()
    }

    /// Takes in what the thread has reported, and gives the gestures that it has stamped.
    pub fn poll(&mut self) -> Vec<Stimulus> {
        let mut gestures = Vec::new();
        while let Some(update) = self.simulation.poll() {
            self.commands_done = update.commands_done;
            if update.run != self.run {
                continue;
            }
            if std::mem::replace(&mut self.recorded_run, update.run) != update.run {
                self.record = Record::new(update.piece.signals.clone());
            }
            self.record.append(update.piece);
            (self.achieved, self.seeking) = (update.achieved, update.seeking);
            gestures.extend(update.gestures);
            if let Some(moment) = update.moment {
                self.moment = moment;
            }
            if self.asked_for.is_some() && update.recalled.is_some() {
                self.recalled = update.recalled;
            }
            if self.is_current() {
                self.status = update.status;
                self.pending.clear();
            }
        }
        gestures
    }

    #[cfg(test)]
    pub fn make_the_engine_panic(&mut self) {
        self.simulation.send(Command::Panic);
    }
}
