//! Root finding by false position with the Anderson-Björck rule (1973).
//!
//! It converges superlinearly on smooth functions. After ten steps every second one is a bisection, so
//! that it also converges on the others, in at most 200 evaluations.

/// Where a function passes upwards through zero in an interval, given its values at the ends, to
/// about 13 digits of the interval. It is an end where those values have no root between them.
pub fn rising_root(
    [mut low, mut high]: [f64; 2],
    [mut below, mut above]: [f64; 2],
    function: impl Fn(f64) -> f64,
) -> f64 {
    if below >= 0.0 {
        return low;
    } else if above <= 0.0 {
        return high;
    }
    let tolerance = ((high - low) * 1e-13).max(low.abs().max(high.abs()) * f64::EPSILON);
    let mut last_was_low = None;
    for round in 0..200 {
        let secant = low + (high - low) * (below / (below - above));
        if high - low <= 3.0 * tolerance {
            return secant.max(low).min(high);
        }
        // Keeping off the ends lets a step land past the root, which closes the interval.
        let guess = if secant.is_finite() && (round < 10 || round % 2 == 0) {
            secant.max(low + tolerance).min(high - tolerance)
        } else {
            low.midpoint(high)
        };
        let value = function(guess);
        if value == 0.0 {
            return guess;
        }
        let is_low = value < 0.0;
        let progress = 1.0 - value / if is_low { below } else { above };
        let damping = match last_was_low.replace(is_low) == Some(is_low) {
            true if progress > 0.0 => progress,
            true => 0.5,
            false => 1.0,
        };
        if is_low {
            (low, below, above) = (guess, value, above * damping);
        } else {
            (high, above, below) = (guess, value, below * damping);
        }
    }
    low
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_roots_of_smooth_steep_and_unbounded_functions() {
        let solve = |function: fn(f64) -> f64| {
            rising_root([0.0, 2.0], [function(0.0), function(2.0)], function)
        };
        assert!((solve(|x| x * x - 2.0) - 2f64.sqrt()).abs() < 1e-12);
        assert!((solve(|x| x.powi(20) - 1.0) - 1.0).abs() < 1e-12);
        assert!((solve(|x| 4.0 - 1.0 / x) - 0.25).abs() < 1e-12);
        assert!((solve(|x| 1e-14 / (2.0 + 1e-15 - x).powi(2) - 1.0) - (2.0 - 1e-7)).abs() < 1e-12);
        assert_eq!(solve(|x| x + 1.0), 0.0);
    }
}
