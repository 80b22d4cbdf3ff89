#![doc = include_str!("../README.md")]

mod cache;
mod exact;
mod lineup;
mod predicates;
mod roots;
mod schedule;
mod sorting;
mod space;
mod threads;

pub use geo_types;

pub use self::predicates::orientation;
pub use self::schedule::{
    Circular, Drawn, Extremes, FrontsError, Linear, Mark, Piece, Radial, Reversed, Schedule,
    ScheduleError, Site, Step, Stroke, Tracer, Unswept,
};
pub use self::space::{FreeSpace, RegionId, Ring, SpaceError};

/// What the other sweepguard crates share with this one. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::cache::warm;
    pub use crate::lineup::{Lineup, Slot};
    pub use crate::predicates::{cross, dot};
    pub use crate::roots::rising_root;
    pub use crate::schedule::{Place, Trace, TracedRing};
    pub use crate::sorting::sort_by_float;
    pub use crate::threads::{batches, map as map_in_parallel, parts};
}
