//! A design under way: the calculators' answers, the bench that they are applied to, and how everything is wired.

use super::{Design, Request};
use crate::chip::{Part, Value};
use crate::design::calc::{self, Answer};
use crate::design::rules::{Finding, Level};
use crate::sim::Class;
use crate::sim::{Bench, Scenario};
use crate::units::Unit::{self, Celsius, Farad, Volt};
use crate::units::show;

/// Adapters that are easy to find.
const ADAPTERS_V: [f64; 11] = [5.0, 6.0, 9.0, 12.0, 15.0, 18.0, 24.0, 30.0, 36.0, 48.0, 60.0];
const LED_A: f64 = 0.003;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    Resistor,
    Thermistor,
    Capacitor,
    Inductor,
    /// From anode to cathode.
    Diode,
    Battery,
    /// A stage that is specified but not designed, with the net on its third terminal.
    Block(&'static str),
}

/// A line of the parts list.
#[derive(Clone, Debug)]
pub struct Item {
    pub reference: String,
    pub symbol: Symbol,
    pub value: String,
    pub tolerance: Option<f64>,
    pub quantity: u32,
    pub nets: [String; 2],
    pub description: String,
}

#[derive(Clone, Debug)]
pub struct Chip {
    pub reference: String,
    /// The net on each pin; empty for one that is left open.
    pub nets: Vec<String>,
}

pub struct Board<'a> {
    pub request: &'a Request,
    pub part: &'static Part,
    pub design: Design,
}

impl<'a> Board<'a> {
    pub fn new(request: &'a Request, part: &'static Part) -> Self {
        let mut scenario = Scenario::new(part, Bench::Circuit);
        scenario.set_cell(request.cell());
        scenario.title = format!("{} with the {}", request.title(), part.name);
        scenario.tolerances.set_share(Class::Resistors, request.resistor_tolerance);
        scenario.tolerances.set_share(Class::Capacitors, request.capacitor_tolerance);
        let design = Design {
            scenario,
            answers: Vec::new(),
            chips: Vec::new(),
            items: Vec::new(),
            findings: Vec::new(),
            trials: Vec::new(),
            notes: vec![request.conditions()],
        };
        Self { request, part, design }
    }

    pub fn set(&mut self, key: &str, value: f64) -> Result<(), String> {
        self.design.scenario.set_text(key, &format!("{value:e}"))
    }

    /// Starts the bench with an all but empty pack, in air that is well inside the temperature window.
    pub fn start_empty(&mut self) -> Result<(), String> {
        self.set("cell.soc", 0.02)?;
        self.set("ambient", 25_f64.min(self.request.t_max_c - 20.0).max(self.request.t_min_c + 3.0))
    }

    /// The supply asked for, or else the lowest usual one that gives `least_v`.
    pub fn supply_v(&self, least_v: f64) -> f64 {
        self.request.supply_v.or(ADAPTERS_V.into_iter().find(|volts| *volts >= least_v)).unwrap_or(least_v.ceil())
    }

    /// Runs a calculator for this part and puts its answer on the bench.
    pub fn calc(&mut self, name: &str, numbers: &[(&'static str, f64)]) -> Result<Answer, String> {
        self.calc_with(name, numbers, &[])
    }

    pub fn calc_with(
        &mut self,
        name: &str,
        numbers: &[(&'static str, f64)],
        words: &[(&'static str, &'static str)],
    ) -> Result<Answer, String> {
        let calculator = calc::calculator(name)?;
        let common = self.request.stock.iter().copied().chain([("chip", Value::Word(self.part.id))]);
        let values: Vec<_> = (common.filter(|(key, _)| calculator.key(key).is_ok()))
            .chain(numbers.iter().map(|(key, number)| (*key, Value::Number(*number))))
            .chain(words.iter().map(|(key, word)| (*key, Value::Word(word))))
            .collect();
        let answer = calculator.solve(&values)?;
        answer.apply(&mut self.design.scenario)?;
        self.design.findings.extend(answer.warnings.iter().map(|warning| Finding {
            rule: "calculation",
            title: answer.title,
            level: Level::Warning,
            reason: warning.clone(),
            remedy: "See this calculation's working.".into(),
        }));
        self.design.answers.push(answer.clone());
        Ok(answer)
    }

    /// Lists a component that a calculator chose, unless it is left out.
    pub fn place(&mut self, key: &str, nets: [&str; 2], description: &str) {
        let chosen = self.design.answers.iter().find_map(|answer| answer.component(key));
        if let Some(component) = chosen.filter(|component| component.fitted.is_finite()).cloned() {
            self.passive(component.label, component.fitted, component.unit, nets, description);
            self.last().tolerance = Some(component.tolerance).filter(|_| component.fitted > 0.0);
        }
    }

    pub fn passive(&mut self, reference: &str, value: f64, unit: Unit, nets: [&str; 2], description: &str) {
        let (symbol, tolerance) = match unit {
            Unit::Ohm => (Symbol::Resistor, self.request.resistor_tolerance),
            Unit::Farad => (Symbol::Capacitor, self.request.capacitor_tolerance),
            _ => (Symbol::Inductor, 0.2),
        };
        self.item(reference, symbol, &show(value, unit), nets, description);
        self.last().tolerance = Some(tolerance);
    }

    pub fn item(&mut self, reference: &str, symbol: Symbol, value: &str, nets: [&str; 2], description: &str) {
        let (reference, value, description) = (reference.into(), value.into(), description.into());
        let nets = nets.map(String::from);
        self.design.items.push(Item { reference, symbol, value, tolerance: None, quantity: 1, nets, description });
    }

    pub fn last(&mut self) -> &mut Item {
        self.design.items.last_mut().expect("an item was listed")
    }

    /// Lists the chip. A pin is on the net of its own name, unless `nets` gives another.
    pub fn chip(&mut self, nets: &[(&str, &str)]) {
        let net = |pin: &str| match (nets.iter().find(|(name, _)| *name == pin), pin) {
            (Some((_, net)), _) => (*net).to_owned(),
            (None, "VSS") => "GND".into(),
            (None, "NC") => String::new(),
            (None, _) => pin.into(),
        };
        let nets = self.part.pinout.iter().map(|pin| net(pin.name)).collect();
        self.design.chips.push(Chip { reference: format!("U{}", self.design.chips.len() + 1), nets });
    }

    pub fn pack(&mut self, nets: [&str; 2]) {
        let Request { cells, chemistry, capacity_ah, .. } = *self.request;
        let description = format!("The pack, {}", show(capacity_ah, Unit::AmpereHour));
        self.item("BT1", Symbol::Battery, &format!("{cells} × {}", chemistry.label()), nets, &description);
    }

    /// An LED and its resistor from `rail` to each of the status pins.
    pub fn leds(&mut self, (rail, volts): (&str, f64), pins: &[&str]) -> Result<(), String> {
        self.calc("led", &[("i_led", LED_A), ("vcc", volts)])?;
        for pin in pins {
            let anode = format!("A_{pin}");
            self.place("r_led", [rail, &anode], &format!("Sets about {} in the LED", show(LED_A, Unit::Ampere)));
            self.last().reference = format!("R_{pin}");
            self.item(&format!("D_{pin}"), Symbol::Diode, "LED", [&anode, pin], "Status light, about 2 V");
        }
        Ok(())
    }

    /// The 5 V supply of the eight-pin chips.
    pub fn vcc(&mut self, supply_v: f64) {
        let description = format!("Regulator for VCC, from {}; 20 mA is enough", show(supply_v, Volt));
        self.item("VR1", Symbol::Block("GND"), "5 V", ["VIN", "VCC"], &description);
        self.passive("C_VCC", 100e-9, Farad, ["VCC", "GND"], "Decoupling, close to the chip");
    }

    /// The divider, once it is calculated, and the thermistor network.
    pub fn sensing(&mut self) -> Result<(), String> {
        let Request { t_min_c, t_max_c, insists, .. } = *self.request;
        self.place("rb1", ["PACK+", "BAT"], "Battery divider");
        self.place("rb2", ["BAT", "GND"], "Battery divider");
        if self.part.figure("chip.v_ltf").is_some() {
            let window = self.calc("thermistor", &[("t_cold", t_min_c), ("t_cutoff", t_max_c)]);
            window.map_err(|cause| cause.replace("t_cold", "t_min").replace("t_cutoff", "t_max"))?;
        } else {
            self.calc("thermistor", &[("t_cutoff", t_max_c)])?;
            let reason = format!("It has no cold limit, so it also charges under {}.", show(t_min_c, Celsius));
            self.cannot_keep_window(insists.0, reason, "Use a bq2002T or bq2000T, or hold INH high in the cold.");
        }
        self.place("rt1", ["VCC", "TS"], "Thermistor network");
        self.item(
            "NTC",
            Symbol::Thermistor,
            "103AT",
            ["TS", "GND"],
            "10 kΩ thermistor, in close contact with the cells",
        );
        self.last().tolerance = Some(0.01);
        self.place("rt2", ["TS", "GND"], "Thermistor network");
        Ok(())
    }

    /// A warning if the user asked for that temperature limit, and otherwise a note.
    pub fn cannot_keep_window(&mut self, asked: bool, reason: String, remedy: &str) {
        if asked {
            let (rule, title) = ("temperature-window", "Temperature window");
            self.design.findings.push(Finding { rule, title, level: Level::Warning, reason, remedy: remedy.into() });
        } else {
            self.design.notes.push(format!("{reason} {remedy}"));
        }
    }
}
