//! Minimum circulation with demands and capacities on any directed graph.

mod check;
#[cfg(feature = "serde")]
mod serialize;
mod solve;

pub use solve::{Circulation, Outcome};

use crate::error::{Error, expect_node, expect_size};
use crate::ids::ArcId;

/// A directed graph whose arcs have demands and capacities, with a source and a sink.
///
/// Cycles, loops and parallel arcs are fine. Besides its own arcs it has a *return arc* from the
/// sink to the source, with no demand and no limit, which closes a flow into a circulation. The
/// circulation's *value* is what the return arc carries, so it is never negative.
///
/// To ask only whether the graph's own arcs have a circulation, make one node both source and sink.
#[derive(Clone, Debug)]
pub struct Network {
    node_count: usize,
    arcs: Vec<(u32, u32)>,
    demands: Vec<u64>,
    capacities: Vec<Option<u64>>,
    source: u32,
    sink: u32,
}

/// An arc with the least and the most that it may carry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct BoundedArc {
    tail: u32,
    head: u32,
    demand: u64,
    capacity: Option<u64>,
}

impl BoundedArc {
    /// An arc that may carry anything, from nothing up.
    pub const fn new(tail: u32, head: u32) -> Self {
        Self { tail, head, demand: 0, capacity: None }
    }

    /// The same arc, which must carry at least `demand`.
    #[must_use]
    pub const fn at_least(self, demand: u64) -> Self {
        Self { demand, ..self }
    }

    /// The same arc, which may carry at most `capacity`.
    #[must_use]
    pub const fn at_most(self, capacity: u64) -> Self {
        Self { capacity: Some(capacity), ..self }
    }
}

impl Network {
    /// The network on the nodes `0..node_count`.
    ///
    /// # Errors
    /// [`Error::UnknownNode`], [`Error::DemandAboveCapacity`] or [`Error::TooLarge`].
    pub fn new(
        node_count: usize,
        arcs: impl IntoIterator<Item = BoundedArc>,
        source: u32,
        sink: u32,
    ) -> Result<Self, Error> {
        expect_size(node_count)?;
        expect_node(source.max(sink), node_count)?;
        let (mut ends, mut demands, mut capacities) = (Vec::new(), Vec::new(), Vec::new());
        for (arc, number) in arcs.into_iter().zip(0..) {
            expect_size(ends.len() + 1)?;
            expect_node(arc.tail.max(arc.head), node_count)?;
            if arc.capacity.is_some_and(|capacity| capacity < arc.demand) {
                return Err(Error::DemandAboveCapacity(ArcId(number)));
            }
            ends.push((arc.tail, arc.head));
            demands.push(arc.demand);
            capacities.push(arc.capacity);
        }
        Ok(Self { node_count, arcs: ends, demands, capacities, source, sink })
    }

    /// How many nodes it has.
    pub fn node_count(&self) -> usize {
        self.node_count
    }

    /// How many arcs it has, without the return arc.
    pub fn arc_count(&self) -> usize {
        self.arcs.len()
    }
}
