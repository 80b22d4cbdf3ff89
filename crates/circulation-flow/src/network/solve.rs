//! Minimum circulation with lower bounds, by two maximum flows.
//!
//! The first leaves out the return arc, which shows how much must cross that arc. The second puts that
//! amount on it. A failure gives the cut of Hoffman's circulation theorem (1960).

use super::Network;
use crate::error::Error;
use crate::residual::{self, Adjacency, Dart, Residual};
use crate::{NodeId, pseudoflow};

/// The answer to a circulation problem, with its proof either way.
///
/// Both proofs are a *cut*, a set of nodes in ascending order. A cut's *shortage* is the demand of
/// the arcs that leave it minus the capacity of those that enter it. Only the return arc can make
/// that up.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Outcome {
    /// A circulation of the least value.
    Optimal(Circulation),
    /// There is no circulation: this cut has a shortage, and the return arc does not enter it.
    Infeasible(Vec<NodeId>),
}

/// A circulation of the least value, with the proof that it is least.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Circulation {
    value: u64,
    arc_flows: Vec<u64>,
    cut: Vec<NodeId>,
}

impl Circulation {
    /// The net flow from the source to the sink.
    pub fn value(&self) -> u64 {
        self.value
    }

    /// What each arc carries.
    pub fn arc_flows(&self) -> &[u64] {
        &self.arc_flows
    }

    /// Nodes, with the source and without the sink, whose [shortage](Outcome) is the value. Empty
    /// if the value is 0, which needs no proof.
    pub fn cut(&self) -> &[NodeId] {
        &self.cut
    }
}

impl Network {
    /// The circulation of the least value that keeps every arc between its demand and its
    /// capacity, or the proof that there is none.
    ///
    /// # Complexity
    /// Two maximum flows: `O(n² m)` time at worst for `n` nodes and `m` arcs, and `O(n + m)` memory.
    ///
    /// # Errors
    /// [`Error::Overflow`] if the demands add up to more than `i64::MAX`, or if the flow on an arc
    /// without a capacity outgrows a `u64`.
    pub fn min_circulation(&self) -> Result<Outcome, Error> {
        let excess = residual::excesses(self.node_count, &self.arcs, &self.demands)?;
        let (source, sink) = (self.source as usize, self.sink as usize);
        let links = Adjacency::new(self.node_count, &self.arcs);
        let mut flow = Residual::new(&links, excess);
        for ((capacity, demand), arc) in self.capacities.iter().zip(&self.demands).zip(0..) {
            flow.set_residual(Dart::along(arc), capacity.unwrap_or(u64::MAX) - demand);
        }

        // What can be settled without the return arc costs nothing. The rest must all cross it,
        // once: no link leads from the side that has excess to the side that wants it.
        let reaches_deficit = pseudoflow::settle(&mut flow);
        let value: i64 = flow.excess.iter().filter(|&&excess| excess > 0).sum();
        let cut = self.cut_of(&reaches_deficit)?;
        if value > 0 {
            if !reaches_deficit[source] || reaches_deficit[sink] {
                return Ok(Outcome::Infeasible(cut));
            }
            flow.excess[source] += value;
            flow.excess[sink] -= value;
            let still_reaching = settle_each_side(&mut flow, &reaches_deficit);
            if flow.excess.iter().any(|&excess| excess != 0) {
                return self
                    .cut_of(&blocked(&flow.excess, &reaches_deficit, still_reaching))
                    .map(Outcome::Infeasible);
            }
        }
        let arc_flows = self.demands.iter().zip(flow.flows()).map(|(demand, spare)| demand + spare);
        Ok(Outcome::Optimal(Circulation {
            value: value as u64,
            arc_flows: arc_flows.collect(),
            cut,
        }))
    }

    fn cut_of(&self, member: &[bool]) -> Result<Vec<NodeId>, Error> {
        // An arc without a limit is full only if its flow has used all 64 bits.
        let enters = |&(tail, head): &(u32, u32)| !member[tail as usize] && member[head as usize];
        if self.arcs.iter().zip(&self.capacities).any(|(arc, limit)| limit.is_none() && enters(arc))
        {
            return Err(Error::Overflow);
        }
        Ok((0..self.node_count as u32).map(NodeId).filter(|node| member[node.index()]).collect())
    }
}

/// Settles both sides of a cut, and leaves the flow across it as it is. Returns the nodes that
/// can still reach a deficit on their own side.
fn settle_each_side(flow: &mut Residual, side: &[bool]) -> Vec<bool> {
    let mut across = Vec::new();
    for (&here, node) in side.iter().zip(0..) {
        for link in flow.graph.at(node).iter().filter(|link| side[link.to as usize] != here) {
            across.push((link.dart, flow.residual(link.dart)));
            flow.set_residual(link.dart, 0);
        }
    }
    let reaches_deficit = pseudoflow::settle(flow);
    across.into_iter().for_each(|(dart, residual)| flow.set_residual(dart, residual));
    reaches_deficit
}

/// The cut that shows why the return arc did not help.
///
/// If the source's side still has a deficit, the source cannot reach it. Otherwise the sink still
/// has one, which the excess on its side cannot reach.
fn blocked(excess: &[i64], source_side: &[bool], still_reaching: Vec<bool>) -> Vec<bool> {
    let at_source = excess.iter().zip(source_side).any(|(&excess, &side)| side && excess < 0);
    let both = still_reaching.into_iter().zip(source_side);
    both.map(|(reaches, &side)| if at_source { reaches && side } else { reaches || side }).collect()
}
