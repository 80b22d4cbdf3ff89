//! The flags and JSON keys of the last release, which scripts rely on. Only a release adds to them.

use serde_json::Value;

use crate::run::{FIELD, Folder, run};

const MAP_AND_SWEEP: &str = "--obstacles --margin --clearance --region --crs --sweep --angle \
                             --center --fronts --reverse --sensor --json -o --output";

#[test]
fn every_released_flag_is_offered() {
    let plan = "--probability --robots --redeploy --speed --tolerance --altitude --start-time";
    for (command, flags) in [
        ("plan", format!("{MAP_AND_SWEEP} {plan}")),
        ("tradeoff", format!("{MAP_AND_SWEEP} --from --to --step")),
        ("verify", "--effort --json".to_owned()),
        ("export", "-o --output --altitude --start-time".to_owned()),
    ] {
        let help = run(&format!("{command} --help")).succeeds().stdout;
        // A flag's own line starts with it, where a mention in the prose does not.
        let offered: Vec<&str> = (help.lines().map(str::trim_start))
            .flat_map(|line| {
                line.split([' ', ',']).take_while(|w| w.is_empty() || w.starts_with('-'))
            })
            .collect();
        for flag in flags.split(' ') {
            assert!(offered.contains(&flag), "{command} has lost {flag}");
        }
    }
    run(&format!("plan {FIELD} --sweep vertical")).succeeds();
    run(&format!("plan {FIELD} --sweep circular --centre 1,1")).succeeds();
}

#[test]
fn every_released_json_key_is_there_with_its_type() {
    let folder = Folder::new();
    let plan = folder.run(&format!("plan {FIELD} --speed 1 --angle best -o a.json --json")).json();
    assert_keys(
        &plan,
        Value::is_number,
        "angle area area_given_up area_left_out cells distance duration fleet probability regions \
         robots robots_in_other_regions vertices seconds/angle seconds/decompose seconds/flow \
         seconds/read seconds/routes seconds/write",
    );
    assert_keys(&plan, Value::is_boolean, "geographic redeploy reverse");
    assert_keys(&plan, Value::is_string, "sensor sweep files/0");
    assert_keys(&plan, Value::is_null, "center");

    let verdict = folder.run("verify a.json --json").json();
    assert_keys(
        &verdict,
        Value::is_number,
        "fault_count fleet legs probability robots top_speed looked/allowance looked/fronts \
         looked/length looked/pieces worst/front worst/place/1 worst/probability",
    );
    assert_keys(&verdict, Value::is_boolean, "certificate passed looked/exhaustive");
    assert_keys(&verdict, Value::is_array, "faults");

    let table = run("tradeoff dead-ends.wkt --sensor exp:0.25 --from 64 --to 65 --json").json();
    assert_keys(&table, Value::is_number, "rows/0/robots rows/0/on_front rows/0/redeployed");
    assert_keys(&table, Value::is_array, "files");
}

#[track_caller]
fn assert_keys(object: &Value, has_type: fn(&Value) -> bool, keys: &str) {
    for key in keys.split(' ') {
        assert!(object.pointer(&format!("/{key}")).is_some_and(has_type), "{key} in {object}");
    }
}
