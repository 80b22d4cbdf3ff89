//! Minimum flow with lower bounds, by the usual reduction to one maximum flow.
//!
//! Each arc starts at its demand. A node that then receives more than it sends has a *surplus*, and one
//! that sends more has a *deficit*. The maximum flow takes surpluses to deficits, and the sources must
//! meet the deficits that are left. Its minimum cut gives the heaviest antichain, as in the weighted
//! form of Dilworth's theorem.

use super::Dag;
use crate::csr::selected;
use crate::error::{Error, expect_length};
use crate::residual::{self, Residual};
use crate::{ArcId, pseudoflow};

/// A smallest flow that meets a demand on every arc, with the proof that it is smallest.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct MinFlow {
    pub(super) value: u64,
    pub(super) arc_flows: Vec<u64>,
    pub(super) antichain: Vec<ArcId>,
}

impl MinFlow {
    /// How much leaves the sources.
    pub fn value(&self) -> u64 {
        self.value
    }

    /// What each arc carries.
    pub fn arc_flows(&self) -> &[u64] {
        &self.arc_flows
    }

    /// Arcs of which no path holds two, and whose demands add up to the value. They are in
    /// ascending order, and none has a demand of 0.
    pub fn antichain(&self) -> &[ArcId] {
        &self.antichain
    }
}

impl Dag {
    /// The smallest flow from the sources to the sinks that puts at least `demands[a]` on each
    /// arc `a`. One always exists, and its value is the weight of the heaviest antichain of arcs.
    ///
    /// # Complexity
    /// One maximum flow: `O(n² m)` time at worst for `n` nodes and `m` arcs, and `O(n + m)` memory.
    /// With a planar [order](Dag::with_incoming_order) it is close to linear, as long as most nodes
    /// lie between the sources on one face and the sinks on one face.
    ///
    /// # Errors
    /// [`Error::WrongLength`], or [`Error::Overflow`] if the demands add up to more than
    /// `i64::MAX`.
    pub fn min_flow(&self, demands: &[u64]) -> Result<MinFlow, Error> {
        let mut excess = self.excesses(demands)?;
        let mut arc_flows = demands.to_vec();
        let upstream = self.settle(&mut excess, &mut arc_flows);

        // What is left goes to any sink, or comes from any source. Neither crosses the cut.
        let mut send = |excess: &mut [i64], arc: usize, tail: usize, head: usize, amount: i64| {
            if amount > 0 {
                excess[tail] -= amount;
                excess[head] += amount;
                arc_flows[arc] += amount as u64;
            }
        };
        self.downstream(|arc, tail, head| {
            let surplus = excess[tail];
            send(&mut excess, arc, tail, head, surplus);
        });
        self.upstream(|arc, tail, head| {
            let deficit = -excess[head];
            send(&mut excess, arc, tail, head, deficit);
        });
        Ok(self.proven_by(&upstream, demands, arc_flows))
    }

    /// The demand that enters each node minus the demand that leaves it.
    pub(super) fn excesses(&self, demands: &[u64]) -> Result<Vec<i64>, Error> {
        expect_length("demands", demands, self.arcs.len())?;
        residual::excesses(self.node_count, &self.arcs, demands)
    }

    /// Meets as many deficits as possible from surpluses upstream of them, and adds that flow to
    /// `arc_flows`. Returns the upstream side of a cut that no spare flow crosses. Every deficit
    /// that is left lies on that side, and every surplus on the other.
    pub(super) fn settle(&self, excess: &mut [i64], arc_flows: &mut [u64]) -> Vec<bool> {
        let kernel = self.kernel();
        for fold in &kernel.folds {
            let own = excess[fold.leaf as usize];
            let handed = if fold.feeds { own.max(0) } else { own.min(0) };
            excess[fold.leaf as usize] -= handed;
            excess[fold.neighbour as usize] += handed;
            arc_flows[fold.arc as usize] += handed.unsigned_abs();
        }

        let kernel_excess = kernel.nodes.iter().map(|&node| excess[node as usize]).collect();
        let mut flow = Residual::new(&kernel.links, kernel_excess);
        if let Some(embedding) = &kernel.embedding {
            embedding.start(&mut flow);
        }
        let reaches_deficit = pseudoflow::settle(&mut flow);
        for (&arc, spare) in kernel.arcs.iter().zip(flow.flows()) {
            arc_flows[arc as usize] += spare;
        }

        let mut upstream: Vec<bool> = excess.iter().map(|&excess| excess < 0).collect();
        for ((&node, left), reaches) in kernel.nodes.iter().zip(flow.excess).zip(reaches_deficit) {
            (excess[node as usize], upstream[node as usize]) = (left, reaches);
        }
        for fold in kernel.folds.iter().rev() {
            let (kept, follows) = (excess[fold.leaf as usize], upstream[fold.neighbour as usize]);
            upstream[fold.leaf as usize] = (kept < 0) | ((kept == 0) & follows);
        }
        upstream
    }

    /// The arcs that leave the upstream side are the antichain.
    pub(super) fn proven_by(
        &self,
        upstream: &[bool],
        demands: &[u64],
        arc_flows: Vec<u64>,
    ) -> MinFlow {
        let crosses = self.arcs.iter().zip(demands).map(|(&(tail, head), &demand)| {
            upstream[tail as usize] & !upstream[head as usize] & (demand > 0)
        });
        let antichain: Vec<ArcId> = selected(crosses).into_iter().map(ArcId).collect();
        let value = antichain.iter().map(|arc| demands[arc.index()]).sum();
        MinFlow { value, arc_flows, antichain }
    }
}
