//! Divides tracks into compact parts, one for each robot.
//!
//! This is recursive coordinate bisection (Berger and Bokhari, 1987), in `O(n log n log k)`. Ours
//! tries several directions for each cut, and prefers a short cut that runs along the tracks.

use crate::{Point, Problem, TrackId};

/// The directions tried, beside that of the longest track.
const DIRECTIONS: u32 = 8;

/// Parts whose tracks' times are in proportion to `shares`. A part may be empty.
pub(crate) fn parts(problem: &Problem, tracks: &[TrackId], shares: &[f64]) -> Vec<Vec<TrackId>> {
    if shares.len() <= 1 || tracks.is_empty() {
        let mut parts = vec![Vec::new(); shares.len()];
        parts[0] = tracks.to_vec();
        return parts;
    }
    let (first_shares, second_shares) = shares.split_at(shares.len() / 2);
    let across = best_normal(problem, tracks);
    let extent = spread(tracks.iter().map(|&track| dot(middle(problem, track), across)));
    // Slightly askew, so that the pieces of one lane stay in order and are cut at one place.
    let key = |track: TrackId| {
        let at = middle(problem, track);
        dot(at, across) + if extent > 0.0 { 1e-6 } else { 1.0 } * dot(at, [-across[1], across[0]])
    };
    let mut keyed: Vec<_> = tracks.iter().map(|&track| (key(track), track)).collect();
    keyed.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    let sorted: Vec<_> = keyed.into_iter().map(|keyed| keyed.1).collect();
    let time = |track: &TrackId| problem.tracks[track.0].time;
    let fraction = first_shares.iter().sum::<f64>() / shares.iter().sum::<f64>();
    let mut left = fraction * sorted.iter().map(time).sum::<f64>();
    let is_first = |track: &&TrackId| {
        left -= time(track);
        left + time(track) / 2.0 > 0.0
    };
    let (first, second) = sorted.split_at(sorted.iter().take_while(is_first).count());
    [parts(problem, first, first_shares), parts(problem, second, second_shares)].concat()
}

/// The unit normal of the cut that is shortest, where a cut across the tracks counts double.
fn best_normal(problem: &Problem, tracks: &[TrackId]) -> Point {
    let way = |track: &TrackId| {
        let [from, to] = problem.tracks[track.0].ends;
        [to[0] - from[0], to[1] - from[1]]
    };
    let length = |way: Point| dot(way, way).sqrt();
    let longest = tracks.iter().map(way).max_by(|&a, &b| length(a).total_cmp(&length(b)));
    let first = longest.map_or(0.0, |way| way[1].atan2(way[0]));
    let total = tracks.iter().map(way).map(length).sum::<f64>().max(f64::MIN_POSITIVE);
    let scored = (0..DIRECTIONS).map(|step| {
        let angle = first + std::f64::consts::PI * f64::from(step) / f64::from(DIRECTIONS);
        let (along, normal) = ([angle.cos(), angle.sin()], [-angle.sin(), angle.cos()]);
        let ends = || tracks.iter().flat_map(|track| problem.tracks[track.0].ends);
        let [cut, depth] = [along, normal].map(|way| spread(ends().map(|end| dot(end, way))));
        let crossing = tracks.iter().map(|track| dot(way(track), normal).abs()).sum::<f64>();
        // A cut along a single lane would part nothing.
        let is_useless = depth <= 1e-6 * cut;
        (if is_useless { f64::INFINITY } else { cut * (1.0 + crossing / total) }, normal)
    });
    scored.min_by(|a, b| a.0.total_cmp(&b.0)).map_or([1.0, 0.0], |best| best.1)
}

pub(crate) fn middle(problem: &Problem, track: TrackId) -> Point {
    let [from, to] = problem.tracks[track.0].ends;
    [from[0].midpoint(to[0]), from[1].midpoint(to[1])]
}

fn dot(first: Point, second: Point) -> f64 {
    first[0] * second[0] + first[1] * second[1]
}

fn spread(values: impl Iterator<Item = f64>) -> f64 {
    let none = (f64::INFINITY, f64::NEG_INFINITY);
    let (least, most) =
        values.fold(none, |(least, most), value| (least.min(value), most.max(value)));
    most - least
}
