//! Topological order, by Kahn's algorithm (1962), in linear time.

use crate::csr::{Csr, selected};
use crate::{Error, NodeId};

/// The nodes with every tail before its head, and the arcs in the order of their tails.
#[derive(Clone, Debug)]
pub(super) struct Order {
    pub nodes: Vec<u32>,
    pub arcs: Vec<u32>,
}

impl Order {
    /// `None` if nodes and arcs are in order as they are.
    pub fn new(node_count: usize, arcs: &[(u32, u32)]) -> Result<Option<Self>, Error> {
        let ascending = arcs.iter().all(|(tail, head)| tail < head);
        if ascending && arcs.is_sorted_by_key(|arc| arc.0) {
            return Ok(None);
        }
        let outgoing = Csr::new(node_count, arcs.iter().map(|arc| arc.0).zip(0..));
        if ascending {
            let nodes = (0..node_count as u32).collect();
            return Ok(Some(Self { nodes, arcs: outgoing.into_members() }));
        }
        let mut waiting = vec![0u32; node_count];
        arcs.iter().for_each(|&(_, head)| waiting[head as usize] += 1);
        let mut nodes = selected(waiting.iter().map(|&count| count == 0));
        let mut ordered = Vec::with_capacity(arcs.len());
        let mut next = 0;
        while let Some(&node) = nodes.get(next) {
            next += 1;
            for &arc in outgoing.of(node) {
                ordered.push(arc);
                let head = arcs[arc as usize].1;
                waiting[head as usize] -= 1;
                if waiting[head as usize] == 0 {
                    nodes.push(head);
                }
            }
        }
        if nodes.len() < node_count {
            return Err(cycle(arcs, &waiting));
        }
        Ok(Some(Self { nodes, arcs: ordered }))
    }
}

/// Every node that still waits has a predecessor that waits, so a long walk back ends on a cycle.
fn cycle(arcs: &[(u32, u32)], waiting: &[u32]) -> Error {
    let mut before = vec![0; waiting.len()];
    let mut node = 0;
    for &(tail, head) in arcs.iter().filter(|arc| waiting[arc.0 as usize] > 0) {
        before[head as usize] = tail;
        node = head;
    }
    Error::Cycle(NodeId(waiting.iter().fold(node, |node, _| before[node as usize])))
}
