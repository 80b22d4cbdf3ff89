//! How a cell's present demand changes as its front moves.

use gbd_decomp::{Cell, Slice};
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
    let exact = QuantisedDemand { spacing, quantum: 1, windows: &[ALWAYS] };
    let allow = |more: u64| {
        count = count.saturating_add(more);
        count <= MOST_STEPS
    };
    exact.trace(cell, allow, |time, demand| {
        steps.pop_if(|last| last.0 >= time);
        if time < cell.end() && steps.last().is_none_or(|last| last.1 != demand) {
            steps.push((time, demand));
        }
    })?;
    if count <= MOST_STEPS { Ok(steps) } else { Err(Error::TooLarge) }
}

/// A stretch that is this short beside its time spans too few floats to be treated as continuous.
const STEEP: f64 = 1e-9;

pub(crate) const ALWAYS: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

/// A cell's demand as a *level*: in units of `quantum` robots, rounded up. It is followed closely
/// only in some windows of time.
pub(crate) struct QuantisedDemand<'a> {
    pub spacing: Spacing,
    pub quantum: u64,
    /// Disjoint, and in order.
    pub windows: &'a [[f64; 2]],
}

impl QuantisedDemand<'_> {
    /// Calls `emit` with times that never fall, and the cell's level from each on. `allow` is asked
    /// before a run of steps is worked out, and may refuse it.
    #[inline]
    pub fn trace(
        &self,
        cell: Cell,
        mut allow: impl FnMut(u64) -> bool,
        mut emit: impl FnMut(f64, u64),
    ) -> Result<(), CountError> {
        let closed = cell.is_closed();
        let top = self.spacing.robots(cell.longest(), closed)?;
        let level = |length: f64| {
            let robots = self.spacing.robots(length, closed).map_or(top, |robots| robots.min(top));
            if self.quantum == 1 { robots } else { robots.div_ceil(self.quantum) }
        };
        if top <= self.quantum {
            emit(cell.start(), 1);
            return Ok(());
        }
        let mut emitted = 0;
        cell.for_each_stretch(|slice, times, lengths| {
            let (mut at, last) = (level(lengths[0]), level(lengths[1]));
            if at != emitted {
                emit(times[0], at);
            }
            let (rises, mut reached) = (last > at, times[0]);
            let first = if at == last {
                self.windows.len()
            } else {
                self.windows.partition_point(|window| window[1] <= times[0])
            };
            for window in self.windows[first..].iter().take_while(|window| window[0] < times[1]) {
                // The level at an edge of the window, with one more against rounding.
                let beyond = |time: f64, upwards: bool| {
                    let found = level(slice.length_at(time));
                    (if upwards { found + 1 } else { found - 1 }).clamp(at.min(last), at.max(last))
                };
                let from = if window[0] > times[0] { beyond(window[0], !rises) } else { at };
                let to = if window[1] < times[1] { beyond(window[1], rises) } else { last };
                if from != at {
                    emit(reached, from);
                    at = from;
                }
                if (to > at) != rises || !allow(to.abs_diff(at)) {
                    continue;
                }
                while at != to {
                    let below = if rises { at } else { at - 1 };
                    reached = self.crossing(slice, times, lengths, below, closed).max(reached);
                    at = if rises { at + 1 } else { below };
                    emit(reached, at);
                }
            }
            emitted = at;
        });
        Ok(())
    }

    /// When a stretch passes the greatest length of a level.
    #[inline]
    fn crossing(
        &self,
        slice: &Slice,
        times: [f64; 2],
        lengths: [f64; 2],
        level: u64,
        closed: bool,
    ) -> f64 {
        let robots = level * self.quantum;
        let limit = if closed {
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
                let passed = (slice.length_at(middle) > limit) == (direction > 0.0);
                if passed { after = middle } else { before = middle }
            }
            return after;
        }
        let time = if slice.is_linear() {
            before + (after - before) * (excess[0] / (excess[0] - excess[1]))
        } else {
            rising_root(times, excess, |time| (slice.length_at(time) - limit) * direction)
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
