//! Choosing features by name, and the warnings for those who do not.

use geo_types::Line;
use sweep_maps::{ErrorKind, FeatureKind, FeatureUse, MapRequest, NoteKind, Source};

use crate::support::*;

/// A table of named rectangles.
fn named(rows: &[(&str, [f64; 4])]) -> String {
    let row = |&(name, [w, s, e, n]): &(&str, [f64; 4])| {
        format!("\"{name}\",\"{}\"\n", wkt(&[vec![rectangle(w, s, e, n)]]).trim())
    };
    format!("Name,WKT\n{}", rows.iter().map(row).collect::<String>())
}

fn farm() -> MapRequest {
    request(named(&[
        ("Pond, north", [10., 10., 20., 20.]),
        ("Field A", [0., 0., 100., 60.]),
        ("Field B", [200., 0., 250., 60.]),
    ]))
}

#[track_caller]
fn assert_loads(request: MapRequest, area: f64) {
    assert_area(&request.load().unwrap(), area, area * 1e-4);
}

#[test]
fn select_and_avoid_go_by_name_or_number() {
    assert_loads(farm(), 9000.0);
    assert_loads(farm().avoid("POND*"), 8900.0);
    assert_loads(farm().select("field ?").avoid("#1"), 8900.0);
    assert_loads(farm().select("field b").select("pond, north"), 3100.0);
    assert_loads(farm().select("*").avoid("* b"), 6000.0);
    let names = "the names are \"Pond, north\", \"Field A\", \"Field B\"";
    assert_refused(farm().avoid("pond"), ErrorKind::Options, names);
    assert_refused(farm().select("*").select("#4"), ErrorKind::Options, "`select=#4` matches no");
    assert_refused(farm().avoid("*"), ErrorKind::NothingToSearch, "`avoid` leaves no polygon");
    assert_refused(request(RECTANGLE).select("??"), ErrorKind::Options, "goes by #1");
    let without_map = MapRequest::new().obstacles(source(RECTANGLE)).margin(1.0);
    assert_refused(without_map.avoid("a"), ErrorKind::Options, "features of a map");
}

#[test]
fn a_polygon_in_another_is_warned_of_by_both_names() {
    let map = farm().load().unwrap();
    let said = warnings(&map);
    assert!(said.contains("\"Pond, north\" lies inside \"Field A\""), "{said}");
    assert!(said.contains("`avoid=Pond, north`") && said.contains("`select="), "{said}");
    assert!(farm().avoid("pond*").load().unwrap().notes().is_empty());

    let beside = |other| warnings(&load(named(&[("a", [0., 0., 100., 60.]), ("A", other)])));
    assert!(
        beside([0., 0., 100., 60.])
            .contains("lies inside \"a\", and all of both is searched; give `avoid=#2`")
    );
    assert!(beside([0., 0., 30., 60.]).contains("lies inside"));
    assert!(beside([90., 10., 110., 20.]).contains("\"A\" overlaps \"a\""));
    assert_eq!(beside([100., 0., 150., 60.]) + &beside([99., 0., 150., 60.]), "");

    let (outer, hole) = (rectangle(0., 0., 100., 60.), rectangle(10., 10., 50., 50.));
    let island = [vec![outer.clone(), hole.clone()], vec![rectangle(10., 20., 30., 30.)]];
    assert_eq!(warnings(&load(wkt(&island))), "");
    let parts = geojson(&[
        vec![rectangle(200., 200., 300., 300.)],
        vec![rectangle(210., 210., 220., 220.)],
    ]);
    assert!(warnings(&load(parts)).contains("one part of feature #1 lies inside another"));
    let many: Vec<_> = std::iter::once(outer).chain(vec![hole; 8]).map(|ring| vec![ring]).collect();
    assert!(warnings(&load(wkt(&many))).contains("the same holds for 3 more polygons"));
}

#[test]
fn kml_folders_and_attributes_are_names() {
    let placemark = |inside: &str, x: u32| {
        let ring = format!("{x},200 {0},200 {0},210 {x},210", x + 10);
        format!(
            "<Placemark><Polygon><LinearRing><coordinates>{ring}</coordinates></LinearRing></Polygon>{inside}</Placemark>"
        )
    };
    let kml = format!(
        "<kml><Document><Folder><Folder>{}<name>Day&#32;1</name></Folder>{}<name>Teams</name></Folder>\
         <Style><name>no name</name></Style>{}</Document></kml>",
        placemark("<name>A &amp; B\u{202E}\n</name>", 200),
        placemark("<name><![CDATA[<C>]]></name>", 300),
        placemark(
            r#"<ExtendedData><SchemaData><SimpleData name="Field_Name">D</SimpleData></SchemaData></ExtendedData>"#,
            400
        ),
    );
    for (pattern, area) in
        [("a & b", 100.), ("day 1", 100.), ("teams", 200.), ("<c>", 100.), ("d", 100.)]
    {
        assert_loads(request(kml.clone()).select(pattern), area);
    }
    let inventory = request(kml).inspect().unwrap();
    assert_eq!(inventory.features()[0].name(), Some("A & B"));
    assert_eq!(inventory.features()[0].groups(), ["Teams", "Day 1"]);
}

#[test]
fn geojson_names_come_from_properties_folders_and_collections() {
    let feature = |x: u32, more: &str| {
        let ring = format!("[[{x}, 200], [{0}, 200], [{0}, 210], [{x}, 210]]", x + 10);
        format!(
            r#"{{"geometry": {{"coordinates": [{ring}], "type": "Polygon"}}, {more}, "type": "Feature"}}"#
        )
    };
    let features = [
        feature(200, r#""properties": {"title": "A", "NAME": 7, "folderId": "f-1"}"#),
        feature(300, r#""properties": {"name": {"de": "x"}, "layer": "old"}, "id": "way/5""#),
        feature(400, r#""properties": [1]"#),
        r#"{"type": "Feature", "id": "f-1", "geometry": null, "properties": {"title": "Day 1"}}"#
            .into(),
    ];
    let text = format!(
        r#"{{"features": [{}], "name": "all", "type": "FeatureCollection"}}"#,
        features.join(",")
    );
    for pattern in ["a", "7", "day 1", "old", "way/*", "#3"] {
        assert_loads(request(text.clone()).select(pattern), 100.0);
    }
    assert_loads(request(text.clone()).select("all"), 300.0);
    assert_loads(request(text.replace("\"A\"", r#""\ud83d""#)), 300.0);
}

#[test]
fn names_in_a_declared_code_page_are_read() {
    let kml = fixture_text("field.kml").replace("UTF-8", "windows-1251");
    let (before, after) = kml.split_once("<Polygon>").unwrap();
    let bytes =
        [before.as_bytes(), b"<name>\xCF\xEE\xEB\xE5</name><Polygon>", after.as_bytes()].concat();
    assert_loads(request(bytes).select("поле"), FIELD_AREA);

    // One column of ten letters, and one row.
    let mut table = vec![0; 65];
    (table[0], table[4], table[8], table[10], table[43], table[48], table[64]) =
        (3, 1, 65, 11, b'C', 10, b'\r');
    table[32..36].copy_from_slice(b"NAME");
    table.extend(b" \x94\x5F\x92\x6E      ");
    let (shp, prj) = (fixture_bytes("field.shp"), fixture_bytes("field.prj"));
    let zip =
        zipped(&[("lot.shp", &shp), ("lot.prj", &prj), ("lot.dbf", &table), ("lot.CPG", b"932")]);
    for pattern in ["農地", "lot"] {
        assert_loads(request(zip.clone()).select(pattern), FIELD_AREA);
    }
}

#[test]
fn the_maps_of_an_archive_go_by_their_file_names() {
    let barn = wkt(&[vec![rectangle(10., 10., 20., 20.)]]);
    let zip = zipped(&[("a/area.wkt", RECTANGLE.as_bytes()), ("a/barns.wkt", barn.as_bytes())]);
    assert_refused(request(zip.clone()), ErrorKind::Ambiguous, "`select` and `avoid`");
    assert_loads(request(zip).avoid("barns"), 5900.0);
    let with_table = zipped(&[("area.wkt", RECTANGLE.as_bytes()), ("gates.csv", b"x,y\n1,2\n3,4")]);
    assert_loads(request(with_table), 6000.0);
}

#[test]
fn a_selected_survey_keeps_to_the_fences() {
    let ring = |w: f64, e: f64| format!("[[0, {w}], [0, {e}], [0.001, {e}], [0.001, {w}]]");
    let plan = |survey: String| {
        request(format!(
            r#"{{"fileType": "Plan", "mission": {{"items": [{{"complexItemType": "survey", "polygon": {survey}}}]}},
            "geoFence": {{"polygons": [{{"inclusion": true, "polygon": {}}}, {{"inclusion": false, "polygon": {}}}]}}}}"#,
            ring(0.0, 0.01),
            ring(0.004, 0.005)
        ))
    };
    let strip = 111.319 * 110.574;
    let whole = plan(ring(0.003, 0.007)).load().unwrap();
    assert_area(&whole, 9.0 * strip, 2.0);
    assert!(warnings(&whole).contains("not just \"survey 1\"; for that, give `select=survey*`"));
    assert_loads(plan(ring(0.003, 0.007)).select("fence*"), 9.0 * strip);
    let within = plan(ring(0.003, 0.007)).select("survey").load().unwrap();
    assert_area(&within, 3.0 * strip, 1.0);
    assert_eq!(warnings(&within), "");
    let across = plan(ring(0.008, 0.013)).select("survey 1").load().unwrap();
    assert_area(&across, 2.0 * strip, 1.0);
    assert!(warnings(&across).contains("lies outside the inclusion fence"));
    assert_refused(
        plan(ring(0.02, 0.03)).select("s*"),
        ErrorKind::NothingToSearch,
        "wholly outside",
    );
}

#[test]
fn a_line_that_ends_near_its_start_is_an_outline() {
    let walked = "LINESTRING (200 0, 300 0, 300 60, 200 60, 200 4)";
    let map = load(walked);
    assert_area(&map, 6000.0, 0.0);
    assert!(notes(&map).contains("closed the line of feature #1, which ends near its start"));
    for open in ["200 0, 300 0, 300 60, 200 60", "0 0, 500 1, 900 0, 500 0, 0 1"] {
        assert_refused(
            request(format!("LINESTRING ({open})")),
            ErrorKind::NothingToSearch,
            "1 open line",
        );
    }
    // Beside a polygon it may be someone's track, so it has to be named.
    let both = format!("{RECTANGLE} {walked}");
    assert_area(&load(both.clone()), 6000.0, 0.0);
    assert!(notes(&load(both.clone())).contains("`select=#2` would close it"));
    assert_loads(request(both).select("*"), 12_000.0);
    let pond = source("LINESTRING (10 10, 20 10, 20 20, 10 20, 10 11)");
    assert_loads(request(RECTANGLE).obstacles(pond), 5900.0);
}

#[test]
fn an_inventory_lists_what_is_there_and_its_use() {
    let path = fixture("../cases/segment-and-range-ring.geojson");
    let inventory = MapRequest::new().map(Source::path(path)).select("a").inspect().unwrap();
    let rows: Vec<_> = inventory
        .features()
        .iter()
        .map(|f| (f.name().unwrap(), f.kind(), f.usage(), f.vertices()))
        .collect();
    let expected = [
        ("Start", FeatureKind::Point, FeatureUse::Unused, 1),
        ("A", FeatureKind::Polygon, FeatureUse::Searched, 4),
        ("1 km ring", FeatureKind::Outline, FeatureUse::Unused, 12),
    ];
    assert_eq!(rows, expected);
    let segment = &inventory.features()[1];
    assert!(
        (segment.area().unwrap() - MEADOW_AREA).abs() < 1.0
            && (segment.length().unwrap() - 1000.0).abs() < 0.1
    );

    // What `load` refuses is listed all the same.
    let unplaced = request("POLYGON ((8 47, 8.01 47, 8 47.01))").inspect().unwrap();
    assert!(unplaced.frame().is_none() && unplaced.notes()[0].kind() == NoteKind::Warning);
    let far_apart = geojson(&[
        vec![rectangle(0., 0., 0.001, 0.001)],
        vec![rectangle(120., 0., 120.001, 0.001)],
    ]);
    let area = request(far_apart).inspect().unwrap().features()[0].area().unwrap();
    assert!((area - 2.0 * 111.319 * 110.574).abs() < 1.0, "{area}");
}

#[test]
fn a_leg_crosses_the_obstacles_as_they_were_drawn() {
    let area = wkt(&[vec![rectangle(0., 0., 100., 60.), rectangle(40., 20., 50., 30.)]]);
    let outside = "POLYGON ((110 0, 150 0, 150 60, 110 60), (120 10, 140 10, 140 50, 120 50)) LINESTRING (-10 0, -10 30)";
    let map = request(area).obstacles(source(outside)).clearance(1.0).load().unwrap();
    for (from, to, expected) in [
        ((45., 25.), (45., 31.), true),
        ((160., 30.), (99., 30.), true),
        ((-20., 10.), (1., 10.), true),
        ((-20., 40.), (1., 40.), false),
        ((105., 30.), (99., 30.), false),
        ((125., 30.), (135., 30.), false),
        ((160., 60.), (99., 60.), false),
        ((160., 0.), (99., 0.), false),
        ((30., 25.), (40., 25.), false),
    ] {
        assert_eq!(map.crosses_obstacle(Line::new(from, to)), expected, "{from:?} to {to:?}");
    }
}
