//! The passes that follow the walls, joined from band to band and from cell to cell.

use std::collections::BTreeMap;

use gbd_decomp::{Cell, JunctionId};
use sweep_geom::{Mark, cross};

use crate::Track;
use crate::band::{Band, Need};
use crate::drawing::Drawing;

/// A pass through part of one cell.
pub(crate) struct Pass {
    track: Track,
    /// The junctions at its start and its end, if it reaches them.
    junctions: [Option<JunctionId>; 2],
}

pub(crate) fn of_cell(cell: Cell, bands: &[Band], drawing: &Drawing) -> Vec<Pass> {
    let mut passes: Vec<Vec<Mark>> = Vec::new();
    for side in 0..2 {
        // A wall's pass has no corner where only the other wall has one.
        let is_smooth = |first: &Band, second: &Band| {
            let wall = |band: &Band| band.slice.walls().map(|walls| walls[side].start());
            let is_beside_wall = |band: &Band| matches!(band.need, Need::Passes | Need::Lanes);
            is_beside_wall(first) && is_beside_wall(second) && wall(first) == wall(second)
        };
        for run in bands.chunk_by(is_smooth) {
            if run[0].need == Need::Ring || (run[0].need == Need::Middle && side == 1) {
                continue;
            }
            let band_at =
                |time| &run[run.partition_point(|band| band.times[1] < time).min(run.len() - 1)];
            let times = [run[0].times[0], run[run.len() - 1].times[1]];
            let marks = drawing.legs(times, &|time| band_at(time).passes(time)[side]);
            match passes.last_mut().filter(|pass| drawing.goes_on(pass, &marks)) {
                Some(pass) => append(pass, &marks, drawing),
                None => passes.push(marks),
            }
        }
    }
    let pass = |marks: Vec<Mark>| {
        let reaches = |mark: &Mark, time: f64| (mark.time - time).abs() <= drawing.instant;
        let from = reaches(&marks[0], cell.start()).then(|| cell.from());
        let to = reaches(&marks[marks.len() - 1], cell.end()).then(|| cell.to());
        Pass { junctions: [from, to], track: Track { region: cell.region(), marks } }
    };
    passes.into_iter().map(pass).collect()
}

/// Joins passes that meet at a junction. They must come in the order of their cells.
pub(crate) fn join(passes: impl Iterator<Item = Pass>, drawing: &Drawing) -> Vec<Track> {
    let mut tracks: Vec<Track> = Vec::new();
    let mut waiting: BTreeMap<JunctionId, Vec<usize>> = BTreeMap::new();
    for Pass { track, junctions: [from, to] } in passes {
        let before = from.and_then(|from| waiting.get_mut(&from)).and_then(|ended| {
            // Tracks that meet in a tip may lie on either side of a closed gap.
            let meets = |&index: &usize| drawing.goes_on(&tracks[index].marks, &track.marks);
            let is_tip = drawing.walls.touch_at(track.marks[0].point);
            ended.iter().position(meets).filter(|_| !is_tip).map(|at| ended.swap_remove(at))
        });
        match before {
            Some(index) => append(&mut tracks[index].marks, &track.marks, drawing),
            None => tracks.push(track),
        }
        if let Some(to) = to {
            waiting.entry(to).or_default().push(before.unwrap_or(tracks.len() - 1));
        }
    }
    tracks
}

/// Adds the marks after the first, and drops the joint if the track goes straight through it.
fn append(pass: &mut Vec<Mark>, marks: &[Mark], drawing: &Drawing) {
    if let ([.., before, joint], [_, after, ..]) = (&pass[..], marks) {
        let way = after.point - before.point;
        let is_straight =
            cross(way, joint.point - before.point).abs() <= drawing.rounding * way.x.hypot(way.y);
        if is_straight && drawing.schedule.is_linear() {
            pass.pop();
        }
    }
    pass.extend(&marks[1..]);
}
