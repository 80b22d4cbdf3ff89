//! Routes on random maps pass an independent judge, in both models and on both clocks.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use sensing::Sensor;

use crate::case::{Case, Disc, Faint, MISSION, distance};
use crate::maps::{self, Kind};

pub fn random_case(kind: Kind, seed: u64) -> Case {
    let random = &mut ChaCha8Rng::seed_from_u64(seed);
    let space = if seed % 3 == 2 { maps::jagged(random) } else { maps::grid(random) };
    let range = [0.5, 0.83, 1.0, 6.0][random.random_range(0..4)];
    let sensor: Box<dyn Sensor> = if random.random_ratio(1, 3) {
        Box::new(Faint(2.0 * range))
    } else {
        Box::new(Disc(range))
    };
    // A coarse tolerance leaves it to the walls to keep the legs in the free space.
    let tolerance = [0.01, 0.1, 5.0][random.random_range(0..3)];
    Case { tolerance, ..Case::of(maps::sweep(&space, kind, random), sensor) }
}

/// The seeds of a property test. `SWEEP_CASES` multiplies their number.
pub fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("SWEEP_CASES").map_or(1, |text| text.parse().unwrap())
}

fn check(kind: Kind, count: u64) {
    let fault = |seed| Some(format!("seed {seed}: {}", random_case(kind, seed).check_all().err()?));
    let faults: Vec<String> = seeds(count).filter_map(fault).collect();
    assert!(faults.is_empty(), "{kind:?}:\n{}", faults.join("\n"));
}

#[test]
fn linear_routes_verify() {
    check(Kind::Linear, 30);
}

#[test]
fn circular_routes_verify() {
    check(Kind::Circular, 24);
}

#[test]
fn radial_routes_verify() {
    check(Kind::Radial, 24);
}

#[test]
fn routes_of_open_drawn_fronts_verify() {
    check(Kind::OpenFronts, 12);
}

#[test]
fn routes_of_closed_drawn_fronts_verify() {
    check(Kind::ClosedFronts, 12);
}

#[test]
fn no_two_routes_start_or_end_at_one_place() {
    for (seed, kind) in seeds(36).zip([Kind::Linear, Kind::Circular, Kind::Radial].iter().cycle()) {
        // Where walls touch, two cells may begin in one point. These maps have no such place.
        let random = &mut ChaCha8Rng::seed_from_u64(seed);
        let cells = maps::sweep(&maps::jagged(random), *kind, random);
        let case = Case { tolerance: 0.1, ..Case::of(cells, Box::new(Disc(0.83))) };
        for routes in [case.on_front(MISSION), case.redeployed(MISSION, 0)] {
            let routes = routes.to_waypoints().unwrap();
            for end in [<[_]>::first, <[_]>::last] {
                let places: Vec<_> =
                    routes.iter().map(|route| end(route).unwrap().point()).collect();
                for (robot, &place) in places.iter().enumerate() {
                    let is_apart =
                        places[..robot].iter().all(|&other| distance(place, other) > 1e-9);
                    assert!(is_apart, "seed {seed}, {kind:?}: two at {place:?}");
                }
            }
        }
    }
}

#[test]
fn a_corner_in_a_robots_path_does_not_hide_between_samples() {
    random_case(Kind::ClosedFronts, 234).check_all().unwrap();
}

#[test]
fn routes_of_a_users_own_schedule_verify() {
    check(Kind::Ellipse, 1);
}

#[test]
fn a_very_brief_stage_where_walls_touch_keeps_to_its_wedge() {
    random_case(Kind::Radial, 52).check_all().unwrap();
}
