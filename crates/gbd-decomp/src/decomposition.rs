use std::sync::OnceLock;

use sweep_geom::geo_types::MultiPolygon;
use sweep_geom::{FreeSpace, Schedule};
use sweep_support::threads;

use crate::chain::Chain;
use crate::kernels::Kernels;
use crate::moments::Moments;
use crate::records::Records;
use crate::trace::Trace;
use crate::{Cell, CellId, Error, Junction, JunctionId, chains, measure, sweep};

/// The cells and junctions of a free space under a schedule.
///
/// Junctions are the nodes of a directed acyclic graph, and cells are its arcs.
#[doc(alias = "boustrophedon", alias = "Reeb graph")]
pub struct Decomposition {
    pub(crate) trace: Trace,
    pub(crate) is_scattered: bool,
    pub(crate) chains: Vec<Chain>,
    pub(crate) records: Records,
    /// The cells' longest fronts, block by block.
    longest: Vec<OnceLock<Box<[f64]>>>,
}

impl Decomposition {
    /// Cells are measured in blocks of this many, by number, when [`Cell::longest`] is first asked
    /// of one. Threads that take whole blocks never wait for each other. The value may change.
    pub const CELLS_MEASURED_TOGETHER: usize = measure::BLOCK;

    /// Sweeps a free space, in `O(n log n)` time for `n` vertices.
    ///
    /// # Errors
    /// If the schedule leaves some of the space out, or contradicts itself.
    pub fn new<S: Schedule + 'static>(space: &FreeSpace, schedule: S) -> Result<Self, Error> {
        Self::sweep(space, Box::new(schedule))
    }

    fn sweep(space: &FreeSpace, schedule: Box<dyn Kernels>) -> Result<Self, Error> {
        let mut trace = Trace::new(space, schedule)?;
        let (chains, events) = chains::find(&trace);
        let Moments { events, corrections } = Moments::new(&trace, &chains, events);
        let slabs = threads::parts(events.len(), sweep::SMALLEST_SLAB);
        let records = sweep::sweep(&trace, &chains, &events, slabs)?;
        drop(events);
        corrections.into_iter().for_each(|(site, time)| trace.set_time(site, time));
        let longest = vec![OnceLock::new(); records.cells.len().div_ceil(measure::BLOCK)];
        Ok(Self { is_scattered: trace.is_scattered(), trace, chains, records, longest })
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
        threads::map(0..self.longest.len(), |block| self.lengths(block));
    }

    #[inline]
    pub(crate) fn longest_of(&self, cell: CellId) -> f64 {
        self.lengths(cell.index() / measure::BLOCK)[cell.index() % measure::BLOCK]
    }

    #[inline]
    fn lengths(&self, block: usize) -> &[f64] {
        self.longest[block].get_or_init(|| measure::block(self, block))
    }

    /// The free space that was swept.
    pub fn space(&self) -> &FreeSpace {
        self.trace.space()
    }

    /// The schedule that it was swept by.
    pub fn schedule(&self) -> &dyn Schedule {
        self.trace.schedule()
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

    /// The cell with a number, if there is one. This is the checked form of [`cell`](Self::cell),
    /// for an [`index`](CellId::index) that may come from elsewhere.
    #[doc(alias = "get")]
    #[inline]
    pub fn cell_at(&self, index: usize) -> Option<Cell<'_>> {
        (index < self.records.cells.len()).then(|| self.cell(CellId(index as u32)))
    }

    /// Every cell, by the junction that it arrives at, and then in the order of
    /// [`Junction::before`]. With the order of the cells' own numbers, this is the graph's planar
    /// embedding.
    pub fn arrivals(&self) -> &[CellId] {
        &self.records.arrivals
    }

    /// One junction. The id must come from this decomposition.
    #[inline]
    pub fn junction(&self, id: JunctionId) -> Junction<'_> {
        Junction { whole: self, id }
    }

    /// The junction with a number, if there is one: the checked form of
    /// [`junction`](Self::junction).
    #[inline]
    pub fn junction_at(&self, index: usize) -> Option<Junction<'_>> {
        (index < self.records.junctions.len()).then(|| self.junction(JunctionId(index as u32)))
    }
}

impl std::fmt::Debug for Decomposition {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "{} cells and {} junctions", self.cells().len(), self.junctions().len())
    }
}
