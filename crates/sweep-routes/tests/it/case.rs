//! A map, a schedule and a sensor, and the checks that all their routes must pass.

use std::sync::Arc;

use gbd_decomp::Decomposition;
use sensing::{Sensor, Spacing};
use sweep_geom::geo_types::Coord;
use sweep_geom::{FreeSpace, Schedule};
use sweep_plan::{Clock, LegKind, Model, Routes, position_at};
use sweep_routes::Router;
use sweep_team::Solver;
use sweep_verify::{Task, Verifier};

pub const PROBABILITY: f64 = 0.8;
pub const MISSION: Clock = Clock::Mission { speed: 2.0 };

/// Sees everything within a range, and nothing beyond.
pub struct Disc(pub f64);

/// Alone it never reaches the probability beyond its own place, so robots go along the walls.
pub struct Faint(pub f64);

impl Sensor for Disc {
    fn rho(&self, range: f64) -> f64 {
        if range <= self.0 { 1.0 } else { 0.0 }
    }
}

impl Sensor for Faint {
    fn rho(&self, range: f64) -> f64 {
        if range == 0.0 { PROBABILITY } else { 0.7 * Disc(self.0).rho(range) }
    }
}

pub struct Case {
    pub cells: Arc<Decomposition>,
    pub sensor: Box<dyn Sensor>,
    pub spacing: Spacing,
    pub tolerance: f64,
}

impl Case {
    pub fn new(
        space: &FreeSpace,
        schedule: impl Schedule + 'static,
        sensor: impl Sensor + 'static,
    ) -> Self {
        Self::of(Decomposition::new(space, schedule).unwrap(), Box::new(sensor))
    }

    pub fn of(cells: Decomposition, sensor: Box<dyn Sensor>) -> Self {
        let spacing = Spacing::new(&*sensor, PROBABILITY).unwrap();
        Self { cells: Arc::new(cells), sensor, spacing, tolerance: 0.01 }
    }

    pub fn router(&self, clock: Clock) -> Router<'static> {
        Router::new(self.cells.clone(), self.spacing).tolerance(self.tolerance).clock(clock)
    }

    pub fn cell_robots(&self) -> Vec<u64> {
        let team = Solver::new(&self.cells).on_front_with_least_travel(self.spacing);
        team.unwrap().cell_robots().to_vec()
    }

    pub fn region_robots(&self) -> Vec<u64> {
        let team = Solver::new(&self.cells).redeployed(self.spacing).unwrap();
        team.peaks().iter().map(|peak| peak.robots()).collect()
    }

    pub fn on_front(&self, clock: Clock) -> Routes {
        self.router(clock).on_front(&self.cell_robots()).unwrap()
    }

    pub fn redeployed(&self, clock: Clock, spare: u64) -> Routes {
        self.router(clock).redeployed(&self.region_robots(), spare).unwrap()
    }

    /// Checks both models on both clocks, and larger fleets.
    pub fn check_all(&self) -> Result<(), String> {
        let team = Solver::new(&self.cells).on_front(self.spacing).unwrap().robots();
        let least: u64 = self.region_robots().iter().sum();
        let on_front = [Clock::Schedule, MISSION].map(|clock| self.on_front(clock));
        let redeployed = [Clock::Schedule, MISSION].map(|clock| self.redeployed(clock, 0));
        for (on_front, redeployed) in on_front.iter().zip(&redeployed) {
            self.verify(on_front, Model::OnFront, team)?;
            self.verify(redeployed, Model::Redeployed, least)?;
        }
        for spare in [(team - least) / 2, team - least] {
            let routes = self.redeployed(MISSION, spare);
            let fielded = (routes.robot_count() as u64).clamp(least, least + spare);
            self.verify(&routes, Model::Redeployed, fielded)?;
            let is_whole_team = least + spare == team;
            if routes.duration() > redeployed[1].duration()
                || (is_whole_team && routes.duration() > on_front[1].duration())
            {
                return Err(format!("{spare} spare robots make the mission too long"));
            }
        }
        Ok(())
    }

    pub fn verify(&self, routes: &Routes, model: Model, fleet: u64) -> Result<(), String> {
        let task = Task::new(self.cells.space(), self.cells.schedule(), &*self.sensor, PROBABILITY);
        let verifier = Verifier::new().with_effort(0.01);
        let report = verifier.routes(&task.with_model(model).with_fleet(fleet), routes);
        match report.faults().first() {
            Some(fault) => Err(format!("{model:?} on {:?}: {fault}", routes.clock())),
            None => check_positions(routes),
        }
    }
}

/// Checks that the quick way to find everyone agrees with the routes, at waypoints and between.
fn check_positions(routes: &Routes) -> Result<(), String> {
    let all = routes.to_waypoints().unwrap();
    let between = (-1..=18).map(|step| routes.start() + routes.duration() * f64::from(step) / 17.0);
    let route = &all[all.len() / 2];
    let at_waypoints = route.iter().step_by(1 + route.len() / 8).map(|waypoint| waypoint.time());
    for time in between.chain(at_waypoints) {
        for (route, found) in all.iter().zip(routes.positions_at(time).unwrap()) {
            match (position_at(route, time), found) {
                (None, None) => (),
                (Some(wanted), Some(found)) if distance(wanted, found) < 1e-6 => (),
                pair => return Err(format!("positions differ at time {time}: {pair:?}")),
            }
        }
    }
    Ok(())
}

/// The points of each transfer, robot by robot.
pub fn transfers(routes: &Routes) -> Vec<Vec<Coord>> {
    let mut found: Vec<Vec<Coord>> = Vec::new();
    for route in routes.to_waypoints().unwrap() {
        for leg in route.windows(2).filter(|leg| leg[0].leg_to(&leg[1]) == LegKind::Transfer) {
            if leg[0].front().is_some() {
                found.push(vec![leg[0].point()]);
            }
            found.last_mut().unwrap().push(leg[1].point());
        }
    }
    found.iter_mut().for_each(Vec::dedup);
    found
}

pub fn distance(from: Coord, to: Coord) -> f64 {
    (to.x - from.x).hypot(to.y - from.y)
}
