use geo_types::Coord;

use crate::mercator::TransverseMercator;
use crate::{FrameError, Projection};

/// How the planning plane relates to a map's own coordinates and to the Earth.
///
/// Longitude is `x` and latitude is `y`, in degrees on WGS84. A conversion gives `None` for a point
/// that has no finite image, which does not happen within the area that a frame was made for.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(try_from = "crate::saved::Saved", into = "crate::saved::Saved")
)]
pub struct Frame {
    plane: Option<TransverseMercator>,
    input: Option<Projection>,
    /// Of a planar map.
    is_in_metres: bool,
}

impl Frame {
    /// The frame of a map that is its own plane, with no place on Earth.
    pub fn planar() -> Self {
        Self::default()
    }

    /// The frame of a map that is its own plane and whose unit is known to be the metre, such as a
    /// robot's occupancy map.
    pub fn planar_in_metres() -> Self {
        Self { is_in_metres: true, ..Self::default() }
    }

    /// The frame of a map in longitude and latitude, whose plane has its origin at `center`.
    pub fn lonlat(center: Coord) -> Result<Self, FrameError> {
        if !(center.x.abs() <= 180.0 && center.y.abs() <= 90.0) {
            return Err(FrameError::Center { longitude: center.x, latitude: center.y });
        }
        Ok(Self { plane: Some(TransverseMercator::new(center)), ..Self::default() })
    }

    /// The frame of a map in `projection`, whose plane has its origin at the longitude and
    /// latitude `center`.
    pub fn projected(projection: Projection, center: Coord) -> Result<Self, FrameError> {
        Ok(Self { input: Some(projection), ..Self::lonlat(center)? })
    }

    /// Whether the plane has a place on Earth. Its unit is then the metre.
    pub fn is_geographic(&self) -> bool {
        self.plane.is_some()
    }

    /// Whether the plane's unit is known to be the metre.
    pub fn is_in_metres(&self) -> bool {
        self.is_in_metres || self.is_geographic()
    }

    /// The longitude and latitude of the plane's origin, unless the map is planar.
    pub fn center(&self) -> Option<Coord> {
        self.plane.as_ref().map(TransverseMercator::center)
    }

    /// The projection of the map's own coordinates, unless they are planar or WGS84 degrees.
    pub fn projection(&self) -> Option<&Projection> {
        self.input.as_ref()
    }

    /// Takes a point from the map's own coordinates to the plane.
    pub fn to_plane(&self, input: Coord) -> Option<Coord> {
        match (&self.plane, &self.input) {
            (None, _) => finite(input),
            (Some(plane), None) => plane.forward(input),
            (Some(plane), Some(projection)) => plane.forward(projection.to_lonlat(input)?),
        }
    }

    /// Takes a point from the plane to the map's own coordinates.
    pub fn to_input(&self, point: Coord) -> Option<Coord> {
        match (&self.plane, &self.input) {
            (None, _) => finite(point),
            (Some(plane), None) => plane.inverse(point),
            (Some(plane), Some(projection)) => projection.to_projected(plane.inverse(point)?),
        }
    }

    /// Takes a point from the plane to longitude (from -180 to 180) and latitude. A planar map
    /// gives `None`.
    pub fn to_lonlat(&self, point: Coord) -> Option<Coord> {
        self.plane.as_ref()?.inverse(point)
    }

    /// Takes a longitude and latitude to the plane. A planar map gives `None`.
    pub fn lonlat_to_plane(&self, lonlat: Coord) -> Option<Coord> {
        self.plane.as_ref()?.forward(lonlat)
    }
}

pub(crate) fn finite(point: Coord) -> Option<Coord> {
    (point.x.is_finite() && point.y.is_finite()).then_some(point)
}
