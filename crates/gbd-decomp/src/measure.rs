//! Finds each cell's longest front.
//!
//! Cells are measured a block at a time, when one of them is first asked. So a solver can measure
//! them on some threads while it prepares the graph on another.

use sweep_support::prefetch;

use crate::records::CellRecord;
use crate::{Cell, CellId, Decomposition, measure_linear};

/// How many cells are measured together.
pub(crate) const BLOCK: usize = 1024;

/// For how many of those memory is prefetched at a time.
const AHEAD: usize = 256;

pub(crate) fn block(whole: &Decomposition, block: usize) -> Box<[f64]> {
    let (mut lengths, mut buffer) = (Vec::with_capacity(BLOCK), Vec::new());
    for cells in whole.records.cells[block * BLOCK..].chunks(AHEAD).take(BLOCK / AHEAD) {
        if whole.is_scattered {
            prefetch_walls(whole, cells);
        }
        let first = (block * BLOCK + lengths.len()) as u32;
        let ids = (first..first + cells.len() as u32).map(CellId);
        lengths.extend(ids.map(|id| of_cell(whole.cell(id), &mut buffer)));
    }
    lengths.into()
}

#[inline]
fn of_cell(cell: Cell, buffer: &mut Vec<f64>) -> f64 {
    let Decomposition { trace, chains, .. } = cell.whole;
    if trace.is_linear() && !cell.is_closed() {
        let walls = cell.record().walls.map(|wall| chains[wall.chain.index()]);
        return measure_linear::longest(trace, walls, [cell.start(), cell.end()]);
    }
    trace.kernels().longest(cell, buffer)
}

fn prefetch_walls(whole: &Decomposition, cells: &[CellRecord]) {
    let Decomposition { trace, chains, records, .. } = whole;
    prefetch(cells.iter().map(|cell| records.junctions[cell.to.index()].first_arrival));
    let walls = cells.iter().flat_map(|cell| &cell.walls);
    prefetch(walls.filter_map(|wall| chains.get(wall.chain.index())).map(|chain| {
        trace.load_stroke(chain.start.max(1)) ^ trace.load(chain.start.midpoint(chain.end))
    }));
}
