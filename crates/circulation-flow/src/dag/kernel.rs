//! Kernelisation: what is left of a DAG once its leaves are contracted, in linear time.
//!
//! A leaf is a node with one arc, and has no choice. It hands a surplus downstream or a deficit upstream
//! if its arc runs that way, and keeps it otherwise. Folding leaves into their neighbours again and again
//! removes every pendant tree. Which nodes go does not depend on the demands.

use super::Dag;
use super::planar::Embedding;
use crate::csr::selected;
use crate::ids::NONE;
use crate::residual::Adjacency;

#[derive(Clone, Debug)]
pub(super) struct Kernel {
    /// The nodes that were folded, each before its neighbour.
    pub folds: Vec<Fold>,
    /// The DAG's number for each node that is left. They are in topological order.
    pub nodes: Vec<u32>,
    /// The DAG's number for each arc that is left.
    pub arcs: Vec<u32>,
    pub links: Adjacency,
    pub embedding: Option<Embedding>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Fold {
    pub leaf: u32,
    pub neighbour: u32,
    pub arc: u32,
    /// Whether the arc runs from the leaf to its neighbour.
    pub feeds: bool,
}

/// A node's arcs. Once only one is left, the exclusive or of them all is that one.
#[derive(Clone, Copy, Default)]
struct Incidence {
    degree: u32,
    neighbours: u32,
    /// Twice the arc's number, plus 1 if it leaves the node.
    arcs: u32,
}

impl Incidence {
    fn toggle(&mut self, neighbour: u32, arc: u32, leaves: bool) {
        self.neighbours ^= neighbour;
        self.arcs ^= 2 * arc + u32::from(leaves);
    }
}

impl Kernel {
    pub fn new(dag: &Dag) -> Self {
        let mut incidence = vec![Incidence::default(); dag.node_count];
        // Arcs have no capacity, so one of several parallel arcs can carry all the spare flow.
        let mut previous = (NONE, NONE);
        let mut kept = vec![false; dag.arcs.len()];
        for (arc, &ends) in dag.arcs.iter().enumerate() {
            if std::mem::replace(&mut previous, ends) != ends {
                kept[arc] = true;
                for (node, other, leaves) in [(ends.0, ends.1, true), (ends.1, ends.0, false)] {
                    incidence[node as usize].degree += 1;
                    incidence[node as usize].toggle(other, arc as u32, leaves);
                }
            }
        }
        let folds = fold(&mut incidence, &mut kept);

        let (nodes, renumbered) = renumber(dag, &incidence);
        let mut arcs = vec![0; dag.arcs.len() + 1];
        let mut places = vec![0; dag.arcs.len()];
        let mut count = 0;
        dag.downstream(|arc, _, _| {
            arcs[count] = arc as u32;
            places[arc] = if kept[arc] { count as u32 } else { NONE };
            count += usize::from(kept[arc]);
        });
        arcs.truncate(count);
        let ends: Vec<(u32, u32)> = (arcs.iter().map(|&arc| dag.arcs[arc as usize]))
            .map(|(tail, head)| (renumbered[tail as usize], renumbered[head as usize]))
            .collect();

        let links = Adjacency::new(nodes.len(), &ends);
        let embedding = dag.incoming_order.as_ref().and_then(|order| {
            let mut incoming = vec![0; count + 1];
            let mut count = 0;
            for &arc in order {
                incoming[count] = places[arc as usize];
                count += usize::from(places[arc as usize] != NONE);
            }
            Embedding::new(nodes.len(), ends, &incoming[..count])
        });
        Self { folds, nodes, arcs, links, embedding }
    }
}

fn fold(incidence: &mut [Incidence], kept: &mut [bool]) -> Vec<Fold> {
    let leaves = selected(incidence.iter().map(|node| node.degree == 1));
    let mut folds = Vec::with_capacity(incidence.len());
    for mut leaf in leaves {
        while let Incidence { degree: 1, neighbours: neighbour, arcs } = incidence[leaf as usize] {
            let (arc, feeds) = (arcs / 2, arcs % 2 == 1);
            folds.push(Fold { leaf, neighbour, arc, feeds });
            kept[arc as usize] = false;
            incidence[leaf as usize].degree = 0;
            incidence[neighbour as usize].degree -= 1;
            incidence[neighbour as usize].toggle(leaf, arc, !feeds);
            leaf = neighbour;
        }
    }
    folds
}

/// The nodes that still have arcs, in topological order, and each one's place among them.
fn renumber(dag: &Dag, incidence: &[Incidence]) -> (Vec<u32>, Vec<u32>) {
    let nodes = match &dag.order {
        None => selected(incidence.iter().map(|node| node.degree > 0)),
        Some(order) => order
            .nodes
            .iter()
            .copied()
            .filter(|&node| incidence[node as usize].degree > 0)
            .collect(),
    };
    let mut places = vec![0; dag.node_count];
    nodes.iter().zip(0..).for_each(|(&node, place)| places[node as usize] = place);
    (nodes, places)
}
