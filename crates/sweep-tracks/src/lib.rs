#![doc = include_str!("../README.md")]

mod band;
mod drawing;
mod excess;
mod floor;
mod lanes;
mod lattice;
mod layout;
mod passes;
mod track;

pub use self::drawing::instant;
pub use self::floor::floor;
pub use self::layout::{Error, MOST_TRACKS, layouts, tracks};
pub use self::track::Track;
