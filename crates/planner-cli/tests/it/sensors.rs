//! `--position-error` and the camera.

use crate::run::{Folder, number};

/// A field whose fronts are 100 long.
fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("a.wkt", "POLYGON ((0 0, 300 0, 300 100, 0 100, 0 0))");
    folder
}

#[test]
fn a_position_error_narrows_the_spacing_in_every_model() {
    let folder = folder();
    for model in ["", "--redeploy"] {
        let plan = format!("plan a.wkt --sensor disc:10 --probability 1 {model} --json");
        assert_eq!(folder.run(&plan).json()["robots"], 5);
        let straying = folder.run(&format!("{plan} --position-error 5 -o a.json")).json();
        assert_eq!(
            (number(&straying["robots"]), &straying["sensor"]),
            (10.0, &"disc:10,error=5".into())
        );
        folder.run("verify a.json").prints(&["The plan holds"]);
        // The verifier holds the routes to the error that the plan states.
        folder.write("b.json", folder.read("a.json").replace("error=5", "error=5.1"));
        assert!(folder.run("verify b.json").stdout.contains("a point is seen with probability 0,"));
    }
}

#[test]
fn a_position_error_lowers_a_fleets_probability() {
    let folder = folder();
    let flags = "a.wkt --sensor exp:0.01 --position-error 10 --json";
    // One robot in the middle may be 60 from a wall.
    let expected = (-0.6_f64).exp();
    let plan = folder.run(&format!("plan {flags} --robots 1")).json();
    assert!((number(&plan["probability"]) - expected).abs() < 1e-8, "{plan}");
    let table = folder.run(&format!("tradeoff {flags} --from 1 --to 1")).json();
    assert!((number(&table["rows"][0]["on_front"]) - expected).abs() < 1e-8, "{table}");
}

#[test]
fn a_position_error_that_leaves_no_plan_is_named() {
    let folder = folder();
    for (flags, status, cause) in [
        ("exp:0.05 --probability 0.8 --position-error 5", 1, "at most 0.778"),
        ("disc:5 --probability 0.8 --position-error 5", 1, "sees nothing beyond"),
        ("disc:5 --robots 9 --position-error 6", 1, "sees nothing beyond"),
        ("disc:5 --robots 9 --position-error -1", 2, "0 or more"),
        ("disc:5 --robots 9 --position-error 1e40", 2, "from 0 to 1e30"),
    ] {
        let run = folder.run(&format!("plan a.wkt --sensor {flags}"));
        run.is_refused(status, &["--position-error", cause]);
    }
}

#[test]
fn a_camera_is_planned_for_and_saved_as_given() {
    let folder = folder();
    // The picture is 40 wide, so tracks are at most 28 apart.
    let plan = "plan a.wkt --probability 1 --json -o a.sweep --sensor camera:90,20";
    let summary = folder.run(&format!("{plan},30%")).json();
    assert_eq!((number(&summary["robots"]), &summary["sensor"]), (4.0, &"camera:90,20,0.3".into()));
    folder.run("verify a.sweep").prints(&["The plan holds"]);
    folder.run(&format!("{plan},30")).is_refused(2, &["--sensor", "0.3 or 30%"]);
}
