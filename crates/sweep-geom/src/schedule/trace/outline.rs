//! The order in which rings are traced.

use std::cmp::Ordering;

use geo_types::Coord;

use crate::cache::warm;
use crate::schedule::{Schedule, Unswept};
use crate::sorting::sort_by_float;
use crate::space::{FreeSpace, RegionId};

/// A ring of the free space, by its vertices.
#[derive(Clone, Copy)]
pub(super) struct Outline {
    pub first: u32,
    end: u32,
    pub region: RegionId,
    /// When its first vertex is reached.
    time: f64,
}

/// Up to this many vertices stay in the cache in any order.
const FEW_VERTICES: usize = 1 << 14;

impl Outline {
    /// The rings, roughly as the front meets them, so that later stages read memory in order.
    pub fn in_order<S: Schedule + ?Sized>(space: &FreeSpace, schedule: &S) -> Vec<Self> {
        let outline = |(vertices, region): (std::ops::Range<u32>, RegionId)| Self {
            first: vertices.start,
            end: vertices.end,
            region,
            time: 0.0,
        };
        let mut outlines: Vec<Self> = space.ring_vertices().map(outline).collect();
        if space.points().len() <= FEW_VERTICES {
            return outlines;
        }
        for outline in &mut outlines {
            let time = schedule.arrival(space.points()[outline.first as usize]);
            outline.time = time.filter(|time| time.is_finite()).unwrap_or(0.0);
        }
        sort_by_float(&[outlines], |outline| outline.time, |_, _| Ordering::Equal)
    }

    #[inline]
    pub fn len(&self) -> usize {
        (self.end - self.first) as usize
    }

    /// Visits rings with their points, which are fetched a few rings ahead.
    #[inline]
    pub fn try_each(
        space: &FreeSpace,
        outlines: &[Self],
        mut visit: impl FnMut(&Self, &[Coord]) -> Result<(), Unswept>,
    ) -> Result<(), Unswept> {
        let points = |outline: &Self| &space.points()[outline.first as usize..outline.end as usize];
        outlines.chunks(16).try_for_each(|block| {
            warm(block.iter().map(points).map(|ring| {
                let lines = [0, 4, 8, 12, 16, 20].map(|at| ring[at.min(ring.len() - 1)].x);
                lines.iter().sum::<f64>().to_bits() as u32
            }));
            block.iter().try_for_each(|outline| visit(outline, points(outline)))
        })
    }
}
