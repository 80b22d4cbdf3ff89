#![doc = include_str!("../README.md")]

mod corridor;
mod flatten;
mod funnel;
mod merge;
mod walls;

use sweep_geom::geo_types::Coord;

pub use self::corridor::{Corner, Corridor, Gate};
pub use self::flatten::{Flattener, Step};
pub use self::walls::Walls;

fn distance(from: Coord, to: Coord) -> f64 {
    let Coord { x, y } = to - from;
    (x * x + y * y).sqrt()
}
