//! The walls of a free space, cut into strokes.

mod curved;
mod outline;
mod straight;
mod tracer;
mod turning;

use std::cmp::Ordering;
use std::ops::Range;

use geo_types::Coord;

use self::outline::Outline;
pub use self::tracer::{Step, Tracer};
pub(super) use self::turning::{TURN, ring};
use super::{Mark, Schedule, Site, Stroke, Unswept};
use crate::space::{FreeSpace, RegionId};

/// A site's coordinates, which are all that most of a sweep reads.
#[derive(Clone, Copy, Debug, Default)]
pub struct Place {
    /// When the front arrives.
    pub time: f64,
    /// Where along the front.
    pub along: f64,
}

/// What a schedule's exact predicates need of a site.
#[derive(Clone, Copy, Debug)]
struct Origin {
    point: Coord,
    tag: u32,
    wall: u32,
}

#[derive(Debug)]
struct Sites {
    places: Vec<Place>,
    /// A linear schedule's sites are the vertices, so it lists those in place of `origins`.
    origins: Vec<Origin>,
    vertices: Vec<u32>,
    steps: Vec<Step>,
    stray: Option<Coord>,
}

/// One ring of a [`Trace`].
#[derive(Clone, Debug)]
pub struct TracedRing {
    /// The last site repeats the first.
    pub sites: Range<u32>,
    /// The region that it bounds.
    pub region: RegionId,
    /// How far `along` moves on the way round.
    pub winding: f64,
}

/// The sites and steps of every ring, in flat arrays.
#[derive(Debug)]
pub struct Trace {
    space: FreeSpace,
    sites: Sites,
    rings: Vec<TracedRing>,
    time_error: f64,
}

/// A thread is worth waking for this many vertices.
const SMALLEST_PART: usize = 4096;

impl Trace {
    /// Traces a free space, and the schedule's focus if that lies in it.
    ///
    /// # Errors
    /// If some of the free space is never swept.
    pub fn new<S: Schedule + ?Sized>(space: &FreeSpace, schedule: &S) -> Result<Self, Unswept> {
        let time_error = schedule.time_error(space.bounds());
        let (sites, rings) = if schedule.is_linear() {
            straight::trace(space, schedule, time_error)?
        } else {
            curved::trace(space, schedule)?
        };
        Ok(Self { space: space.clone(), sites, rings, time_error })
    }

    /// The free space that was traced.
    pub fn space(&self) -> &FreeSpace {
        &self.space
    }

    /// The first site that the schedule put on a wall which its ring does not have.
    pub fn stray(&self) -> Option<Coord> {
        self.sites.stray
    }

    /// The rings, in the order of their sites.
    pub fn rings(&self) -> &[TracedRing] {
        &self.rings
    }

    /// The step that leaves each site.
    #[inline]
    pub fn steps(&self) -> &[Step] {
        &self.sites.steps
    }

    /// Each site's coordinates.
    #[inline]
    pub fn places(&self) -> &[Place] {
        &self.sites.places
    }

    /// Whether much of it is in rings so large that the front meets their sites in no useful order.
    pub fn is_scattered(&self) -> bool {
        let large = self.rings.iter().map(|ring| ring.sites.len()).filter(|&sites| sites > 1024);
        8 * large.sum::<usize>() > self.sites.places.len()
    }

    /// The schedule's [`time_error`](Schedule::time_error) for this free space.
    #[inline]
    pub fn time_error(&self) -> f64 {
        self.time_error
    }

    /// One site's coordinates.
    #[inline(always)]
    pub fn place(&self, site: u32) -> Place {
        self.sites.places[site as usize]
    }

    /// Reads a site, if there is one, for [`warm`](crate::internal::warm).
    #[inline]
    pub fn touch(&self, site: u32) -> u32 {
        let place = self.sites.places.get(site as usize);
        place.map_or(0, |place| place.time.to_bits() as u32)
            ^ self.sites.origins.get(site as usize).map_or(0, |origin| origin.tag)
    }

    /// Reads a site, the one before it and that one's wall, for [`warm`](crate::internal::warm).
    #[inline]
    pub fn touch_stroke(&self, end: u32) -> u32 {
        let wall = self.sites.origins.get(end as usize - 1).map(|origin| origin.wall as usize);
        let ends =
            wall.map_or(0.0, |wall| self.space.points()[wall].x + self.space.points()[wall + 1].x);
        self.touch(end - 1) ^ self.touch(end) ^ ends.to_bits() as u32
    }

    /// A site, for the schedule's predicates.
    #[inline(always)]
    pub fn site(&self, site: u32) -> Site<'_> {
        let (Place { time, along }, Origin { point, tag, wall }) =
            (self.place(site), self.origin(site));
        Site { mark: Mark { point, time, along }, tag, wall, points: self.space.points() }
    }

    /// The stroke from a site to the later one beside it.
    #[inline(always)]
    pub fn stroke(&self, start: u32, end: u32) -> Stroke<'_> {
        let Origin { tag, wall, .. } = self.origin(start.min(end));
        let wall = [wall + u32::from(end < start), wall + u32::from(start < end)];
        let (start, end) = (self.site(start).mark, self.site(end).mark);
        Stroke { start, end, tag, wall, points: self.space.points() }
    }

    /// Which of two sites the schedule reaches first.
    #[inline(always)]
    pub fn compare_times<S: Schedule + ?Sized>(
        &self,
        schedule: &S,
        first: u32,
        second: u32,
    ) -> Ordering {
        let gap = self.place(first).time - self.place(second).time;
        if gap.abs() > self.time_error {
            return std::hint::select_unpredictable(gap > 0.0, Ordering::Greater, Ordering::Less);
        }
        self.compare_close_times(schedule, first, second)
    }

    #[inline(never)]
    fn compare_close_times<S: Schedule + ?Sized>(
        &self,
        schedule: &S,
        first: u32,
        second: u32,
    ) -> Ordering {
        schedule.compare_times(&self.site(first), &self.site(second))
    }

    /// Under a linear schedule, whether a site is at a greater `along` than the line of a stroke,
    /// if their rounded coordinates are enough to tell.
    #[inline(always)]
    pub fn is_plainly_above(&self, site: u32, [start, end]: [u32; 2]) -> Option<bool> {
        let (origin, place, end) = (self.place(start), self.place(site), self.place(end));
        let way = [end.time - origin.time, end.along - origin.along];
        let offset = [place.time - origin.time, place.along - origin.along];
        let (left, right) = (way[0] * offset[1], way[1] * offset[0]);
        let size = way[0].abs() + way[1].abs() + offset[0].abs() + offset[1].abs();
        let error = (size + 2.0 * self.time_error) * self.time_error
            + 4.0 * f64::EPSILON * (left.abs() + right.abs());
        ((left - right).abs() > error).then_some(left > right)
    }

    /// Replaces a site's rounded time, so that floats can be made to agree with the exact order.
    #[inline]
    pub fn set_time(&mut self, site: u32, time: f64) {
        self.sites.places[site as usize].time = time;
    }

    #[inline(always)]
    fn origin(&self, site: u32) -> Origin {
        self.sites.origins.get(site as usize).copied().unwrap_or_else(|| {
            let wall = self.sites.vertices[site as usize];
            Origin { point: self.space.points()[wall as usize], tag: turning::VERTEX, wall }
        })
    }
}
