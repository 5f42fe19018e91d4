//! The window's end of the simulation thread, and the messages that pass between them.

use std::collections::VecDeque;

use crossbeam_channel::{Receiver, Sender, TrySendError, bounded};

use super::worker::Worker;
use super::{Breakpoint, Moment, Scenario, Speed, Stimulus};
use crate::chip::Value;
use crate::trace::Record;
use crate::units::Time;

#[derive(Debug)]
pub enum Command {
    /// Starts the scenario afresh and brings it to `seek` at once. Later updates carry `run`.
    Load {
        run: u64,
        scenario: Box<Scenario>,
        seek: Time,
    },
    /// Runs at the set speed, as far as this time.
    Play(Time),
    /// Runs as fast as possible to this time, or to the next event if that is asked for, and pauses.
    Skip {
        to: Time,
        or_event: bool,
    },
    Pause,
    Speed(Speed),
    PauseWhen(Option<Breakpoint>),
    /// Changes a key now. It comes back stamped with its time.
    Gesture(&'static str, Value),
    /// Asks how the bench stood at a past time.
    Recall(Time),
    #[cfg(test)]
    Panic,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Status {
    #[default]
    Paused,
    Running,
    AtBreakpoint,
    Ended,
    /// The engine has panicked with this message; loading a scenario starts a new one.
    Failed(String),
}

/// What has happened since the last update.
#[derive(Debug, Default)]
pub struct Update {
    pub run: u64,
    /// How many commands have been carried out in all.
    pub commands_done: u64,
    pub status: Status,
    /// Where a freshly loaded run is still on its way to.
    pub seeking: Option<Time>,
    pub piece: Record,
    pub moment: Option<Moment>,
    pub recalled: Option<Moment>,
    pub gestures: Vec<Stimulus>,
    /// Simulated seconds for each real one, lately.
    pub achieved: f64,
}

/// Nothing here waits.
pub struct Simulation {
    commands: Sender<Command>,
    updates: Receiver<Update>,
    /// Commands that did not fit into the channel yet.
    backlog: VecDeque<Command>,
    pub commands_sent: u64,
}

impl Simulation {
    /// `wake` is called from the thread whenever there is an update. The thread ends when this value is dropped.
    pub fn start(wake: impl Fn() + Send + 'static) -> Self {
        let ((commands, inbox), (outbox, updates)) = (bounded(256), bounded(8));
        std::thread::spawn(move || Worker::default().serve(&inbox, &outbox, wake));
        Self { commands, updates, backlog: VecDeque::new(), commands_sent: 0 }
    }

    pub fn send(&mut self, command: Command) {
        self.commands_sent += 1;
        self.backlog.push_back(command);
        self.flush();
    }

    fn flush(&mut self) {
        while let Some(command) = self.backlog.pop_front() {
            if let Err(TrySendError::Full(command)) = self.commands.try_send(command) {
                return self.backlog.push_front(command);
            }
        }
    }

    pub fn poll(&mut self) -> Option<Update> {
        self.flush();
        self.updates.try_recv().ok()
    }
}
