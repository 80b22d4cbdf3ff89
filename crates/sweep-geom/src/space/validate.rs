//! One sweep that proves that no walls cross, finds where they touch, and groups the rings.
//!
//! The rings fall into chains that are monotone in [`precedes`]. If any two chains cross, two
//! neighbours do, so it is enough to walk each pair of neighbours together for as long as they are
//! neighbours. Free space and obstacle must also take turns from the bottom up.
//!
//! The sweep runs from both ends at once. If the two halves meet with their chains in one order,
//! nothing crosses between them either.

use std::cmp::Ordering;

use geo_types::Coord;

use super::SpaceError;
use super::corners::{Corner, corners};
use super::lane::{Lane, Points};
use super::loops::{Loops, precedes};
use super::touches::Touch;
use crate::cache::warm;
use crate::lineup::{Lineup, Slot};
use crate::predicates::{cross, meeting_point, orientation};

/// What the sweep found in rings that do not cross.
pub(super) struct Survey {
    pub touches: Vec<Touch>,
    /// For each ring, the first ring that free space joins it to.
    pub groups: Vec<u32>,
}

pub(super) fn survey(loops: &Loops, islands: &[bool]) -> Result<Survey, SpaceError> {
    let (corners, order) = corners(loops, islands);
    let place = |event: &(f64, u32)| loops.points[corners[event.1 as usize].vertex as usize];
    let together = |a: &(f64, u32), b: &(f64, u32)| a.0 == b.0 && place(a) == place(b);
    let meeting = place(&order[(order.len() - 1) / 2]);
    let (left, right) =
        order.split_at(order.partition_point(|event| !precedes(meeting, place(event))));
    let (mut forwards, mut backwards) =
        (Sweep::<false>::new(loops, &corners), Sweep::<true>::new(loops, &corners));
    let (first, second) = crate::threads::join(
        order.len(),
        || forwards.run(left.chunk_by(together)).and_then(|()| forwards.check_all(meeting)),
        || {
            backwards
                .run(right.chunk_by(together).rev())
                .and_then(|()| backwards.check_all(-meeting))
        },
    );
    first?;
    let from_the_top: Vec<u32> = backwards.lanes.iter().map(|lane| lane.chain).collect();
    if second.is_ok()
        && backwards.misplaced.is_none()
        && forwards.lanes.iter().map(|lane| lane.chain).eq(from_the_top.into_iter().rev())
    {
        forwards.touches.extend(
            backwards
                .touches
                .iter()
                .map(|touch| Touch { point: Coord::zero() - touch.point, ..*touch }),
        );
        (0..).zip(backwards.parents).for_each(|(ring, parent)| forwards.join(ring, parent));
    } else {
        // Going on finds the first fault, and where it is.
        forwards.run(right.chunk_by(together))?;
    }
    if let Some(place) = forwards.misplaced {
        return Err(SpaceError::Nesting(place));
    }
    let groups = (0..loops.loops.len() as u32).map(|ring| forwards.group(ring)).collect();
    Ok(Survey { touches: forwards.touches, groups })
}

/// How many points ahead the sweep fetches memory.
const BLOCK: usize = 64;

struct Sweep<'a, const BACKWARDS: bool> {
    points: Points<'a, BACKWARDS>,
    loops: &'a Loops,
    corners: &'a [Corner],
    lanes: Lineup<Lane>,
    slots: Vec<Slot>,
    touches: Vec<Touch>,
    /// A union-find forest over the rings.
    parents: Vec<u32>,
    /// The first wall out of turn. A crossing, which is often the cause, is reported before it.
    misplaced: Option<Coord>,
}

impl<'a, const BACKWARDS: bool> Sweep<'a, BACKWARDS> {
    fn new(loops: &'a Loops, corners: &'a [Corner]) -> Self {
        Self {
            points: Points(&loops.points),
            loops,
            corners,
            lanes: Lineup::default(),
            slots: vec![Slot::default(); corners.len()],
            touches: Vec::new(),
            parents: (0..loops.loops.len() as u32).collect(),
            misplaced: None,
        }
    }

    /// Handles groups of corners that each share a point.
    fn run<'b>(
        &mut self,
        mut groups: impl Iterator<Item = &'b [(f64, u32)]>,
    ) -> Result<(), SpaceError> {
        let mut block = Vec::new();
        loop {
            block.extend(groups.by_ref().take(BLOCK));
            if block.is_empty() {
                return Ok(());
            }
            warm(block.iter().map(|group| {
                let corner = &self.corners[group[0].1 as usize];
                let points =
                    [corner.vertex, corner.ahead, corner.behind].map(|at| self.points.get(at).x);
                let height = self.loops.loops[corner.ring as usize].bounds[0].y;
                (points.iter().sum::<f64>() + height).to_bits() as u32
            }));
            let hints = if self.lanes.is_large() { self.look_ahead(&block) } else { [None; BLOCK] };
            block.drain(..).zip(hints).try_for_each(|(group, hint)| self.handle(group, hint))?;
        }
    }

    /// Fetches the lanes that a block of groups will need, and says where each should search.
    #[inline(never)]
    fn look_ahead(&mut self, block: &[&[(f64, u32)]]) -> [Option<Slot>; BLOCK] {
        let (points, corners) = (self.points, self.corners);
        let (mut searches, mut places) = (Vec::with_capacity(BLOCK), Vec::with_capacity(2 * BLOCK));
        for (at, group) in block.iter().enumerate() {
            let (index, corner) = (group[0].1, corners[group[0].1 as usize]);
            if corner.is_island() || (index % 2 == 1) == BACKWARDS {
                searches.push((at, points.get(corner.vertex)));
            } else {
                places.extend([corner.previous, index].map(|chain| self.slots[chain as usize]));
            }
        }
        let touch = |lane: &Lane| {
            let ends = [lane.searched, lane.after(lane.below), lane.after(lane.above)];
            (ends.iter().map(|&at| points.get(at).x).sum::<f64>() + lane.heights[0]).to_bits()
                as u32
        };
        let keys: Vec<f64> = searches.iter().map(|(_, point)| point.y).collect();
        let now = points.get(corners[block[0][0].1 as usize].vertex);
        let found = self.lanes.foresee(&keys, touch, |search, lane| {
            points.advance(lane, now);
            let wall = points.wall(lane, lane.searched);
            cross(wall.delta(), searches[search].1 - wall.start) > 0.0
        });
        places.extend(&found);
        self.lanes.warm_around(&places, touch);
        let mut hints = [None; BLOCK];
        searches.iter().zip(found).for_each(|(&(at, _), hint)| hints[at] = Some(hint));
        hints
    }

    #[inline]
    fn handle(&mut self, group: &[(f64, u32)], hint: Option<Slot>) -> Result<(), SpaceError> {
        for at in 0..group.len() {
            let index = group[if BACKWARDS { group.len() - 1 - at } else { at }].1;
            let corner = self.corners[index as usize];
            let point = self.points.get(corner.vertex);
            if group.len() > 1 {
                self.touches.push(Touch { point, wall: corner.vertex });
            }
            if corner.is_island() {
                self.place_island(corner.ring, point, hint);
            } else if (index % 2 == 1) == BACKWARDS {
                self.start_chains(index, corner, point, hint)?;
            } else {
                self.end_chains([corner.previous, index], point)?;
            }
        }
        Ok(())
    }

    /// Joins an island to the free space that one of its points lies in.
    #[inline]
    fn place_island(&mut self, ring: u32, point: Coord, hint: Option<Slot>) {
        let points = self.points;
        let below = self.lanes.last_where(hint, point.y, |other| points.side(other, point).is_gt());
        match below.map(|below| &self.lanes[below]).filter(|lane| lane.step > 0) {
            Some(lane) => self.join(lane.ring, ring),
            None => _ = self.misplaced.get_or_insert(point),
        }
    }

    fn check_all(&mut self, point: Coord) -> Result<(), SpaceError> {
        let mut upper = self.lanes.first();
        while let Some(lane) = upper {
            self.check_gap(self.lanes.previous(lane), upper, point)?;
            upper = self.lanes.next(lane);
        }
        Ok(())
    }

    #[inline]
    fn start_chains(
        &mut self,
        index: u32,
        corner: Corner,
        point: Coord,
        hint: Option<Slot>,
    ) -> Result<(), SpaceError> {
        let [least, most] = self.loops.loops[corner.ring as usize].bounds.map(|corner| corner.y);
        let heights = if BACKWARDS { [-most, -least] } else { [least, most] };
        let lane = |chain: u32, start: u32, end: u32, step: i32| {
            let (searched, below, above, ring) = (start, start, start, corner.ring);
            Lane { heights, checked: point, searched, below, above, end, step, ring, chain }
        };
        let pair = [
            lane(index, corner.vertex, corner.ahead, 1),
            lane(corner.previous, corner.arrival, corner.behind, -1),
        ];
        let turn = orientation(
            point,
            self.points.get(corner.vertex + 1),
            self.points.get(corner.arrival - 1),
        );
        if turn.is_eq() {
            return Err(SpaceError::Overlap(point));
        }
        let (low, high) = (&pair[usize::from(turn.is_lt())], &pair[usize::from(turn.is_gt())]);
        let touches = self.touches.len();
        let mut below = self.make_room(low, corner.vertex, point, hint)?;
        let lower = self.lanes.insert_after(below, point.y, *low);
        // Only a wall through the same point can come between the two.
        below = if self.touches.len() == touches {
            Some(lower)
        } else {
            self.make_room(high, corner.vertex, point, Some(lower))?
        };
        self.slots[high.chain as usize] = self.lanes.insert_after(below, point.y, *high);
        self.slots[low.chain as usize] = lower;
        Ok(())
    }

    /// Finds the lane below a new one, and checks the gap that the new one is about to divide.
    #[inline]
    fn make_room(
        &mut self,
        lane: &Lane,
        vertex: u32,
        point: Coord,
        hint: Option<Slot>,
    ) -> Result<Option<Slot>, SpaceError> {
        let (points, touches, mut overlaps) = (self.points, &mut self.touches, false);
        let below = self.lanes.last_where(hint, point.y, |other| {
            let side = points.side(other, point).then_with(|| {
                let wall = points.wall(other, other.searched);
                touches.extend(
                    [other.wall_from(other.searched), vertex].map(|wall| Touch { point, wall }),
                );
                orientation(wall.start, wall.end, points.wall(lane, lane.searched).end)
            });
            overlaps |= side == Ordering::Equal;
            side.is_gt()
        });
        if overlaps {
            return Err(SpaceError::Overlap(point));
        }
        let above = below.map_or(self.lanes.first(), |below| self.lanes.next(below));
        self.check_gap(below, above, point).map(|()| below)
    }

    #[inline]
    fn end_chains(&mut self, chains: [u32; 2], point: Coord) -> Result<(), SpaceError> {
        let slots = chains.map(|chain| self.slots[chain as usize]);
        // Taking the lower one first makes the branches below predictable.
        let lower = usize::from(self.lanes.next(slots[1]) == Some(slots[0]));
        for slot in [slots[lower], slots[1 - lower]] {
            self.check_gap(self.lanes.previous(slot), Some(slot), point)?;
            self.check_gap(Some(slot), self.lanes.next(slot), point)?;
            self.lanes.remove(slot);
        }
        Ok(())
    }

    /// Checks the gap between two neighbours as far as `point`, before they part.
    #[inline(always)]
    fn check_gap(
        &mut self,
        lower: Option<Slot>,
        upper: Option<Slot>,
        point: Coord,
    ) -> Result<(), SpaceError> {
        let Some(upper) = upper else { return Ok(()) };
        let since = std::mem::replace(&mut self.lanes[upper].checked, point);
        if (since.x == point.x) & (since.y == point.y) {
            return Ok(());
        }
        let mut free = false;
        if let Some(lower) = lower {
            free = self.lanes[lower].step > 0;
            if self.lanes[lower].heights[1] >= self.lanes[upper].heights[0] {
                self.walk(lower, upper, since, point)?;
            }
            let rings = [self.lanes[lower].ring, self.lanes[upper].ring];
            if free & (self.parents[rings[0] as usize] != self.parents[rings[1] as usize]) {
                self.join(rings[0], rings[1]);
            }
        }
        let high = &self.lanes[upper];
        if free == (high.step > 0) {
            self.misplaced.get_or_insert(self.points.get(high.below));
        }
        Ok(())
    }

    /// Tests each vertex of either lane, between two points, against the other lane's wall there.
    fn walk(
        &mut self,
        lower: Slot,
        upper: Slot,
        since: Coord,
        until: Coord,
    ) -> Result<(), SpaceError> {
        let (points, lanes) = (self.points, [&self.lanes[lower], &self.lanes[upper]]);
        let mut at = [lanes[0].above, lanes[1].below];
        loop {
            let walls = [points.wall(lanes[0], at[0]), points.wall(lanes[1], at[1])];
            // The lane whose vertex comes first is chosen by index, as a branch would be unpredictable.
            let own = usize::from(precedes(walls[1].end, walls[0].end));
            let (point, other) = (walls[own].end, walls[1 - own]);
            if precedes(until, point) {
                break;
            }
            let side = orientation(other.start, other.end, point);
            // Vertices that a cursor only catches up with belong to an earlier gap.
            if (side as i8 != 2 * own as i8 - 1) & precedes(since, point) {
                if side.is_ne() {
                    return Err(SpaceError::Crossing(meeting_point(walls[0], walls[1])));
                }
                // Corners that share a point are noted elsewhere.
                if point != other.end
                    || (0..2).any(|side| lanes[side].after(at[side]) != lanes[side].end)
                {
                    self.touches.extend(
                        [0, 1].map(|side| Touch { point, wall: lanes[side].wall_from(at[side]) }),
                    );
                }
            }
            let next = lanes[own].after(at[own]);
            if next == lanes[own].end {
                break;
            }
            at[own] = next;
        }
        (self.lanes[lower].above, self.lanes[upper].below) = (at[0], at[1]);
        Ok(())
    }

    fn group(&mut self, mut ring: u32) -> u32 {
        while self.parents[ring as usize] != ring {
            let above = self.parents[self.parents[ring as usize] as usize];
            self.parents[ring as usize] = above;
            ring = above;
        }
        ring
    }

    fn join(&mut self, first: u32, second: u32) {
        let (first, second) = (self.group(first), self.group(second));
        self.parents[first.max(second) as usize] = first.min(second);
    }
}
