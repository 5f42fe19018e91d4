//! bq77PL157: an overvoltage protector for 3 to 6 Li-ion cells, stacked up to three high.

mod description;
mod device;
pub mod equations;

pub use description::{CELL_NAMES, parts};

use self::device::{Levels, Protector};
use super::{Cause, Chip, Drive, Figures, Inputs, Note, Phase, Quantity, Reading, Rules, State, Threshold, Transition};

pub const MOST_CELLS: usize = 18;

// Indices of the keys.
pub const CELLS: usize = 0;
pub const FIRST_CELL: usize = 1;
const C_CD: usize = FIRST_CELL + MOST_CELLS;
const CD_PIN: usize = C_CD + 1;
const LATCH: usize = C_CD + 2;
const VDD: usize = C_CD + 3;

const NORMAL: State = State::new(0, "normal", Phase::Active);
const TIMING: State = State::new(1, "timing", Phase::Waiting);
const FAULT: State = State::new(2, "fault", Phase::Fault);
const RECOVERING: State = State::new(3, "recovering", Phase::Finishing);

const OVERVOLTAGE: Cause = Cause::new("overvoltage");
const LEVEL_SHIFT: Cause = Cause::new("level-shift");
const RECOVERED: Cause = Cause::new("recovered");
const CLEARED: Cause = Cause::new("cleared");
const VDD_RESET: Cause = Cause::new("vdd-reset");

/// The devices of one pack, lowest first.
#[derive(Clone, Debug)]
struct Stack {
    levels: Levels,
    devices: Vec<Protector>,
}

impl Stack {
    fn new(figures: &Figures, cells: usize) -> Self {
        let devices = equations::split(cells).map(Protector::new).collect();
        Self { levels: Levels::new(figures), devices }
    }
}

impl Chip for Stack {
    fn boxed_clone(&self) -> Box<dyn Chip> {
        Box::new(self.clone())
    }

    fn devices(&self) -> usize {
        self.devices.len()
    }

    fn state(&self, device: usize) -> State {
        self.devices[device].state
    }

    fn sense(&mut self, inputs: &Inputs, _: &mut Vec<Note>) {
        let mut lvo_above = false;
        for device in self.devices.iter_mut().rev() {
            device.sense(&self.levels, lvo_above, inputs);
            lvo_above = device.is_tripped();
        }
    }

    fn rules(&self, inputs: &Inputs, rules: &mut Rules) {
        for (index, device) in self.devices.iter().enumerate().rev() {
            rules.device(index);
            device.rules(&self.levels, inputs, rules);
        }
        for (name, volts) in CELL_NAMES.iter().zip(&inputs.pins[FIRST_CELL..]).take(inputs.pins[CELLS] as usize) {
            let cell = Quantity::volts(name.1, *volts);
            if rules.outside(*volts, (0.0, 5.0)) {
                rules.warn(
                    name.1,
                    &[cell.above("the recommended maximum", 5.0)],
                    "the datasheet's figures do not cover this",
                );
                rules.warn(name.1, &[cell.below("the recommended minimum", 0.0)], "the cell is reversed");
                rules.rating(name.1, *volts, 8.0);
            }
            // One cell may rise through a level as another falls, unseen by the highest of them.
            rules.watch(&[cell.above("", self.levels.protect_v), cell.below("", self.levels.release_v)]);
        }
    }

    fn enter(&mut self, transition: Transition, inputs: &Inputs) {
        self.devices[transition.device].enter(transition.to, &self.levels, inputs);
    }

    fn outputs(&self, inputs: &Inputs, readings: &mut [Reading]) {
        let lowest = &self.devices[0];
        let gate_v = if lowest.is_tripped() { 0.0 } else { lowest.stack_v(inputs).clamp(0.0, self.levels.gate_v) };
        readings[0] = Reading::logic(!lowest.is_tripped());
        readings[1] = Reading::steady(gate_v);
        readings[2] =
            Reading::steady(self.devices.iter().map(|device| device.highest(inputs).1).fold(f64::MIN, f64::max));
        readings[3] = Reading::steady(lowest.vdd(inputs));
        let (timers, taps) = readings[4..].split_at_mut(6);
        let mut tap_v = 0.0;
        for (cell, tap) in taps.iter_mut().rev().enumerate() {
            tap_v += lowest.cell_volts(inputs).get(cell).unwrap_or(&0.0);
            *tap = Reading::steady(tap_v);
        }
        for (device, readings) in self.devices.iter().zip(timers.chunks_mut(2)) {
            readings[0] = Reading::steady(device.cd_v(&self.levels, inputs.now));
            readings[1] = Reading::logic(device.is_tripped());
        }
    }

    fn drive(&self, _: &Inputs) -> Drive {
        Drive::Gate(Reading::logic(!self.devices[0].is_tripped()))
    }

    fn thresholds(&self, _: &Inputs) -> Vec<Threshold> {
        let levels = &self.levels;
        let cells = CELL_NAMES.iter().map(|name| name.0).chain(["v_cell_max"]).flat_map(|signal| {
            [
                Threshold::new(signal, "V_PROTECT", "chip.v_protect", levels.protect_v),
                Threshold::new(signal, "release", "chip.v_th", levels.release_v),
            ]
        });
        let timers = ["cd", "cd2", "cd3"].into_iter().flat_map(|signal| {
            [
                Threshold::new(signal, "V_CD,TH1", "chip.v_cd_trip", levels.delays.trip_v),
                Threshold::new(signal, "V_CD,TH2", "chip.v_cd_clamp", levels.delays.clamp_v),
            ]
        });
        cells.chain(timers).collect()
    }
}
