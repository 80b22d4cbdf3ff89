//! The default way to cut a ring into monotone pieces: at its vertices, and at the turns of time.

use geo_types::{Coord, Line};

use super::{Step, Tracer};
use crate::predicates::{on_segment, orientation};
use crate::schedule::{Mark, Schedule, Site, Unswept};

const VERTEX: u32 = 0;
pub(super) const TURN: u32 = 1;

/// Traces a ring from the schedule's marks and turns.
pub(super) fn trace<S: Schedule + ?Sized>(
    schedule: &S,
    ring: &[Coord],
    tracer: &mut Tracer,
) -> Result<(), Unswept> {
    let mark = |point: Coord| {
        let mark = schedule.mark(point).filter(|mark| (mark.time + mark.along).is_finite());
        mark.ok_or(Unswept::at(point))
    };
    let site =
        |mark: Mark, wall: usize, tag: u32| Site { mark, tag, wall: wall as u32, points: ring };
    let walls = ring.len() - 1;
    let (period, focus) = (schedule.period(), schedule.focus());
    let mut turns = Vec::new();
    let mut last = site(mark(ring[0])?, 0, VERTEX);
    if Some(ring[0]) == focus {
        last.mark.along = mark(ring[walls - 1])?.along;
    }
    let go_to = |tracer: &mut Tracer, last: &mut Site<'_>, next: Site<'_>| {
        let step = schedule.compare_times(last, &next).into();
        tracer.push(last.mark, last.wall as usize, last.tag, step);
        (last.mark, last.wall, last.tag) =
            (next.mark.near(last.mark.along, period), next.wall, next.tag);
    };
    for index in 0..walls {
        let wall = Line::new(ring[index], ring[index + 1]);
        if let Some(focus) = focus.filter(|&focus| on_segment(wall, focus)) {
            // Walls that meet at the focus keep their `along` all the way to it.
            let at_focus = Mark { along: last.mark.along, ..mark(focus)? };
            if wall.start != focus {
                let wall_of_focus = if wall.end == focus { (index + 1) % walls } else { index };
                go_to(tracer, &mut last, site(at_focus, wall_of_focus, VERTEX));
            }
            if wall.end == focus {
                continue;
            }
            let came_from =
                if wall.start == focus { ring[(index + walls - 1) % walls] } else { wall.start };
            let lap = period.unwrap_or(0.0);
            let wedge =
                wedge(last.mark.along - mark(wall.end)?.along, lap, [came_from, focus, wall.end]);
            tracer.push(last.mark, index, VERTEX, Step::Level);
            last.mark.along -= wedge;
        } else {
            schedule.turns(wall, &mut turns);
            for turn in turns.drain(..) {
                go_to(tracer, &mut last, site(turn, index, TURN));
            }
        }
        go_to(tracer, &mut last, site(mark(wall.end)?, (index + 1) % walls, VERTEX));
    }
    tracer.close(last.mark.along);
    Ok(())
}

/// The width in `along` of the free wedge at a ring's corner on the focus, from a value that may be
/// off by whole laps. The exact turn tells a sliver from nearly a whole lap.
fn wedge(width: f64, lap: f64, [before, corner, after]: [Coord; 3]) -> f64 {
    let middle = if orientation(before, corner, after).is_gt() { lap / 4.0 } else { lap * 0.75 };
    if lap > 0.0 { width + ((middle - width) / lap).round() * lap } else { 0.0 }
}
