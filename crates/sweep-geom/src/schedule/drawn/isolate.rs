//! Root isolation by interval bisection: finds the extrema of a length from bounds on its derivative.
//!
//! An interval on which the bounds keep one sign is dropped, and any other is halved, to a fixed depth.

use sweep_support::rising_root;

use super::rates::Rates;
use crate::schedule::Extremes;

/// Two turns within a part this many halvings deep may be missed. The length between them differs
/// by about the cube of the part's size, `1e-11` of the whole.
const DEEPEST: u8 = 12;

/// A change in length, relative to the length, that is lost in rounding.
const NOISE: f64 = 1e-13;

#[inline]
pub(super) fn isolate(
    ends: [&Rates; 2],
    probe: &impl Fn(f64) -> Rates,
    wanted: Extremes,
    out: &mut Vec<f64>,
) {
    if !is_monotone(ends) {
        bisect(ends, probe, wanted, 0, out);
    }
}

#[inline]
fn is_monotone([from, to]: [&Rates; 2]) -> bool {
    let [least, most] = from.bounds(to);
    least >= 0.0 || most <= 0.0
}

fn bisect(
    [from, to]: [&Rates; 2],
    probe: &impl Fn(f64) -> Rates,
    wanted: Extremes,
    depth: u8,
    out: &mut Vec<f64>,
) {
    let [least, most] = from.bounds(to);
    let duration = to.time - from.time;
    if depth == DEEPEST || (most - least) * duration <= NOISE * from.scale {
        let rate = |at: &Rates| at.bounds(at)[0];
        let (first, last) = (rate(from), rate(to));
        let direction = if first > 0.0 { -1.0 } else { 1.0 };
        if first * last < 0.0 && (first > 0.0 || wanted == Extremes::All) {
            let values = [first * direction, last * direction];
            out.push(rising_root([from.time, to.time], values, |time| {
                rate(&probe(time)) * direction
            }));
        }
        return;
    }
    let middle = probe(from.time + duration / 2.0);
    if !is_monotone([from, &middle]) {
        bisect([from, &middle], probe, wanted, depth + 1, out);
    }
    // A turn exactly at the middle belongs to neither half.
    if middle.bounds(&middle)[0] == 0.0 {
        out.push(middle.time);
    }
    if !is_monotone([&middle, to]) {
        bisect([&middle, to], probe, wanted, depth + 1, out);
    }
}
