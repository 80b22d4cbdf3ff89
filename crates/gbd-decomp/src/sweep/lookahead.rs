//! Prefetches what the next few events will need, and searches for their places in one batch.
//!
//! Nothing here changes the result.

use sweep_support::{Slot, prefetch};

use super::front::Front;
use super::interval::Interval;
use crate::event::{Event, Kind};

/// How many events ahead it looks.
const BLOCK: usize = 64;

pub(super) struct Lookahead<'a> {
    events: &'a [Event],
    /// The end of the present block, and where each of its events should search.
    end: usize,
    hints: [Option<Slot>; BLOCK],
}

impl<'a> Lookahead<'a> {
    pub fn new(events: &'a [Event]) -> Self {
        Self { events, end: 0, hints: [None; BLOCK] }
    }

    /// A hint for the search of an event. Events must be asked for in order.
    #[inline(always)]
    pub fn hint_for(&mut self, front: &mut Front, event: usize) -> Option<Slot> {
        if event >= self.end {
            self.end = event + BLOCK;
            self.look_ahead(front, &self.events[event..self.end.min(self.events.len())]);
        }
        self.hints[(event + BLOCK - self.end) % BLOCK]
    }

    #[inline(never)]
    fn look_ahead(&mut self, front: &mut Front, block: &[Event]) {
        let (trace, chains) = (front.trace, front.chains);
        self.hints = [None; BLOCK];
        prefetch(block.iter().map(|event| {
            let chain = chains.get(event.lower.index()).map_or(0, |chain| chain.end);
            let is_new = front.interval_of.get(event.lower.index()) == Some(&Slot::default());
            chain ^ u32::from(is_new) ^ trace.load_stroke(event.site + 1)
        }));
        let Some(first) = front.intervals.first().filter(|_| front.intervals.is_large()) else {
            return;
        };
        let now = block[0];
        front.intervals[first].advance(trace, now.site);
        let origin = front.intervals[first].lower_wall(trace).at(trace.schedule(), now.time).along;
        let (mut searches, mut keys) = (Vec::with_capacity(BLOCK), Vec::with_capacity(BLOCK));
        let mut slots = Vec::with_capacity(2 * BLOCK);
        for (at, event) in block.iter().enumerate() {
            if matches!(event.kind, Kind::Split | Kind::Birth) {
                let along = trace.position(event.site).along;
                let shift = trace
                    .period()
                    .map_or(0.0, |period| ((origin - along) / period).ceil() * period);
                searches.push(at);
                keys.push(along + shift);
            } else if event.kind == Kind::End {
                slots.extend(
                    [event.lower, event.upper].map(|chain| front.interval_of[chain.index()]),
                );
            }
        }
        let load = |interval: &Interval| {
            trace.load(interval.next_site - 1) ^ trace.load(interval.next_site)
        };
        let found = front.intervals.search_batch(&keys, load, |search, interval| {
            interval.advance(trace, now.site);
            interval.seems_below(trace, block[searches[search]].site, keys[search])
        });
        slots.extend(&found);
        front.intervals.prefetch_around(&slots, |interval| trace.load_stroke(interval.next_site));
        let cells = slots.iter().filter_map(|&slot| front.intervals[slot].cells);
        prefetch(cells.map(|[cell, _]| {
            front.records.cells[cell.index()].to.0 ^ front.next_arrival[cell.index()].0
        }));
        searches.iter().zip(found).for_each(|(&at, hint)| self.hints[at] = Some(hint));
    }
}
