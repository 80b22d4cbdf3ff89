//! Traces rings as the schedule says.
//!
//! How many sites a ring has is not known beforehand, so each thread traces a part of the rings
//! into arrays of its own.

use std::ops::Range;

use sweep_geom::{FreeSpace, Mark, RegionId, Schedule, Step, Tracer};
use sweep_support::threads;

use super::{Position, RingSpan, SMALLEST_PART, Sites, Source, TracedRing, first_peak};
use crate::Error;

pub(super) fn trace(
    space: &FreeSpace,
    schedule: &dyn Schedule,
) -> Result<(Sites, Vec<TracedRing>), Error> {
    let (spans, period) = (RingSpan::in_order(space, schedule), schedule.period());
    let vertices = space.points().len();
    let share = vertices.div_ceil(threads::parts(vertices, SMALLEST_PART));
    let parts = threads::batches(spans.iter().map(RingSpan::len), share);
    let parts = threads::map(parts, |part| {
        // The first part makes room for the others.
        let capacity = if part.start == 0 { vertices } else { share } * 3 / 2;
        let (mut traced, mut tracer) = (Part::new(capacity, part.len()), Tracer::default());
        RingSpan::try_each(space, &spans[part], |span, points| {
            tracer.clear();
            schedule.trace(points, &mut tracer)?;
            let walls = span.first..span.first + points.len() as u32 - 1;
            traced.add_ring(&tracer, walls, span.region, period)
        })?;
        Ok(traced)
    });
    let mut parts = parts.into_iter().collect::<Result<Vec<_>, Error>>()?;
    let mut whole = parts.remove(0);
    parts.into_iter().for_each(|part| whole.append(part));
    if let Some(focus) = schedule.focus()
        && let Some(region) = space.region_around(focus)
    {
        let mut tracer = Tracer::default();
        schedule.trace_focus(focus, &mut tracer)?;
        whole.add_ring(&tracer, 0..1, region, period)?;
    }
    Ok((whole.sites, whole.rings))
}

struct Part {
    sites: Sites,
    rings: Vec<TracedRing>,
}

impl Part {
    fn new(sites: usize, rings: usize) -> Self {
        let sites = Sites {
            positions: Vec::with_capacity(sites),
            sources: Vec::with_capacity(sites),
            vertices: Vec::new(),
            steps: Vec::with_capacity(sites),
        };
        Self { sites, rings: Vec::with_capacity(rings) }
    }

    /// Adds a ring that has these `walls` of the free space. It is rotated to begin at a jump, or
    /// else at its [`first_peak`].
    fn add_ring(
        &mut self,
        tracer: &Tracer,
        walls: Range<u32>,
        region: RegionId,
        period: Option<f64>,
    ) -> Result<(), Error> {
        let sites = tracer.sites();
        if let Some((mark, ..)) = sites.iter().find(|&&(_, wall, ..)| wall >= walls.len()) {
            return Err(Error::Inconsistent(mark.point));
        }
        let Some(((closing, ..), open)) = sites.split_last() else { return Ok(()) };
        let drift = closing.along - sites[0].0.along;
        let winding = period.map_or(0.0, |period| (drift / period).round() * period);
        let jump = open.iter().position(|site| site.3 == Step::Jump);
        let start = jump.or_else(|| first_peak(open.len(), |at| open[at].3)).unwrap_or(0);

        let first = self.sites.positions.len();
        if start == 0 {
            self.extend(sites, walls.start);
        } else {
            self.extend(&open[start..], walls.start);
            self.extend(&open[..=start], walls.start);
            let Sites { positions, steps, .. } = &mut self.sites;
            if winding != 0.0 {
                let wrapped = &mut positions[first + open.len() - start..];
                wrapped.iter_mut().for_each(|position| position.along += winding);
            }
            steps[first + open.len()] = Step::Jump;
        }
        let sites = first as u32..self.sites.positions.len() as u32;
        self.rings.push(TracedRing { sites, region, winding });
        Ok(())
    }

    #[inline]
    fn extend(&mut self, sites: &[(Mark, usize, u32, Step)], first_wall: u32) {
        let Sites { positions, sources, steps, .. } = &mut self.sites;
        positions
            .extend(sites.iter().map(|&(Mark { time, along, .. }, ..)| Position { time, along }));
        sources.extend(sites.iter().map(|&(Mark { point, .. }, wall, tag, _)| Source {
            point,
            tag,
            wall: first_wall + wall as u32,
        }));
        steps.extend(sites.iter().map(|site| site.3));
    }

    fn append(&mut self, later: Self) {
        let before = self.sites.positions.len() as u32;
        self.rings.extend(later.rings.into_iter().map(|ring| TracedRing {
            sites: ring.sites.start + before..ring.sites.end + before,
            ..ring
        }));
        self.sites.positions.extend(later.sites.positions);
        self.sites.sources.extend(later.sites.sources);
        self.sites.steps.extend(later.sites.steps);
    }
}
