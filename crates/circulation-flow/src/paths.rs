//! Flow decomposition into paths and cycles (Ford and Fulkerson, 1962), in `O(n m)` time at worst.

use crate::csr::Csr;
use crate::ids::{ArcId, NONE, NodeId};

/// A path, or a cycle, that some units of a flow take together.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Path {
    nodes: Vec<NodeId>,
    arcs: Vec<ArcId>,
    multiplicity: u64,
}

impl Path {
    /// Its nodes in order: one more than its arcs.
    pub fn nodes(&self) -> &[NodeId] {
        &self.nodes
    }

    /// Its arcs in order. There are none where a node without arcs meets its own demand.
    pub fn arcs(&self) -> &[ArcId] {
        &self.arcs
    }

    /// How many units take it. Never 0.
    pub fn multiplicity(&self) -> u64 {
        self.multiplicity
    }

    /// Whether it returns to its first node, which only a path of a circulation can.
    pub fn is_cycle(&self) -> bool {
        !self.arcs.is_empty() && self.nodes.first() == self.nodes.last()
    }
}

/// The paths that add up to a flow, made one at a time.
///
/// A path leaves each node by the earliest arc that still has flow. Each path uses up an arc (or
/// a node without arcs), so there are no more paths than those, however large the flow. Each
/// takes `O(n)` time for `n` nodes, after `O(n + m)` for them all.
#[derive(Clone, Debug)]
pub struct Paths<'a> {
    arcs: &'a [(u32, u32)],
    outgoing: Csr,
    /// How many of each node's outgoing arcs are used up.
    spent: Vec<u32>,
    remaining: Vec<u64>,
    /// What still starts, and what still ends, at each node.
    starting: Vec<u64>,
    ending: Vec<u64>,
    /// Each node's place on the path being walked.
    place: Vec<u32>,
    next_start: usize,
    next_arc: usize,
}

impl<'a> Paths<'a> {
    /// At every node, `starting` plus the flow in must equal `ending` plus the flow out.
    pub(crate) fn new(
        arcs: &'a [(u32, u32)],
        flows: &[u64],
        starting: Vec<u64>,
        ending: Vec<u64>,
    ) -> Self {
        let node_count = starting.len();
        Self {
            arcs,
            outgoing: Csr::new(node_count, arcs.iter().map(|arc| arc.0).zip(0..)),
            spent: vec![0; node_count],
            remaining: flows.to_vec(),
            starting,
            ending,
            place: vec![NONE; node_count],
            next_start: 0,
            next_arc: 0,
        }
    }

    /// Where the next path starts or, once there is none, a node that has flow going round.
    fn start(&mut self) -> Option<u32> {
        if let Some(skip) = self.starting[self.next_start..].iter().position(|&units| units > 0) {
            self.next_start += skip;
            return Some(self.next_start as u32);
        }
        self.next_start = self.starting.len();
        self.next_arc += self.remaining[self.next_arc..].iter().position(|&units| units > 0)?;
        Some(self.arcs[self.next_arc].0)
    }

    /// Follows the flow until it ends, or until it closes a cycle, which is then all that is kept.
    fn walk(&mut self, mut node: u32) -> Path {
        let (mut nodes, mut arcs) = (vec![NodeId(node)], Vec::new());
        while self.ending[node as usize] == 0 && self.place[node as usize] == NONE {
            self.place[node as usize] = arcs.len() as u32;
            let (outgoing, spent) = (self.outgoing.of(node), &mut self.spent[node as usize]);
            while self.remaining[outgoing[*spent as usize] as usize] == 0 {
                *spent += 1;
            }
            let arc = outgoing[*spent as usize];
            node = self.arcs[arc as usize].1;
            arcs.push(ArcId(arc));
            nodes.push(NodeId(node));
        }
        let cycle_start = self.place[node as usize];
        nodes.iter().for_each(|node| self.place[node.index()] = NONE);
        if cycle_start != NONE {
            nodes.drain(..cycle_start as usize);
            arcs.drain(..cycle_start as usize);
        }
        let multiplicity = arcs.iter().map(|arc| self.remaining[arc.index()]).min();
        Path { nodes, arcs, multiplicity: multiplicity.unwrap_or(u64::MAX) }
    }
}

impl Iterator for Paths<'_> {
    type Item = Path;

    fn next(&mut self) -> Option<Path> {
        let start = self.start()?;
        let mut path = self.walk(start);
        if !path.is_cycle() {
            let starting = &mut self.starting[start as usize];
            let ending = &mut self.ending[path.nodes[path.arcs.len()].index()];
            path.multiplicity = path.multiplicity.min(*starting).min(*ending);
            *starting -= path.multiplicity;
            *ending -= path.multiplicity;
        }
        path.arcs.iter().for_each(|arc| self.remaining[arc.index()] -= path.multiplicity);
        Some(path)
    }
}
