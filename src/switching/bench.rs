//! The converter at the operating point of a bench.

use super::Setup;
use crate::chip::Value;
use crate::sim::{Moment, Scenario};

impl Setup {
    /// With it comes a remark on anything that the bench does not give, for which the typical value stands in.
    pub fn at_bench(scenario: &Scenario, moment: &Moment) -> Result<(Self, Option<String>), String> {
        let mut setup = Self::new(scenario.part)?;
        // A disabled converter would show only flat lines.
        let disabled = moment.value("en") == Some(Value::Word("low"));
        let mut missing = Vec::new();
        for key in setup.keys().clone().iter() {
            let value = match (key.name, key.default) {
                ("test" | "duration" | "v_step" | "i_step" | "delay" | "v_diode" | "c_out" | "esr", _) => continue,
                ("en" | "i_load", _) if disabled => continue,
                ("v_bat", _) if setup.key("en").is_some() => moment.level("bat").map(to_the_millivolt),
                ("v_bat", _) => moment.mean("v_pack").map(to_the_millivolt),
                (name, Value::Word(_)) => moment.value(name),
                (name, _) => moment.level(name).map(Value::Number),
            };
            match value.filter(|value| key.parse(&key.text(*value)).is_ok()) {
                Some(value) => setup.set(key.name, value),
                None => missing.push(key.label),
            }
        }
        setup.figures = scenario.figures();
        let remark = if disabled {
            Some("EN is low on the bench; here it is high, with a typical load.".into())
        } else {
            (!missing.is_empty()).then(|| format!("Typical values stand in for {}.", missing.join(", ")))
        };
        Ok((setup, remark))
    }
}

/// A simulated voltage has sixteen digits, which would fill captions and netlists.
fn to_the_millivolt(volts: f64) -> Value {
    Value::Number((volts * 1e3).round() / 1e3)
}
