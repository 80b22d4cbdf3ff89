//! Rectangles, on which the best tours can be worked out by hand.

use sweep_plan::{Routes, TourRules};
use sweep_tours::TourGoal;

use crate::case::{Case, assert_near, based, field};

#[test]
fn robots_share_whole_lanes_evenly() {
    for (lanes, robots) in [(1, 1), (6, 1), (6, 2), (6, 3), (6, 6), (12, 4)] {
        let tours = field(100.0, lanes).verified(TourGoal::quickest(1.0, robots));
        let each = f64::from(lanes) / robots as f64;
        assert_near(tours.routes().duration(), 100.0 * each + 10.0 * (each - 1.0));
        assert_near(tours.floor().unwrap(), 100.0 * f64::from(lanes));
    }
}

#[test]
fn two_robots_share_one_lane() {
    assert_near(field(100.0, 1).verified(TourGoal::quickest(1.0, 2)).routes().duration(), 50.0);
}

#[test]
fn a_tour_returns_to_its_base_even_outside_the_area() {
    for (x, length) in [(0.0, 200.0), (50.0, 200.0), (-20.0, 240.0)] {
        let tours = field(100.0, 1).under(based(x, 5.0)).verified(TourGoal::quickest(1.0, 1));
        assert_near(tours.routes().distance(), length);
    }
}

#[test]
fn each_run_starts_and_ends_at_rest() {
    let case = |length| {
        Case { speed: 3.0, ..field(length, 1) }.under(TourRules::new().with_acceleration(1.0))
    };
    let duration = |length| case(length).verified(TourGoal::quickest(1.0, 1)).routes().duration();
    assert_near(duration(100.0), 100.0 / 3.0 + 3.0);
    // Too short to reach the top speed.
    assert_near(duration(4.0), 4.0);
}

#[test]
fn sorties_go_out_along_one_lane_and_back_along_another() {
    let rules = based(0.0, 30.0).with_endurance(265.0).with_turnaround(60.0);
    let tours = field(100.0, 6).under(rules).verified(TourGoal::quickest(1.0, 1));
    assert_eq!(tours.sorties(), 3);
    assert!(tours.routes().duration() <= 260.0 + 220.0 + 260.0 + 120.0 + 1e-6);
}

#[test]
fn a_deadline_gives_the_fleet() {
    for (deadline, robots) in [(651.0, 1), (321.0, 2), (211.0, 3)] {
        let tours = field(100.0, 6).verified(TourGoal::fewest_robots(1.0, deadline));
        assert_eq!(tours.routes().robot_count(), robots);
        assert!(tours.routes().duration() <= deadline);
    }
}

#[test]
fn a_deadline_gives_the_probability_of_the_lanes_that_fit() {
    let case = Case { sensor: "linear:10".parse().unwrap(), ..field(100.0, 6) };
    let tours = case.verified(TourGoal::best_probability(2, 335.0));
    assert!((0.705..0.707).contains(&tours.probability()), "{}", tours.probability());
}

#[test]
fn robots_that_would_not_help_stay_at_home() {
    let tours = field(100.0, 2).under(based(0.0, 10.0)).verified(TourGoal::quickest(1.0, u64::MAX));
    // Nobody is back sooner than the robot that goes straight to the end of a lane.
    assert!((200.2..=210.0).contains(&tours.routes().duration()));
    assert!(tours.routes().robot_count() <= 4, "{}", tours.routes().robot_count());
}

#[test]
fn the_verifier_misses_any_robot_that_is_left_out() {
    let case = field(100.0, 6);
    let tours = case.verified(TourGoal::quickest(1.0, 3));
    for robot in 0..3 {
        let mut routes = tours.routes().to_waypoints().unwrap();
        routes.remove(robot);
        let fewer = Routes::from_waypoints(routes, tours.routes().clock(), 0.01);
        assert!(!case.judge(1.0, &fewer).passed());
    }
}

#[test]
fn a_single_long_round_reports_its_progress() {
    let (case, reports) = (field(100.0, 7000), std::cell::RefCell::new(Vec::new()));
    let planner = sweep_tours::TourPlanner::new(&case.cells, 1.0, &case.rules).unwrap();
    let progress = |done, _| reports.borrow_mut().push(done);
    let tours = planner.plan(&case.sensor, TourGoal::quickest(1.0, 1), &progress).unwrap();
    assert_near(tours.routes().distance(), 7000.0 * 110.0 - 10.0);
    let reports = reports.into_inner();
    assert!(reports.len() > 10 && reports.is_sorted(), "{reports:?}");
}

#[test]
fn a_wide_separation_leaves_robots_at_home() {
    let case = field(100.0, 4).under(based(0.0, 0.0).with_separation(1000.0));
    let [one, five] = [1, 5].map(|robots| case.verified(TourGoal::quickest(1.0, robots)));
    assert!(five.routes().duration() <= one.routes().duration());
}
