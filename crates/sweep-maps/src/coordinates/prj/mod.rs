//! A coordinate system as well-known text, as in a Shapefile's `.prj`: Esri's, GDAL's or WKT2.
//!
//! This is not left to the crate `proj4wkt`, which gives a PROJ string and so loses the datum's
//! name. With that crate, 40% of the EPSG systems in GDAL's spelling without codes had no datum
//! shift, and 33 were misplaced with no warning. `cargo xtask crs check` gives such counts.

mod geodetic;
mod methods;
mod tree;

use self::tree::Node;
use super::conversion::Conversion;
use super::datum::Datum;
use super::definition::Definition;
use super::epsg;
use super::system::{Stated, System};

const PROJECTED: &str = "PROJCS PROJCRS PROJECTEDCRS";
const GEOGRAPHIC: &str = "GEOGCS GEOGCRS GEOGRAPHICCRS GEODCRS GEODETICCRS BASEGEOGCRS BASEGEODCRS";
const LOCAL: &str = "LOCAL_CS ENGCRS ENGINEERINGCRS";
/// What may stand around the system of the plane.
const WRAPPERS: &str = "COMPD_CS COMPOUNDCRS HVCOORDSYS BOUNDCRS SOURCECRS COORDINATEMETADATA";
const UNREADABLE: &str = "there is no coordinate system that can be read";

pub(crate) fn from_prj(text: &str) -> Stated {
    if text.trim().is_empty() {
        return Stated::Nothing;
    }
    let root = Node::parse(text).ok_or(UNREADABLE.to_owned());
    match root.and_then(|root| horizontal(&root, None)) {
        Ok(system) => Stated::System(system),
        Err(cause) => Stated::Unusable(format!("in its .prj, {cause}")),
    }
}

/// The system of the plane within `parent`. Any system of heights is passed over.
fn horizontal(parent: &Node, bound: Option<&Node>) -> Result<System, String> {
    let bound = if parent.is("BOUNDCRS") { Some(parent) } else { bound };
    let node =
        parent.child(&[PROJECTED, GEOGRAPHIC, LOCAL, WRAPPERS].join(" ")).ok_or(UNREADABLE)?;
    if node.is(WRAPPERS) {
        return horizontal(node, bound);
    } else if node.is(LOCAL) {
        return Ok(System::Planar);
    }
    let registered = node.code().and_then(epsg::system);
    let (conversion, datum) = match (as_written(node, bound, registered.as_ref()), registered) {
        (Ok((written, datum)), Some((registered, _))) if is_spelling_of(&written, &registered) => {
            (registered, datum)
        }
        (Ok(written), _) | (Err(_), Some(written)) => written,
        (Err(cause), None) => return Err(cause),
    };
    Definition::new(conversion, datum).map(System::from)
}

fn as_written(
    node: &Node,
    bound: Option<&Node>,
    registered: Option<&(Conversion, Datum)>,
) -> Result<(Conversion, Datum), String> {
    let base = if node.is(PROJECTED) { node.child(GEOGRAPHIC).ok_or(UNREADABLE)? } else { node };
    let datum = geodetic::datum(base, bound, registered.map(|(_, datum)| datum))?;
    let degrees = geodetic::degrees_in_unit(base).unwrap_or(1.0);
    if node.is(PROJECTED) {
        return Ok((methods::conversion(node, degrees, &datum)?, datum));
    }
    // The last is a rotated pole, whose degrees are not the Earth's.
    let is_plain = degrees == 1.0
        && node.child("CS").is_none_or(|cs| cs.name().eq_ignore_ascii_case("ellipsoidal"))
        && node.child("DERIVINGCONVERSION EXTENSION").is_none();
    if !is_plain {
        return Err("the coordinates are not degrees of longitude and latitude".to_owned());
    }
    Ok((Conversion::new("longlat"), datum))
}

/// Whether the text says nothing against its code. The registry then knows better, since the
/// older spellings leave out axes and variants of a method. But an edited file may keep a stale
/// code, and then its text is what counts.
fn is_spelling_of(written: &Conversion, registered: &Conversion) -> bool {
    let mut numbers = ["lat_0", "lat_1", "lat_2", "lat_ts", "lon_0", "lonc", "alpha", "x_0", "y_0"]
        .map(|key| (key, 0.0))
        .into_iter()
        .chain([("k", 1.0), ("to_meter", 1.0)]);
    let is_same = |(key, default)| {
        let [a, b] = [written, registered].map(|it| it.number(key).unwrap_or(default));
        (a - b).abs() <= 1e-8 * a.abs().max(1.0)
    };
    let is_web = (written.method, registered.method) == ("merc", "webmerc");
    (written.method == registered.method || is_web)
        && written.get("axis").is_none_or(|axis| registered.get("axis").unwrap_or("enu") == axis)
        && numbers.all(is_same)
}
