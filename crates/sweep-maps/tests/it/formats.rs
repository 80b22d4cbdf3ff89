use std::io::Write;

use sweep_maps::{ErrorKind, MapRequest, Source};

use crate::support::*;

const TEXT_FIELDS: [&str; 4] = ["field.geojson", "field.wkt", "field.kml", "field.plan"];
const SQUARE: &str = "[[[200, 200], [210, 200], [210, 210], [200, 210], [200, 200]]]";

#[test]
fn every_format_gives_the_same_field_in_the_same_place() {
    for name in TEXT_FIELDS.into_iter().chain(["field.kmz", "field.shp", "field.zip", "field.gpkg"])
    {
        let map = MapRequest::new().map(Source::path(fixture(name))).load().unwrap();
        assert_area(&map, FIELD_AREA, 0.01);
        assert_eq!(map.space().vertex_count(), 9, "{name}");
        let center = map.frame().center().unwrap();
        assert!((center.x - 5.383).hypot(center.y - 52.152) < 1e-6, "{name}: {center:?}");
        assert_eq!(map.files()[0], fixture(name));
    }
}

#[test]
fn encodings_line_ends_and_packing_change_nothing() {
    for name in TEXT_FIELDS {
        let text = fixture_text(name).replace("Gate", "Gåte");
        let marked = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
        let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        gzip.write_all(text.as_bytes()).unwrap();
        let variants: [Vec<u8>; 9] = [
            marked.clone().into(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
            text.chars().map(|c| c as u8).collect(),
            text.replace('\n', "\r").into(),
            gzip.finish().unwrap(),
            zipped(&[("readme.txt", b"Our field"), ("maps/field", text.as_bytes())]),
        ];
        for bytes in variants {
            assert_area(&load(bytes), FIELD_AREA, 0.01);
        }
    }
    for name in &TEXT_FIELDS[..3] {
        assert_area(&load(fixture_text(name).to_lowercase()), FIELD_AREA, 0.01);
        assert_area(&load(fixture_text(name).to_uppercase()), FIELD_AREA, 0.01);
    }
}

#[test]
fn geojson_comes_in_many_wrappings() {
    let polygon =
        format!(r#"{{"coordinates": {SQUARE}, "bbox": [1, 2, 3, 4], "type": "Polygon"}}"#);
    let feature = |properties: &str| {
        format!(r#"{{"type": "Feature", "geometry": {polygon}, "properties": {properties}}}"#)
    };
    let decoy = r#"{"type": "Polygon", "coordinates": [[[0, 0], [900, 0], [0, 900]]]}"#;
    for text in [
        feature(decoy),
        feature(r#"{"height": NaN, "depth": -Infinity}"#),
        format!("[{}]", feature("null")),
        format!("\x1E{0}\n\x1E{0}\n", feature("{}")),
        format!(r#"{{"tags": [[1]], "type": "GeometryCollection", "geometries": [{polygon}]}}"#),
        format!(r#"{{"type": "MultiPolygon", "crs": null, "coordinates": [[], {SQUARE}]}}"#),
        format!(r#"{{"type": "MultiLineString", "coordinates": {SQUARE}}}"#),
    ] {
        assert_area(&load(text), 100.0, 0.0);
    }
    // In Shift-JIS, this letter's second byte is a backslash.
    let japanese = feature(r#"{"name": "@\@n"}"#)
        .bytes()
        .map(|b| if b == b'@' { 0x95 } else { b })
        .collect::<Vec<_>>();
    assert_area(&load(japanese), 100.0, 0.0);
}

#[test]
fn wkt_comes_in_many_wrappings() {
    for text in [
        "polygon z((0 0 5,1e2 0 5,100 60 5,+0 60. 5))",
        "# The field\nSRID=0;MULTIPOLYGON (EMPTY, ((0 0, 100 0, 100 60, 0 60, 0 0)));",
        "GEOMETRYCOLLECTION (POINT EMPTY, MULTIPOINT (1 2, (3 4)), LINESTRING (0 0, 100 0, 100 60, 0 60, 0 0))",
        "POLYGON ((0 0, 50 0, 50 60, 0 60, 0 0))\nPOLYGON ZM ((50 0 1 2, 100 0 1 2, 100 60 1 2, 50 60 1 2))",
        "name,WKT\nPoint (north),\"POLYGON ((0 0,100 0,100 60,0 60,0 0))\"\n",
        "wkt_geom\tid\nPolygon ((0 0, 100 0, 100 60, 0 60, 0 0))\t1\n",
    ] {
        assert_area(&load(text), 6000.0, 0.0);
    }
}

#[test]
fn kml_as_people_write_it() {
    let text = fixture_text("field.kml");
    for text in [
        text.replace(",0 ", ", 0\n").replace(",52", " , 52"),
        text.replace("<coordinates>", "<coordinates><![CDATA[")
            .replace("</coordinates>", "]]></coordinates>"),
        text.replace("<Polygon>", "<MultiGeometry><k:Polygon>")
            .replace("</Polygon>", "</k:Polygon></MultiGeometry>"),
        text.replace(",0 ", "&#10;").replace("&amp;", "&"),
    ] {
        assert_area(&load(text), FIELD_AREA, 0.01);
    }
}

#[test]
fn what_is_skipped_is_reported() {
    let map = load(format!("{RECTANGLE} POINT (1 2) POINT (3 4) LINESTRING (0 0, 5 5)"));
    assert!(notes(&map).contains("input: skipped 2 points and 1 open line"));
    assert!(load(RECTANGLE).notes().is_empty());
    let link = "<NetworkLink><Link><href>more.kml</href></Link></NetworkLink><GroundOverlay></GroundOverlay></Document>";
    let said = notes(&load(fixture_text("field.kml").replace("</Document>", link)));
    assert!(said.contains("1 network link") && said.contains("1 overlay"), "{said}");
    let empty = r#"{"type": "Feature", "geometry": null}"#;
    let map = load(format!(r#"[{empty}, {{"type": "Polygon", "coordinates": {SQUARE}}}]"#));
    assert!(notes(&map).contains("1 feature with no geometry"));
}

#[test]
fn a_fence_circle_errs_on_the_side_of_the_fence() {
    let circle = |inclusion, radius| {
        format!(
            r#"{{"inclusion": {inclusion}, "circle": {{"center": [47, 8], "radius": {radius}}}}}"#
        )
    };
    let plan = |circles: String| {
        format!(r#"{{"fileType": "Plan", "geoFence": {{"circles": [{circles}]}}}}"#)
    };
    let ring = plan(format!("{}, {}", circle(true, 200), circle(false, 100)));
    let map = load(ring.clone());
    assert_area(&map, std::f64::consts::PI * 30_000.0, 70.0);
    let center = map.frame().to_plane((8.0, 47.0).into()).unwrap();
    for (a, b) in walls(map.space()) {
        for point in [a - center, (a + b) / 2.0 - center] {
            assert!((99.999_999..200.000_001).contains(&point.x.hypot(point.y)));
        }
    }
    let map = request(plan(circle(true, 300))).obstacles(source(ring)).load().unwrap();
    assert_area(&map, std::f64::consts::PI * 80_000.0, 130.0);
}

#[test]
fn without_a_fence_the_survey_is_the_area() {
    let items = r#""items": [{"type": "SimpleItem"}, {"complexItemType": "survey", "polygon": [[0, 0], [0, 0.001], [0.002, 0]]}]"#;
    let map = load(format!(r#"{{"fileType": "Plan", "mission": {{{items}}}}}"#));
    assert_area(&map, 111.319 * 221.149 / 2.0, 0.2);
    assert!(map.space().bounds().height() > map.space().bounds().width());
    let fenced = fixture_text("field.plan").replace(r#""items": []"#, items);
    assert_area(&load(fenced), FIELD_AREA, 0.01);
}

#[test]
fn bad_files_are_refused_with_the_place_and_the_cause() {
    use ErrorKind::{Malformed, NothingToSearch, Unsupported};
    let polygon =
        |coordinates: &str| format!(r#"{{"type": "Polygon", "coordinates": {coordinates}}}"#);
    let line = |words: &str| {
        format!("<kml>\n<LineString><coordinates>{words}</coordinates></LineString></kml>")
    };
    let cases: [(&str, _, _); 20] = [
        (" \n", Malformed, "input: the file is empty"),
        ("Dear all,", Unsupported, "begins \"Dear all,\""),
        ("POLYGON ((0 0, 1 0,\n1", Malformed, "line 2, column 2: the file ends"),
        ("POLYGON ((0 0, 9 0 9 9, 0 9))", Malformed, "a comma may be missing"),
        ("POLYGON ((0,5 0,5, 9,5 0,5))", Malformed, "decimals take a point"),
        ("POLYGON ((0 0, nan 0, 9 9))", Malformed, "finite"),
        ("POLYGON ((0 0, 1.2.3, 9 9))", Malformed, "column 16"),
        ("POLYGON ((0 0, 9 0, 9 9)) POLYGOM ((1 1))", Malformed, "POLYGOM"),
        ("CURVEPOLYGON (CIRCULARSTRING (0 0, 4 0, 0 0))", Unsupported, "straight segments"),
        ("POLYGON ((0 0, 5 5, 9 9, 0 0))", NothingToSearch, "no area"),
        ("LINESTRING (0 0, 9 0, 9 9)", NothingToSearch, "no polygon, only 1 open line"),
        ("{\"type\": \"Polygon\",\n\"coordinates\": [[[0,", Malformed, "line 2"),
        (&polygon("[[0, 0], [1, 0], [1, 1]]"), Malformed, "lacks a level of brackets"),
        (&polygon("[[[0, 0], [1], [1, 1]]]"), Malformed, "two or more finite numbers"),
        (&polygon("[[[0, 0], [NaN, 0], [1, 1]]]"), Malformed, "finite"),
        (r#"{"type": "Topology"}"#, Malformed, "\"Topology\" is not a GeoJSON type"),
        (r#"{"name": "settings"}"#, Unsupported, "not GeoJSON"),
        ("<osm></osm>", Unsupported, "\"osm\", not KML or GPX"),
        (&line("8,47 8,5,47,5"), Malformed, "line 2, column 31"),
        (&fixture_text("field.kml").replace("</kml>", ""), Malformed, "cut short"),
    ];
    for (text, kind, words) in cases {
        assert_refused(request(text), kind, words);
    }
    for (name, words) in
        [("field.shx", ".shp"), ("field.dbf", ".shp"), ("field.prj", ".shp"), ("room.png", "YAML")]
    {
        assert_refused(request(fixture_bytes(name)), Unsupported, words);
    }
    assert_refused(request(&fixture_bytes("field.kmz")[..200]), Malformed, "cut short");
    let two = zipped(&[("area.wkt", RECTANGLE.as_bytes()), ("barns.wkt", RECTANGLE.as_bytes())]);
    assert_refused(request(two), ErrorKind::Ambiguous, "barns.wkt");
    assert_refused(
        MapRequest::new().map(Source::path(fixture("absent"))),
        ErrorKind::Io,
        "absent: there is no such file",
    );
}
