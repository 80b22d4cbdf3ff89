//! Traces rings under a linear schedule, which cuts no wall.
//!
//! Each ring has a site for each vertex, so threads can write their sites where they belong.

use std::hint::select_unpredictable;

use geo_types::Coord;

use super::tracer::first_peak;
use super::turning::VERTEX;
use super::{Outline, Place, SMALLEST_PART, Sites, Step, TracedRing};
use crate::schedule::{Mark, Schedule, Site, Unswept};
use crate::space::FreeSpace;
use crate::threads;

pub(super) fn trace<S: Schedule + ?Sized>(
    space: &FreeSpace,
    schedule: &S,
    time_error: f64,
) -> Result<(Sites, Vec<TracedRing>), Unswept> {
    let count = space.points().len();
    let blank = || Sites {
        places: vec![Place::default(); count],
        origins: Vec::new(),
        vertices: vec![0; count],
        steps: vec![Step::Jump; count],
        stray: None,
    };
    let (outlines, mut sites) =
        threads::join(count / 4, || Outline::in_order(space, schedule), blank);
    let mut rest =
        Room { places: &mut sites.places, vertices: &mut sites.vertices, steps: &mut sites.steps };
    let batches = threads::batches(outlines.iter().map(Outline::len), 2 * SMALLEST_PART);
    let batches = batches.into_iter().map(|batch| &outlines[batch]);
    let jobs = batches.map(|batch| (batch, rest.take(batch.iter().map(Outline::len).sum())));
    let traced = threads::map(jobs, |(batch, mut room)| {
        Outline::try_each(space, batch, |outline, points| {
            room.take(points.len()).fill(schedule, time_error, points, outline.first)
        })
    });
    traced.into_iter().collect::<Result<(), Unswept>>()?;
    let mut end = 0;
    let rings = outlines.iter().map(|outline| {
        let start = end;
        end += outline.len() as u32;
        TracedRing { sites: start..end, region: outline.region, winding: 0.0 }
    });
    Ok((sites, rings.collect()))
}

/// The same stretch of each array.
struct Room<'a> {
    places: &'a mut [Place],
    vertices: &'a mut [u32],
    steps: &'a mut [Step],
}

impl Room<'_> {
    #[inline]
    fn take(&mut self, len: usize) -> Self {
        Self {
            places: self.places.split_off_mut(..len).unwrap_or_default(),
            vertices: self.vertices.split_off_mut(..len).unwrap_or_default(),
            steps: self.steps.split_off_mut(..len).unwrap_or_default(),
        }
    }

    /// Traces one ring, whose first vertex has this number in the free space.
    #[inline]
    fn fill<S: Schedule + ?Sized>(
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
            let site =
                |at: usize| Site { mark: mark(at), tag: VERTEX, wall: at as u32, points: ring };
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
        let sites = self.places.iter_mut().zip(&mut *self.vertices).zip(&mut self.steps[..walls]);
        for ((place, vertex), leaving) in sites {
            if !(here.time + here.along).is_finite() {
                return Err(Unswept::at(ring[at]));
            }
            let next = mark(at + 1);
            *place = Place { time: here.time, along: here.along };
            (*vertex, *leaving) = (first_vertex + at as u32, step(at, next.time - here.time));
            (here, at) = (next, select_unpredictable(at + 1 == walls, 0, at + 1));
        }
        (self.places[walls], self.vertices[walls]) = (self.places[0], self.vertices[0]);
        Ok(())
    }
}
