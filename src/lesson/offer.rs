//! What a step lets the student change, and how a scenario differs from the step's own.

use super::Step;
use crate::chip::{Key, Value};
use crate::sim::{Scenario, Stimulus};
use crate::units::{Time, show};

impl Step {
    pub fn offered(&self) -> impl Iterator<Item = &'static Key> {
        self.adjust.iter().chain(&self.operate).copied()
    }

    /// Why this scenario is no answer to the step, whatever its run gives.
    pub fn objection(&self, scenario: &Scenario) -> Option<String> {
        let start = &self.start;
        if (scenario.part, scenario.bench) != (start.part, start.bench) {
            let [wanted, given] =
                [start, scenario].map(|it| format!("the {} on the {}", it.part.name, it.bench.label()));
            return Some(format!("This step is about {wanted}, not {given}."));
        }
        let not_offered =
            |what: &str| Some(format!("{what} is not as the step has it, and is not one of its controls."));
        let mut restored = scenario.clone();
        self.offered().for_each(|key| restored.set(key, start.value(key)));
        if restored.cell() != start.cell() {
            return not_offered("The cell model");
        }
        if let Some(key) = start.layout().keys.iter().find(|key| restored.value(key) != start.value(key)) {
            return not_offered(key.label);
        }
        let [wanted, given] = [start, scenario].map(|it| it.replay.as_ref().map(|replay| &replay.maps));
        if wanted != given {
            return not_offered("The replayed log");
        }
        let label = |name| start.key(name).map_or(name, |key| key.label);
        let added = match self.added_stimulus(scenario) {
            Ok(added) => added,
            Err(lost) => return Some(format!("The step's own change of {} at {} is gone.", label(lost.key), lost.at)),
        };
        let among = |keys: &[&Key], step: &Stimulus| keys.iter().any(|key| key.name == step.key);
        let from_start = |step: &Stimulus| step.at == Time::ZERO && step.until.is_none();
        added.into_iter().filter(|step| !among(&self.operate, step)).find_map(|step| match among(&self.adjust, step) {
            true if from_start(step) => None,
            true => {
                Some(format!("{} changes at {}, but must keep one value for the whole run.", label(step.key), step.at))
            }
            false => not_offered(label(step.key)),
        })
    }

    /// The scenario's stimulus within the step that the step does not have; or else the first that it has lost.
    fn added_stimulus<'a>(&self, scenario: &'a Scenario) -> Result<Vec<&'a Stimulus>, &Stimulus> {
        let within = |step: &&Stimulus| step.at <= self.start.until;
        let mut script = self.start.stimulus().iter().filter(within).peekable();
        let added =
            scenario.stimulus().iter().filter(within).filter(|step| script.next_if_eq(step).is_none()).collect();
        script.next().map_or(Ok(added), Err)
    }

    /// What was done to the step's controls to get this scenario, a line for each thing.
    pub fn changes_in(&self, scenario: &Scenario) -> Vec<String> {
        let changed =
            self.offered().filter(|key| scenario.key(key.name).is_ok() && scenario.value(key) != self.start.value(key));
        let settings = changed.map(|key| format!("Set {} to {}.", key.label, shown(key, scenario.value(key))));
        let gestures = self.added_stimulus(scenario).unwrap_or_default().into_iter().filter_map(|step| {
            let key = scenario.key(step.key).ok()?;
            let (label, value) = (key.label, shown(key, step.value));
            Some(match step.until {
                Some(until) => format!("From {} to {until}, move {label} to {value}.", step.at),
                None => format!("At {}, set {label} to {value}.", step.at),
            })
        });
        settings.chain(gestures).collect()
    }
}

fn shown(key: &Key, value: Value) -> String {
    match value {
        Value::Number(number) => show(number, key.unit()),
        Value::Pulse { width, period: Some(period) } => format!("a pulse of {width} every {period}"),
        Value::Pulse { width, period: None } => format!("one pulse of {width}"),
        Value::Word(_) | Value::Auto => key.text(value),
    }
}
