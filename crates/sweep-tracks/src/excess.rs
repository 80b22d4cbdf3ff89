//! Finds when a distance between tracks is over its limit, where it may rise and fall.
//!
//! The bends of a drawn front slide along it, so two lanes can part and close again between any two
//! times. This is Lipschitz bisection (Piyavskii, 1972), with the bound on the slope taken from samples.

const SAMPLES: usize = 8;
/// The slope between samples is taken to be at most so many times the steepest that they show.
const STEEPER: f64 = 2.0;
/// The span between two samples is halved at most this often.
const DEEPEST: u32 = 14;

#[derive(Clone, Copy)]
struct Sample {
    time: f64,
    excess: f64,
}

struct Search<'a> {
    excess: &'a dyn Fn(f64) -> f64,
    slope: f64,
}

/// The span from the first to the last of `times` at which `excess` is positive, or a little more.
pub(crate) fn positive_span(
    [start, end]: [f64; 2],
    excess: &dyn Fn(f64) -> f64,
) -> Option<[f64; 2]> {
    if excess(start) > 0.0 && excess(end) > 0.0 {
        return Some([start, end]);
    }
    let step = (end - start) / SAMPLES as f64;
    let samples: [Sample; SAMPLES + 1] = std::array::from_fn(|at| {
        let time = if at == SAMPLES { end } else { start + step * at as f64 };
        Sample { time, excess: excess(time) }
    });
    let pairs = || samples.windows(2);
    let steepest = pairs().map(|pair| (pair[1].excess - pair[0].excess).abs()).fold(0.0, f64::max);
    let search = Search { excess, slope: STEEPER * steepest / step };
    let first = pairs().find_map(|pair| search.first_positive(pair[0], pair[1], DEEPEST))?;
    let last = pairs().rev().find_map(|pair| search.first_positive(pair[1], pair[0], DEEPEST))?;
    Some([first, last])
}

impl Search<'_> {
    /// On the way from one sample to another, the last time before the excess is positive.
    fn first_positive(&self, from: Sample, to: Sample, depth: u32) -> Option<f64> {
        if from.excess > 0.0 {
            return Some(from.time);
        }
        let highest = (from.excess + to.excess + self.slope * (to.time - from.time).abs()) / 2.0;
        if depth == 0 || !(highest > 0.0 || to.excess > 0.0) {
            return (to.excess > 0.0).then_some(from.time);
        }
        let time = from.time.midpoint(to.time);
        let middle = Sample { time, excess: (self.excess)(time) };
        self.first_positive(from, middle, depth - 1)
            .or_else(|| self.first_positive(middle, to, depth - 1))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_a_peak_that_lies_between_samples() {
        let peak = |height: f64| positive_span([0.0, 8.0], &|time| height - (time - 2.4).abs());
        let [first, last] = peak(0.1).unwrap();
        assert!((2.299..=2.3).contains(&first) && (2.5..2.501).contains(&last), "{first} {last}");
        assert_eq!((peak(-0.1), peak(9.0)), (None, Some([0.0, 8.0])));
    }
}
