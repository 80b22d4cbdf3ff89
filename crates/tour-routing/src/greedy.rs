//! A first order for some tracks, by greedy matching.
//!
//! This is the greedy edge heuristic of the travelling salesman problem (Bentley, 1992), in
//! `O(n log n)`: the quickest link that leaves two paths whole is taken, until one path is left.
//! Links wait in the queue by their lower bound, so that few are ever timed.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use crate::TrackId;
use crate::costs::{Costs, Node, Sortie, sortie_from};
use crate::neighbours::for_nearest;

/// How many near ends are tried for each end that the candidate lists left loose.
const RETRIES: usize = 4;

struct Candidate {
    time: f64,
    is_timed: bool,
    ends: [Node; 2],
}

/// A sortie through all of `tracks`, of which there is at least one.
pub(crate) fn sortie(costs: &mut Costs, tracks: &[TrackId], base: Node) -> Sortie {
    let mut loose: Vec<Node> = tracks.iter().flat_map(|&track| Node::ends_of(track)).collect();
    // For each loose end, the other end of its path.
    let mut far_end: FxHashMap<Node, Node> =
        loose.iter().map(|&end| (end, end.opposite())).collect();
    let mut linked = FxHashMap::default();
    let mut pairs: Vec<[Node; 2]> = Vec::new();
    for &end in &loose {
        let near = costs.neighbours.of(end).iter().filter(|&other| far_end.contains_key(other));
        pairs.extend(near.map(|&other| [end.min(other), end.max(other)]));
    }
    while loose.len() > 2 {
        pairs.sort_unstable();
        pairs.dedup();
        let bounded = |ends: [Node; 2]| Candidate {
            time: costs.least(ends[0], ends[1]),
            is_timed: false,
            ends,
        };
        let mut queue: BinaryHeap<_> = pairs.drain(..).map(bounded).collect();
        while let Some(Candidate { time, is_timed, ends: [from, to] }) = queue.pop() {
            let (Some(&first), Some(&last)) = (far_end.get(&from), far_end.get(&to)) else {
                continue;
            };
            if first == to {
                continue;
            }
            if !is_timed && costs.link(from, to) > time {
                queue.push(Candidate {
                    time: costs.link(from, to),
                    is_timed: true,
                    ends: [from, to],
                });
                continue;
            }
            linked.extend([(from, to), (to, from)]);
            far_end.remove(&from);
            far_end.remove(&to);
            far_end.extend([(first, last), (last, first)]);
        }
        loose.retain(|end| far_end.contains_key(end));
        let placed = loose.iter().map(|&end| (end, costs.point(end))).collect();
        for_nearest(placed, RETRIES, &mut |end, other| {
            pairs.push([end.min(other), end.max(other)])
        });
    }
    let mut ends = Vec::with_capacity(2 * tracks.len());
    let mut next = loose.first();
    while let Some(&end) = next {
        ends.extend([end, end.opposite()]);
        next = linked.get(&end.opposite());
    }
    open_at_base(costs, &mut ends, base);
    sortie_from(base, &ends)
}

/// Takes the path for a loop, and turns it so that the base replaces the link that suits it best.
fn open_at_base(costs: &Costs, ends: &mut [Node], base: Node) {
    let detour = |place: usize| {
        let (from, to) = (ends[(place + ends.len() - 1) % ends.len()], ends[place]);
        costs.least(from, base) + costs.least(base, to) - costs.least(from, to)
    };
    let detours = (0..ends.len()).step_by(2).map(|place| (detour(place), place));
    let best = detours.min_by(|a, b| a.0.total_cmp(&b.0));
    ends.rotate_left(best.map_or(0, |best| best.1));
}

impl Ord for Candidate {
    /// The quickest is the greatest, for the heap.
    fn cmp(&self, other: &Self) -> Ordering {
        other.time.total_cmp(&self.time).then(other.ends.cmp(&self.ends))
    }
}

impl PartialOrd for Candidate {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Candidate {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Candidate {}
