//! bq2002E, G, D and T: nickel fast-charge controllers that gate an external current source.

mod description;
mod diagram;
mod figures;
mod inputs;
mod machine;
mod termination;

pub use description::parts;
pub use figures::{Mode, modes};

use super::{Cause, Phase, State};

// Indices of the keys.
pub const VCC: usize = 0;
pub const BAT: usize = 1;
pub const TS: usize = 2;
const TM: usize = 3;
const INH: usize = 4;
const PENDING_OPTION: usize = 5;

const OFF: State = State::new(0, "off", Phase::Off);
const START_DELAY: State = State::new(1, "start-delay", Phase::Waiting);
const PENDING: State = State::new(2, "pending", Phase::Waiting);
const FAST: State = State::new(3, "fast", Phase::Active);
const TOP_OFF: State = State::new(4, "top-off", Phase::Finishing);
const TRICKLE: State = State::new(5, "trickle", Phase::Complete);
const DONE: State = State::new(6, "done", Phase::Complete);
const INHIBITED: State = State::new(7, "inhibited", Phase::Waiting);
const LOW_POWER: State = State::new(8, "low-power", Phase::Off);

const PEAK_VOLTAGE: Cause = Cause::ending("peak-voltage");
const NEGATIVE_DELTA_V: Cause = Cause::ending("negative-delta-v");
const NOT_QUALIFIED: Cause = Cause::new("not-qualified");
const POWER_DOWN: Cause = Cause::ending("power-down");
const WAKE_UP: Cause = Cause::new("wake-up");
const INHIBIT: Cause = Cause::new("inhibit");
const RESUME: Cause = Cause::new("resume");
const MODE_CHANGE: Cause = Cause::new("mode-change");

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Variant {
    E,
    G,
    D,
    T,
}

impl Variant {
    const ALL: [Self; 4] = [Self::E, Self::G, Self::D, Self::T];

    fn id(self) -> &'static str {
        ["bq2002e", "bq2002g", "bq2002d", "bq2002t"][self as usize]
    }

    /// E and G end a charge on voltage, D and T on temperature.
    fn watches_voltage(self) -> bool {
        matches!(self, Self::E | Self::G)
    }

    /// Where a charge comes to rest.
    fn rest(self) -> State {
        if self == Self::D { DONE } else { TRICKLE }
    }
}
