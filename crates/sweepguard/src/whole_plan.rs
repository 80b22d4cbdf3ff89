//! Copies a team into the plain data that files and pictures are made from.

use rayon::prelude::*;
use sweep_plan::{Cell, CellId, Certificate, JunctionId, Moment};

use crate::team::Solution;
use crate::{Error, Model, Options, Plan, RoutingError, Team};

impl Team {
    /// The whole plan, to save, export or verify: map, sweep, sensor, cells, proof and routes.
    ///
    /// # Errors
    /// If the schedule is your own, or [`routes`](Self::routes) fails.
    pub fn plan(&self, options: &Options) -> Result<Plan, Error> {
        let sweep = self.planner.sweep().ok_or(Error::OwnSchedule)?;
        if !(options.tolerance > 0.0 && options.tolerance.is_finite()) {
            return Err(RoutingError::BadTolerance(options.tolerance).into());
        }
        // Only routes say where a redeployed team's idle robots are.
        let (routes, cell_robots) = if options.routes || self.model() == Model::Redeployed {
            self.routes_and_cell_robots(options).map(|(routes, robots)| (Some(routes), robots))?
        } else {
            (None, self.least_travel()?)
        };
        let fielded = routes.as_ref().map_or(self.robots(), |routes| routes.robot_count() as u64);
        let routes = routes.filter(|_| options.routes);
        let area = &self.planner.area;
        let plan = Plan::new(
            area.space.clone(),
            sweep.clone(),
            self.sensor.clone(),
            self.probability(),
            self.robots(),
            self.cells(&cell_robots, options.outlines.then_some(options.tolerance))?,
            self.certificate(),
        );
        let plan = plan.with_geofence(area.geofence.clone()).with_clearance(area.clearance);
        Ok(plan.with_frame(area.frame.clone()).with_fleet(fielded).with_routes(routes))
    }

    /// With a tolerance, the cells get outlines.
    fn cells(&self, robots: &[u64], tolerance: Option<f64>) -> Result<Vec<Cell>, Error> {
        let (cells, spacing) = (&self.planner.cells, self.spacing);
        let copy = |cell: gbd_decomp::Cell| -> Result<Cell, Error> {
            let (longest, closed) = (cell.longest(), cell.is_closed());
            let demand = spacing.robots(longest, closed).map_err(|_| Error::TooManyRobots)?;
            let junctions = [cell.from(), cell.to()].map(|id| JunctionId::new(id.index()));
            let copy =
                Cell::new(cell.region(), junctions, [cell.start(), cell.end()], longest, closed)
                    .with_demand(demand)
                    .with_robots(robots[cell.id().index()]);
            Ok(copy)
        };
        let mut copies = Vec::with_capacity(robots.len());
        for cell in cells.cells() {
            copies.push(copy(cell)?);
        }
        if let Some(tolerance) = tolerance {
            copies.par_iter_mut().enumerate().for_each(|(index, copy)| {
                if let Some(cell) = cells.cell_at(index) {
                    *copy = copy.clone().with_outline(cell.outline(tolerance));
                }
            });
        }
        Ok(copies)
    }

    fn certificate(&self) -> Certificate {
        let id = |cell: gbd_decomp::CellId| CellId::new(cell.index());
        match &self.solution {
            Solution::OnFront(allocation) => {
                Certificate::Antichain(allocation.proof().iter().copied().map(id).collect())
            }
            Solution::Redeployed(team) => {
                let moment = |peak: &sweep_team::Peak| {
                    let pieces = peak.pieces().iter().map(|&(cell, length)| (id(cell), length));
                    Moment::new(peak.region(), peak.time(), pieces.collect())
                };
                Certificate::Moments(team.peaks().iter().map(moment).collect())
            }
        }
    }
}
