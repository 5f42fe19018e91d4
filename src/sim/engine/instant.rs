//! What happens at the end of a step: stimulus, samples, transitions and warnings.

use super::step::Step;
use super::{Engine, MOST_EVENTS};
use crate::chip::{Cause, Note, Phase, Rules, Transition};
use crate::trace::{Event, Point, Record};
use crate::units::Time;

/// More than any real chain of transitions in one instant.
const MOST_TRANSITIONS_AT_ONCE: usize = 64;

impl Engine {
    /// Powers the bench at time zero.
    pub(super) fn begin(&mut self, record: &mut Record) {
        self.model.evaluate(Time::ZERO, Time::ZERO);
        self.model.settle();
        self.take_stimulus();
        self.follow_totals(None);
        self.sense(record);
        let first_event = record.events().len();
        for device in 0..self.model.chip.devices() {
            // A device that is off has no state to speak of until it has been seen to stay off.
            if self.state(device).phase != Phase::Off {
                self.announce(device, record);
            }
        }
        self.take_transitions(record);
        for device in 0..self.model.chip.devices() {
            if !record.events()[first_event..].iter().any(|event| event.device == self.part.devices[device].name) {
                self.announce(device, record);
            }
        }
        self.finish_instant(record);
    }

    fn announce(&mut self, device: usize, record: &mut Record) {
        let to = self.state(device);
        let transition = Transition { device, to, cause: Cause::new("start") };
        self.log(transition, None, "the run starts".into(), record);
    }

    pub(super) fn take(&mut self, step: Step, record: &mut Record) {
        self.pace.took(step.end - self.settled, &self.model.gauges);
        if self.model.circuit.is_some() && self.crawl.took(step.end - self.settled) {
            let text = "The circuit oscillates faster than is worth following. Steps are lengthened while it does, so \
                        its waveforms are rough and a change of state may be up to 1 s late";
            self.warnings.raise(step.end, ("circuit", "crawl"), text.into(), record);
        }
        self.model.settle();
        self.steps += 1;
        (self.settled, self.now) = (step.end, step.end);
        self.follow_totals(Some(self.state(0).phase));
        self.record(step.eventful, record);
        if step.eventful {
            // Before any jump, so that the chip's converter knows where each input was heading.
            self.sense(record);
            if self.take_stimulus() {
                self.follow_totals(None);
                self.sense(record);
            }
            self.take_transitions(record);
            self.finish_instant(record);
        } else {
            std::mem::swap(&mut self.scan, &mut self.trial);
        }
    }

    /// Tells whether any input changed.
    fn take_stimulus(&mut self) -> bool {
        let had_corner = self.model.tracks.is_moving();
        let mut stirred = self.model.arrive();
        while let Some(stimulus) = self.stimulus.get(self.next_stimulus).filter(|stimulus| stimulus.at <= self.settled)
        {
            self.model.apply(stimulus);
            self.next_stimulus += 1;
            stirred = true;
        }
        if stirred {
            (self.chatter, self.crawl) = Default::default();
        }
        if stirred || had_corner {
            self.model.evaluate(self.settled, Time::ZERO);
        }
        stirred || had_corner
    }

    #[inline]
    fn sense(&mut self, record: &mut Record) {
        let notes = &mut self.notes;
        self.model.with_chip(|chip, inputs| chip.sense(inputs, notes));
        for note in self.notes.drain(..) {
            match note {
                Note::Warning { id, text } => self.warnings.raise(self.settled, (id, ""), text, record),
                Note::Sample { pin, volts } => {
                    let signal = self.recorded.iter().position(|slot| *slot == pin);
                    if let Some(samples) = signal.and_then(|signal| record.samples.get_mut(signal)) {
                        samples.pop_if(|sample| sample.t == self.settled);
                        samples.push(Point { t: self.settled, value: volts });
                    }
                }
            }
        }
    }

    fn take_transitions(&mut self, record: &mut Record) {
        for _ in 0..MOST_TRANSITIONS_AT_ONCE {
            // Sensing may have changed the drive, as when the source changes.
            if self.model.run_circuit(Time::ZERO) {
                self.sense(record);
            }
            self.scan_trial();
            let Some(transition) = self.trial.due else { return };
            self.scan_with_words();
            let (from, reason) = (self.state(transition.device), std::mem::take(&mut self.trial.reason));
            let name = self.part.devices[transition.device].name;
            let is_first = self.settled == Time::ZERO && record.event_at(name, Time::ZERO).is_none();
            self.log(transition, (!is_first).then_some(from), reason, record);
            if transition.restarts(from.phase.effort()) && self.chatter[transition.device].restarted(self.settled) {
                let text = format!(
                    "The {name} chatters between {} and {}: each change undoes its own cause. Its restarts are slowed \
                     from here on, and a real circuit would oscillate",
                    from.name, transition.to.name
                );
                self.warnings.raise(self.settled, (name, "chatter"), text, record);
            }
            self.model.with_chip(|chip, inputs| chip.enter(transition, inputs));
            self.model.run_circuit(Time::ZERO);
            self.model.run_circuit(Time::ZERO);
            self.sense(record);
        }
        self.scan_trial();
    }

    fn scan_with_words(&mut self) {
        let held_at = self.held_at();
        self.model.state_rules(Rules::new(&mut self.trial, self.settled).limited_to(held_at).with_words());
    }

    fn log(&mut self, transition: Transition, from: Option<crate::chip::State>, text: String, record: &mut Record) {
        let Transition { device, to, cause } = transition;
        record.push_event(Event { t: self.settled, device: self.part.devices[device].name, from, to, cause, text });
        if device == 0 {
            self.summary.entered(self.settled, transition, self.model.circuit.is_none());
        }
        self.events += 1;
        if self.events == MOST_EVENTS {
            let text = format!("The run stops here: it has reached the limit of {MOST_EVENTS} events");
            self.warnings.raise(self.settled, ("events", ""), text, record);
        }
    }

    fn finish_instant(&mut self, record: &mut Record) {
        if self.warnings.have_changed(&self.trial) {
            self.scan_with_words();
            self.warnings.update(self.settled, &self.trial, record);
        }
        std::mem::swap(&mut self.scan, &mut self.trial);
        self.model.settle();
        self.pace.jumped(&self.model.gauges);
        self.follow_totals(None);
        self.record(true, record);
    }

    #[inline]
    fn follow_totals(&mut self, phase: Option<Phase>) {
        if let Some(circuit) = &self.model.circuit {
            self.summary.follow(circuit.totals(), phase);
        }
    }
}
