use std::sync::Mutex;

use rayon::prelude::*;
use sweep_team::Model;

use crate::plan::TourTradeoff;
use crate::tours::TourError;
use crate::{Error, Options, Planner, Sensor, TourGoal, TourRules, Tradeoff};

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
        let (solver, done) = (self.solver(), Mutex::new(0));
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
        // Collected whole, so that threads do not decide which error is reported. The fuse stops
        // them all if `progress` unwinds.
        fleets.par_iter().map(row).panic_fuse().collect::<Vec<_>>().into_iter().collect()
    }

    /// The quickest tours that are found for each of these fleets, as by [`tours`](Self::tours).
    /// A row is never slower than that of a smaller fleet before it, whose tours it could fly.
    ///
    /// # Errors
    /// As [`tours`](Self::tours). A fleet that is too small for the regions or bases is no error.
    pub fn tour_tradeoff(
        &self,
        sensor: impl Sensor,
        probability: f64,
        fleets: impl IntoIterator<Item = u64>,
        rules: &TourRules,
        options: &Options,
    ) -> Result<Vec<TourTradeoff>, Error> {
        let (planner, fleets) = (self.tour_planner(rules, options)?, Vec::from_iter(fleets));
        let mut rows: Vec<TourTradeoff> = Vec::new();
        // The row of the quickest fleet so far.
        let mut best: Option<TourTradeoff> = None;
        for &robots in &fleets {
            let before = rows.last().map_or(0, TourTradeoff::robots);
            best = best.filter(|_| before <= robots);
            // Once twice the fleet has gained nothing, larger ones are not planned.
            let is_settled = best.as_ref().is_some_and(|best| before / 2 > best.robots());
            let progress = |done, total| {
                (options.progress)(rows.len() as u64 * total + done, fleets.len() as u64 * total)
            };
            match (!is_settled)
                .then(|| planner.plan(&sensor, TourGoal::quickest(probability, robots), &progress))
            {
                Some(Ok(tours)) => {
                    let (duration, distance) =
                        (tours.routes().duration(), tours.routes().distance());
                    let so_far = best.as_ref().and_then(TourTradeoff::duration);
                    if so_far.is_none_or(|so_far| duration < so_far * (1.0 - 1e-9)) {
                        best = Some(TourTradeoff::new(
                            robots,
                            Some(duration),
                            distance,
                            tours.sorties(),
                        ));
                    }
                }
                None
                | Some(Err(
                    TourError::TooFewForRegions { .. } | TourError::TooFewForBases { .. },
                )) => {}
                Some(Err(error)) => return Err(Error::of_tours(error, &self.area)),
            }
            let row = |best: &TourTradeoff| {
                Some(TourTradeoff::new(robots, best.duration(), best.distance()?, best.sorties()?))
            };
            rows.push(
                best.as_ref().and_then(row).unwrap_or(TourTradeoff::new(robots, None, 0.0, 0)),
            );
        }
        Ok(rows)
    }
}
