use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use sweep_plan::{Approach, RobotId, position_at};

use super::*;

fn route(stops: &[(f64, f64, f64)]) -> Vec<Waypoint> {
    stops.iter().map(|&(time, x, y)| Waypoint::new(time, None, coord! { x: x, y: y })).collect()
}

fn mission(routes: &[Vec<Waypoint>]) -> Routes {
    Routes::from_waypoints(routes.to_vec(), Clock::Mission { speed: 1.0 }, 0.01)
}

fn closest(routes: &[Vec<Waypoint>]) -> Option<Approach> {
    mission(routes).closest_approach().unwrap()
}

#[test]
fn paths_that_cross_at_different_times_miss_by_the_closed_form() {
    let far = route(&[(0.0, 50.0, 50.0), (20.0, 50.0, 50.0)]);
    let east = route(&[(0.0, -10.0, 0.0), (20.0, 10.0, 0.0)]);
    let north = route(&[(0.0, 0.0, -14.0), (20.0, 0.0, 6.0)]);
    let found = closest(&[east, far, north]).unwrap();
    assert!((found.distance() - 8_f64.sqrt()).abs() < 1e-12);
    assert_eq!((found.robots(), found.time()), ([0, 2].map(RobotId::new), 12.0));
    assert_eq!(found.place(), coord! { x: 1.0, y: -1.0 });
}

#[test]
fn only_robots_that_are_under_way_count() {
    let first = route(&[(0.0, 0.0, 0.0), (10.0, 10.0, 0.0)]);
    let relief = route(&[(10.0, 10.0, 0.0), (20.0, 0.0, 0.0)]);
    assert_eq!(closest(&[first.clone(), relief, vec![], route(&[(5.0, 5.0, 0.0)])]), None);
    assert_eq!(closest(&[first]), None);

    let resting = route(&[(0., 0., 0.), (2., 0., 2.), (4., 0., 0.), (16., 0., 0.), (18., 0., 2.)]);
    let routes = mission(&[resting, route(&[(0.0, -10.0, 0.0), (20.0, 10.0, 0.0)])]);
    let distance = |routes: &Routes| routes.closest_approach().unwrap().unwrap().distance();
    assert_eq!(distance(&routes), 0.0);
    let rules = TourRules::new().with_bases(vec![coord! { x: 0.0, y: 0.0 }]);
    let plan = samples().remove(0);
    for plan in [
        plan.clone().with_routes(routes.clone()).with_tour_rules(rules.clone()),
        plan.with_tour_rules(rules).with_routes(routes),
    ] {
        assert_eq!(distance(plan.routes().unwrap()), 6.0);
    }
}

#[test]
fn a_route_that_goes_back_in_time_is_an_error() {
    let sound = route(&[(0.0, 0.0, 0.0), (1.0, 1.0, 0.0)]);
    for time in [-1.0, f64::NAN] {
        let routes = mission(&[sound.clone(), route(&[(0.0, 0.0, 1.0), (time, 1.0, 1.0)])]);
        assert!(routes.closest_approach().is_err());
    }
}

/// The least distance of one pair, by ternary search between each two of their waypoints' times.
fn by_search(a: &[Waypoint], b: &[Waypoint]) -> f64 {
    let mut times: Vec<_> = a.iter().chain(b).map(Waypoint::time).collect();
    times.sort_by(f64::total_cmp);
    times.dedup();
    let apart = |time| {
        let places = position_at(a, time).zip(position_at(b, time));
        places.map_or(f64::INFINITY, |(a, b)| (a.x - b.x).hypot(a.y - b.y))
    };
    let least = |span: &[f64]| {
        let (mut from, mut to) = (span[0] + 1e-12, span[1] - 1e-12);
        for _ in 0..60 {
            let third = (to - from) / 3.0;
            if apart(from + third) < apart(to - third) { to -= third } else { from += third }
        }
        apart(from)
    };
    times.windows(2).map(least).fold(f64::INFINITY, f64::min)
}

#[test]
fn random_walks_agree_with_a_search_of_all_pairs() {
    let mut random = ChaCha8Rng::seed_from_u64(4);
    for round in 0..60 {
        let mut walk = |_| {
            let mut time = f64::from(random.random_range(0..30));
            let mut at =
                coord! { x: random.random_range(0.0..99.0), y: random.random_range(0.0..99.0) };
            let steps = random.random_range(2..60);
            let step = |_| {
                // Whole times make ties, and moves that take no time.
                time += f64::from(random.random_range(0..3));
                at = at
                    + coord! { x: random.random_range(-2.0..4.0), y: random.random_range(-3.0..3.0) };
                Waypoint::new(time, None, at)
            };
            (0..steps).map(step).collect::<Vec<_>>()
        };
        let routes: Vec<_> = (0..2 + round % 11).map(&mut walk).collect();
        let pairs = (0..routes.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
        let expected =
            pairs.map(|(a, b)| by_search(&routes[a], &routes[b])).fold(f64::MAX, f64::min);
        let found = closest(&routes).map_or(f64::MAX, |found| found.distance());
        assert!((found - expected).abs() < 1e-7, "round {round}: {found}, not {expected}");
    }
}

#[test]
fn the_closest_of_many_long_slanted_lanes_is_found() {
    let lane = |robot: u32| {
        let across = f64::from(robot) + if robot == 31_416 { 0.25 } else { 0.0 };
        let at = |along: f64| (along, 0.8 * along - 0.6 * across, 0.6 * along + 0.8 * across);
        route(&[at(across / 2.0), at(1e5 + across / 3.0)])
    };
    let found = closest(&(0..50_000).map(lane).collect::<Vec<_>>()).unwrap();
    assert_eq!(found.robots(), [31_416, 31_417].map(RobotId::new));
    assert!((found.distance() - 0.75).abs() < 1e-9);
}
