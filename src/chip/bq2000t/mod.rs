//! bq2000T: a switching charger that tells nickel from Li-ion by the voltage that the pack reaches.

mod description;
mod diagram;
pub mod equations;
mod machine;
mod pins;

pub use description::parts;

use super::{Cause, Phase, State};

// Indices of the keys.
pub const VCC: usize = 0;
pub const BAT: usize = 1;
pub const TS: usize = 2;
pub const SNS: usize = 3;
const R_MTO: usize = 4;
const C_MTO: usize = 5;
pub const R_SNS: usize = 6;

const OFF: State = State::new(0, "off", Phase::Off);
const SLEEP: State = State::new(1, "sleep", Phase::Off);
const ABSENT: State = State::new(2, "battery-absent", Phase::Off);
const CONDITIONING: State = State::new(3, "conditioning", Phase::Preparing);
const SUSPENDED: State = State::new(4, "suspended", Phase::Waiting);
const FAST_CC: State = State::new(5, "fast-cc", Phase::Active);
const FAST_CV: State = State::new(6, "fast-cv", Phase::Finishing);
const TOP_OFF: State = State::new(7, "top-off", Phase::Finishing);
const TRICKLE: State = State::new(8, "trickle", Phase::Complete);
const HOT_HOLD: State = State::new(9, "hot-hold", Phase::Fault);
const DONE: State = State::new(10, "done", Phase::Complete);

const POWER_DOWN: Cause = Cause::ending("power-down");
const BATTERY_REMOVED: Cause = Cause::ending("battery-removed");
const LOW_BATTERY: Cause = Cause::new("low-battery");
const TOO_HOT: Cause = Cause::new("too-hot");
const TOO_COLD: Cause = Cause::new("too-cold");
const COOLED: Cause = Cause::resuming("cooled");
const WARMED: Cause = Cause::new("warmed");
