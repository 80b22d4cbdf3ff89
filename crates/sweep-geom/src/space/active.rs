//! The chains that the validating sweep holds, and how it reads their vertices.

use std::cmp::Ordering;

use geo_types::{Coord, Line};

use super::loops::precedes;
use crate::predicates::orientation;

/// A monotone chain in the sweep status. Each cursor is the vertex at which a wall of it begins.
#[derive(Clone, Copy)]
pub(super) struct ActiveChain {
    /// The least and the greatest `y` of its ring.
    pub y_range: [f64; 2],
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
    /// The extremum at which it starts in ring order.
    pub id: u32,
}

impl ActiveChain {
    #[inline]
    pub fn after(&self, vertex: u32) -> u32 {
        vertex.wrapping_add_signed(self.step)
    }

    /// The wall that leaves `vertex`, by the vertex at which it starts in ring order.
    pub fn wall_from(&self, vertex: u32) -> u32 {
        vertex.min(self.after(vertex))
    }
}

/// The vertices, rotated by 180° if the sweep runs backwards.
#[derive(Clone, Copy)]
pub(super) struct Points<'a, const BACKWARDS: bool>(pub &'a [Coord]);

impl<const BACKWARDS: bool> Points<'_, BACKWARDS> {
    #[inline]
    pub fn get(self, vertex: u32) -> Coord {
        if BACKWARDS { -self.0[vertex as usize] } else { self.0[vertex as usize] }
    }

    #[inline]
    pub fn wall(self, chain: &ActiveChain, at: u32) -> Line {
        Line::new(self.get(at), self.get(chain.after(at)))
    }

    /// Whether a point of the front is above a chain. If it is on the chain, the search cursor is left
    /// at the wall that the front meets just after it.
    #[inline(always)]
    pub fn side(self, chain: &mut ActiveChain, point: Coord) -> Ordering {
        if (point.y < chain.y_range[0]) | (chain.y_range[1] < point.y) {
            return point.y.total_cmp(&chain.y_range[0]);
        }
        self.advance(chain, point);
        let wall = self.wall(chain, chain.searched);
        orientation(wall.start, wall.end, point)
    }

    /// Moves the search cursor to the wall that the front meets just after a point.
    #[inline(always)]
    pub fn advance(self, chain: &mut ActiveChain, point: Coord) {
        let mut at = chain.searched;
        while !precedes(point, self.get(chain.after(at))) && chain.after(at) != chain.end {
            at = chain.after(at);
        }
        chain.searched = at;
    }
}
