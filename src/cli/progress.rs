//! Progress on a terminal, for work that takes a while.

use std::io::{IsTerminal, Write, stderr};
use std::time::{Duration, Instant};

const REDRAW: Duration = Duration::from_millis(500);

/// Silent for quick work and when stderr is not a terminal. It wipes itself when dropped.
pub struct Bar {
    label: String,
    last: Instant,
    drawn: bool,
}

impl Bar {
    pub fn new(label: String) -> Self {
        Self { label, last: Instant::now(), drawn: false }
    }

    pub fn show(&mut self, share: f32) {
        if self.last.elapsed() >= REDRAW && stderr().is_terminal() {
            let _ = write!(stderr(), "\r{} {:3.0} %", self.label, share * 100.0);
            (self.last, self.drawn) = (Instant::now(), true);
        }
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        if self.drawn {
            let _ = write!(stderr(), "\r{:1$}\r", "", self.label.chars().count() + 6);
        }
    }
}
