//! The highest probability that a fleet can guarantee, by a discrete Newton iteration (Dinkelbach, 1967).
//!
//! The proof of a team that is too large also rules out lower probabilities, at the cost of a few sums,
//! so the next solve is at the highest one that it leaves. A few solves usually suffice. After six the
//! search gallops, which keeps their number logarithmic.

use sensing::{Sensor, Spacing};

use crate::Error;
use crate::solver::Bound;

/// Probabilities of ten significant digits are numbered in order, from `1e-300` up to 1. They print
/// as they are, and a sensor's own round values are among them.
const PER_DECADE: u64 = 9_000_000_000;
const CERTAIN: u64 = 300 * PER_DECADE;

/// How many solves follow the proofs alone, before the search starts to take longer strides.
const ROUNDS_BEFORE_GALLOPING: u32 = 6;

fn probability(number: u64) -> f64 {
    let (digits, exponent) = (number % PER_DECADE + 1_000_000_000, 309 - number / PER_DECADE);
    format!("{digits}e-{exponent}").parse().unwrap_or(0.0)
}

pub(crate) fn best_probability(
    solve: impl Fn(Spacing) -> Result<Bound, Error>,
    sensor: &dyn Sensor,
    fleet: u64,
) -> Result<f64, Error> {
    let spacing = |number: u64| Spacing::new(sensor, probability(number));
    let mut bound = solve(spacing(0)?)?;
    if bound.robots > fleet {
        return Err(Error::FleetTooSmall { fleet, smallest: bound.robots });
    }
    // `low` fits the fleet, and nothing above `high` does.
    let (mut low, mut high) = (0, CERTAIN);
    let (mut stride, mut round) = (0, 0);
    loop {
        let may_fit = |number: u64| {
            let Ok(spacing) = spacing(number) else { return false };
            let mut demands =
                bound.pieces.iter().map(|&(length, closed)| spacing.robots(length, closed));
            demands.try_fold(fleet, |left, demand| left.checked_sub(demand.ok()?)).is_some()
        };
        let before = high;
        high = last_where(low, high, may_fit);
        if low == high {
            return Ok(probability(low));
        }
        round += 1;
        stride = if round > ROUNDS_BEFORE_GALLOPING {
            (2 * stride).max(before - high).max(1)
        } else {
            0
        };
        stride = stride.min((high - low - 1) / 2);
        let guess = high - stride;
        match solve(spacing(guess)?) {
            Ok(found) => {
                if found.robots <= fleet {
                    low = guess
                } else {
                    high = guess - 1
                }
                bound = found;
            }
            // Uncountable means over the fleet only if the fleet is far from the limit itself.
            Err(Error::TooLarge) if fleet < 1 << 20 => high = guess - 1,
            Err(error) => return Err(error),
        }
    }
}

/// The greatest number in a range that passes a test that `low` is known to pass.
fn last_where(mut low: u64, mut high: u64, passes: impl Fn(u64) -> bool) -> u64 {
    if passes(high) {
        return high;
    }
    while high - low > 1 {
        let middle = low.midpoint(high);
        if passes(middle) { low = middle } else { high = middle }
    }
    low
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_probabilities_in_order() {
        assert_eq!([0, CERTAIN - 1, CERTAIN].map(probability), [1e-300, 0.999_999_999_9, 1.0]);
        assert_eq!(probability(CERTAIN - PER_DECADE - 1), 0.099_999_999_99);
    }
}
