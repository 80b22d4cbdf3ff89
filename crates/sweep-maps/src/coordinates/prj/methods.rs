//! The projection of a system in well-known text. Names are compared as [`key`] writes them.

use super::super::conversion::Conversion;
use super::super::datum::{Datum, key};
use super::geodetic::degrees_in_unit;
use super::tree::Node;
use crate::text::quoted;

/// A [`Conversion`], and the names that Esri, GDAL and EPSG have for its method.
const METHODS: [(&str, &str); 34] = [
    ("aea", "albers albersconicequalarea albersequalarea"),
    ("aeqd", "azimuthalequidistant modifiedazimuthalequidistant"),
    ("aeqd guam", "guamprojection"),
    ("cass", "cassini cassinisoldner"),
    ("cass hyperbolic", "hyperboliccassinisoldner"),
    ("cea", "behrmann cylindricalequalarea lambertcylindricalequalarea"),
    ("cea R_A", "lambertcylindricalequalareaspherical"),
    ("col_urban", "colombiaurban igacplanocartesiano"),
    ("eqc", "equidistantcylindrical equidistantcylindricalspherical equirectangular platecarree"),
    ("eqdc", "equidistantconic"),
    ("eqearth", "equalearth"),
    ("geos", "geostationarysatellite geostationarysatellitesweepy"),
    ("gnom", "gnomonic"),
    ("krovak", "krovak krovaknorthorientated krovakmodified krovakmodifiednorthorientated"),
    ("labrd", "labordeobliquemercator"),
    ("laea", "lambertazimuthalequalarea"),
    ("laea R_A", "lambertazimuthalequalareaspherical"),
    (
        "lcc",
        "lambertconformalconic lambertconformalconic1sp lambertconformalconic2sp \
         lambertconformalconic2spbelgium lambertconicconformal1sp lambertconicconformal1spvariantb \
         lambertconicconformal2sp lambertconicconformal2spbelgium lambertconicconformal2spmichigan",
    ),
    ("merc", "mercator mercator1sp mercator2sp mercatorvarianta mercatorvariantb"),
    ("mill", "millercylindrical"),
    ("moll", "mollweide"),
    ("nsper", "verticalnearsideperspective"),
    (
        "omerc",
        "hotineobliquemercatorazimuthcenter hotineobliquemercatorvariantb obliquemercator \
         rectifiedskeworthomorphiccenter",
    ),
    (
        "omerc no_uoff",
        "hotineobliquemercator hotineobliquemercatorazimuthnaturalorigin \
         hotineobliquemercatorvarianta rectifiedskeworthomorphicnaturalorigin",
    ),
    ("ortho", "local localorthographic orthographic"),
    ("poly", "americanpolyconic polyconic"),
    ("robin", "robinson"),
    ("sinu", "sinusoidal"),
    ("somerc", "swissobliquecylindrical swissobliquemercator"),
    (
        "stere",
        "polarstereographic polarstereographicvarianta polarstereographicvariantb stereographic \
         stereographicnorthpole stereographicsouthpole",
    ),
    ("sterea", "doublestereographic obliquestereographic"),
    ("tmerc", "gausskruger transversemercator transversemercator3d transversemercatorcomplex"),
    ("tmerc axis=wsu", "transversemercatorsouthorientated"),
    ("webmerc", "mercator1spspherical mercatorauxiliarysphere popularvisualisationpseudomercator"),
];

#[derive(Clone, Copy)]
enum Quantity {
    Angle,
    Length,
    Ratio,
}

/// PROJ's word for a parameter, or ours where [`finish`] removes it, and its other names.
const PARAMETERS: [(&str, Quantity, &str); 15] = [
    (
        "lat_0",
        Quantity::Angle,
        "centralparallel latitudeofcenter latitudeoffalseorigin latitudeoforigin \
         latitudeofprojectioncentre",
    ),
    ("natural_lat", Quantity::Angle, "latitudeofnaturalorigin"),
    (
        "lon_0",
        Quantity::Angle,
        "centralmeridian longitudeofcenter longitudeoffalseorigin longitudeofnaturalorigin \
         longitudeoforigin longitudeofprojectioncentre",
    ),
    (
        "lat_1",
        Quantity::Angle,
        "latitudeof1ststandardparallel latitudeofpseudostandardparallel latitudeofstandardparallel \
         pseudostandardparallel1 standardparallel1",
    ),
    ("lat_2", Quantity::Angle, "latitudeof2ndstandardparallel standardparallel2"),
    (
        "alpha",
        Quantity::Angle,
        "azimuth azimuthatprojectioncentre azimuthofinitialline colatitudeofconeaxis",
    ),
    ("gamma", Quantity::Angle, "anglefromrectifiedtoskewgrid rectifiedgridangle xyplanerotation"),
    (
        "k",
        Quantity::Ratio,
        "ellipsoidscalingfactor scalefactor scalefactoratnaturalorigin \
         scalefactoratprojectioncentre scalefactoroninitialline scalefactoronpseudostandardparallel",
    ),
    ("x_0", Quantity::Length, "eastingatfalseorigin eastingatprojectioncentre falseeasting"),
    ("y_0", Quantity::Length, "falsenorthing northingatfalseorigin northingatprojectioncentre"),
    ("h_0", Quantity::Length, "height projectionplaneoriginheight satelliteheight"),
    ("x_scale", Quantity::Ratio, "xscale"),
    ("y_scale", Quantity::Ratio, "yscale"),
    ("sphere_type", Quantity::Ratio, "auxiliaryspheretype"),
    // The modified Krovak's corrections, which come to under a metre.
    (
        "correction",
        Quantity::Ratio,
        "c1 c2 c3 c4 c5 c6 c7 c8 c9 c10 ordinate1ofevaluationpoint ordinate2ofevaluationpoint",
    ),
];

/// Before it had a method of its own, Web Mercator was written as Mercator under such names.
const WEB_NAMES: [&str; 5] =
    ["pseudomercator", "webmercator", "google", "popularvisuali", "sphericalmercator"];

/// These grids project from a sphere of the ellipsoid's area, which only WKT2 can say.
const SPHERICAL_NAMES: [&str; 2] = ["easegrid", "usnationalatlas"];

/// `degrees` is the size of the unit of angle of the system's geographic base.
pub(super) fn conversion(system: &Node, degrees: f64, datum: &Datum) -> Result<Conversion, String> {
    let holder = system.child("CONVERSION").unwrap_or(system);
    let name = holder.child("PROJECTION METHOD").ok_or("there is no projection")?.name();
    let method = key(name);
    let found = METHODS.iter().find(|(_, names)| names.split(' ').any(|it| it == method));
    let unsupported = || format!("the projection {} is not supported", quoted(name));
    let mut conversion = Conversion::parse(found.ok_or_else(unsupported)?.0);

    let metres = system.unit().filter(|&unit| unit > 0.0).ok_or("there is no unit of length")?;
    if metres != 1.0 {
        conversion.set("to_meter", metres);
    }
    for parameter in holder.children("PARAMETER") {
        let (own, quoted) = (key(parameter.name()), quoted(parameter.name()));
        // A parameter that is passed over might move the map.
        let known = PARAMETERS.iter().find(|(.., names)| names.split(' ').any(|it| it == own));
        let &(word, quantity, _) = known.ok_or(format!("the parameter {quoted} is not known"))?;
        let value = parameter.number(1).ok_or(format!("the parameter {quoted} is not a number"))?;
        let unit = match quantity {
            Quantity::Angle => degrees_in_unit(parameter).unwrap_or(degrees),
            Quantity::Length => parameter.unit().unwrap_or(metres),
            Quantity::Ratio => parameter.unit().unwrap_or(1.0),
        };
        conversion.set(word, value * unit);
    }
    if let Some(axes) = axes(system)?.filter(|_| conversion.get("axis").is_none()) {
        conversion.set("axis", axes);
    }

    let system_name = key(system.name());
    let extension = system.child("EXTENSION").map_or("", |extension| extension.text(1));
    let is_web = WEB_NAMES.iter().any(|name| system_name.contains(name))
        || extension.contains("+nadgrids=@null")
        || datum.major == datum.minor;
    if conversion.method == "merc" && datum.major == 6_378_137.0 && is_web {
        conversion.method = "webmerc";
    }
    // By this word GDAL marks a PROJ string that says what the rest of the text cannot.
    if extension.contains("+wktext") && conversion.method != "webmerc" {
        return Err(unsupported());
    }
    finish(&mut conversion, &method, &system_name, datum).ok_or_else(unsupported)?;
    Ok(conversion)
}

/// PROJ's `axis`, if the text has any. Files hold the easting first whichever the system names
/// first, but keep the order of axes that point south or west.
fn axes(system: &Node) -> Result<Option<String>, String> {
    let initial = |axis: &Node| {
        let direction = axis.text(1).to_ascii_lowercase();
        let points = ["north", "south", "east", "west"];
        points.into_iter().find(|point| *point == direction).map_or("?", |point| &point[..1])
    };
    let initials: String = system.children("AXIS").take(2).map(initial).collect();
    match initials.as_str() {
        // Both axes of a polar grid point to the pole, or from it.
        "" | "nn" | "ss" | "??" => Ok(None),
        "en" | "ne" => Ok(Some("enu".to_owned())),
        "es" | "se" | "wn" | "nw" | "ws" | "sw" => Ok(Some(initials + "u")),
        _ => Err("the axes do not point along the compass".to_owned()),
    }
}

/// Gives the parameters the meaning that PROJ has for this method, or `None` for a variant of it
/// that is not supported.
fn finish(
    conversion: &mut Conversion,
    method: &str,
    system_name: &str,
    datum: &Datum,
) -> Option<()> {
    let natural = conversion.take("natural_lat");
    if let Some(latitude) = natural.filter(|_| conversion.get("lat_0").is_none()) {
        conversion.set("lat_0", latitude);
    }
    let origin = conversion.number("lat_0");
    let scales = (conversion.take("x_scale"), conversion.take("y_scale"));
    conversion.take("correction");
    if conversion.take("sphere_type").is_some_and(|sphere| sphere != 0.0) {
        return None;
    }
    let is_spherical = SPHERICAL_NAMES.iter().any(|name| system_name.contains(name));
    if is_spherical && !system_name.contains("easegrid2") && datum.major != datum.minor {
        conversion.set("R_A", "");
    }
    match conversion.method {
        "lcc" if conversion.get("lat_1").is_none() => conversion.set("lat_1", natural.or(origin)?),
        "merc" | "webmerc" => {
            conversion.rename("lat_1", "lat_ts");
            // GDAL has written the standard parallel as an origin.
            if let Some(latitude) = conversion.take("lat_0").filter(|&latitude| latitude != 0.0) {
                (conversion.number("k").unwrap_or(1.0) == 1.0).then_some(())?;
                conversion.set("lat_ts", conversion.number("lat_ts").unwrap_or(latitude));
            }
        }
        "geos" | "nsper" => conversion.rename("h_0", "h"),
        "cea" | "eqc" => {
            conversion.rename("lat_1", "lat_ts");
            if method == "behrmann" {
                conversion.set("lat_ts", 30);
            }
        }
        "stere" if method != "stereographic" => {
            let parallel = conversion.take("lat_1").or(origin)?;
            conversion.set("lat_0", 90f64.copysign(parallel));
            if (parallel.abs() - 90.0).abs() > 1e-9 {
                conversion.set("lat_ts", parallel);
            }
        }
        // Esri turns a grid round by a negative scale.
        "tmerc" if conversion.number("k").is_some_and(|scale| scale < 0.0) => {
            let scale = conversion.take("k")?;
            conversion.set("k", -scale);
            conversion.set("axis", "wsu");
        }
        "omerc" => {
            let azimuth = conversion.number("alpha")?;
            let skew = conversion.number("gamma").unwrap_or(azimuth);
            if [azimuth, skew].iter().all(|angle| (angle - 90.0).abs() < 1e-4) {
                conversion.method = "somerc";
                conversion.take("alpha");
                conversion.take("gamma");
            } else {
                conversion.rename("lon_0", "lonc");
                conversion.set("gamma", skew);
            }
        }
        "krovak" => {
            conversion.take("lat_1").is_none_or(|it| (it - 78.5).abs() < 1e-6).then_some(())?;
            match (scales, conversion.take("gamma").unwrap_or(0.0)) {
                ((Some(-1.0), Some(1.0)), 90.0) => conversion.set("axis", "enu"),
                ((Some(1.0), Some(1.0)), 0.0) => conversion.set("axis", "swu"),
                // GDAL leaves out the axes of the grids that count south and west.
                ((None, None), 0.0) => {
                    if conversion.get("axis").is_none() && system_name.ends_with("krovak") {
                        conversion.set("axis", "swu");
                    }
                }
                _ => return None,
            }
        }
        _ => {}
    }
    Some(())
}
