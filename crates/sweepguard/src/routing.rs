use sweep_plan::Clock;
use sweep_routes::Router;
use sweep_verify::{Report, Task, Verifier};

use crate::team::Solution;
use crate::{Error, Options, Routes, Sensor, Team};

impl<S: Sensor> Team<S> {
    /// Each robot's route, on the schedule's clock or, with a speed, on the mission's.
    ///
    /// # Errors
    /// If the speed or the tolerance is not positive, or the routes would be too large.
    pub fn routes(&self, options: &Options) -> Result<Routes, Error> {
        self.routes_and_cell_robots(options).map(|(routes, _)| routes)
    }

    /// Judges routes against this team's area, schedule, sensor, probability and size, without
    /// the planner's algorithms.
    pub fn verify(&self, routes: &Routes) -> Report {
        let cells = &self.planner.cells;
        let fielded =
            (routes.robot_count() as u64).clamp(self.robots(), self.robots() + self.spare);
        let task = Task::new(cells.space(), cells.schedule(), &self.sensor, self.probability());
        Verifier::new().routes(&task.with_model(self.model()).with_fleet(fielded), routes)
    }

    /// The routes, and each cell's robots: on the front its flow, else the most at one time.
    pub(crate) fn routes_and_cell_robots(
        &self,
        options: &Options,
    ) -> Result<(Routes, Vec<u64>), Error> {
        let router = Router::new(self.planner.cells.clone(), self.spacing)
            .tolerance(options.tolerance)
            .clock(options.speed.map_or(Clock::Schedule, |speed| Clock::Mission { speed }))
            .flow_graph(&self.planner.flow_graph)
            .progress(options.progress);
        match self.solution {
            Solution::OnFront(_) => {
                let cell_robots = self.least_travel()?;
                Ok((router.on_front(&cell_robots)?, cell_robots))
            }
            Solution::Redeployed(_) => {
                Ok(router.redeployed_with_counts(&self.robots_by_region(), self.spare)?)
            }
        }
    }

    /// On the front, the robots on each cell in the smallest team that drags the fewest idle
    /// robots along. It is slower to find than the first, so it waits until it is asked for.
    pub(crate) fn least_travel(&self) -> Result<Vec<u64>, Error> {
        let allocation = self.planner.solver().on_front_with_least_travel(self.spacing);
        let allocation = allocation.map_err(|error| Error::of_team(error, &self.planner.area))?;
        Ok(allocation.cell_robots().to_vec())
    }
}
