//! bq25010, 11 and 12: a linear single-cell Li-ion charger and a buck converter in one package.

mod charger;
pub mod converter;
mod description;
mod diagram;
pub mod equations;
mod figures;
mod supply;

pub use description::parts;

use self::charger::Charger;
use self::converter::Converter;
use super::{Cause, Chip, Drive, Inputs, Note, Phase, Reading, Rules, State, Threshold, Transition};

// Indices of the keys.
const AC: usize = 0;
const USB: usize = 1;
pub const BAT: usize = 2;
pub const I_ACCEPT: usize = 3;
pub const TJ: usize = 4;
const CE: usize = 5;
const ISET2: usize = 6;
const EN: usize = 7;
const FPWM: usize = 8;
const I_LOAD: usize = 9;
const R_SET: usize = 10;
const L: usize = 11;
const DCR: usize = 12;
const R1: usize = 13;
const R2: usize = 14;

const SLEEP: State = State::new(0, "sleep", Phase::Off);
const STANDBY: State = State::new(1, "standby", Phase::Waiting);
const PRECHARGE: State = State::new(2, "precharge", Phase::Preparing);
const FAST_CC: State = State::new(3, "fast-cc", Phase::Active);
const FAST_CV: State = State::new(4, "fast-cv", Phase::Finishing);
const TAPER: State = State::new(5, "taper", Phase::Finishing);
const DONE: State = State::new(6, "done", Phase::Complete);
const FAULT: State = State::new(7, "fault", Phase::Fault);
const THERMAL_SUSPEND: State = State::new(8, "thermal-suspend", Phase::Waiting);

const TAPER_TIMER: Cause = Cause::ending("taper-timer");
const PRECHARGE_TIMEOUT: Cause = Cause::ending("precharge-timeout");
const CHARGE_TIMEOUT: Cause = Cause::ending("charge-timeout");
const DISABLED: Cause = Cause::ending("disabled");
const ENABLED: Cause = Cause::new("enabled");
const LOW_BATTERY: Cause = Cause::new("low-battery");
const CURRENT_REGULATION: Cause = Cause::new("current-regulation");
const TAPER_CURRENT: Cause = Cause::new("taper-current");
const CURRENT_ROSE: Cause = Cause::new("current-rose");
const FAULT_CLEARED: Cause = Cause::new("fault-cleared");
const TOO_HOT: Cause = Cause::new("too-hot");
const COOLED: Cause = Cause::new("cooled");

#[derive(Clone, Debug)]
struct Bq2501x {
    charger: Charger,
    converter: Converter,
}

impl Chip for Bq2501x {
    fn boxed_clone(&self) -> Box<dyn Chip> {
        Box::new(self.clone())
    }

    fn devices(&self) -> usize {
        2
    }

    fn state(&self, device: usize) -> State {
        if device == 0 { self.charger.state } else { self.converter.state }
    }

    fn sense(&mut self, inputs: &Inputs, _: &mut Vec<Note>) {
        self.charger.sense(inputs);
    }

    fn rules(&self, inputs: &Inputs, rules: &mut Rules) {
        self.charger.rules(inputs, rules);
        rules.device(1);
        self.converter.rules(inputs, self.charger.state == PRECHARGE, rules);
    }

    fn enter(&mut self, transition: Transition, inputs: &Inputs) {
        if transition.device == 0 {
            self.charger.enter(transition, inputs.now);
        } else {
            self.converter.enter(transition.to, inputs.now);
        }
    }

    fn outputs(&self, inputs: &Inputs, readings: &mut [Reading]) {
        let [stat1, stat2, pg] = self.charger.status_pins_on().map(|on| Reading::logic(!on));
        let i_out = Reading::steady(self.charger.current_a(inputs));
        readings.copy_from_slice(&[stat1, stat2, pg, i_out, Reading::steady(self.converter.average(inputs).v_out)]);
    }

    fn drive(&self, inputs: &Inputs) -> Drive {
        let (supply_v, resistance_ohm) = self.charger.pass_transistor(inputs);
        let converter = self.converter.average(inputs);
        Drive::Linear {
            supply_v,
            resistance_ohm,
            limit_a: self.charger.programmed_a(inputs),
            limit_v: self.charger.limit_v(),
            drain_a: converter.i_in_a + self.charger.leakage_a(),
            loss_w: converter.chip_loss_w,
        }
    }

    fn thresholds(&self, inputs: &Inputs) -> Vec<Threshold> {
        self.charger.thresholds(inputs)
    }
}
