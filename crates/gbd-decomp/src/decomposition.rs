use std::sync::OnceLock;

use sweep_geom::geo_types::MultiPolygon;
use sweep_geom::internal::{Trace, map_in_parallel, parts};
use sweep_geom::{FreeSpace, Schedule};

use crate::cell::Compiled;
use crate::chain::Chain;
use crate::moments::Moments;
use crate::records::Records;
use crate::{Cell, CellId, Error, Junction, JunctionId, chains, measure, sweep};

/// The cells and junctions of a free space under a schedule.
///
/// Junctions are the nodes of a directed acyclic graph, and cells are its arcs.
pub struct Decomposition {
    pub(crate) schedule: Box<dyn Compiled>,
    pub(crate) period: Option<f64>,
    pub(crate) trace: Trace,
    pub(crate) is_scattered: bool,
    pub(crate) chains: Vec<Chain>,
    pub(crate) records: Records,
    /// The cells' longest fronts, block by block.
    longest: Vec<OnceLock<Box<[f64]>>>,
}

impl Decomposition {
    /// Threads that ask for lengths should take whole runs of this many cells.
    #[doc(hidden)]
    pub const CELLS_MEASURED_TOGETHER: usize = measure::BLOCK;

    /// Sweeps a free space, in `O(n log n)` time for `n` vertices.
    ///
    /// # Errors
    /// If the schedule leaves some of the space out, or contradicts itself.
    pub fn new<S: Schedule + 'static>(space: &FreeSpace, schedule: S) -> Result<Self, Error> {
        let mut trace = Trace::new(space, &schedule)?;
        if let Some(place) = trace.stray() {
            return Err(Error::Inconsistent(place));
        }
        let (chains, events) = chains::find(&trace, &schedule);
        let Moments { events, corrections } = Moments::new(&trace, &schedule, &chains, events);
        let stretches = parts(events.len(), sweep::SHORTEST_STRETCH);
        let records = sweep::sweep(&trace, &schedule, &chains, &events, stretches)?;
        drop(events);
        corrections.into_iter().for_each(|(site, time)| trace.set_time(site, time));
        let longest = vec![OnceLock::new(); records.cells.len().div_ceil(measure::BLOCK)];
        let (period, is_scattered) = (schedule.period(), trace.is_scattered());
        Ok(Self {
            schedule: Box::new(schedule),
            period,
            trace,
            is_scattered,
            chains,
            records,
            longest,
        })
    }

    /// Checks polygons with [`FreeSpace::new`], and sweeps them.
    ///
    /// # Errors
    /// As [`Decomposition::new`], and with the place where walls cross or overlap.
    pub fn of_polygons<S: Schedule + 'static>(
        polygons: &MultiPolygon,
        schedule: S,
    ) -> Result<Self, Error> {
        Self::new(&FreeSpace::new(polygons)?, schedule)
    }

    /// Measures every cell now, on all threads. Otherwise [`Cell::longest`] measures a few cells at a
    /// time, as they are first asked for.
    pub fn measure(&self) {
        map_in_parallel(0..self.longest.len(), |block| self.lengths(block));
    }

    #[inline]
    pub(crate) fn longest_of(&self, cell: CellId) -> f64 {
        self.lengths(cell.index() / measure::BLOCK)[cell.index() % measure::BLOCK]
    }

    #[inline]
    fn lengths(&self, block: usize) -> &[f64] {
        self.longest[block].get_or_init(|| self.schedule.measure(self, block))
    }

    /// The free space that was swept.
    pub fn space(&self) -> &FreeSpace {
        self.trace.space()
    }

    /// The schedule that it was swept by.
    pub fn schedule(&self) -> &dyn Schedule {
        &*self.schedule
    }

    /// The cells, by number.
    #[inline]
    pub fn cells(&self) -> impl ExactSizeIterator<Item = Cell<'_>> + DoubleEndedIterator + Clone {
        (0..self.records.cells.len() as u32).map(|id| self.cell(CellId(id)))
    }

    /// The junctions, by number.
    #[inline]
    pub fn junctions(
        &self,
    ) -> impl ExactSizeIterator<Item = Junction<'_>> + DoubleEndedIterator + Clone {
        (0..self.records.junctions.len() as u32).map(|id| self.junction(JunctionId(id)))
    }

    /// One cell. The id must come from this decomposition, or the cell's methods may panic.
    #[inline]
    pub fn cell(&self, id: CellId) -> Cell<'_> {
        Cell { whole: self, id }
    }

    /// The cell with a number, if there is one.
    #[doc(hidden)]
    #[inline]
    pub fn cell_at(&self, index: usize) -> Option<Cell<'_>> {
        (index < self.records.cells.len()).then(|| self.cell(CellId(index as u32)))
    }

    /// Every cell, junction by junction in the order of [`Junction::before`].
    #[doc(hidden)]
    pub fn arrivals(&self) -> &[CellId] {
        &self.records.arrivals
    }

    /// One junction. The id must come from this decomposition.
    #[inline]
    pub fn junction(&self, id: JunctionId) -> Junction<'_> {
        Junction { whole: self, id }
    }
}

impl std::fmt::Debug for Decomposition {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "{} cells and {} junctions", self.cells().len(), self.junctions().len())
    }
}
