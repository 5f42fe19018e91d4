//! The two logic inputs: three-level TM, and INH with its pulse widths.

use super::{INH, TM, VCC};
use crate::chip::timer::Timer;
use crate::chip::{Figures, Inputs, Quantity, Rules, Test, Threshold};
use crate::units::Time;

#[derive(Clone, Debug)]
pub struct LogicInputs {
    tm_band_v: f64,
    inh_low_v: f64,
    inh_high_v: f64,
    /// The last valid level of TM: low, mid or high.
    pub tm: usize,
    /// Runs while the last valid level of INH is high.
    pub inh: Timer,
}

impl LogicInputs {
    pub fn new(figures: &Figures) -> Self {
        Self {
            tm_band_v: figures.get("chip.tm_band"),
            inh_low_v: figures.get("chip.inh_low"),
            inh_high_v: figures.get("chip.inh_high"),
            tm: 0,
            inh: Timer::default(),
        }
    }

    /// Past the top of the low band, under the mid band, past its top, under the high band.
    #[inline]
    fn tm_tests(&self, inputs: &Inputs) -> [Test; 4] {
        let (tm, vcc) = (Quantity::volts("TM", inputs.pins[TM]), inputs.pins[VCC]);
        [
            tm.above("the low band", self.tm_band_v),
            tm.below("the mid band", vcc / 2.0 - self.tm_band_v),
            tm.above("the mid band", vcc / 2.0 + self.tm_band_v),
            tm.below("the high band", vcc - self.tm_band_v),
        ]
    }

    /// Above low, and under high.
    #[inline]
    fn inh_tests(&self, inputs: &Inputs) -> [Test; 2] {
        let inh = Quantity::volts("INH", inputs.pins[INH]);
        [inh.above("logic low", self.inh_low_v), inh.below("logic high", self.inh_high_v)]
    }

    /// Latches both levels, and gives the width of an INH pulse that has just ended.
    pub fn sense(&mut self, inputs: &Inputs) -> Option<Time> {
        match self.tm_tests(inputs).map(|test| test.holds()) {
            [false, ..] => self.tm = 0,
            [_, false, false, _] => self.tm = 1,
            [.., false] => self.tm = 2,
            _ => {}
        }
        let (was_high, width) = (self.inh.is_running(), self.inh.elapsed(inputs.now));
        let [above_low, under_high] = self.inh_tests(inputs).map(|test| test.holds());
        self.inh.count_while(above_low && (was_high || !under_high), inputs.now);
        (was_high && !above_low).then_some(width)
    }

    pub fn inh_is_high(&self) -> Test {
        Test::fact(self.inh.is_running(), "INH is high", "INH is low")
    }

    pub fn warn(&self, inputs: &Inputs, rules: &mut Rules) {
        let tm = self.tm_tests(inputs);
        rules.warn("TM", &[tm[0], tm[1]], "it is between low and mid, so the last valid level is kept");
        rules.warn("TM", &[tm[2], tm[3]], "it is between mid and high, so the last valid level is kept");
        rules.warn(
            "INH",
            &self.inh_tests(inputs),
            "it is under the 0.5 V of logic high, so the last valid level is kept",
        );
    }

    pub fn bands(&self, vcc: f64) -> [Threshold; 5] {
        let reach = self.tm_band_v;
        let tm = |name, low| Threshold::new("tm", name, "chip.tm_band", low);
        [
            tm("low", 0.0).up_to(reach),
            tm("mid", vcc / 2.0 - reach).up_to(vcc / 2.0 + reach),
            tm("high", vcc - reach).up_to(vcc),
            Threshold::new("inh", "", "chip.inh_low", 0.0).up_to(self.inh_low_v),
            Threshold::new("inh", "high", "chip.inh_high", self.inh_high_v).up_to(vcc),
        ]
    }
}
