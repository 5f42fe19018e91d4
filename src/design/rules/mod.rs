//! Design rules: what is wrong with a bench's values, why, and what to do about it.
//!
//! They read values only and run no scenario. A rule that needs a battery is silent on the pin bench.

mod bench;
mod heat;
mod ranges;
#[cfg(test)]
mod tests;
mod timing;
mod voltage;

pub use timing::charge_needed_s;

use self::bench::Bench;
use crate::chip::Value;
use crate::sim::{Moment, Scenario};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Pass,
    /// It works with typical parts, but not at every tolerance, or not well.
    Warning,
    /// It does not work, or is not safe, even with typical parts.
    Failure,
}

impl Level {
    pub fn name(self) -> &'static str {
        ["pass", "warning", "failure"][self as usize]
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Finding {
    /// Part of the command line's output.
    pub rule: &'static str,
    pub title: &'static str,
    pub level: Level,
    /// With the numbers, also when it passes.
    pub reason: String,
    /// Empty when it passes.
    pub remedy: String,
}

/// What a rule found.
struct Judgement {
    level: Level,
    reason: String,
    remedy: String,
}

/// The first of a failure and a warning that holds, or else a pass.
fn judge(fails: bool, warns: bool, reason: String, remedy: impl Into<String>) -> Option<Judgement> {
    let level = [Level::Pass, Level::Warning, Level::Failure][if fails { 2 } else { usize::from(warns) }];
    Some(Judgement { level, reason, remedy: if level == Level::Pass { String::new() } else { remedy.into() } })
}

/// `None` where the rule does not apply.
type Rule = fn(&Bench) -> Option<Judgement>;

const RULES: [(&str, &str, Rule); 16] = [
    ("chemistry", "Chemistry", voltage::chemistry),
    ("timer", "Time limit", timing::timer),
    ("tm", "Rate and TM", timing::tm),
    ("temperature-rate", "ΔT/Δt", timing::temperature_rate),
    ("top-off", "Top-off selection", timing::top_off),
    ("trickle", "Trickle current", timing::trickle),
    ("load", "Load while charging", timing::load),
    ("nickel-voltage", "Nickel pack and V_MCV", voltage::nickel),
    ("regulation", "Charge voltage", voltage::regulation),
    ("protector", "Charger and protector", voltage::protector),
    ("supply", "Supply headroom", voltage::supply),
    ("junction", "Junction temperature", heat::junction),
    ("temperature-limits", "Temperature limits", heat::limits),
    ("ambient", "Room to warm", heat::ambient),
    ("rate", "Charge rate", heat::rate),
    ("ranges", "Recommended ranges", ranges::all),
];

/// Every rule that applies to the scenario's starting values, the gravest first.
pub fn check(scenario: &Scenario) -> Vec<Finding> {
    let bench = Bench::new(scenario);
    let finding = |(rule, title, judge): (&'static str, &'static str, Rule)| {
        judge(&bench).map(|Judgement { level, reason, remedy }| Finding { rule, title, level, reason, remedy })
    };
    let mut findings: Vec<Finding> = RULES.into_iter().filter_map(finding).collect();
    findings.sort_by_key(|finding| std::cmp::Reverse(finding.level));
    findings
}

pub fn worst(findings: &[Finding]) -> Level {
    findings.iter().map(|finding| finding.level).max().unwrap_or(Level::Pass)
}

/// The scenario as if it started with the values that its run has reached.
pub fn as_it_stands(scenario: &Scenario, moment: &Moment) -> Scenario {
    let mut present = scenario.clone();
    for key in scenario.keys().filter(|key| !key.fixed) {
        match moment.value(key.name) {
            Some(Value::Pulse { .. }) | None => {}
            Some(value) if value == scenario.value(key) => {}
            Some(value) => present.set(key, value),
        }
    }
    present
}
