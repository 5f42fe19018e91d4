//! Scenarios, the engine that runs them, and the thread that paces it.

mod chatter;
mod engine;
mod expect;
mod layout;
mod model;
mod pace;
mod scenario;
mod simulation;
mod stimulus;
mod summary;
mod tolerances;
mod tracks;
mod view;
mod warnings;
mod worker;

#[cfg(test)]
mod tests;

pub use engine::{Breakpoint, Engine, Moment, Stop};
pub use expect::{Expectation, Verdict};
pub use layout::{Bench, Layout};
pub use scenario::{Replay, Scenario};
pub use simulation::{Command, Simulation, Status};
pub use stimulus::Stimulus;
pub use summary::Charge;
pub use tolerances::{Class, Margin, Tolerances};
pub use view::{Lane, Speed, View};
pub use worker::panic_message;
