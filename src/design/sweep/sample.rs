//! One run of a sweep: its first charge, and no more.

use super::Progress;
use crate::sim::{Bench, Breakpoint, Engine, Scenario, Stop};
use crate::trace::Record;
use crate::units::{Time, Unit, digits};

/// The outcomes of runs in which nothing ended a charge.
pub const NEVER_ENDED: &str = "never-ended";
pub const NEVER_STARTED: &str = "never-started";

const STEPS_BETWEEN_CHECKS: usize = 10_000;
/// A nickel cell warms for minutes after its current stops. Warming later than this is not the charge's doing.
const LONGEST_SOAK: Time = Time::from_secs(1800);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Metric {
    ChargeTime,
    PeakTemperature,
    FinalCharge,
}

impl Metric {
    pub const ALL: [Self; 3] = [Self::ChargeTime, Self::PeakTemperature, Self::FinalCharge];

    pub fn name(self) -> &'static str {
        ["charge_time", "peak_temperature", "final_soc"][self as usize]
    }

    pub fn label(self) -> &'static str {
        ["Charge time", "Peak temperature", "Final charge"][self as usize]
    }

    pub fn help(self) -> &'static str {
        match self {
            Self::ChargeTime => "From the start of the charge to what ended it, without any top-off.",
            Self::PeakTemperature => "Of the hottest cell, with the warming that follows the charge.",
            Self::FinalCharge => "The state of charge after any top-off. Over 100 %, a Li-ion cell is overcharged.",
        }
    }

    pub fn unit(self) -> Unit {
        [Unit::Second, Unit::Celsius, Unit::Fraction][self as usize]
    }

    pub fn text(self, value: f64) -> String {
        digits(value, self.unit(), 4)
    }

    /// A difference, with its sign.
    pub fn change_text(self, change: f64) -> String {
        let in_minutes = self == Self::ChargeTime && change.abs() >= 60.0;
        let size =
            if in_minutes { digits(change / 60.0, Unit::Other("min"), 2) } else { digits(change, self.unit(), 2) };
        format!("{}{size}", if change < 0.0 { "" } else { "+" })
    }

    /// Differences below this are the solver's, or too small to matter.
    pub(super) fn resolution(self) -> f64 {
        [1e-3, 1e-2, 1e-3][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sample {
    /// The cause that first ended the charge.
    pub outcome: &'static str,
    values: [Option<f64>; 3],
}

impl Sample {
    /// A charge that never ended has no time, and the pin bench has no cell.
    pub fn value(&self, metric: Metric) -> Option<f64> {
        self.values[metric as usize]
    }

    /// `None` if the sweep was cancelled.
    pub(super) fn of(scenario: &Scenario, progress: &Progress) -> Option<Self> {
        let (mut engine, has_cell) = (Engine::new(scenario), scenario.bench == Bench::Circuit);
        let advance = |engine: &mut Engine, until, steps| {
            // A fresh record each time, so that events cannot pile up.
            let stop = || engine.advance(until, &[Breakpoint::AnyEvent], steps, &mut Record::default());
            (!progress.is_cancelled()).then(stop).map(|stop| matches!(stop, Stop::Breakpoint | Stop::OutOfSteps))
        };
        while !is_over(&engine) && advance(&mut engine, scenario.until, STEPS_BETWEEN_CHECKS)? {}

        let peak_c = |engine: &Engine| engine.charges().first().map(|charge| charge.peak_c);
        let (soaked, mut before) = (scenario.until.min(engine.now() + LONGEST_SOAK), None);
        while has_cell && std::mem::replace(&mut before, peak_c(&engine)) < before && advance(&mut engine, soaked, 4)? {
        }

        let Some(&charge) = engine.moment().charges.first() else {
            return Some(Self { outcome: NEVER_STARTED, values: [None; 3] });
        };
        let time_s = charge.end.map(|(end, _)| (end - charge.start).as_secs());
        Some(Self {
            outcome: charge.end.map_or(NEVER_ENDED, |(_, cause)| cause.name),
            values: [time_s, has_cell.then_some(charge.peak_c), has_cell.then_some(charge.final_soc)],
        })
    }
}

/// Whether the first charge has ended, along with any top-off.
fn is_over(engine: &Engine) -> bool {
    match engine.charges() {
        [] => false,
        [first] => first.end.is_some() && engine.state(0).phase.effort() == 0,
        _ => true,
    }
}
