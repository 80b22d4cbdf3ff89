//! The rings' local extrema in `x`, where monotone chains start and end. They are validation's events.

use geo_types::Coord;
use sweep_support::sort_by_float;

use super::loops::{Loops, precedes};

/// A vertex where a ring turns back. Even ones are minima, where two chains start, and odd ones
/// maxima, where two end.
///
/// Chain `i` runs from extremum `i` to the next one round the ring.
#[derive(Clone, Copy)]
pub(super) struct Extremum {
    pub vertex: u32,
    /// Where its own chain ends, and where the chain before it starts.
    pub ahead: u32,
    pub behind: u32,
    /// The chain before it, and its own vertex as that chain counts it.
    pub previous: u32,
    pub arrival: u32,
    pub ring: u32,
}

impl Extremum {
    /// An island has one extremum, which starts no chain and only says where it is.
    #[inline]
    pub fn is_island(&self) -> bool {
        self.ahead == self.vertex
    }
}

/// The extrema in ring order, and their `x` and index in the order of [`precedes`].
pub(super) fn extrema(loops: &Loops, islands: &[bool]) -> (Vec<Extremum>, Vec<(f64, u32)>) {
    let points = &loops.points[..];
    let rings = |wanted: bool| {
        loops.loops.iter().zip(0_u32..).filter(move |&(_, ring)| islands[ring as usize] == wanted)
    };
    let capacity =
        rings(false).map(|(ring, _)| ring.range.len() / 2).sum::<usize>() + islands.len();
    let (mut extrema, mut order) =
        (Vec::<Extremum>::with_capacity(capacity), Vec::with_capacity(capacity));
    let mut turns = Vec::new();
    for (found, ring) in rings(false) {
        if turns.len() < found.range.len() {
            turns.resize(found.range.len(), 0);
        }
        let (mut count, mut rising) = (0, false);
        for (pair, vertex) in points[found.range.clone()].windows(2).zip(found.range.clone()) {
            let rises = precedes(pair[0], pair[1]);
            // Written without a branch, which would be unpredictable.
            turns[count] = vertex as u32;
            count += usize::from(rises != rising);
            rising = rises;
        }
        turns[count] = found.range.end as u32 - 1;
        let first = extrema.len() as u32;
        let (mut previous, mut behind, mut arrival) =
            (first + count as u32 - 1, turns[count - 1], turns[count]);
        for (pair, index) in turns[..=count].windows(2).zip(first..) {
            extrema.push(Extremum {
                vertex: pair[0],
                ahead: pair[1],
                behind,
                previous,
                arrival,
                ring,
            });
            order.push((points[pair[0] as usize].x, index));
            (previous, behind, arrival) = (index, pair[0], pair[1]);
        }
    }
    for (found, ring) in rings(true) {
        let vertex = found.range.start as u32;
        order.push((found.bounds[0].x, extrema.len() as u32));
        extrema.push(Extremum {
            vertex,
            ahead: vertex,
            behind: vertex,
            previous: 0,
            arrival: vertex,
            ring,
        });
    }
    let place = |index: u32| -> Coord { points[extrema[index as usize].vertex as usize] };
    // At one point, ends come before starts.
    let tie = |&(_, a): &(f64, u32), &(_, b): &(f64, u32)| {
        place(a).y.total_cmp(&place(b).y).then((b % 2).cmp(&(a % 2)))
    };
    let order = sort_by_float(&[order], |event| event.0, tie);
    (extrema, order)
}
