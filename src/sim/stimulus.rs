//! A change to one key at a given time.

use crate::chip::{Group, Key, Kind, Value};
use crate::units::Time;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stimulus {
    pub at: Time,
    /// For a straight ramp, when it reaches `value`.
    pub until: Option<Time>,
    pub key: &'static str,
    pub value: Value,
}

impl Stimulus {
    /// Checks that the key can change in this way.
    pub fn new(at: Time, until: Option<Time>, key: &Key, value: Value) -> Result<Self, String> {
        let name = key.name;
        if key.fixed {
            return Err(format!("{name} cannot change during a run; set it from the start"));
        }
        let until = until.filter(|until| *until != at);
        match until {
            Some(until) if until < at => Err(format!("{name}: the ramp ends at {until}, before its start at {at}")),
            Some(_) if !can_ramp(key) || matches!(value, Value::Pulse { .. } | Value::Auto) => {
                Err(format!("{name} cannot ramp to {}; give it one time, for a step", key.text(value)))
            }
            _ => Ok(Self { at, until, key: name, value }),
        }
    }
}

/// Whether the key can move smoothly, as in a ramp or a replayed log.
pub(super) fn can_ramp(key: &Key) -> bool {
    matches!(key.kind, Kind::Number { .. })
        && !key.fixed
        && !matches!(key.group, Group::Battery | Group::Balance | Group::Cell)
}
