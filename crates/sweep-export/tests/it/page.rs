//! What the page holds. `cargo xtask page` tests what it does in a browser.

use serde_json::{Value, json};
use sweep_export::{Exporter, Format, Warning};
use sweep_plan::{Clock, Plan};

use crate::plans::*;

pub fn data(plan: &Plan) -> Value {
    let page = text(plan, Format::Html);
    let (_, rest) = page.split_once(r#"type="application/json">"#).unwrap();
    serde_json::from_str(rest.split_once("</script>").unwrap().0).unwrap()
}

/// Rows that are stored as differences, in whole units of which the page has `per_unit` each.
pub fn rows<const N: usize>(differences: &Value, per_unit: [f64; N]) -> Vec<[f64; N]> {
    let differences: Vec<f64> = serde_json::from_value(differences.clone()).unwrap();
    let mut sums = [0.0; N];
    let row = |row: &[f64]| {
        std::array::from_fn(|field| {
            sums[field] += row[field];
            (sums[field] / per_unit[field]).round()
        })
    };
    differences.chunks(N).map(row).collect()
}

#[test]
fn each_cell_goes_at_the_pace_of_its_robots() {
    let data = data(&field(SPEED));
    let pace = |cell: usize| rows(&data["cells"][cell][7], [1e8 / 60.0, 1e6]);
    // Robot 0 runs on from cell 0 into cell 1 in a single leg.
    assert_eq!(pace(0), [[0.0, 0.0], [20.0, 40.0]]);
    assert_eq!(pace(1), [[20.0, 40.0], [30.0, 60.0]]);
    assert_eq!(pace(2), [[20.0, 40.0], [40.0, 60.0]]);
    assert_eq!(pace(3), [[40.0, 60.0], [60.0, 100.0]]);
    assert_eq!(data["robots"][0]["cells"], json!([0, 1, 3]));
    assert_eq!(data["robots"][1]["cells"], json!([0, 2, 3]));
}

#[test]
fn the_chart_counts_searching_and_waiting_robots() {
    let activity = &data(&field(SPEED))["about"]["activity"];
    let [searching, waiting] = [0, 1].map(|kind| rows(&activity[kind], [1.0]).concat());
    assert_eq!([499, 500, 666, 667].map(|moment| searching[moment]), [2.0, 1.0, 1.0, 2.0]);
    assert!(searching.iter().zip(&waiting).all(|(a, b)| a + b == 2.0));
}

#[test]
fn a_route_keeps_its_times_and_its_transfer() {
    let robot = &data(&redeployed_field())["robots"][0];
    assert_eq!(
        rows(&robot["route"], [1e8 / 65.0, 1e4, 1e4, 1.0]),
        [[0., 0., 30., 0.], [10., 20., 30., 0.], [30., 30., 10., 2.], [65., 100., 10., 0.]]
    );
    assert_eq!((&robot["transfers"], &robot["searched"]), (&json!(1), &json!(90.0)));
}

#[test]
fn a_large_team_is_thinned_and_the_page_says_so() {
    let plan = crowd(9000);
    let data = data(&plan);
    let note = "The page animates 3,000 of the 9,000 robots, one in 3. Its chart counts them all.";
    assert_eq!(data["robots"].as_array().unwrap().len(), 3000);
    assert_eq!(data["about"]["notes"], json!([note]));
    assert_eq!(data["about"]["activity"][0][0], 9000);
    let report = Exporter::new().write(&plan, Format::Html, Vec::new()).unwrap();
    assert_eq!(report.warnings(), [Warning::LeftOut(note.to_owned())]);
}

#[test]
fn too_many_cells_are_left_out_and_the_page_says_so() {
    let plan = field(Clock::Schedule);
    let cells = vec![plan.cells()[0].clone(); 50_001];
    let data = data(&plan.with_cells(cells));
    assert_eq!(data["cells"], json!([]));
    assert_eq!(
        data["about"]["notes"][0],
        "The page leaves out the 50,001 cells, which are too many."
    );
}

#[test]
fn a_name_adds_no_markup_and_nothing_is_fetched() {
    let [plain, awkward] =
        ["a", AWKWARD_NAME].map(|name| text(&field(SPEED).with_name(name), Format::Html));
    assert_eq!(plain.matches('<').count(), awkward.matches('<').count());
    assert!(awkward.contains("{{data}}") && !plain.contains("{{"));
    assert!(!plain.contains("://") && plain.contains("default-src 'none'"));
}
