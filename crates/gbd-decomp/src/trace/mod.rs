//! The walls of a free space, cut into strokes: pieces on which the schedule's time is monotone.
//!
//! It takes linear time, beside a sort of a large map's rings.

mod curved;
pub(crate) mod linear;
mod order;

use std::cmp::Ordering;
use std::ops::Range;

use sweep_geom::geo_types::Coord;
use sweep_geom::{FreeSpace, Mark, RegionId, Schedule, Site, Step, Stroke};

use self::order::RingSpan;
use crate::Error;
use crate::kernels::Kernels;

/// The tag of a site that is a vertex, as [`Site::tag`] documents it.
const VERTEX: u32 = 0;

/// A site's coordinates, which are all that most of a sweep reads.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Position {
    /// When the front arrives.
    pub time: f64,
    /// Where along the front.
    pub along: f64,
}

/// What a schedule's exact predicates need of a site.
#[derive(Clone, Copy, Debug)]
struct Source {
    point: Coord,
    tag: u32,
    wall: u32,
}

struct Sites {
    positions: Vec<Position>,
    /// A linear schedule's sites are the vertices, so it lists those in place of `sources`.
    sources: Vec<Source>,
    vertices: Vec<u32>,
    steps: Vec<Step>,
}

/// One ring of a [`Trace`].
#[derive(Clone, Debug)]
pub(crate) struct TracedRing {
    /// The last site repeats the first.
    pub sites: Range<u32>,
    /// The region that it bounds.
    pub region: RegionId,
    /// How far `along` moves on the way round.
    pub winding: f64,
}

/// A schedule, with the sites and steps of every ring in flat arrays.
pub(crate) struct Trace {
    schedule: Box<dyn Kernels>,
    /// The schedule's answers, kept to spare dynamic calls.
    is_linear: bool,
    period: Option<f64>,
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
    /// If some of the free space is never swept, or the schedule names a wall that does not exist.
    pub fn new(space: &FreeSpace, schedule: Box<dyn Kernels>) -> Result<Self, Error> {
        let (is_linear, period) = (schedule.is_linear(), schedule.period());
        let time_error = schedule.time_error(space.bounds());
        let (sites, rings) = if is_linear {
            linear::trace(space, &*schedule, time_error)?
        } else {
            curved::trace(space, &*schedule)?
        };
        Ok(Self { schedule, is_linear, period, space: space.clone(), sites, rings, time_error })
    }

    #[inline]
    pub fn schedule(&self) -> &dyn Schedule {
        &*self.schedule
    }

    #[inline]
    pub fn kernels(&self) -> &dyn Kernels {
        &*self.schedule
    }

    #[inline]
    pub fn is_linear(&self) -> bool {
        self.is_linear
    }

    #[inline]
    pub fn period(&self) -> Option<f64> {
        self.period
    }

    /// How far `along` moves in a number of laps.
    #[inline]
    pub fn shift(&self, laps: i32) -> f64 {
        f64::from(laps) * self.period.unwrap_or(0.0)
    }

    /// The free space that was traced.
    pub fn space(&self) -> &FreeSpace {
        &self.space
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
    pub fn positions(&self) -> &[Position] {
        &self.sites.positions
    }

    /// Whether much of it is in rings so large that the front meets their sites in no useful order.
    pub fn is_scattered(&self) -> bool {
        let large = self.rings.iter().map(|ring| ring.sites.len()).filter(|&sites| sites > 1024);
        8 * large.sum::<usize>() > self.sites.positions.len()
    }

    /// The schedule's [`time_error`](Schedule::time_error) for this free space.
    #[inline]
    pub fn time_error(&self) -> f64 {
        self.time_error
    }

    /// One site's coordinates.
    #[inline(always)]
    pub fn position(&self, site: u32) -> Position {
        self.sites.positions[site as usize]
    }

    /// Reads a site, if there is one, for prefetching.
    #[inline]
    pub fn load(&self, site: u32) -> u32 {
        let position = self.sites.positions.get(site as usize);
        position.map_or(0, |position| position.time.to_bits() as u32)
            ^ self.sites.sources.get(site as usize).map_or(0, |source| source.tag)
    }

    /// Reads a site, the one before it and that one's wall, for prefetching.
    #[inline]
    pub fn load_stroke(&self, end: u32) -> u32 {
        let wall = self.sites.sources.get(end as usize - 1).map(|source| source.wall as usize);
        let ends =
            wall.map_or(0.0, |wall| self.space.points()[wall].x + self.space.points()[wall + 1].x);
        self.load(end - 1) ^ self.load(end) ^ ends.to_bits() as u32
    }

    /// A site, for the schedule's predicates.
    #[inline(always)]
    pub fn site(&self, site: u32) -> Site<'_> {
        let (Position { time, along }, Source { point, tag, wall }) =
            (self.position(site), self.source(site));
        Site::new(Mark { point, time, along }, tag, self.space.points(), wall)
    }

    /// The stroke from a site to the later one beside it.
    #[inline(always)]
    pub fn stroke(&self, start: u32, end: u32) -> Stroke<'_> {
        let Source { tag, wall, .. } = self.source(start.min(end));
        let wall = [wall + u32::from(end < start), wall + u32::from(start < end)];
        Stroke::new(
            [self.site(start).mark(), self.site(end).mark()],
            tag,
            self.space.points(),
            wall,
        )
    }

    /// Which of two sites the schedule reaches first.
    #[inline(always)]
    pub fn compare_times(&self, first: u32, second: u32) -> Ordering {
        let gap = self.position(first).time - self.position(second).time;
        if gap.abs() > self.time_error {
            return std::hint::select_unpredictable(gap > 0.0, Ordering::Greater, Ordering::Less);
        }
        self.schedule.compare_sites(self, [first, second])
    }

    /// Whether the start of one stroke is at a lesser or a greater `along` than another stroke, when
    /// each is moved by its shift. Strokes are given by their sites.
    #[inline(always)]
    pub fn side(&self, own: [u32; 2], other: [u32; 2], shifts: [f64; 2]) -> Ordering {
        self.schedule.compare_strokes(self, own, other, shifts[0], shifts[1])
    }

    /// Under a linear schedule, whether a site is at a greater `along` than the line of a stroke,
    /// if their rounded coordinates are enough to tell.
    #[inline(always)]
    pub fn is_certainly_above(&self, site: u32, [start, end]: [u32; 2]) -> Option<bool> {
        let (origin, position, end) =
            (self.position(start), self.position(site), self.position(end));
        let way = [end.time - origin.time, end.along - origin.along];
        let offset = [position.time - origin.time, position.along - origin.along];
        let (left, right) = (way[0] * offset[1], way[1] * offset[0]);
        let size = way[0].abs() + way[1].abs() + offset[0].abs() + offset[1].abs();
        let error = (size + 2.0 * self.time_error) * self.time_error
            + 4.0 * f64::EPSILON * (left.abs() + right.abs());
        ((left - right).abs() > error).then_some(left > right)
    }

    /// Replaces a site's rounded time, so that floats can be made to agree with the exact order.
    #[inline]
    pub fn set_time(&mut self, site: u32, time: f64) {
        self.sites.positions[site as usize].time = time;
    }

    #[inline(always)]
    fn source(&self, site: u32) -> Source {
        self.sites.sources.get(site as usize).copied().unwrap_or_else(|| {
            let wall = self.sites.vertices[site as usize];
            Source { point: self.space.points()[wall as usize], tag: VERTEX, wall }
        })
    }
}

/// The first site at which time begins to fall after a rise. A ring that begins there has no
/// monotone run, and no pair of runs that start together, split across its ends.
#[inline]
fn first_peak(sites: usize, step: impl Fn(usize) -> Step) -> Option<usize> {
    let mut previous = (0..sites).rev().map(&step).find(|&step| step != Step::Level)?;
    (0..sites).find(|&at| {
        let step = step(at);
        step != Step::Level
            && (std::mem::replace(&mut previous, step) == Step::Later) & (step == Step::Earlier)
    })
}
