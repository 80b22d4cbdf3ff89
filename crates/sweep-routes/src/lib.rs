#![doc = include_str!("../README.md")]

mod axis;
mod error;
mod formation;
mod graph;
mod limits;
mod matching;
mod on_front;
mod pacing;
mod paths;
mod problem;
mod progress;
mod redeploy;
mod roster;
mod router;
mod section;
mod source;
mod staffing;
mod stations;
mod timetable;

pub use self::error::Error;
pub use self::router::Router;
