//! The exact solution of a linear circuit with two states, and the instants at which it reaches given levels.
//!
//! Every voltage and current in such a circuit obeys `y'' + p·y' + q·(y − y₀) = force`. So all of them are sums of
//! the same two functions of time: the circuit's responses to an impulse and to a step. Those come from their power
//! series, doubled up to long times, which is exact to rounding whether the circuit rings, is stiff or only drifts.

use std::ops::{Add, Mul, Neg, Sub};

use crate::circuit::root::rising_zero;

const TERMS: usize = 10;
/// The series is used up to this share of the fastest time constant, where its first omitted term is under 1e-13.
const SERIES_REACH: f64 = 0.25;
/// The longest interval. A circuit in which nothing happens for so long is at rest.
pub const HORIZON_S: f64 = 1e3;
/// A last Newton step of this share of the interval leaves an error of about its square.
const LAST_STEP: f64 = 1e-6;

/// `x' = matrix · x + source`.
#[derive(Clone, Debug)]
pub struct Circuit {
    matrix: [[f64; 2]; 2],
    source: [f64; 2],
    p: f64,
    q: f64,
    /// The coefficients of the impulse response over t, the step response over t² and its integral over t³.
    series: [[f64; 3]; TERMS],
    reach_s: f64,
    /// Within this time no curve turns twice, or decays into rounding noise.
    longest_s: f64,
}

/// The circuit's responses at time `t`.
#[derive(Clone, Copy, Debug)]
pub struct Instant {
    pub t: f64,
    impulse_slope: f64,
    impulse: f64,
    step: f64,
    step_area: f64,
}

impl Instant {
    pub const START: Self = Self { t: 0.0, impulse_slope: 1.0, impulse: 0.0, step: 0.0, step_area: 0.0 };
}

/// One voltage or current through an interval.
#[derive(Clone, Copy, Debug)]
pub struct Curve {
    pub start: f64,
    pub slope: f64,
    force: f64,
}

impl Circuit {
    pub fn new(matrix: [[f64; 2]; 2], source: [f64; 2]) -> Self {
        let [[a, b], [c, d]] = matrix;
        let (p, q) = (-(a + d), a * d - b * c);
        let mut series = [[0.0; 3]; TERMS];
        let (mut previous, mut term) = (0.0, 1.0);
        for (index, row) in series.iter_mut().enumerate() {
            let power = index as f64 + 1.0;
            *row = [term, term / (power + 1.0), term / ((power + 1.0) * (power + 2.0))];
            (previous, term) = (term, -(p * power * term + q * previous) / (power * (power + 1.0)));
        }
        let slowest_s = if p * p < 4.0 * q { q.sqrt().recip() } else { p / q };
        let longest_s = if q > 0.0 { (3.0 * slowest_s).min(HORIZON_S) } else { HORIZON_S };
        Self { matrix, source, p, q, series, reach_s: SERIES_REACH / p.abs().max(q.abs().sqrt()), longest_s }
    }

    /// How the two states go on from `x`.
    #[inline]
    pub fn curves(&self, x: [f64; 2]) -> [Curve; 2] {
        let [[a, b], [c, d]] = self.matrix;
        let slopes = [a * x[0] + b * x[1] + self.source[0], c * x[0] + d * x[1] + self.source[1]];
        [
            Curve { start: x[0], slope: slopes[0], force: b * slopes[1] - d * slopes[0] },
            Curve { start: x[1], slope: slopes[1], force: c * slopes[0] - a * slopes[1] },
        ]
    }

    /// The curve of a curve's slope.
    #[inline]
    pub fn derivative(&self, curve: Curve) -> Curve {
        Curve { start: curve.slope, slope: curve.force - self.p * curve.slope, force: -self.q * curve.slope }
    }

    #[inline]
    pub fn at(&self, t: f64) -> Instant {
        let (mut short, mut doublings) = (t, 0);
        while short > self.reach_s {
            (short, doublings) = (short / 2.0, doublings + 1);
        }
        // Odd and even terms are summed apart, which halves the chain of operations that wait for each other.
        let (square, mut sums) = (short * short, [0.0; 3]);
        let mut index = TERMS;
        while index > 0 {
            index -= 2;
            let (even, odd) = (&self.series[index], &self.series[index + 1]);
            sums = [
                sums[0] * square + (even[0] + odd[0] * short),
                sums[1] * square + (even[1] + odd[1] * short),
                sums[2] * square + (even[2] + odd[2] * short),
            ];
        }
        let (mut impulse, mut step, mut step_area) = (sums[0] * short, sums[1] * square, sums[2] * square * short);
        for _ in 0..doublings {
            step_area = 2.0 * step_area + step * (2.0 * impulse + self.p * step);
            let held = 2.0 - self.q * step;
            (impulse, step) = (impulse * (2.0 * held - 2.0 - self.p * impulse), step * held + impulse * impulse);
        }
        Instant { t, impulse_slope: 1.0 - self.p * impulse - self.q * step, impulse, step, step_area }
    }

    /// Where the curve turns round before `end`, if it does.
    pub fn turning_point(&self, curve: Curve, end: &Instant) -> Option<Instant> {
        (curve.slope * curve.slope_at(end) < 0.0)
            .then(|| self.zero(self.derivative(curve) * -curve.slope.signum(), end))
    }

    /// Where a curve that starts below zero and is not below it at `end` passes zero.
    fn zero(&self, curve: Curve, end: &Instant) -> Instant {
        let guess = end.t - curve.at(end) / curve.slope_at(end);
        self.at(rising_zero((0.0, end.t), guess, LAST_STEP * end.t.min(self.reach_s), |t| {
            let instant = self.at(t);
            (curve.at(&instant), curve.slope_at(&instant))
        }))
    }

    /// Starts to look for the first event within `seconds`.
    #[inline]
    pub fn search<Event>(&self, seconds: f64) -> Search<'_, Event> {
        Search { circuit: self, end: self.at(seconds.min(self.longest_s)), found: None }
    }
}

/// An interval that each watched level may cut shorter.
pub struct Search<'a, Event> {
    circuit: &'a Circuit,
    pub end: Instant,
    pub found: Option<Event>,
}

impl<Event> Search<'_, Event> {
    /// Ends the interval with `event` as soon as `gap` is zero or more.
    #[inline]
    pub fn watch(&mut self, gap: Curve, event: Event) {
        // Damping only slows a curve, so most levels are plainly out of reach.
        let t = self.end.t;
        if gap.start + t * (gap.slope.abs() + gap.force.max(0.0) * t / 2.0) >= 0.0 {
            self.watch_closely(gap, event);
        }
    }

    fn watch_closely(&mut self, gap: Curve, event: Event) {
        let reached = if gap.start >= 0.0 {
            Some(Instant::START)
        } else if gap.at(&self.end) >= 0.0 {
            Some(self.circuit.zero(gap, &self.end))
        } else if gap.slope > 0.0 {
            let top = self.circuit.turning_point(gap, &self.end).filter(|top| gap.at(top) >= 0.0);
            top.map(|top| self.circuit.zero(gap, &top))
        } else {
            None
        };
        if let Some(instant) = reached {
            (self.end, self.found) = (instant, Some(event));
        }
    }
}

impl Curve {
    #[inline]
    pub fn at(self, instant: &Instant) -> f64 {
        self.start + self.slope * instant.impulse + self.force * instant.step
    }

    #[inline]
    pub fn slope_at(self, instant: &Instant) -> f64 {
        self.slope * instant.impulse_slope + self.force * instant.impulse
    }

    /// The integral from the start.
    #[inline]
    pub fn area(self, instant: &Instant) -> f64 {
        self.start * instant.t + self.slope * instant.step + self.force * instant.step_area
    }
}

impl Add for Curve {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self { start: self.start + other.start, slope: self.slope + other.slope, force: self.force + other.force }
    }
}

impl Add<f64> for Curve {
    type Output = Self;
    #[inline]
    fn add(self, offset: f64) -> Self {
        Self { start: self.start + offset, ..self }
    }
}

impl Sub<f64> for Curve {
    type Output = Self;
    #[inline]
    fn sub(self, offset: f64) -> Self {
        self + -offset
    }
}

impl Mul<f64> for Curve {
    type Output = Self;
    #[inline]
    fn mul(self, factor: f64) -> Self {
        Self { start: self.start * factor, slope: self.slope * factor, force: self.force * factor }
    }
}

impl Neg for Curve {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        self * -1.0
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::{FRAC_PI_2, FRAC_PI_6};

    use super::*;

    #[track_caller]
    fn assert_close(got: f64, want: f64) {
        assert!((got - want).abs() <= 1e-9 * want.abs().max(1e-3), "{got}, not {want}");
    }

    fn sine() -> (Circuit, Curve) {
        let circuit = Circuit::new([[0.0, 1.0], [-1.0, 0.0]], [0.0; 2]);
        let [sine, _] = circuit.curves([0.0, 1.0]);
        (circuit, sine)
    }

    #[test]
    fn an_lc_circuit_follows_a_sine() {
        let (circuit, sine) = sine();
        for t in [0.01, 0.25, 1.0, 40.0] {
            let instant = circuit.at(t);
            assert_close(sine.at(&instant), t.sin());
            assert_close(sine.slope_at(&instant), t.cos());
            assert_close(sine.area(&instant), 1.0 - t.cos());
        }
    }

    #[test]
    fn a_stiff_circuit_follows_both_of_its_exponentials() {
        let circuit = Circuit::new([[-1.0, 0.0], [0.0, -1e5]], [2.0, 3e5]);
        let [slow, fast] = circuit.curves([0.0, 0.0]);
        for t in [1e-6, 1e-4, 0.5] {
            let instant = circuit.at(t);
            assert_close(slow.at(&instant), 2.0 * (1.0 - (-t).exp()));
            assert_close(fast.at(&instant), 3.0 * (1.0 - (-1e5 * t).exp()));
            assert_close(slow.area(&instant), 2.0 * (t - 1.0 + (-t).exp()));
        }
    }

    #[test]
    fn a_level_is_found_even_if_the_curve_is_back_under_it_at_the_end() {
        let (circuit, sine) = sine();
        let mut search = circuit.search(3.0);
        search.watch(sine - 1.01, "out of reach");
        assert_eq!(search.found, None);
        assert_close(circuit.turning_point(sine, &search.end).unwrap().t, FRAC_PI_2);
        search.watch(sine - 0.5, "half");
        search.watch(sine - 0.9, "later");
        assert_eq!(search.found, Some("half"));
        assert_close(search.end.t, FRAC_PI_6);
    }
}
