//! Lets robots join and leave several at a time, wherever the fleet has them to spare.
//!
//! Beside a wall that lies nearly along the front, a piece gains its `k` robots one by one. Each
//! change is a stage with a slot for every robot, so that takes O(k²). In steps of a fixed share, it is O(k).

use std::ops::Range;

use super::demands::distinct;
use super::{Counts, Demands};
use crate::graph::CellGraph;

/// Steps are merged only if the whole region's demand changes at most this often during each. That
/// keeps the work linear, and leaves alone the steps that last.
const MOST_CHANGES_PER_STEP: usize = 64;

impl Demands {
    /// Demands that are no lower and change less often, and that never need more than `fleet`.
    /// None is raised by more than one part in `parts` of what it becomes.
    pub fn coarsened(&self, graph: &CellGraph, fleet: u64, parts: u32) -> Self {
        let (times, totals): (Vec<f64>, Vec<u64>) = self.totals(graph).into_iter().unzip();
        let mut spare: Vec<u64> = totals.iter().map(|&total| fleet.saturating_sub(total)).collect();
        let moment = |time: f64| times.partition_point(|&earlier| earlier < time);
        let coarsen = |(steps, cell): (&Counts, &gbd_decomp::Cell)| {
            let starts = steps.iter().map(|step| step.0).chain([cell.end()]);
            let moments: Vec<usize> = starts.map(moment).collect();
            let (mut steps, mut first) = (steps.clone(), 0);
            while first < steps.len() {
                let (mut least, mut most) = (u32::MAX, 0);
                let is_alike = |&at: &usize| {
                    (least, most) = (least.min(steps[at].1), most.max(steps[at].1));
                    most - least <= most / parts
                        && moments[at + 1] - moments[at] <= MOST_CHANGES_PER_STEP
                };
                let end = first + (first..steps.len()).take_while(is_alike).count().max(1);
                level(&mut steps, &moments, first..end, &mut spare);
                first = end;
            }
            distinct(steps.into_iter())
        };
        Self(self.0.iter().zip(&graph.cells).map(coarsen).collect())
    }
}

/// Raises a run of steps to its greatest, out of the robots that are `spare` at each moment. If they
/// are too few, it tries the run's halves.
fn level(steps: &mut Counts, moments: &[usize], run: Range<usize>, spare: &mut [u64]) {
    let Some(most) = steps[run.clone()].iter().map(|step| step.1).max().filter(|_| run.len() > 1)
    else {
        return;
    };
    let fits = |at: usize| {
        let more = u64::from(most - steps[at].1);
        spare[moments[at]..moments[at + 1]].iter().all(|&robots| robots >= more)
    };
    if !run.clone().all(fits) {
        let middle = run.start.midpoint(run.end);
        level(steps, moments, run.start..middle, spare);
        return level(steps, moments, middle..run.end, spare);
    }
    for at in run {
        let more = u64::from(most - std::mem::replace(&mut steps[at].1, most));
        spare[moments[at]..moments[at + 1]].iter_mut().for_each(|robots| *robots -= more);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn steps_are_raised_only_out_of_spare_robots() {
        let mut steps = vec![(0.0, 10), (1.0, 11), (2.0, 12), (3.0, 13)];
        let mut spare = [2, 9, 1, 5, 0];
        level(&mut steps, &[0, 1, 2, 4, 5], 0..4, &mut spare);
        assert_eq!(distinct(steps.into_iter()), [(0.0, 11), (2.0, 13)]);
        assert_eq!(spare, [1, 9, 0, 4, 0]);
    }
}
