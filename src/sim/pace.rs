//! Choosing the length of a step from how sharply the circuit's quantities bend.

use crate::circuit::Gauges;
use crate::units::Time;

const SHORTEST: Time = Time::from_millis(1);
/// After a jump nothing is known of the slopes, so the first step is short enough not to need them.
const FIRST: Time = Time::from_millis(100);
const LONGEST: Time = Time::from_secs(600);

#[derive(Clone, Copy, Debug)]
pub struct Pace {
    values: [f64; 4],
    /// Each gauge's slope over the last step, and that step's length in seconds.
    slopes: Option<([f64; 4], f64)>,
    pub next: Time,
}

impl Default for Pace {
    fn default() -> Self {
        Self { values: [0.0; 4], slopes: None, next: FIRST }
    }
}

impl Pace {
    /// How far the straight line of this step strays from the curve, in units of what is allowed.
    #[inline]
    fn error(&self, dt: Time, gauges: &Gauges) -> f64 {
        let Some((slopes, last_s)) = self.slopes else { return 0.0 };
        let dt_s = dt.as_secs();
        let surprise = |index: usize| {
            (gauges.values[index] - self.values[index] - slopes[index] * dt_s).abs() / gauges.tolerances[index]
        };
        (0..slopes.len()).map(surprise).fold(0.0, f64::max) * dt_s / (dt_s + last_s) / 4.0
    }

    /// The length that would have met the bound; the error grows as its square.
    #[inline]
    fn fitting(dt: Time, error: f64) -> Time {
        Time((dt.0 as f64 * (0.85 / error.sqrt()).clamp(0.1, 6.0)) as i64).clamp(SHORTEST, LONGEST)
    }

    /// A shorter step to try, if this one strays too far.
    #[inline]
    pub fn shorter(&self, dt: Time, gauges: &Gauges) -> Option<Time> {
        let error = self.error(dt, gauges);
        (error > 1.0 && dt > SHORTEST).then(|| Self::fitting(dt, error))
    }

    #[inline]
    pub fn took(&mut self, dt: Time, gauges: &Gauges) {
        // A sliver before a deadline says nothing about slopes.
        if dt >= SHORTEST {
            let error = self.error(dt, gauges);
            let fitting = Self::fitting(dt, error);
            // Nor does a step that a deadline cut short, and that went well, speak against the longer one.
            self.next = if error < 0.02 { fitting.max(self.next) } else { fitting };
            let per_second = 1.0 / dt.as_secs();
            self.slopes = Some((
                std::array::from_fn(|index| (gauges.values[index] - self.values[index]) * per_second),
                dt.as_secs(),
            ));
        }
        self.values = gauges.values;
    }

    /// The gauges have changed within one instant.
    pub fn jumped(&mut self, gauges: &Gauges) {
        if (0..self.values.len())
            .any(|index| (gauges.values[index] - self.values[index]).abs() > gauges.tolerances[index])
        {
            *self = Self::default();
        }
        self.values = gauges.values;
    }
}
