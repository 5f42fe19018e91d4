//! The range over which each of a scenario's keys varies.

use super::Parameter;
use crate::chip::{Key, Spec, Value};
use crate::sim::{Class, Margin, Scenario};

/// The tolerance of one key, as a share of its value.
pub fn share_of(scenario: &Scenario, name: &str) -> f64 {
    scenario
        .key(name)
        .ok()
        .and_then(|key| parameter(scenario, key))
        .filter(|parameter| parameter.spec.typ != 0.0)
        .map_or(0.0, |p| (p.spec.max / p.spec.typ - 1.0).min(Class::Resistors.widest()))
}

pub fn parameters(scenario: &Scenario) -> Result<Vec<Parameter>, String> {
    let uses_table = scenario.key("ntc").is_ok_and(|key| scenario.value(key) != Value::Word("beta"));
    let is_unused = |name: &str| uses_table && name.starts_with("ntc_");
    if let Some(Key { name, .. }) = scenario.keys().find(|key| is_unused(key.name) && scenario.tolerances.has_own(key))
    {
        return Err(format!("the tolerance of {name} needs ntc=beta; for a maker's table, give one to thermistor"));
    }
    let keys = scenario.keys().filter(|key| !is_unused(key.name));
    let mut parameters: Vec<_> = keys.filter_map(|key| parameter(scenario, key)).collect();
    parameters.extend(uses_table.then(|| Parameter::table_thermistor(scenario.tolerances.share(Class::Thermistor))));
    parameters.retain(|parameter| parameter.spec.min < parameter.spec.max);
    Ok(parameters)
}

fn parameter(scenario: &Scenario, key: &'static Key) -> Option<Parameter> {
    let Value::Number(typ) = scenario.value(key) else { return None };
    if let Some(figure) = scenario.part.figure(key.name) {
        // A figure that the user has chosen, by itself or with a corner, stays as chosen.
        let is_chosen =
            |(name, value): &(&str, Value)| *name == key.name || *name == "corner" && *value != Value::Word("typ");
        let towards = |limit: f64| typ + (limit - typ) * scenario.tolerances.share(Class::Chip);
        let spec = Spec::new(towards(figure.spec.min), typ, towards(figure.spec.max));
        return (!scenario.settings().iter().any(is_chosen)).then(|| Parameter::of_key(key, spec, false));
    }
    let (reach, relative) = match scenario.tolerances.margin(key)? {
        Margin::Share(share) => (typ.abs() * share, true),
        Margin::Amount(amount) => (amount, false),
    };
    Some(Parameter::of_key(key, Spec::new(typ - reach, typ, typ + reach), relative))
}
