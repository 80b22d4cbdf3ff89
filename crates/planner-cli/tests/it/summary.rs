use serde_json::{Value, json};

use crate::run::{FIELD, Folder, PARK, number, run};

fn plan(flags: &str) -> Value {
    run(&format!("plan {flags} --json")).json()
}

#[test]
fn prints_a_few_lines_for_a_person() {
    let run = run(&format!("plan {FIELD}")).succeeds();
    let lines: Vec<_> = run.stdout.lines().collect();
    assert_eq!(
        lines,
        [
            "64 robots will see every point with probability 0.8.",
            "  Fewer     16 will do with --redeploy, which lets robots leave the front",
            "  Area      4,330 square units in 1 region, with 39 vertices",
            "  Sweep     linear, at angle 0, in 31 cells",
            "  Spacing   at most 4.74 units apart, and 0.893 units from a wall",
        ]
    );
    assert_eq!(run.stderr, "");
}

#[test]
fn mentions_redeployment_only_where_it_is_smaller() {
    for flags in [&format!("{FIELD} --redeploy"), "seven-cells.wkt --sensor disc:5 --probability 1"]
    {
        assert!(!run(&format!("plan {flags}")).succeeds().stdout.contains("--redeploy"), "{flags}");
    }
}

#[test]
fn says_when_the_redeployed_team_cannot_be_counted() {
    let folder = Folder::new();
    folder.write("room.wkt", "POLYGON ((0 0, 100 0, 100 50, 0 50, 0 0))");
    folder.run("plan room.wkt --sensor disc:1e-11 --probability 0.5").prints(&[
        "2,500,000,000,000 robots",
        "  Fewer     unknown: with --redeploy, the team is too large to count",
    ]);
}

#[test]
fn times_only_the_stages_that_ran() {
    let stages = |flags: &str| {
        let summary = plan(&format!("{FIELD} {flags}"));
        summary["seconds"].as_object().unwrap().keys().cloned().collect::<Vec<_>>().join(" ")
    };
    assert_eq!(stages(""), "decompose flow read");
    assert_eq!(stages("--speed 1"), "decompose flow read routes");
    assert_eq!(stages("--angle best -o a.csv"), "angle decompose flow read routes write");
}

#[test]
fn accounts_for_other_regions_and_for_area_given_up() {
    let yard = "courtyard.wkt --sensor exp:0.25 --probability 0.8";
    let (whole, largest) = (plan(yard), plan(&format!("{yard} --region largest")));
    let others = number(&whole["robots"]) - number(&largest["robots"]);
    assert_eq!(number(&whole["robots_in_other_regions"]), others);
    assert_eq!(
        number(&largest["area"]) + number(&largest["area_left_out"]),
        number(&whole["area"])
    );
    let said = format!("{others} robots for 1 region other than the largest");
    run(&format!("plan {yard}")).prints(&[&said, "--region", "--clearance", "--margin"]);

    // 100 by 60 shrinks to 90 by 50.
    run("plan empty-field.wkt --sensor disc:5 --probability 1 --clearance 5").prints(&[
        "5 robots",
        "4,500 square units",
        "1,500 square units (25%) to --clearance",
    ]);
    let around = plan("--obstacles empty-field.wkt --margin 10 --sensor disc:5 --probability 1");
    assert_eq!(number(&around["area"]), 120.0 * 80.0 - 6000.0);
}

#[test]
fn reports_the_mission_only_with_a_speed() {
    let field = "empty-field.wkt --sensor disc:10 --probability 1";
    let summary = plan(&format!("{field} --speed 2"));
    for (key, wanted) in [("duration", 50.0), ("distance", 300.0)] {
        assert!((number(&summary[key]) - wanted).abs() < 1e-6, "{summary}");
        assert_eq!(plan(&format!("{field} -o a.csv")).get(key), None);
    }
    run(&format!("plan {field} --speed 2")).prints(&["50 s at 2 units/s", "300 units"]);
}

#[test]
fn spare_robots_stay_at_home_or_shorten_the_mission() {
    run(&format!("plan {FIELD} --robots 70"))
        .prints(&["64 robots", "6 more, of the 70, can stay at home"]);
    let redeployed = |fleet| plan(&format!("{FIELD} --redeploy --speed 1 --robots {fleet}"));
    let (fewest, more) = (redeployed(16), redeployed(40));
    assert_eq!((&fewest["fleet"], &more["robots"]), (&json!(16), &json!(16)));
    assert!((17.0..=40.0).contains(&number(&more["fleet"])), "{more}");
    assert!(number(&more["duration"]) < number(&fewest["duration"]));
}

#[test]
fn the_best_angle_gives_the_same_plan_when_passed_back() {
    for question in [
        "--probability 0.8",
        "--robots 30 --redeploy",
        "--probability 0.8 --sweep radial --center 30,3",
    ] {
        let folder = Folder::new();
        let at = |angle: &str, file: &str| {
            let flags = format!("{question} --angle {angle} -o {file} --json");
            folder.run(&format!("plan dead-ends.wkt --sensor exp:0.25 {flags}")).json()
        };
        let best = at("best", "best.csv");
        at(&best["angle"].to_string(), "again.csv");
        assert!(folder.read("best.csv") == folder.read("again.csv"), "{question}");
        let merit =
            |summary: &Value| (number(&summary["probability"]), -number(&summary["robots"]));
        assert!(merit(&best) > merit(&at("0", "east.csv")), "{question}");
    }
}

#[test]
fn takes_each_way_of_writing_a_flag() {
    let answer = |flags: &str| {
        let mut summary = plan(&format!("park.geojson --sensor exp:0.05 {flags}"));
        summary["seconds"].take();
        summary
    };
    for [one, other] in [
        [
            "--probability 0.999 --sweep radial --center -1.75,52.311 --angle -30",
            "--probability=99.9% --sweep=Radial --center=-1.75,52.311 --angle=-30",
        ],
        ["--robots 30 --sweep vertical --region -1.7483,52.3107", "--robots 30"],
        ["--robots 60 --fronts fronts.kml", "--robots 60 --sweep fronts --fronts fronts.kml"],
    ] {
        assert_eq!(answer(one), answer(other));
    }
}

#[test]
fn the_example_park_is_the_same_in_one_file_or_two() {
    let split = plan(&PARK.replace("park.geojson", "outline.kml --obstacles obstacles.geojson"));
    let whole = plan(PARK);
    assert_eq!((&split["robots"], &split["cells"]), (&whole["robots"], &whole["cells"]));
    assert!((number(&split["area"]) - number(&whole["area"])).abs() < 0.01);
}

#[test]
fn reports_a_repair_on_standard_error() {
    let run = run("plan bow-tie.wkt --sensor exp:0.25 --probability 0.8 --json").succeeds();
    assert!(run.stderr.starts_with("note: bow-tie.wkt: "), "{}", run.stderr);
}

#[test]
fn every_help_has_examples() {
    for command in ["", "plan", "verify", "export", "tradeoff"] {
        run(&format!("{command} --help"))
            .prints(&["Examples:", &format!("  sweepguard {command}")]);
    }
}
