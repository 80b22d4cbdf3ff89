//! How long a path takes.

use sweep_geom::geo_types::Coord;
use sweep_geom::{cross, dot};

#[derive(Clone, Copy)]
pub(crate) struct Pace {
    pub speed: f64,
    /// The distance that it takes to reach the top speed and stop again: 0 without an acceleration.
    pub ramp: f64,
    /// A point that is no farther than this from a straight line is no corner.
    pub rounding: f64,
}

impl Pace {
    /// The time of a straight run, from rest to rest.
    pub fn run(&self, length: f64) -> f64 {
        let equivalent = if length >= self.ramp {
            length + self.ramp
        } else {
            2.0 * (length * self.ramp).sqrt()
        };
        equivalent / self.speed
    }

    pub fn path(&self, points: &[Coord]) -> f64 {
        let mut time = 0.0;
        self.for_each_run(points, |from, to| time += self.run(distance(points[from], points[to])));
        time
    }

    /// Visits each straight run of a path, with the places of its first and last point.
    pub fn for_each_run(&self, points: &[Coord], mut visit: impl FnMut(usize, usize)) {
        let mut start = 0;
        for at in 1..points.len() {
            let next =
                points[at + 1..].iter().find(|&&next| distance(points[at], next) > self.rounding);
            let goes_on = match next {
                Some(&next) => self.is_straight([points[start], points[at], next]),
                None => at + 1 < points.len(),
            };
            if !goes_on {
                visit(std::mem::replace(&mut start, at), at);
            }
        }
    }

    /// Whether a robot goes straight on at the middle point, or has not yet moved.
    pub fn is_straight(&self, [from, middle, to]: [Coord; 3]) -> bool {
        let (first, whole) = (middle - from, to - from);
        let rounding = self.rounding * self.rounding;
        dot(first, first) <= rounding
            || (dot(first, to - middle) > 0.0
                && cross(first, whole).powi(2) <= rounding * dot(whole, whole))
    }
}

pub(crate) fn distance(from: Coord, to: Coord) -> f64 {
    dot(to - from, to - from).sqrt()
}

pub(crate) fn length(points: &[Coord]) -> f64 {
    points.windows(2).map(|leg| distance(leg[0], leg[1])).sum()
}

/// The share of a segment at which it is nearest to a point.
pub(crate) fn nearest_share([from, to]: [Coord; 2], point: Coord) -> f64 {
    let square = dot(to - from, to - from);
    if square > 0.0 { (dot(point - from, to - from) / square).clamp(0.0, 1.0) } else { 0.0 }
}

/// Where two rays meet, each from a point through another, at least `least` of the way to that.
pub(crate) fn meeting(first: [Coord; 2], second: [Coord; 2], least: f64) -> Option<Coord> {
    let (forth, back, between) = (first[1] - first[0], second[1] - second[0], second[0] - first[0]);
    let shares = [back, forth].map(|way| cross(between, way) / cross(forth, back));
    // Rays that are parallel but for rounding meet anywhere.
    let is_turn = cross(forth, back).powi(2) > 1e-12 * dot(forth, forth) * dot(back, back);
    (is_turn && shares.iter().all(|&share| share >= least)).then(|| first[0] + forth * shares[0])
}
