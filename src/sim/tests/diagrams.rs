//! The diagram cannot lie: every arrow that it draws is taken, and no other.

use std::collections::BTreeSet;

use super::timeline::Timeline;
use super::{bq77pl157, bq2000t, bq2002, bq2501x};
use crate::chip::{self, Application, Arrow, Part};
use crate::sim::{Breakpoint, Engine, Moment, Scenario, Stimulus, Stop};
use crate::trace::{Event, Record};
use crate::units::Time;

/// Device, from, to and cause.
type Step = [&'static str; 4];

pub fn declared(part: &Part) -> BTreeSet<Step> {
    let mut steps = BTreeSet::new();
    for device in &part.devices {
        for Arrow { from, to, causes, .. } in &device.arrows {
            for from in from {
                steps.extend(causes.iter().map(|cause| [device.name, from.name, to.name, cause.name]));
            }
        }
    }
    steps
}

pub fn step(event: &Event) -> Option<Step> {
    Some([event.device, event.from?.name, event.to.name, event.cause.name])
}

/// The steps that a moment offers as its exits.
pub fn offered<'a>(part: &'a Part, moment: &'a Moment) -> impl Iterator<Item = Step> + 'a {
    moment.exits.iter().map(|exit| exit.transition).map(|chip::Transition { device, to, cause }| {
        [part.devices[device].name, moment.states[device].name, to.name, cause.name]
    })
}

/// A family's timelines, and the moves to try from each state. A move puts the keys of the others back to default.
#[rustfmt::skip]
fn ways(part: &Part) -> (&'static [&'static [Timeline]], &'static [&'static str]) {
    match part.application {
        Application::GatedSource => (&bq2002::TABLES, &[
            "", "vcc=0", "bat=4.6", "bat=2.5", "ts=1", "ts=1 pending=resume", "inh=high", "tm=high",
        ]),
        Application::Buck => (&bq2000t::TABLES, &[
            "", "vcc=0", "bat=4.6", "bat=2.5", "bat=2.05", "bat=0.5", "ts=1", "ts=1.2", "ts=3",
        ]),
        Application::Linear => (&bq2501x::TABLES, &[
            "", "ac=0", "ce=high", "bat=2.5", "bat=4.2 i_accept=1", "tj=170", "ac=0 usb=5 r_set=50 bat=4.15",
            "en=high", "en=high fpwm=high", "en=high bat=1.5", "en=high i_load=0.1", "en=high i_load=0.3",
            "en=high i_load=30m dcr=90",
        ]),
        Application::Protector => (&bq77pl157::TABLES, &[
            "", "cell1=4.3", "cell7=4.3", "cell18=4.3", "cd=low", "vdd=low",
        ]),
    }
}

/// Follows runs from event to event, and tries every move wherever one takes a step for the first time.
struct Search {
    moves: &'static [&'static str],
    taken: BTreeSet<Step>,
    offered: BTreeSet<Step>,
}

impl Search {
    fn follow(&mut self, scenario: &Scenario, mut engine: Engine, until: Time) {
        loop {
            let mut record = Record::default();
            let stop = engine.advance(until, &[Breakpoint::AnyEvent], usize::MAX, &mut record);
            let known = self.taken.len();
            self.taken.extend(record.events().iter().filter_map(step));
            if self.taken.len() > known {
                self.offered.extend(offered(scenario.part, &engine.moment()));
                self.branch(scenario, &engine);
            }
            if stop == Stop::Arrived {
                return;
            }
        }
    }

    fn branch(&mut self, scenario: &Scenario, from: &Engine) {
        let at = from.now() + Time::TICK;
        let pairs = |words: &'static str| words.split_whitespace().filter_map(|word| word.split_once('='));
        for chosen in self.moves {
            let mut engine = from.clone();
            let defaults = self.moves.iter().flat_map(|other| pairs(other)).map(|(name, _)| (name, None));
            for (name, text) in defaults.chain(pairs(chosen).map(|(name, text)| (name, Some(text)))) {
                let Ok(key) = scenario.key(name) else { continue };
                let value = text.map_or(key.default, |text| key.parse(text).unwrap());
                engine.add(Stimulus { at, until: None, key: key.name, value });
            }
            self.follow(scenario, engine, at + Time::from_secs(3));
        }
    }
}

#[test]
fn every_arrow_is_taken_and_no_other() {
    let mut lies = Vec::new();
    for part in chip::parts() {
        let (tables, moves) = ways(part);
        let mut search = Search { moves, taken: BTreeSet::new(), offered: BTreeSet::new() };
        let scenarios = tables.iter().copied().flatten().flat_map(Timeline::scenarios);
        for scenario in scenarios.filter(|scenario| scenario.part == part) {
            search.follow(&scenario, Engine::new(&scenario), scenario.until);
        }
        let declared = declared(part);
        lies.extend(declared.difference(&search.taken).map(|step| format!("{} never takes {step:?}", part.name)));
        let undrawn = search.taken.union(&search.offered).filter(|step| !declared.contains(*step));
        lies.extend(undrawn.map(|step| format!("{} does not draw {step:?}", part.name)));
    }
    assert!(lies.is_empty(), "\n{}", lies.join("\n"));
}
