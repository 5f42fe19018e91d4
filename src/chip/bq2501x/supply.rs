//! Choosing between AC and USB, and telling when neither will do.

use super::{AC, BAT, ISET2, USB};
use crate::chip::{Figures, Inputs, Quantity, Rules, Test, Threshold};

const ISET2_HIGH: f64 = 1.0;
const ISET2_FLOATING: f64 = 2.0;

#[derive(Clone, Debug)]
pub struct Supply {
    sleep_v: f64,
    wake_v: f64,
    uvlo_v: f64,
    uvlo_hysteresis_v: f64,
    por_v: f64,
    ac_ohm: f64,
    /// Current and pass resistance with ISET2 low, then high.
    usb: [(f64, f64); 2],
    /// Whether AC, then USB, is usable; each has hysteresis.
    usable: [bool; 2],
    pub on_ac: bool,
}

impl Supply {
    pub fn new(figures: &Figures) -> Self {
        let get = |key| figures.get(key);
        Self {
            sleep_v: get("chip.v_slp"),
            wake_v: get("chip.v_wake"),
            uvlo_v: get("chip.v_uvlo"),
            uvlo_hysteresis_v: get("chip.v_uvlo_hysteresis"),
            por_v: get("chip.v_por"),
            ac_ohm: get("chip.r_ac"),
            usb: [(get("chip.i_usb_low"), get("chip.r_usb_low")), (get("chip.i_usb_high"), get("chip.r_usb_high"))],
            usable: [false; 2],
            on_ac: true,
        }
    }

    #[inline]
    fn high_enough(&self, input: Quantity, inputs: &Inputs) -> [Test; 2] {
        [
            input.at_least("BAT + 190 mV", inputs.pins[BAT] + self.wake_v),
            input.above("V_UVLO", self.uvlo_v + self.uvlo_hysteresis_v),
        ]
    }

    /// Too near the battery, and under the lockout.
    #[inline]
    fn too_low(&self, input: Quantity, inputs: &Inputs) -> [Test; 2] {
        [input.at_most("BAT + 80 mV", inputs.pins[BAT] + self.sleep_v), input.below("V_UVLO", self.uvlo_v)]
    }

    /// The tests that all hold while one input is, or becomes, usable.
    #[inline]
    fn stays_usable(&self, input: usize, inputs: &Inputs) -> [Test; 2] {
        let volts = Quantity::volts("", inputs.pins[input]);
        if self.usable[input] {
            let [near, locked_out] = self.too_low(volts, inputs);
            [near.not(), locked_out.not()]
        } else {
            self.high_enough(volts, inputs)
        }
    }

    #[inline]
    fn highest(inputs: &Inputs) -> Quantity {
        let (ac, usb) = (inputs.pins[AC], inputs.pins[USB]);
        if ac >= usb { Quantity::volts("AC", ac) } else { Quantity::volts("USB", usb) }
    }

    pub fn wakes(&self, inputs: &Inputs) -> [Test; 2] {
        self.high_enough(Self::highest(inputs), inputs)
    }

    /// Both inputs too near the battery, and both under the lockout.
    #[inline]
    pub fn sleeps(&self, inputs: &Inputs) -> [Test; 2] {
        self.too_low(Self::highest(inputs), inputs)
    }

    #[inline]
    pub fn resets(&self, inputs: &Inputs) -> Test {
        Self::highest(inputs).below("V_POR", self.por_v)
    }

    pub fn sense(&mut self, inputs: &Inputs) {
        self.usable = [AC, USB].map(|input| self.stays_usable(input, inputs).iter().all(Test::holds));
        self.on_ac = match self.usable {
            [true, _] => true,
            [_, true] => false,
            // A dead input does not take over for the moment that it takes to fall asleep.
            _ if self.sleeps(inputs).iter().any(Test::holds) => self.on_ac,
            _ => inputs.pins[AC] >= inputs.pins[USB],
        };
    }

    pub fn watch(&self, inputs: &Inputs, rules: &mut Rules) {
        for (pin, input, min_v) in [("AC", AC, 4.5), ("USB", USB, 4.35)] {
            rules.watch(&self.stays_usable(input, inputs));
            rules.supply(pin, inputs.pins[input], (min_v, 6.5), 7.0);
        }
        rules.watch(&[self.resets(inputs)]);
    }

    pub fn usb_is_refused(&self, inputs: &Inputs) -> bool {
        !self.on_ac && inputs.pins[ISET2] == ISET2_FLOATING
    }

    fn usb_setting(&self, inputs: &Inputs) -> (f64, f64) {
        self.usb[usize::from(inputs.pins[ISET2] == ISET2_HIGH)]
    }

    /// The port's current limit, when USB is the source.
    #[inline]
    pub fn usb_limit_a(&self, inputs: &Inputs) -> Option<f64> {
        (!self.on_ac).then(|| self.usb_setting(inputs).0)
    }

    /// The source's voltage, and the resistance in its path when fully on.
    #[inline]
    pub fn pass_transistor(&self, inputs: &Inputs) -> (f64, f64) {
        if self.on_ac { (inputs.pins[AC], self.ac_ohm) } else { (inputs.pins[USB], self.usb_setting(inputs).1) }
    }

    pub fn thresholds(&self, inputs: &Inputs) -> impl Iterator<Item = Threshold> {
        let bat = inputs.pins[BAT];
        ["ac", "usb"].into_iter().flat_map(move |pin| {
            [
                Threshold::new(pin, "V_UVLO", "chip.v_uvlo", self.uvlo_v),
                Threshold::new(pin, "wake", "chip.v_wake", bat + self.wake_v),
                Threshold::new(pin, "sleep", "chip.v_slp", bat + self.sleep_v),
            ]
        })
    }
}
