use sensing::Spacing;
use sweep_team::{Allocation, Redeployment, Solver};

use crate::{Error, Model, Planner, Sensor, SensorModel};

/// The fewest robots that guarantee a probability, from [`Planner::team`].
#[derive(Clone, Debug)]
pub struct Team<S = SensorModel> {
    pub(crate) planner: Planner,
    pub(crate) sensor: S,
    pub(crate) spacing: Spacing,
    pub(crate) solution: Solution,
    /// Robots beyond the fewest that may be used to shorten the mission.
    pub(crate) spare: u64,
    probability: f64,
}

#[derive(Clone, Debug)]
pub(crate) enum Solution {
    OnFront(Allocation),
    Redeployed(Redeployment),
}

impl<S: Sensor> Team<S> {
    pub(crate) fn solve(
        planner: &Planner,
        solver: &Solver,
        sensor: S,
        probability: f64,
        model: Model,
    ) -> Result<Self, Error> {
        let spacing = Spacing::new(&sensor, probability)?;
        let solution = match model {
            Model::OnFront => solver.on_front(spacing).map(Solution::OnFront),
            Model::Redeployed => solver.redeployed(spacing).map(Solution::Redeployed),
            other => return Err(Error::of_model(other)),
        };
        let solution = solution.map_err(|error| Error::of_team(error, &planner.area))?;
        Ok(Self { planner: planner.clone(), sensor, spacing, solution, probability, spare: 0 })
    }

    /// The fewest robots that will do.
    pub fn robots(&self) -> u64 {
        match &self.solution {
            Solution::OnFront(allocation) => allocation.robots(),
            Solution::Redeployed(redeployment) => redeployment.robots(),
        }
    }

    /// The probability that every point is guaranteed.
    pub fn probability(&self) -> f64 {
        self.probability
    }

    /// Whether robots may leave the front.
    pub fn model(&self) -> Model {
        match self.solution {
            Solution::OnFront(_) => Model::OnFront,
            Solution::Redeployed(_) => Model::Redeployed,
        }
    }

    /// How far a robot may be from a wall, and from its neighbour.
    pub fn spacing(&self) -> Spacing {
        self.spacing
    }

    /// The robots that each region needs, in the order of the free space's regions.
    pub fn robots_by_region(&self) -> Vec<u64> {
        let cells = &self.planner.cells;
        match &self.solution {
            Solution::OnFront(allocation) => {
                let mut robots = vec![0; cells.space().region_count()];
                for &id in allocation.proof() {
                    robots[cells.cell(id).region().index()] += allocation.demands()[id.index()];
                }
                robots
            }
            Solution::Redeployed(team) => team.peaks().iter().map(|peak| peak.robots()).collect(),
        }
    }

    /// The same team, out of a fleet of this many. With redeployment, routes on the mission clock
    /// use as many of the spare robots as shorten the mission. Otherwise they stay at home.
    ///
    /// # Errors
    /// If the fleet is smaller than the team.
    pub fn with_fleet(self, fleet: u64) -> Result<Self, Error> {
        let (needed, probability) = (self.robots(), Some(self.probability));
        if fleet < needed {
            return Err(Error::FleetTooSmall { fleet, needed, probability });
        }
        let spare = match self.solution {
            Solution::OnFront(_) => 0,
            Solution::Redeployed(_) => fleet - needed,
        };
        Ok(Self { spare, ..self })
    }
}
