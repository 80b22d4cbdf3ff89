//! A piece of the front, as the sweep holds it.

use std::hint::select_unpredictable;

use sweep_geom::internal::{Slot, Trace, cross};
use sweep_geom::{RegionId, Schedule, Stroke};

use crate::chain::Chain;
use crate::records::{CellId, Walls};

#[derive(Clone, Copy)]
pub(super) struct Lane {
    pub walls: Walls,
    /// Where the lower wall's stroke ended when the last search saw it, and that wall's last site.
    pub next_site: u32,
    pub last_site: u32,
    pub region: RegionId,
    /// The first and the last of the cells that lead here. Between moments, the lane's own cell.
    pub cells: Option<[CellId; 2]>,
    /// Whether the lane has changed at this moment, and is the first to leave its junction.
    pub leads: bool,
    /// The next lane to leave the same junction.
    pub sibling: Option<Slot>,
}

impl Lane {
    /// Moves to the stroke of the lower wall that the front meets just after a site's time.
    #[inline(always)]
    pub fn advance<S: Schedule>(&mut self, trace: &Trace, schedule: &S, now: u32) {
        while self.next_site < self.last_site
            && trace.compare_times(schedule, self.next_site, now).is_le()
        {
            self.next_site += 1;
        }
    }

    /// Whether a chain starts above the lower wall's present stroke, on a lap that is `shift` away.
    #[inline(always)]
    pub fn is_below<S: Schedule>(
        &self,
        trace: &Trace,
        schedule: &S,
        chain: Chain,
        shift: f64,
    ) -> bool {
        if schedule.is_linear()
            && let Some(is_above) =
                trace.is_plainly_above(chain.start, [self.next_site - 1, self.next_site])
        {
            return is_above;
        }
        let (site, own) = chain.beginning(trace);
        let wall = self.lower_wall(trace, schedule.period().unwrap_or(0.0));
        schedule.side(&site.shifted(shift), &own.shifted(shift), &wall).is_gt()
    }

    /// A guess at whether a later site, at this `along`, will be above the lower wall.
    #[inline(always)]
    pub fn seems_below<S: Schedule>(
        &self,
        trace: &Trace,
        schedule: &S,
        site: u32,
        along: f64,
    ) -> bool {
        if schedule.is_linear() {
            return trace.is_plainly_above(site, [self.next_site - 1, self.next_site])
                == Some(true);
        }
        let wall = self.lower_wall(trace, schedule.period().unwrap_or(0.0));
        let (start, end) = (wall.start(), wall.end());
        let is_left =
            cross(end.point - start.point, trace.site(site).mark().point - start.point) > 0.0;
        // A closed front meets a line twice, so only a site beside the stroke is told by its side.
        let is_past = [start.along < along, end.along < along];
        select_unpredictable(
            schedule.period().is_some() & (is_past[0] == is_past[1]),
            is_past[0],
            is_left,
        )
    }

    #[inline(always)]
    pub fn lower_wall<'a>(&self, trace: &'a Trace, period: f64) -> Stroke<'a> {
        trace
            .stroke(self.next_site - 1, self.next_site)
            .shifted(f64::from(self.walls[0].lap) * period)
    }
}
