//! Follows a ring's walls from patch to patch, in time linear in the patches crossed.
//!
//! This is the straight walk through a mesh (Devillers, Pion and Teillaud, 2002), with a symbolic
//! perturbation: each wall is taken to lie infinitesimally to its left, in the free space. So it never
//! runs along a border or through a corner, and a wall on the very edge of the swept band is inside it.

use geo_types::{Coord, Line};

use super::Drawn;
use super::mesh::Mesh;
use crate::predicates::orientation;
use crate::schedule::{Mark, Schedule, Site, Step, Tracer, Unswept};

/// The tag of a site: the patch of the stroke that leaves it, and the border that it is on, unless
/// it is a vertex.
fn tag(patch: usize, border: Option<usize>) -> u32 {
    (patch << 3 | border.unwrap_or(4)) as u32
}

#[inline]
pub(super) fn untag(tag: u32) -> (usize, Option<usize>) {
    (tag as usize >> 3, Some(tag as usize & 7).filter(|&border| border < 4))
}

/// The focus is tagged with its patch, like any vertex, since that gives its exact time.
pub(super) fn trace_focus(mesh: &Mesh, focus: Coord, tracer: &mut Tracer) -> Result<(), Unswept> {
    let patch = mesh.find(focus, |patch| patch.contains(focus)).ok_or(Unswept::at(focus))?;
    let mark = mesh.patches[patch].mark(focus);
    tracer.push(mark, 0, tag(patch, None), Step::Level);
    tracer.close(mark.along);
    Ok(())
}

pub(super) fn trace(drawn: &Drawn, ring: &[Coord], tracer: &mut Tracer) -> Result<(), Unswept> {
    let mesh = &*drawn.0;
    let mut last: Option<Site> = None;
    let mut go_to = |mark: Mark, wall: usize, tag: u32| {
        let mut next = Site { mark, tag, wall: wall as u32, points: ring };
        if let Some(last) = last {
            if mesh.closed {
                // A stroke stays in one patch, where the lap is plain to see.
                let patch = &mesh.patches[untag(last.tag).0];
                let local =
                    patch.mark_at(mark.point, (mark.time - f64::from(patch.stage)).clamp(0.0, 1.0));
                next.mark = mark.near(local.along + patch.lap(&last.mark), Some(1.0));
            }
            tracer.push(
                last.mark,
                last.wall as usize,
                last.tag,
                drawn.compare_times(&last, &next).into(),
            );
        }
        last = Some(next);
        next
    };
    let mut at = 0;
    let mut start = None;
    for (index, pair) in ring.windows(2).enumerate() {
        let wall = Line::new(pair[0], pair[1]);
        if mesh.focus.is_some_and(|focus| crate::predicates::on_segment(wall, focus)) {
            return Err(Unswept::at(mesh.focus.unwrap_or(wall.start)));
        }
        if !mesh.patches[at].contains_start(wall) {
            at = mesh
                .find(wall.start, |patch| patch.contains_start(wall))
                .ok_or(Unswept::at(wall.start))?;
        }
        let site = go_to(mesh.patches[at].mark(wall.start), index, tag(at, None));
        start.get_or_insert(site);
        // The border by which the wall entered the present patch, and the corner if it was at one.
        let mut entry: Option<(usize, Option<Coord>)> = None;
        loop {
            let patch = &mesh.patches[at];
            let exit = if patch.contains(wall.end) { None } else { patch.exit(wall) };
            let exit = exit.filter(|&(border, _)| {
                let line = patch.border(border);
                orientation(line.start, line.end, wall.end).is_lt()
            });
            if let Some((border, corner)) = entry {
                // A patch that is only clipped at a corner contains none of the wall.
                if corner.is_none() || exit.is_none_or(|(_, leaves_at)| leaves_at != corner) {
                    go_to(patch.crossing(border, wall), index, tag(at, Some(border)));
                }
            }
            let Some((border, corner)) = exit else { break };
            let next = patch.neighbours[border]
                .ok_or_else(|| Unswept::at(patch.crossing(border, wall).point))?;
            (at, entry) = (next as usize, Some(((border + 2) % 4, corner)));
        }
    }
    if let Some(start) = start {
        let closing = go_to(start.mark, 0, start.tag);
        tracer.close(closing.mark.along);
    }
    Ok(())
}
