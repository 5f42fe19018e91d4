//! Runs a converter until it repeats itself, and measures whole cycles of it.

use super::machine::{Change, Interval, Machine, Observer};
use crate::chip::State;
use crate::trace::Extent;

/// Two measurements in a row that differ by less than this share are of the steady state.
const SETTLED: f64 = 2e-4;
/// The longest stretch, in intervals, that is let pass between two measurements.
const LONGEST_WAIT: usize = 1 << 14;
/// The most intervals that one burst may take.
const LONGEST_BURST: usize = 1 << 15;

/// Sums over the intervals seen.
#[derive(Clone, Debug)]
pub struct Meter {
    pub current_a: Extent,
    pub voltage_v: Extent,
    /// Whether the state changed, or the measurement never came to repeat.
    pub irregular: bool,
    seconds: f64,
    on_s: f64,
    coulombs: f64,
    input_coulombs: f64,
    volt_seconds: f64,
    /// Cycles or bursts.
    patterns: usize,
    turn_ons: usize,
    first_on: Option<bool>,
    last_on: bool,
    seconds_in: Vec<(State, f64)>,
}

impl Meter {
    fn new() -> Self {
        Self {
            current_a: Extent::EMPTY,
            voltage_v: Extent::EMPTY,
            irregular: false,
            seconds: 0.0,
            on_s: 0.0,
            coulombs: 0.0,
            input_coulombs: 0.0,
            volt_seconds: 0.0,
            patterns: 0,
            turn_ons: 0,
            first_on: None,
            last_on: true,
            seconds_in: Vec::new(),
        }
    }

    /// Pulses in each second, counted as if the measurement were a loop.
    pub fn frequency_hz(&self) -> f64 {
        self.per_second((self.turn_ons + usize::from(self.first_on == Some(true) && !self.last_on)) as f64)
    }

    /// Cycles or bursts in each second; zero if nothing switches.
    pub fn repetition_hz(&self) -> f64 {
        self.per_second(self.patterns as f64).min(self.frequency_hz())
    }

    pub fn duty(&self) -> f64 {
        self.per_second(self.on_s)
    }

    pub fn mean_a(&self) -> f64 {
        self.per_second(self.coulombs)
    }

    pub fn input_a(&self) -> f64 {
        self.per_second(self.input_coulombs)
    }

    pub fn mean_v(&self) -> f64 {
        self.per_second(self.volt_seconds)
    }

    pub fn ripple_a(&self) -> f64 {
        (self.current_a.max - self.current_a.min).max(0.0)
    }

    pub fn ripple_v(&self) -> f64 {
        (self.voltage_v.max - self.voltage_v.min).max(0.0)
    }

    /// The state in which most of the time was spent.
    pub fn state(&self) -> Option<State> {
        self.seconds_in.iter().max_by(|a, b| a.1.total_cmp(&b.1)).map(|(state, _)| *state)
    }

    /// Whether the converter went back and forth between states.
    pub fn hunts(&self) -> bool {
        self.seconds_in.len() > 1
    }

    fn per_second(&self, sum: f64) -> f64 {
        if self.seconds > 0.0 { sum / self.seconds } else { 0.0 }
    }

    fn agrees_with(&self, earlier: &Self) -> bool {
        let close = |read: fn(&Self) -> f64, floor: f64| {
            (read(self) - read(earlier)).abs() <= SETTLED * read(self).abs() + floor
        };
        !self.irregular
            && close(Self::frequency_hz, 0.0)
            && close(Self::mean_a, SETTLED * self.ripple_a() / 100.0 + 1e-9)
            && close(Self::mean_v, 1e-7)
            && close(Self::ripple_a, 1e-7)
            && close(Self::ripple_v, 1e-8)
    }
}

impl Observer for Meter {
    fn interval(&mut self, interval: &Interval) {
        let Interval { circuit, end, current, voltage, on, state, .. } = *interval;
        if end.t == 0.0 {
            return;
        }
        for (extent, curve) in [(&mut self.current_a, current), (&mut self.voltage_v, voltage)] {
            let turn = circuit.turning_point(curve, &end).unwrap_or(end);
            *extent = extent.with(curve.start).with(curve.at(&turn)).with(curve.at(&end));
        }
        self.seconds += end.t;
        self.coulombs += current.area(&end);
        self.volt_seconds += voltage.area(&end);
        if on {
            self.on_s += end.t;
            self.input_coulombs += current.area(&end);
            self.turn_ons += usize::from(!self.last_on);
        }
        self.first_on.get_or_insert(on);
        self.last_on = on;
        if let Some(state) = state {
            match self.seconds_in.iter_mut().find(|(seen, _)| *seen == state) {
                Some((_, seconds)) => *seconds += end.t,
                None => self.seconds_in.push((state, end.t)),
            }
        }
    }

    fn change(&mut self, _: Change) {
        self.irregular = true;
    }
}

/// Notes only whether the state changed.
struct Changed(bool);

impl Observer for Changed {
    fn change(&mut self, _: Change) {
        self.0 = true;
    }
}

/// Runs for at least `intervals`, and on to the start of a cycle or burst. Gives how many of those began.
fn run_whole_patterns(machine: &mut impl Machine, intervals: usize, observer: &mut impl Observer) -> usize {
    let mut patterns = 0;
    for count in 1..intervals + LONGEST_BURST {
        if machine.step(f64::INFINITY, observer) {
            patterns += 1;
            if count >= intervals {
                break;
            }
        }
    }
    patterns
}

fn measure(machine: &mut impl Machine, intervals: usize) -> Meter {
    let mut meter = Meter::new();
    meter.patterns = run_whole_patterns(machine, intervals, &mut meter);
    meter.irregular |= meter.patterns == 0;
    meter
}

/// Leaves the machine at the start of a cycle or burst. One that never repeats is measured over a long stretch.
pub fn settle(machine: &mut impl Machine) -> Meter {
    let (mut wait, mut earlier) = (32, None);
    while wait <= LONGEST_WAIT {
        let mut changed = Changed(false);
        if run_whole_patterns(machine, wait, &mut changed) == 0 {
            break;
        }
        let meter = measure(machine, 8);
        if !changed.0 && earlier.is_some_and(|earlier| meter.agrees_with(&earlier)) {
            return meter;
        }
        (wait, earlier) = (2 * wait, Some(meter));
    }
    Meter { irregular: true, ..measure(machine, LONGEST_WAIT / 2) }
}
