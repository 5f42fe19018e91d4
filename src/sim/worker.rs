//! The simulation thread. It owns the engine and paces it against the wall clock; nothing else knows of real time.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, RecvTimeoutError, Sender};

use super::simulation::Update;
use super::{Breakpoint, Command, Engine, Speed, Status, Stimulus, Stop};
use crate::chip::Value;
use crate::trace::Record;
use crate::units::Time;

/// How often a running simulation reports, and so the longest that a command waits.
const TICK: Duration = Duration::from_millis(8);
const STEPS_PER_SLICE: usize = 500;
const MOST_CHECKPOINTS: usize = 256;

#[derive(Clone, Copy, Debug, Default)]
enum Goal {
    #[default]
    Rest,
    Play(Time),
    Skip {
        to: Time,
        or_event: bool,
    },
}

#[derive(Default)]
pub struct Worker {
    engine: Option<Engine>,
    /// Copies of the engine from earlier in the run, from which any past moment is a short run away.
    checkpoints: Vec<Engine>,
    /// Where a freshly loaded run must get to before anything else.
    seek: Option<Time>,
    goal: Goal,
    /// `None` for as fast as possible.
    factor: Option<f64>,
    pause_when: Option<Breakpoint>,
    recall: Option<Time>,
    /// Builds up until the window takes it.
    update: Update,
    unsent: bool,
}

impl Worker {
    pub fn serve(mut self, inbox: &Receiver<Command>, outbox: &Sender<Update>, wake: impl Fn()) {
        let (mut last_tick, mut last_report) = (Instant::now(), Instant::now());
        let mut meter = (last_tick, Time::ZERO);
        loop {
            let resting = matches!(self.goal, Goal::Rest) && self.seek.is_none();
            let hurrying =
                !resting && (self.seek.is_some() || self.factor.is_none() || matches!(self.goal, Goal::Skip { .. }));
            let first = match (resting && !self.unsent, hurrying && !self.unsent) {
                (true, _) => inbox.recv().map_err(|_| RecvTimeoutError::Disconnected),
                (_, true) => inbox.recv_timeout(Duration::ZERO),
                _ => inbox.recv_deadline(last_tick + TICK),
            };
            if matches!(first, Err(RecvTimeoutError::Disconnected)) {
                return;
            }
            // Time that was lost to a pause or an overload is not made up for.
            let elapsed = if resting { Duration::ZERO } else { last_tick.elapsed().min(12 * TICK) };
            last_tick = Instant::now();
            if resting {
                last_report = last_tick;
            }
            let worked = catch_unwind(AssertUnwindSafe(|| {
                first.into_iter().chain(inbox.try_iter()).for_each(|command| self.obey(command));
                // Flat out, a gesture is shown before another tick is spent.
                if !hurrying || self.seek.is_some() || self.update.gestures.is_empty() {
                    self.work(elapsed);
                }
                self.look();
            }));
            if let Err(panic) = worked {
                self.update.status = Status::Failed(panic_message(&*panic));
                (self.engine, self.seek, self.goal) = (None, None, Goal::Rest);
            }
            let now = self.engine.as_ref().map_or(Time::ZERO, Engine::now);
            if resting || now < meter.1 {
                meter = (last_tick, now);
            } else if meter.0.elapsed() >= Duration::from_millis(250) {
                self.update.achieved = (now - meter.1).as_secs() / meter.0.elapsed().as_secs_f64();
                meter = (Instant::now(), now);
            }
            // A rerun that is nearly there is not shown half done.
            if self.seek.is_none() || last_report.elapsed() >= 20 * TICK {
                self.report(outbox);
                last_report = Instant::now();
                wake();
            }
        }
    }

    fn obey(&mut self, command: Command) {
        self.update.commands_done += 1;
        match command {
            Command::Load { run, scenario, seek } => {
                let engine = Engine::new(&scenario);
                let (commands_done, achieved) = (self.update.commands_done, self.update.achieved);
                self.update =
                    Update { run, commands_done, achieved, piece: engine.empty_record(), ..Update::default() };
                (self.checkpoints, self.engine) = (vec![engine.clone()], Some(engine));
                (self.seek, self.goal, self.recall) = (Some(seek), Goal::Rest, None);
            }
            Command::Play(to) => self.aim(Goal::Play(to)),
            Command::Skip { to, or_event } => self.aim(Goal::Skip { to, or_event }),
            Command::Pause => {
                self.aim(Goal::Rest);
                self.seek = self.seek.map(|_| Time::ZERO);
            }
            Command::Speed(Speed::Times(factor)) => self.factor = Some(factor),
            Command::Speed(Speed::Fastest) => self.factor = None,
            Command::PauseWhen(breakpoint) => self.pause_when = breakpoint,
            Command::Gesture(key, value) => self.gesture(key, value),
            Command::Recall(t) => self.recall = Some(t),
            #[cfg(test)]
            Command::Panic => panic!("a test asked for this"),
        }
    }

    fn aim(&mut self, goal: Goal) {
        if self.engine.is_some() {
            self.goal = goal;
            self.update.status = if matches!(goal, Goal::Rest) { Status::Paused } else { Status::Running };
        }
    }

    fn gesture(&mut self, key: &'static str, value: Value) {
        let Some(engine) = &mut self.engine else { return };
        // Round times read better in a file; slow motion needs finer ones.
        let grain = if self.factor.is_some_and(|factor| factor < 1.0) { 1000 } else { 1_000_000 };
        let from = engine.now().max(self.seek.unwrap_or(Time::ZERO));
        let stimulus = Stimulus { at: Time((from.0 / grain + 1) * grain), until: None, key, value };
        engine.add(stimulus);
        self.update.gestures.push(stimulus);
        if self.seek.is_some() {
            self.seek = Some(stimulus.at);
        } else if engine.advance(stimulus.at, self.pause_when.as_slice(), usize::MAX, &mut self.update.piece)
            == Stop::Breakpoint
        {
            (self.goal, self.update.status) = (Goal::Rest, Status::AtBreakpoint);
        }
    }

    /// Runs for at most one tick of real time.
    fn work(&mut self, elapsed: Duration) {
        let Some(engine) = &mut self.engine else { return };
        let mut breakpoints: Vec<Breakpoint> = self.pause_when.into_iter().collect();
        let (target, last) = match (self.seek, self.goal) {
            (Some(seek), _) => {
                breakpoints.clear();
                (seek, Time::NEVER)
            }
            (None, Goal::Rest) => return,
            (None, Goal::Play(to)) => (
                self.factor.map_or(to, |factor| to.min(engine.now() + Time::seconds(elapsed.as_secs_f64() * factor))),
                to,
            ),
            (None, Goal::Skip { to, or_event }) => {
                breakpoints.extend(or_event.then_some(Breakpoint::AnyEvent));
                (to, to)
            }
        };
        let started = Instant::now();
        let stop = loop {
            let stop = engine.advance(target, &breakpoints, STEPS_PER_SLICE, &mut self.update.piece);
            keep_checkpoint(&mut self.checkpoints, engine);
            if stop != Stop::OutOfSteps || started.elapsed() >= TICK {
                break stop;
            }
        };
        let skipping = matches!(self.goal, Goal::Skip { .. });
        let status = match stop {
            Stop::Full => Status::Ended,
            Stop::Breakpoint if skipping => Status::Paused,
            Stop::Breakpoint => Status::AtBreakpoint,
            Stop::Arrived if engine.now() >= last => {
                if skipping {
                    Status::Paused
                } else {
                    Status::Ended
                }
            }
            Stop::Arrived => return self.seek = None,
            Stop::OutOfSteps => return,
        };
        (self.goal, self.seek, self.update.status) = (Goal::Rest, None, status);
    }

    fn look(&mut self) {
        let Some(engine) = &mut self.engine else { return };
        self.update.moment = Some(engine.moment());
        if let Some(t) = self.recall.take().map(|t| t.clamp(Time::ZERO, engine.now())) {
            let mut past =
                self.checkpoints[self.checkpoints.partition_point(|past| past.now() <= t).max(1) - 1].clone();
            past.share_stimulus(engine);
            past.run_until(t, &mut Record::default());
            self.update.recalled = Some(past.moment());
        }
    }

    /// Hands the update over if there is room, and otherwise goes on adding to it.
    fn report(&mut self, outbox: &Sender<Update>) {
        (self.unsent, self.update.seeking) = (outbox.is_full(), self.seek);
        if !self.unsent {
            let Update { run, commands_done, achieved, ref status, ref piece, .. } = self.update;
            let mut piece = Record::new(piece.signals.clone());
            piece.end = self.update.piece.end;
            let next = Update { run, commands_done, achieved, status: status.clone(), piece, ..Update::default() };
            // An error means that the window has gone, which the command channel will say too.
            let _ = outbox.send(std::mem::replace(&mut self.update, next));
        }
    }
}

pub fn panic_message(panic: &dyn std::any::Any) -> String {
    let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
    message.unwrap_or("unknown cause").into()
}

/// Keeps copies at even intervals of work, twice as far apart whenever there are too many.
fn keep_checkpoint(checkpoints: &mut Vec<Engine>, engine: &Engine) {
    let spacing = (engine.steps() / (MOST_CHECKPOINTS as u64 / 2)).max(STEPS_PER_SLICE as u64);
    if checkpoints.last().is_some_and(|last| engine.steps() >= last.steps() + spacing) {
        checkpoints.push(engine.clone());
    }
    if checkpoints.len() > MOST_CHECKPOINTS {
        *checkpoints = std::mem::take(checkpoints).into_iter().step_by(2).collect();
    }
}
