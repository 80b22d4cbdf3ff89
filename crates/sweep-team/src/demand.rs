//! How a cell's present demand changes as its front moves.

use gbd_decomp::Cell;
use sensing::{CountError, Spacing};
use sweep_support::rising_root;

use crate::Error;

/// The most changes of demand that are listed for one question.
pub(crate) const MOST_STEPS: u64 = 1 << 26;

/// A cell's demand from each time on, where it needs only the demand of its present length.
///
/// The first time is the cell's start, the times rise, and neighbouring demands differ. These are
/// the steps from which [`Solver::redeployed`](crate::Solver::redeployed) counts its team.
///
/// # Errors
/// If the demand changes more than 2²⁶ times.
pub fn demand_steps(cell: Cell, spacing: Spacing) -> Result<Vec<(f64, u64)>, Error> {
    let (mut steps, mut count) = (Vec::<(f64, u64)>::new(), 0_u64);
    let allow = |more: u64| {
        count = count.saturating_add(more);
        count <= MOST_STEPS
    };
    for_each_step(cell, spacing, allow, |time, demand| {
        steps.pop_if(|last| last.0 >= time);
        if time < cell.end() && steps.last().is_none_or(|last| last.1 != demand) {
            steps.push((time, demand));
        }
    })?;
    if count <= MOST_STEPS { Ok(steps) } else { Err(Error::TooLarge) }
}

/// A stretch that is this short beside its time spans too few floats to be treated as continuous.
const STEEP: f64 = 1e-9;

/// Calls `emit` with times that never fall, and the cell's demand from each on. `allow` is asked
/// before a run of steps is worked out, and may refuse it.
#[inline]
pub(crate) fn for_each_step(
    cell: Cell,
    spacing: Spacing,
    mut allow: impl FnMut(u64) -> bool,
    mut emit: impl FnMut(f64, u64),
) -> Result<(), CountError> {
    let demand = Demand::new(cell, spacing)?;
    if demand.most == 1 {
        emit(cell.start(), 1);
        return Ok(());
    }
    let mut emitted = 0;
    cell.for_each_stretch(|slice, times, lengths| {
        let [first, last] = lengths.map(|length| demand.of(length));
        if first != emitted {
            emit(times[0], first);
        }
        emitted = first;
        if first != last && allow(first.abs_diff(last)) {
            let length_at = |time: f64| slice.length_at(time);
            let stretch = Stretch { times, lengths };
            for (time, robots) in demand.steps(stretch, [first, last], slice.is_linear(), length_at)
            {
                emit(time, robots);
            }
            emitted = last;
        }
    });
    Ok(())
}

/// A span of time in which a cell's length only rises or only falls.
#[derive(Clone, Copy)]
pub(crate) struct Stretch {
    pub times: [f64; 2],
    pub lengths: [f64; 2],
}

/// One cell's demand, as a function of its length.
#[derive(Clone, Copy)]
pub(crate) struct Demand {
    spacing: Spacing,
    closed: bool,
    /// That of its longest front, which rounding must not take a length past.
    pub most: u64,
}

impl Demand {
    #[inline]
    pub fn new(cell: Cell, spacing: Spacing) -> Result<Self, CountError> {
        let closed = cell.is_closed();
        Ok(Self { spacing, closed, most: spacing.robots(cell.longest(), closed)? })
    }

    #[inline]
    pub fn of(&self, length: f64) -> u64 {
        self.spacing.robots(length, self.closed).map_or(self.most, |robots| robots.min(self.most))
    }

    /// The steps of a stretch from one demand to another, each with its time. Times never fall.
    #[inline]
    pub fn steps(
        self,
        stretch: Stretch,
        [first, last]: [u64; 2],
        is_linear: bool,
        length_at: impl Fn(f64) -> f64,
    ) -> impl Iterator<Item = (f64, u64)> {
        let mut reached = stretch.times[0];
        (1..=first.abs_diff(last)).map(move |step| {
            let robots = if last > first { first + step } else { first - step };
            let below = robots - u64::from(last > first);
            reached = self.crossing(stretch, below, is_linear, &length_at).max(reached);
            (reached, robots)
        })
    }

    /// When a stretch passes the greatest length that a number of robots can hold.
    #[inline]
    fn crossing(
        &self,
        Stretch { times, lengths }: Stretch,
        robots: u64,
        is_linear: bool,
        length_at: &impl Fn(f64) -> f64,
    ) -> f64 {
        let limit = if self.closed {
            self.spacing.longest_closed(robots)
        } else {
            self.spacing.longest_open(robots)
        };
        let direction = if lengths[1] > lengths[0] { 1.0 } else { -1.0 };
        let excess = lengths.map(|length| (length - limit) * direction);
        let [mut before, mut after] = times;
        if is_steep(times) {
            // One float's step in time matters here, so find the very first with the new demand.
            while before.next_up() < after {
                let middle = before.midpoint(after);
                let passed = (length_at(middle) > limit) == (direction > 0.0);
                if passed { after = middle } else { before = middle }
            }
            return after;
        }
        let time = if is_linear {
            before + (after - before) * (excess[0] / (excess[0] - excess[1]))
        } else {
            rising_root(times, excess, |time| (length_at(time) - limit) * direction)
        };
        // Rounding must not stretch the higher demand, or a moment that nothing proves could peak.
        // But the demand at either end lasts one float at least: beside a tangent, a length changes
        // by half its digits in that time.
        let time = if direction > 0.0 { time.next_up().min(after.next_down()) } else { time };
        time.max(before.next_up()).min(after)
    }
}

fn is_steep([from, to]: [f64; 2]) -> bool {
    to - from < STEEP * to.abs()
}

/// The length for which a cell's steps give its demand, from a time in its span to the next float.
pub(crate) fn length_from(cell: Cell, time: f64) -> Option<f64> {
    let mut length = cell.length_at(time).filter(|_| time < cell.end())?;
    cell.for_each_stretch(|_, times, lengths| {
        if times[1] == time.next_up() && !is_steep(times) {
            length = length.max(lengths[1]);
        }
    });
    Some(length)
}
