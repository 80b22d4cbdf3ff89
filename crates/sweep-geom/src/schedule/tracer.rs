//! What a schedule traces a ring into.

use std::cmp::Ordering;

use super::Mark;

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

/// Collects the sites of one ring from [`Schedule::trace`](crate::Schedule::trace).
#[derive(Debug, Default)]
pub struct Tracer {
    sites: Vec<(Mark, usize, u32, Step)>,
}

impl Tracer {
    /// Adds the next site: on the wall from the ring's vertex `wall` to the next, which must exist,
    /// with a tag of the schedule's choice, and the step to the site after it. On closed fronts
    /// `along` must not jump a lap.
    #[inline]
    pub fn push(&mut self, mark: Mark, wall: usize, tag: u32, step: Step) {
        self.sites.push((mark, wall, tag, step));
    }

    /// Ends the ring at its first site, which now has this `along`: a lap away from before, if the
    /// ring goes round a closed front's focus.
    #[inline]
    pub fn close(&mut self, along: f64) {
        if let Some(&(first, wall, tag, _)) = self.sites.first() {
            self.push(Mark { along, ..first }, wall, tag, Step::Jump);
        }
    }

    /// The ring's sites, each as the arguments of [`push`](Self::push). Once the ring is closed, the
    /// last repeats the first.
    #[inline]
    pub fn sites(&self) -> &[(Mark, usize, u32, Step)] {
        &self.sites
    }

    /// Empties it for the next ring.
    #[inline]
    pub fn clear(&mut self) {
        self.sites.clear();
    }

    /// Negates time and `along`.
    pub(super) fn reverse(&mut self) {
        for (mark, _, _, step) in &mut self.sites {
            *mark = mark.reversed();
            *step = match *step {
                Step::Later => Step::Earlier,
                Step::Earlier => Step::Later,
                other => other,
            };
        }
    }
}
