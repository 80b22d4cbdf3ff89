//! `inspect`, and the flags that choose among the features that it lists.

use serde_json::json;

use crate::run::{Folder, number, run};

#[test]
fn features_are_listed_with_what_a_plan_would_do_with_them() {
    let line = "meadow.gpkg --avoid hazards";
    run(&format!("inspect {line}")).prints(&["2 features", "searched", "avoided", "hazards", "m²"]);
    let listed = run(&format!("inspect {line} --json")).json();
    let [field, hazard] = &listed["features"].as_array().unwrap()[..] else { panic!("{listed}") };
    let [field, hazard] =
        if field["use"] == "searched" { [field, hazard] } else { [hazard, field] };
    assert_eq!((&hazard["use"], &hazard["groups"]), (&json!("avoided"), &json!(["hazards"])));
    assert!((number(&listed["middle"][1]) - 50.0009).abs() < 1e-4, "{listed}");
    let planned = run(&format!("plan {line} --sensor disc:20 --probability 1 --json")).json();
    let free = number(&field["area"]) - number(&hazard["area"]);
    assert!((number(&planned["area"]) - free).abs() < 0.1, "{free}");
}

#[test]
fn the_coordinate_system_is_named_or_its_lack_is() {
    run("inspect field.zip").prints(&["Web_Mercator", "longitude 5.38"]);
    run("inspect dead-ends.wkt").prints(&["planar", "square units"]);
    let folder = Folder::new();
    folder.write("a.wkt", "POLYGON ((8 47, 8.01 47, 8 47.01))");
    assert!(folder.run("inspect a.wkt").prints(&["not known"]).stderr.contains("--crs lonlat"));
    folder.run("inspect a.wkt --crs lonlat").prints(&["longitude and latitude", "m²"]);
}

#[test]
fn names_stay_text_in_the_list_and_the_picture() {
    let folder = Folder::new();
    let name = "<b>&\u{1b}[2J\u{202e}x";
    let point = json!({"type": "Point", "coordinates": [8, 47]});
    let feature = json!({"type": "Feature", "properties": {"name": name}, "geometry": point});
    folder.write("a.json", feature.to_string());
    folder.run("inspect a.json -o a.svg -o a.png").prints(&["<b>& [2J x", "Wrote a.png"]);
    assert!(folder.read("a.svg").contains(">#1 &lt;b&gt;&amp; [2J x</text>"));
    assert!(folder.read("a.png").contains("PNG"));
}

#[test]
fn only_pictures_are_written_and_never_over_the_map() {
    let folder = Folder::new();
    folder.run("inspect field.kml -o a.csv").is_refused(2, &["a.csv", ".svg or .png"]);
    folder.write("a.svg", "POINT (1 2)");
    folder.run("inspect a.svg -o a.svg").is_refused(2, &["is an input"]);
    folder.run("inspect area-and-no-fly.kml --select pond").is_refused(2, &["No-fly zone"]);
}
