//! What a scenario says should happen: "top-off by peak-voltage between 60 and 70 min".

use std::fmt;

use crate::chip::Part;
use crate::trace::{Event, Span};
use crate::units::{Time, unknown_name};

/// Crossings are solved for no more finely than this.
const SLACK: Time = Time(1000);
const FORM: &str = "write [never] [DEVICE] STATE [by CAUSE] [between T1 and T2 | before T | after T]";

#[derive(Clone, Debug, PartialEq)]
pub struct Expectation {
    text: String,
    never: bool,
    device: &'static str,
    state: &'static str,
    cause: Option<&'static str>,
    span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Verdict {
    pub passed: bool,
    /// What really happened.
    pub found: String,
}

impl fmt::Display for Expectation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl Expectation {
    pub fn parse(text: &str, part: &'static Part) -> Result<Self, String> {
        let words: Vec<&str> = text.split_whitespace().collect();
        Self::from_words(&words, part).map_err(|cause| format!("expectation '{}': {cause}", words.join(" ")))
    }

    fn from_words(all: &[&str], part: &'static Part) -> Result<Self, String> {
        let mut words = all;
        let mut take = |wanted: &str| {
            let found = words.first().is_some_and(|word| word.eq_ignore_ascii_case(wanted));
            words = &words[usize::from(found)..];
            found
        };
        let never = take("never");
        let device = part.devices.iter().find(|device| take(device.name)).unwrap_or(&part.devices[0]);
        let states = || device.nodes.iter().map(|node| node.state.name);
        let state = states().find(|name| take(name));
        let mut causes: Vec<&str> = Vec::new();
        for cause in device.arrows.iter().filter(|arrow| Some(arrow.to.name) == state).flat_map(|arrow| &arrow.causes) {
            if !causes.contains(&cause.name) {
                causes.push(cause.name);
            }
        }
        let cause = (state.is_some() && take("by")).then(|| causes.iter().copied().find(|name| take(name)));
        let next = words.first().ok_or(FORM);
        let Some(state) = state else { return Err(unknown_name("state", next?, states())) };
        if cause == Some(None) {
            return Err(unknown_name(&format!("cause of {state}"), next?, causes));
        }
        Ok(Self { text: all.join(" "), never, device: device.name, state, cause: cause.flatten(), span: span(words)? })
    }

    /// Whether nothing after `now` can change the verdict.
    pub fn is_settled(&self, verdict: &Verdict, now: Time) -> bool {
        verdict.passed != self.never || now > self.span.end
    }

    pub fn check(&self, events: &[Event]) -> Verdict {
        let own = || events.iter().filter(|event| event.device == self.device);
        let entries = || own().filter(|event| event.to.name == self.state);
        let matching = entries().find(|event| {
            self.cause.is_none_or(|cause| cause == event.cause.name)
                && self.span.within(Span::new(event.t - SLACK, event.t + SLACK)).is_some()
        });
        let told = |event: &Event| format!("{} by {} at {}", event.to.name, event.cause.name, event.t);
        let found = match (matching.or(entries().next()), own().next_back()) {
            (Some(event), _) => told(event),
            (None, Some(last)) => format!("no {}; the last change was {}", self.state, told(last)),
            (None, None) => format!("this pack has no {}", self.device),
        };
        Verdict { passed: matching.is_some() != self.never, found }
    }
}

fn span(words: &[&str]) -> Result<Span, String> {
    let Some((first, rest)) = words.split_first() else { return Ok(Span { start: Time::ZERO, end: Time::NEVER }) };
    let and = rest.iter().position(|word| word.eq_ignore_ascii_case("and"));
    match (first.to_ascii_lowercase().as_str(), and) {
        ("before", None) => Ok(Span { start: Time::ZERO, end: Time::parse(&rest.join(" "))? }),
        ("after", None) => Ok(Span { start: Time::parse(&rest.join(" "))?, end: Time::NEVER }),
        ("between", Some(and)) => {
            let (start, end) = (rest[..and].join(" "), rest[and + 1..].join(" "));
            // In "60 and 70 min" the unit serves both numbers.
            let unit = if start.parse::<f64>().is_ok() {
                end.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.')
            } else {
                ""
            };
            let unit = if unit.contains(|c: char| c.is_ascii_digit()) { "" } else { unit };
            let (start, end) = (Time::parse(&format!("{start}{unit}"))?, Time::parse(&end)?);
            if start <= end { Ok(Span { start, end }) } else { Err(format!("{start} is after {end}")) }
        }
        _ => Err(FORM.into()),
    }
}
