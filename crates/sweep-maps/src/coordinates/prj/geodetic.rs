//! The datum of a system in well-known text.

use super::super::datum::{Datum, key};
use super::super::epsg;
use super::tree::Node;

/// Files give it in degrees or in grads, whatever unit they name.
const PARIS: f64 = 2.337_229_17;
/// Files round an ellipsoid's radii by less than this many metres.
const SAME_RADIUS: f64 = 2.0;
/// And the difference between its radii by less than this.
const SAME_FLATTENING: f64 = 0.15;

/// `base` is the geographic system, `bound` any `BOUNDCRS` around it, and `registered` the datum
/// that the whole system's code implies.
pub(super) fn datum(
    base: &Node,
    bound: Option<&Node>,
    registered: Option<&Datum>,
) -> Result<Datum, String> {
    let node = base.child("DATUM GEODETICDATUM TRF ENSEMBLE").ok_or("there is no datum")?;
    let (major, minor) = radii(node).ok_or("there is no ellipsoid of the Earth")?;
    let meridian = match base.child("PRIMEM PRIMEMERIDIAN") {
        Some(prime) if key(prime.name()) == "paris" => PARIS,
        Some(prime) => {
            // The older spellings give degrees, whatever the system's unit.
            let inherited = degrees_in_unit(base).filter(|_| !base.is("GEOGCS"));
            let unit = degrees_in_unit(prime).or(inherited).unwrap_or(1.0);
            prime.number(1).ok_or("the prime meridian is not a number")? * unit
        }
        None => 0.0,
    };
    // GDAL names so the datum of a PROJ string, and may add "using towgs84=...".
    let name = key(node.name());
    let name = if name.starts_with("unknownbasedonwgs84") { "wgs84" } else { &name };
    let known = [
        node.code().and_then(epsg::datum_with_code),
        base.code().and_then(epsg::system).map(|(_, datum)| datum),
        epsg::datum_named(name),
        registered.cloned(),
        epsg::datum_named(&key(base.name())),
    ];
    let has_ellipsoid = |datum: &Datum| {
        (datum.major - major).abs() < SAME_RADIUS
            && ((datum.major - datum.minor) - (major - minor)).abs() < SAME_FLATTENING
    };
    // Esri has one name for a datum and its twin on another prime meridian.
    let has_other_meridian = |datum: &Datum| (datum.meridian - meridian).abs() > 1e-4;
    let fitting = known.into_iter().flatten().filter(has_ellipsoid);
    let shifts = fitting.min_by_key(has_other_meridian).map(|datum| datum.shifts);
    let stated = match (node.child("TOWGS84"), bound) {
        (Some(list), _) => Some(to_wgs84(list).ok_or("TOWGS84 is not 3 or 7 numbers")?),
        (None, bound) => bound.and_then(abridged_transformation),
    };
    let stated = stated.map(|numbers| {
        let count = if numbers[3..] == [0.0; 4] { 3 } else { 7 };
        // Adding 0 turns -0 into 0.
        let written =
            numbers[..count].iter().map(|n| (((n * 1e6).round() + 0.0) / 1e6).to_string());
        written.collect::<Vec<_>>().join(",")
    });
    Ok(Datum { major, minor, meridian, shifts: shifts.unwrap_or_default(), stated })
}

/// Exactly 1 for a degree, however the file rounds it.
pub(super) fn degrees_in_unit(node: &Node) -> Option<f64> {
    let degrees = node.unit()?.to_degrees();
    Some(if (degrees - 1.0).abs() < 1e-4 { 1.0 } else { degrees })
}

fn radii(datum: &Node) -> Option<(f64, f64)> {
    let ellipsoid = datum.child("SPHEROID ELLIPSOID")?;
    let major = ellipsoid.number(1)? * ellipsoid.unit().unwrap_or(1.0);
    let inverse_flattening = ellipsoid.number(2)?;
    let minor = if inverse_flattening == 0.0 { major } else { major - major / inverse_flattening };
    [major, minor].iter().all(|radius| (6.3e6..6.4e6).contains(radius)).then_some((major, minor))
}

fn to_wgs84(list: &Node) -> Option<[f64; 7]> {
    let count = if list.text(3).is_empty() { 3 } else { 7 };
    let mut numbers = [0.0; 7];
    for (index, number) in numbers.iter_mut().enumerate().take(count) {
        *number = plausible(list.number(index)?)?;
    }
    Some(numbers)
}

/// WKT2's form of `TOWGS84`. A shift by a grid file, or to another datum, gives `None`.
fn abridged_transformation(bound: &Node) -> Option<[f64; 7]> {
    let target = bound.child("TARGETCRS")?.child(super::GEOGRAPHIC)?;
    datum(target, None, None).ok().filter(Datum::is_wgs84)?;
    let transformation = bound.child("ABRIDGEDTRANSFORMATION")?;
    let method = key(transformation.child("METHOD")?.name());
    let sense = if method.starts_with("coordinateframe") { -1.0 } else { 1.0 };
    let mut numbers = None;
    for parameter in transformation.children("PARAMETER") {
        let value = parameter.number(1)?;
        let (index, value) = match key(parameter.name()).as_str() {
            "xaxistranslation" => (0, value),
            "yaxistranslation" => (1, value),
            "zaxistranslation" => (2, value),
            "xaxisrotation" => (3, sense * value),
            "yaxisrotation" => (4, sense * value),
            "zaxisrotation" => (5, sense * value),
            "scaledifference" => (6, (value - 1.0) * 1e6),
            _ => return None,
        };
        numbers.get_or_insert([0.0; 7])[index] = plausible(value)?;
    }
    numbers
}

/// No datum is this many metres, seconds of arc or parts per million from WGS84.
fn plausible(number: f64) -> Option<f64> {
    (number.abs() < 1e5).then_some(number)
}
