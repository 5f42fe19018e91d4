//! Where each part that suits a battery would have ended a logged charge, and why.

use std::ops::ControlFlow;

use super::{Plan, Wiring};
use crate::chip::bq2002::modes;
use crate::chip::{self, Application, Cause, Corner, Exit, Part, Phase};
use crate::design::calc::tm::RATE;
use crate::sim::{Breakpoint, Engine, Scenario, Stop};
use crate::trace::Record;
use crate::units::{Time, Unit, digits, show};

/// Between reports of progress.
const STEPS: usize = 20_000;
/// The causes that a chip which is still charging waits for.
const AWAITED: [&str; 8] = [
    "peak-voltage",
    "negative-delta-v",
    "temperature-rate",
    "min-current",
    "taper-current",
    "taper-timer",
    "max-time",
    "overvoltage",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// At or after the peak, or in constant voltage.
    InTime,
    Premature,
    /// The log is over first.
    NoEnd,
    NoStart,
}

impl Verdict {
    pub fn name(self) -> &'static str {
        ["in-time", "premature", "no-end", "no-start"][self as usize]
    }
}

pub struct Row {
    pub wiring: Wiring,
    /// The level of TM, on a part that has one.
    pub tm: Option<&'static str>,
    /// TM or the components, in words.
    pub setting: String,
    /// From the start of the charge.
    pub end: Option<(Time, Cause)>,
    pub verdict: Verdict,
    /// The cause in numbers, or how far off the end still was.
    pub why: String,
}

impl Row {
    pub const TITLES: [&str; 6] = ["Part", "Setting", "Ends at", "Cause", "Put in", "Verdict"];

    /// One for each of [`Self::TITLES`].
    pub fn cells(&self, plan: &Plan) -> [String; 6] {
        let put_in = self.end.and_then(|(t, _)| plan.charge_ah(t)).map(|total| digits(total, Unit::AmpereHour, 3));
        let [at, cause, put_in] =
            [self.end.map(|(t, _)| t.clock(0)), self.end.map(|(_, cause)| cause.name.into()), put_in]
                .map(|text| text.unwrap_or("–".into()));
        [self.wiring.scenario.part.name.into(), self.setting.clone(), at, cause, put_in, self.judgement(plan)]
    }

    /// From the peak or the start of constant voltage to the end: negative if the end came first.
    fn after_top_s(&self, plan: &Plan) -> Option<f64> {
        Some(self.end?.0.as_secs() - plan.top?.time_s)
    }

    /// "premature: 12 min before the peak"
    fn judgement(&self, plan: &Plan) -> String {
        let apart = self.after_top_s(plan).map(|seconds| match seconds.abs() {
            seconds if seconds < 90.0 => format!("{seconds:.0} s"),
            seconds => format!("{:.1} min", seconds / 60.0),
        });
        let (apart, top) = (apart.map_or(String::new(), |text| text + " "), plan.top_name());
        match self.verdict {
            Verdict::InTime if plan.battery.chemistry.is_nickel() => format!("{apart}after {top}"),
            Verdict::InTime => format!("{apart}into {top}"),
            Verdict::Premature => format!("premature: {apart}before {top}"),
            Verdict::NoEnd if self.wiring.scenario.part.application == Application::Protector => "does not trip".into(),
            Verdict::NoEnd => "still charging when the log ends".into(),
            Verdict::NoStart => "never starts fast charge".into(),
        }
    }
}

pub struct Comparison {
    pub rows: Vec<Row>,
    /// The parts that suit the battery but that this log cannot try, and why.
    pub untried: Vec<(&'static Part, String)>,
}

impl Comparison {
    /// The untried parts and the rows' remarks, each said once for all the parts that it is about.
    pub fn remarks(&self) -> Vec<String> {
        let of_rows =
            self.rows.iter().flat_map(|row| row.wiring.remarks.iter().map(|text| (row.wiring.scenario.part, text)));
        let all: Vec<_> = of_rows.chain(self.untried.iter().map(|(part, text)| (*part, text))).collect();
        let firsts =
            all.iter().enumerate().filter(|(at, (_, text))| !all[..*at].iter().any(|(_, other)| other == text));
        let said_once = |(_, (_, text)): (usize, &(&Part, &String))| {
            let mut names: Vec<&str> =
                all.iter().filter(|(_, other)| other == text).map(|(part, _)| part.name).collect();
            names.dedup();
            format!("{}: {text}", names.join(", "))
        };
        firsts.map(said_once).collect()
    }
}

/// `progress` hears how much is done, from 0 to 1. If it breaks there is no result.
pub fn compare(plan: &Plan, progress: &mut dyn FnMut(f64) -> ControlFlow<()>) -> Option<Comparison> {
    let parts: Vec<&Part> = chip::parts().iter().filter(|part| plan.suits(part)).collect();
    let mut comparison = Comparison { rows: Vec::new(), untried: Vec::new() };
    for (done, &part) in parts.iter().enumerate() {
        let ends_by_warming = ["chip.delta_t", "chip.v_therm"].iter().any(|key| part.figure(key).is_some());
        if ends_by_warming && plan.battery.chemistry.is_nickel() && plan.battery.temperature.is_none() {
            comparison.untried.push((part, "Not tried: the end is by ΔT/Δt, and the log has no temperature.".into()));
            continue;
        }
        for (tm, setting, wiring) in settings(plan, part) {
            match plan.scenario(wiring.clone()) {
                Ok((scenario, _)) => {
                    let (end, verdict, why) = run(plan, &scenario, &mut || progress(done as f64 / parts.len() as f64))?;
                    comparison.rows.push(Row { wiring, tm, setting, end, verdict, why });
                }
                Err(cause) => {
                    comparison.untried.push((part, format!("Not tried: {cause}.")));
                    break;
                }
            }
        }
    }
    Some(comparison)
}

/// Each way to set the part up: its TM, the setting in words, and the bench.
fn settings(plan: &Plan, part: &'static Part) -> Vec<(Option<&'static str>, String, Wiring)> {
    let wiring = plan.wiring(part);
    let Ok(key) = wiring.scenario.key("tm") else {
        let value = |name| {
            let key = wiring.scenario.key(name).ok()?;
            Some(format!("{} {}", key.label, digits(wiring.scenario.number(name)?, key.unit(), 3)))
        };
        let values: Vec<String> = ["r_mto", "r_sns", "r_set", "c_cd"].into_iter().filter_map(value).collect();
        return vec![(None, values.join(", "), wiring)];
    };
    let mut modes = modes(part, &part.figures_at(Corner::Typ));
    modes.sort_by(|a, b| a.rate_c.total_cmp(&b.rate_c));
    let with_mode = |mode: chip::bq2002::Mode| {
        let mut wiring = wiring.clone();
        wiring.scenario.set(key, chip::Value::Word(mode.tm));
        let setting = format!("TM {}: {}, {}", mode.tm, show(mode.rate_c, RATE), show(mode.time_limit_s, Unit::Second));
        (Some(mode.tm), setting, wiring)
    };
    modes.map(with_mode).into()
}

type Outcome = (Option<(Time, Cause)>, Verdict, String);

/// Runs until the first charge ends.
fn run(plan: &Plan, scenario: &Scenario, carry_on: &mut dyn FnMut() -> ControlFlow<()>) -> Option<Outcome> {
    let (mut engine, mut record) = (Engine::new(scenario), Record::default());
    let first_end = |engine: &Engine| engine.charges().first().and_then(|charge| charge.end);
    let mut stop = Stop::OutOfSteps;
    while matches!(stop, Stop::OutOfSteps | Stop::Breakpoint) && first_end(&engine).is_none() {
        carry_on().continue_value()?;
        stop = engine.advance(scenario.until, &[Breakpoint::AnyEvent], STEPS, &mut record);
    }
    if let [first, ..] = record.events()
        && record.events().iter().all(|event| event.device != first.device || event.to.phase != Phase::Active)
    {
        return Some((None, Verdict::NoStart, first.text.clone()));
    }
    let Some((t, cause)) = first_end(&engine) else {
        return Some((None, Verdict::NoEnd, nearest_end(&engine.moment().exits)));
    };
    let event = record.events().iter().find(|event| event.t == t && event.cause == cause);
    let in_time = plan.top.is_some_and(|top| t.as_secs() >= top.time_s);
    let verdict = if in_time { Verdict::InTime } else { Verdict::Premature };
    Some((Some((t, cause)), verdict, event.map_or(String::new(), |event| event.text.clone())))
}

/// How far off the chip's own way of finding the pack full was, and its time limit.
fn nearest_end(exits: &[Exit]) -> String {
    let tells = |exit: &&Exit| AWAITED.contains(&exit.transition.cause.name);
    let texts: Vec<&str> = exits.iter().filter(tells).map(|exit| exit.text.as_str()).collect();
    texts.join("; ")
}
