//! Checkers for flows on a DAG. They share nothing with the solvers but the graph.

use std::hint::select_unpredictable;

use super::Dag;
use crate::balance::net_outflows;
use crate::error::{Error, Violation, expect_length, expect_node};
use crate::ids::NONE;
use crate::{ArcId, NodeId, Paths};

const ENTERED: u8 = 1;
const LEFT: u8 = 2;

impl Dag {
    /// Checks in linear time that `arc_flows` is a flow that meets the demands on arcs, and that
    /// `antichain` proves it smallest. Returns the flow's value.
    ///
    /// # Errors
    /// The first thing found to be wrong.
    pub fn check_min_flow(
        &self,
        demands: &[u64],
        arc_flows: &[u64],
        antichain: &[ArcId],
    ) -> Result<u64, Violation> {
        expect_length("demands", demands, self.arcs.len())?;
        let value = self.value_of(arc_flows)?;
        if let Some(arc) = arc_flows.iter().zip(demands).position(|(flow, demand)| flow < demand) {
            return Err(Violation::ArcBelowDemand(ArcId(arc as u32)));
        }
        let mut member = vec![false; self.arcs.len()];
        let mut after_member = vec![false; self.node_count];
        for &arc in antichain {
            if std::mem::replace(
                member.get_mut(arc.index()).ok_or(Violation::UnknownArc(arc))?,
                true,
            ) {
                return Err(Violation::ComparableArc(arc));
            }
            after_member[self.arcs[arc.index()].1 as usize] = true;
        }
        self.downstream(|_, tail, head| after_member[head] |= after_member[tail]);
        match antichain.iter().find(|arc| after_member[self.arcs[arc.index()].0 as usize]) {
            Some(&arc) => Err(Violation::ComparableArc(arc)),
            None => expect_tight(value, antichain.iter().map(|arc| demands[arc.index()])),
        }
    }

    /// Checks in linear time that `node_flows` and `arc_flows` are a flow that meets the demands on
    /// nodes, and that `antichain` proves it smallest. Returns the flow's value.
    ///
    /// # Errors
    /// The first thing found to be wrong.
    pub fn check_min_node_flow(
        &self,
        demands: &[u64],
        node_flows: &[u64],
        arc_flows: &[u64],
        antichain: &[NodeId],
    ) -> Result<u64, Violation> {
        expect_length("demands", demands, self.node_count)?;
        let (starting, _) = self.ends_of(node_flows, arc_flows)?;
        let value = narrow(starting.into_iter().map(u128::from).sum())?;
        if let Some(node) = node_flows.iter().zip(demands).position(|(flow, demand)| flow < demand)
        {
            return Err(Violation::NodeBelowDemand(NodeId(node as u32)));
        }
        let mut member = vec![false; self.node_count];
        for &node in antichain {
            expect_node(node.0, self.node_count)?;
            if std::mem::replace(&mut member[node.index()], true) {
                return Err(Violation::ComparableNode(node));
            }
        }
        let mut after_member = vec![false; self.node_count];
        self.downstream(|_, tail, head| after_member[head] |= after_member[tail] || member[tail]);
        match antichain.iter().find(|node| after_member[node.index()]) {
            Some(&node) => Err(Violation::ComparableNode(node)),
            None => expect_tight(value, antichain.iter().map(|node| demands[node.index()])),
        }
    }

    /// Splits any flow on the arcs into paths from sources to sinks.
    ///
    /// # Errors
    /// If `arc_flows` is not a flow on this graph.
    pub fn paths(&self, arc_flows: &[u64]) -> Result<Paths<'_>, Violation> {
        self.value_of(arc_flows)?;
        let (inflow, outflow) = self.totals(arc_flows)?;
        let beyond =
            |a: &[u64], b: &[u64]| a.iter().zip(b).map(|(a, b)| a.saturating_sub(*b)).collect();
        Ok(Paths::new(&self.arcs, arc_flows, beyond(&outflow, &inflow), beyond(&inflow, &outflow)))
    }

    /// Splits any flow through the nodes into paths from sources to sinks. Unlike [`Dag::paths`],
    /// it includes the nodes without arcs, each as a path of its own.
    ///
    /// # Errors
    /// If `node_flows` and `arc_flows` are not a flow on this graph.
    pub fn node_paths(
        &self,
        node_flows: &[u64],
        arc_flows: &[u64],
    ) -> Result<Paths<'_>, Violation> {
        let (starting, ending) = self.ends_of(node_flows, arc_flows)?;
        Ok(Paths::new(&self.arcs, arc_flows, starting, ending))
    }

    /// What leaves the sources, if every node between the sources and the sinks is balanced.
    fn value_of(&self, arc_flows: &[u64]) -> Result<u64, Violation> {
        expect_length("arc flows", arc_flows, self.arcs.len())?;
        let net_out = net_outflows(self.node_count, &self.arcs, arc_flows);
        let (mut value, mut unbalanced) = (0, NONE);
        // Sources and sinks follow no pattern, so this loop does not branch on them.
        for (node, (net, sides)) in net_out.into_iter().zip(self.sides()).enumerate().rev() {
            let is_wrong = (sides == ENTERED | LEFT) & (net != 0);
            unbalanced = select_unpredictable(is_wrong, node as u32, unbalanced);
            value += net.max(0) as u128;
        }
        if unbalanced != NONE {
            return Err(Violation::Unbalanced(NodeId(unbalanced)));
        }
        Ok(narrow(value)?)
    }

    /// What starts and what ends at each node, if the flows on arcs agree with those on nodes.
    fn ends_of(
        &self,
        node_flows: &[u64],
        arc_flows: &[u64],
    ) -> Result<(Vec<u64>, Vec<u64>), Violation> {
        expect_length("node flows", node_flows, self.node_count)?;
        let (mut starting, mut ending) = self.totals(arc_flows)?;
        for (node, (sides, &flow)) in self.sides().into_iter().zip(node_flows).enumerate() {
            for (side, total) in [(ENTERED, &mut starting[node]), (LEFT, &mut ending[node])] {
                if sides & side != 0 && *total != flow {
                    return Err(Violation::Unbalanced(NodeId(node as u32)));
                }
                *total = flow - *total;
            }
        }
        Ok((starting, ending))
    }

    /// The flow into and the flow out of each node.
    fn totals(&self, arc_flows: &[u64]) -> Result<(Vec<u64>, Vec<u64>), Error> {
        expect_length("arc flows", arc_flows, self.arcs.len())?;
        let (mut inflow, mut outflow) = (vec![0u64; self.node_count], vec![0u64; self.node_count]);
        for (&(tail, head), &flow) in self.arcs.iter().zip(arc_flows) {
            for total in [&mut outflow[tail as usize], &mut inflow[head as usize]] {
                *total = total.checked_add(flow).ok_or(Error::Overflow)?;
            }
        }
        Ok((inflow, outflow))
    }

    /// For each node, whether arcs enter it and whether arcs leave it.
    fn sides(&self) -> Vec<u8> {
        let mut sides = vec![0; self.node_count];
        for &(tail, head) in &self.arcs {
            sides[tail as usize] |= LEFT;
            sides[head as usize] |= ENTERED;
        }
        sides
    }
}

fn narrow(sum: u128) -> Result<u64, Error> {
    u64::try_from(sum).map_err(|_| Error::Overflow)
}

fn expect_tight(value: u64, demands: impl Iterator<Item = u64>) -> Result<u64, Violation> {
    let bound = narrow(demands.map(u128::from).sum())?;
    if bound == value { Ok(value) } else { Err(Violation::NotTight { value, bound }) }
}
