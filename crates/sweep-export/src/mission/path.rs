//! A route without its timetable: the corners, and where the robot may have to wait.

use geo_types::Coord;
use sweep_plan::{LegKind, Waypoint};

use crate::reading::Kind;
use crate::shapes::{distance_to_segment, norm, route_length, runs, simplify};

/// MAVLink holds a place to about a centimetre, so a bend of less than this, in metres, is none.
const RESOLUTION: f64 = 0.005;

/// Holds are whole seconds, so a wait shorter than this is none.
const LEAST_WAIT: f64 = 0.5;

/// A place that a mission passes through.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub(super) point: Coord,
    pub(super) altitude: f64,
    /// The length of the route up to here.
    pub(super) along: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Corner {
    pub(super) place: Place,
    /// When the plan has the robot arrive and leave.
    pub(super) times: [f64; 2],
    /// Whether the robot comes to it off the front, and leaves it on the front.
    pub(super) rejoins: bool,
}

/// The heights at which a route is flown.
pub(super) struct Altitudes {
    pub(super) search: f64,
    pub(super) transfer: f64,
    /// A shorter transfer only turns on to the next track, and is not worth a climb.
    pub(super) least_transfer: f64,
}

impl Corner {
    /// The seconds that the plan waits here, if they are enough for a hold.
    pub(super) fn wait(&self) -> Option<f64> {
        Some(self.times[1] - self.times[0]).filter(|&seconds| seconds >= LEAST_WAIT)
    }
}

/// The corners of a route that is not empty. No point of the route is more than a centimetre from
/// the path through them. A change of altitude is two corners at one point.
pub(super) fn corners(kind: Kind, route: &[Waypoint], altitudes: &Altitudes) -> Vec<Corner> {
    let places = distinct_places(kind, route, altitudes);
    let keeps_waits = match kind {
        Kind::OnFront | Kind::Redeployed => false,
        Kind::Tours => true,
    };
    let error = |from: &Corner, at: &Corner, to: &Corner| {
        distance_to_segment(at.place.point, from.place.point, to.place.point)
    };
    let (mut corners, mut from) = (vec![places[0]], 0);
    for to in 1..places.len() {
        let onward = places.get(to + 1).map(|next| next.place.altitude);
        if onward == Some(places[to].place.altitude)
            && !(keeps_waits && places[to].wait().is_some())
        {
            continue;
        }
        corners.extend(&simplify(&places[from..=to], RESOLUTION, error)[1..]);
        from = to;
        if let Some(altitude) = onward.filter(|&altitude| altitude != places[to].place.altitude) {
            // Any wait comes after the change of altitude.
            let (here, last) = (places[to], corners.len() - 1);
            corners[last] = Corner { times: [here.times[0]; 2], rejoins: false, ..here };
            corners.push(Corner { place: Place { altitude, ..here.place }, ..here });
        }
    }
    corners
}

/// The waypoints, with those at one place made one. Each has the altitude of the leg that leads to
/// it, and the first has that of the leg that leaves it.
fn distinct_places(kind: Kind, route: &[Waypoint], altitudes: &Altitudes) -> Vec<Corner> {
    let corner = |waypoint: &Waypoint, altitude, along| Corner {
        place: Place { point: waypoint.point(), altitude, along },
        times: [waypoint.time(); 2],
        rejoins: false,
    };
    let (mut places, mut along) = (vec![corner(&route[0], altitudes.search, 0.0)], 0.0);
    let mut legs = 0;
    for (is_transfer, run) in runs(route, |from, to| kind.leg(from, to) == LegKind::Transfer) {
        let is_at_an_end = legs == 0 || legs + run.len() == route.len();
        let is_raised =
            is_transfer && (is_at_an_end || route_length(run) >= altitudes.least_transfer);
        let altitude = if is_raised { altitudes.transfer } else { altitudes.search };
        legs += run.len() - 1;
        for leg in run.windows(2) {
            along += leg[0].distance_to(&leg[1]);
            let last = places.len() - 1;
            if norm(leg[1].point() - places[last].place.point) < RESOLUTION {
                places[last].times[1] = leg[1].time();
            } else {
                places.push(corner(&leg[1], altitude, along));
            }
        }
        let last = places.len() - 1;
        places[last].rejoins |= is_transfer;
    }
    if let [first, second, ..] = &mut places[..] {
        first.place.altitude = second.place.altitude;
    }
    places
}
