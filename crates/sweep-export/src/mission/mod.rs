//! Missions for autopilots: a route's corners, at one speed, with holds that keep a team in line.

mod fleet;
mod holds;
mod mavlink;
mod motion;
mod options;
mod path;
pub(crate) mod qgc_plan;
mod standing;
pub(crate) mod waypoints;
pub(crate) mod wpml;

use geo_types::Coord;
use sweep_frame::Geofence;
use sweep_plan::RobotId;

pub(crate) use self::fleet::make_missions;
pub use self::options::Autopilot;
pub(crate) use self::options::{DEFAULT_ALTITUDE, MissionOptions};

/// What one file holds: one robot's route, or one sortie of it.
pub(crate) struct Mission<'a> {
    pub(crate) robot: RobotId,
    /// The sortie's number, if it flies from a base. It then lands at its last point.
    pub(crate) sortie: Option<usize>,
    /// Never empty. The first is above home.
    points: Vec<MissionPoint>,
    speed: Option<f64>,
    /// How near a point the vehicle must come before it turns to the next, in metres.
    acceptance_radius: f64,
    options: &'a MissionOptions,
    geofence: Option<&'a Geofence>,
}

#[derive(Clone, Copy)]
struct MissionPoint {
    lonlat: Coord,
    altitude: f64,
    /// Whole seconds to wait there.
    hold: f64,
}

impl Mission<'_> {
    /// For formats that must name a speed, even if the plan has none.
    fn speed_or_default(&self) -> f64 {
        self.speed.unwrap_or(5.0)
    }
}
