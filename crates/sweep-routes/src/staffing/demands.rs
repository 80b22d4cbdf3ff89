//! How many robots each cell is to hold over time, at the least.

use gbd_decomp::Cell;
use rayon::prelude::*;
use sensing::Spacing;

use super::{Counts, peak};
use crate::Error;
use crate::graph::CellGraph;
use crate::problem::Problem;

/// In a cell of fewer robots, nearly all follow a wall, and there are no lanes to keep straight.
const FEWEST_FOR_LANES: u32 = 4;

/// A share of the gap that is only rounding.
const HAIR: f64 = 1e-6;

/// The demands of a graph's cells.
#[derive(Clone)]
pub(crate) struct Demands(pub Vec<Counts>);

impl Demands {
    /// The demand of each cell's present length, rounded up to at most about `levels` values.
    pub fn new(problem: &Problem, graph: &CellGraph, levels: u64) -> Result<Self, Error> {
        let steps =
            graph.cells.par_iter().with_min_len(64).map(|&cell| steps(problem, cell, levels));
        Ok(Self(steps.collect::<Result<_, _>>()?))
    }

    /// The same, but a robot joins as soon as the others would otherwise have to leave their lanes.
    pub fn with_lanes(&self, problem: &Problem, graph: &CellGraph) -> Self {
        let raised = |(cell, steps): (&Cell, &Counts)| {
            let has_lanes = problem.is_linear && steps.len() > 1 && peak(steps) >= FEWEST_FOR_LANES;
            if has_lanes { with_lanes(problem, *cell, steps) } else { steps.clone() }
        };
        Self(graph.cells.iter().zip(&self.0).map(raised).collect())
    }

    /// The same, but robots join `batch` at a time, counted down from each cell's greatest demand.
    /// That takes more robots, and waits for them less often.
    pub fn in_batches(&self, batch: u32) -> Self {
        let rounded = |steps: &Counts| {
            let top = peak(steps);
            distinct(
                steps.iter().map(|&(time, robots)| (time, top - (top - robots) / batch * batch)),
            )
        };
        Self(self.0.iter().map(rounded).collect())
    }

    /// The largest batch, among powers of two, with which no moment needs more than `robots`.
    pub fn largest_batch(&self, graph: &CellGraph, robots: u64) -> u32 {
        let (top, mut batch) = (self.0.iter().map(peak).max().unwrap_or(0), 1);
        while batch < top && self.in_batches(2 * batch).greatest_total(graph) <= robots {
            batch *= 2;
        }
        batch
    }

    /// The most robots that the cells need at one moment.
    pub fn greatest_total(&self, graph: &CellGraph) -> u64 {
        self.totals(graph).iter().map(|total| total.1).max().unwrap_or(0)
    }

    /// Each time at which a demand changes, and the robots that the cells need from then on.
    pub(super) fn totals(&self, graph: &CellGraph) -> Vec<(f64, u64)> {
        let mut changes: Vec<(f64, i64)> = Vec::new();
        for (cell, steps) in graph.cells.iter().zip(&self.0) {
            let mut held = 0;
            for &(time, robots) in steps.iter().chain(&[(cell.end(), 0)]) {
                changes.push((time + 0.0, i64::from(robots) - held));
                held = robots.into();
            }
        }
        changes.par_sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let totals = changes.chunk_by(|a, b| a.0 == b.0).scan(0, |total, moment| {
            *total += moment.iter().map(|change| change.1).sum::<i64>();
            Some((moment[0].0, *total as u64))
        });
        totals.collect()
    }
}

fn steps(problem: &Problem, cell: Cell, levels: u64) -> Result<Counts, Error> {
    let (top, spacing) = (problem.longest_demand(cell), problem.spacing);
    let batch = top.div_ceil(levels);
    let coarse = Spacing::from_distances(spacing.reach(), spacing.gap() * batch as f64);
    let steps =
        sweep_team::demand_steps(cell, coarse.ok().filter(|_| batch > 1).unwrap_or(spacing))?;
    let robots = |coarse: u64| {
        if !cell.is_closed() {
            return top.min(1 + (coarse - 1) * batch);
        }
        // Robots on a closed front go straight out from its focus only if their number doubles.
        // Such a front is alone in its region, so the robots are there to be had.
        let (demand, mut robots) = (if coarse == 1 { 1 } else { coarse * batch }, top);
        while robots > 1 && robots.div_ceil(2) >= demand {
            robots = robots.div_ceil(2);
        }
        robots
    };
    Ok(distinct(steps.into_iter().map(|(time, coarse)| (time, robots(coarse) as u32))))
}

/// Raises the demand of a cell of a linear sweep to the number of fixed lanes that its piece spans.
///
/// With just the demand, the line is an exact fit whenever a robot joins or leaves. If both walls
/// slant, those fits do not line up, and every robot zigzags from one to the next. The lanes are
/// those of the cell's longest front, and take at most one robot more.
fn with_lanes(problem: &Problem, cell: Cell, steps: &Counts) -> Counts {
    let (reach, gap, top) = (problem.spacing.reach(), problem.spacing.gap(), peak(steps));
    let ends = |slice: gbd_decomp::Slice| {
        [slice.start(), slice.end()].map(|time| {
            let piece = slice.piece_at(time);
            (time, [piece.lower.along, piece.upper.along])
        })
    };
    let slices: Vec<_> = cell.slices().map(ends).collect();
    let pieces = slices.iter().flatten().map(|at| at.1);
    let Some([lower, upper]) = pieces.max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0]))) else {
        return steps.clone();
    };
    let first_lane = lower.midpoint(upper) - f64::from(top - 1) * gap / 2.0;
    // How many lanes outwards from the first each wall's robot must be.
    let lanes = |[lower, upper]: [f64; 2]| {
        [first_lane - lower - reach, upper - reach - first_lane].map(|way| way / gap)
    };
    let mut times: Vec<f64> = steps.iter().map(|step| step.0).collect();
    for &[(start, from), (end, to)] in &slices {
        times.push(start);
        for (from, to) in lanes(from).into_iter().zip(lanes(to)) {
            // A wall that crosses more lanes than there are carries the whole line along.
            let crossed = from.min(to).ceil() as i64..from.max(to).ceil() as i64;
            let crossing = |lane: i64| start + (end - start) * ((lane as f64 - from) / (to - from));
            times.extend(
                crossed.take(top as usize).map(crossing).filter(|&time| start < time && time < end),
            );
        }
    }
    times.sort_by(f64::total_cmp);
    times.dedup();
    let robots = |(at, &time): (usize, &f64)| {
        let demand = steps[steps.partition_point(|step| step.0 <= time).max(1) - 1].1;
        let [(start, from), (end, to)] = slices[slices.partition_point(|slice| slice[1].0 <= time)];
        let share =
            (time.midpoint(times.get(at + 1).map_or(end, |&next| next)) - start) / (end - start);
        let [below, above] = lanes([0, 1].map(|side| from[side] + (to[side] - from[side]) * share));
        let spanned = (1.0 + (below - HAIR).ceil() + (above - HAIR).ceil()) as u32;
        (time, if demand < 3 { demand } else { spanned.clamp(demand, top.min(demand + 1)) })
    };
    let mut raised: Counts = times.iter().enumerate().map(robots).collect();
    // Where both walls cross a lane at once, rounding must not make two changes of it.
    let is_brief =
        |at: usize| times.get(at + 1).map_or(cell.end(), |&next| next) - times[at] < HAIR * gap;
    for at in (1..raised.len()).filter(|&at| is_brief(at)) {
        raised[at].1 = raised[at].1.max(raised[at - 1].1);
    }
    for at in (0..raised.len() - 1).rev().filter(|&at| is_brief(at)) {
        raised[at].1 = raised[at].1.max(raised[at + 1].1);
    }
    distinct(raised.into_iter())
}

pub(super) fn distinct(steps: impl Iterator<Item = (f64, u32)>) -> Counts {
    let mut steps: Counts = steps.collect();
    steps.dedup_by_key(|step| step.1);
    steps
}
