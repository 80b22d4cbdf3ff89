//! Where the robots of one piece may stand.
//!
//! The rules are difference constraints on a chain: each end has a robot within `reach`, and
//! neighbours are at least a separation and at most `gap` apart. So whichever robots are placed
//! first, each within its [`Formation::range`], the rest can still be placed.

use sensing::Spacing;

use crate::section::Section;

/// The least distance from a wall and from a neighbour, where there is room, as shares of the reach.
const MARGIN: f64 = 0.1;
const SEPARATION: f64 = 0.75;

/// The rules for some robots on one section, in fractions of its length.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Formation {
    robots: u32,
    is_closed: bool,
    /// The least and the greatest distance from an end to the nearest robot.
    from_wall: [f64; 2],
    /// The same between neighbours.
    apart: [f64; 2],
}

/// A robot that has been placed: how many ranks above another it is, and its place.
pub(crate) type Neighbour = (i64, f64);

impl Formation {
    pub fn new(spacing: Spacing, section: &Section, robots: u32) -> Self {
        let (reach, gap, count) = (spacing.reach(), spacing.gap(), f64::from(robots));
        let capacity =
            if section.is_closed { count * gap } else { 2.0 * reach + (count - 1.0) * gap };
        // The model forgives a hair beyond an exact fit, which all distances then share.
        let unit = if capacity > 0.0 { section.length.min(capacity) } else { section.length };
        let share = |distance: f64| if distance < unit { distance / unit } else { 1.0 };
        // The least distances are not part of the guarantee. They keep robots off the walls and
        // each other, and still let two neighbours reach both sides of an obstacle's tip.
        let margin = share(reach * MARGIN).min(0.5 / count).min(share(reach));
        let separation =
            share((SEPARATION * reach).max(gap / 32.0).min(gap / 4.0)).min(1.0 / count);
        Self {
            robots,
            is_closed: section.is_closed,
            from_wall: [margin, share(reach)],
            apart: [separation, share(gap)],
        }
    }

    /// The places open to a rank, given the nearest placed robot on either side, if any.
    pub fn range(&self, rank: u32, neighbours: impl IntoIterator<Item = Neighbour>) -> [f64; 2] {
        let [near, far] = self.apart;
        let [mut lower, mut upper] = [f64::NEG_INFINITY, f64::INFINITY];
        if !self.is_closed {
            let [margin, reach] = self.from_wall;
            let (below, above) = (f64::from(rank), f64::from(self.robots - 1 - rank));
            lower = (margin + below * near).max(1.0 - reach - above * far);
            upper = (1.0 - margin - above * near).min(reach + below * far);
        }
        for (ranks, place) in neighbours {
            let [first, second] = [near, far].map(|step| place - ranks as f64 * step);
            (lower, upper) = (lower.max(first.min(second)), upper.min(first.max(second)));
        }
        if lower > upper { [lower.midpoint(upper); 2] } else { [lower, upper] }
    }
}

/// The place of a rank, as a fraction of the piece, if all robots share the slack evenly.
pub(crate) fn even_place(spacing: Spacing, is_closed: bool, rank: u32, robots: u32) -> f64 {
    if is_closed {
        spacing.place_closed(rank.into(), robots.into())
    } else {
        spacing.place_open(rank.into(), robots.into())
    }
}
