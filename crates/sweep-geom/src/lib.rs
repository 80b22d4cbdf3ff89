#![doc = include_str!("../README.md")]

mod exact;
mod predicates;
mod schedule;
mod space;

pub use geo_types;

pub use self::predicates::{cross, dot, orientation};
pub use self::schedule::{
    Circular, Drawn, Extremes, FrontsError, Linear, Mark, Piece, Radial, Reversed, Schedule,
    ScheduleError, Site, Step, Stroke, Tracer, Unswept,
};
pub use self::space::{FreeSpace, RegionId, Ring, SpaceError};
