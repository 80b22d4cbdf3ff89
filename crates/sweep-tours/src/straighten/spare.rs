//! Finds the legs, and the ends of legs, that the guarantee does not need.

use sweep_geom::Mark;

use super::Straightener;
use super::coverage::{Neighbour, first_lapse};
use super::grid::{Kind, Segment, SegmentId};
use crate::cutting::between;
use crate::pace::distance;

/// A leg is not trimmed to less than this share of a gap, since its direction would be lost.
const SHORTEST: f64 = 0.02;

impl Straightener<'_> {
    /// What lies beside a leg, without the legs that are `left_out`.
    pub(super) fn neighbours(&self, leg: Segment, left_out: &[SegmentId]) -> Vec<Neighbour> {
        let mut near = Vec::new();
        self.grid.near(leg, self.limits.gap, &mut near);
        let others =
            near.into_iter().filter(|id| !left_out.contains(id)).filter_map(|id| self.grid.get(id));
        others.filter_map(|other| Neighbour::new(other, leg, &self.limits)).collect()
    }

    pub(super) fn drop_spare_legs(&mut self) {
        let mut legs: Vec<u32> = (0..self.corners.len() as u32).collect();
        legs.sort_by_key(|&leg| !self.was_transfer[leg as usize]);
        for id in legs.into_iter().map(SegmentId) {
            let Some(leg) = self.grid.get(id) else { continue };
            if first_lapse(&self.neighbours(leg, &[id]), leg.times, &self.limits).is_none() {
                self.grid.set(id, None);
            }
        }
    }

    /// Shortens a leg with these ends to the part that is needed, and returns that part's ends.
    pub(super) fn trim(&mut self, id: SegmentId, ends: [Mark; 2]) -> Option<[Mark; 2]> {
        let leg = self.grid.get(id)?;
        let neighbours = self.neighbours(leg, &[id]);
        let mirrored: Vec<_> = neighbours.iter().map(Neighbour::mirrored).collect();
        let first = first_lapse(&neighbours, leg.times, &self.limits).unwrap_or(leg.times[0]);
        let last = first_lapse(&mirrored, [-leg.times[1], -leg.times[0]], &self.limits);
        let [a, b] = [first, last.map_or(leg.times[1], |time| -time)]
            .map(|time| (time - ends[0].time) / (ends[1].time - ends[0].time));
        let least = SHORTEST * self.limits.gap / distance(ends[0].point, ends[1].point);
        let padding = ((least - (a - b).abs()) / 2.0).max(0.0);
        let part = [a.min(b) - padding, a.max(b) + padding].map(|share| between(ends, share));
        let is_trimmed = [a.min(b) - padding > least, a.max(b) + padding < 1.0 - least];
        let part = [0, 1].map(|end| if is_trimmed[end] { part[end] } else { ends[end] });
        self.grid.set(id, Segment::new(part[0], part[1], Kind::Track));
        Some(part)
    }
}
