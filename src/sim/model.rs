//! A chip, its circuit and its inputs, evaluated together at one instant.

use super::tracks::Tracks;
use super::{Bench, Layout, Scenario, Stimulus};
use crate::chip::{Chip, Drive, Group, Inputs, Interference, Reading, Rules, Value};
use crate::circuit::{self, Circuit, Gauges};
use crate::units::Time;

pub struct Model {
    pub layout: &'static Layout,
    pub tracks: Tracks,
    pub chip: Box<dyn Chip>,
    pub circuit: Option<Box<dyn Circuit>>,
    /// The number that each key stands at, before the circuit has its say.
    pub levels: Vec<f64>,
    /// What the chip saw at the settled instant, and at the one last evaluated.
    settled_pins: Vec<f64>,
    pub pins: Vec<f64>,
    /// The chip's keys that follow the supply, those that the circuit drives, and those of them that are forced.
    strapped: Vec<usize>,
    driven: Vec<usize>,
    forced: Vec<usize>,
    /// The first of the six keys of noise and hum, if the part samples anything.
    interference_keys: Option<usize>,
    output_count: usize,
    /// The instant last evaluated, and what the circuit was given and gave for it.
    pub t: Time,
    drive: Option<Drive>,
    pub gauges: Gauges,
}

impl Clone for Model {
    fn clone(&self) -> Self {
        Self {
            tracks: self.tracks.clone(),
            chip: self.chip.boxed_clone(),
            circuit: self.circuit.as_ref().map(|circuit| circuit.boxed_clone()),
            levels: self.levels.clone(),
            settled_pins: self.settled_pins.clone(),
            pins: self.pins.clone(),
            strapped: self.strapped.clone(),
            driven: self.driven.clone(),
            forced: self.forced.clone(),
            ..*self
        }
    }
}

impl Model {
    pub fn new(scenario: &Scenario) -> Self {
        let (part, layout, figures, tracks) =
            (scenario.part, scenario.layout(), scenario.figures(), Tracks::new(scenario));
        let levels: Vec<f64> =
            layout.keys.iter().zip(&tracks.values).map(|(key, value)| key.level(*value, 0.0)).collect();
        let circuit = (scenario.bench == Bench::Circuit).then(|| {
            let mut circuit = circuit::build(part.application, scenario.cell().clone(), &figures);
            let own =
                layout.keys.iter().zip(&levels).filter(|(key, _)| !matches!(key.group, Group::Cell | Group::Figure));
            own.for_each(|(key, level)| circuit.set(key.name, *level));
            circuit.start();
            circuit
        });
        let pins = levels[..part.keys.len()].to_vec();
        let mut model = Self {
            layout,
            tracks,
            chip: (part.build)(part, &figures, &pins),
            circuit,
            levels,
            settled_pins: pins.clone(),
            pins,
            strapped: Vec::new(),
            driven: (0..part.keys.len()).filter(|index| layout.keys[*index].driven).collect(),
            forced: Vec::new(),
            interference_keys: layout.index("noise_bat"),
            output_count: part.outputs.len(),
            t: Time::ZERO,
            drive: None,
            gauges: Gauges::default(),
        };
        // A train that is set from the start is a stimulus at zero.
        for (key, value) in layout.keys.iter().zip(model.tracks.values.clone()) {
            if let Value::Pulse { .. } = value {
                model.apply(&Stimulus { at: Time::ZERO, until: None, key: key.name, value });
            }
        }
        model.sort_pins();
        model
    }

    fn sort_pins(&mut self) {
        let moving: Vec<usize> = self.tracks.moving(self.t, 0.0).map(|(index, _)| index).collect();
        let (keys, values) = (&self.layout.keys, &self.tracks.values);
        let follows_supply =
            |index: &usize| !keys[*index].straps.is_empty() && matches!(values[*index], Value::Word(_));
        self.strapped = (0..self.pins.len()).filter(|index| follows_supply(index) && !moving.contains(index)).collect();
        let is_forced =
            |index: &usize| keys[*index].driven && (values[*index] != Value::Auto || moving.contains(index));
        self.forced = (0..self.pins.len()).filter(is_forced).collect();
    }

    fn set_level(&mut self, index: usize, level: f64) {
        self.levels[index] = level;
        if let Some(circuit) = &mut self.circuit {
            circuit.set(self.layout.keys[index].name, level);
        }
    }

    /// Starts a stimulus at the settled instant; [`Self::evaluate`] must follow.
    pub fn apply(&mut self, stimulus: &Stimulus) {
        let Some(index) = self.layout.index(stimulus.key) else { return };
        let (key, old) = (&self.layout.keys[index], self.tracks.values[index]);
        let level = match old {
            Value::Auto if !self.forced.contains(&index) => self.settled_pins[index],
            _ if self.strapped.contains(&index) => key.level(old, self.levels[0]),
            _ => self.levels[index],
        };
        self.tracks.begin(index, stimulus, level, self.levels[0]);
        self.set_level(index, if stimulus.until.is_some() { level } else { key.level(stimulus.value, 0.0) });
        self.sort_pins();
    }

    /// Takes the inputs' corners at the settled instant, and tells whether an input jumped or gave a new row.
    pub fn arrive(&mut self) -> bool {
        let mut ended = Vec::new();
        let stirred = self.tracks.arrive(self.t, |index, value| ended.push((index, value)));
        for &(index, value) in &ended {
            self.set_level(index, self.layout.keys[index].level(value, 0.0));
            self.sort_pins();
        }
        stirred
    }

    /// Works out the pins at `t`, which is `dt` after the settled instant. It can be called again for another instant.
    #[inline]
    pub fn evaluate(&mut self, t: Time, dt: Time) {
        self.t = t;
        // A pulse rises to the supply as it is at `t`, not as it was when last evaluated.
        let supply_v = self.tracks.moving(t, 0.0).find(|(index, _)| *index == 0).map_or(self.levels[0], |key| key.1);
        for (index, level) in self.tracks.moving(t, supply_v) {
            self.levels[index] = level;
            if let Some(circuit) = &mut self.circuit {
                circuit.set(self.layout.keys[index].name, level);
            }
        }
        let count = self.pins.len();
        self.pins.copy_from_slice(&self.levels[..count]);
        if self.circuit.is_some() {
            self.driven.iter().for_each(|&index| self.pins[index] = self.settled_pins[index]);
            self.drive = None;
            self.run_circuit(dt);
            // What a converter draws depends on the voltage that results, so once more.
            if matches!(self.drive, Some(Drive::Linear { loss_w, .. }) if loss_w > 0.0) {
                self.run_circuit(dt);
            }
        }
        for &index in &self.strapped {
            self.pins[index] = self.layout.keys[index].level(self.tracks.values[index], self.pins[0]);
        }
    }

    /// Runs the circuit unless it has already been given this drive; tells whether it ran.
    #[inline]
    pub fn run_circuit(&mut self, dt: Time) -> bool {
        let drive = self.circuit.as_ref().map(|_| self.chip.drive(&self.inputs()));
        let (Some(circuit), Some(drive)) =
            (&mut self.circuit, drive.filter(|drive| Some(drive) != self.drive.as_ref()))
        else {
            return false;
        };
        self.gauges = circuit.try_step(dt.as_secs(), &drive, &mut self.pins);
        self.forced.iter().for_each(|&index| self.pins[index] = self.levels[index]);
        self.drive = Some(drive);
        true
    }

    /// Makes the instant last evaluated the settled one.
    #[inline]
    pub fn settle(&mut self) {
        self.settled_pins.copy_from_slice(&self.pins);
        if let Some(circuit) = &mut self.circuit {
            circuit.settle();
        }
    }

    #[inline]
    fn interference(&self) -> [Interference; 2] {
        let Some(&[noise_bat, hum_bat, noise_ts, hum_ts, mains_hz, seed]) =
            self.interference_keys.map(|first| &self.levels[first..first + 6])
        else {
            return Default::default();
        };
        let on_pin = |noise_rms_v, hum_peak_v, stream| match (Interference {
            noise_rms_v,
            hum_peak_v,
            mains_hz,
            seed: 2 * seed as u64 + stream,
        }) {
            quiet if quiet.is_quiet() => Interference::default(),
            interference => interference,
        };
        [on_pin(noise_bat, hum_bat, 0), on_pin(noise_ts, hum_ts, 1)]
    }

    #[inline]
    pub fn inputs(&self) -> Inputs<'_> {
        let [on_bat, on_ts] = self.interference();
        Inputs { now: self.t, pins: &self.pins, on_bat, on_ts }
    }

    /// Lends the chip for a change, along with its inputs.
    #[inline]
    pub fn with_chip(&mut self, change: impl FnOnce(&mut dyn Chip, &Inputs)) {
        let [on_bat, on_ts] = self.interference();
        change(&mut *self.chip, &Inputs { now: self.t, pins: &self.pins, on_bat, on_ts });
    }

    #[inline]
    pub fn state_rules(&self, mut rules: Rules) {
        self.chip.rules(&self.inputs(), &mut rules);
        if let Some(circuit) = &self.circuit {
            circuit.warn(self.chip.state(0).phase, &mut rules);
        }
    }

    /// Fills one reading for each slot of the layout.
    #[inline]
    pub fn read(&self, slots: &mut [Reading]) {
        let inputs = self.inputs();
        let (pins, rest) = slots.split_at_mut(self.pins.len());
        let (outputs, own) = rest.split_at_mut(self.output_count);
        pins.iter_mut().zip(&self.pins).for_each(|(reading, level)| *reading = Reading::steady(*level));
        self.chip.outputs(&inputs, outputs);
        if let Some(circuit) = &self.circuit {
            circuit.readings(pins, own);
            self.forced.iter().for_each(|&index| pins[index] = Reading::steady(self.pins[index]));
        }
        for (index, train) in self.tracks.trains() {
            pins[index] = Reading::pulsed(train, 0.0, self.levels[0]);
        }
        if self.interference_keys.is_some() {
            pins[crate::chip::bq2002::BAT].ripple.interference = inputs.on_bat;
            pins[crate::chip::bq2002::TS].ripple.interference = inputs.on_ts;
        }
    }
}
