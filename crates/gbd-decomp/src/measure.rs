//! Finds each cell's longest front.

use sweep_geom::internal::{map_in_parallel, warm};
use sweep_geom::{Extremes, Schedule};

use crate::records::CellRecord;
use crate::widest::widest;
use crate::{Cell, CellId, Decomposition};

/// How many cells a thread takes at a time, and for how many it fetches memory ahead.
const JOB: usize = 1024;
const BLOCK: usize = 256;

pub(crate) fn longest<S: Schedule>(whole: &Decomposition, schedule: &S) -> Vec<f64> {
    let mut longest = vec![0.0; whole.records.cells.len()];
    let is_scattered = whole.trace.is_scattered();
    map_in_parallel(longest.chunks_mut(JOB).zip((0..).step_by(JOB)), |(lengths, first)| {
        let mut times = Vec::new();
        for (lengths, first) in lengths.chunks_mut(BLOCK).zip((first..).step_by(BLOCK)) {
            if is_scattered {
                fetch(whole, &whole.records.cells[first..][..lengths.len()]);
            }
            for (length, id) in lengths.iter_mut().zip(first as u32..) {
                *length = of_cell(whole.cell(CellId(id)), schedule, &mut times);
            }
        }
    });
    longest
}

#[inline]
fn of_cell<S: Schedule>(cell: Cell, schedule: &S, times: &mut Vec<f64>) -> f64 {
    if schedule.is_linear() && !cell.is_closed() {
        let walls = cell.record().walls.map(|wall| cell.whole.chains[wall.chain.index()]);
        return widest(&cell.whole.trace, walls, [cell.start(), cell.end()]);
    }
    let mut longest = 0.0;
    cell.spans(cell.start()).corners(schedule, Extremes::Maxima, times, |_, _, length| {
        longest = if length > longest { length } else { longest };
    });
    longest
}

fn fetch(whole: &Decomposition, cells: &[CellRecord]) {
    let Decomposition { trace, chains, records, .. } = whole;
    warm(cells.iter().map(|cell| records.junctions[cell.to.index()].first_arrival));
    let walls = cells.iter().flat_map(|cell| &cell.walls);
    warm(walls.filter_map(|wall| chains.get(wall.chain.index())).map(|chain| {
        trace.touch_stroke(chain.start.max(1)) ^ trace.touch(chain.start.midpoint(chain.end))
    }));
}
