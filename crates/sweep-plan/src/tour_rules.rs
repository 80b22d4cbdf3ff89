use std::ops::Range;

use geo_types::Coord;

use crate::Waypoint;

/// What tours must keep to, beside the top speed. Places are on the plan's plane, and times are
/// seconds.
///
/// It is plain data, and building one checks nothing.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct TourRules {
    bases: Vec<Coord>,
    endurance: Option<f64>,
    turnaround: f64,
    acceleration: Option<f64>,
    fly_over: bool,
    separation: Option<f64>,
}

impl TourRules {
    /// Tours that start and end anywhere, stay in the free space, and have no other limit.
    pub fn new() -> Self {
        Self::default()
    }

    /// Each robot starts and ends at one of these places.
    ///
    /// A base outside the free space is joined by one straight leg to the nearest point of it.
    #[must_use]
    pub fn with_bases(self, bases: Vec<Coord>) -> Self {
        Self { bases, ..self }
    }

    /// No sortie lasts longer than this.
    #[must_use]
    pub fn with_endurance(self, seconds: f64) -> Self {
        Self { endurance: Some(seconds), ..self }
    }

    /// A robot stays on the ground for at least this long between two sorties.
    #[must_use]
    pub fn with_turnaround(self, seconds: f64) -> Self {
        Self { turnaround: seconds, ..self }
    }

    /// Robots come to rest at every corner, and speed up and slow down at this rate.
    ///
    /// At a top speed `v`, a straight run of length `d` then takes at least `d/v + v/a`, or
    /// `2 sqrt(d/a)` if `d < v²/a`. Between waypoints a route still shows steady motion.
    #[must_use]
    pub fn with_acceleration(self, acceleration: f64) -> Self {
        Self { acceleration: Some(acceleration), ..self }
    }

    /// Legs that do not search may cross anything.
    #[must_use]
    pub fn with_fly_over(self) -> Self {
        Self { fly_over: true, ..self }
    }

    /// Robots that are away from their bases stay at least this far apart.
    #[must_use]
    pub fn with_separation(self, distance: f64) -> Self {
        Self { separation: Some(distance), ..self }
    }

    /// Where tours start and end. With none, they do so anywhere.
    pub fn bases(&self) -> &[Coord] {
        &self.bases
    }

    /// The longest that a sortie may last.
    pub fn endurance(&self) -> Option<f64> {
        self.endurance
    }

    /// The least time on the ground between two sorties; 0 unless it was set.
    pub fn turnaround(&self) -> f64 {
        self.turnaround
    }

    /// The acceleration, if robots come to rest at corners.
    pub fn acceleration(&self) -> Option<f64> {
        self.acceleration
    }

    /// Whether legs that do not search may cross anything.
    pub fn flies_over(&self) -> bool {
        self.fly_over
    }

    /// The least distance between two robots that are away from their bases.
    pub fn separation(&self) -> Option<f64> {
        self.separation
    }

    /// The waypoints of each of a route's sorties, from take-off to landing.
    ///
    /// A robot's base is its first waypoint. It is on the ground between two consecutive waypoints
    /// that are exactly there and have no front, so passing over the base is no landing. A route
    /// that starts at no base is one sortie, and one with no legs is none.
    ///
    /// ```
    /// use sweep_plan::{TourRules, Waypoint};
    ///
    /// let route = [(0., 0.), (5., 5.), (10., 0.), (70., 0.), (79., 9.), (88., 0.)]
    ///     .map(|(time, x)| Waypoint::new(time, None, (x, 0.0).into()));
    /// let rules = TourRules::new().with_bases(vec![(0.0, 0.0).into()]);
    /// assert_eq!(rules.sorties(&route), [0..3, 3..6]);
    /// ```
    pub fn sorties(&self, route: &[Waypoint]) -> Vec<Range<usize>> {
        let base = route.first().map(Waypoint::point).filter(|start| self.bases.contains(start));
        let is_down = |at: &Waypoint| Some(at.point()) == base && at.front().is_none();
        let mut end = 0;
        let ranges = route.chunk_by(|from, to| !(is_down(from) && is_down(to))).map(|sortie| {
            end += sortie.len();
            end - sortie.len()..end
        });
        ranges.filter(|sortie| sortie.len() > 1).collect()
    }
}
