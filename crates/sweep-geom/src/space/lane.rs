//! The chains that the validating sweep holds, and how it reads their vertices.

use std::cmp::Ordering;

use geo_types::{Coord, Line};

use super::loops::precedes;
use crate::predicates::orientation;

/// A chain that the front meets. Each cursor is the vertex at which a wall of it begins.
#[derive(Clone, Copy)]
pub(super) struct Lane {
    /// The least and the greatest `y` of its ring.
    pub heights: [f64; 2],
    /// The point up to which the gap below has been checked.
    pub checked: Coord,
    /// Cursors for searches, and for the gaps below and above. They may lag behind the front.
    pub searched: u32,
    pub below: u32,
    pub above: u32,
    pub end: u32,
    /// 1 where the chain runs with its ring, and so has free space above; else -1.
    pub step: i32,
    pub ring: u32,
    pub chain: u32,
}

impl Lane {
    #[inline]
    pub fn after(&self, vertex: u32) -> u32 {
        vertex.wrapping_add_signed(self.step)
    }

    /// The wall that leaves `vertex`, by the vertex at which it starts in ring order.
    pub fn wall_from(&self, vertex: u32) -> u32 {
        vertex.min(self.after(vertex))
    }
}

/// The vertices, turned half round if the sweep runs backwards.
#[derive(Clone, Copy)]
pub(super) struct Points<'a, const BACKWARDS: bool>(pub &'a [Coord]);

impl<const BACKWARDS: bool> Points<'_, BACKWARDS> {
    #[inline]
    pub fn get(self, vertex: u32) -> Coord {
        if BACKWARDS { -self.0[vertex as usize] } else { self.0[vertex as usize] }
    }

    #[inline]
    pub fn wall(self, lane: &Lane, at: u32) -> Line {
        Line::new(self.get(at), self.get(lane.after(at)))
    }

    /// Whether a point of the front is above a lane. If it is on the lane, the search cursor is left
    /// at the wall that the front meets just after it.
    #[inline(always)]
    pub fn side(self, lane: &mut Lane, point: Coord) -> Ordering {
        if (point.y < lane.heights[0]) | (lane.heights[1] < point.y) {
            return point.y.total_cmp(&lane.heights[0]);
        }
        self.advance(lane, point);
        let wall = self.wall(lane, lane.searched);
        orientation(wall.start, wall.end, point)
    }

    /// Moves the search cursor to the wall that the front meets just after a point.
    #[inline(always)]
    pub fn advance(self, lane: &mut Lane, point: Coord) {
        let mut at = lane.searched;
        while !precedes(point, self.get(lane.after(at))) && lane.after(at) != lane.end {
            at = lane.after(at);
        }
        lane.searched = at;
    }
}
