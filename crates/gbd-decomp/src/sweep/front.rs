//! Keeps the front's pieces in order, and joins them into cells and junctions.

use std::cmp::Ordering;

use sweep_geom::RegionId;
use sweep_support::{Slot, SweepStatus, sort_by_float};

use super::interval::Interval;
use super::lookahead::Lookahead;
use crate::Error;
use crate::chain::{Chain, ChainId};
use crate::event::{Event, Kind};
use crate::records::{
    CellId, CellRecord, JunctionId, JunctionRecord, NO_WALLS, Records, Wall, Walls, from_first_lap,
    is_closed,
};
use crate::trace::Trace;

/// The sweep status, and the cell graph so far.
///
/// Each event's handler returns `None` if the event does not fit the front as it stands.
pub(super) struct Front<'a> {
    pub trace: &'a Trace,
    pub chains: &'a [Chain],
    pub intervals: SweepStatus<Interval>,
    pub interval_of: Vec<Slot>,
    changed: Vec<Slot>,
    /// For each cell, the next one to arrive at the same junction.
    pub next_arrival: Vec<CellId>,
    pub records: Records,
}

impl<'a> Front<'a> {
    /// An empty front, with room for the records of this many events.
    pub fn new(trace: &'a Trace, chains: &'a [Chain], events: usize) -> Self {
        let most_cells = 3 * events / 2 + 2;
        Self {
            trace,
            chains,
            intervals: SweepStatus::default(),
            interval_of: vec![Slot::default(); chains.len()],
            changed: Vec::new(),
            next_arrival: Vec::with_capacity(most_cells),
            records: Records {
                cells: Vec::with_capacity(most_cells),
                junctions: Vec::with_capacity(events + 2),
                arrivals: Vec::with_capacity(most_cells),
                new_walls: Vec::new(),
            },
        }
    }

    /// Fills an empty front with pieces, each with its `along`. Their cells come first in the
    /// records, and stand in for cells that began earlier.
    pub fn resume(&mut self, pieces: &[(Walls, f64)]) {
        let mut last = None;
        for &(walls, along) in pieces {
            let interval = self.interval(walls, self.chains[walls[0].chain.index()].region);
            let slot = self.intervals.insert_after(last, along, interval);
            self.index_walls(slot);
            self.begin_cell(slot, JunctionId(0));
            last = Some(slot);
        }
    }

    /// The pieces between two moments, with their cells.
    pub fn pieces(&self) -> Vec<(Walls, CellId)> {
        self.intervals
            .iter()
            .filter_map(|interval| Some((interval.walls, interval.cells?[0])))
            .collect()
    }

    /// Handles some whole moments.
    pub fn process(&mut self, events: &[Event]) -> Result<(), Error> {
        let trace = self.trace;
        let inconsistent = |event: &Event| Error::Inconsistent(trace.site(event.site).mark().point);
        let (mut merges, mut lookahead, mut next) = (Vec::new(), Lookahead::new(events), 0);
        for moment in events.chunk_by(|a, b| a.time == b.time) {
            let (time, mut opened, first) = (moment[0].time, false, next);
            next += moment.len();
            // A cell that dies may lie between two that merge, so merges wait for the deaths.
            let ends = moment.iter().take_while(|event| event.kind == Kind::End).count();
            for (event, index) in moment[..ends].iter().zip(first..) {
                lookahead.hint_for(self, index);
                match self.dying_interval(event) {
                    Some(interval) => {
                        self.die(time, interval).ok_or_else(|| inconsistent(event))?
                    }
                    None => merges.push(event),
                }
            }
            for event in merges.drain(..) {
                self.merge(event).ok_or_else(|| inconsistent(event))?;
            }
            for (event, index) in moment[ends..].iter().zip(first + ends..) {
                let hint = lookahead.hint_for(self, index);
                let handled = match event.kind {
                    Kind::LastFront => self.last_front(time, event.lower),
                    Kind::Ring => self.ring(time, event.lower),
                    Kind::FirstFront if !std::mem::replace(&mut opened, true) => {
                        self.first_front(moment)
                    }
                    Kind::Split => self.split(event, hint),
                    Kind::Birth => self.birth(event, hint),
                    Kind::End | Kind::FirstFront | Kind::Step => Some(()),
                };
                handled.ok_or_else(|| inconsistent(event))?;
            }
            self.finish_moment(time);
        }
        Ok(())
    }

    /// The interval between two chains that end, if there is one. If not, their intervals merge.
    #[inline]
    fn dying_interval(&self, event: &Event) -> Option<Slot> {
        self.interval_with(event.lower, 0).filter(|&interval| {
            let [lower, upper] = self.intervals[interval].walls;
            upper.chain == event.upper && upper.lap - lower.lap == i32::from(event.laps)
        })
    }

    fn merge(&mut self, event: &Event) -> Option<()> {
        let (above, below) =
            (self.interval_with(event.lower, 0)?, self.interval_with(event.upper, 1)?);
        let upper = self.intervals[above].walls[1];
        if above == below {
            self.trace.period()?;
            self.intervals[above].walls = NO_WALLS;
            self.mark_changed(above);
            return (self.intervals.previous(above).or(self.intervals.next(above)).is_none())
                .then_some(());
        }
        let wraps = match self.intervals.next(below) {
            Some(next) => (next == above).then_some(false)?,
            None => (self.trace.period().is_some() && self.intervals.first() == Some(above))
                .then_some(true)?,
        };
        let ([first, last], [next, end]) =
            (self.intervals[below].cells?, self.intervals[above].cells?);
        self.next_arrival[last.index()] = next;
        self.intervals[below].cells = Some([first, end]);
        self.intervals[below].walls[1] = Wall { lap: upper.lap + i32::from(wraps), ..upper };
        self.interval_of[upper.chain.index()] = below;
        self.remove(above);
        self.mark_changed(below);
        Some(())
    }

    fn last_front(&mut self, time: f64, chain: ChainId) -> Option<()> {
        if self.chains[chain.index()].is_lower_wall() {
            self.die(time, self.interval_with(chain, 0)?)?;
        }
        Some(())
    }

    fn ring(&mut self, time: f64, ring: ChainId) -> Option<()> {
        self.trace.period()?;
        match self.intervals.first() {
            Some(interval) if is_closed(&self.intervals[interval].walls) => {
                self.die(time, interval)
            }
            Some(_) => None,
            None => {
                let interval = self.insert(None, NO_WALLS, self.chains[ring.index()].region);
                self.mark_changed(interval);
                Some(())
            }
        }
    }

    /// Sorts the chains that come out of the first front, and pairs them into cells.
    fn first_front(&mut self, moment: &[Event]) -> Option<()> {
        let (trace, mut sorted) = (self.trace, SweepStatus::<ChainId>::default());
        let first_stroke = |chain: ChainId| self.chains[chain.index()].first_stroke();
        let events: Vec<&Event> =
            moment.iter().filter(|event| event.kind == Kind::FirstFront).collect();
        // In this order, each search ends about where the last one did.
        for event in sort_by_float(
            &[events],
            |event| trace.position(event.site).along,
            |_, _| Ordering::Equal,
        ) {
            let own = first_stroke(event.lower);
            let along = trace.position(own[0]).along;
            let below = sorted.last_where(None, along, |other| {
                trace.side(own, first_stroke(*other), [0.0; 2]).is_gt()
            });
            sorted.insert_after(below, along, event.lower);
        }
        let mut chains = sorted.iter().copied();
        let mut last = None;
        while let Some(lower) = chains.next() {
            let pair = [lower, chains.next()?];
            let [lower, upper] = pair.map(|chain| self.chains[chain.index()]);
            (lower.is_lower_wall() && !upper.is_lower_wall()).then_some(())?;
            let interval =
                self.insert(last, pair.map(|chain| Wall { chain, lap: 0 }), lower.region);
            self.mark_changed(interval);
            last = Some(interval);
        }
        Some(())
    }

    fn split(&mut self, event: &Event, hint: Option<Slot>) -> Option<()> {
        let region = self.chains[event.lower.index()].region;
        let first = self.intervals.first()?;
        if is_closed(&self.intervals[first].walls) {
            let walls = [Wall { chain: event.lower, lap: 0 }, Wall { chain: event.upper, lap: 1 }];
            self.intervals[first] = Interval {
                cells: self.intervals[first].cells,
                has_changed: self.intervals[first].has_changed,
                ..self.interval(walls, region)
            };
            self.index_walls(first);
            self.mark_changed(first);
            return Some(());
        }
        let (below, lap) = self.locate(event.lower, hint)?;
        let below = below.filter(|&below| self.intervals[below].region == region)?;
        let upper = std::mem::replace(
            &mut self.intervals[below].walls[1],
            Wall { chain: event.upper, lap },
        );
        self.interval_of[event.upper.index()] = below;
        let above = self.insert(Some(below), [Wall { chain: event.lower, lap }, upper], region);
        self.intervals[above].sibling = self.intervals[below].sibling.replace(above);
        // An interval with no arriving cell was itself split off at this moment.
        if self.intervals[below].cells.is_some() {
            self.mark_changed(below);
        }
        Some(())
    }

    fn birth(&mut self, event: &Event, hint: Option<Slot>) -> Option<()> {
        let (below, lap) = self.locate(event.lower, hint)?;
        let walls = [event.lower, event.upper].map(|chain| Wall { chain, lap });
        let interval = self.insert(below, walls, self.chains[event.lower.index()].region);
        self.mark_changed(interval);
        Some(())
    }

    /// The last interval whose lower wall is below the start of a chain, and the chain's lap there.
    #[inline]
    fn locate(&mut self, chain: ChainId, hint: Option<Slot>) -> Option<(Option<Slot>, i32)> {
        let trace = self.trace;
        let (chain, mut lap) = (self.chains[chain.index()], 0);
        let (along, period) = (trace.position(chain.start).along, trace.period().unwrap_or(0.0));
        if let (Some(_), Some(first)) = (trace.period(), self.intervals.first()) {
            // The intervals lie within one lap of the first one's lower wall, so the chain must too.
            let first =
                Some(&mut self.intervals[first]).filter(|interval| !is_closed(&interval.walls))?;
            first.advance(trace, chain.start);
            let nearest = ((first.lower_wall(trace).start().along - along) / period).round();
            let is_above = first.is_below(trace, chain, nearest * period);
            lap = nearest.clamp(-1e9, 1e9) as i32 + i32::from(!is_above);
        }
        let shift = f64::from(lap) * period;
        let below = self.intervals.last_where(hint, along + shift, |interval| {
            interval.advance(trace, chain.start);
            interval.is_below(trace, chain, shift)
        });
        Some((below, lap))
    }

    /// Makes a junction of each group of intervals that changed, and starts their cells.
    #[inline]
    fn finish_moment(&mut self, time: f64) {
        for index in 0..self.changed.len() {
            let first = self.changed[index];
            if !std::mem::take(&mut self.intervals[first].has_changed) {
                continue;
            }
            let interval = self.intervals[first];
            if let (Some([cell, last]), None) = (interval.cells, interval.sibling)
                && cell == last
                && !is_closed(&interval.walls)
                && !is_closed(&self.records.cells[cell.index()].walls)
            {
                self.records.new_walls.push((cell, time, from_first_lap(interval.walls)));
                continue;
            }
            let junction = self.junction(time, interval.cells);
            let mut next = Some(first);
            while let Some(slot) = next {
                self.begin_cell(slot, junction);
                next = self.intervals[slot].sibling.take();
            }
        }
        self.changed.clear();
    }

    #[inline(always)]
    fn begin_cell(&mut self, interval: Slot, from: JunctionId) {
        let (interval, cell) =
            (&mut self.intervals[interval], CellId(self.records.cells.len() as u32));
        let walls = from_first_lap(interval.walls);
        self.records.cells.push(CellRecord { from, to: from, region: interval.region, walls });
        self.next_arrival.push(cell);
        interval.cells = Some([cell; 2]);
    }

    #[inline]
    fn junction(&mut self, time: f64, arriving: Option<[CellId; 2]>) -> JunctionId {
        let Records { cells, junctions, arrivals, .. } = &mut self.records;
        let junction = JunctionId(junctions.len() as u32);
        let (first_arrival, first_departure) = (arrivals.len() as u32, cells.len() as u32);
        junctions.push(JunctionRecord { time, first_arrival, first_departure });
        if let Some([mut cell, last]) = arriving {
            loop {
                cells[cell.index()].to = junction;
                arrivals.push(cell);
                if cell == last {
                    break;
                }
                cell = self.next_arrival[cell.index()];
            }
        }
        junction
    }

    fn die(&mut self, time: f64, interval: Slot) -> Option<()> {
        self.junction(time, Some(self.intervals[interval].cells?));
        self.remove(interval);
        Some(())
    }

    /// The interval that has a chain as its lower (0) or upper (1) wall.
    #[inline]
    fn interval_with(&self, chain: ChainId, side: usize) -> Option<Slot> {
        self.intervals.first()?;
        Some(self.interval_of[chain.index()])
            .filter(|&interval| self.intervals[interval].walls[side].chain == chain)
    }

    #[inline]
    fn interval(&self, walls: Walls, region: RegionId) -> Interval {
        let lower = self.chains.get(walls[0].chain.index());
        let (next_site, last_site) = lower.map_or((1, 1), |chain| (chain.start + 1, chain.end));
        Interval {
            walls,
            next_site,
            last_site,
            region,
            cells: None,
            has_changed: false,
            sibling: None,
        }
    }

    #[inline]
    fn insert(&mut self, after: Option<Slot>, walls: Walls, region: RegionId) -> Slot {
        let interval = self.interval(walls, region);
        let along =
            self.trace.position(interval.next_site - 1).along + self.trace.shift(walls[0].lap);
        let slot = self.intervals.insert_after(after, along, interval);
        self.index_walls(slot);
        slot
    }

    #[inline]
    fn index_walls(&mut self, slot: Slot) {
        for wall in self.intervals[slot].walls {
            if let Some(interval) = self.interval_of.get_mut(wall.chain.index()) {
                *interval = slot;
            }
        }
    }

    #[inline]
    fn mark_changed(&mut self, interval: Slot) {
        if !std::mem::replace(&mut self.intervals[interval].has_changed, true) {
            self.changed.push(interval);
        }
    }

    #[inline]
    fn remove(&mut self, interval: Slot) {
        (self.intervals[interval].has_changed, self.intervals[interval].walls) = (false, NO_WALLS);
        self.intervals.remove(interval);
    }
}
