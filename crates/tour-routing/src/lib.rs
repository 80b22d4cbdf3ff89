#![doc = include_str!("../README.md")]

mod costs;
mod exchange;
mod fleet;
mod greedy;
mod kopt;
mod neighbours;
mod partition;
mod problem;
mod split;
mod tour;
mod travel;

pub use self::problem::{Error, Group, Point, Problem, Track};
pub use self::tour::{BaseId, End, Tour, TrackId};
pub use self::travel::{Stop, StraightLines, Travel};
