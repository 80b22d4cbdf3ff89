use geo_types::Coord;
use sensing::{SensorError, SpacingError};
use sweep_geom::{FrontsError, ScheduleError, SpaceError, Unswept};
use sweep_plan::SweepError;

use crate::{Area, Model};

/// Everything that can go wrong. Places are in the map's own coordinates.
///
/// [`is_no_plan`](Self::is_no_plan) tells a sound question with no answer from bad input.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The polygons are not a free space.
    #[error(transparent)]
    Space(#[from] SpaceError),
    /// The sensor is not one.
    #[error(transparent)]
    Sensor(#[from] SensorError),
    /// The probability is not one, or the sensor cannot reach it.
    #[error(transparent)]
    Probability(#[from] SpacingError),
    /// The sweep's angle or centre is unusable.
    #[error(transparent)]
    Schedule(#[from] ScheduleError),
    /// The drawn lines make no sweep.
    #[error(transparent)]
    Fronts(#[from] FrontsError),
    /// The front never reaches some of the free space.
    #[error(transparent)]
    Unswept(#[from] Unswept),
    /// The schedule's answers contradict each other near this place.
    #[error("the schedule does not pass each point exactly once near ({}, {})", .0.x, .0.y)]
    Inconsistent(Coord),
    /// The fleet is too small.
    #[error("a fleet of {fleet} is too small: {}", needs(*needed, *probability))]
    #[non_exhaustive]
    FleetTooSmall {
        /// The fleet that was given.
        fleet: u64,
        /// The smallest fleet that would do.
        needed: u64,
        /// The probability that was asked for, or `None` if any would have done.
        probability: Option<f64>,
    },
    /// The team is too large to count.
    #[error("the team is too large to count; lower the probability, or check the sensor's units")]
    TooManyRobots,
    /// The speed or the tolerance is unusable, or the routes would be too large.
    #[error(transparent)]
    Routing(#[from] crate::RoutingError),
    /// One robot's route was not available.
    #[error(transparent)]
    Route(#[from] sweep_plan::RouteError),
    /// A [`Plan`](crate::Plan) was asked of a schedule of your own, which no file could describe.
    #[error("a plan holds only a built-in sweep; with a schedule of your own, ask for routes")]
    OwnSchedule,
    /// A [`Team`](crate::Team) was asked for in a model that has none.
    #[error("tours have no smallest team, since any fleet can fly them; use `Planner::tours`")]
    ToursHaveNoTeam,
    /// No tours were made.
    #[error(transparent)]
    Tours(crate::tours::TourError),
    /// Tours were asked for with [`Options`](crate::Options) that have no speed.
    #[error("tours need a speed, since they are chosen by the time they take")]
    ToursNeedSpeed,
    /// An answer failed its own check and is withheld. This is a fault in sweepguard.
    #[error("{0}")]
    Fault(String),
    /// A map, or another input file, was refused.
    #[cfg(feature = "files")]
    #[error(transparent)]
    Map(#[from] sweep_maps::MapError),
    /// A saved plan was refused.
    #[cfg(feature = "files")]
    #[error(transparent)]
    Load(#[from] sweep_plan::LoadError),
    /// A plan was not saved.
    #[cfg(feature = "files")]
    #[error(transparent)]
    Save(#[from] sweep_plan::SaveError),
    /// An output was not written.
    #[cfg(feature = "files")]
    #[error(transparent)]
    Export(#[from] sweep_export::ExportError),
}

impl Error {
    /// Whether the input is sound, but no plan meets it.
    pub fn is_no_plan(&self) -> bool {
        matches!(
            self,
            Self::Probability(SpacingError::Unreachable { .. })
                | Self::FleetTooSmall { .. }
                | Self::TooManyRobots
        ) || matches!(self, Self::Tours(error) if error.is_no_plan())
    }

    /// Why a model has no team.
    pub(crate) fn of_model(model: Model) -> Self {
        match model {
            Model::Tours => Self::ToursHaveNoTeam,
            other => Self::Fault(format!("the model {other:?} is not supported")),
        }
    }

    pub(crate) fn of_sweep(error: SweepError, area: &Area) -> Self {
        match error {
            SweepError::Schedule(error) => error.into(),
            SweepError::Fronts(error) => error.map_place(|at| area.place_for_message(at)).into(),
            other => Self::Fault(other.to_string()),
        }
    }

    pub(crate) fn of_decomposition(error: gbd_decomp::Error, area: &Area) -> Self {
        use gbd_decomp::Error::{Inconsistent, Space, Unswept as Missed};
        match error {
            Space(error) => error.into(),
            Missed(error) => Unswept::at(area.place_for_message(error.place())).into(),
            Inconsistent(place) => Self::Inconsistent(area.place_for_message(place)),
            other => Self::Fault(other.to_string()),
        }
    }

    pub(crate) fn of_tours(error: sweep_tours::Error, area: &Area) -> Self {
        match error.map_place(|at| area.place_for_message(at)) {
            sweep_tours::Error::Probability(error) => error.into(),
            error @ (sweep_tours::Error::NoPath(_) | sweep_tours::Error::BelowFloor) => {
                Self::Fault(error.to_string())
            }
            error => Self::Tours(error),
        }
    }

    pub(crate) fn of_team(error: sweep_team::Error, area: &Area) -> Self {
        use sweep_team::Error::{Decomposition, FleetTooSmall, Spacing, TooLarge};
        match error {
            Spacing(error) => error.into(),
            Decomposition(error) => Self::of_decomposition(error, area),
            FleetTooSmall { fleet, smallest, .. } => {
                Self::FleetTooSmall { fleet, needed: smallest, probability: None }
            }
            TooLarge => Self::TooManyRobots,
            other => Self::Fault(other.to_string()),
        }
    }
}

fn needs(robots: u64, probability: Option<f64>) -> String {
    match probability {
        Some(probability) => format!("probability {probability} takes {robots} robots"),
        None => format!("this sweep takes at least {robots}, however low the probability"),
    }
}
