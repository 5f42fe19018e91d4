//! Numbers that can be read off a run: "max t_cell", "bat at top-off", "time in inhibited", "charge.stored".

use super::Evidence;
use crate::chip::{Key, Kind, Signal, SignalKind, Value};
use crate::sim::{Charge, Scenario};
use crate::trace::{Event, Span, Trace};
use crate::units::{self, Time, Unit, unknown_name};

const FORM: &str = "write NAME [at TIME | at STATE], max|min|mean SIGNAL [from T1 to T2], time of STATE, \
                    time in STATE or charge.TOTAL";

#[derive(Clone, Debug)]
pub enum Quantity {
    Signal(&'static Signal, When),
    /// A key that is not recorded as a signal, as it was last set.
    Key(&'static Key, When),
    Statistic(Statistic, &'static Signal, Span),
    TimeOf(StateName),
    TimeIn(StateName),
    Charge(&'static Total),
}

#[derive(Clone, Copy, Debug)]
pub enum When {
    End,
    At(Time),
    /// Just before the state is first entered.
    Entering(StateName),
}

#[derive(Clone, Copy, Debug)]
pub enum Statistic {
    Max,
    Min,
    Mean,
}

#[derive(Clone, Copy, Debug)]
pub struct StateName {
    device: &'static str,
    state: &'static str,
}

/// A figure of the first charge's summary.
#[derive(Debug)]
pub struct Total(&'static str, Unit, fn(&Charge) -> Option<f64>);

static TOTALS: [Total; 6] = [
    Total("charge.time", Unit::Second, |charge| charge.end.map(|(t, _)| (t - charge.start).as_secs())),
    Total("charge.in", Unit::AmpereHour, |charge| Some(charge.charge_in_ah)),
    Total("charge.stored", Unit::AmpereHour, |charge| Some(charge.stored_ah)),
    Total("charge.overcharge", Unit::AmpereHour, |charge| Some(charge.overcharge_ah)),
    Total("charge.peak", Unit::Celsius, |charge| Some(charge.peak_c)),
    Total("charge.soc", Unit::Fraction, |charge| Some(charge.final_soc)),
];

/// What the rest of the run can still do to a reading.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Drift {
    Settled,
    Up,
    Down,
    Any,
}

impl StateName {
    /// `[DEVICE] STATE`, in lower case.
    pub fn parse(words: &[&str], scenario: &Scenario) -> Result<Self, String> {
        let devices = &scenario.part.devices;
        let (device, word) = match words {
            [state] => (&devices[0], state),
            [name, state] => {
                let found = devices.iter().find(|device| device.name == *name);
                (found.ok_or_else(|| unknown_name("device", name, devices.iter().map(|device| device.name)))?, state)
            }
            _ => return Err("expected a state, or a device and its state".into()),
        };
        let states = || device.nodes.iter().map(|node| node.state.name);
        let state = states().find(|name| name == word).ok_or_else(|| unknown_name("state", word, states()))?;
        Ok(Self { device: device.name, state })
    }

    pub fn first_entry<'a>(self, run: &Evidence<'a>) -> Option<&'a Event> {
        run.events_of(self.device).find(|event| event.to.name == self.state)
    }

    fn time_in(self, run: &Evidence) -> Time {
        let ends = run.events_of(self.device).skip(1).map(|event| event.t).chain([run.now]);
        let stays = run.events_of(self.device).zip(ends).filter(|(event, _)| event.to.name == self.state);
        stays.fold(Time::ZERO, |total, (event, end)| total + (end - event.t))
    }
}

impl When {
    fn parse(words: &[&str], scenario: &Scenario) -> Result<Self, String> {
        match words {
            [] => Ok(Self::End),
            ["at", first, ..] if first.starts_with(char::is_alphabetic) => {
                StateName::parse(&words[1..], scenario).map(Self::Entering)
            }
            ["at", time @ ..] => step_time(time, scenario).map(Self::At),
            _ => Err(FORM.into()),
        }
    }

    /// `None` while it has not come. The end is taken to be the present until it comes.
    fn instant(self, run: &Evidence) -> Option<Time> {
        match self {
            Self::End => Some(run.now),
            Self::At(t) => Some(t).filter(|t| *t <= run.now),
            Self::Entering(state) => state.first_entry(run).map(|event| (event.t - Time::TICK).max(Time::ZERO)),
        }
    }
}

fn step_time(words: &[&str], scenario: &Scenario) -> Result<Time, String> {
    match Time::parse(&words.join(" "))? {
        t if t > scenario.until => Err(format!("{t} is after the step's end at {}", scenario.until)),
        t => Ok(t),
    }
}

fn span(words: &[&str], scenario: &Scenario) -> Result<Span, String> {
    match (words, words.iter().position(|word| *word == "to")) {
        ([], _) => Ok(Span::new(Time::ZERO, scenario.until)),
        (["from", ..], Some(to)) => {
            Ok(Span::new(step_time(&words[1..to], scenario)?, step_time(&words[to + 1..], scenario)?))
        }
        _ => Err(FORM.into()),
    }
}

impl Statistic {
    /// Of the mean over each period, since a pulse's height is seldom what a task is about.
    fn of(self, trace: &Trace, span: Span) -> f64 {
        let corners = trace.points().iter().filter(|point| span.start < point.t && point.t < span.end);
        let values = corners.map(|point| point.value).chain([span.start, span.end].map(|t| trace.reading_at(t).mean));
        match self {
            Self::Max => values.fold(f64::MIN, f64::max),
            Self::Min => values.fold(f64::MAX, f64::min),
            Self::Mean => trace.mean_over(span),
        }
    }
}

impl Quantity {
    pub fn parse(text: &str, scenario: &Scenario) -> Result<Self, String> {
        let text = text.to_lowercase();
        let signal = |name: &str| {
            let found = scenario.signals().find(|signal| signal.name == name);
            found.ok_or_else(|| unknown_name("signal", name, scenario.signals().map(|signal| signal.name)))
        };
        let statistic = |kind, name, rest| Ok(Self::Statistic(kind, signal(name)?, span(rest, scenario)?));
        match &text.split_whitespace().collect::<Vec<_>>()[..] {
            [] => Err(FORM.into()),
            ["time", "of", state @ ..] => StateName::parse(state, scenario).map(Self::TimeOf),
            ["time", "in", state @ ..] => StateName::parse(state, scenario).map(Self::TimeIn),
            ["max", name, rest @ ..] => statistic(Statistic::Max, name, rest),
            ["min", name, rest @ ..] => statistic(Statistic::Min, name, rest),
            ["mean", name, rest @ ..] => statistic(Statistic::Mean, name, rest),
            [name] if name.starts_with("charge.") => {
                let found = TOTALS.iter().find(|total| total.0 == *name);
                found.map(Self::Charge).ok_or_else(|| unknown_name("total", name, TOTALS.iter().map(|total| total.0)))
            }
            [name, rest @ ..] => match (signal(name), scenario.key(name)) {
                (Ok(signal), _) => Ok(Self::Signal(signal, When::parse(rest, scenario)?)),
                (_, Ok(key)) => Ok(Self::Key(key, When::parse(rest, scenario)?)),
                (Err(as_signal), Err(as_key)) => Err(format!("{as_signal}. Nor is it a key: {as_key}")),
            },
        }
    }

    pub fn unit(&self) -> Unit {
        match self {
            Self::Signal(signal, _) | Self::Statistic(_, signal, _) => signal.unit(),
            Self::Key(key, _) => key.unit(),
            Self::TimeOf(_) | Self::TimeIn(_) => Unit::Second,
            Self::Charge(total) => total.1,
        }
    }

    /// For a logic level or a choice, the words of which the reading is an index.
    pub fn words(&self) -> Option<&'static [&'static str]> {
        match self {
            Self::Signal(Signal { kind: SignalKind::Logic(words), .. }, _) => Some(words),
            Self::Key(Key { kind: Kind::Choice(words), .. }, _) => Some(words),
            _ => None,
        }
    }

    /// `None` for something that has not happened.
    pub fn read(&self, run: &Evidence) -> Option<f64> {
        match *self {
            Self::Signal(signal, when) => Some(run.record.trace(signal.name)?.reading_at(when.instant(run)?).mean),
            Self::Key(key, when) => {
                let t = when.instant(run)?;
                let last = run.scenario.stimulus().iter().rfind(|step| step.key == key.name && step.at <= t);
                let value: Value = last.map_or_else(|| run.scenario.value(key), |step| step.value);
                Some(key.level(value, 0.0))
            }
            Self::Statistic(kind, signal, span) => {
                Some(kind.of(run.record.trace(signal.name)?, span.within(Span::new(Time::ZERO, run.now))?))
            }
            Self::TimeOf(state) => state.first_entry(run).map(|event| event.t.as_secs()),
            Self::TimeIn(state) => Some(state.time_in(run).as_secs()),
            Self::Charge(total) => total.2(run.first_charge?),
        }
    }

    pub fn drift(&self, run: &Evidence) -> Drift {
        let settled_if = |settled| if settled { Drift::Settled } else { Drift::Any };
        match *self {
            _ if run.ended => Drift::Settled,
            Self::Signal(_, When::End) | Self::Key(_, When::End) => Drift::Any,
            Self::Signal(_, when) | Self::Key(_, when) => settled_if(when.instant(run).is_some()),
            Self::Statistic(.., span) if run.now >= span.end => Drift::Settled,
            Self::Statistic(Statistic::Max, ..) | Self::TimeIn(_) => Drift::Up,
            Self::Statistic(Statistic::Min, ..) => Drift::Down,
            Self::Statistic(Statistic::Mean, ..) => Drift::Any,
            Self::TimeOf(state) => settled_if(state.first_entry(run).is_some()),
            Self::Charge(total) => settled_if(total.1 == Unit::Second && self.read(run).is_some()),
        }
    }

    /// Whether it is a running total, which cannot be read for a moment that the run has left behind.
    pub fn is_running_total(&self) -> bool {
        matches!(self, Self::Charge(total) if total.1 != Unit::Second)
    }

    pub fn text(&self, run: &Evidence) -> String {
        match (self.read(run), self.words(), self.unit()) {
            (None, ..) => "(not reached)".into(),
            (Some(index), Some(words), _) if index.fract() == 0.0 => {
                words[(index as usize).min(words.len() - 1)].into()
            }
            (Some(_), Some(_), _) => "pulsing".into(),
            (Some(value), None, unit) => units::digits(value, unit, if unit == Unit::Volt { 4 } else { 3 }),
        }
    }
}
