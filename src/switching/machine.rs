//! What the two converters have in common: each steps from one switching instant to the next.

use super::linear::{Circuit, Curve, Instant};
use crate::chip::{Cause, State, Test};

/// A stretch of time in which nothing switches.
pub struct Interval<'a> {
    pub start_s: f64,
    pub circuit: &'a Circuit,
    pub end: Instant,
    /// The inductor's current.
    pub current: Curve,
    /// The voltage that the loop watches: SNS or the output.
    pub voltage: Curve,
    /// The switch node.
    pub node: Curve,
    /// The inductor is connected to the input.
    pub on: bool,
    pub state: Option<State>,
}

/// A change of state, with the comparison behind it.
pub struct Change {
    pub at_s: f64,
    pub from: Option<State>,
    pub to: State,
    pub cause: Cause,
    pub reason: Test,
}

pub trait Observer {
    fn interval(&mut self, _: &Interval) {}
    fn change(&mut self, _: Change) {}
}

/// Looks at nothing.
impl Observer for () {}

pub trait Machine {
    fn now_s(&self) -> f64;

    /// Runs through one interval, which ends by `until_s`. True if a cycle or a burst starts at its end.
    fn step(&mut self, until_s: f64, observer: &mut impl Observer) -> bool;

    /// Calls the present t = 0, and tells the observer the present state.
    fn restart_clock(&mut self, observer: &mut impl Observer);

    /// Runs to `until_s`, or as far as `budget` intervals reach.
    fn run(&mut self, until_s: f64, budget: &mut usize, observer: &mut impl Observer) {
        while self.now_s() < until_s && *budget > 0 {
            self.step(until_s, observer);
            *budget -= 1;
        }
    }
}
