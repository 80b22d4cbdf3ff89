//! The cells and junctions of some whole regions, numbered on their own.

use std::collections::HashMap;
use std::ops::Range;

use gbd_decomp::{Cell, Junction};

/// A directed acyclic graph with junctions as nodes and cells as arcs, both in order of time.
#[derive(Default)]
pub(crate) struct CellGraph<'a> {
    pub cells: Vec<Cell<'a>>,
    pub nodes: Vec<Node>,
    arrivals: Vec<usize>,
}

/// A junction. Its cells are in order along the front, as indices into [`CellGraph::cells`].
pub(crate) struct Node {
    pub time: f64,
    before: Range<usize>,
    pub after: Range<usize>,
}

impl<'a> CellGraph<'a> {
    /// `junctions` are in order of time.
    pub fn new(junctions: impl Iterator<Item = Junction<'a>>) -> Self {
        let (mut graph, mut open) = (Self::default(), HashMap::new());
        for junction in junctions {
            let firsts = [graph.arrivals.len(), graph.cells.len()];
            graph.arrivals.extend(junction.before().filter_map(|cell| open.remove(&cell.id())));
            for cell in junction.after() {
                open.insert(cell.id(), graph.cells.len());
                graph.cells.push(cell);
            }
            let (before, after) = (firsts[0]..graph.arrivals.len(), firsts[1]..graph.cells.len());
            graph.nodes.push(Node { time: junction.time(), before, after });
        }
        graph
    }

    /// The cells that end at a junction.
    pub fn before(&self, node: &Node) -> &[usize] {
        &self.arrivals[node.before.clone()]
    }

    /// The size of a team that stays on the front, given the robots on every cell of the map.
    pub fn team(&self, cell_robots: &[u64]) -> u64 {
        let births = self.nodes.iter().filter(|node| node.before.is_empty());
        let cells = births.flat_map(|node| &self.cells[node.after.clone()]);
        cells.map(|cell| cell_robots[cell.id().index()]).sum()
    }
}
