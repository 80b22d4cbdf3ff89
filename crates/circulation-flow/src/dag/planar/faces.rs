//! The faces of an embedded DAG, from the order of the arcs round each node, in one pass.

use crate::csr::Csr;
use crate::disjoint_sets::DisjointSets;
use crate::ids::NONE;

/// The faces on either hand of an arc, looking downstream.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Sides {
    pub left: u32,
    pub right: u32,
}

/// A source or a sink, with the faces on either hand of an arc that would feed or drain it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Endpoint {
    pub node: u32,
    pub is_source: bool,
    pub sides: Sides,
    pub component: u32,
}

/// The faces, each cut apart at the endpoints that lie in it.
pub(super) struct Faces {
    pub sets: DisjointSets,
    pub of_arcs: Vec<Sides>,
    /// The arcs that enter each node, from left to right.
    pub incoming: Csr,
    /// In topological order.
    pub endpoints: Vec<Endpoint>,
    /// How many nodes each component has.
    pub component_sizes: Vec<u32>,
}

impl Faces {
    /// One pass downstream: a face opens between two arcs that leave a node, and the faces between
    /// two arcs that enter one are the same. `arcs` are sorted by tail, and no node is without one.
    pub fn new(node_count: usize, arcs: &[(u32, u32)], incoming_order: &[u32]) -> Self {
        let incoming =
            Csr::new(node_count, incoming_order.iter().map(|&arc| (arcs[arc as usize].1, arc)));
        let (mut sets, mut components) = (DisjointSets::default(), DisjointSets::default());
        let mut of_arcs: Vec<Sides> = Vec::with_capacity(arcs.len());
        let mut component_of = Vec::with_capacity(node_count);
        let mut endpoints = Vec::new();
        for node in 0..node_count as u32 {
            let component_before = |arc: u32| component_of[arcs[arc as usize].0 as usize];
            let (mut sides, component);
            if let Some((&first, rest)) = incoming.of(node).split_first() {
                (sides, component) = (of_arcs[first as usize], component_before(first));
                for &arc in rest {
                    sets.join(sides.right, of_arcs[arc as usize].left);
                    sides.right = of_arcs[arc as usize].right;
                    components.join(component, component_before(arc));
                }
            } else {
                (sides, component) =
                    (Sides { left: sets.add(), right: sets.add() }, components.add());
                endpoints.push(Endpoint { node, is_source: true, sides, component });
            }
            component_of.push(component);

            let leaves = |arc: usize| arcs.get(arc).is_some_and(|arc| arc.0 == node);
            if !leaves(of_arcs.len()) {
                endpoints.push(Endpoint { node, is_source: false, sides, component });
                continue;
            }
            while leaves(of_arcs.len() + 1) {
                let between = sets.add();
                of_arcs.push(Sides { left: sides.left, right: between });
                sides.left = between;
            }
            of_arcs.push(sides);
        }
        let (numbers, count) = components.numbered();
        let mut component_sizes = vec![0; count];
        component_of.iter().for_each(|&set| component_sizes[numbers[set as usize] as usize] += 1);
        endpoints.iter_mut().for_each(|end| end.component = numbers[end.component as usize]);
        Self { sets, of_arcs, incoming, endpoints, component_sizes }
    }

    /// For each endpoint, the next one round its face.
    pub fn next_endpoints(&self) -> Vec<u32> {
        let (numbers, count) = self.sets.numbered();
        let before_and_after = |&Endpoint { is_source, sides, .. }: &Endpoint| {
            let (left, right) = (numbers[sides.left as usize], numbers[sides.right as usize]);
            if is_source {
                (left as usize, right as usize)
            } else {
                (right as usize, left as usize)
            }
        };
        let mut ends_at = vec![NONE; count];
        for (endpoint, number) in self.endpoints.iter().zip(0..) {
            ends_at[before_and_after(endpoint).0] = number;
        }
        self.endpoints.iter().map(|endpoint| ends_at[before_and_after(endpoint).1]).collect()
    }
}
