//! Lines that stand for an area: those that end where they start, or near it.

use geo_types::Coord;

use crate::coordinates::{Crs, Stated};
use crate::layer::Layer;
use crate::rings;

pub(crate) const METRES_PER_DEGREE: f64 = 111_200.0;

/// How a line ends.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Ending {
    Closed,
    /// As a walked outline does.
    NearlyClosed,
    Open,
}

impl Ending {
    /// A line is nearly closed if its gap is at most the area that it would enclose over its length:
    /// a quarter of the side for a square, and half the width for a strip. That needs no unit, and
    /// leaves open a track that goes out and comes back the same way.
    pub(crate) fn of(line: &[Coord], in_degrees: bool) -> Self {
        let [first, _, _, .., last] = *line else { return Self::Open };
        if first == last {
            return Self::Closed;
        }
        let scale = scale_at(first, in_degrees);
        let length: f64 = line.windows(2).map(|leg| distance(leg[0], leg[1], scale)).sum();
        let area = rings::signed_area(line).abs() * scale.x * scale.y;
        if distance(first, last, scale) * length <= area { Self::NearlyClosed } else { Self::Open }
    }
}

/// From a line's end to its start, in words, where the unit is known.
pub(crate) fn gap(line: &[Coord], in_degrees: bool) -> Option<String> {
    let (&first, &last) = line.first().zip(line.last()).filter(|_| in_degrees)?;
    let metres = distance(first, last, scale_at(first, true));
    Some(format!("{metres:.*} m", usize::from(metres < 9.95)))
}

/// Whether a layer seems to hold longitudes and latitudes. Outlines are needed before that is
/// decided, since only they count in the decision.
pub(crate) fn seems_in_degrees(layer: &Layer, crs: Option<Crs>) -> bool {
    let says_so = match (&layer.stated, crs) {
        (_, Some(Crs::Planar)) => false,
        (Stated::System(system), _) => system.is_in_degrees(),
        (Stated::UsuallyDegrees, _) | (_, Some(Crs::LonLat)) => true,
        _ => false,
    };
    says_so && layer.shapes.iter().map(|shape| shape.outline()[0]).all(|p| p.y.abs() <= 90.0)
}

fn scale_at(place: Coord, in_degrees: bool) -> Coord {
    match in_degrees {
        true => Coord { x: place.y.to_radians().cos(), y: 1.0 } * METRES_PER_DEGREE,
        false => Coord { x: 1.0, y: 1.0 },
    }
}

fn distance(a: Coord, b: Coord, scale: Coord) -> f64 {
    ((a.x - b.x) * scale.x).hypot((a.y - b.y) * scale.y)
}
