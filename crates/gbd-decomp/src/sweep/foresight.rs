//! Fetches what the next few events will need.
//!
//! Nothing here changes the result.

use sweep_geom::Schedule;
use sweep_geom::internal::{Slot, warm};

use super::front::Front;
use super::lane::Lane;
use crate::event::{Event, Kind};

/// How many events ahead it looks.
const BLOCK: usize = 64;

pub(super) struct Foresight<'a> {
    events: &'a [Event],
    /// The end of the present block, and where each of its events should search.
    end: usize,
    hints: [Option<Slot>; BLOCK],
}

impl<'a> Foresight<'a> {
    pub fn new(events: &'a [Event]) -> Self {
        Self { events, end: 0, hints: [None; BLOCK] }
    }

    /// Moves on to the next event, and returns a hint for its search.
    #[inline(always)]
    pub fn reach<S: Schedule>(&mut self, front: &mut Front<S>, event: usize) -> Option<Slot> {
        if event >= self.end {
            self.end = event + BLOCK;
            self.look_ahead(front, &self.events[event..self.end.min(self.events.len())]);
        }
        self.hints[(event + BLOCK - self.end) % BLOCK]
    }

    #[inline(never)]
    fn look_ahead<S: Schedule>(&mut self, front: &mut Front<S>, block: &[Event]) {
        let (trace, schedule, chains) = (front.trace, front.schedule, front.chains);
        self.hints = [None; BLOCK];
        warm(block.iter().map(|event| {
            let chain = chains.get(event.lower.index()).map_or(0, |chain| chain.end);
            let is_new = front.lane_of.get(event.lower.index()) == Some(&Slot::default());
            chain ^ u32::from(is_new) ^ trace.touch_stroke(event.site + 1)
        }));
        let Some(first) = front.lanes.first().filter(|_| front.lanes.is_large()) else { return };
        let (now, period) = (block[0], schedule.period().unwrap_or(0.0));
        front.lanes[first].advance(trace, schedule, now.site);
        let origin = front.lanes[first].lower_wall(trace, period).at(schedule, now.time).along;
        let (mut searches, mut keys) = (Vec::with_capacity(BLOCK), Vec::with_capacity(BLOCK));
        let mut places = Vec::with_capacity(2 * BLOCK);
        for (at, event) in block.iter().enumerate() {
            if matches!(event.kind, Kind::Split | Kind::Birth) {
                let along = trace.place(event.site).along;
                let shift = schedule
                    .period()
                    .map_or(0.0, |period| ((origin - along) / period).ceil() * period);
                searches.push(at);
                keys.push(along + shift);
            } else if event.kind == Kind::End {
                places.extend([event.lower, event.upper].map(|chain| front.lane_of[chain.index()]));
            }
        }
        let touch = |lane: &Lane| trace.touch(lane.next_site - 1) ^ trace.touch(lane.next_site);
        let found = front.lanes.foresee(&keys, touch, |search, lane| {
            lane.advance(trace, schedule, now.site);
            lane.seems_below(trace, schedule, block[searches[search]].site, keys[search])
        });
        places.extend(&found);
        front.lanes.warm_around(&places, |lane| trace.touch_stroke(lane.next_site));
        let cells = places.iter().filter_map(|&place| front.lanes[place].cells);
        warm(cells.map(|[cell, _]| {
            front.records.cells[cell.index()].to.0 ^ front.next_arrival[cell.index()].0
        }));
        searches.iter().zip(found).for_each(|(&at, hint)| self.hints[at] = Some(hint));
    }
}
