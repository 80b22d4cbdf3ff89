//! An entry of the sweep status: one interval of the front, between two monotone chains.

use std::hint::select_unpredictable;

use sweep_geom::{RegionId, Stroke, cross};
use sweep_support::Slot;

use crate::chain::Chain;
use crate::records::{CellId, Walls};
use crate::trace::Trace;

#[derive(Clone, Copy)]
pub(super) struct Interval {
    pub walls: Walls,
    /// Where the lower wall's stroke ended when the last search saw it, and that wall's last site.
    pub next_site: u32,
    pub last_site: u32,
    pub region: RegionId,
    /// The first and the last of the cells that arrive at it. Between moments, the interval's own cell.
    pub cells: Option<[CellId; 2]>,
    /// Whether the interval has changed at this moment, and is the first to leave its junction.
    pub has_changed: bool,
    /// The next interval to leave the same junction.
    pub sibling: Option<Slot>,
}

impl Interval {
    /// Moves to the stroke of the lower wall that the front meets just after a site's time.
    #[inline(always)]
    pub fn advance(&mut self, trace: &Trace, now: u32) {
        while self.next_site < self.last_site && trace.compare_times(self.next_site, now).is_le() {
            self.next_site += 1;
        }
    }

    /// Whether a chain starts above the lower wall's present stroke, on a lap that is `shift` away.
    #[inline(always)]
    pub fn is_below(&self, trace: &Trace, chain: Chain, shift: f64) -> bool {
        if trace.is_linear()
            && let Some(is_above) =
                trace.is_certainly_above(chain.start, [self.next_site - 1, self.next_site])
        {
            return is_above;
        }
        let wall = [self.next_site - 1, self.next_site];
        trace.side(chain.first_stroke(), wall, [shift, trace.shift(self.walls[0].lap)]).is_gt()
    }

    /// A guess at whether a later site, at this `along`, will be above the lower wall.
    #[inline(always)]
    pub fn seems_below(&self, trace: &Trace, site: u32, along: f64) -> bool {
        if trace.is_linear() {
            return trace.is_certainly_above(site, [self.next_site - 1, self.next_site])
                == Some(true);
        }
        let wall = self.lower_wall(trace);
        let (start, end) = (wall.start(), wall.end());
        let is_left =
            cross(end.point - start.point, trace.site(site).mark().point - start.point) > 0.0;
        // A closed front meets a line twice, so only a site beside the stroke is told by its side.
        let is_past = [start.along < along, end.along < along];
        select_unpredictable(
            trace.period().is_some() & (is_past[0] == is_past[1]),
            is_past[0],
            is_left,
        )
    }

    #[inline(always)]
    pub fn lower_wall<'a>(&self, trace: &'a Trace) -> Stroke<'a> {
        trace.stroke(self.next_site - 1, self.next_site).shifted(trace.shift(self.walls[0].lap))
    }
}
