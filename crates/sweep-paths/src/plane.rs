//! Lengths and positions in plain floats. Nothing here decides what is inside the free space.

use geo_types::Coord;
pub(crate) use sweep_geom::{cross, dot};

#[inline]
pub(crate) fn distance(a: Coord, b: Coord) -> f64 {
    dot(a - b, a - b).sqrt()
}

pub(crate) fn nearest_on_segment(from: Coord, to: Coord, point: Coord) -> Coord {
    let along = to - from;
    from + along * (dot(point - from, along) / dot(along, along)).clamp(0.0, 1.0)
}

/// The larger of the coordinates' sizes, which sets the size of a rounding error.
pub(crate) fn magnitude(point: Coord) -> f64 {
    point.x.abs().max(point.y.abs())
}
