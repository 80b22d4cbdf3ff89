//! Small cases whose routes can be worked out by hand.

use std::cell::RefCell;
use std::f64::consts::TAU;

use sweep_geom::geo_types::Coord;
use sweep_geom::{Circular, FreeSpace, Linear, Radial};
use sweep_plan::{Clock, Routes};

use crate::case::{Case, Disc, MISSION, distance, transfers};
use crate::maps::{Kind, rectangle, space};
use crate::properties::random_case;

fn eastwards(space: &FreeSpace) -> Case {
    Case::new(space, Linear::new(0.0).unwrap(), Disc(1.0))
}

/// Each robot's time, x and y, to nine decimals.
fn rows(routes: &Routes) -> Vec<Vec<[f64; 3]>> {
    let row = |at: &sweep_plan::Waypoint| {
        [at.time(), at.point().x, at.point().y].map(|value| (value * 1e9).round() / 1e9)
    };
    routes.to_waypoints().unwrap().iter().map(|route| route.iter().map(row).collect()).collect()
}

fn assert_close(found: f64, wanted: f64) {
    assert!((found - wanted).abs() < 1e-6, "{found} is not {wanted}");
}

#[test]
fn robots_cross_a_field_in_lanes() {
    let case = eastwards(&space(&rectangle(2.0, 0.0, 12.0, 4.0), &[]));
    let lanes = |start: f64, end: f64| [1.0, 3.0].map(|y| [[start, 2.0, y], [end, 12.0, y]]);
    assert_eq!(rows(&case.on_front(Clock::Schedule)), lanes(2.0, 12.0));
    let routes = case.on_front(MISSION);
    assert_eq!(rows(&routes), lanes(0.0, 5.0));
    assert_eq!((routes.duration(), routes.distance()), (5.0, 20.0));
    assert_eq!(rows(&case.redeployed(MISSION, 7)), lanes(0.0, 5.0));
}

#[test]
fn a_route_ends_where_it_is_last_needed_and_begins_where_it_is_first_needed() {
    let step =
        space(&[(0.0, 0.0), (8.0, 0.0), (8.0, 2.0), (4.0, 2.0), (4.0, 4.0), (0.0, 4.0)], &[]);
    let lower = vec![[0.0, 0.0, 1.0], [2.0, 4.0, 1.0], [4.0, 8.0, 1.0]];
    assert_eq!(
        rows(&eastwards(&step).on_front(MISSION)),
        [lower, vec![[0., 0., 3.], [2., 4., 3.]]]
    );
    let westwards = Case::new(&step, Linear::new(180.0).unwrap(), Disc(1.0));
    let lower = vec![[0.0, 8.0, 1.0], [2.0, 4.0, 1.0], [4.0, 0.0, 1.0]];
    assert_eq!(rows(&westwards.on_front(MISSION)), [lower, vec![[2., 4., 3.], [4., 0., 3.]]]);
}

#[test]
fn robots_change_places_together_at_a_wall_along_the_front() {
    let jog = [(0., 0.), (4., 0.), (4., 1.), (8., 1.), (8., 5.), (4., 5.), (4., 4.), (0., 4.)];
    let lane = |y: f64| [[0.0, 0.0, y], [2.0, 4.0, y], [2.5, 4.0, y + 1.0], [4.5, 8.0, y + 1.0]];
    assert_eq!(rows(&eastwards(&space(&jog, &[])).on_front(MISSION)), [lane(1.0), lane(3.0)]);
}

#[test]
fn a_sidestep_becomes_an_earlier_slant() {
    // The lone robot starts within 1 of both walls, and is within 1 of both again after the step.
    let walls =
        [(0., 0.), (1., 0.), (1., 0.5), (9., 0.5), (9., 2.5), (5., 2.5), (5., 2.), (0., 2.)];
    let route = [[0., 0., 1.], [1., 1., 1.], [5., 5., 1.5], [9., 9., 1.5]];
    assert_eq!(rows(&eastwards(&space(&walls, &[])).on_front(Clock::Schedule)), [route]);
}

#[test]
fn a_tree_at_one_end_does_not_move_the_rest_of_the_line() {
    let tree = [(9.0, 0.8), (10.0, 0.3), (11.0, 0.8), (10.0, 1.3)];
    let case = eastwards(&space(&rectangle(0.0, 0.0, 20.0, 11.0), &[&tree]));
    let is_level = |route: &&Vec<[f64; 3]>| route.iter().all(|at| at[2] == route[0][2]);
    for routes in [case.on_front(MISSION), case.redeployed(MISSION, 0)] {
        assert!(rows(&routes).iter().filter(is_level).count() >= 4, "{:?}", rows(&routes));
    }
}

#[test]
fn robots_keep_their_lanes_between_walls_that_both_slant() {
    let diamond = [(0.0, 0.0), (10.0, -10.0), (20.0, 0.0), (10.0, 10.0)];
    let case = eastwards(&space(&diamond, &[]));
    for routes in [case.on_front(MISSION), case.redeployed(MISSION, 0)] {
        let level =
            |leg: &[[f64; 3]]| if leg[0][2] == leg[1][2] { leg[1][1] - leg[0][1] } else { 0.0 };
        let level: f64 = rows(&routes).iter().flat_map(|route| route.windows(2)).map(level).sum();
        // The rest is the four walls, 57 long.
        assert!(
            routes.distance() - level < 60.0 && routes.distance() < 140.0,
            "{level} of {routes:?}"
        );
    }
}

#[test]
fn beside_walls_a_hair_off_square_nobody_passes_a_robot_that_stands() {
    let field = [(0.0, 0.0), (30.0, 0.0), (29.999, 18.7), (0.001, 18.7)];
    let routes = eastwards(&space(&field, &[])).on_front(MISSION);
    let rows = rows(&routes);
    for step in 0..=1000 {
        let time = routes.duration() * f64::from(step) / 1000.0;
        let place = |(found, route): (Option<Coord>, &Vec<[f64; 3]>)| {
            let [_, x, y] = route[if time < route[0][0] + 1e-6 { 0 } else { route.len() - 1 }];
            found.unwrap_or(Coord { x, y })
        };
        let places: Vec<_> =
            routes.positions_at(time).unwrap().into_iter().zip(&rows).map(place).collect();
        for (robot, &place) in places.iter().enumerate() {
            assert!(places[..robot].iter().all(|&other| distance(place, other) > 0.4), "at {time}");
        }
    }
}

#[test]
fn each_cell_goes_at_its_own_pace_and_a_merge_waits_for_both() {
    // The upper passage bends, so that its robot goes 10 where the lower one goes 8.
    let outer = [(0., 0.), (12., 0.), (12., 4.), (10., 4.), (6., 7.), (2., 4.), (0., 4.)];
    let case = eastwards(&space(&outer, &[&[(2.0, 2.0), (10.0, 2.0), (6.0, 5.0)]]));
    let lower = [[0., 0., 1.], [1., 2., 1.], [5., 10., 1.], [6., 10., 1.], [7., 12., 1.]];
    let upper = [[0., 0., 3.], [1., 2., 3.], [3.5, 6., 6.], [6., 10., 3.], [7., 12., 3.]];
    assert_eq!(rows(&case.on_front(MISSION)), [lower, upper]);
}

#[test]
fn a_turning_ray_goes_at_the_pace_of_its_outermost_robot() {
    let corner = |at: i32| (f64::from(at) / 720.0 * TAU).sin_cos();
    let disc: Vec<_> = (0..720).map(corner).map(|(y, x)| (4.0 * x, 4.0 * y)).collect();
    let ray = Radial::new(Coord::zero(), 0.0).unwrap();
    let routes = Case::new(&space(&disc, &[]), ray, Disc(1.001)).on_front(MISSION);
    assert!((routes.duration() - 3.0 * TAU / 2.0).abs() < 1e-3, "{routes:?}");
    assert!((routes.distance() - (1.0 + 3.0) * TAU).abs() < 1e-3, "{routes:?}");
}

#[test]
fn robots_double_as_a_closed_circle_grows() {
    let circle = Circular::new(Coord::zero()).unwrap();
    let case = Case::new(&space(&rectangle(-3.0, -3.0, 3.0, 3.0), &[]), circle, Disc(1.0));
    let routes = case.on_front(Clock::Schedule);
    let under_way = |time: f64| routes.positions_at(time).unwrap().into_iter().flatten().count();
    // The longest circle, of radius 3, needs 10.
    assert_eq!([0.2, 0.5, 0.9, 1.5, 2.0].map(under_way), [1, 2, 3, 5, 10]);
    let mut angles: Vec<_> =
        routes.positions_at(2.0).unwrap().iter().flatten().map(|at| at.y.atan2(at.x)).collect();
    angles.sort_by(f64::total_cmp);
    assert!(angles.windows(2).all(|pair| 2.0 * (pair[1] - pair[0]) <= 2.0 + 1e-9), "{angles:?}");
}

#[test]
fn robots_never_pass_each_other_on_a_straight_front() {
    for seed in 0..20 {
        let case = random_case(Kind::Linear, seed);
        let schedule = case.cells.schedule();
        let routes = case.on_front(Clock::Schedule);
        let mut is_below = std::collections::HashMap::new();
        for cell in case.cells.cells().filter(|cell| cell.end() - cell.start() > 1e-6) {
            let places = routes.positions_at(cell.start().midpoint(cell.end())).unwrap();
            let along = |(robot, place): (usize, Option<Coord>)| {
                Some((robot, schedule.mark(place?)?.along))
            };
            let places: Vec<_> = places.into_iter().enumerate().filter_map(along).collect();
            for (first, second) in places.iter().flat_map(|a| places.iter().map(move |b| (a, b))) {
                let below = first.1 < second.1;
                if (first.1 - second.1).abs() > 1e-9 {
                    let before = is_below.insert((first.0, second.0), below);
                    assert_ne!(before, Some(!below), "seed {seed}");
                }
            }
        }
    }
}

/// A corridor whose upper half is a dead end from 2 to 4, and a bay from 6 to 8.
fn dead_end_and_bay() -> Case {
    let lower = [(0., 0.), (10., 0.), (10., 5.), (6., 5.), (6., 3.), (8., 3.), (8., 2.), (2., 2.)];
    let upper = [(2., 3.), (4., 3.), (4., 5.), (0., 5.)];
    let outer: Vec<_> = lower.into_iter().chain(upper).collect();
    Case::new(&space(&outer, &[]), Linear::new(0.0).unwrap(), Disc(1.25))
}

#[test]
fn a_robot_walks_out_of_a_dead_end_by_the_shortest_path() {
    let case = dead_end_and_bay();
    assert_eq!(case.on_front(MISSION).robot_count(), 3);
    let way = [(4., 3.75), (2., 3.), (2., 2.), (8., 2.), (8., 3.), (6., 3.75)].map(Coord::from);
    for clock in [Clock::Schedule, MISSION] {
        let routes = case.redeployed(clock, 0);
        assert_eq!((routes.robot_count(), transfers(&routes)), (2, vec![way.to_vec()]));
    }
    // That robot is never kept waiting: it sweeps 8 in one lane, and walks.
    let walk = 8.0 + 2.0 * 2_f64.hypot(0.75);
    assert_close(case.redeployed(MISSION, 0).duration(), (8.0 + walk) / 2.0);
}

#[test]
fn a_spare_robot_saves_the_walk_and_more_are_not_fielded() {
    let routes = dead_end_and_bay().redeployed(MISSION, 100);
    assert_eq!((routes.robot_count(), transfers(&routes).len()), (3, 0));
    assert_close(routes.duration(), 10.0 / 2.0);
}

#[test]
fn a_team_that_only_shrinks_needs_no_transfers() {
    let funnel = [(0.0, -3.0), (10.0, -0.3), (10.0, 0.3), (0.0, 3.0)];
    let case = eastwards(&space(&funnel, &[]));
    assert_eq!(rows(&case.redeployed(MISSION, 0)), rows(&case.on_front(MISSION)));
}

#[test]
fn a_cells_count_includes_the_robots_that_it_carries_to_spare() {
    // Three robots pass a neck that needs one, part round an island there, and are needed again.
    let lower = [(0.0, -3.0), (4.0, -1.0), (9.0, -1.0), (13.0, -3.0)];
    let outer: Vec<_> =
        lower.into_iter().chain(lower.map(|(x, y)| (x, -y)).into_iter().rev()).collect();
    let case = eastwards(&space(&outer, &[&rectangle(6.0, 0.1, 7.0, 0.5)]));
    let (routes, counts) = case.router(MISSION).redeployed_with_counts(&[3], 0).unwrap();
    assert_eq!((counts, transfers(&routes).len()), (vec![3, 2, 1, 3], 0));
}

#[test]
fn transfers_through_a_winding_passage_keep_every_corner() {
    // Two rooms, which the front never meets together, at the ends of a zigzag with 300 bends.
    let zigzag = |top: f64| (0..=301).map(move |x| (f64::from(x), top + f64::from(x % 2)));
    let back: Vec<_> = zigzag(0.5).collect();
    let outer: Vec<_> = [(-1.0, 9.0), (-9.0, 9.0), (-9.0, 0.0)]
        .into_iter()
        .chain(zigzag(0.0))
        .chain([
            (310.0, 1.0),
            (310.0, 10.0),
            (302.0, 10.0),
            (302.0, 2.0),
            (309.0, 2.0),
            (309.0, 1.5),
        ])
        .chain(back.into_iter().rev())
        .chain([(-8.0, 0.5), (-8.0, 1.0), (-1.0, 1.0)])
        .collect();
    let case = eastwards(&space(&outer, &[]));
    let routes = case.redeployed(MISSION, 0);
    case.verify(&routes, sweep_plan::Model::Redeployed, case.region_robots()[0]).unwrap();
    assert!(transfers(&routes).iter().filter(|way| way.len() > 300).count() > 1);
}

#[test]
fn progress_rises_to_the_end() {
    let (case, told) = (dead_end_and_bay(), RefCell::new(Vec::new()));
    let tell = |done: u64, total: u64| told.borrow_mut().push(done as f64 / total as f64);
    case.router(MISSION).progress(&tell).redeployed(&[2], 1).unwrap();
    let told = told.into_inner();
    assert!(told.len() > 2 && told.is_sorted() && told.last() == Some(&1.0), "{told:?}");
}
