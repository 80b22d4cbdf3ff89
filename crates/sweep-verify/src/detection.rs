//! What robots see, from `rho` alone.

use std::collections::BinaryHeap;

use sensing::Sensor;

/// How often the search for a gap's worst point may split an interval.
const SPLITS: usize = 1500;

/// The worst point between two robots: its distance from one of them, and its probability.
///
/// It need not be the middle. As `rho` never rises, an interval's two ends bound the chance of a
/// miss inside it, and the interval with the highest bound is split first.
pub(crate) fn worst_between(rho: impl Fn(f64) -> f64, gap: f64) -> (f64, f64) {
    let seen = |near: f64, far: f64| {
        let (first, second) = (rho(near), rho(far));
        first + (1.0 - first) * second
    };
    let at = |near: f64| (near, seen(near, gap - near));
    let lower = |a: (f64, f64), b: (f64, f64)| if b.1 < a.1 { b } else { a };
    // Floats that are not negative sort as their bits do.
    let interval = |from: f64, to: f64| {
        (std::cmp::Reverse(seen(to, gap - from).to_bits()), from.to_bits(), to.to_bits())
    };
    let mut worst = lower(at(gap / 2.0), at(0.0));
    let mut open = BinaryHeap::from([interval(0.0, gap / 2.0)]);
    for _ in 0..SPLITS {
        let Some((bound, from, to)) = open.pop() else { break };
        let [bound, from, to] = [bound.0, from, to].map(f64::from_bits);
        if bound >= worst.1 {
            break;
        }
        let middle = from.midpoint(to);
        worst = lower(worst, at(middle));
        if to - from > 1e-12 * gap {
            open.extend([interval(from, middle), interval(middle, to)]);
        }
    }
    worst
}

/// A gap, at most `limit`, whose middle is seen too poorly; no wider one can do.
pub(crate) fn too_wide_gap(sensor: &dyn Sensor, probability: f64, limit: f64) -> f64 {
    let (mut enough, mut too_wide) = (0.0, limit);
    for _ in 0..80 {
        let gap = f64::midpoint(enough, too_wide);
        let one = sensor.rho(gap / 2.0);
        if one * (2.0 - one) >= probability { enough = gap } else { too_wide = gap }
    }
    too_wide
}
