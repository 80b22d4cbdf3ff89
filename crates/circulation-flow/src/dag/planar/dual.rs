//! Withdraws flow between the terminals, by shortest paths in the dual graph.
//!
//! Give each face a potential, and add to each arc the potential on its left minus that on its right:
//! every node stays balanced. Now take an amount off one path from terminal to terminal, the *cut path*.
//! An arc's *spare* flow is what it carries beyond its demand. No arc falls below its demand if, from its
//! left face to its right, the potential rises by at most its spare flow, less that amount on the cut
//! path. Shortest distances in the dual are such potentials.

use super::cut_path::CutPath;
use super::faces::{Endpoint, Faces, Sides};
use super::potentials::{LARGEST_SPARE, Potentials};
use crate::csr::Csr;
use crate::ids::NONE;
use crate::residual::Residual;

#[derive(Clone, Debug)]
pub(super) struct Dual {
    pub face_count: usize,
    /// The two faces of each dual arc. Those of the arcs come first, then those of a virtual arc into
    /// or out of each terminal, then those of the closing arcs.
    pub sides: Vec<Sides>,
    /// The dual arcs that have each face on their left, each with the face on its right. Those of
    /// the cut paths are left out.
    pub outgoing: Csr<(u32, u32)>,
    terminals: Vec<Endpoint>,
    /// At most one for each component.
    cut_paths: Vec<CutPath>,
}

impl Dual {
    /// A component whose terminals share a face comes with a closing arc: a virtual arc from the
    /// sources to the sinks through that face, which is its cut path.
    ///
    /// `None` if a good part of the faces that a planar graph would have is missing.
    pub fn new(
        faces: Faces,
        terminals: Vec<Endpoint>,
        closing_arcs: Vec<Option<Sides>>,
        arcs: &[(u32, u32)],
        to_sink: &[u32],
    ) -> Option<Self> {
        let (numbers, face_count) = faces.sets.numbered();
        let bounded_faces = arcs.len() + closing_arcs.len() - to_sink.len();
        if 8 * face_count < 7 * bounded_faces {
            return None;
        }
        let mut sides = faces.of_arcs;
        sides.extend(terminals.iter().map(|terminal| terminal.sides));
        let mut cut_paths = Vec::new();
        for &closing_arcs in closing_arcs.iter().flatten() {
            cut_paths.push(CutPath::direct(sides.len() as u32));
            sides.push(closing_arcs);
        }
        for Sides { left, right } in &mut sides {
            (*left, *right) = (numbers[*left as usize], numbers[*right as usize]);
        }

        let mut has_path: Vec<bool> = closing_arcs.iter().map(Option::is_some).collect();
        for terminal in terminals
            .iter()
            .filter(|terminal| terminal.is_source && to_sink[terminal.node as usize] != NONE)
        {
            if !std::mem::replace(&mut has_path[terminal.component as usize], true) {
                cut_paths.push(CutPath::from_terminal(
                    terminal.node,
                    &terminals,
                    arcs,
                    &faces.incoming,
                    to_sink,
                ));
            }
        }
        let mut on_path = vec![false; sides.len()];
        cut_paths
            .iter()
            .flat_map(|cut_path| &cut_path.dual_arcs)
            .for_each(|&dual_arc| on_path[dual_arc as usize] = true);
        let outgoing = (sides.iter().zip(on_path.iter()).zip(0..))
            .filter(|((_, on_path), _)| !**on_path)
            .map(|((sides, _), dual_arc)| (sides.left, (dual_arc, sides.right)));
        let outgoing = Csr::new(face_count, outgoing);
        Some(Self { face_count, sides, outgoing, terminals, cut_paths })
    }

    /// Does nothing if the numbers are too large for the potentials, or if these do not settle.
    pub fn withdraw(&self, flow: &mut Residual) {
        let outward = |terminal: &Endpoint| if terminal.is_source { -1 } else { 1 };
        let through =
            |terminal: &Endpoint| (outward(terminal) * flow.excess[terminal.node as usize]).max(0);
        let mut spare = Vec::with_capacity(self.sides.len());
        spare.extend(flow.flows().map(|flow| flow as i64));
        let arc_count = spare.len();
        spare.extend(self.terminals.iter().map(through));
        spare.resize(self.sides.len(), 0);
        let most: i64 =
            self.terminals.iter().filter(|terminal| terminal.is_source).map(through).sum();
        if spare.iter().fold(most, |largest, &spare| largest.max(spare)) > LARGEST_SPARE {
            return;
        }

        let mut potentials = Potentials::new(self, &spare);
        let amounts =
            self.cut_paths.iter().map(|cut_path| potentials.largest_amount(cut_path, most));
        let Some(amounts) = amounts.collect::<Option<Vec<i64>>>() else { return };
        let potentials = potentials.into_vec();
        for (terminal, dual_arc) in self.terminals.iter().zip(arc_count..) {
            flow.excess[terminal.node as usize] -= outward(terminal) * spare[dual_arc];
        }
        for (cut_path, amount) in self.cut_paths.iter().zip(amounts) {
            cut_path.dual_arcs.iter().for_each(|&dual_arc| spare[dual_arc as usize] -= amount);
        }
        let mut left = (spare.iter().zip(&self.sides)).map(|(spare, sides)| {
            spare + potentials[sides.left as usize] - potentials[sides.right as usize]
        });
        flow.set_flows(left.by_ref().take(arc_count).map(|flow| flow as u64));
        for (terminal, through) in self.terminals.iter().zip(left) {
            flow.excess[terminal.node as usize] += outward(terminal) * through;
        }
    }
}
