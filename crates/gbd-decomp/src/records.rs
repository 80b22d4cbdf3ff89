//! The cell graph as it is stored.
//!
//! `sweep-plan` has ids of its own with the same numbers. This crate must be usable without plans,
//! and the verifier, which reads plans, must not depend on it.

use std::fmt;

use sweep_geom::RegionId;

use crate::chain::ChainId;

/// A cell's number. Cells are numbered by the junction that they leave, then along the front.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct CellId(pub(crate) u32);

/// A junction's number. Junctions are numbered in order of time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct JunctionId(pub(crate) u32);

impl CellId {
    /// Its number, from 0.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl JunctionId {
    /// Its number, from 0.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl fmt::Display for CellId {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl fmt::Display for JunctionId {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

/// A chain, on the lap of a closed front where it bounds a piece.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Wall {
    pub chain: ChainId,
    pub lap: i32,
}

/// The lower and the upper wall of a piece.
pub(crate) type Walls = [Wall; 2];

pub(crate) const NO_WALLS: Walls = [Wall { chain: ChainId::NONE, lap: 0 }; 2];

#[inline]
pub(crate) fn is_closed(walls: &Walls) -> bool {
    walls[0].chain == ChainId::NONE
}

/// The same piece with its lower wall on lap 0, so that no record depends on where the count began.
#[inline]
pub(crate) fn from_first_lap([lower, upper]: Walls) -> Walls {
    [Wall { lap: 0, ..lower }, Wall { lap: upper.lap - lower.lap, ..upper }]
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct CellRecord {
    pub from: JunctionId,
    pub to: JunctionId,
    pub region: RegionId,
    pub walls: Walls,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct JunctionRecord {
    pub time: f64,
    /// Where its cells start in `arrivals`, and in `cells`. They end where the next junction's start.
    pub first_arrival: u32,
    pub first_departure: u32,
}

#[derive(Debug, Default, PartialEq)]
pub(crate) struct Records {
    pub cells: Vec<CellRecord>,
    pub junctions: Vec<JunctionRecord>,
    pub arrivals: Vec<CellId>,
    /// The rare times, by cell, at which a front closes and opens elsewhere at once. That is one
    /// piece in and one out, so the cell goes on between new walls.
    pub new_walls: Vec<(CellId, f64, Walls)>,
}

impl Records {
    /// Adds the records of the next slab of time, whose first cells are placeholders for `inherited`.
    /// Returns the new numbers of some of its cells.
    pub fn append(
        &mut self,
        later: Self,
        inherited: &[CellId],
        mut wanted: Vec<CellId>,
    ) -> Vec<CellId> {
        if self.cells.is_empty() && self.junctions.is_empty() {
            *self = later;
            return wanted;
        }
        let [cells, junctions, arrivals] =
            [self.cells.len() - inherited.len(), self.junctions.len(), self.arrivals.len()]
                .map(|len| len as u32);
        let cell = |id: CellId| inherited.get(id.index()).copied().unwrap_or(CellId(id.0 + cells));
        let junction = |id: JunctionId| JunctionId(id.0 + junctions);
        let (placeholders, own) = later.cells.split_at(inherited.len());
        // One that has not ended yet is written again by a later slab.
        for (id, placeholder) in inherited.iter().zip(placeholders) {
            self.cells[id.index()].to = junction(placeholder.to);
        }
        self.cells.extend(own.iter().map(|own| CellRecord {
            from: junction(own.from),
            to: junction(own.to),
            ..*own
        }));
        self.junctions.extend(later.junctions.iter().map(|own| JunctionRecord {
            time: own.time,
            first_arrival: own.first_arrival + arrivals,
            first_departure: own.first_departure + cells,
        }));
        self.arrivals.extend(later.arrivals.into_iter().map(cell));
        self.new_walls
            .extend(later.new_walls.into_iter().map(|(id, time, walls)| (cell(id), time, walls)));
        wanted.iter_mut().for_each(|id| *id = cell(*id));
        wanted
    }
}
