//! The order in which rings are traced.

use std::cmp::Ordering;

use sweep_geom::geo_types::Coord;
use sweep_geom::{FreeSpace, RegionId, Schedule};
use sweep_support::{prefetch, sort_by_float};

/// A ring, as a range of the free space's points.
#[derive(Clone, Copy)]
pub(super) struct RingSpan {
    pub first: u32,
    end: u32,
    pub region: RegionId,
    /// When its first vertex is reached.
    time: f64,
}

/// Up to this many vertices stay in the cache in any order.
const FEW_VERTICES: usize = 1 << 14;

impl RingSpan {
    /// The rings, roughly as the front meets them, so that later stages read memory in order.
    pub fn in_order(space: &FreeSpace, schedule: &dyn Schedule) -> Vec<Self> {
        let mut end = 0;
        let spans = space.rings().map(|ring| {
            let first = end;
            end += ring.points().len() as u32;
            Self { first, end, region: ring.region(), time: 0.0 }
        });
        let mut spans: Vec<Self> = spans.collect();
        if space.points().len() <= FEW_VERTICES {
            return spans;
        }
        for span in &mut spans {
            let time = schedule.arrival(space.points()[span.first as usize]);
            span.time = time.filter(|time| time.is_finite()).unwrap_or(0.0);
        }
        sort_by_float(&[spans], |span| span.time, |_, _| Ordering::Equal)
    }

    #[inline]
    pub fn len(&self) -> usize {
        (self.end - self.first) as usize
    }

    /// Visits rings with their points, which are prefetched a few rings ahead.
    #[inline]
    pub fn try_each<E>(
        space: &FreeSpace,
        spans: &[Self],
        mut visit: impl FnMut(&Self, &[Coord]) -> Result<(), E>,
    ) -> Result<(), E> {
        let points = |span: &Self| &space.points()[span.first as usize..span.end as usize];
        spans.chunks(16).try_for_each(|block| {
            prefetch(block.iter().map(points).map(|ring| {
                let lines = [0, 4, 8, 12, 16, 20].map(|at| ring[at.min(ring.len() - 1)].x);
                lines.iter().sum::<f64>().to_bits() as u32
            }));
            block.iter().try_for_each(|span| visit(span, points(span)))
        })
    }
}
