//! Finds where a smooth function passes zero.

/// The zero of `function` between `low`, where it is negative, and `high`, where it is not.
///
/// `function` gives its value and slope. Newton's method runs from `guess` until a step is under `tolerance`, and
/// the bracket is halved wherever a step would leave it.
#[inline]
pub fn rising_zero(
    (mut low, mut high): (f64, f64),
    guess: f64,
    tolerance: f64,
    function: impl Fn(f64) -> (f64, f64),
) -> f64 {
    let mut at = if (low..=high).contains(&guess) { guess } else { low.midpoint(high) };
    for _ in 0..100 {
        let (value, slope) = function(at);
        *(if value < 0.0 { &mut low } else { &mut high }) = at;
        let newton = at - value / slope;
        let next = if slope > 0.0 && (low..=high).contains(&newton) { newton } else { low.midpoint(high) };
        if (next - at).abs() <= tolerance {
            return next;
        }
        at = next;
    }
    at
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn converges_where_newton_alone_would_run_away() {
        let zero = rising_zero((-50.0, 50.0), 40.0, 1e-12, |x| ((x - 2.0).atan(), 1.0 / (1.0 + (x - 2.0).powi(2))));
        assert!((zero - 2.0).abs() < 1e-10, "{zero}");
    }
}
