use geo_types::Coord;

/// Where a robot is at a time. It moves straight and steadily from one waypoint to the next.
#[derive(Clone, Copy)]
pub struct Waypoint {
    time: f64,
    /// NaN off the front, which keeps a waypoint to 32 bytes.
    front: f64,
    point: Coord,
}

/// What a robot does between two waypoints.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LegKind {
    /// It searches: both ends are on the front, at different times of the schedule. Only in a tour
    /// may that time fall.
    Search,
    /// It changes places or waits on a front that does not advance.
    Reposition,
    /// It travels or waits off the front: an end has no front.
    Transfer,
}

impl Waypoint {
    /// A waypoint at `time` on the routes' clock. `front` is the schedule's arrival time at `point`,
    /// or `None` while the robot is off the front.
    #[inline]
    pub fn new(time: f64, front: Option<f64>, point: Coord) -> Self {
        Self { time, front: front.unwrap_or(f64::NAN), point }
    }

    /// When the robot is here, on the routes' [`Clock`](crate::Clock).
    #[inline]
    pub fn time(&self) -> f64 {
        self.time
    }

    /// The schedule's arrival time here, or `None` while the robot is off the front.
    #[inline]
    pub fn front(&self) -> Option<f64> {
        (!self.front.is_nan()).then_some(self.front)
    }

    /// Where it is, in plane coordinates.
    #[inline]
    pub fn point(&self) -> Coord {
        self.point
    }

    /// What the robot does on the way to its next waypoint.
    #[inline]
    pub fn leg_to(&self, next: &Self) -> LegKind {
        match (self.front(), next.front()) {
            (Some(from), Some(to)) if from != to => LegKind::Search,
            (Some(_), Some(_)) => LegKind::Reposition,
            _ => LegKind::Transfer,
        }
    }

    /// The straight distance to another waypoint.
    #[inline]
    pub fn distance_to(&self, other: &Self) -> f64 {
        let Coord { x, y } = other.point - self.point;
        (x * x + y * y).sqrt()
    }
}

/// Where a route is at a time, or `None` before its first waypoint and after its last.
///
/// Of several waypoints with that very time, the last counts.
pub fn position_at(route: &[Waypoint], time: f64) -> Option<Coord> {
    let passed = route.partition_point(|waypoint| waypoint.time <= time);
    let from = route.get(passed.checked_sub(1)?)?;
    let Some(to) = route.get(passed) else { return (from.time == time).then_some(from.point) };
    Some(from.point + (to.point - from.point) * ((time - from.time) / (to.time - from.time)))
}

impl PartialEq for Waypoint {
    fn eq(&self, other: &Self) -> bool {
        (self.time, self.front(), self.point) == (other.time, other.front(), other.point)
    }
}

impl std::fmt::Debug for Waypoint {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Waypoint")
            .field("time", &self.time)
            .field("front", &self.front())
            .field("point", &self.point.x_y())
            .finish()
    }
}
