//! The transverse Mercator projection of WGS84 at scale 1, by Krüger's series.
//!
//! Five terms leave an error under a micrometre within 1,000 km of the central meridian.
//!
//! `proj4rs` has this projection too, but every vertex of a map goes through it, and ours takes half
//! the time: 190 ns a point against 390 ns for its `etmerc` (0.3, the best of 15 runs of 200,000
//! points). The inverse, which only routes need, takes 370 ns against 310 ns.

use geo_types::Coord;

use crate::frame::finite;

const FLATTENING: f64 = 1.0 / 298.257_223_563;
const E2: f64 = FLATTENING * (2.0 - FLATTENING);
/// The third flattening, and its powers.
const N: f64 = FLATTENING / (2.0 - FLATTENING);
const N2: f64 = N * N;
const N3: f64 = N2 * N;
const N4: f64 = N2 * N2;
const N5: f64 = N4 * N;
/// The radius of a circle as long as a meridian.
const RADIUS: f64 = 6_378_137.0 / (1.0 + N) * (1.0 + N2 / 4.0 + N4 / 64.0);
const FORWARD: [f64; 5] = [
    N / 2.0 - 2.0 * N2 / 3.0 + 5.0 * N3 / 16.0 + 41.0 * N4 / 180.0 - 127.0 * N5 / 288.0,
    13.0 * N2 / 48.0 - 3.0 * N3 / 5.0 + 557.0 * N4 / 1440.0 + 281.0 * N5 / 630.0,
    61.0 * N3 / 240.0 - 103.0 * N4 / 140.0 + 15061.0 * N5 / 26880.0,
    49561.0 * N4 / 161_280.0 - 179.0 * N5 / 168.0,
    34729.0 * N5 / 80640.0,
];
const INVERSE: [f64; 5] = [
    N / 2.0 - 2.0 * N2 / 3.0 + 37.0 * N3 / 96.0 - N4 / 360.0 - 81.0 * N5 / 512.0,
    N2 / 48.0 + N3 / 15.0 - 437.0 * N4 / 1440.0 + 46.0 * N5 / 105.0,
    17.0 * N3 / 480.0 - 37.0 * N4 / 840.0 - 209.0 * N5 / 4480.0,
    4397.0 * N4 / 161_280.0 - 11.0 * N5 / 504.0,
    4583.0 * N5 / 161_280.0,
];
/// From the conformal latitude to the geodetic one.
const GEODETIC: [f64; 5] = [
    2.0 * N - 2.0 * N2 / 3.0 - 2.0 * N3 + 116.0 * N4 / 45.0 + 26.0 * N5 / 45.0,
    7.0 * N2 / 3.0 - 8.0 * N3 / 5.0 - 227.0 * N4 / 45.0 + 2704.0 * N5 / 315.0,
    56.0 * N3 / 15.0 - 136.0 * N4 / 35.0 - 1262.0 * N5 / 105.0,
    4279.0 * N4 / 630.0 - 332.0 * N5 / 35.0,
    4174.0 * N5 / 315.0,
];
/// The series diverge towards the two points of the equator that are 90° from the meridian.
const MAX_EASTING: f64 = 1.5;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct TransverseMercator {
    center: Coord,
    center_northing: f64,
}

impl TransverseMercator {
    pub(crate) fn new(center: Coord) -> Self {
        Self { center, center_northing: project(0.0, center.y.to_radians()).y }
    }

    pub(crate) fn center(&self) -> Coord {
        self.center
    }

    pub(crate) fn forward(&self, lonlat: Coord) -> Option<Coord> {
        if !(lonlat.x.abs() <= 540.0 && lonlat.y.abs() <= 90.0) {
            return None;
        }
        // Whole turns come off before the centre does, so that 180 and -180 give the same bits.
        let turns = ((lonlat.x - self.center.x) / 360.0).round();
        let east = (lonlat.x - 360.0 * turns) - self.center.x;
        let point = project(east.to_radians(), lonlat.y.to_radians());
        (point.x.abs() <= MAX_EASTING)
            .then_some(Coord { x: RADIUS * point.x, y: RADIUS * (point.y - self.center_northing) })
    }

    pub(crate) fn inverse(&self, point: Coord) -> Option<Coord> {
        let (north, east) = (point.y / RADIUS + self.center_northing, point.x / RADIUS);
        if !(east.abs() <= MAX_EASTING && north.abs() <= std::f64::consts::PI) {
            return None;
        }
        let (sin, cos) = (2.0 * north).sin_cos();
        let shift = sine_series(&INVERSE, sin, cos, (2.0 * east).sinh(), (2.0 * east).cosh());
        let (sin, cos) = (north - shift.y).sin_cos();
        let sinh = (east - shift.x).sinh();
        let conformal = sin.atan2(sinh.hypot(cos));
        let (sin2, cos2) = (2.0 * conformal).sin_cos();
        let latitude = conformal + sine_series(&GEODETIC, sin2, cos2, 0.0, 1.0).y;
        let longitude = self.center.x + sinh.atan2(cos).to_degrees();
        let turns = if longitude.abs() > 180.0 { longitude.signum() } else { 0.0 };
        finite(Coord { x: longitude - 360.0 * turns, y: latitude.to_degrees() })
    }
}

/// Easting and northing in units of [`RADIUS`], from radians.
fn project(longitude: f64, latitude: f64) -> Coord {
    let (sin_lat, cos_lat) = latitude.sin_cos();
    let (sin_lon, cos_lon) = longitude.sin_cos();
    // sinh(e atanh(e sin_lat)): both arguments are small, so a few terms are exact to the last bit.
    let q = E2 * sin_lat * sin_lat;
    let terms = [11.0, 9.0, 7.0, 5.0, 3.0, 1.0];
    let a = E2 * sin_lat * terms.iter().fold(0.0, |sum, odd| sum * q + 1.0 / odd);
    let sigma = a * (1.0 + a * a * (1.0 / 6.0 + a * a / 120.0));
    // The point's direction on the conformal sphere.
    let up = sin_lat * (1.0 + sigma * sigma).sqrt() - sigma;
    let (out, side) = (cos_lat * cos_lon, cos_lat * sin_lon);
    let scale = 1.0 / (up * up + out * out).sqrt();
    let (sin, cos, sinh) = (up * scale, out * scale, side * scale);
    let cosh = (1.0 + sinh * sinh).sqrt();
    let (sin2, cos2) = (2.0 * sin * cos, cos * cos - sin * sin);
    let shift = sine_series(&FORWARD, sin2, cos2, 2.0 * sinh * cosh, 1.0 + 2.0 * sinh * sinh);
    let asinh = (sinh.abs() + sinh * sinh / (1.0 + cosh)).ln_1p().copysign(sinh);
    Coord { x: asinh + shift.x, y: up.atan2(out) + shift.y }
}

/// The sum of `terms[k - 1] sin(k z)` for `z = a + ib`, from the functions of `a` and `b`, by
/// Clenshaw's recurrence. The real part is `y` and the imaginary part is `x`.
fn sine_series(terms: &[f64; 5], sin: f64, cos: f64, sinh: f64, cosh: f64) -> Coord {
    let times = |a: Coord, b: Coord| Coord { y: a.y * b.y - a.x * b.x, x: a.y * b.x + a.x * b.y };
    let twice_cos = Coord { y: 2.0 * cos * cosh, x: -2.0 * sin * sinh };
    let (mut last, mut before) = (Coord::zero(), Coord::zero());
    for &term in terms.iter().rev() {
        (last, before) = (times(twice_cos, last) - before + Coord { y: term, x: 0.0 }, last);
    }
    times(Coord { y: sin * cosh, x: cos * sinh }, last)
}
