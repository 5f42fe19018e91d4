//! Running a design's bench with a typical chip and at its corners.

use super::{Design, Request};
use crate::chip::{Corner, Value};
use crate::design::rules::{Finding, Level};
use crate::sim::{Engine, Expectation, Scenario, Speed};
use crate::trace::Record;
use crate::units::Unit::{Celsius, Fraction, Second};
use crate::units::{Time, digits};

/// The causes by which a chip finds a pack full, as opposed to its backups.
const PROPER_ENDS: [&str; 5] = ["peak-voltage", "negative-delta-v", "temperature-rate", "min-current", "taper-timer"];
/// A charge that ends under this share of what the cell holds at its charge voltage has ended early.
const FULL_ENOUGH: f64 = 0.85;
/// The bench shows the whole run in about this long.
const WATCHING_S: f64 = 40.0;

#[derive(Clone, Debug)]
pub struct Trial {
    pub corner: Corner,
    pub level: Level,
    /// "ended by peak-voltage after 61.2 min, 99 % full, at up to 34.1 °C"
    pub outcome: String,
}

impl Trial {
    pub fn label(&self) -> &'static str {
        ["Typical chip", "Every figure lowest", "Every figure highest"][self.corner as usize]
    }
}

/// Adds the trials and their finding, and fits the scenario's length and speed to the typical one.
pub fn run(design: &mut Design, request: &Request) {
    if !request.protector {
        design.scenario.until = Time::seconds(3600.0 * (8.0 + 6.0 / request.rate_c));
    }
    let runs = Corner::ALL.map(|corner| simulate(&design.scenario, corner));
    for (corner, (engine, record)) in Corner::ALL.into_iter().zip(&runs) {
        let (level, outcome) =
            if request.protector { judge_trip(&design.scenario, record) } else { judge_charge(engine, request) };
        design.trials.push(Trial { corner, level, outcome });
    }
    if !request.protector {
        fit_to_charge(&mut design.scenario, &runs[0]);
    }
    let scenario = &mut design.scenario;
    scenario.view.speed =
        Speed::Times(((scenario.until.as_secs() / WATCHING_S / 60.0).ceil() * 60.0).min(Speed::RANGE.1));
    scenario.notes = design.notes.join(" ");

    let typical = &design.trials[0];
    let odd = design.trials.iter().find(|trial| trial.level > Level::Pass).unwrap_or(typical);
    let level = typical.level.max(odd.level.min(Level::Warning));
    let remedy = match (level, request.protector) {
        (Level::Pass, _) => "",
        (_, true) => "Lower the charger's voltage.",
        (_, false) if !request.chemistry.is_nickel() && odd.outcome.contains("temperature-rate") => {
            "Lower the rate. Until V_MCV the chip cannot tell Li-ion from nickel, and takes its warming for a full pack."
        }
        (_, false) => "Try another rate, a wider temperature window, or another part.",
    };
    let reason = format!("{}: {}.", odd.label(), odd.outcome);
    design.findings.push(Finding { rule: "simulation", title: "Simulated run", level, reason, remedy: remedy.into() });
}

fn simulate(scenario: &Scenario, corner: Corner) -> (Engine, Record) {
    let mut scenario = scenario.clone();
    if let Ok(key) = scenario.key("corner") {
        scenario.set(key, Value::Word(Corner::NAMES[corner as usize]));
    }
    let (mut engine, mut record) = (Engine::new(&scenario), Record::default());
    // The days of trickle that a slow charge leaves room for tell nothing.
    let at_rest = |engine: &Engine| {
        engine.charges().first().is_some_and(|charge| charge.end.is_some()) && engine.state(0).phase.effort() == 0
    };
    while engine.now() < scenario.until && !at_rest(&engine) {
        engine.run_until(scenario.until.min(engine.now() + Time::from_secs(1800)), &mut record);
    }
    (engine, record)
}

fn judge_charge(engine: &Engine, request: &Request) -> (Level, String) {
    let Some((charge, (end, cause))) = engine.charges().first().and_then(|charge| Some((charge, charge.end?))) else {
        return (Level::Failure, "no charge came to an end".into());
    };
    // A Li-ion cell holds about 1 % less for each 10 mV under 4.2 V.
    let full = charge.final_soc >= FULL_ENOUGH - (4.2 - request.v_cell);
    let level = match cause.name {
        name if full && PROPER_ENDS.contains(&name) => Level::Pass,
        "max-time" if full => Level::Warning,
        _ => Level::Failure,
    };
    let (after, soc) = (digits((end - charge.start).as_secs(), Second, 3), digits(charge.final_soc, Fraction, 2));
    (
        level,
        format!("ended by {} after {after}, {soc} full, at up to {}", cause.name, digits(charge.peak_c, Celsius, 3)),
    )
}

fn judge_trip(scenario: &Scenario, record: &Record) -> (Level, String) {
    let failed_at = scenario.stimulus().first().map_or(Time::ZERO, |stimulus| stimulus.at);
    match record.events().iter().find(|event| event.to.name == "fault" && event.device == "protector1") {
        Some(trip) if trip.t > failed_at => {
            let after = digits((trip.t - failed_at).as_secs(), Second, 3);
            (Level::Pass, format!("stayed out of a sound charge, and opened the FET {after} after the charger failed"))
        }
        Some(trip) => {
            (Level::Failure, format!("tripped in the charge itself, after {}", digits(trip.t.as_secs(), Second, 3)))
        }
        None => (Level::Failure, "never tripped".into()),
    }
}

/// Ends the scenario a little after the charge comes to rest, and has it expect that charge's end.
fn fit_to_charge(scenario: &mut Scenario, (engine, record): &(Engine, Record)) {
    let Some((end, cause)) = engine.charges().first().and_then(|charge| charge.end) else { return };
    let mut after = record.events().iter().filter(|event| event.device == "charger" && event.t >= end);
    if let Some(event) = after.clone().next().filter(|_| PROPER_ENDS.contains(&cause.name)) {
        scenario
            .expectations
            .extend(Expectation::parse(&format!("{} by {}", event.to.name, cause.name), scenario.part));
    }
    let rest = after.find(|event| event.to.phase.effort() == 0).map_or(end, |event| event.t);
    scenario.until = Time::seconds((rest.as_secs() * 1.08 / 600.0).ceil().max(1.0) * 600.0);
}
