//! Finds when the front's pieces may change, by asking the schedule about points of the walls.

use geo_types::{Coord, Line};
use sweep_geom::Schedule;

use super::{Bounds, Wall, Walls, between};

/// Into how many parts a wall as long as the map is cut.
const PARTS: f64 = 64.0;

/// The times of events in order, and the range of `along`; or a vertex that is never reached.
pub(super) fn find(walls: &Walls, schedule: &dyn Schedule) -> Result<(Vec<f64>, [f64; 2]), Coord> {
    let mut events = Vec::with_capacity(walls.all.len());
    let (mut least, mut most) = (f64::INFINITY, f64::NEG_INFINITY);
    let (mut turns, mut times) = (Vec::new(), Vec::new());
    for wall in &walls.all {
        let start = schedule.mark(wall.start).filter(|mark| mark.time.is_finite());
        events.push(start.ok_or(wall.start)?.time);
        schedule.turns(Line::new(wall.start, wall.end), &mut turns);
        events.extend(turns.drain(..).map(|turn| turn.time));
        let parts = (PARTS * wall.length / walls.extent).ceil().max(1.0);
        times.clear();
        for step in 0..=parts as u32 {
            let fraction = f64::from(step) / parts;
            if let Some(mark) = schedule.mark(between(wall.start, wall.end, fraction)) {
                (least, most) = (least.min(mark.along), most.max(mark.along));
                times.push((fraction, mark.time));
            }
        }
        if !schedule.is_linear() {
            add_hidden_events(schedule, wall, &times, &mut events);
        }
    }
    let focus = schedule.focus().and_then(|focus| schedule.mark(focus));
    // The time of a focus far off the map would dwarf the sweep, and widen every margin with it.
    if schedule.focus().is_some_and(|focus| walls.bounds.meets(&Bounds::around([focus]))) {
        events.extend(focus.map(|focus| focus.time));
    }
    events.retain(|time| time.is_finite());
    events.sort_unstable_by(f64::total_cmp);
    events.dedup();
    let pad = (most - least) / 8.0;
    let alongs = match (schedule.period(), focus) {
        // A lap starts where a regular map has no wall.
        (Some(period), _) => [-0.123_456_789 * period, 0.876_543_211 * period],
        // An open front with a focus turns about it, and ends there.
        (None, Some(focus)) if focus.along >= most => [least - pad, focus.along],
        (None, Some(focus)) if focus.along <= least => [focus.along, most + pad],
        _ => [least - pad, most + pad],
    };
    Ok((events, alongs))
}

/// Adds the times at which a bent front touches a wall, and those on both sides of a first ray.
fn add_hidden_events(
    schedule: &dyn Schedule,
    wall: &Wall,
    times: &[(f64, f64)],
    out: &mut Vec<f64>,
) {
    let time = |fraction: f64| schedule.arrival(between(wall.start, wall.end, fraction));
    for three in times.windows(3) {
        let rise = three[1].1 - three[0].1;
        if rise * (three[2].1 - three[1].1) > 0.0 {
            continue;
        }
        let (mut from, mut to, mut extreme) = (three[0].0, three[2].0, three[1].1);
        for _ in 0..70 {
            let inner = [from + (to - from) / 3.0, to - (to - from) / 3.0];
            let [Some(first), Some(second)] = inner.map(time) else { break };
            if (second - first) * rise > 0.0 {
                (from, extreme) = (inner[0], second);
            } else {
                (to, extreme) = (inner[1], first);
            }
        }
        out.push(extreme);
    }
    if schedule.period().is_some() || schedule.focus().is_none() {
        return;
    }
    // A wall spans under half a turn, so a greater step in time is a jump.
    for pair in times.windows(2).filter(|pair| (pair[1].1 - pair[0].1).abs() > 3.0) {
        let (mut from, mut to) = (pair[0], pair[1]);
        for _ in 0..60 {
            let fraction = from.0.midpoint(to.0);
            let Some(middle) = time(fraction) else { break };
            let nearer_from = (middle - from.1).abs() < (middle - to.1).abs();
            *(if nearer_from { &mut from } else { &mut to }) = (fraction, middle);
        }
        out.extend([from.1, to.1]);
    }
}
