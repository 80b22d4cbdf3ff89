use geo_types::MultiPolygon;

use super::*;

fn field() -> Trial {
    Trial::new(space(rectangle(0.0, 0.0, 100.0, 30.0), vec![]))
}

#[test]
fn an_exact_fit_passes() {
    let coverage = field().passes(&lanes(0.0, 100.0, &[5.0, 15.0, 25.0]));
    assert!(coverage.is_exhaustive());
    assert_eq!(coverage.worst().unwrap().probability(), 1.0);
    assert_eq!(coverage.gaps(), 4 * coverage.fronts());
}

#[test]
fn a_missing_robot_leaves_its_lane_unseen() {
    let fault = field().fault(&lanes(0.0, 100.0, &[5.0, 25.0]), unseen);
    assert_eq!(fault.place().unwrap().y, 15.0);
    assert!(matches!(*fault.kind(), FaultKind::Unseen { probability: 0.0, required: 0.9, .. }));
}

#[test]
fn straight_paths_are_not_allowed_the_tolerance() {
    let fault = field().fault(&lanes(0.0, 100.0, &[5.0, 15.0001, 25.0]), unseen);
    assert!((fault.place().unwrap().y - 10.0).abs() < 1e-3);
}

#[test]
fn a_brief_swerve_is_found() {
    let mut routes = lanes(0.0, 100.0, &[5.0, 15.0, 25.0]);
    routes[2] = eastwards(&[(0., 25.), (61., 25.), (61.01, 24.9), (61.02, 25.), (100., 25.)]);
    let fault = field().fault(&routes, unseen);
    assert_near(fault.place(), (61.01, 30.0), 1e-3);
    assert_eq!(fault.robot().unwrap().index(), 2);
}

#[test]
fn a_robot_that_retires_early_is_missed() {
    let mut routes = lanes(0.0, 100.0, &[5.0, 15.0, 25.0]);
    routes[0] = eastwards(&[(0.0, 5.0), (99.99, 5.0)]);
    assert_near(field().fault(&routes, unseen).place(), (99.995, 0.0), 0.006);
}

#[test]
fn the_worst_point_matches_the_closed_form() {
    let sensor = SensorModel::exponential(0.05).unwrap();
    let trial = Trial { sensor, probability: 0.5, ..field() };
    let worst = trial.passes(&lanes(0.0, 100.0, &[1.0, 29.0])).worst().unwrap();
    let expected = 1.0 - (1.0 - (-0.05_f64 * 14.0).exp()).powi(2);
    assert!((worst.probability() - expected).abs() < 1e-7);
    assert!((worst.place().y - 15.0).abs() < 1e-3);
}

#[test]
fn the_worst_point_need_not_be_the_middle() {
    // The middle is seen twice with 0.6, which makes 0.84; a little to the side, only one robot sees.
    let sensor = SensorModel::table([(2.0, 1.0), (2.0, 0.6), (14.5, 0.6)]).unwrap();
    let trial = Trial { sensor, probability: 0.8, ..field() };
    let fault = trial.fault(&lanes(0.0, 100.0, &[1.0, 29.0]), unseen);
    assert!(matches!(*fault.kind(), FaultKind::Unseen { probability: 0.6, required: 0.8, .. }));
}

#[test]
fn only_the_nearest_robot_on_a_side_counts() {
    let sensor = SensorModel::table([(1.0, 1.0), (1.0, 0.6), (100.0, 0.6)]).unwrap();
    let trial = Trial { sensor, probability: 0.8, ..field() };
    trial.passes(&lanes(0.0, 100.0, &[1.0, 29.0]));
    let fault = trial.fault(&lanes(0.0, 100.0, &[1.0, 26.0, 27.0, 28.0]), unseen);
    assert_eq!(fault.place().unwrap().y, 30.0);
}

#[test]
fn walls_block_the_view() {
    let fence = rectangle(40.0, 3.0, 60.0, 3.001);
    let trial = Trial::new(space(rectangle(0.0, 0.0, 100.0, 10.0), vec![fence]));
    let fault = trial.fault(&lanes(0.0, 100.0, &[5.0]), unseen);
    assert_near(fault.place(), (50.0, 1.5), 10.0);
    trial.passes(&lanes(0.0, 100.0, &[5.0, 2.0]));
}

#[test]
fn a_speck_of_a_region_needs_its_robot() {
    let polygon = |ring: Ring| Polygon::new(ring.into(), vec![]);
    let parts = [rectangle(0.0, 0.0, 100.0, 10.0), rectangle(33.0, 11.0, 33.001, 11.001)];
    let trial = Trial::new(FreeSpace::new(&MultiPolygon::from_iter(parts.map(polygon))).unwrap());
    let mut routes = lanes(0.0, 100.0, &[5.0]);
    assert_near(trial.fault(&routes, unseen).place(), (33.0, 11.0), 0.002);
    routes.extend(lanes(33.0, 33.001, &[11.0005]));
    trial.passes(&routes);
}

/// A corridor with 300 short fences, behind each of which a robot of its own is needed.
fn fences() -> (Trial, Vec<Vec<Waypoint>>) {
    let starts = (0..300).map(|fence| 10.0 + 10.0 * f64::from(fence));
    let holes = starts.clone().map(|x| rectangle(x, 1.0, x + 0.01, 1.1)).collect();
    let mut routes = lanes(0.0, 3020.0, &[5.0]);
    routes.extend(starts.flat_map(|x| lanes(x, x + 0.01, &[0.5])));
    (Trial { effort: 0.005, ..Trial::new(space(rectangle(0.0, 0.0, 3020.0, 10.0), holes)) }, routes)
}

#[test]
fn sampling_misses_no_small_cell() {
    let (trial, routes) = fences();
    assert!(!trial.passes(&routes).is_exhaustive());
    for robot in [1, 77, 151, 300] {
        let mut routes = routes.clone();
        let start = routes.remove(robot)[0].point();
        assert_near(trial.fault(&routes, unseen).place(), start.x_y(), 0.02);
    }
}

#[test]
fn crowded_looks_are_given_up_before_small_cells() {
    let (trial, mut routes) = fences();
    let alone = trial.passes(&routes).pieces();
    routes.extend(lanes(0.0, 3020.0, &[4.0; 200]));
    assert!(trial.passes(&routes).pieces() < alone);
    let start = routes.remove(123)[0].point();
    assert_near(trial.fault(&routes, unseen).place(), start.x_y(), 0.02);
}

#[test]
fn the_report_does_not_depend_on_threads() {
    let report = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| {
            let (trial, mut routes) = fences();
            routes.splice(50..90, lanes(0.0, 3020.0, &[4.0; 200]));
            trial.judge(&routes)
        })
    };
    assert_eq!(report(1), report(3));
}

#[test]
fn a_robot_may_begin_and_end_in_the_open_where_it_is_needed() {
    let bay = vec![(0., 0.), (100., 0.), (100., 8.), (50., 18.), (0., 8.)];
    let helped = |from: f64| {
        [lanes(0.0, 100.0, &[5.0]), vec![eastwards(&[(from, 9.), (50., 14.), (90., 9.)])]]
    };
    let trial = Trial::new(space(bay, vec![]));
    trial.passes(&helped(10.0).concat());
    assert_near(trial.fault(&helped(10.01).concat(), unseen).place(), (10.01, 10.0), 0.01);
}

#[test]
fn robots_on_one_piece_keep_their_order() {
    let mut routes = lanes(0.0, 100.0, &[5.0, 15.0, 25.0]);
    routes.push(eastwards(&[(0.0, 6.0), (50.0, 15.0), (100.0, 6.0)]));
    field().passes(&routes);
    routes[3] = eastwards(&[(0.0, 6.0), (100.0, 16.0)]);
    let fault = field().fault(&routes, |kind| matches!(kind, FaultKind::ChangesOrder { .. }));
    assert_near(fault.place(), (90.0, 15.0), 1e-9);
}
