//! The meadow of `fixtures/cases`, as GPS units, ground stations, spreadsheets and ArcGIS save it.

use sweep_maps::ErrorKind::{Ambiguous, Coordinates, Malformed, NothingToSearch, Unsupported};
use sweep_maps::{Crs, Map, MapRequest, Source};

use crate::support::*;

/// Latitude and longitude.
const CORNERS: [(f64, f64); 4] =
    [(50.0, 10.0), (50.0, 10.0041841), (50.0017981, 10.0041841), (50.0017981, 10.0)];

fn rows(row: impl Fn(f64, f64) -> String) -> String {
    CORNERS.iter().map(|&(lat, lon)| row(lat, lon) + "\n").collect()
}

#[track_caller]
fn assert_meadow_at(map: &Map, signs: (f64, f64)) {
    assert_area(map, MEADOW_AREA, 3.0);
    let center = map.frame().center().unwrap();
    assert!(
        (center.x * signs.1 - 10.002092).hypot(center.y * signs.0 - 50.000899) < 1e-6,
        "{center:?}"
    );
}

#[track_caller]
fn assert_meadow(content: impl Into<Vec<u8>>) -> Map {
    let content = content.into();
    let map = request(content.clone()).load();
    let map = map.unwrap_or_else(|error| panic!("{error}\n{}", content.escape_ascii()));
    assert_meadow_at(&map, (1.0, 1.0));
    map
}

#[test]
fn every_format_in_every_encoding_and_letter_case() {
    for name in MEADOWS {
        let text = fixture_text(name);
        assert_eq!(warnings(&assert_meadow(text.clone())), "", "{name}");
        let marked = format!("\u{FEFF}\r\n{}\r\n", text.replace('\n', "\r\n"));
        assert_meadow(marked.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>());
        assert_meadow(zipped(&[("meadow", text.as_bytes())]));
        for text in [marked, text.replace('\n', "\r"), text.to_uppercase(), text.to_lowercase()] {
            assert_meadow(text);
        }
    }
}

#[test]
fn ground_station_files_with_any_separator() {
    for name in ["../cases/meadow.poly", "../cases/meadow.fen", "../cases/meadow-fence.waypoints"] {
        let text = fixture_text(name).replace('\t', " ");
        for separator in [",", ", ", ";", "\t", "   ", "|"] {
            assert_meadow(text.replace(' ', separator));
        }
        assert_meadow(text.replace('.', ","));
        assert_meadow(text.replace('.', ",").replace(' ', ";"));
    }
}

#[test]
fn a_list_with_no_heading_is_never_guessed_in_silence() {
    let list = rows(|lat, lon| format!("{lat} {lon}"));
    assert!(warnings(&assert_meadow(list.clone())).contains("took latitude to come first"));
    assert_refused(request(list.replace(' ', ",")), Ambiguous, "such as lat,lon");
    assert_refused(request("0 0\n50 0\n50 30\n").crs(Crs::Planar), Ambiguous, "which column is x");
    assert_meadow(format!("# lon lat\n{}", rows(|lat, lon| format!("{lon} {lat}"))));
    let open_fence = Source::bytes("a.FEN", format!("50.0009 10.001\n{list}"));
    assert_meadow_at(&MapRequest::new().map(open_fence).load().unwrap(), (1.0, 1.0));
    // Osmosis's format has the same extension, and longitude first.
    let osmosis = Source::bytes("a.poly", format!("meadow\n1\n{list}END\nEND\n"));
    assert_refused(MapRequest::new().map(osmosis), Ambiguous, "line 1");
    assert_refused(request(fixture_text("../cases/meadow.poly") + "50.1"), Malformed, "line 7");
}

#[test]
fn tables_as_spreadsheets_save_them() {
    let dms = |angle: f64| format!("{}°00'{:.5}\"", angle.trunc(), angle.fract() * 3600.0);
    let tables = [
        ("Longitude,Latitude,Altitude", rows(|lat, lon| format!("{lon},{lat},120"))),
        (
            "sep=;\nEcken, lat und lon;;\n\nNr;Breite (°);Länge (°)",
            rows(|lat, lon| format!("A{lat:.0};{lat};{lon}").replace('.', ",")),
        ),
        (
            "\"id\", \"GPS_LAT\", \"GPS_LON\", \"note\"",
            rows(|lat, lon| format!("#1, \"{lat}\", \"{lon}\", \"a, \"\"b\"\"\nc\"")),
        ),
        (
            "decimalLatitude\tdecimalLongitude\tX\tY\ndeg\tdeg\tm\tm",
            rows(|lat, lon| format!("{lat:e}\t{lon:e}\t1\t2")),
        ),
        ("lat (deg)   lon (deg)", rows(|lat, lon| format!("  {lat}   {lon}"))),
        ("lat;lon", rows(|lat, lon| format!("{} N;{}E", dms(lat), dms(lon)))),
        (
            "Широта|Долгота",
            rows(|lat, lon| {
                format!("N 50 {:.6}|E 10 {:.6}", lat.fract() * 60.0, lon.fract() * 60.0)
            }),
        ),
        ("Name,lat,lon,lat error", rows(|lat, lon| format!("Point (1),{lat},{lon},3\n,,,"))),
    ];
    for (heading, rows) in tables {
        assert_eq!(warnings(&assert_meadow(format!("{heading}\n{rows}"))), "", "{heading}");
    }
    for table in [
        format!("lat,lon\n{}", rows(|lat, lon| format!("\u{2212}{lat},{lon}° W"))),
        format!("lat,N/S,lon,E/W\n{}", rows(|lat, lon| format!("{lat},S,{lon},W"))),
        format!("Lat (°S),Lon (°W)\n{}", rows(|lat, lon| format!("{lat},{lon}"))),
        format!("lat,lon\n{}", rows(|lat, lon| format!("-{},{}", dms(lat), 360.0 - lon))),
    ] {
        assert_meadow_at(&load(table), (-1.0, -1.0));
    }
}

#[test]
fn tables_of_lengths_and_of_several_outlines() {
    for table in [
        "X,Y\n0,0\n1000.5,0\n1000.5,2\n0,2",
        "Northing;Easting\n0;0\n0;1.000,5\n2;1 000,5\n2;0",
        "POINT_X,POINT_Y\n0,0\n\"1,000.5\",0\n\"1,000.5\",2\n0,2\n0,0",
    ] {
        let map = load(table);
        assert_eq!((map.space().area(), map.space().bounds().width()), (2001.0, 1000.5), "{table}");
    }
    let two = "field,x,y\nA,0,0\n,10,0\n,0,10\nB,20,0\nB,40,0\nB,20,10\n";
    assert_area(&load(two), 150.0, 0.0);
    assert_area(&request(two).select("b").load().unwrap(), 100.0, 0.0);
    assert_area(&load("x,y\n0,0\n10,0\n0,10\n0,0\n20,0\n40,0\n20,10\n20,0"), 150.0, 0.0);
    assert!(warnings(&load("x,y\n0,0\n9,0\n0,9\n9,9")).contains("crosses itself"));
    assert!(warnings(&load("name,x,y\nA,0,0\nB,9,0\nC,,\nD,0,9")).contains("from line 4"));
}

#[test]
fn headings_and_names_in_the_code_pages_of_other_scripts() {
    use encoding_rs::{EUC_KR, GBK, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};
    for (encoding, heading, name) in [
        (WINDOWS_1251, "Название;Широта;Долгота", "Поле"),
        (WINDOWS_1251, "name;lat;lon", "Северное поле"),
        (WINDOWS_1250, "Nazwa;Szerokość;Długość", "Łąka"),
        (GBK, "名称;纬度;经度", "农田"),
        (SHIFT_JIS, "名前;緯度;経度", "北の畑"),
        (EUC_KR, "이름;위도;경도", "들판"),
        (WINDOWS_1252, "Name;Breite (°);Länge (°)", "Größe Wiese"),
    ] {
        let table = format!("{heading}\n{}", rows(|lat, lon| format!("{name};{lat};{lon}")));
        let map = request(encoding.encode(&table).0).select(name).load();
        assert_meadow_at(&map.unwrap_or_else(|error| panic!("{name}: {error}")), (1.0, 1.0));
    }
}

#[test]
fn rows_that_may_be_no_corners_get_a_word() {
    let totalled = load("corner,x,y\nA,0,0\nB,9,0\nC,0,8\nTotal,9,8");
    assert_area(&totalled, 36.0, 0.0);
    assert!(warnings(&totalled).contains("1 row with no corner, from line 5"));
    let masts = source("name,x,y\nMast 1,10,10\nMast 2,50,10\nMast 3,10,40");
    assert!(warnings(&request(RECTANGLE).obstacles(masts).load().unwrap()).contains("masts"));
    let one_column = "Corner,Place\nA,\"50, 10\"\nB,\"50, 11\"\nC,\"51, 10\"";
    assert_refused(request(one_column), Unsupported, "two columns, headed lat and lon");
}

#[test]
fn esri_json_has_its_own_name_field_and_no_code_is_dropped_in_silence() {
    let set = |wkid: &str| {
        let ring = CORNERS.map(|(lat, lon)| [lon, lat]);
        request(format!(
            r#"{{"displayFieldName": "LBL", "spatialReference": {{"wkid": {wkid}}},
            "features": [{{"attributes": {{"LBL": "Meadow"}}, "geometry": {{"rings": [{ring:?}]}}}}]}}"#
        ))
    };
    for wkid in ["4326.0", "\"EPSG:4326\""] {
        assert_meadow_at(&set(wkid).select("meadow").load().unwrap(), (1.0, 1.0));
    }
    assert_refused(set("\"mine\""), Coordinates, "\"mine\" is not a known");
}

#[test]
fn bad_tables_are_refused_with_the_line() {
    for (table, kind, words) in [
        ("lat,lon\n50,10\n50,1,10,2\n", Ambiguous, "line 3: the row has 4 cells"),
        ("lat;lon\n50;10\n50.001.798;10\n", Malformed, "line 3: expected a latitude"),
        ("lat,lon\n50,10\n#REF!,#REF!\n", Malformed, "line 3"),
        ("lat,lon\n50,10\n50.1,\n", Malformed, "found an empty cell"),
        ("lat,lon\n50,10 O\n", Malformed, "line 2: expected a longitude"),
        ("lat,lon\n150,10\n", Coordinates, "they may be swapped"),
        ("x,y\n\"571,663\",5\n", Ambiguous, "decimals or thousands"),
        ("start lat,start lon,end lat,end lon\n1,2,3,4\n", Ambiguous, "the same axis"),
        ("a,b,c\n1,2,3\n4,5,6\n", Ambiguous, "such as lat,lon"),
        ("lat,lon\n50,10\n", NothingToSearch, "only 1 point"),
    ] {
        assert_refused(request(table), kind, words);
    }
    assert_refused(request(zipped(&[("xl/workbook.xml", b"<workbook/>")])), Unsupported, "as CSV");
}

#[test]
fn gpx_tracks_and_routes() {
    let points = |tag: &str, corners: &[(f64, f64)]| -> String {
        let point = |(lat, lon): &(f64, f64)| {
            format!("<{tag} lon='{lon}' lat='{lat}'><name>p</name></{tag}>")
        };
        corners.iter().map(point).collect()
    };
    let end = [CORNERS[3], (50.00005, 10.0)];
    let paused = format!(
        "<gpx><metadata><name>m</name></metadata><wpt lat='1' lon='1'/><trk><name>Walk</name>\
         <trkseg>{}</trkseg><trkseg/><trkseg>{}</trkseg></trk></gpx>",
        points("trkpt", &CORNERS[..3]),
        points("trkpt", &end)
    );
    let said = notes(&assert_meadow(paused));
    assert!(
        said.contains("closed the line of \"Walk\", which ends 5.6 m from its start"),
        "{said}"
    );
    assert_meadow(format!(
        "<gpx><rte><rtept lat='50' lon='10'><extensions>{}</extensions></rtept>{}</rte></gpx>",
        points("gpxx:rpt", &CORNERS[1..3]),
        points("rtept", &end)
    ));
    let open = format!("<gpx><rte>{}</rte></gpx>", points("rtept", &CORNERS));
    assert_refused(request(open), NothingToSearch, "ends 200 m from its start");
    assert_refused(
        request("<gpx>\n<wpt lat='north' lon='1'/></gpx>"),
        Malformed,
        "line 2, column 1: lat must",
    );
}

#[test]
fn a_fence_of_mission_items() {
    let fence = fixture_text("../cases/meadow-fence.waypoints");
    let item = |command: u32, parameter: u32| {
        format!("9\t0\t3\t{command}\t{parameter}\t0\t0\tnan\t50.0009\t10.002\t0\t1\n")
    };
    let with_home = fence.replacen('\n', &format!("\n{}{}", item(16, 0), item(5000, 0)), 1);
    assert_area(&load(with_home + &item(5004, 50)), MEADOW_AREA - 7855.6, 1.0);
    assert_refused(
        request(fence.replace("5001\t4", "5001\t5")),
        Malformed,
        "line 2: the fence that starts here gives 5",
    );
    assert_refused(request(fence.clone() + "4\t0\t3\t5004"), Malformed, "line 6");
    assert_refused(request(fence.replace("5001", "16")), NothingToSearch, "only 4 mission items");
}

#[test]
fn esri_json_comes_in_many_wrappings() {
    let rings = r#""rings": [[[10,10],[20,10],[20,20],[10,20]], [[0,0,5],[0,60,5],[100,60,5],[100,0,null]]]"#;
    let feature = format!(r#"{{"attributes": {{"Name": "Lot"}}, "geometry": {{{rings}}}}}"#);
    let layer = format!(
        r#"{{"layerDefinition": {{"name": "Lots"}}, "featureSet": {{"features": [{feature}, {{"geometry": null}}]}}}}"#
    );
    let collection = format!(r#"{{"layers": [{layer}]}}"#);
    for text in
        [format!("{{{rings}}}"), feature.clone(), format!("[{feature}]"), collection.clone()]
    {
        assert_area(&load(text), 5900.0, 0.0);
    }
    for name in ["lot", "lots"] {
        assert_area(&request(collection.clone()).select(name).load().unwrap(), 5900.0, 0.0);
    }
    let mercator = rows(|lat, lon| {
        format!(
            "[{}, {}],",
            6378137.0 * lon.to_radians(),
            6378137.0 * lat.to_radians().tan().asinh()
        )
    });
    let rings = format!("[[{}]]", mercator.trim_end_matches([',', '\n']));
    let cut_off = format!(
        r#"{{"features": [{{"geometry": {{"rings": {rings}}}}}], "exceededTransferLimit": true, "spatialReference": {{"wkid": 102100}}}}"#
    );
    assert!(warnings(&assert_meadow(cut_off)).contains("only some of the features"));
    assert_refused(request(r#"{"curveRings": []}"#), Unsupported, "straight segments");
    assert_refused(
        request(r#"{"rings": [[[0, "a"]]]}"#),
        Malformed,
        "feature 1: expected a position",
    );
}

#[test]
fn a_plan_keeps_its_geofence_and_names_no_rust_types() {
    let plan = fixture_text("field.plan")
        .replace(r#""points": []"#, r#""points": [[52.1505, 5.381, 40]]"#)
        .replace(r#""circles": []"#, r#""breachReturn": [52.1506, 5.381, 50], "circles": [{"inclusion": false, "circle": {"center": [52.1, 5.3], "radius": 9}}]"#);
    let map = load(plan.clone());
    let fence = map.geofence().unwrap();
    let polygons: Vec<_> =
        fence.polygons().iter().map(|p| (p.is_inclusion(), p.corners().len())).collect();
    assert_eq!((polygons, fence.circles()[0].radius()), (vec![(true, 5), (false, 4)], 9.0));
    assert_eq!(fence.rally_points(), [((5.381, 52.1505).into(), 40.0)]);
    assert_eq!(fence.breach_return(), Some(((5.381, 52.1506).into(), 50.0)));
    let as_obstacles = request(fixture_bytes("field.kml")).obstacles(source(plan.clone()));
    assert!(as_obstacles.load().unwrap().geofence().is_none());

    for (from, to, words) in [
        ("\"radius\": 9", "\"radius\": \"9 m\"", "expected a number, found the text \"9 m\""),
        ("\"inclusion\": true", "\"inclusion\": 1", "expected true or false, found the number 1"),
        ("\"items\": []", "\"items\": {}", "expected a list in square brackets, found an object"),
        ("\"items\": []", "\"items\": [7]", "expected an object in curly brackets"),
        (", \"radius\": 9", "", "needs \"radius\""),
    ] {
        assert_refused(request(plan.replace(from, to)), Malformed, words);
    }
}
