//! Plans that the planner made, as they are and tampered with.

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use sweep_plan::Plan;
use sweep_verify::verify;

use super::*;

fn files() -> [Vec<u8>; 5] {
    ["on-front", "redeployed", "circular", "radial", "fronts"].map(|name| {
        let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures/saved");
        std::fs::read(format!("{folder}/{name}.json")).unwrap()
    })
}

#[test]
fn they_pass_and_need_every_robot() {
    for file in files() {
        let plan = Plan::load(&file[..]).unwrap();
        assert_eq!(verify(&plan).faults(), []);
        let routes = plan.routes().unwrap();
        for robot in routes.robots() {
            let mut others = routes.to_waypoints().unwrap();
            others[robot.index()].clear();
            let others = Routes::from_waypoints(others, routes.clock(), routes.tolerance());
            let report = verify(&plan.clone().with_routes(others));
            assert!(report.faults().iter().any(|fault| unseen(fault.kind())), "robot {robot}");
        }
    }
}

#[test]
fn whatever_loads_gets_a_verdict() {
    let numbers = ["0", "-1", "7", "1e-99", "1e-9", "1e9", "-1e15", "1e99", "19999999", "null"];
    let (files, mut random) = (files(), ChaCha8Rng::seed_from_u64(3));
    let mut verdicts = [0; 2];
    for round in 0..1500 {
        let mut file = files[round % files.len()].clone();
        let is_numeric = |byte: &u8| b"0123456789.-".contains(byte);
        let starts =
            (1..file.len()).filter(|&at| is_numeric(&file[at]) && !is_numeric(&file[at - 1]));
        let starts: Vec<_> = starts.collect();
        // The first numbers, which are the settings and the map, get more than their share.
        let among = if round % 2 == 0 { starts.len() } else { 30 };
        let start = starts[random.random_range(0..among)];
        let end = start + file[start..].iter().take_while(|byte| is_numeric(byte)).count();
        file.splice(start..end, numbers.choose(&mut random).unwrap().bytes());
        if let Ok(plan) = Plan::load(&file[..]) {
            verdicts[usize::from(verify(&plan).passed())] += 1;
        }
    }
    assert!(verdicts[0] > 100 && verdicts[1] > 100, "{verdicts:?}");
}

/// Robot 6 runs beside a wall that a drawn ring all but lies along. Its leg crosses the front over
/// half a piece away from the robot's place at that time.
#[test]
fn a_leg_that_lies_along_a_closed_front_is_placed_by_its_time() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures/saved/rings.json");
    let plan = Plan::load(std::fs::File::open(path).unwrap()).unwrap();
    assert_eq!(verify(&plan).faults(), []);
}
