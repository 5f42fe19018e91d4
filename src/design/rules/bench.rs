//! The quantities that several rules need, worked out from a scenario's values.

use crate::chip::bq2000t::equations::Equations;
use crate::chip::bq2002::{Mode, modes};
use crate::chip::bq2501x::converter::divided_output_v;
use crate::chip::bq2501x::equations::SetCurrents;
use crate::chip::{Application, Corner, Figures, Part, Spec, Value};
use crate::circuit::cell::{Cell, Condition, Flow};
use crate::circuit::thermistor::Network;
use crate::design::calc::{divider, tm, worst_case};
use crate::design::sweep::share_of;
use crate::sim::{self, Scenario};

/// A supply under this is absent rather than out of range.
pub const ABSENT_V: f64 = 0.5;

pub struct Bench<'a> {
    scenario: &'a Scenario,
    pub part: &'static Part,
    pub typical: Figures,
    pub cells: f64,
    /// On the circuit bench, with a nickel cell.
    pub nickel: Option<NickelCharge>,
}

/// What one cell does in a charge from empty at the fast current, carried on well past full.
#[derive(Clone, Copy)]
pub struct NickelCharge {
    pub peak_v: f64,
    /// The fastest warming that the thermistor sees, and its temperature then.
    pub warming_c_per_min: f64,
    pub warming_at_c: f64,
}

impl<'a> Bench<'a> {
    pub fn new(scenario: &'a Scenario) -> Self {
        let (part, cells) = (scenario.part, f64::from(scenario.cells()));
        let mut bench = Self { scenario, part, typical: part.figures_at(Corner::Typ), cells, nickel: None };
        bench.nickel = bench.nickel_charge();
        bench
    }

    pub fn is(&self, application: Application) -> bool {
        self.part.application == application
    }

    pub fn number(&self, key: &str) -> Option<f64> {
        self.scenario.number(key)
    }

    pub fn tolerance(&self, key: &str) -> f64 {
        share_of(self.scenario, key)
    }

    pub fn says(&self, key: &str, word: &'static str) -> bool {
        self.scenario.key(key).is_ok_and(|key| self.scenario.value(key) == Value::Word(word))
    }

    pub fn cell(&self) -> Option<&Cell> {
        (self.scenario.bench == sim::Bench::Circuit).then(|| &**self.scenario.cell())
    }

    pub fn li_ion(&self) -> Option<&Cell> {
        self.cell().filter(|cell| !cell.chemistry.is_nickel())
    }

    /// A quantity of the chip's figures and of components, given by their keys.
    pub fn spread<const N: usize>(
        &self,
        components: [&str; N],
        gives: impl Fn(&Figures, &[f64]) -> f64,
    ) -> Option<Spec> {
        let values: Vec<f64> = components.iter().map(|key| self.number(key)).collect::<Option<_>>()?;
        let (min, max) = worst_case(self.part, &values, &components.map(|key| self.tolerance(key)), &gives);
        Some(Spec::new(min, gives(&self.typical, &values), max))
    }

    /// The bq2501x's input in use: its key and voltage.
    pub fn input(&self) -> Option<(&'static str, f64)> {
        let lockout_v = self.typical.find("chip.v_uvlo")?;
        let usable = |key| Some((key, self.number(key)?)).filter(|(_, volts)| *volts > lockout_v);
        usable("ac").or_else(|| usable("usb").filter(|_| !self.says("iset2", "z")))
    }

    /// One of the currents that R_SET programs, by the figure of its set voltage.
    pub fn set_current_a(&self, figure: &str) -> Option<Spec> {
        self.spread(["r_set"], |figures, r| SetCurrents::new(figures).current_a(figures.get(figure), r[0]))
    }

    pub fn fast_current_a(&self) -> Option<Spec> {
        let current = match self.part.application {
            Application::GatedSource | Application::Protector => self.number("i_source").map(Spec::exact),
            Application::Buck => self.spread(["r_sns"], |figures, r| Equations::new(figures).i_max_a(r[0])),
            Application::Linear if self.input()?.0 == "ac" => self.set_current_a("chip.v_set"),
            Application::Linear if self.says("iset2", "high") => Some(self.part.spec("chip.i_usb_high")),
            Application::Linear => Some(self.part.spec("chip.i_usb_low")),
        };
        current.filter(|current| current.typ > 0.0)
    }

    /// The fast current over the capacity.
    pub fn rate_c(&self) -> Option<f64> {
        Some(self.fast_current_a()?.typ / self.cell()?.capacity_ah)
    }

    /// The voltage per cell at which the divider brings BAT to V_MCV.
    pub fn cell_limit_v(&self) -> Option<Spec> {
        self.spread(["rb1", "rb2"], |figures, rb| divider::pack_limit_v(figures, rb[0], rb[1]) / self.cells)
    }

    /// The bq2002's row of Table 1, with its index.
    pub fn mode(&self) -> Option<(usize, Mode)> {
        let index = tm::level(self.part, self.number("tm")?, self.number("vcc")?)?;
        Some((index, modes(self.part, &self.typical)[index]))
    }

    /// The bq2501x converter's nominal output, if it is enabled.
    pub fn converter_v(&self) -> Option<f64> {
        let divided =
            || Some(divided_output_v(self.typical.find("chip.v_ref")?, self.number("r1")?, self.number("r2")?));
        self.typical.find("chip.v_out").or_else(divided).filter(|_| self.says("en", "high"))
    }

    pub fn network(&self) -> Option<Network> {
        let ntc = crate::circuit::ntc(self.number("ntc")?, self.number("ntc_r25")?, self.number("ntc_b")?);
        Some(Network { ntc, rt1_ohm: self.number("rt1")?, rt2_ohm: self.number("rt2")? })
    }

    fn nickel_charge(&self) -> Option<NickelCharge> {
        const STEPS_PER_CAPACITY: f64 = 150.0;
        let cell = self.cell().filter(|cell| cell.chemistry.is_nickel())?;
        let (amperes, ambient_c) = (self.fast_current_a()?.typ, self.number("ambient")?);
        let condition = if self.says("cell.condition", "aged") { Condition::Aged } else { Condition::Healthy };
        let dt_s = cell.capacity_ah * 3600.0 / amperes / STEPS_PER_CAPACITY;
        let mut state = cell.at_rest(0.0, ambient_c, condition);
        let mut charge = NickelCharge { peak_v: 0.0, warming_c_per_min: 0.0, warming_at_c: ambient_c };
        for _ in 0..(1.3 * STEPS_PER_CAPACITY) as usize {
            let next = cell.advance(&state, Flow::straight(amperes, amperes), dt_s, ambient_c);
            charge.peak_v = charge.peak_v.max(cell.thevenin(&next).terminal_v(amperes));
            let warming = (next.sensor_c - state.sensor_c) / dt_s * 60.0;
            if warming > charge.warming_c_per_min {
                (charge.warming_c_per_min, charge.warming_at_c) = (warming, next.sensor_c);
            }
            state = next;
        }
        Some(charge)
    }
}
