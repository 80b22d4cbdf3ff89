//! Traces rings under a linear schedule, which cuts no wall.
//!
//! Each ring has a site for each vertex, so threads can write their sites where they belong.

use std::hint::select_unpredictable;

use sweep_geom::geo_types::Coord;
use sweep_geom::{FreeSpace, Mark, Schedule, Site, Step, Unswept};
use sweep_support::threads;

use super::{Position, RingSpan, SMALLEST_PART, Sites, TracedRing, VERTEX, first_peak};
use crate::kernels::Kernels;

pub(super) fn trace(
    space: &FreeSpace,
    schedule: &dyn Kernels,
    time_error: f64,
) -> Result<(Sites, Vec<TracedRing>), Unswept> {
    let count = space.points().len();
    let blank = || Sites {
        positions: vec![Position::default(); count],
        sources: Vec::new(),
        vertices: vec![0; count],
        steps: vec![Step::Jump; count],
    };
    let (spans, mut sites) =
        threads::join(count / 4, || RingSpan::in_order(space, schedule), blank);
    let mut rest = Output {
        positions: &mut sites.positions,
        vertices: &mut sites.vertices,
        steps: &mut sites.steps,
    };
    let batches = threads::batches(spans.iter().map(RingSpan::len), 2 * SMALLEST_PART);
    let batches = batches.into_iter().map(|batch| &spans[batch]);
    let jobs = batches.map(|batch| (batch, rest.take(batch.iter().map(RingSpan::len).sum())));
    let traced = threads::map(jobs, |(batch, mut out)| {
        RingSpan::try_each(space, batch, |span, points| {
            schedule.trace_linear(out.take(points.len()), time_error, points, span.first)
        })
    });
    traced.into_iter().collect::<Result<(), Unswept>>()?;
    let mut end = 0;
    let rings = spans.iter().map(|span| {
        let start = end;
        end += span.len() as u32;
        TracedRing { sites: start..end, region: span.region, winding: 0.0 }
    });
    Ok((sites, rings.collect()))
}

/// The same range of each array of [`Sites`].
pub(crate) struct Output<'a> {
    positions: &'a mut [Position],
    vertices: &'a mut [u32],
    steps: &'a mut [Step],
}

impl Output<'_> {
    #[inline]
    fn take(&mut self, len: usize) -> Self {
        Self {
            positions: self.positions.split_off_mut(..len).unwrap_or_default(),
            vertices: self.vertices.split_off_mut(..len).unwrap_or_default(),
            steps: self.steps.split_off_mut(..len).unwrap_or_default(),
        }
    }

    /// Traces one ring, whose first vertex has this number in the free space.
    #[inline]
    pub fn fill<S: Schedule>(
        self,
        schedule: &S,
        time_error: f64,
        ring: &[Coord],
        first_vertex: u32,
    ) -> Result<(), Unswept> {
        let mark = |at: usize| {
            let unreached = Mark { point: ring[at], time: f64::NAN, along: 0.0 };
            schedule.mark(ring[at]).unwrap_or(unreached)
        };
        let walls = ring.len() - 1;
        let exact_step = |wall: usize| {
            let site = |at: usize| Site::new(mark(at), VERTEX, ring, at as u32);
            Step::from(schedule.compare_times(&site(wall), &site((wall + 1) % walls)))
        };
        let step = |wall: usize, gain: f64| {
            if gain.abs() > time_error {
                select_unpredictable(gain > 0.0, Step::Later, Step::Earlier)
            } else {
                exact_step(wall)
            }
        };
        let mut at =
            first_peak(walls, |at| step(at, mark(at + 1).time - mark(at).time)).unwrap_or(0);
        let mut here = mark(at);
        let sites =
            self.positions.iter_mut().zip(&mut *self.vertices).zip(&mut self.steps[..walls]);
        for ((position, vertex), leaving) in sites {
            if !(here.time + here.along).is_finite() {
                return Err(Unswept::at(ring[at]));
            }
            let next = mark(at + 1);
            *position = Position { time: here.time, along: here.along };
            (*vertex, *leaving) = (first_vertex + at as u32, step(at, next.time - here.time));
            (here, at) = (next, select_unpredictable(at + 1 == walls, 0, at + 1));
        }
        (self.positions[walls], self.vertices[walls]) = (self.positions[0], self.vertices[0]);
        Ok(())
    }
}
