//! A workbench for Texas Instruments' battery-charger chips.
//!
//! The product is the program: its window, command line and files. `docs/architecture.md` maps the modules, each of
//! which uses only those before it in this order: units, chip, circuit, trace, sim, switching, design, files, lesson,
//! and then the two front ends, ui and cli.

mod chip;
mod circuit;
mod cli;
mod design;
mod files;
mod lesson;
mod sim;
mod switching;
mod trace;
mod ui;
mod units;

/// What `cargo bench` times. It is no part of the API, and may change in any release.
#[doc(hidden)]
pub mod workloads;

/// Runs the program with the arguments of the process.
pub fn main() -> std::process::ExitCode {
    cli::main()
}
