//! Minimum-cost flow by successive shortest paths with potentials (Edmonds and Karp, 1972).
//!
//! Each augmentation is one run of Dijkstra's algorithm, and the caller bounds their total work. In ours,
//! potentials start as the cost from the nearest source. That accounts for the deficits which the sources
//! will have to meet, so each search may stop at the first deficit that it finds.

use crate::csr::selected;
use crate::ids::NONE;
use crate::pseudoflow;
use crate::radix_heap::RadixHeap;
use crate::residual::{Adjacency, Link, Residual};

/// The cheapest flow that takes every surplus to a deficit and meets the other deficits from the
/// sources. There must be one. Each arc comes after all that enter its tail.
///
/// Uses up `scans`, and pays no heed to the costs once they are gone.
pub(super) fn transport(
    arcs: &[(u32, u32)],
    costs: &[u32],
    mut excess: Vec<i64>,
    scans: &mut usize,
) -> Vec<u64> {
    let forced = forced_flows(arcs, &mut excess);
    let unreached = Node { potential: 0, distance: i64::MAX, back: Link::default() };
    let mut nodes = vec![unreached; excess.len()];
    let mut feeds = vec![NONE; excess.len()];
    for ((&(tail, head), &cost), arc) in arcs.iter().zip(costs).zip(0..) {
        let potential = nodes[tail as usize].potential + i64::from(cost);
        if feeds[head as usize] == NONE || potential < nodes[head as usize].potential {
            (nodes[head as usize].potential, feeds[head as usize]) = (potential, arc);
        }
    }
    let links = Adjacency::new(excess.len(), arcs);
    let surpluses = selected(excess.iter().map(|&excess| excess > 0));
    let flow = Residual::new(&links, excess);
    let mut search =
        Search { flow, costs, nodes, seen: Vec::new(), queue: RadixHeap::default(), scans: 0 };
    for node in surpluses {
        while search.flow.excess[node as usize] > 0 && search.scans < *scans && search.augment(node)
        {
        }
    }
    *scans = scans.saturating_sub(search.scans);

    let mut flow = search.flow;
    pseudoflow::settle(&mut flow);
    for (arc, &(_, head)) in (0..arcs.len() as u32).zip(arcs).rev() {
        if feeds[head as usize] == arc {
            flow.push_along(arcs, arc, -flow.excess[head as usize]);
        }
    }
    flow.flows().zip(forced).map(|(chosen, forced)| chosen + forced).collect()
}

/// Moves each deficit that has only one way in, then each surplus that has only one way to a
/// deficit. Otherwise a long corridor would be searched once for every node along it.
fn forced_flows(arcs: &[(u32, u32)], excess: &mut [i64]) -> Vec<u64> {
    let ends = || arcs.iter().map(|&(tail, head)| (tail as usize, head as usize)).enumerate();
    let mut forced = vec![0; arcs.len()];
    let (mut ways_in, mut ways_out) = (vec![0u32; excess.len()], vec![0u32; excess.len()]);
    ends().for_each(|(_, (_, head))| ways_in[head] += 1);
    let mut is_way_out = vec![false; arcs.len()];
    for (arc, (tail, head)) in ends().rev() {
        if ways_in[head] == 1 && excess[head] < 0 {
            forced[arc] = excess[head].unsigned_abs();
            excess[tail] += std::mem::take(&mut excess[head]);
        }
        is_way_out[arc] = excess[head] < 0 || ways_out[head] > 0;
        ways_out[tail] += u32::from(is_way_out[arc]);
    }
    for (arc, (tail, head)) in ends() {
        if is_way_out[arc] && ways_out[tail] == 1 && excess[tail] > 0 {
            forced[arc] += excess[tail].unsigned_abs();
            excess[head] += std::mem::take(&mut excess[tail]);
        }
    }
    forced
}

#[derive(Clone, Copy)]
struct Node {
    /// No residual link has a negative reduced cost.
    potential: i64,
    distance: i64,
    /// The link back to where the search came from.
    back: Link,
}

struct Search<'a> {
    flow: Residual<'a>,
    costs: &'a [u32],
    nodes: Vec<Node>,
    seen: Vec<u32>,
    queue: RadixHeap,
    scans: usize,
}

impl Search<'_> {
    /// Sends what it can of a surplus to the nearest deficit. Returns whether there was one.
    fn augment(&mut self, start: u32) -> bool {
        let Some(end) = self.nearest_deficit(start) else { return false };
        let mut path = Vec::new();
        let mut node = end;
        while node != start {
            let back = self.nodes[node as usize].back;
            path.push((back.to, Link { to: node, dart: back.dart.reversed() }));
            node = back.to;
        }
        let wanted = self.flow.excess[start as usize].min(-self.flow.excess[end as usize]) as u64;
        let amount =
            path.iter().fold(wanted, |amount, (_, link)| amount.min(self.flow.residual(link.dart)));
        path.into_iter().rev().for_each(|(node, link)| self.flow.push(node, link, amount));

        let reach = self.nodes[end as usize].distance;
        for node in self.seen.drain(..) {
            let node = &mut self.nodes[node as usize];
            node.potential -= (reach - node.distance).max(0);
            node.distance = i64::MAX;
        }
        true
    }

    /// Dijkstra's algorithm on the reduced costs.
    fn nearest_deficit(&mut self, start: u32) -> Option<u32> {
        self.queue.restart(0);
        self.queue.push(0, start);
        self.nodes[start as usize].distance = 0;
        self.seen.push(start);
        loop {
            let (distance, node) = self.queue.pop()?;
            let here = self.nodes[node as usize];
            if distance > here.distance {
                continue;
            }
            if self.flow.excess[node as usize] < 0 {
                return Some(node);
            }
            let links = self.flow.graph.at(node);
            self.scans += links.len();
            for &Link { to, dart } in links.iter().filter(|link| self.flow.residual(link.dart) > 0)
            {
                let there = &mut self.nodes[to as usize];
                let cost = i64::from(self.costs[dart.arc()]) * if dart.is_along() { 1 } else { -1 };
                let distance = distance + cost + here.potential - there.potential;
                if distance < there.distance {
                    if there.distance == i64::MAX {
                        self.seen.push(to);
                    }
                    (there.distance, there.back) =
                        (distance, Link { to: node, dart: dart.reversed() });
                    self.queue.push(distance, to);
                }
            }
        }
    }
}
