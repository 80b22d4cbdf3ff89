//! Where a searching leg goes through a probe.

use geo_types::Coord;
use sweep_plan::{RobotId, Waypoint};

use crate::geometry::{End, Scene, Stretch, between, norm, root};

/// A robot that searches through a probe.
#[derive(Clone, Copy)]
pub(crate) struct Pass {
    pub robot: RobotId,
    /// Its distance from the probe's first end.
    pub offset: f64,
    /// How far it moves within a rounding error of the front's time. That counts only on a leg that
    /// lies all but along the front, where the offset is so much less certain.
    pub slack: f64,
    /// When it passes on the routes' clock, or NaN if it is so close to a wall that it may belong
    /// to the next piece.
    pub clock: f64,
}

impl Pass {
    /// By place along the probe, with ties in a fixed order.
    pub(super) fn compare(&self, other: &Self) -> std::cmp::Ordering {
        let by_place = self.offset.total_cmp(&other.offset).then(self.robot.cmp(&other.robot));
        by_place.then(self.clock.total_cmp(&other.clock)).then(self.slack.total_cmp(&other.slack))
    }
}

pub(super) fn front(waypoint: &Waypoint) -> f64 {
    waypoint.front().unwrap_or(f64::NAN)
}

/// A robot on a searching leg, at some time of the schedule.
pub(super) struct Position<'a> {
    leg: &'a [Waypoint],
    fraction: f64,
    pub point: Coord,
}

impl<'a> Position<'a> {
    /// On a leg whose front rises through `time`.
    pub fn new(leg: &'a [Waypoint], time: f64) -> Self {
        let fraction = (time - front(&leg[0])) / (front(&leg[1]) - front(&leg[0]));
        Self { leg, fraction, point: between(leg[0].point(), leg[1].point(), fraction) }
    }

    /// Its pass, if it is on this probe.
    pub fn on(&self, scene: &Scene, probe: &Stretch, robot: RobotId) -> Option<Pass> {
        let (from, to) = (&self.leg[0], &self.leg[1]);
        let middle = probe.alongs[0].midpoint(probe.alongs[1]);
        let offset =
            |along| scene.length(probe.time, probe.alongs[0], scene.on_lap_of(along, middle));
        let depth = |offset: f64| offset.min(probe.length - offset);
        let foot = scene.foot(probe.time, self.point)?;
        let place = offset(foot);
        let clock = from.time() + (to.time() - from.time()) * self.fraction;
        let slack = from.distance_to(to) * scene.instant() / (front(to) - front(from));
        let pass = |offset: f64, clock| {
            Some(Pass { robot, offset: offset.clamp(0.0, probe.length), slack, clock })
        };
        let doubt = 2.0 * scene.allowance + slack;
        if probe.ends[0] == End::Seam || depth(place) > doubt {
            return pass(place, clock);
        }
        // So near to an end, the robot may be behind the wall. The leg's own crossing tells.
        let crossing = (depth(place) >= -doubt).then(|| self.crossing(scene, probe.time))?;
        let Some(crossing) = crossing else { return pass(place, f64::NAN) };
        // A piece that runs nearly all the way round has its two ends side by side, and the crossing
        // says at which of them the robot is. It does not say where: on a leg that lies nearly along
        // the front, it can be far from the robot's place.
        let crossing = scene.on_lap_of(crossing, middle);
        let beside = scene.length(probe.time, probe.alongs[0], scene.on_lap_of(foot, crossing));
        let place = if depth(beside) >= -doubt { beside } else { place };
        let (crossing, rounding) = (offset(crossing), scene.walls.rounding.max(slack));
        let clock = if depth(crossing) > rounding { clock } else { f64::NAN };
        let is_walled_off = probe.ends[usize::from(crossing > 0.0)] == End::Wall;
        pass(place, clock).filter(|_| depth(crossing) >= -rounding || !is_walled_off)
    }

    /// The `along` at which the leg itself crosses the front. Unlike the robot's place at that time,
    /// this is surely on the robot's side of every wall.
    fn crossing(&self, scene: &Scene, time: f64) -> Option<f64> {
        let point = |fraction: f64| between(self.leg[0].point(), self.leg[1].point(), fraction);
        let late = |fraction| scene.mark(point(fraction)).map_or(0.0, |mark| mark.time - time);
        let ends = [(0.0, front(&self.leg[0]) - time), (1.0, front(&self.leg[1]) - time)];
        let mark = scene.mark(point(root(ends, 1e-15 * time.abs(), late)))?;
        let miss = norm(scene.schedule.point(time, mark.along) - mark.point);
        (miss <= scene.walls.rounding).then_some(mark.along)
    }
}
