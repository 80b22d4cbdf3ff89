//! Traces rings as the schedule says.
//!
//! How many sites a ring has is not known beforehand, so each thread traces a part of the rings
//! into arrays of its own.

use super::{Outline, SMALLEST_PART, Sites, TracedRing, Tracer};
use crate::schedule::{Schedule, Unswept};
use crate::space::{FreeSpace, RegionId};
use crate::threads;

pub(super) fn trace<S: Schedule + ?Sized>(
    space: &FreeSpace,
    schedule: &S,
) -> Result<(Sites, Vec<TracedRing>), Unswept> {
    let outlines = Outline::in_order(space, schedule);
    let finish = |tracer: &mut Tracer, region: RegionId| {
        let (sites, winding) = tracer.finish_ring(schedule.period());
        let sites = sites.start as u32..sites.end as u32;
        (!sites.is_empty()).then_some(TracedRing { sites, region, winding })
    };
    let vertices = space.points().len();
    let share = vertices.div_ceil(threads::parts(vertices, SMALLEST_PART));
    let parts = threads::batches(outlines.iter().map(Outline::len), share);
    let parts = threads::map(parts, |part| {
        // The first part makes room for the others.
        let mut tracer = Tracer::with_room(if part.start == 0 { vertices } else { share } * 3 / 2);
        let mut rings = Vec::with_capacity(part.len());
        Outline::try_each(space, &outlines[part], |outline, points| {
            tracer.walls = outline.first..outline.first + points.len() as u32 - 1;
            schedule.trace(points, &mut tracer)?;
            rings.extend(finish(&mut tracer, outline.region));
            Ok(())
        })?;
        Ok((tracer.sites, rings))
    });
    let mut parts = parts.into_iter().collect::<Result<Vec<_>, Unswept>>()?;
    if let Some(focus) = schedule.focus()
        && let Some((region, false)) = space.locate(focus)
    {
        let mut tracer = Tracer::with_room(0);
        schedule.trace_focus(focus, &mut tracer)?;
        let ring = finish(&mut tracer, region);
        parts.push((tracer.sites, Vec::from_iter(ring)));
    }
    let (mut all, mut all_rings) = parts.remove(0);
    for (sites, rings) in parts {
        let before = all.places.len() as u32;
        all_rings.extend(rings.into_iter().map(|ring| TracedRing {
            sites: ring.sites.start + before..ring.sites.end + before,
            ..ring
        }));
        all.places.extend(sites.places);
        all.origins.extend(sites.origins);
        all.steps.extend(sites.steps);
        all.stray = all.stray.or(sites.stray);
    }
    Ok((all, all_rings))
}
