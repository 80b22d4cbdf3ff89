//! Coordinate systems, against the places that PROJ gives.

use geo_types::Coord;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use sweep_maps::{Crs, ErrorKind, Map, MapRequest, NoteKind};

use crate::mutations::{mutated, rounds};
use crate::shapefile::shapefile;
use crate::support::*;

/// A row of `fixtures/crs/places.tsv`.
struct Place {
    code: u32,
    point: Coord,
    lonlat: Coord,
    /// Esri's, GDAL's with and without codes, and WKT2's; or those that can express the system.
    spellings: Vec<String>,
}

fn places() -> Vec<Place> {
    let row = |line: &str| {
        let fields: Vec<&str> = line.split('\t').collect();
        let pair = |i: usize| (fields[i].parse().unwrap(), fields[i + 1].parse().unwrap()).into();
        let spellings = fields[5..].iter().map(|&text| text.to_owned()).collect();
        Place { code: fields[0].parse().unwrap(), point: pair(1), lonlat: pair(3), spellings }
    };
    let table = fixture_text("../crs/places.tsv");
    table.lines().filter(|line| !line.starts_with('#')).map(row).collect()
}

fn place(code: u32) -> Place {
    places().into_iter().find(|place| place.code == code).unwrap()
}

fn square(Coord { x, y }: Coord, reach: f64) -> Vec<Vec<Ring>> {
    vec![vec![rectangle(x - reach, y - reach, x + reach, y + reach)]]
}

fn with_prj(polygons: &[Vec<Ring>], prj: &str) -> Vec<u8> {
    zipped(&[("a.shp", &shapefile(polygons).0), ("a.prj", prj.as_bytes())])
}

impl Place {
    fn request(&self, prj: &str) -> MapRequest {
        request(with_prj(&square(self.point, 100.0), prj))
    }

    fn metres_from(&self, map: &Map) -> f64 {
        let on_plane = map.frame().lonlat_to_plane(self.lonlat).unwrap();
        on_plane.x.hypot(on_plane.y)
    }

    #[track_caller]
    fn is_reached_by(&self, request: MapRequest, what: &str) {
        let map = request.load().unwrap_or_else(|error| panic!("{what}: {error}"));
        let off = self.metres_from(&map);
        assert!(off < 6.0 && warnings(&map).is_empty(), "{what}: {off} m off\n{}", notes(&map));
        let back = map.frame().to_input(Coord::zero()).unwrap() - self.point;
        assert!(back.x.hypot(back.y) < 0.1, "{what}: comes back {back:?} away");
    }
}

fn warnings(map: &Map) -> String {
    let warnings = map.notes().iter().filter(|note| note.kind() == NoteKind::Warning);
    warnings.map(ToString::to_string).collect()
}

#[test]
fn each_spelling_lands_where_proj_puts_it() {
    let places = places();
    assert!(places.len() > 30);
    for place in places {
        let ewkt = format!("SRID={};{}", place.code, wkt(&square(place.point, 100.0)));
        place.is_reached_by(request(ewkt.clone()), &ewkt);
        place.spellings.iter().for_each(|prj| place.is_reached_by(place.request(prj), prj));
    }
}

#[test]
fn a_system_of_heights_is_ignored() {
    let britain = place(27700);
    let [esri, gdal, _, wkt2] = &britain.spellings[..] else { panic!() };
    for prj in [
        format!(
            r#"{esri},VERTCS["Newlyn",VDATUM["Newlyn"],PARAMETER["Direction",1],UNIT["Foot",0.3]]"#
        ),
        format!(r#"COMPD_CS["Both",{gdal},VERT_CS["ODN",AUTHORITY["EPSG","5701"]]]"#),
        format!("COMPOUNDCRS[\"a \"\"b\"\"\",\r\n  {wkt2},\r\n  VERTCRS[\"ODN\"]]\r\n")
            .to_lowercase(),
    ] {
        britain.is_reached_by(britain.request(&prj), &prj);
    }
    for flag in ["EPSG:7405", "epsg:27700+5701"] {
        britain.is_reached_by(britain.request("").crs(flag.parse().unwrap()), flag);
    }
    let name = "urn:ogc:def:crs,crs:EPSG::27700,crs:EPSG::5701";
    let member = format!(r#"{{"crs": {{"type": "name", "properties": {{"name": "{name}"}}}},"#);
    let named = geojson(&square(britain.point, 100.0)).replacen('{', &member, 1);
    britain.is_reached_by(request(named), name);
}

#[test]
fn web_mercator_is_known_in_its_older_spellings() {
    let web = place(3857);
    // Away from the equator, where the sphere and the ellipsoid agree.
    let north = Place { point: (0.0, 8_399_737.89).into(), lonlat: (0.0, 60.0).into(), ..web };
    let plain = north.spellings[0]
        .replace("Mercator_Auxiliary_Sphere\"],", "Mercator\"],")
        .replace(r#"PARAMETER["Auxiliary_Sphere_Type",0.0],"#, "");
    let named = |name| plain.replace("WGS_1984_Web_Mercator_Auxiliary_Sphere", name);
    for prj in [
        named("WGS_84_Pseudo_Mercator"),
        named("Google_Maps_Global_Mercator"),
        named("unnamed").replace("298.257223563", "0.0"),
        north.spellings[2].replace("Pseudo-", ""),
    ] {
        north.is_reached_by(north.request(&prj), &prj);
    }
    let ellipsoidal = north.request(&named("WGS_1984_World_Mercator")).load().unwrap();
    assert!(north.metres_from(&ellipsoidal) > 18_000.0);
}

#[test]
fn a_files_own_shift_is_followed_and_questioned() {
    let greece = place(2100);
    let (named, bare) = (&greece.spellings[2], greece.spellings[2].replace("Greek", "Other"));
    let bare = bare.replace("GGRS87", "Other");
    let unknown = greece.request(&bare).load().unwrap();
    assert!(greece.metres_from(&unknown) > 300.0 && warnings(&unknown).contains("is not known"));
    let shifted = |prj: &str, by| prj.replace("]],PRIMEM", &format!("],TOWGS84[{by}]],PRIMEM"));
    greece.is_reached_by(greece.request(&shifted(&bare, "-199.87,74.79,246.62")), "TOWGS84");
    let wrong = greece.request(&shifted(named, "0,0,0,0,0,0,0")).load().unwrap();
    assert!(warnings(&wrong).contains("disagree"), "{}", notes(&wrong));

    let parameter = |(axis, by)| format!(r#",PARAMETER["{axis}-axis translation",{by}]"#);
    let bound = format!(
        r#"BOUNDCRS[SOURCECRS[{}],TARGETCRS[GEOGCRS["WGS 84",DATUM["World Geodetic System 1984",
        ELLIPSOID["WGS 84",6378137,298.257223563]]]],
        ABRIDGEDTRANSFORMATION["",METHOD["Geocentric translations"]{}]]"#,
        greece.spellings[3].replace("Greek", "Other").replace("GGRS87", "Other"),
        [("X", -199.87), ("Y", 74.79), ("Z", 246.62)].map(parameter).concat()
    );
    greece.is_reached_by(greece.request(&bound), &bound);
}

#[test]
fn a_doubtful_place_gets_a_warning() {
    for (code, x, y, words) in [
        (2383, 500_000.0, 3_400_000.0, "is not known"),
        (29333, 600_000.0, 7_500_000.0, "35 m off"),
        (27700, 900_000.0, 800_000.0, "outside the region"),
        // Westing and southing, in the wrong order.
        (5513, 542_469.0, 1_142_476.0, "outside the region"),
    ] {
        let map = request(wkt(&square((x, y).into(), 50.0))).crs(Crs::Epsg(code)).load().unwrap();
        assert!(warnings(&map).contains(words), "{code}: {}", notes(&map));
    }
}

#[test]
fn edited_text_counts_for_more_than_its_stale_code() {
    let mut britain = place(27700);
    britain.point.x += 5000.0;
    britain.is_reached_by(britain.request(&britain.spellings[1].replace("400000", "405000")), "");
}

#[test]
fn what_might_move_the_map_is_never_passed_over() {
    let britain = place(27700);
    for (old, new, words) in [
        ("Transverse_Mercator", "Bonne", "\"Bonne\" is not supported"),
        ("Scale_Factor", "Stretch", "\"Stretch\" is not known"),
        ("400000.0", "NaN", "not a number"),
        (",UNIT[\"Meter\",1.0]", "", "no unit"),
        ("6377563.396", "3396190", "no ellipsoid of the Earth"),
        ("PROJCS[", &"COMPD_CS[".repeat(10_000), "no coordinate system"),
    ] {
        let request = britain.request(&britain.spellings[0].replace(old, new));
        assert_refused(request, ErrorKind::Coordinates, words);
    }
}

#[test]
fn a_code_overrules_a_wrong_prj_and_spares_the_other_files() {
    let (britain, wrong) = (place(27700), &place(23032).spellings[0]);
    let overruled = |prj| britain.request(prj).crs(Crs::Epsg(27700));
    britain.is_reached_by(overruled(&britain.spellings[0]), "the flag only repeats the file");
    let alone = overruled(wrong).load().unwrap();
    assert!(britain.metres_from(&alone) < 1.0 && warnings(&alone).contains("not in the coord"));

    let (hut, on_earth) = (square(britain.point, 10.0), square(britain.lonlat, 1e-4));
    let hut_area = request(wkt(&hut)).crs(Crs::Epsg(27700)).load().unwrap().space().area();
    let area_on_earth = load(geojson(&on_earth)).space().area();
    for (obstacles, area) in [
        (with_prj(&hut, wrong), hut_area),
        (with_prj(&hut, &britain.spellings[0]), hut_area),
        (wkt(&hut).into_bytes(), hut_area),
        (geojson(&on_earth).into_bytes(), area_on_earth),
        (format!("SRID=4326;{}", wkt(&on_earth)).into_bytes(), area_on_earth),
    ] {
        let map = overruled(wrong).obstacles(source(obstacles)).load().unwrap();
        assert_area(&map, alone.space().area() - area, 0.01);
    }
    let around = geojson(&square(britain.lonlat, 0.01));
    let whole = load(around.clone()).space().area();
    let beside = request(around).obstacles(source(with_prj(&hut, wrong))).crs(Crs::Epsg(27700));
    assert_area(&beside.load().unwrap(), whole - hut_area, 0.01);
}

#[test]
fn fronts_in_the_maps_system_share_its_shift() {
    let europe = place(23032);
    let map = europe.request(&europe.spellings[0]).load().unwrap();
    let rings = [square(europe.point, 10.0), square(europe.point, 100.0)].concat();
    let read = |content: Vec<u8>| map.read_fronts(source(content)).unwrap();
    let (bare, named) = (read(wkt(&rings).into()), read(with_prj(&rings, &europe.spellings[3])));
    assert_eq!(named.notes(), []);
    let apart = bare.lines()[0].0[0] - named.lines()[0].0[0];
    assert!(apart.x.hypot(apart.y) < 1e-4, "{apart:?}");
    let other = read(format!("SRID=32632;{}", wkt(&rings)).into());
    assert!(other.notes()[0].to_string().contains("not the map's"));
}

#[test]
fn a_damaged_prj_gives_an_error_or_a_map() {
    let (places, mut rng) = (places(), ChaCha8Rng::seed_from_u64(14));
    let all = places.iter().flat_map(|place| place.spellings.iter().map(move |prj| (place, prj)));
    let load = |(place, prj): (&Place, &String)| {
        place.request(&String::from_utf8_lossy(&mutated(prj.as_bytes(), &mut rng))).load().is_ok()
    };
    let loaded: Vec<bool> = all.cycle().take(rounds() as usize).map(load).collect();
    assert!(loaded.contains(&true) && loaded.contains(&false));
}
