//! States and the transitions between them, as data.

/// What a state means for the battery; sets its colour and tells when a charge begins and ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    Off,
    Waiting,
    /// A small current before fast charge.
    Preparing,
    /// Full current, or normal operation.
    Active,
    /// Constant voltage or top-off.
    Finishing,
    Complete,
    Fault,
}

impl Phase {
    /// Rises with the current that flows.
    pub fn effort(self) -> u8 {
        match self {
            Self::Off | Self::Waiting | Self::Complete | Self::Fault => 0,
            Self::Preparing => 1,
            Self::Finishing => 2,
            Self::Active => 3,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct State {
    /// Unique within a device; makes comparing cheap.
    id: u8,
    pub phase: Phase,
    pub name: &'static str,
}

impl State {
    pub const fn new(id: u8, name: &'static str, phase: Phase) -> Self {
        Self { id, phase, name }
    }
}

/// Why a transition was taken. The names are part of the command line's output.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cause {
    pub name: &'static str,
    /// Whether this ends a charge under way, for better or worse.
    pub ends_charge: bool,
    /// Whether this lets current flow again, if only a trickle.
    pub resumes: bool,
}

impl Cause {
    pub const POWER_ON: Self = Self::resuming("power-on");
    pub const POWER_OFF: Self = Self::ending("power-off");
    pub const NEW_BATTERY: Self = Self::new("new-battery");
    pub const QUALIFIED: Self = Self::new("qualified");
    pub const RECHARGE: Self = Self::new("recharge");
    pub const REGULATION: Self = Self::new("voltage-regulation");
    pub const TEMPERATURE_RATE: Self = Self::ending("temperature-rate");
    pub const MIN_CURRENT: Self = Self::ending("min-current");
    pub const MAX_VOLTAGE: Self = Self::ending("max-voltage");
    pub const MAX_TEMPERATURE: Self = Self::ending("max-temperature");
    pub const MAX_TIME: Self = Self::ending("max-time");

    pub const fn new(name: &'static str) -> Self {
        Self { name, ends_charge: false, resumes: false }
    }

    pub const fn resuming(name: &'static str) -> Self {
        Self { resumes: true, ..Self::new(name) }
    }

    pub const fn ending(name: &'static str) -> Self {
        Self { ends_charge: true, ..Self::new(name) }
    }
}

/// A state's box in the diagram.
#[derive(Clone, Debug)]
pub struct Node {
    pub state: State,
    /// Column and row.
    pub at: (f32, f32),
    pub help: &'static str,
}

impl Node {
    pub fn new(state: State, at: (f32, f32), help: &'static str) -> Self {
        Self { state, at, help }
    }
}

/// Transitions from each of `from` to `to`, for any of `causes`.
#[derive(Clone, Debug)]
pub struct Arrow {
    pub from: Vec<State>,
    pub to: State,
    pub causes: Vec<Cause>,
    pub help: &'static str,
}

impl Arrow {
    pub fn new(from: &[State], to: State, causes: &[Cause], help: &'static str) -> Self {
        Self { from: from.iter().copied().filter(|state| *state != to).collect(), to, causes: causes.to_vec(), help }
    }
}

/// One state machine of a part.
#[derive(Clone, Debug)]
pub struct Device {
    pub name: &'static str,
    pub nodes: Vec<Node>,
    pub arrows: Vec<Arrow>,
}

impl Device {
    pub fn node(&self, state: State) -> Option<&Node> {
        self.nodes.iter().find(|node| node.state == state)
    }
}
