use sweep_plan::{CellId, JunctionId};

/// Why a certificate does not hold.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum CertificateFault {
    /// It is of a kind that this version cannot check.
    #[error("it is of an unknown kind")]
    UnknownKind,
    /// The sensor does not reach the probability, or its spacing is not the widest that does.
    #[error("the sensor gives no sound spacing for the probability")]
    Spacing,
    /// A cell's junctions, times or region contradict each other, or another cell's.
    #[error("cell {0} does not fit its junctions")]
    Cell(CellId),
    /// A cell's demand does not follow from its longest front.
    #[error("cell {cell} has a demand of {stated}, but its longest front needs {needed}")]
    #[non_exhaustive]
    Demand {
        /// The cell.
        cell: CellId,
        /// The demand in the plan.
        stated: u64,
        /// The demand of its length.
        needed: u64,
    },
    /// A cell holds fewer robots than its demand.
    #[error("cell {0} holds fewer robots than its demand")]
    Shortfall(CellId),
    /// Robots appear or vanish at a junction that has cells on both sides.
    #[error("{arriving} robots arrive at junction {junction}, and {leaving} leave")]
    #[non_exhaustive]
    Leak {
        /// The junction.
        junction: JunctionId,
        /// The robots on the cells that end there.
        arriving: u128,
        /// The robots on the cells that begin there.
        leaving: u128,
    },
    /// The robots that join are not the team.
    #[error("{joining} robots join the cells, but the team is {team}")]
    #[non_exhaustive]
    Flow {
        /// The robots on cells that are born from nothing.
        joining: u128,
        /// The plan's team.
        team: u64,
    },
    /// It names a cell that does not exist, or one cell twice.
    #[error("it names cell {0} twice, or there is no such cell")]
    Listing(CellId),
    /// One robot could visit two of its cells.
    #[error("one robot could visit cell {0} and then cell {1}")]
    Chain(CellId, CellId),
    /// A region, by number, has no moment or several.
    #[error("region {0} does not have exactly one moment")]
    Region(usize),
    /// A moment lists a cell that is not on the front then, or leaves out one that is.
    #[error("the cells on the front at time {time} are not those listed: see cell {cell}")]
    #[non_exhaustive]
    Alive {
        /// The moment's time.
        time: f64,
        /// A cell that is wrongly listed or left out.
        cell: CellId,
    },
    /// A moment gives a cell a length that it never has.
    #[error("the length given for cell {0} is negative, or above its longest front")]
    Length(CellId),
    /// Its demands do not add up to the team.
    #[error("it proves that {proven} robots are needed, but the team is {team}")]
    #[non_exhaustive]
    Bound {
        /// The sum of its demands.
        proven: u128,
        /// The plan's team.
        team: u64,
    },
    /// The fleet is smaller than the team.
    #[error("the fleet of {fleet} is smaller than the team of {team}")]
    #[non_exhaustive]
    Fleet {
        /// The robots fielded.
        fleet: u64,
        /// The plan's team.
        team: u64,
    },
    /// The floor of tours is above the length of their own tracks.
    #[error("the floor of {floor} is above the length of the tracks, {tracks}")]
    #[non_exhaustive]
    Floor {
        /// The floor in the plan.
        floor: f64,
        /// The length of all searching legs.
        tracks: f64,
    },
    /// A plan of tours does not count the robots that fly.
    #[error("it states {stated} robots, but {flying} fly")]
    #[non_exhaustive]
    Flying {
        /// The plan's robots, or its fleet.
        stated: u64,
        /// The routes that have a leg.
        flying: u64,
    },
}
