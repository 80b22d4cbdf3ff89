use sweep_geom::RegionId;

use crate::CellId;

/// The proof that no smaller team will do or, for tours, a bound on their length.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Certificate {
    /// On the front: cells of which no robot can visit two, and whose demands add up to the team.
    Antichain(Vec<CellId>),
    /// With redeployment: each region's busiest moment. Their demands add up to the team.
    Moments(Vec<Moment>),
    /// For tours: a length that no tracks for this sweep can go below, where one is known. It
    /// proves nothing about the team.
    Floor(Option<f64>),
}

/// What robots may do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Model {
    /// They stay on the front, from where they join to where they retire.
    #[default]
    OnFront,
    /// They may leave the front and travel to where they are needed later.
    Redeployed,
    /// Any number of them fly the tracks in turn, in any order and either direction.
    Tours,
}

/// The pieces of the front in one region at one time.
// It mirrors `sweep-team`'s `Peak`, so that the verifier does not depend on that crate.
#[derive(Clone, Debug, PartialEq)]
pub struct Moment {
    region: RegionId,
    time: f64,
    pieces: Vec<(CellId, f64)>,
}

impl Certificate {
    /// The model that it is a proof for.
    pub fn model(&self) -> Model {
        match self {
            Self::Antichain(_) => Model::OnFront,
            Self::Moments(_) => Model::Redeployed,
            Self::Floor(_) => Model::Tours,
        }
    }

    /// The cells that force the team's size. Tours have none.
    pub fn cells(&self) -> Vec<CellId> {
        match self {
            Self::Antichain(cells) => cells.clone(),
            Self::Moments(moments) => {
                moments.iter().flat_map(Moment::pieces).map(|&(cell, _)| cell).collect()
            }
            Self::Floor(_) => Vec::new(),
        }
    }
}

impl Moment {
    /// The moment at the schedule's arrival time `time`, with each piece's cell and length.
    ///
    /// Where cells end or begin at that very time, the pieces are either those just before it or
    /// those just after.
    pub fn new(region: RegionId, time: f64, pieces: Vec<(CellId, f64)>) -> Self {
        Self { region, time, pieces }
    }

    /// The region.
    pub fn region(&self) -> RegionId {
        self.region
    }

    /// The schedule's arrival time.
    pub fn time(&self) -> f64 {
        self.time
    }

    /// The cells that are then on the front, each with its length.
    pub fn pieces(&self) -> &[(CellId, f64)] {
        &self.pieces
    }
}
