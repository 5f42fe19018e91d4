//! The power stage and its load at one operating point, in closed form.

use super::{C_OUT_TYPICAL_F, Silicon, divided_output_v, i_peak_a};
use crate::chip::{Quantity, Test};
use crate::units::Unit;

/// Power-save mode is entered only with this much to spare, or the converter would leave it again at once.
const BURST_MARGIN: f64 = 0.97;

/// Means over many cycles.
#[derive(Clone, Copy, Debug, Default)]
pub struct Average {
    pub v_out: f64,
    pub i_in_a: f64,
    pub chip_loss_w: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct Stage {
    pub v_in: f64,
    pub v_nominal: f64,
    pub load_a: f64,
    /// The conductance of the bq25010's feedback divider.
    pub divider_siemens: f64,
    pub r_p_ohm: f64,
    pub r_n_ohm: f64,
    pub l_h: f64,
    pub dcr_ohm: f64,
    pub period_s: f64,
    /// FPWM is high, so the inductor current may reverse.
    pub forced: bool,
}

/// One ramp of a power-save pulse.
struct Ramp {
    seconds: f64,
    coulombs: f64,
}

impl Stage {
    pub fn new(
        silicon: &Silicon,
        v_in: f64,
        load_a: f64,
        (l_h, dcr_ohm): (f64, f64),
        divider_ohm: Option<(f64, f64)>,
        forced: bool,
    ) -> Self {
        let (r_p_ohm, r_n_ohm) = silicon.switches_ohm(v_in);
        Self {
            v_in,
            v_nominal: divider_ohm.map_or(silicon.v_set, |(r1, r2)| divided_output_v(silicon.v_set, r1, r2)),
            load_a,
            divider_siemens: divider_ohm.map_or(0.0, |(r1, r2)| (r1 + r2).recip()),
            r_p_ohm,
            r_n_ohm,
            l_h,
            dcr_ohm,
            period_s: silicon.f_sw_hz.recip(),
            forced,
        }
    }

    /// The load takes a fixed current above this voltage. Below it, it is a resistor, so that it cannot pull the
    /// output under zero.
    pub fn knee_v(&self) -> f64 {
        (self.v_nominal / 2.0).min(1.0)
    }

    /// The current that the load and the divider take.
    pub fn drawn_a(&self, v_out: f64) -> f64 {
        self.load_a * (v_out / self.knee_v()).min(1.0) + v_out * self.divider_siemens
    }

    /// The output with the high-side switch always on.
    pub fn full_on_v(&self) -> f64 {
        let (v_in, path_ohm) = (self.v_in.max(0.0), self.r_p_ohm + self.dcr_ohm);
        let above_knee_v = (v_in - self.load_a * path_ohm) / (1.0 + path_ohm * self.divider_siemens);
        above_knee_v.max(v_in / (1.0 + path_ohm * (self.divider_siemens + self.load_a / self.knee_v())))
    }

    /// The output while the current limit is not reached.
    pub fn highest_v(&self) -> f64 {
        self.v_nominal.min(self.full_on_v())
    }

    pub fn starved(&self) -> Test {
        Quantity::volts("the output at full duty", self.full_on_v()).below("nominal", self.v_nominal)
    }

    /// The duty and the ripple that hold this output and mean inductor current in continuous conduction.
    pub fn duty_and_ripple_a(&self, v_out: f64, amperes: f64) -> (f64, f64) {
        let rising_v = (self.v_in - v_out - amperes * (self.r_p_ohm + self.dcr_ohm)).max(0.0);
        let falling_v = (v_out + amperes * (self.r_n_ohm + self.dcr_ohm)).max(1e-9);
        let duty = falling_v / (rising_v + falling_v);
        (duty, rising_v * duty * self.period_s / self.l_h)
    }

    pub fn ripple_a(&self, v_out: f64) -> f64 {
        self.duty_and_ripple_a(v_out, self.drawn_a(v_out)).1
    }

    /// The inductor's peak current and mean square at the fixed frequency.
    fn peak_and_mean_square(&self, v_out: f64) -> (f64, f64) {
        let amperes = self.drawn_a(v_out);
        let (duty, ripple_a) = self.duty_and_ripple_a(v_out, amperes);
        if self.forced || amperes >= ripple_a / 2.0 {
            // Resistance bends the rising ramp above a straight line, and the falling one below.
            let bend =
                |switch_ohm: f64, share: f64| (switch_ohm + self.dcr_ohm) * share.powi(2) * self.period_s / self.l_h;
            let bulge = ((bend(self.r_p_ohm, duty) - bend(self.r_n_ohm, 1.0 - duty)) / 12.0).clamp(-0.25, 0.25);
            return (amperes + ripple_a * (0.5 - bulge), amperes.powi(2) + ripple_a.powi(2) / 12.0);
        }
        let peak_a = (2.0 * amperes * ripple_a).sqrt();
        (peak_a, amperes * peak_a * 2.0 / 3.0)
    }

    pub fn peak_a(&self, v_out: f64) -> f64 {
        self.peak_and_mean_square(v_out).0
    }

    /// The output to which an overload sags, with every cycle cut short at `limit_a`.
    pub fn limited_v(&self, limit_a: f64) -> f64 {
        let (mut low, mut high) = (0.0, self.highest_v());
        for _ in 0..30 {
            let middle = f64::midpoint(low, high);
            *(if self.peak_a(middle) < limit_a { &mut low } else { &mut high }) = middle;
        }
        high
    }

    /// The rise and fall of a power-save pulse, unless the input is too low to drive I_PEAK.
    fn pulse(&self, v_out: f64) -> Option<[Ramp; 2]> {
        let peak_a = i_peak_a(self.v_in);
        let ramp = |volts: f64, ohms: f64, from_a: f64, to_a: f64| {
            let (final_a, lag_s) = (volts / ohms, self.l_h / ohms);
            let seconds = lag_s * ((final_a - from_a) / (final_a - to_a)).ln();
            Ramp { seconds, coulombs: final_a * seconds - lag_s * (to_a - from_a) }
        };
        let (high_ohm, low_ohm) = (self.r_p_ohm + self.dcr_ohm, self.r_n_ohm + self.dcr_ohm);
        (self.v_in - v_out > peak_a * high_ohm)
            .then(|| [ramp(self.v_in - v_out, high_ohm, 0.0, peak_a), ramp(-v_out, low_ohm, peak_a, 0.0)])
    }

    /// The most that power-save pulses supply without the output falling under nominal.
    pub fn burst_capacity_a(&self) -> f64 {
        match self.pulse(self.v_nominal) {
            Some([up, down]) => (up.coulombs + down.coulombs) / (up.seconds + down.seconds),
            None => (self.v_in - self.v_nominal) / (self.r_p_ohm + self.dcr_ohm),
        }
    }

    pub fn suits_bursts(&self) -> Test {
        let load = Quantity::new("the load", self.drawn_a(self.v_nominal), Unit::Ampere);
        load.below("what bursts can supply", BURST_MARGIN * self.burst_capacity_a())
    }

    /// At the fixed frequency, or at full duty.
    pub fn clocked(&self, v_out: f64) -> Average {
        self.average(v_out, self.peak_and_mean_square(v_out).1)
    }

    /// In power-save mode, between thresholds at these shares above nominal.
    pub fn bursting(&self, comp_low: f64, comp_high: f64) -> Average {
        let (low_v, band_v) = (self.v_nominal * (1.0 + comp_low), self.v_nominal * (comp_high - comp_low));
        let (amperes, peak_a) = (self.drawn_a(low_v), i_peak_a(self.v_in));
        // A burst ends on a whole pulse, which carries the output past the upper threshold.
        let step_v = self.pulse(low_v).map_or(0.0, |[up, down]| {
            (up.coulombs + down.coulombs - amperes * (up.seconds + down.seconds)) / C_OUT_TYPICAL_F
        });
        let headroom_v = self.full_on_v() - low_v;
        let v_out =
            (low_v + (band_v + step_v / 2.0).max(step_v).min(headroom_v.max(band_v)) / 2.0).min(self.full_on_v());
        let top_a = peak_a.min((self.v_in - v_out) / (self.r_p_ohm + self.dcr_ohm));
        self.average(v_out, amperes * amperes.max(top_a * 2.0 / 3.0))
    }

    /// `mean_square` is that of the inductor current.
    fn average(&self, v_out: f64, mean_square: f64) -> Average {
        let amperes = self.drawn_a(v_out);
        let (duty, _) = self.duty_and_ripple_a(v_out, amperes);
        let chip_loss_w = mean_square * (duty * self.r_p_ohm + (1.0 - duty) * self.r_n_ohm);
        let input_w = v_out * amperes + chip_loss_w + mean_square * self.dcr_ohm;
        Average { v_out, i_in_a: input_w / self.v_in.max(1e-3), chip_loss_w }
    }
}
