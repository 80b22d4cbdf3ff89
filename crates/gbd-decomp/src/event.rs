//! What happens at the ends of chains.

use crate::chain::{Chain, ChainId};

/// What happens at a site. Events at one moment are handled in this order, as if every obstacle
/// and every dead end began a little later and ended a little sooner.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    /// Two chains end: a cell dies, or two merge.
    End,
    /// A chain runs into the last front.
    LastFront,
    /// A whole ring lies along a closed front.
    Ring,
    /// A chain comes out of the first front.
    FirstFront,
    /// Two chains start inside an interval, with an obstacle between them.
    Split,
    /// Two chains start outside every interval, with free space between them.
    Birth,
    /// No chain starts or ends, but a length may jump, so its time must be in exact order too.
    Step,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Event {
    pub time: f64,
    /// Where it happens on the lower wall.
    pub site: u32,
    pub kind: Kind,
    /// For an end: how many laps to add to the upper wall's `along` to join it to the lower one's.
    pub laps: i8,
    /// Whether it has another site on the upper wall, because a wall along the front lies between.
    pub is_wide: bool,
    /// Once events are in order, whether it is at the same moment as the one before it.
    pub ties: bool,
    pub lower: ChainId,
    pub upper: ChainId,
}

impl Event {
    /// Where a wide event happens on the upper wall.
    pub fn upper_site(&self, chains: &[Chain]) -> u32 {
        let upper = chains[self.upper.index()];
        if self.kind == Kind::End { upper.end } else { upper.start }
    }
}
