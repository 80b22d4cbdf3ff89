//! What a schedule traces a ring into.

use std::cmp::Ordering;
use std::ops::Range;

use super::{Origin, Place, Sites};
use crate::schedule::Mark;

/// How time changes from one site of a ring to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// It rises.
    Later,
    /// It falls.
    Earlier,
    /// The wall lies along the front.
    Level,
    /// Both sites are on the sweep's first or last front, which cuts through the free space, and no
    /// wall joins them.
    Jump,
}

impl From<Ordering> for Step {
    /// The step from one site to another, given how the first one's time compares.
    #[inline]
    fn from(order: Ordering) -> Self {
        [Self::Later, Self::Level, Self::Earlier][(order as i8 + 1) as usize]
    }
}

/// Takes down the sites of a ring for [`Schedule::trace`](crate::Schedule::trace).
#[derive(Debug)]
pub struct Tracer {
    pub(super) sites: Sites,
    /// The present ring's first site, and the numbers of its walls in the free space.
    first_site: usize,
    pub(super) walls: Range<u32>,
}

impl Tracer {
    pub(super) fn with_room(room: usize) -> Self {
        let sites = Sites {
            places: Vec::with_capacity(room),
            origins: Vec::with_capacity(room),
            vertices: Vec::new(),
            steps: Vec::with_capacity(room),
            stray: None,
        };
        Self { sites, first_site: 0, walls: 0..1 }
    }

    /// Adds the next site: on the wall from the ring's vertex `wall` to the next, which must exist,
    /// with a tag of the schedule's choice, and the step to the site after it. On closed fronts
    /// `along` must not jump a lap.
    #[inline]
    pub fn push(&mut self, mark: Mark, wall: usize, tag: u32, step: Step) {
        if wall >= self.walls.len() {
            self.sites.stray.get_or_insert(mark.point);
        }
        let wall = self.walls.start + wall.min(self.walls.len() - 1) as u32;
        self.sites.places.push(Place { time: mark.time, along: mark.along });
        self.sites.origins.push(Origin { point: mark.point, tag, wall });
        self.sites.steps.push(step);
    }

    /// Ends the ring at its first site, which now has this `along`: a lap away from before, if the
    /// ring goes round a closed front's focus.
    pub fn close(&mut self, along: f64) {
        let Sites { places, origins, steps, .. } = &mut self.sites;
        if let Some(&first) = places.get(self.first_site) {
            places.push(Place { along, ..first });
            origins.push(origins[self.first_site]);
            steps.push(Step::Jump);
        }
    }

    /// Turns time round in the present ring.
    pub(in crate::schedule) fn reverse(&mut self) {
        for place in &mut self.sites.places[self.first_site..] {
            *place = Place { time: 0.0 - place.time, along: 0.0 - place.along };
        }
        for step in &mut self.sites.steps[self.first_site..] {
            *step = match *step {
                Step::Later => Step::Earlier,
                Step::Earlier => Step::Later,
                other => other,
            };
        }
    }

    /// Ends a ring, and rotates it to begin at a jump or else at its [`first_peak`]. Returns its
    /// sites, and how far `along` moves on the way round.
    pub(super) fn finish_ring(&mut self, period: Option<f64>) -> (Range<usize>, f64) {
        let Sites { places, origins, steps, .. } = &mut self.sites;
        let range = self.first_site..places.len();
        self.first_site = range.end;
        if range.len() < 2 {
            return (range, 0.0);
        }
        let (first, closing) = (range.start, range.end - 1);
        let steps = &mut steps[first..closing];
        let drift = places[closing].along - places[first].along;
        let winding = period.map_or(0.0, |period| (drift / period).round() * period);
        let jump = steps.iter().position(|step| *step == Step::Jump);
        if let Some(start @ 1..) = jump.or_else(|| first_peak(steps.len(), |at| steps[at])) {
            if winding != 0.0 {
                places[first..first + start].iter_mut().for_each(|place| place.along += winding);
            }
            places[first..closing].rotate_left(start);
            origins[first..closing].rotate_left(start);
            steps.rotate_left(start);
            places[closing] = Place { along: places[first].along + winding, ..places[first] };
            origins[closing] = origins[first];
        }
        (range, winding)
    }
}

/// The first site at which time begins to fall after a rise. A ring that begins there has no
/// monotone run, and no pair of runs that start together, split across its ends.
#[inline]
pub(super) fn first_peak(sites: usize, step: impl Fn(usize) -> Step) -> Option<usize> {
    let mut previous = (0..sites).rev().map(&step).find(|&step| step != Step::Level)?;
    (0..sites).find(|&at| {
        let step = step(at);
        step != Step::Level
            && (std::mem::replace(&mut previous, step) == Step::Later) & (step == Step::Earlier)
    })
}
