//! Finds each cell's longest front.
//!
//! Cells are measured a block at a time, when one of them is first asked. So a solver can measure
//! them on some threads while it prepares the graph on another.

use sweep_geom::internal::warm;
use sweep_geom::{Extremes, Schedule};

use crate::records::CellRecord;
use crate::widest::widest;
use crate::{Cell, CellId, Decomposition};

/// How many cells are measured together.
pub(crate) const BLOCK: usize = 1024;

/// For how many of those memory is fetched ahead.
const AHEAD: usize = 256;

pub(crate) fn block<S: Schedule>(whole: &Decomposition, schedule: &S, block: usize) -> Box<[f64]> {
    let (mut lengths, mut times) = (Vec::with_capacity(BLOCK), Vec::new());
    for cells in whole.records.cells[block * BLOCK..].chunks(AHEAD).take(BLOCK / AHEAD) {
        if whole.is_scattered {
            fetch(whole, cells);
        }
        let first = (block * BLOCK + lengths.len()) as u32;
        let ids = (first..first + cells.len() as u32).map(CellId);
        lengths.extend(ids.map(|id| of_cell(whole.cell(id), schedule, &mut times)));
    }
    lengths.into()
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
