//! Each part set up for a logged charge: its components, and which column drives which pin.

use super::Plan;
use super::step::{USUAL_BAND, tidy};
use crate::chip::bq2000t::equations::{Equations, R_MTO_RANGE_OHM};
use crate::chip::bq2501x::equations::{I_CHARGE_RANGE_A, SetCurrents};
use crate::chip::{self, Application, Kind, Part, Value};
use crate::design::calc::tm;
use crate::design::fit::Fit;
use crate::sim::{Bench, Scenario, Speed};
use crate::units::{Series, Time, Unit, digits};

/// The bq2000T's time limit, as a multiple of the logged charge, and at the least.
const TIMER_MARGIN: f64 = 1.25;
const SHORTEST_TIMER_S: f64 = 3600.0;
/// A charger's constant voltage within this share of the chip's own is taken for the same: the bq2501x's tolerance.
const SAME_VOLTAGE: f64 = 0.01;
/// The bench shows the whole log in about this long.
const WATCHING_S: f64 = 20.0;

/// A pin bench before its log is attached.
#[derive(Clone)]
pub struct Wiring {
    pub scenario: Scenario,
    pub maps: Vec<(&'static str, String)>,
    /// How the part falls short of the log's charger, as sentences.
    pub remarks: Vec<String>,
}

/// The voltage at which the part holds BAT, if it does.
pub(super) fn regulated_v(scenario: &Scenario) -> Option<f64> {
    match scenario.part.application {
        Application::Buck => scenario.figures().find("chip.v_mcv"),
        Application::Linear => scenario.figures().find("chip.v_reg"),
        Application::GatedSource | Application::Protector => None,
    }
}

/// Sets a key as near to `number` as it accepts.
fn put(scenario: &mut Scenario, name: &str, number: f64) {
    let Ok(key) = scenario.key(name) else { return };
    let (low, high) = match key.kind {
        Kind::Number { accepted, .. } => accepted,
        Kind::Count { min, max } => (min.into(), max.into()),
        Kind::Choice(_) => return,
    };
    scenario.set(key, Value::Number(tidy(number).clamp(low, high)));
}

/// R_SNS for the current and R_MTO for the length of a charge.
fn size_buck(scenario: &mut Scenario, usual_a: Option<f64>, length: Time) {
    let equations = Equations::new(&scenario.figures());
    usual_a.into_iter().for_each(|usual_a| put(scenario, "r_sns", equations.v_sns / usual_a));
    let per_ohm_s = equations.mto_s(1.0, scenario.number("c_mto").unwrap_or_default());
    let r_mto_ohm = (TIMER_MARGIN * length.as_secs()).max(SHORTEST_TIMER_S) / per_ohm_s;
    put(scenario, "r_mto", Series::E96.at_least(r_mto_ohm).min(Series::E96.at_most(R_MTO_RANGE_OHM.1)));
}

fn watch_in_a_short_while(scenario: &mut Scenario, length: Time) {
    let factor = Series::E6.nearest((length.as_secs() / WATCHING_S).max(Speed::RANGE.0));
    scenario.view.speed = Speed::Times(factor.clamp(Speed::RANGE.0, Speed::RANGE.1));
}

impl Plan {
    /// Whether the part is made for this chemistry and this many cells.
    pub fn suits(&self, part: &Part) -> bool {
        let (is_nickel, cells) = (self.battery.chemistry.is_nickel(), self.battery.cells);
        match part.application {
            Application::GatedSource => is_nickel,
            Application::Buck => true,
            Application::Linear => !is_nickel && cells == 1,
            Application::Protector => !is_nickel && (3..=chip::bq77pl157::MOST_CELLS).contains(&(cells as usize)),
        }
    }

    /// Any part can be wired up, whether it suits the battery or not.
    pub fn wiring(&self, part: &'static Part) -> Wiring {
        let mut wiring = Wiring { scenario: Scenario::new(part, Bench::Pins), maps: Vec::new(), remarks: Vec::new() };
        wiring.scenario.title = format!("{} on {}", part.name, self.recording.name());
        watch_in_a_short_while(&mut wiring.scenario, self.length());
        let cells = f64::from(self.battery.cells);
        match part.application {
            Application::GatedSource => wiring.maps.extend(self.voltage("bat", cells, "")),
            Application::Buck => self.wire_buck(&mut wiring, cells),
            Application::Linear => self.wire_linear(&mut wiring, cells),
            Application::Protector => {
                put(&mut wiring.scenario, "cells", cells);
                let pins = wiring.scenario.keys().filter(|key| key.name.starts_with("cell") && key.name != "cells");
                wiring.maps.extend(pins.filter_map(|key| self.voltage(key.name, cells, "")));
                wiring.remarks.push("The cells are taken to be equal; in a real pack the highest trips first.".into());
            }
        }
        if let Some(column) = self.battery.temperature.as_ref().filter(|_| wiring.scenario.key("ts").is_ok()) {
            wiring.maps.push(("ts", format!("{column}:ntc")));
        }
        wiring
    }

    /// The wired part with the log attached, ready to run. Also gives warnings about the maps.
    pub fn scenario(&self, Wiring { mut scenario, maps, remarks }: Wiring) -> Result<(Scenario, Vec<String>), String> {
        if maps.is_empty() {
            return Err("no column drives any input; choose one".into());
        }
        scenario.notes = [&["The inputs follow the log, whatever the chip does.".into()], &remarks[..], &self.notes]
            .concat()
            .join(" ");
        let warnings = self.recording.drive(&mut scenario, maps)?;
        Ok((scenario, warnings))
    }

    fn map(&self, column: &str, divisor: f64, steps: &str) -> String {
        let divisor = if divisor == 1.0 { String::new() } else { format!("/{divisor}") };
        let pauses = self.battery.current.as_ref().filter(|_| self.bridges);
        format!("{column}{divisor}{steps}{}", pauses.map_or(String::new(), |current| format!(":bridge({current})")))
    }

    fn voltage(&self, key: &'static str, divisor: f64, steps: &str) -> Option<(&'static str, String)> {
        Some((key, self.map(self.battery.voltage.as_ref()?, divisor, steps)))
    }

    fn current(&self, key: &'static str, steps: &str) -> Option<(&'static str, String)> {
        Some((key, self.map(self.battery.current.as_ref()?, self.sign, steps)))
    }

    /// The step that puts the log's constant voltage on `level_v`, where a cell's voltage is `gain` times the pin's.
    fn hold(&self, level_v: f64, gain: f64) -> String {
        let off_v = self.top.map(|top| ((top.cell_v / gain - level_v).abs(), top.spread_v / gain));
        let band_v = match off_v {
            Some((off_v, spread_v)) if off_v <= SAME_VOLTAGE * level_v => off_v + 1.1 * spread_v + 1e-4 * level_v,
            _ => USUAL_BAND * level_v,
        };
        format!(":hold({level_v},{})", tidy(band_v))
    }

    fn wire_buck(&self, wiring: &mut Wiring, cells: f64) {
        size_buck(&mut wiring.scenario, self.usual_a, self.length());
        let level_v = regulated_v(&wiring.scenario).unwrap_or_default();
        wiring.maps.extend(if self.battery.chemistry.is_nickel() {
            self.voltage("bat", cells, "")
        } else {
            // The divider is the one that gives the log's own charge voltage.
            let divisor = tidy(cells * self.top.map_or(4.2, |top| top.cell_v) / level_v);
            self.voltage("bat", divisor, &self.hold(level_v, divisor / cells))
        });
        // The scatter of the log's current would otherwise switch MOD off and on.
        let v_sns = Equations::new(&wiring.scenario.figures()).v_sns;
        wiring.maps.extend(self.current("sns", &format!(":shunt:hold({v_sns},{})", tidy(0.05 * v_sns))));
    }

    fn wire_linear(&self, wiring: &mut Wiring, cells: f64) {
        let level_v = regulated_v(&wiring.scenario).unwrap_or_default();
        wiring.maps.extend(self.voltage("bat", cells, &self.hold(level_v, 1.0)));
        wiring.maps.extend(self.current("i_accept", ":floor(0)"));
        if let Some(usual_a) = self.usual_a {
            let set = SetCurrents::new(&wiring.scenario.figures());
            let own_a = usual_a.clamp(I_CHARGE_RANGE_A.0, I_CHARGE_RANGE_A.1);
            put(&mut wiring.scenario, "r_set", set.r_set_ohm(set.v_set, own_a).ceil());
            if (own_a / usual_a - 1.0).abs() > 0.02 {
                let [own, logged] = [own_a, usual_a].map(|amperes| digits(amperes, Unit::Ampere, 3));
                wiring.remarks.push(format!(
                    "Its nearest current is {own}, not {logged}: a real charge would take another time, and only the \
                     taper carries over."
                ));
            }
        }
        if let Some(top) = self.top.filter(|top| (top.cell_v / level_v - 1.0).abs() > SAME_VOLTAGE) {
            let [own, logged] = [level_v, top.cell_v].map(|volts| digits(volts, Unit::Volt, 3));
            wiring.remarks.push(format!("It charges to {own}, not {logged}, so the log's taper is not its own."));
        }
    }
}

/// A circuit bench that charges the fitted cell as the log did.
pub fn circuit_for(fit: &Fit, cells: u32) -> Result<Scenario, String> {
    let is_nickel = fit.cell.chemistry.is_nickel();
    let mut scenario = Scenario::new(chip::part(if is_nickel { "bq2002e" } else { "bq2000t" })?, Bench::Circuit);
    scenario.set_cell(fit.cell.clone());
    scenario.set_text("cells", &cells.to_string())?;
    put(&mut scenario, "cell.soc", fit.start_soc);
    put(&mut scenario, "ambient", fit.start_temperature_c);
    let (cells, rb2_ohm) = (f64::from(cells), scenario.number("rb2").unwrap_or_default());
    let length = Time::seconds(fit.span_s().1 - fit.span_s().0);
    if is_nickel {
        put(&mut scenario, "rb1", rb2_ohm * (cells - 1.0));
        put(&mut scenario, "i_source", fit.mean_a);
        put(&mut scenario, "v_source", 2.5 * cells);
        scenario.set_text("tm", tm::mode_for(scenario.part, fit.mean_a / fit.cell.capacity_ah).tm)?;
    } else {
        let end_v = fit.rows.last().map_or(0.0, |row| row.measured_v);
        let pack_v = cells * if end_v > 4.05 { end_v } else { fit.cell.v_max };
        let level_v = regulated_v(&scenario).unwrap_or_default();
        put(&mut scenario, "rb1", rb2_ohm * (pack_v / level_v - 1.0));
        put(&mut scenario, "v_in", (2.0 * pack_v).max(12.0));
        size_buck(&mut scenario, Some(fit.usual_a), length);
    }
    scenario.title = format!("{} on the {}", fit.cell.name, scenario.part.name);
    scenario.notes =
        format!("{} The chip ends the charge by its own rules, which may be before the log does.", fit.cell.notes);
    fit.notes.iter().for_each(|note| scenario.notes += &format!("\n{note}"));
    scenario.until = Time::seconds((length.as_secs() * 1.1 / 600.0).ceil() * 600.0).min(Time::LONGEST);
    watch_in_a_short_while(&mut scenario, length);
    Ok(scenario)
}
