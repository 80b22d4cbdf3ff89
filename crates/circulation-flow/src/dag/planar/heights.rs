//! Shortest distances in the dual graph, for the largest amount that a seam can give up.
//!
//! They exist unless the amount is above the spare flow of some cycle of faces that crosses the
//! seam. Only the seam has negative lengths, so Dijkstra's algorithm runs in laps from seam to
//! seam, and each cycle that a lap closes lowers the amount. A plane takes one lap, a cylinder a few.

use std::hint::select_unpredictable;

use super::dual::Dual;
use super::seam::Seam;
use crate::ids::NONE;
use crate::monotone_queue::MonotoneQueue;

/// After this many laps the general solver takes over.
const MOST_LAPS: i64 = 64;

/// Each lap sinks the heights by at most the amount. Up to this, no sum can overflow.
pub(super) const LARGEST_SPARE: i64 = i64::MAX / (4 * MOST_LAPS);

pub(super) struct Heights<'a> {
    dual: &'a Dual,
    spare: &'a [i64],
    /// Face by face, its right neighbours and the least spare flow between them.
    steps: Vec<(u32, i64)>,
    /// One more than there are faces, to end the last one's steps.
    faces: Vec<Face>,
    /// For each place on the seam, the height that it last gave the face on its right.
    departures: Vec<i64>,
    queue: MonotoneQueue,
}

/// All that a search reads of a face, in one cache line.
#[derive(Clone, Copy)]
struct Face {
    height: i64,
    /// Where the shortest way to it last crossed the seam.
    origin: u32,
    first_step: u32,
}

impl<'a> Heights<'a> {
    pub fn new(dual: &'a Dual, spare: &'a [i64]) -> Self {
        let mut faces = Vec::with_capacity(dual.face_count + 1);
        // Step 0 is unused, so that `count` can name the latest step.
        let mut steps = vec![(NONE, 0); dual.sides.len() + 1];
        let mut count = 0;
        for face in 0..dual.face_count as u32 {
            faces.push(Face { height: 0, origin: NONE, first_step: count as u32 + 1 });
            let mut last = (NONE, 0);
            // Crossings that lead to one face in a row become one step, without a branch.
            for &(crossing, next) in dual.exits.of(face) {
                let (spare, is_new) = (spare[crossing as usize], next != last.0);
                last = (next, select_unpredictable(is_new, spare, spare.min(last.1)));
                count += usize::from(is_new);
                steps[count] = last;
            }
        }
        faces.push(Face { height: 0, origin: NONE, first_step: count as u32 + 1 });
        Self { dual, spare, steps, faces, departures: Vec::new(), queue: MonotoneQueue::default() }
    }

    pub fn into_vec(self) -> Vec<i64> {
        self.faces.iter().map(|face| face.height).collect()
    }

    /// The most that can be taken off a seam, up to `amount`. Leaves heights that allow it.
    pub fn largest_amount(&mut self, seam: &Seam, mut amount: i64) -> Option<i64> {
        let mut arrivals = self.untwisted(seam);
        let seam = &seam.crossings;
        self.departures.resize(seam.len(), 0);
        for lap in 0..MOST_LAPS {
            self.queue.restart(-(lap + 3) * LARGEST_SPARE);
            let mut lowered = false;
            for (place, (&crossing, arrival)) in seam.iter().zip(arrivals).enumerate() {
                let (face, height) = (self.dual.sides[crossing as usize].right, arrival - amount);
                if self.lower(face, height, place as u32) {
                    self.departures[place] = height;
                    lowered = true;
                }
            }
            if !lowered {
                return Some(amount);
            }
            self.spread();
            amount = amount.min(self.tightest_cycle(seam));
            arrivals = seam.iter().map(|&crossing| self.arrival(crossing).0).collect();
        }
        None
    }

    /// Heights for the right of the seam, none above 0, that leave no spare flow on its branches.
    /// Any would do for the first lap, but these are near the last lap's, whatever the flow so far.
    fn untwisted(&self, seam: &Seam) -> Vec<i64> {
        let mut heights = vec![0i64; seam.crossings.len()];
        for branch in &seam.bank {
            let spare = self.spare[branch.arc as usize];
            let step = &mut heights[branch.place as usize];
            *step = step.saturating_add(if branch.joins { spare } else { -spare });
        }
        let mut highest = 0;
        for place in 1..heights.len() {
            let height = heights[place - 1].saturating_add(heights[place]);
            heights[place] = height.clamp(-LARGEST_SPARE, LARGEST_SPARE);
            highest = highest.max(heights[place]);
        }
        heights.into_iter().map(|height| height - highest).collect()
    }

    #[inline]
    fn lower(&mut self, face: u32, height: i64, origin: u32) -> bool {
        let known = &mut self.faces[face as usize];
        let is_lower = height < known.height;
        if is_lower {
            (known.height, known.origin) = (height, origin);
            self.queue.push(height, face);
        }
        is_lower
    }

    /// Dijkstra's algorithm, from the faces in the queue, without crossing the seam.
    fn spread(&mut self) {
        let steps = std::mem::take(&mut self.steps);
        while let Some((height, face)) = self.queue.pop() {
            let (known, end) =
                (self.faces[face as usize], self.faces[face as usize + 1].first_step);
            if height == known.height {
                for &(next, spare) in &steps[known.first_step as usize..end as usize] {
                    self.lower(next, height + spare, known.origin);
                }
            }
        }
        self.steps = steps;
    }

    /// The height and origin of the shortest way to the left of a crossing and over it.
    fn arrival(&self, crossing: u32) -> (i64, u32) {
        let face = self.faces[self.dual.sides[crossing as usize].left as usize];
        (face.height + self.spare[crossing as usize], face.origin)
    }

    /// Each crossing of the seam was reached from another. Of the cycles that this makes, the
    /// least spare flow for each time round.
    fn tightest_cycle(&self, seam: &[u32]) -> i64 {
        let mut visitor = vec![NONE; seam.len()];
        let mut tightest = i64::MAX;
        for start in 0..seam.len() as u32 {
            let mut place = start;
            while place != NONE && visitor[place as usize] == NONE {
                visitor[place as usize] = start;
                place = self.arrival(seam[place as usize]).1;
            }
            if place == NONE || visitor[place as usize] != start {
                continue;
            }
            let (first, mut spare, mut laps) = (place, 0, 0);
            while laps == 0 || place != first {
                let (height, origin) = self.arrival(seam[place as usize]);
                spare += i128::from(height - self.departures[origin as usize]);
                (place, laps) = (origin, laps + 1);
            }
            tightest = tightest.min((spare / laps) as i64);
        }
        tightest
    }
}
