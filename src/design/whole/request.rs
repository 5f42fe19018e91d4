//! What the user wants.

use std::sync::LazyLock;

use crate::chip::{Group, Key, Value};
use crate::circuit::cell::{Cell, Chemistry, library};
use crate::design::calc::tm::RATE;
use crate::design::calc::{Given, stock_keys};
use crate::units::Unit::{self, Ampere, AmpereHour, Celsius, Second, Volt};
use crate::units::show;

pub fn keys() -> &'static [Key] {
    static KEYS: LazyLock<Vec<Key>> = LazyLock::new(|| {
        let number = |name, label, unit, default, range| Key::number(name, label, Group::Battery, unit, default, range);
        let auto = |name, label, unit, range| Key {
            driven: true,
            default: Value::Auto,
            ..number(name, label, unit, 0.0, range)
        };
        let mut keys = vec![
            Key::choice("purpose", "Purpose", Group::Option, &["charger", "protector"]).help("What is to be designed."),
            Key::choice("chemistry", "Chemistry", Group::Battery, &Chemistry::NAMES).help("The kind of cell."),
            Key::count("cells", "Cells", Group::Battery, 4, 1, 24).help("Cells in series."),
            number("capacity", "Capacity", AmpereHour, 2.0, (0.01, 100.0)).help("Of one cell, and so of the pack."),
            auto("rate", "Charge rate", RATE, (0.05, 5.0))
                .help("The fast current over the capacity. With auto it is 1 C for nickel and 0.5 C for Li-ion."),
            auto("t_min", "Coldest charge", Celsius, (-20.0, 40.0))
                .help("No fast charge starts under it. With auto it is 10 °C for nickel and 0 °C for Li-ion, where the part can."),
            auto("t_max", "Hottest charge", Celsius, (20.0, 80.0))
                .help("The charge is cut off here. With auto it is 50 °C for nickel and 45 °C for Li-ion, where the part can."),
            auto("supply", "Supply", Volt, (1.0, 200.0))
                .help("The adapter's voltage; for a protector, the charger's. With auto a usual one is chosen."),
            auto("v_cell", "Charge voltage", Volt, (4.0, 4.2))
                .help("For each Li-ion cell. With auto it is 4.2 V, and 4.15 V under a protector."),
            auto("v_out", "Converter output", Volt, (0.7, 4.2))
                .help("A supply for the product, from the converter in a bq2501x. With auto there is none."),
            number("i_out", "Converter load", Ampere, 0.15, (0.001, 0.15)).help("The most that the product takes from it."),
            number("t_delay", "Trip delay", Second, 1.32, (0.01, 60.0))
                .help("How long an overvoltage must last before a protector trips."),
        ];
        keys.extend(stock_keys());
        keys
    });
    &KEYS
}

#[derive(Clone, Debug, PartialEq)]
pub struct Request {
    pub protector: bool,
    pub chemistry: Chemistry,
    pub cells: u32,
    pub capacity_ah: f64,
    pub rate_c: f64,
    pub t_min_c: f64,
    pub t_max_c: f64,
    /// Whether each end of the window was asked for, so that a part that cannot keep it is at fault.
    pub insists: (bool, bool),
    pub supply_v: Option<f64>,
    pub v_cell: f64,
    pub v_out: Option<f64>,
    pub i_out_a: f64,
    pub t_delay_s: f64,
    /// The series and tolerances, as the calculators take them.
    pub stock: Vec<(&'static str, Value)>,
    pub resistor_tolerance: f64,
    pub capacitor_tolerance: f64,
}

impl Request {
    /// From values of [`keys`].
    pub fn new(values: &[(&'static str, Value)]) -> Result<Self, String> {
        let given = Given::new(keys(), values);
        let chemistry = Chemistry::ALL.into_iter().find(|chemistry| chemistry.name() == given.word("chemistry"));
        let (chemistry, protector) = (chemistry.unwrap_or(Chemistry::NiMh), given.word("purpose") == "protector");
        let (rate_c, t_min_c, t_max_c) = if chemistry.is_nickel() { (1.0, 10.0, 50.0) } else { (0.5, 0.0, 45.0) };
        if let Some((key, _)) = values.iter().find(|(key, value)| *value != Value::Auto && !Self::takes(key, &given)) {
            return Err(format!(
                "{key} does not apply to this {} {}; leave it out",
                chemistry.label(),
                given.word("purpose")
            ));
        }
        let request = Self {
            protector,
            chemistry,
            cells: given.number("cells") as u32,
            capacity_ah: given.number("capacity"),
            rate_c: given.get("rate").unwrap_or(rate_c),
            t_min_c: given.get("t_min").unwrap_or(t_min_c),
            t_max_c: given.get("t_max").unwrap_or(t_max_c),
            insists: (given.get("t_min").is_some(), given.get("t_max").is_some()),
            supply_v: given.get("supply"),
            v_cell: given.get("v_cell").unwrap_or(if protector { 4.15 } else { 4.2 }),
            v_out: given.get("v_out"),
            i_out_a: given.number("i_out"),
            t_delay_s: given.number("t_delay"),
            stock: stock_keys().iter().map(|key| (key.name, given.value(key.name))).collect(),
            resistor_tolerance: given.tolerance(Unit::Ohm),
            capacitor_tolerance: given.tolerance(Unit::Farad),
        };
        if request.t_max_c <= request.t_min_c {
            let [t_max, t_min] = [request.t_max_c, request.t_min_c].map(|t_c| show(t_c, Celsius));
            return Err(format!("t_max: {t_max} must be above t_min, which is {t_min}"));
        }
        Ok(request)
    }

    /// Whether a key means anything beside the other values.
    pub fn takes(key: &str, given: &Given) -> bool {
        let (protector, li_ion) = (given.word("purpose") == "protector", given.word("chemistry") == "li-ion");
        let converter = li_ion && !protector && given.number("cells") == 1.0;
        match key {
            "v_cell" => li_ion && !(protector && given.get("supply").is_some()),
            "v_out" => converter,
            "i_out" => converter && given.get("v_out").is_some(),
            "t_delay" => protector,
            "t_min" | "t_max" => !protector,
            _ => true,
        }
    }

    pub fn current_a(&self) -> f64 {
        self.rate_c * self.capacity_ah
    }

    /// The library's nearest make, scaled to the capacity.
    pub fn cell(&self) -> Cell {
        let apart = |cell: &&Cell| (cell.capacity_ah / self.capacity_ah).ln().abs();
        let makes = library().iter().map(|(_, cell)| cell).filter(|cell| cell.chemistry == self.chemistry);
        let make = makes.min_by(|a, b| apart(a).total_cmp(&apart(b))).cloned().unwrap_or(Cell::generic(self.chemistry));
        let notes = format!("The library's {}, scaled to this capacity.", make.name);
        let name = format!("{} cell", self.chemistry.label());
        Cell { name, notes, ..make.resized(self.capacity_ah) }
    }

    /// "Designed for 2 A (1 C), from 10 °C to 50 °C."
    pub fn conditions(&self) -> String {
        let [t_min, t_max] = [self.t_min_c, self.t_max_c].map(|t_c| show(t_c, Celsius));
        let window = if self.protector { String::new() } else { format!(", from {t_min} to {t_max}") };
        format!("Designed for {} ({}){window}.", show(self.current_a(), Ampere), show(self.rate_c, RATE))
    }

    /// "4-cell 2 Ah NiMH charger"
    pub fn title(&self) -> String {
        let purpose = if self.protector { "protector" } else { "charger" };
        format!("{}-cell {} {} {purpose}", self.cells, show(self.capacity_ah, AmpereHour), self.chemistry.label())
    }
}
