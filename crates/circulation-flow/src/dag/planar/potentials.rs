//! Dual potentials: shortest distances in the dual graph, for the largest amount that can be taken off
//! a cut path.
//!
//! They exist unless the amount makes a dual cycle negative, so this is a parametric shortest path
//! problem, as in the planar flow of Itai and Shiloach (1979). Only arcs across the cut path have negative
//! lengths. So each round relaxes those, and runs Dijkstra's algorithm on the rest. Each cycle that a
//! round closes lowers the amount to what that cycle allows. A plane takes one round, a cylinder a few.

use std::hint::select_unpredictable;

use super::cut_path::CutPath;
use super::dual::Dual;
use crate::ids::NONE;
use crate::radix_heap::RadixHeap;

/// After this many rounds the general solver takes over.
const MOST_ROUNDS: i64 = 64;

/// The most spare flow for which no sum can overflow. Potentials start within this of 0, and each
/// round lowers them by at most the amount withdrawn, which is no larger.
pub(super) const LARGEST_SPARE: i64 = i64::MAX / (4 * MOST_ROUNDS);

pub(super) struct Potentials<'a> {
    dual: &'a Dual,
    spare: &'a [i64],
    /// Face by face, its right neighbours and the least spare flow between them.
    steps: Vec<(u32, i64)>,
    /// One more than there are faces, to end the last one's steps.
    faces: Vec<Face>,
    /// For each place on the cut path, the potential that it last gave the face on its right.
    departures: Vec<i64>,
    queue: RadixHeap,
}

/// All that a search reads of a face, in one cache line.
#[derive(Clone, Copy)]
struct Face {
    potential: i64,
    /// Where the shortest way to it last crossed the cut path.
    origin: u32,
    first_step: u32,
}

impl<'a> Potentials<'a> {
    pub fn new(dual: &'a Dual, spare: &'a [i64]) -> Self {
        let mut faces = Vec::with_capacity(dual.face_count + 1);
        // Step 0 is unused, so that `count` can name the latest step.
        let mut steps = vec![(NONE, 0); dual.sides.len() + 1];
        let mut count = 0;
        for face in 0..dual.face_count as u32 {
            faces.push(Face { potential: 0, origin: NONE, first_step: count as u32 + 1 });
            let mut last = (NONE, 0);
            // Dual arcs that lead to one face in a row become one step, without a branch.
            for &(dual_arc, next) in dual.outgoing.of(face) {
                let (spare, is_new) = (spare[dual_arc as usize], next != last.0);
                last = (next, select_unpredictable(is_new, spare, spare.min(last.1)));
                count += usize::from(is_new);
                steps[count] = last;
            }
        }
        faces.push(Face { potential: 0, origin: NONE, first_step: count as u32 + 1 });
        Self { dual, spare, steps, faces, departures: Vec::new(), queue: RadixHeap::default() }
    }

    pub fn into_vec(self) -> Vec<i64> {
        self.faces.iter().map(|face| face.potential).collect()
    }

    /// The most that can be taken off a cut path, up to `amount`. Leaves potentials that allow it.
    pub fn largest_amount(&mut self, cut_path: &CutPath, mut amount: i64) -> Option<i64> {
        let mut arrivals = self.initial_potentials(cut_path);
        let cut_path = &cut_path.dual_arcs;
        self.departures.resize(cut_path.len(), 0);
        for round in 0..MOST_ROUNDS {
            self.queue.restart(-(round + 3) * LARGEST_SPARE);
            let mut lowered = false;
            for (place, (&dual_arc, arrival)) in cut_path.iter().zip(arrivals).enumerate() {
                let (face, potential) =
                    (self.dual.sides[dual_arc as usize].right, arrival - amount);
                if self.relax(face, potential, place as u32) {
                    self.departures[place] = potential;
                    lowered = true;
                }
            }
            if !lowered {
                return Some(amount);
            }
            self.dijkstra();
            amount = amount.min(self.tightest_cycle(cut_path));
            arrivals = cut_path.iter().map(|&dual_arc| self.arrival(dual_arc).0).collect();
        }
        None
    }

    /// Potentials for the faces on the right of the cut path, none above 0, that leave no spare flow
    /// on its branches.
    /// Any would do for the first round, but these are near the last round's, whatever the flow so far.
    fn initial_potentials(&self, cut_path: &CutPath) -> Vec<i64> {
        let mut potentials = vec![0i64; cut_path.dual_arcs.len()];
        for branch in &cut_path.branches {
            let spare = self.spare[branch.arc as usize];
            let step = &mut potentials[branch.place as usize];
            *step = step.saturating_add(if branch.joins { spare } else { -spare });
        }
        let mut highest = 0;
        for place in 1..potentials.len() {
            let potential = potentials[place - 1].saturating_add(potentials[place]);
            potentials[place] = potential.clamp(-LARGEST_SPARE, LARGEST_SPARE);
            highest = highest.max(potentials[place]);
        }
        potentials.into_iter().map(|potential| potential - highest).collect()
    }

    #[inline]
    fn relax(&mut self, face: u32, potential: i64, origin: u32) -> bool {
        let known = &mut self.faces[face as usize];
        let is_lower = potential < known.potential;
        if is_lower {
            (known.potential, known.origin) = (potential, origin);
            self.queue.push(potential, face);
        }
        is_lower
    }

    /// Dijkstra's algorithm, from the faces in the queue, without crossing the cut path.
    fn dijkstra(&mut self) {
        let steps = std::mem::take(&mut self.steps);
        while let Some((potential, face)) = self.queue.pop() {
            let (known, end) =
                (self.faces[face as usize], self.faces[face as usize + 1].first_step);
            if potential == known.potential {
                for &(next, spare) in &steps[known.first_step as usize..end as usize] {
                    self.relax(next, potential + spare, known.origin);
                }
            }
        }
        self.steps = steps;
    }

    /// The potential and origin of the shortest way to the left of a dual arc and over it.
    fn arrival(&self, dual_arc: u32) -> (i64, u32) {
        let face = self.faces[self.dual.sides[dual_arc as usize].left as usize];
        (face.potential + self.spare[dual_arc as usize], face.origin)
    }

    /// Each dual arc of the cut path was reached from another. Of the cycles that this makes, the
    /// least spare flow for each crossing of the cut path.
    fn tightest_cycle(&self, cut_path: &[u32]) -> i64 {
        let mut visitor = vec![NONE; cut_path.len()];
        let mut tightest = i64::MAX;
        for start in 0..cut_path.len() as u32 {
            let mut place = start;
            while place != NONE && visitor[place as usize] == NONE {
                visitor[place as usize] = start;
                place = self.arrival(cut_path[place as usize]).1;
            }
            if place == NONE || visitor[place as usize] != start {
                continue;
            }
            let (first, mut spare, mut crossings) = (place, 0, 0);
            while crossings == 0 || place != first {
                let (potential, origin) = self.arrival(cut_path[place as usize]);
                spare += i128::from(potential - self.departures[origin as usize]);
                (place, crossings) = (origin, crossings + 1);
            }
            tightest = tightest.min((spare / crossings) as i64);
        }
        tightest
    }
}
