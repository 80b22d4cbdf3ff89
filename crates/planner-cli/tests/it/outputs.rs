use std::collections::BTreeSet;

use crate::run::{FIELD, Folder, PARK, number};

#[test]
fn writes_every_format() {
    let folder = Folder::new();
    let formats = [
        ("a.csv", "robot,time,front,x,y\n0,0,"),
        ("a.dot", "digraph"),
        ("a.geojson", "FeatureCollection"),
        ("a.GPX", "<time>2030-06-01T06:30:00"),
        ("a.html", "<script"),
        ("a.json", "sweepguard-plan"),
        ("a.kml", "<gx:Track>"),
        ("a.png", "PNG\r\n"),
        ("a.svg", "<svg"),
    ];
    let outputs: String = formats.iter().map(|(name, _)| format!(" -o {name}")).collect();
    let options = "--speed 1.2 --altitude 47 --start-time 2030-06-01T08:30+02:00 --json";
    let line = format!("plan {PARK} {options} {outputs} -o m.plan -o m.waypoints");
    let summary = folder.run(&line).json();
    for (name, content) in formats {
        assert!(folder.read(name).contains(content), "{name}");
    }
    assert!(folder.read("m-robot-0.plan").contains(r#""fileType":"Plan""#));
    assert!(folder.read("m-robot-0.waypoints").contains("\t47"));
    let listed: BTreeSet<_> = summary["files"]
        .as_array()
        .unwrap()
        .iter()
        .map(|name| name.as_str().unwrap().to_owned())
        .collect();
    assert_eq!(listed.len() as f64, formats.len() as f64 + 2.0 * number(&summary["robots"]));
    assert_eq!(listed, folder.names().into_iter().filter(|name| name != "park.geojson").collect());
}

#[test]
fn the_graph_and_the_routes_are_the_same_whatever_else_is_written() {
    for model in ["", "--redeploy"] {
        let folder = Folder::new();
        for outputs in ["-o 1.dot", "-o 1.csv", "-o 2.dot -o 2.csv -o 2.svg"] {
            folder.run(&format!("plan {FIELD} {model} {outputs}")).succeeds();
        }
        assert_eq!(folder.read("1.dot"), folder.read("2.dot"));
        assert!(folder.read("1.csv") == folder.read("2.csv"));
    }
}

#[test]
fn output_does_not_depend_on_the_number_of_threads() {
    let folder = Folder::new();
    let saved = |threads: &str| {
        let line = format!("plan {FIELD} --angle best --redeploy --speed 1 -o {threads}.json");
        let output = folder.command(&line).env("RAYON_NUM_THREADS", threads).output().unwrap();
        assert!(output.status.success());
        folder.read(&format!("{threads}.json"))
    };
    assert!(saved("1") == saved("5"));
}

#[test]
fn a_larger_tolerance_gives_fewer_waypoints() {
    let folder = Folder::new();
    let rows = |tolerance: &str| {
        folder.run(&format!("plan {FIELD} --sweep radial {tolerance} -o a.csv")).succeeds();
        folder.read("a.csv").lines().count()
    };
    assert_eq!(rows(""), rows("--tolerance 0.01"));
    assert!(rows("--tolerance 0.2") < rows(""));
}

#[test]
fn refuses_a_hopeless_output_before_reading_the_map() {
    let folder = Folder::new();
    std::fs::create_dir(folder.path("folder.csv")).unwrap();
    for (output, cause) in [
        ("a.pdf", ".geojson"),
        ("a", ".geojson"),
        ("nowhere/a.csv", "folder does not exist"),
        ("nowhere/a.plan", "folder does not exist"),
        ("folder.csv", "is a folder"),
    ] {
        let line = format!("plan missing.wkt --sensor disc:5 --robots 9 -o good.csv -o {output}");
        folder.run(&line).is_refused(2, &[output.trim_end_matches(".plan"), cause]);
    }
    assert_eq!(folder.names(), ["folder.csv"]);
}

#[test]
fn refuses_a_geographic_format_for_a_planar_map_before_planning() {
    for output in ["a.geojson", "a.gpx", "a.kml", "a.plan", "a.waypoints"] {
        // Planning would find the fleet too small.
        let line = format!("plan dead-ends.wkt --sensor exp:0.25 --robots 1 -o {output}");
        Folder::new().run(&line).is_refused(2, &[output, "planar", "--crs"]);
    }
}

#[test]
fn never_replaces_an_input() {
    let folder = Folder::new();
    folder.fetch("room.png");
    folder.fetch("room.yaml");
    folder.write("room.yaml", folder.read("room.yaml").replace("room.pgm", "room.png"));
    for (flags, input) in [
        (PARK, "park.geojson"),
        (&format!("{PARK} --fronts fronts.kml"), "fronts.kml"),
        (
            "outline.kml --obstacles obstacles.geojson --sensor disc:9 --robots 99",
            "obstacles.geojson",
        ),
        ("dead-ends.wkt --sensor table:two-step-sensor.csv --robots 99", "two-step-sensor.csv"),
        ("room.yaml --sensor disc:1 --robots 99", "room.png"),
    ] {
        folder.fetch(input);
        let before = folder.read(input);
        folder.run(&format!("plan {flags} -o ./{input}")).is_refused(2, &[input, "is an input"]);
        assert_eq!(folder.read(input), before);
    }
}

#[test]
fn a_failed_plan_leaves_the_old_file() {
    let folder = Folder::new();
    folder.write("a.csv", "old");
    folder.run(&format!("plan {FIELD} --robots 3 -o a.csv")).is_refused(1, &["too small"]);
    assert_eq!(folder.read("a.csv"), "old");
}

#[test]
fn warns_that_missions_need_a_speed() {
    let run = Folder::new().run(&format!("plan {PARK} -o m.waypoints")).prints(&["missions)"]);
    assert!(run.stderr.starts_with("warning: m.waypoints") && run.stderr.contains("--speed"));
}

#[test]
fn missions_say_how_long_they_take_and_follow_their_flags() {
    let folder = Folder::new();
    let line =
        format!("plan {PARK} --redeploy --clearance 2 --speed 5 -o a.sweep -o a.plan --json");
    let summary = folder.run(&line).json();
    let missions = &summary["missions"][0];
    assert!(number(&missions["duration"]) > number(&summary["duration"]), "{summary}");
    assert!(number(&missions["out_of_line"]) > 0.0);

    // The saved plan knows its clearance, which is enough for a multicopter but not for a rover.
    let export = |flags: &str| {
        folder.run(&format!("export a.sweep -o b.plan {flags}")).prints(&["out of line"])
    };
    let copters = export("");
    assert!(!copters.stderr.contains("--clearance") && copters.stderr.contains("geofence"));
    assert!(folder.read("a-robot-3.plan") == folder.read("b-robot-3.plan"));
    assert!(
        export("--altitude 0")
            .stderr
            .contains("keep only 2 m from walls; plan with that much --clearance")
    );
    assert_ne!(export("--acceleration 0.5").stdout, copters.stdout);
    export("--autopilot ArduPilot --above-terrain --altitude-step 3");
    let mission = folder.read("b-robot-3.plan");
    for part in [r#""firmwareType":3,"#, r#""frame":10,"#] {
        assert!(mission.contains(part), "{part}");
    }
    // Not every robot has a transfer that is worth the climb.
    let climbs = |robot: &u32| {
        let altitude = format!(r#""Altitude":{},"#, 33 + 3 * robot);
        folder.read(&format!("b-robot-{robot}.plan")).contains(&altitude)
    };
    assert!((0..8).filter(climbs).count() >= 4);
}

#[test]
fn refuses_flags_for_missions_that_no_output_can_use() {
    for (flags, words) in [
        ("--autopilot px4 -o a.kmz", ["--autopilot", ".plan or .waypoints"]),
        ("--altitude-step 2 -o a.gpx", ["--altitude-step", ".kmz"]),
        ("--acceleration 2 -o a.plan", ["--acceleration", "--speed"]),
        ("--acceleration 2 --speed 1 -o a.csv", ["--acceleration", ".plan"]),
        ("--above-terrain --autopilot px4 -o a.plan", ["terrain", "--autopilot ardupilot"]),
        ("--above-terrain -o a.plan -o a.kmz", ["a.kmz", "--above-terrain"]),
        ("--altitude 0 -o a.kmz", ["aircraft", "--altitude"]),
    ] {
        let line = format!("plan missing.kml --sensor disc:5 --robots 9 {flags}");
        Folder::new().run(&line).is_refused(2, &words);
    }
}
