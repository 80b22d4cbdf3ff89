//! The verifier's own view of the walls and the front.

mod boxes;
mod events;
mod front;
mod pieces;
mod walls;

use geo_types::Coord;
use sweep_geom::{FreeSpace, Schedule};

pub(crate) use self::boxes::{Bounds, BoxTree};
pub(crate) use self::pieces::{End, Stretch};
pub(crate) use self::walls::{Wall, Walls};

/// A free space under a schedule.
pub(crate) struct Scene<'a> {
    pub schedule: &'a dyn Schedule,
    pub walls: Walls,
    /// The times at which the front meets a vertex or touches a wall, in order.
    pub events: Vec<f64>,
    /// Values of `along` between which every front's free part lies: one lap, if fronts are closed.
    pub alongs: [f64; 2],
    pub period: Option<f64>,
    /// How far a robot may be from where its route says.
    pub allowance: f64,
}

impl<'a> Scene<'a> {
    /// Fails with a vertex that the front never reaches.
    pub fn new(
        space: &FreeSpace,
        schedule: &'a dyn Schedule,
        tolerance: f64,
    ) -> Result<Self, Coord> {
        let walls = Walls::new(space, schedule.focus());
        let (events, alongs) = events::find(&walls, schedule)?;
        let allowance = walls.rounding + if schedule.is_linear() { 0.0 } else { tolerance };
        Ok(Self { schedule, walls, events, alongs, period: schedule.period(), allowance })
    }

    /// The time from the first event to the last.
    pub fn duration(&self) -> f64 {
        self.events[self.events.len() - 1] - self.events[0]
    }

    /// A span of the schedule's time that is no more than rounding error.
    pub fn instant(&self) -> f64 {
        self.walls.rounding / self.walls.extent * self.duration()
    }

    /// How far a waypoint may be from the front that it names. That is many rounding distances,
    /// since a time can be the square root of a rounded number.
    pub fn front_error(&self) -> f64 {
        100.0 * self.walls.rounding
    }
}

#[inline]
pub(crate) fn dot(a: Coord, b: Coord) -> f64 {
    a.x * b.x + a.y * b.y
}

#[inline]
pub(crate) fn cross(a: Coord, b: Coord) -> f64 {
    a.x * b.y - a.y * b.x
}

#[inline]
pub(crate) fn norm(vector: Coord) -> f64 {
    dot(vector, vector).sqrt()
}

#[inline]
pub(crate) fn between(from: Coord, to: Coord, fraction: f64) -> Coord {
    from + (to - from) * fraction
}

/// How far along a segment it comes nearest to a point, as a fraction, and how near.
#[inline]
pub(crate) fn approach(from: Coord, to: Coord, point: Coord) -> (f64, f64) {
    let way = to - from;
    let fraction = (dot(point - from, way) / dot(way, way).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
    (fraction, norm(between(from, to, fraction) - point))
}

/// Where a function changes sign between two arguments with known values: a place at which it is
/// within `close` of 0, or as near as floats get.
pub(crate) fn root(mut ends: [(f64, f64); 2], close: f64, function: impl Fn(f64) -> f64) -> f64 {
    for step in 0..160 {
        let [(low, low_value), (high, high_value)] = ends;
        let secant = low + (high - low) * (low_value / (low_value - high_value));
        let is_inside = |at: f64| low < at && at < high;
        // Secants alone crawl where the function is flat, as beyond the end of a drawn front.
        let halves = (step > 2 && step % 2 == 1) || !is_inside(secant);
        let next = if halves { low.midpoint(high) } else { secant };
        if low_value.abs().min(high_value.abs()) <= close || !is_inside(next) {
            break;
        }
        let value = function(next);
        ends[usize::from((value > 0.0) == (high_value > 0.0))] = (next, value);
    }
    ends[usize::from(ends[1].1.abs() < ends[0].1.abs())].0
}
