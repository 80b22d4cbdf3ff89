//! A monotone chain: a part of a ring on which time only rises.

use std::hint::select_unpredictable;

use sweep_geom::{RegionId, Step};

use crate::trace::Trace;

/// A run of sites on which time never falls, from its earliest site to its latest.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Chain {
    pub start: u32,
    pub end: u32,
    pub region: RegionId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ChainId(pub u32);

impl ChainId {
    /// Stands for the walls that a closed front does not have.
    pub const NONE: Self = Self(u32::MAX);

    pub fn all(chains: &[Chain]) -> impl Iterator<Item = (Self, &Chain)> {
        (0..).map(Self).zip(chains)
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Chain {
    /// The chain of a run of steps between two sites in ring order, unless they are jumps.
    #[inline]
    pub fn of_run(run: Step, [from, to]: [u32; 2], region: RegionId) -> Option<Self> {
        match run {
            Step::Later => Some(Self { start: from, end: to, region }),
            Step::Earlier => Some(Self { start: to, end: from, region }),
            _ => None,
        }
    }

    /// A chain that runs with its ring has the free space on its left, at greater `along`.
    #[inline]
    pub fn is_lower_wall(&self) -> bool {
        self.start < self.end
    }

    #[inline]
    pub fn step(&self) -> i32 {
        if self.is_lower_wall() { 1 } else { -1 }
    }

    /// The site after its first.
    #[inline]
    pub fn second(&self) -> u32 {
        self.start.wrapping_add_signed(self.step())
    }

    /// The first site whose rounded time is later, or else the last. Bisection spares walking a long
    /// wall again for each cell beside it.
    #[inline(always)]
    pub fn site_after(&self, trace: &Trace, time: f64) -> u32 {
        if self.is_lower_wall() {
            let positions = &trace.positions()[self.start as usize..=self.end as usize];
            self.start + first_failing(positions.len() - 1, |at| positions[at].time <= time)
        } else {
            let positions = &trace.positions()[self.end as usize..=self.start as usize];
            let last = positions.len() - 1;
            self.start - first_failing(last, |at| positions[last - at].time <= time)
        }
    }

    /// Its first two sites.
    #[inline]
    pub fn first_stroke(&self) -> [u32; 2] {
        [self.start, self.second()]
    }
}

/// Binary search: the first of `1..last` for which `holds` is false, or else `last`. Even if `holds`
/// is not monotone, the result is `last` or fails it.
#[inline(always)]
fn first_failing(last: usize, holds: impl Fn(usize) -> bool) -> u32 {
    // Most chains are short, and the end of a loop over one would be mispredicted.
    const AT_ONCE: usize = 4;
    let held = (1..=AT_ONCE)
        .rev()
        .fold(0, |later, at| select_unpredictable(holds(at.min(last)), later + 1, 0));
    let (mut low, mut high) = (AT_ONCE, last);
    if held < AT_ONCE {
        return last.min(held + 1) as u32;
    }
    while low + 1 < high {
        let middle = low.midpoint(high);
        (low, high) = select_unpredictable(holds(middle), (middle, high), (low, middle));
    }
    high as u32
}
