//! Turns intervals into a [`Record`], which the scope and the exports read.

use super::linear::Instant;
use super::machine::{Change, Interval, Machine, Observer};
use crate::chip::Signal;
use crate::trace::{Event, Record, Trace, Warning};
use crate::units::Time;

/// The most intervals that are recorded, so that any duration comes back at once.
const BUDGET: usize = 300_000;
/// Curves are drawn as about this many straight pieces over the whole record, but no more than `FINEST` each.
const PIECES: f64 = 24_000.0;
const FINEST: f64 = 24.0;

/// The first four signals of a record are the switch's drive, its node, the inductor current and the loop's voltage.
pub struct Recorder {
    record: Record,
    device: &'static str,
    pieces_per_second: f64,
    budget: usize,
    /// Reused from interval to interval.
    instants: Vec<Instant>,
}

impl Recorder {
    pub fn new(signals: Vec<Signal>, device: &'static str, duration_s: f64) -> Self {
        let record = Record::new(signals.into());
        Self { record, device, pieces_per_second: PIECES / duration_s, budget: BUDGET, instants: Vec::new() }
    }

    /// Records up to `until_s`. The remaining signals hold `levels` meanwhile.
    pub fn run(&mut self, machine: &mut impl Machine, until_s: f64, levels: &[f64]) {
        if self.is_full() {
            return;
        }
        let (start, mut budget) = (self.record.end, self.budget);
        machine.run(until_s, &mut budget, self);
        (self.record.end, self.budget) = (Time::seconds(machine.now_s()), budget);
        for (trace, level) in self.record.traces[4..].iter_mut().zip(levels) {
            trace.push_value(start, *level);
            trace.push_value(self.record.end, *level);
        }
        if budget == 0 {
            let text = format!("The waveforms stop at {}, after {BUDGET} switching instants", self.record.end);
            self.record.warnings.push(Warning { t: self.record.end, text });
        }
    }

    pub fn is_full(&self) -> bool {
        self.budget == 0
    }

    pub fn finish(self) -> Record {
        self.record
    }
}

impl Observer for Recorder {
    fn interval(&mut self, interval: &Interval) {
        let Interval { start_s, circuit, end, current, voltage, node, on, .. } = *interval;
        if end.t == 0.0 {
            return;
        }
        let pieces = (end.t * self.pieces_per_second).clamp(1.0, FINEST.max(end.t * self.pieces_per_second / 100.0));
        let pieces = pieces as usize;
        self.instants.clear();
        self.instants.extend((1..pieces).map(|piece| circuit.at(end.t * piece as f64 / pieces as f64)));
        // With its turning points, a trace has the true highs and lows however coarse it is.
        self.instants.extend([current, voltage].into_iter().filter_map(|curve| circuit.turning_point(curve, &end)));
        self.instants.sort_unstable_by(|a, b| a.t.total_cmp(&b.t));

        let time = |instant: &Instant| Time::seconds(start_s + instant.t);
        let draw = |trace: &mut Trace, inside: &[Instant], value: &dyn Fn(&Instant) -> f64| {
            for instant in [&Instant::START].into_iter().chain(inside).chain([&end]) {
                trace.push_value(time(instant), value(instant));
            }
        };
        let traces = &mut self.record.traces;
        draw(&mut traces[0], &[], &|_| on.into());
        for (trace, curve) in traces[1..].iter_mut().zip([node, current, voltage]) {
            draw(trace, &self.instants, &|instant| curve.at(instant));
        }
    }

    fn change(&mut self, Change { at_s, from, to, cause, reason }: Change) {
        let (t, device) = (Time::seconds(at_s), self.device);
        self.record.push_event(Event { t, device, from, to, cause, text: reason.describe() });
    }
}
