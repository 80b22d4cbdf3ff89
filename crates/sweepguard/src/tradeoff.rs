use std::sync::Mutex;

use rayon::prelude::*;
use sweep_team::{Model, Solver};

use crate::{Error, Planner, Sensor, Tradeoff};

impl Planner {
    /// The best probability for each of these fleets in both models, worked out in parallel.
    /// `progress` is told how many fleets are done, and how many there are.
    ///
    /// # Errors
    /// If the sensor sees nothing. A fleet that is too small is no error.
    pub fn tradeoff(
        &self,
        sensor: impl Sensor + Sync,
        fleets: impl IntoIterator<Item = u64>,
        progress: impl Fn(u64, u64) + Sync,
    ) -> Result<Vec<Tradeoff>, Error> {
        let fleets: Vec<u64> = fleets.into_iter().collect();
        let (solver, done) = (Solver::new(&self.cells), Mutex::new(0));
        let best = |model, fleet| match solver.best_probability(model, &sensor, fleet) {
            Ok(probability) => Ok(Some(probability)),
            Err(sweep_team::Error::FleetTooSmall { .. }) => Ok(None),
            Err(error) => Err(Error::of_team(error, &self.area)),
        };
        let row = |&robots: &u64| {
            let on_front = best(Model::OnFront, robots)?;
            let redeployed = best(Model::Redeployed, robots)?;
            // Reporting under the lock keeps the counts in order.
            if let Ok(mut done) = done.lock() {
                *done += 1;
                progress(*done, fleets.len() as u64);
            }
            Ok(Tradeoff::new(robots, on_front, redeployed))
        };
        // Collected whole, so that threads do not decide which error is reported.
        fleets.par_iter().map(row).collect::<Vec<_>>().into_iter().collect()
    }
}
