use geo_types::Coord;

/// A vehicle's geofence and rally points, as a QGroundControl `.plan` holds them.
///
/// Uploading a mission replaces the vehicle's own, so those of a map are carried into each
/// mission. Longitude is `x` and latitude is `y`, in degrees on WGS84. Altitudes are in metres.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Geofence {
    polygons: Vec<FencePolygon>,
    circles: Vec<FenceCircle>,
    breach_return: Option<(Coord, f64)>,
    rally_points: Vec<(Coord, f64)>,
}

/// A polygon of a [`Geofence`].
#[derive(Clone, Debug, PartialEq)]
pub struct FencePolygon {
    inclusion: bool,
    corners: Vec<Coord>,
}

/// A circle of a [`Geofence`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FenceCircle {
    inclusion: bool,
    center: Coord,
    radius: f64,
}

impl Geofence {
    /// One that holds nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a polygon to stay inside (`inclusion`) or outside. The first corner is not repeated.
    #[must_use]
    pub fn with_polygon(mut self, inclusion: bool, corners: Vec<Coord>) -> Self {
        self.polygons.push(FencePolygon { inclusion, corners });
        self
    }

    /// Adds a circle to stay inside (`inclusion`) or outside, with its radius in metres.
    #[must_use]
    pub fn with_circle(mut self, inclusion: bool, center: Coord, radius: f64) -> Self {
        self.circles.push(FenceCircle { inclusion, center, radius });
        self
    }

    /// Sets where a vehicle goes after it breaches the fence.
    #[must_use]
    pub fn with_breach_return(self, place: Coord, altitude: f64) -> Self {
        Self { breach_return: Some((place, altitude)), ..self }
    }

    /// Adds a place to which a vehicle may return instead of its home.
    #[must_use]
    pub fn with_rally_point(mut self, place: Coord, altitude: f64) -> Self {
        self.rally_points.push((place, altitude));
        self
    }

    /// The polygons, in the order given.
    pub fn polygons(&self) -> &[FencePolygon] {
        &self.polygons
    }

    /// The circles, in the order given.
    pub fn circles(&self) -> &[FenceCircle] {
        &self.circles
    }

    /// The breach return point and its altitude.
    pub fn breach_return(&self) -> Option<(Coord, f64)> {
        self.breach_return
    }

    /// The rally points, each with its altitude.
    pub fn rally_points(&self) -> &[(Coord, f64)] {
        &self.rally_points
    }

    /// Whether it holds nothing.
    pub fn is_empty(&self) -> bool {
        *self == Self::new()
    }
}

impl FencePolygon {
    /// Whether a vehicle must stay inside it, and not outside.
    pub fn is_inclusion(&self) -> bool {
        self.inclusion
    }

    /// Its corners. The first is not repeated.
    pub fn corners(&self) -> &[Coord] {
        &self.corners
    }
}

impl FenceCircle {
    /// Whether a vehicle must stay inside it, and not outside.
    pub fn is_inclusion(&self) -> bool {
        self.inclusion
    }

    /// Its centre.
    pub fn center(&self) -> Coord {
        self.center
    }

    /// Its radius in metres.
    pub fn radius(&self) -> f64 {
        self.radius
    }
}
