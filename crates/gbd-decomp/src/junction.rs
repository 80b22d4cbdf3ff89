use crate::{Cell, CellId, Decomposition, JunctionId};

/// Where cells end and begin at one moment. A birth has no cell before it, and a death none after.
#[derive(Clone, Copy)]
#[doc(alias = "node", alias = "critical point")]
pub struct Junction<'a> {
    pub(crate) whole: &'a Decomposition,
    pub(crate) id: JunctionId,
}

impl<'a> Junction<'a> {
    /// Its number.
    #[inline]
    pub fn id(&self) -> JunctionId {
        self.id
    }

    /// When the front is here. Two junctions have the same time only if they tie exactly.
    #[inline]
    pub fn time(&self) -> f64 {
        self.whole.records.junctions[self.id.index()].time
    }

    /// The cells that end here, in order of `along`. On a closed front the order is cyclic.
    #[inline]
    pub fn before(
        &self,
    ) -> impl ExactSizeIterator<Item = Cell<'a>> + DoubleEndedIterator + Clone + use<'a> {
        let (whole, records) = (self.whole, &self.whole.records);
        let first = records.junctions[self.id.index()].first_arrival as usize;
        let next = records.junctions.get(self.id.index() + 1);
        let end = next.map_or(records.arrivals.len(), |next| next.first_arrival as usize);
        records.arrivals[first..end].iter().map(move |&id| Cell { whole, id })
    }

    /// The cells that begin here, in the same order.
    #[inline]
    pub fn after(
        &self,
    ) -> impl ExactSizeIterator<Item = Cell<'a>> + DoubleEndedIterator + Clone + use<'a> {
        let (whole, records) = (self.whole, &self.whole.records);
        let first = records.junctions[self.id.index()].first_departure;
        let next = records.junctions.get(self.id.index() + 1);
        let end = next.map_or(records.cells.len() as u32, |next| next.first_departure);
        (first..end).map(move |id| Cell { whole, id: CellId(id) })
    }
}

impl std::fmt::Debug for Junction<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "junction {} at {}", self.id.0, self.time())
    }
}
