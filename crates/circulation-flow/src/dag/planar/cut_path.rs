//! A path from a source terminal to a sink terminal, along which the embedding is cut open.

use super::TERMINAL;
use super::faces::Endpoint;
use crate::csr::Csr;

#[derive(Clone, Debug)]
pub(super) struct CutPath {
    /// In order downstream.
    pub dual_arcs: Vec<u32>,
    /// The arcs that meet the cut path from the right, in order downstream.
    pub branches: Vec<Branch>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Branch {
    /// The place in `dual_arcs` just after the node at which it meets the cut path.
    pub place: u32,
    pub arc: u32,
    /// Whether it enters that node.
    pub joins: bool,
}

impl CutPath {
    /// One virtual arc from the sources to the sinks.
    pub fn direct(dual_arc: u32) -> Self {
        Self { dual_arcs: vec![dual_arc], branches: Vec::new() }
    }

    /// Follows `to_sink` from a source terminal. `terminals` are in the order of their nodes.
    pub fn from_terminal(
        mut node: u32,
        terminals: &[Endpoint],
        arcs: &[(u32, u32)],
        incoming: &Csr,
        to_sink: &[u32],
    ) -> Self {
        let terminal_at = |node: u32| {
            (arcs.len() + terminals.partition_point(|terminal| terminal.node < node)) as u32
        };
        let mut cut_path = Self::direct(terminal_at(node));
        loop {
            let place = cut_path.dual_arcs.len() as u32;
            let (entry, exit) = (cut_path.dual_arcs[place as usize - 1], to_sink[node as usize]);
            let joining = incoming.of(node).iter().skip_while(|&&arc| arc != entry).skip(1);
            cut_path.branches.extend(joining.map(|&arc| Branch { place, arc, joins: true }));
            if exit == TERMINAL {
                cut_path.dual_arcs.push(terminal_at(node));
                return cut_path;
            }
            let leaving =
                (exit + 1..arcs.len() as u32).take_while(|&arc| arcs[arc as usize].0 == node);
            cut_path.branches.extend(leaving.map(|arc| Branch { place, arc, joins: false }));
            cut_path.dual_arcs.push(exit);
            node = arcs[exit as usize].1;
        }
    }
}
