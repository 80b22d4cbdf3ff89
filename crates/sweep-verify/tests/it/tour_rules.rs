//! The walls, bases, batteries, corners and separation of tours.

use sweep_plan::{Cell, Certificate, JunctionId, Plan, Sweep};
use sweep_verify::{CertificateFault, check_certificate, verify};

use super::*;

fn field(rules: TourRules) -> Trial {
    Trial::new(space(rectangle(0.0, 0.0, 100.0, 20.0), vec![])).touring(rules)
}

fn based(base: (f64, f64)) -> TourRules {
    TourRules::new().with_bases(vec![(50.0, 10.0).into(), base.into()])
}

fn out() -> Vec<Stop> {
    track(&[(0.0, 5.0), (100.0, 5.0)])
}

fn back() -> Vec<Stop> {
    track(&[(100.0, 15.0), (0.0, 15.0)])
}

fn delayed(route: &[Waypoint], by: f64) -> Vec<Waypoint> {
    route.iter().map(|at| Waypoint::new(at.time() + by, at.front(), at.point())).collect()
}

fn leaves(kind: &FaultKind) -> bool {
    *kind == FaultKind::LeavesFreeSpace
}

#[test]
fn only_a_transfer_may_fly_over_a_wall_and_only_by_the_rules() {
    let walled = |rules| Trial {
        space: space(rectangle(0.0, 0.0, 100.0, 20.0), vec![rectangle(40.0, 9.0, 60.0, 11.0)]),
        ..field(rules)
    };
    let across = [flown(&[out(), track(&[(0.0, 15.0), (100.0, 15.0)])])];
    let fault = walled(TourRules::new()).fault(&across, leaves);
    assert_eq!(robot_and_leg(&fault), (0, 3));
    assert_near(fault.place(), (60.0, 9.0), 1e-3);
    let flying = walled(TourRules::new().with_fly_over());
    flying.passes(&across);
    flying.passes(&[flown(&[out(), via(&[(500.0, -70.0)]), back()])]);
    let through = flown(&[out(), back(), track(&[(0.0, 10.0), (100.0, 10.0)])]);
    assert_eq!(robot_and_leg(&flying.fault(&[through], leaves)), (0, 9));
}

#[test]
fn a_tour_starts_at_a_base_and_returns_to_the_same() {
    let (home, other) = (via(&[(0.0, 10.0)]), via(&[(50.0, 10.0)]));
    let trial = field(based((0.0, 10.0)));
    trial.passes(&[flown(&[home.clone(), out(), back(), home.clone()])]);
    trial.fault(&[flown(&[out(), back(), home.clone()])], |kind| *kind == FaultKind::StartsOffBase);
    for end in [vec![], other] {
        let route = flown(&[home.clone(), out(), back(), end]);
        let last = route[route.len() - 1].point();
        let fault = trial.fault(&[route], |kind| *kind == FaultKind::DoesNotReturn);
        assert_eq!(fault.place(), Some(last));
    }
}

#[test]
fn an_outside_base_is_joined_only_to_the_nearest_point() {
    let trial = field(based((-30.0, 12.0)));
    let tour = |leave: &[(f64, f64)], enter: &[(f64, f64)]| {
        let home = via(&[(-30.0, 12.0)]);
        [flown(&[home.clone(), via(leave), out(), back(), via(enter), home])]
    };
    trial.passes(&tour(&[(0.0, 12.0)], &[(0.0, 12.0), (-10.0, 12.0)]));
    assert_eq!(robot_and_leg(&trial.fault(&tour(&[(0.0, 12.01)], &[(0.0, 12.0)]), leaves)), (0, 0));
    trial.fault(&tour(&[(0.0, 12.0)], &[]), leaves);
    trial.fault(&tour(&[(0.0, 12.0), (-10.0, 12.0)], &[(0.0, 12.0)]), leaves);
    field(based((-30.0, 12.0)).with_fly_over()).passes(&tour(&[], &[]));
}

/// Two sorties that each take 205 and a little, with a pause between them.
fn two_sorties(pause: f64) -> [Vec<Waypoint>; 1] {
    let home = via(&[(0.0, 10.0)]);
    let first = flown(&[home.clone(), out(), home.clone()]);
    let second = delayed(&flown(&[home.clone(), back(), home]), first[5].time() + pause);
    [[first, second].concat()]
}

#[test]
fn a_sortie_keeps_to_the_endurance() {
    let longest = 105.0 + 100.0_f64.hypot(5.0);
    field(based((0.0, 10.0)).with_endurance(longest)).passes(&two_sorties(60.0));
    let too_long = |kind: &FaultKind| matches!(kind, FaultKind::LongSortie { .. });
    let weak = field(based((0.0, 10.0)).with_endurance(longest - 1e-3));
    assert_eq!(robot_and_leg(&weak.fault(&two_sorties(60.0), too_long)), (0, 0));

    // Passing over the base is no landing.
    let home = via(&[(0.0, 10.0)]);
    let over = flown(&[home.clone(), out(), home.clone(), back(), home]);
    field(based((0.0, 10.0)).with_endurance(longest)).fault(&[over], too_long);
    field(TourRules::new().with_endurance(209.0)).fault(&[flown(&[out(), back()])], too_long);
}

#[test]
fn a_robot_stays_down_for_the_turnaround() {
    let trial = field(based((0.0, 10.0)).with_turnaround(60.0));
    trial.passes(&two_sorties(60.0));
    let hasty = |kind: &FaultKind| matches!(kind, FaultKind::ShortTurnaround { .. });
    assert_eq!(robot_and_leg(&trial.fault(&two_sorties(59.9), hasty)), (0, 5));
}

#[test]
fn a_robot_comes_to_rest_at_corners_and_stops() {
    // At speed 1 and acceleration 0.05, a run of 100 takes 120, and one of 10 takes sqrt(800).
    let trial = field(TourRules::new().with_acceleration(0.05));
    let abrupt = |kind: &FaultKind| matches!(kind, FaultKind::TooAbrupt { .. });
    let timed = |parts: &[Vec<Stop>], [lane, side]: [f64; 2]| {
        [paced(parts, |length| length * if length == 10.0 { side / 10.0 } else { lane / 100.0 })]
    };
    let (parts, side) = ([out(), back()], 800_f64.sqrt());
    trial.passes(&timed(&parts, [120.0, side]));
    assert_eq!(robot_and_leg(&trial.fault(&timed(&parts, [119.99, side]), abrupt)), (0, 0));
    let fault = trial.fault(&timed(&parts, [120.0, side - 0.01]), abrupt);
    assert_eq!(fault.place(), Some((100.0, 5.0).into()));

    let split =
        |y: f64| [track(&[(0.0, 5.0), (40.0, y)]), track(&[(40.0, y), (100.0, 5.0)]), back()];
    let [straight] = timed(&split(5.0), [120.0, side]);
    trial.passes(std::slice::from_ref(&straight));
    trial.fault(&timed(&split(5.01), [120.0, side]), abrupt);
    let waiting = [straight[..3].to_vec(), delayed(&straight[3..], 1.0)].concat();
    trial.fault(&[waiting], abrupt);
    // Turning back is a corner too.
    let lane = track(&[(0.0, 5.0), (100.0, 5.0), (0.0, 5.0)]);
    let routes = [paced(&[lane], |length| 1.1 * length), paced(&[back()], |length| 1.2 * length)];
    assert_eq!(robot_and_leg(&trial.fault(&routes, abrupt)).0, 0);
}

#[test]
fn a_slight_corner_is_not_moved_to_the_waypoint_after_it() {
    // Two runs of 50 take 70 each. The bend between them does not show in the unit after it.
    let trial = field(TourRules::new().with_acceleration(0.05));
    let bent = track(&[(0.0, 5.0), (50.0, 5.0), (51.0, 5.0 - 4e-6), (100.0, 5.0 - 2e-4)]);
    let straight = track(&[(100.0, 14.0), (0.0, 14.0)]);
    let top = track(&[(100.0, 18.0), (0.0, 18.0)]);
    trial.passes(&[bent, straight, top].map(|lane| paced(&[lane], |length| 1.4 * length)));
}

#[test]
fn robots_keep_their_separation_between_waypoints() {
    let routes = [flown(&[out()]), flown(&[back()])];
    let report = field(TourRules::new().with_separation(10.0)).judge(&routes);
    assert_eq!((report.faults(), report.closest_approach().unwrap().distance()), (&[][..], 10.0));
    let trial = field(TourRules::new().with_separation(10.001));
    let fault = trial.fault(&routes, |kind| matches!(kind, FaultKind::TooClose { .. }));
    assert_eq!((fault.place(), fault.time()), (Some((50.0, 10.0).into()), Some(50.0)));
    trial.passes(&[routes[0].clone(), delayed(&routes[1], 101.0)]);
}

#[test]
fn a_robot_on_the_ground_is_in_nobodys_way() {
    let trial = field(based((0.0, 10.0)).with_separation(3.0));
    let [resting] = two_sorties(100.0);
    let errand = |start| delayed(&flown(&[via(&[(0.0, 10.0), (20.0, 10.0), (0.0, 10.0)])]), start);
    trial.passes(&[resting.clone(), errand(210.0)]);
    trial.fault(&[resting, errand(204.0)], |kind| matches!(kind, FaultKind::TooClose { .. }));
}

#[test]
fn tours_need_the_mission_clock_and_rules_that_make_sense() {
    let unusable = |kind: &FaultKind| matches!(kind, FaultKind::Unusable(_));
    let routes = [flown(&[out(), back()])];
    Trial { clock: Clock::Schedule, ..field(TourRules::new()) }.fault(&routes, unusable);
    field(TourRules::new().with_endurance(f64::NAN)).fault(&routes, unusable);
    field(based((f64::INFINITY, 0.0))).fault(&routes, unusable);
    let hasty = [paced(&[out(), back()], |length| 0.99 * length)];
    field(TourRules::new()).fault(&hasty, |kind| matches!(kind, FaultKind::TooFast { .. }));
}

#[test]
fn the_floor_is_not_above_the_tracks() {
    let Trial { space, sensor, clock, .. } = field(TourRules::new());
    let region = space.regions().next().unwrap();
    let cell = Cell::new(region, [0, 1].map(JunctionId::new), [0.0, 100.0], 20.0, false);
    let plan = |robots, floor| {
        let (cells, floor) = (vec![cell.clone().with_demand(2)], Certificate::Floor(floor));
        Plan::new(space.clone(), Sweep::default(), sensor.clone(), 0.9, robots, cells, floor)
            .with_routes(Routes::from_waypoints(vec![flown(&[out(), back()])], clock, TOLERANCE))
    };
    for floor in [None, Some(200.0)] {
        assert_eq!(verify(&plan(1, floor)).faults(), []);
    }
    let fault = check_certificate(&plan(1, Some(201.0)));
    assert!(matches!(fault, Err(CertificateFault::Floor { floor: 201.0, tracks: 200.0, .. })));
    let fault = check_certificate(&plan(2, None));
    assert!(matches!(fault, Err(CertificateFault::Flying { stated: 2, flying: 1, .. })));
    assert!(!verify(&plan(1, None).with_tour_rules(TourRules::new().with_endurance(9.0))).passed());
}
