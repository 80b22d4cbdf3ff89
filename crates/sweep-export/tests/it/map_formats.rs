use geo_types::Coord;
use serde_json::{Value, json};
use sweep_export::{ExportError, Exporter, Format, StartTime, Warning};
use sweep_plan::{Clock, Plan};

use crate::plans::*;

fn geojson(plan: &Plan) -> Value {
    serde_json::from_str(&text(plan, Format::GeoJson)).unwrap()
}

fn points(line: &Value) -> Vec<Coord> {
    let pairs: Vec<[f64; 2]> = serde_json::from_value(line.clone()).unwrap();
    pairs.into_iter().map(Coord::from).collect()
}

#[test]
fn geojson_has_a_line_for_each_robot_with_a_time_for_each_point() {
    let plan = on_earth(field(SPEED));
    let features = &geojson(&plan)["features"];
    assert_eq!(features.as_array().unwrap().len(), 2);
    let (line, properties) = (&features[1]["geometry"]["coordinates"], &features[1]["properties"]);
    let end = plan.frame().lonlat_to_plane(points(line)[3]).unwrap();
    assert!((end.x - 100.0).hypot(end.y - 30.0) < 1e-3, "{end:?}");
    assert_eq!(properties["coordTimes"].as_array().unwrap().len(), points(line).len());
    assert_eq!(properties["end"], "2000-01-01T00:01:00.000Z");
    // GDAL gives a column the type of its values, so a whole distance must still be a real number.
    assert!(properties["distance"].is_f64() && properties["distance"] == 100.0);
}

#[test]
fn the_schedules_clock_gives_no_dates() {
    for format in [Format::GeoJson, Format::Gpx, Format::Kml] {
        assert!(text(&on_earth(field(SPEED)), format).contains("2000-01-01T00:00:30.000Z"));
        assert!(!text(&on_earth(field(Clock::Schedule)), format).contains("2000-"));
    }
}

#[test]
fn transfers_are_marked() {
    let plan = on_earth(redeployed_field());
    let marks = &geojson(&plan)["features"][0]["properties"]["transfer"];
    assert_eq!(marks, &json!([false, false, true, true, false]));
    assert_eq!(texts_of(&text(&plan, Format::Gpx), "type"), ["transfer"; 2]);
}

#[test]
fn tracks_are_cut_at_the_antimeridian() {
    let plan = at(field(SPEED), 179.9995, -17.0);
    let geometry = &geojson(&plan)["features"][0]["geometry"];
    assert_eq!(geometry["type"], "MultiLineString");
    let [west, east] = [0, 1].map(|part| points(&geometry["coordinates"][part]));
    assert!(west.iter().all(|point| point.x > 179.0) && east.iter().all(|point| point.x < -179.0));
    assert_eq!(west[west.len() - 1], Coord { x: 180.0, y: east[0].y });
    let gpx = text(&plan, Format::Gpx);
    assert_eq!(texts_of(&gpx, "trkseg").len(), 4);
    assert!(!gpx.contains(r#"lon="180""#));
    // GDAL would draw an uncut KML line the long way round.
    let kml = text(&plan, Format::Kml);
    assert_eq!([texts_of(&kml, "MultiTrack").len(), texts_of(&kml, "Track").len()], [2, 4]);
    let kml = text(&at(field(Clock::Schedule), 179.9995, -17.0), Format::Kml);
    assert_eq!([texts_of(&kml, "MultiGeometry").len(), texts_of(&kml, "LineString").len()], [2, 4]);
}

/// `gpxpy` finds no speed between two points with one time.
#[test]
fn a_step_within_a_millisecond_gets_no_point_of_its_own() {
    let rows = [[0.0; 4], [1.0, 2.0, 2.0, 0.0], [1.0004, 2.0, 2.0, 0.0008], [2.0, 4.0, 4.0, 0.0]];
    let times = texts_of(&text(&on_earth(with_routes(vec![route(&rows)])), Format::Gpx), "time");
    assert!(times.len() == 3 && times.is_sorted_by(|a, b| a < b), "{times:?}");
}

#[test]
fn a_long_leg_stays_straight_on_the_ground() {
    let leg = route(&[[0.0, 0.0, -5000.0, 0.0], [5000.0, 1e4, 5000.0, 0.0]]);
    for longitude in [25.0, 180.0] {
        let plan = at(with_routes(vec![leg.clone()]), longitude, 60.0);
        let lines = geojson(&plan)["features"][0]["geometry"]["coordinates"].clone();
        let line = points(if longitude == 180.0 { &lines[1] } else { &lines });
        assert!((5..40).contains(&line.len()), "{}", line.len());
        for pair in line.windows(2) {
            let middle = plan.frame().lonlat_to_plane((pair[0] + pair[1]) / 2.0).unwrap();
            assert!(middle.y.abs() < 0.011, "{middle:?}");
        }
    }
}

#[test]
fn gpx_has_its_required_attributes_and_no_exponents() {
    let tiny = route(&[[0.0, 0.0, 0.001, 0.001], [1.0, 1.0, 1.0, 0.001]]);
    let gpx = text(&at(with_routes(vec![tiny]), 0.0, 0.0), Format::Gpx);
    assert!(gpx.contains(r#"<gpx version="1.1" creator="sweepguard""#));
    assert!(gpx.contains(r#"<trkpt lat="0.000000009" lon="0.000000009">"#), "{gpx}");
}

#[test]
fn a_kml_track_has_all_its_times_and_then_as_many_places() {
    let exporter = Exporter::new().with_altitude(12.5).unwrap();
    let kml = text_with(&exporter, &on_earth(field(SPEED)), Format::Kml);
    let document = roxmltree::Document::parse(&kml).unwrap();
    let track = document.descendants().find(|node| node.tag_name().name() == "Track").unwrap();
    let children = track.children().filter(|node| node.is_element());
    let names: Vec<&str> = children.map(|node| node.tag_name().name()).collect();
    assert_eq!(names, [&["altitudeMode"][..], &["when"; 4], &["coord"; 4]].concat());
    assert_eq!(texts_of(&kml, "altitudeMode")[0], "relativeToGround");
    assert!(texts_of(&kml, "coord")[0].starts_with("25 60.0000897") && kml.contains(" 12.5<"));
}

#[test]
fn a_robot_that_stays_put_is_still_a_line_and_one_without_a_route_is_reported() {
    let plan = on_earth(with_routes(vec![vec![], route(&[[0.0, 0.0, 1.0, 1.0]])]));
    let features = &geojson(&plan)["features"];
    assert_eq!(features[0]["properties"]["robot"], 1);
    assert_eq!(points(&features[0]["geometry"]["coordinates"]).len(), 2);
    let report = Exporter::new().write(&plan, Format::Kml, Vec::new()).unwrap();
    assert_eq!(report.warnings(), [Warning::IdleRobots(1)]);
}

#[test]
fn names_stay_text() {
    let plan = on_earth(field(SPEED)).with_name(format!("{AWKWARD_NAME}\0\u{ffff}"));
    assert_eq!(geojson(&plan)["name"], AWKWARD_NAME);
    for format in [Format::Gpx, Format::Kml] {
        assert_eq!(texts_of(&text(&plan, format), "name")[0], AWKWARD_NAME);
    }
}

#[test]
fn times_count_from_the_start_time_in_utc() {
    let from = |start: &str| Exporter::new().with_start_time(start.parse().unwrap());
    let plan = on_earth(field(SPEED));
    let gpx = text_with(&from("2028-03-01T01:59:30+02:00"), &plan, Format::Gpx);
    assert_eq!(
        texts_of(&gpx, "time")[..2],
        ["2028-02-29T23:59:30.000Z", "2028-03-01T00:00:00.000Z"]
    );
    let late = from("9999-12-31T23:59:59Z").write(&plan, Format::Gpx, Vec::new());
    assert!(matches!(late, Err(ExportError::Date { .. })));
    assert_eq!(
        "2030-06-01T08:30Z".parse::<StartTime>().unwrap().to_string(),
        "2030-06-01T08:30:00Z"
    );
    for bad in ["", "noon", "2030-06-01T08:30:00", "2030-02-30T08:30:00Z"] {
        assert!(bad.parse::<StartTime>().is_err(), "{bad}");
    }
}

#[test]
fn a_gpx_track_that_an_older_unit_would_cut_is_warned_of() {
    let warnings = |points: u32| {
        let rows: Vec<_> = (0..points).map(|step| [f64::from(step); 4]).collect();
        let plan = on_earth(with_routes(vec![route(&rows)]));
        Exporter::new().write(&plan, Format::Gpx, Vec::new()).unwrap().warnings().to_vec()
    };
    assert_eq!(warnings(250), []);
    assert!(matches!(warnings(251)[..], [Warning::LongTracks { tracks: 1, points: 251, .. }]));
}
