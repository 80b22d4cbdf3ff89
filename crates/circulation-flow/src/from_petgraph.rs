//! Problems from `petgraph`'s graphs.

use petgraph::Directed;
use petgraph::visit::{EdgeRef, GraphProp, IntoEdgeReferences, NodeIndexable};

use crate::error::{Error, expect_size};
use crate::{BoundedArc, Dag, Network};

impl Dag {
    /// The DAG of any directed `petgraph` graph, in linear time. It needs the `petgraph` feature.
    ///
    /// Nodes keep their indices; one that a `StableGraph` has removed is a node without arcs. Arcs are
    /// numbered in the order of `edge_references`, which for a `Graph` is that of their indices.
    ///
    /// ```
    /// use circulation_flow::{Dag, petgraph::graph::DiGraph};
    ///
    /// let graph = DiGraph::<(), u64>::from_edges([(0, 1, 3), (1, 2, 2), (1, 3, 2)]);
    /// let demands: Vec<u64> = graph.edge_weights().copied().collect();
    /// assert_eq!(Dag::from_petgraph(&graph)?.min_flow(&demands)?.arc_flows(), [4, 2, 2]);
    /// # Ok::<(), circulation_flow::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Cycle`] or [`Error::TooLarge`].
    pub fn from_petgraph<G>(graph: G) -> Result<Self, Error>
    where
        G: IntoEdgeReferences + NodeIndexable + GraphProp<EdgeType = Directed>,
    {
        expect_size(graph.node_bound())?;
        let ends = |edge: G::EdgeRef| (number(graph, edge.source()), number(graph, edge.target()));
        Self::new(graph.node_bound(), graph.edge_references().map(ends))
    }
}

impl Network {
    /// The network of any directed `petgraph` graph, numbered as by [`Dag::from_petgraph`]. `bounds`
    /// gives each edge's demand, and its capacity if it has one. It needs the `petgraph` feature.
    ///
    /// # Errors
    /// As for [`Network::new`].
    pub fn from_petgraph<G>(
        graph: G,
        source: G::NodeId,
        sink: G::NodeId,
        mut bounds: impl FnMut(G::EdgeRef) -> (u64, Option<u64>),
    ) -> Result<Self, Error>
    where
        G: IntoEdgeReferences + NodeIndexable + GraphProp<EdgeType = Directed>,
    {
        let arcs = graph.edge_references().map(|edge| {
            let (demand, capacity) = bounds(edge);
            let arc = BoundedArc::new(number(graph, edge.source()), number(graph, edge.target()));
            capacity.map_or(arc, |capacity| arc.at_most(capacity)).at_least(demand)
        });
        Self::new(graph.node_bound(), arcs, number(graph, source), number(graph, sink))
    }
}

/// An index past 32 bits becomes a number that no graph has.
fn number<G: NodeIndexable>(graph: G, node: G::NodeId) -> u32 {
    u32::try_from(graph.to_index(node)).unwrap_or(u32::MAX)
}
