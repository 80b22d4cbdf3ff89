//! The cell graph as a `petgraph` graph.

use petgraph::graph::{DiGraph, NodeIndex};

use crate::{Cell, Decomposition, Junction, JunctionId};

impl Decomposition {
    /// The cell graph, with junctions as nodes and cells as edges, in linear time. Each has the index
    /// of its own id. It needs the `petgraph` feature.
    ///
    /// ```
    /// use gbd_decomp::geo_types::polygon;
    /// use gbd_decomp::{Decomposition, petgraph, sweep_geom::Linear};
    ///
    /// let field = polygon!(
    ///     exterior: [(x: 0., y: 0.), (x: 9., y: 0.), (x: 9., y: 4.), (x: 0., y: 4.)],
    ///     interiors: [[(x: 2., y: 2.), (x: 5., y: 1.), (x: 5., y: 3.)]],
    /// );
    /// let cells = Decomposition::of_polygons(&field.into(), Linear::new(0.0)?)?;
    /// let graph = cells.to_petgraph();
    /// assert_eq!((graph.node_count(), graph.edge_count()), (4, 4));
    /// assert!(!petgraph::algo::is_cyclic_directed(&graph));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn to_petgraph(&self) -> DiGraph<Junction<'_>, Cell<'_>> {
        let mut graph = DiGraph::with_capacity(self.junctions().len(), self.cells().len());
        for junction in self.junctions() {
            graph.add_node(junction);
        }
        let node = |junction: JunctionId| NodeIndex::new(junction.index());
        for cell in self.cells() {
            graph.add_edge(node(cell.from()), node(cell.to()), cell);
        }
        graph
    }
}
