//! The exact step of a first-order lag.

/// Where a lag ends a step, and its mean over the step.
#[derive(Clone, Copy, Debug)]
pub struct Lagged {
    pub end: f64,
    pub mean: f64,
}

/// One step of `tau × dy/dt = input − y`, for an input that is linear over the step.
#[derive(Clone, Copy, Debug)]
pub struct Lag {
    /// The step in time constants, x.
    steps: f64,
    /// (1 − e⁻ˣ) / x
    first: f64,
    /// (1 − first) / x
    second: f64,
}

impl Lag {
    #[inline]
    pub fn new(dt_s: f64, tau_s: f64) -> Self {
        let x = dt_s / tau_s;
        if x < 0.02 {
            // The closed form cancels here, while the series is exact to rounding.
            let tail = 1.0 / 120.0 - x * (1.0 / 720.0 - x * (1.0 / 5040.0));
            let second = 0.5 - x * (1.0 / 6.0 - x * (1.0 / 24.0 - x * tail));
            return Self { steps: x, first: 1.0 - x * second, second };
        }
        let inverse = tau_s / dt_s;
        let first = if x > 40.0 { inverse } else { (1.0 - (-x).exp()) * inverse };
        Self { steps: x, first, second: (1.0 - first) * inverse }
    }

    /// What is left at the end of the step of an input that rises and returns as a parabola with this mean.
    #[inline]
    pub fn after_bow(self, mean: f64) -> f64 {
        6.0 * mean * (2.0 * self.second - self.first)
    }

    #[inline]
    pub fn follow(self, start: f64, (from, to): (f64, f64)) -> Lagged {
        let (gap, ramp) = (from - start, to - from);
        Lagged {
            end: start + self.steps * (gap * self.first + ramp * self.second),
            mean: from - gap * self.first + ramp * (0.5 - self.second),
        }
    }
}

/// The ends of the line that has this mean and this change over a step.
#[inline]
pub fn ramp(mean: f64, change: f64) -> (f64, f64) {
    (mean - 0.5 * change, mean + 0.5 * change)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_parabola_leaves_what_the_closed_form_says() {
        // With tau = 1 and input 6t(1 − t): y = 6(−t² + 3t − 3) + 18e⁻ᵗ.
        assert!((Lag::new(1.0, 1.0).after_bow(1.0) - (18.0 / std::f64::consts::E - 6.0)).abs() < 1e-12);
    }

    #[test]
    fn a_ramp_is_followed_as_the_closed_form_says() {
        // With tau = 1, input 1 + 3t and y(0) = 2: y = 3t − 2 + 4e⁻ᵗ.
        for t in [1e-9, 0.019, 0.021, 1.0, 39.0, 41.0, 3600.0_f64] {
            let lagged = Lag::new(t, 1.0).follow(2.0, (1.0, 1.0 + 3.0 * t));
            assert!((lagged.end - (3.0 * t - 2.0 + 4.0 * (-t).exp())).abs() < 1e-11, "end at {t}");
            assert!((lagged.mean - (1.5 * t - 2.0 - 4.0 * (-t).exp_m1() / t)).abs() < 1e-11, "mean at {t}");
        }
    }
}
