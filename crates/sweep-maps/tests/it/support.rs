use std::io::{Cursor, Write};
use std::path::PathBuf;

use geo_types::Coord;
use sweep_geom::FreeSpace;
use sweep_maps::{ErrorKind, Map, MapError, MapRequest, NoteKind, Source};

/// The geodesic area of the field in `fixtures/formats`, from GeographicLib.
pub const FIELD_AREA: f64 = 144_702.268;
/// That of the meadow in `fixtures/cases`, and the text files that hold it.
pub const MEADOW_AREA: f64 = 59_995.6;
pub const MEADOWS: [&str; 7] = [
    "../cases/meadow.gpx",
    "../cases/meadow.poly",
    "../cases/meadow.fen",
    "../cases/meadow-fence.waypoints",
    "../cases/meadow-corners.csv",
    "../cases/meadow-esri.json",
    "../cases/meadow-walked.geojson",
];
pub const RECTANGLE: &str = "POLYGON ((0 0, 100 0, 100 60, 0 60, 0 0))";

pub type Ring = Vec<(f64, f64)>;

pub fn fixture(name: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "../../fixtures/formats", name].iter().collect()
}

pub fn fixture_bytes(name: &str) -> Vec<u8> {
    std::fs::read(fixture(name)).unwrap()
}

pub fn fixture_text(name: &str) -> String {
    String::from_utf8(fixture_bytes(name)).unwrap()
}

pub fn source(content: impl Into<Vec<u8>>) -> Source {
    Source::bytes("input", content)
}

pub fn request(content: impl Into<Vec<u8>>) -> MapRequest {
    MapRequest::new().map(source(content))
}

#[track_caller]
pub fn load(content: impl Into<Vec<u8>>) -> Map {
    request(content).load().unwrap()
}

pub fn notes(map: &Map) -> String {
    map.notes().iter().map(|note| format!("{note}\n")).collect()
}

pub fn warnings(map: &Map) -> String {
    let warnings = map.notes().iter().filter(|note| note.kind() == NoteKind::Warning);
    warnings.map(|note| format!("{note}\n")).collect()
}

#[track_caller]
pub fn assert_area(map: &Map, area: f64, within: f64) {
    let found = map.space().area();
    assert!((found - area).abs() <= within, "the area is {found}, not {area}");
}

#[track_caller]
pub fn assert_error(error: MapError, kind: ErrorKind, words: &str) {
    assert!(error.to_string().contains(words), "{error}\ndoes not say: {words}");
    assert_eq!(error.kind(), kind, "{error}");
}

#[track_caller]
pub fn assert_refused(request: MapRequest, kind: ErrorKind, words: &str) {
    assert_error(request.load().unwrap_err(), kind, words);
}

pub fn rectangle(west: f64, south: f64, east: f64, north: f64) -> Ring {
    vec![(west, south), (east, south), (east, north), (west, north), (west, south)]
}

pub fn wkt(polygons: &[Vec<Ring>]) -> String {
    let ring = |ring: &Ring| {
        let points: Vec<_> = ring.iter().map(|(x, y)| format!("{x} {y}")).collect();
        format!("({})", points.join(", "))
    };
    let polygon = |rings: &Vec<Ring>| {
        format!("POLYGON ({})\n", rings.iter().map(ring).collect::<Vec<_>>().join(", "))
    };
    polygons.iter().map(polygon).collect()
}

pub fn geojson(polygons: &[Vec<Ring>]) -> String {
    serde_json::json!({ "type": "MultiPolygon", "coordinates": polygons }).to_string()
}

pub fn zipped(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(content).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// How many times an open or closed ring goes anticlockwise round a point.
pub fn winding(ring: &[(f64, f64)], (x, y): (f64, f64)) -> i32 {
    let crossing = |i: usize| {
        let (a, b) = (ring[i], ring[(i + 1) % ring.len()]);
        let crosses = (a.1 <= y) != (b.1 <= y) && a.0 + (y - a.1) / (b.1 - a.1) * (b.0 - a.0) > x;
        i32::from(crosses) * if a.1 < b.1 { 1 } else { -1 }
    };
    (0..ring.len()).map(crossing).sum()
}

pub fn walls(space: &FreeSpace) -> Vec<(Coord, Coord)> {
    space.rings().flat_map(|ring| ring.points().windows(2)).map(|edge| (edge[0], edge[1])).collect()
}
