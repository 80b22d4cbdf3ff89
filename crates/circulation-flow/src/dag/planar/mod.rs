//! A warm start for the general solver, which leaves it nothing to do if the graph is planar.
//!
//! It rests on Hassin's reduction (1981) of a maximum flow in an st-planar graph to shortest paths in
//! the dual. A swept map's graph has sources and sinks on many faces, so ours takes three steps:
//!
//! 1. It chooses [terminals]: sources on one face, and sinks on one face. A node is *unreached* if no
//!    terminal reaches it, and *stranded* if it reaches none. The deficits of the first kind, and the
//!    surpluses of the second, can be settled only among themselves, which the general solver does.
//!    In a swept map they are few.
//! 2. Every other deficit is met from a terminal, and every other surplus is sent to one.
//! 3. As much flow as possible is withdrawn between the terminals, by shortest paths in the [dual].
//!
//! Steps 2 and 3 take close to linear time. Whatever the embedding, each step keeps the flow valid. Only
//! how close it comes to the least depends on it.

mod cut_path;
mod dual;
mod faces;
mod potentials;
mod terminals;
#[cfg(test)]
mod tests;

use self::dual::Dual;
use self::faces::Faces;
use crate::csr::selected;
use crate::ids::NONE;
use crate::pseudoflow;
use crate::residual::Residual;

/// All that the planar start can work out without the demands.
#[derive(Clone, Debug)]
pub(super) struct Embedding {
    arcs: Vec<(u32, u32)>,
    /// For each node, an arc that comes from a source terminal, and one that leads to a sink terminal.
    from_source: Vec<u32>,
    to_sink: Vec<u32>,
    /// The nodes that have no such arc and are no such terminal.
    unreached: Vec<u32>,
    stranded: Vec<u32>,
    /// The unreached nodes that are not stranded, and have an arc to one that is.
    outlets: Vec<u32>,
    dual: Dual,
}

/// In place of an arc: the node is the terminal.
const TERMINAL: u32 = NONE - 1;

impl Embedding {
    /// `arcs` are sorted by tail, and run from lower to higher nodes. `None` if the embedding is too
    /// far from planar to be of use, or if the unreached and stranded nodes outnumber the graph's.
    pub fn new(node_count: usize, arcs: Vec<(u32, u32)>, incoming_order: &[u32]) -> Option<Self> {
        let mut faces = Faces::new(node_count, &arcs, incoming_order);
        let (is_terminal, closing_arcs) = terminals::choose(&faces);
        let (mut from_source, mut to_sink) = (vec![NONE; node_count], vec![NONE; node_count]);
        let mut terminals = Vec::new();
        for (&endpoint, is_terminal) in faces.endpoints.iter().zip(is_terminal) {
            if is_terminal {
                let ways = if endpoint.is_source { &mut from_source } else { &mut to_sink };
                ways[endpoint.node as usize] = TERMINAL;
                terminals.push(endpoint);
            } else {
                faces.sets.join(endpoint.sides.left, endpoint.sides.right);
            }
        }
        for (arc, &(tail, head)) in arcs.iter().enumerate() {
            if from_source[tail as usize] != NONE {
                from_source[head as usize] = arc as u32;
            }
        }
        // The cut path follows `to_sink`. Each turn that it took round a cylinder would cost a round
        // of Dijkstra's algorithm, so these are the paths with the fewest arcs.
        let mut steps: Vec<u32> =
            to_sink.iter().map(|&way| if way == TERMINAL { 0 } else { NONE }).collect();
        for (arc, &(tail, head)) in arcs.iter().enumerate().rev() {
            let through = steps[head as usize].saturating_add(1);
            if through < steps[tail as usize] {
                steps[tail as usize] = through;
                to_sink[tail as usize] = arc as u32;
            }
        }
        let without = |ways: &[u32]| selected(ways.iter().map(|&arc| arc == NONE));
        let (unreached, stranded) = (without(&from_source), without(&to_sink));
        if unreached.len() + stranded.len() > node_count {
            return None;
        }
        let dual = Dual::new(faces, terminals, closing_arcs, &arcs, &to_sink)?;
        let mut outlets: Vec<u32> = (arcs.iter())
            .filter(|&&(tail, head)| {
                from_source[tail as usize] == NONE
                    && to_sink[tail as usize] != NONE
                    && to_sink[head as usize] == NONE
            })
            .map(|arc| arc.0)
            .collect();
        outlets.dedup();
        Some(Self { arcs, from_source, to_sink, unreached, stranded, outlets, dual })
    }

    /// Moves excess to deficits; all that can be moved, if the embedding is planar.
    pub fn start(&self, flow: &mut Residual) {
        pseudoflow::settle_within(flow, &self.unreached);
        self.settle_stranded(flow);
        for (node, &arc) in self.to_sink.iter().enumerate().filter(|way| *way.1 < TERMINAL) {
            flow.push_along(&self.arcs, arc, flow.excess[node]);
        }
        for (node, &arc) in
            self.from_source.iter().enumerate().rev().filter(|way| *way.1 < TERMINAL)
        {
            flow.push_along(&self.arcs, arc, -flow.excess[node]);
        }
        self.dual.withdraw(flow);
    }

    /// Settling the unreached nodes may have sent flow into the stranded ones. If it turns out to be
    /// of no use there, it must be able to go back: so for now, the outlets take any amount.
    fn settle_stranded(&self, flow: &mut Residual) {
        let own: Vec<i64> = (self.outlets.iter())
            .map(|&node| std::mem::replace(&mut flow.excess[node as usize], -i64::MAX))
            .collect();
        pseudoflow::settle_within(flow, &[&self.outlets[..], &self.stranded].concat());
        for (&node, own) in self.outlets.iter().zip(own) {
            let excess = &mut flow.excess[node as usize];
            *excess = own + (*excess + i64::MAX);
        }
    }
}
