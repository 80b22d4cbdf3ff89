//! Minimum flow with demands on nodes.

use super::Dag;
use crate::NodeId;
use crate::error::{Error, expect_length};

/// A smallest flow that meets a demand on every node, with the proof that it is smallest.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct MinNodeFlow {
    value: u64,
    node_flows: Vec<u64>,
    arc_flows: Vec<u64>,
    antichain: Vec<NodeId>,
}

impl MinNodeFlow {
    /// How much passes through the sources.
    pub fn value(&self) -> u64 {
        self.value
    }

    /// What passes through each node.
    pub fn node_flows(&self) -> &[u64] {
        &self.node_flows
    }

    /// What each arc carries.
    pub fn arc_flows(&self) -> &[u64] {
        &self.arc_flows
    }

    /// Nodes of which no path holds two, and whose demands add up to the value. They are in
    /// ascending order, and none has a demand of 0.
    pub fn antichain(&self) -> &[NodeId] {
        &self.antichain
    }
}

impl Dag {
    /// The smallest flow from the sources to the sinks that passes at least `demands[v]` through
    /// each node `v`. A node without arcs is both a source and a sink.
    ///
    /// With every demand 1, this is the fewest paths that cover all nodes, and a largest antichain.
    ///
    /// # Complexity
    /// That of [`Dag::min_flow`] on `2n` nodes and `n + m` arcs.
    ///
    /// # Errors
    /// As for [`Dag::min_flow`], and [`Error::TooLarge`] if the graph is too large once each node is
    /// two nodes and an arc.
    pub fn min_node_flow(&self, demands: &[u64]) -> Result<MinNodeFlow, Error> {
        expect_length("demands", demands, self.node_count)?;
        // Node `v` becomes arc `v`, from `2v` to `2v + 1`. The graph's own arcs follow.
        let count = self.node_count as u32;
        let through = (0..count).map(|node| (2 * node, 2 * node + 1));
        let between = self.arcs.iter().map(|&(tail, head)| (2 * tail + 1, 2 * head));
        let mut split = Dag::from_arcs(2 * self.node_count, through.chain(between).collect())?;
        split.incoming_order = (self.incoming_order.as_ref())
            .map(|order| (0..count).chain(order.iter().map(|arc| count + arc)).collect());
        let mut demands = demands.to_vec();
        demands.resize(split.arc_count(), 0);

        let flow = split.min_flow(&demands)?;
        let mut node_flows = flow.arc_flows;
        let arc_flows = node_flows.split_off(self.node_count);
        let antichain = flow.antichain.iter().map(|arc| NodeId(arc.0)).collect();
        Ok(MinNodeFlow { value: flow.value, node_flows, arc_flows, antichain })
    }
}
