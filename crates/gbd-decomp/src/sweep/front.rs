//! Keeps the front's pieces in order, and joins them into cells and junctions.

use std::cmp::Ordering;

use sweep_geom::internal::{Lineup, Slot, Trace, sort_by_float};
use sweep_geom::{RegionId, Schedule};

use super::foresight::Foresight;
use super::lane::Lane;
use crate::Error;
use crate::chain::{Chain, ChainId};
use crate::event::{Event, Kind};
use crate::records::{
    CellId, CellRecord, JunctionId, JunctionRecord, NO_WALLS, Records, Wall, Walls, from_first_lap,
    is_closed,
};

/// Each event's handler returns `None` if the event does not fit the front as it stands.
pub(super) struct Front<'a, S> {
    pub trace: &'a Trace,
    pub schedule: &'a S,
    pub chains: &'a [Chain],
    pub lanes: Lineup<Lane>,
    pub lane_of: Vec<Slot>,
    changed: Vec<Slot>,
    /// For each cell, the next one to arrive at the same junction.
    pub next_arrival: Vec<CellId>,
    pub records: Records,
}

impl<'a, S: Schedule> Front<'a, S> {
    /// An empty front, with room for the records of this many events.
    pub fn new(trace: &'a Trace, schedule: &'a S, chains: &'a [Chain], events: usize) -> Self {
        let most_cells = 3 * events / 2 + 2;
        Self {
            trace,
            schedule,
            chains,
            lanes: Lineup::default(),
            lane_of: vec![Slot::default(); chains.len()],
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
            let lane = self.lane(walls, self.chains[walls[0].chain.index()].region);
            let slot = self.lanes.insert_after(last, along, lane);
            self.adopt(slot);
            self.begin_cell(slot, JunctionId(0));
            last = Some(slot);
        }
    }

    /// The pieces between two moments, with their cells.
    pub fn pieces(&self) -> Vec<(Walls, CellId)> {
        self.lanes.iter().filter_map(|lane| Some((lane.walls, lane.cells?[0]))).collect()
    }

    /// Handles some whole moments.
    pub fn pass(&mut self, events: &[Event]) -> Result<(), Error> {
        let trace = self.trace;
        let inconsistent = |event: &Event| Error::Inconsistent(trace.site(event.site).mark().point);
        let (mut merges, mut sight, mut next) = (Vec::new(), Foresight::new(events), 0);
        for moment in events.chunk_by(|a, b| a.time == b.time) {
            let (time, mut opened, first) = (moment[0].time, false, next);
            next += moment.len();
            // A cell that dies may lie between two that merge, so merges wait for the deaths.
            let ends = moment.iter().take_while(|event| event.kind == Kind::End).count();
            for (event, index) in moment[..ends].iter().zip(first..) {
                sight.reach(self, index);
                match self.dying_lane(event) {
                    Some(lane) => self.die(time, lane).ok_or_else(|| inconsistent(event))?,
                    None => merges.push(event),
                }
            }
            for event in merges.drain(..) {
                self.merge(event).ok_or_else(|| inconsistent(event))?;
            }
            for (event, index) in moment[ends..].iter().zip(first + ends..) {
                let hint = sight.reach(self, index);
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

    /// The lane that lies between two chains that end, rather than round the front from them.
    #[inline]
    fn dying_lane(&self, event: &Event) -> Option<Slot> {
        self.lane_with(event.lower, 0).filter(|&lane| {
            let [lower, upper] = self.lanes[lane].walls;
            upper.chain == event.upper && upper.lap - lower.lap == i32::from(event.laps)
        })
    }

    fn merge(&mut self, event: &Event) -> Option<()> {
        let (above, below) = (self.lane_with(event.lower, 0)?, self.lane_with(event.upper, 1)?);
        let upper = self.lanes[above].walls[1];
        if above == below {
            self.schedule.period()?;
            self.lanes[above].walls = NO_WALLS;
            self.change(above);
            return (self.lanes.previous(above).or(self.lanes.next(above)).is_none()).then_some(());
        }
        let wraps = match self.lanes.next(below) {
            Some(next) => (next == above).then_some(false)?,
            None => (self.schedule.period().is_some() && self.lanes.first() == Some(above))
                .then_some(true)?,
        };
        let ([first, last], [next, end]) = (self.lanes[below].cells?, self.lanes[above].cells?);
        self.next_arrival[last.index()] = next;
        self.lanes[below].cells = Some([first, end]);
        self.lanes[below].walls[1] = Wall { lap: upper.lap + i32::from(wraps), ..upper };
        self.lane_of[upper.chain.index()] = below;
        self.remove(above);
        self.change(below);
        Some(())
    }

    fn last_front(&mut self, time: f64, chain: ChainId) -> Option<()> {
        if self.chains[chain.index()].is_lower_wall() {
            self.die(time, self.lane_with(chain, 0)?)?;
        }
        Some(())
    }

    fn ring(&mut self, time: f64, ring: ChainId) -> Option<()> {
        self.schedule.period()?;
        match self.lanes.first() {
            Some(lane) if is_closed(&self.lanes[lane].walls) => self.die(time, lane),
            Some(_) => None,
            None => {
                let lane = self.insert(None, NO_WALLS, self.chains[ring.index()].region);
                self.change(lane);
                Some(())
            }
        }
    }

    /// Sorts the chains that come out of the first front, and pairs them into cells.
    fn first_front(&mut self, moment: &[Event]) -> Option<()> {
        let (trace, mut sorted) = (self.trace, Lineup::<ChainId>::default());
        let beginning = |chain: ChainId| self.chains[chain.index()].beginning(self.trace);
        let events: Vec<&Event> =
            moment.iter().filter(|event| event.kind == Kind::FirstFront).collect();
        // In this order, each search ends about where the last one did.
        for event in
            sort_by_float(&[events], |event| trace.place(event.site).along, |_, _| Ordering::Equal)
        {
            let (site, own) = beginning(event.lower);
            let below = sorted.last_where(None, site.mark().along, |other| {
                self.schedule.side(&site, &own, &beginning(*other).1).is_gt()
            });
            sorted.insert_after(below, site.mark().along, event.lower);
        }
        let mut chains = sorted.iter().copied();
        let mut last = None;
        while let Some(lower) = chains.next() {
            let pair = [lower, chains.next()?];
            let [lower, upper] = pair.map(|chain| self.chains[chain.index()]);
            (lower.is_lower_wall() && !upper.is_lower_wall()).then_some(())?;
            let lane = self.insert(last, pair.map(|chain| Wall { chain, lap: 0 }), lower.region);
            self.change(lane);
            last = Some(lane);
        }
        Some(())
    }

    fn split(&mut self, event: &Event, hint: Option<Slot>) -> Option<()> {
        let region = self.chains[event.lower.index()].region;
        let first = self.lanes.first()?;
        if is_closed(&self.lanes[first].walls) {
            let walls = [Wall { chain: event.lower, lap: 0 }, Wall { chain: event.upper, lap: 1 }];
            self.lanes[first] = Lane {
                cells: self.lanes[first].cells,
                leads: self.lanes[first].leads,
                ..self.lane(walls, region)
            };
            self.adopt(first);
            self.change(first);
            return Some(());
        }
        let (below, lap) = self.locate(event.lower, hint)?;
        let below = below.filter(|&below| self.lanes[below].region == region)?;
        let upper =
            std::mem::replace(&mut self.lanes[below].walls[1], Wall { chain: event.upper, lap });
        self.lane_of[event.upper.index()] = below;
        let above = self.insert(Some(below), [Wall { chain: event.lower, lap }, upper], region);
        self.lanes[above].sibling = self.lanes[below].sibling.replace(above);
        // A lane that no cell leads to was itself split off at this moment.
        if self.lanes[below].cells.is_some() {
            self.change(below);
        }
        Some(())
    }

    fn birth(&mut self, event: &Event, hint: Option<Slot>) -> Option<()> {
        let (below, lap) = self.locate(event.lower, hint)?;
        let walls = [event.lower, event.upper].map(|chain| Wall { chain, lap });
        let lane = self.insert(below, walls, self.chains[event.lower.index()].region);
        self.change(lane);
        Some(())
    }

    /// The last lane whose lower wall is below the start of a chain, and the chain's lap there.
    #[inline]
    fn locate(&mut self, chain: ChainId, hint: Option<Slot>) -> Option<(Option<Slot>, i32)> {
        let (trace, schedule) = (self.trace, self.schedule);
        let (chain, mut lap) = (self.chains[chain.index()], 0);
        let (along, period) = (trace.place(chain.start).along, schedule.period().unwrap_or(0.0));
        if let (Some(_), Some(first)) = (schedule.period(), self.lanes.first()) {
            // The lanes lie within one lap of the first one's lower wall, so the chain must too.
            let first = Some(&mut self.lanes[first]).filter(|lane| !is_closed(&lane.walls))?;
            first.advance(trace, schedule, chain.start);
            let nearest =
                ((first.lower_wall(trace, period).start().along - along) / period).round();
            let is_above = first.is_below(trace, schedule, chain, nearest * period);
            lap = nearest.clamp(-1e9, 1e9) as i32 + i32::from(!is_above);
        }
        let shift = f64::from(lap) * period;
        let below = self.lanes.last_where(hint, along + shift, |lane| {
            lane.advance(trace, schedule, chain.start);
            lane.is_below(trace, schedule, chain, shift)
        });
        Some((below, lap))
    }

    /// Makes a junction of each group of lanes that changed, and starts their cells.
    #[inline]
    fn finish_moment(&mut self, time: f64) {
        for index in 0..self.changed.len() {
            let first = self.changed[index];
            if !std::mem::take(&mut self.lanes[first].leads) {
                continue;
            }
            let lane = self.lanes[first];
            if let (Some([cell, last]), None) = (lane.cells, lane.sibling)
                && cell == last
                && !is_closed(&lane.walls)
                && !is_closed(&self.records.cells[cell.index()].walls)
            {
                self.records.new_walls.push((cell, time, from_first_lap(lane.walls)));
                continue;
            }
            let junction = self.junction(time, lane.cells);
            let mut next = Some(first);
            while let Some(slot) = next {
                self.begin_cell(slot, junction);
                next = self.lanes[slot].sibling.take();
            }
        }
        self.changed.clear();
    }

    #[inline(always)]
    fn begin_cell(&mut self, lane: Slot, from: JunctionId) {
        let (lane, cell) = (&mut self.lanes[lane], CellId(self.records.cells.len() as u32));
        let walls = from_first_lap(lane.walls);
        self.records.cells.push(CellRecord { from, to: from, region: lane.region, walls });
        self.next_arrival.push(cell);
        lane.cells = Some([cell; 2]);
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

    fn die(&mut self, time: f64, lane: Slot) -> Option<()> {
        self.junction(time, Some(self.lanes[lane].cells?));
        self.remove(lane);
        Some(())
    }

    /// The lane that has a chain as its lower (0) or upper (1) wall.
    #[inline]
    fn lane_with(&self, chain: ChainId, side: usize) -> Option<Slot> {
        self.lanes.first()?;
        Some(self.lane_of[chain.index()])
            .filter(|&lane| self.lanes[lane].walls[side].chain == chain)
    }

    #[inline]
    fn lane(&self, walls: Walls, region: RegionId) -> Lane {
        let lower = self.chains.get(walls[0].chain.index());
        let (next_site, last_site) = lower.map_or((1, 1), |chain| (chain.start + 1, chain.end));
        Lane { walls, next_site, last_site, region, cells: None, leads: false, sibling: None }
    }

    #[inline]
    fn insert(&mut self, after: Option<Slot>, walls: Walls, region: RegionId) -> Slot {
        let lane = self.lane(walls, region);
        let lap = self.schedule.period().map_or(0.0, |period| period * f64::from(walls[0].lap));
        let along = self.trace.place(lane.next_site - 1).along + lap;
        let slot = self.lanes.insert_after(after, along, lane);
        self.adopt(slot);
        slot
    }

    #[inline]
    fn adopt(&mut self, slot: Slot) {
        for wall in self.lanes[slot].walls {
            if let Some(lane) = self.lane_of.get_mut(wall.chain.index()) {
                *lane = slot;
            }
        }
    }

    #[inline]
    fn change(&mut self, lane: Slot) {
        if !std::mem::replace(&mut self.lanes[lane].leads, true) {
            self.changed.push(lane);
        }
    }

    #[inline]
    fn remove(&mut self, lane: Slot) {
        (self.lanes[lane].leads, self.lanes[lane].walls) = (false, NO_WALLS);
        self.lanes.remove(lane);
    }
}
