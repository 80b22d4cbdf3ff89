//! Files that were once written, and that every release must open.

use sweep_plan::{Model, SweepKind};

use super::*;

/// Both files of a pair hold the same plan.
fn open(name: &str) -> Plan {
    let [json, binary] = ["json", "sweep"].map(|extension| {
        let path =
            format!("{}/../../fixtures/saved/{name}.{extension}", env!("CARGO_MANIFEST_DIR"));
        Plan::load(std::fs::File::open(path).unwrap()).unwrap()
    });
    assert_eq!(contents(&json), contents(&binary));
    assert_eq!((binary.tour_rules(), binary.clearance(), binary.geofence()), (None, None, None));
    binary
}

#[test]
fn a_plan_on_the_front() {
    let plan = open("on-front");
    assert_eq!((plan.name(), plan.frame()), ("seven-cells", &Frame::planar()));
    assert_eq!((plan.sensor().to_string(), plan.probability()), ("disc:5".into(), 0.8));
    assert_eq!((plan.sweep(), plan.space().area()), (&Sweep::linear(0.0), 2900.0));
    assert_eq!((plan.robots(), plan.fleet(), plan.junction_count()), (4, 4, 6));
    let team: Vec<_> = plan.cells().iter().map(|cell| (cell.demand(), cell.robots())).collect();
    assert_eq!(team, [(3, 4), (2, 2), (2, 2), (3, 4), (2, 2), (2, 2), (3, 4)]);
    let cell = &plan.cells()[1];
    assert_eq!((cell.from().index(), cell.to().index(), cell.is_closed()), (1, 2, false));
    assert_eq!((cell.start(), cell.end(), cell.longest()), (20.0, 30.0, 15.0));
    assert_eq!(cell.outline().unwrap().exterior()[2], coord! { x: 25.0, y: 10.0 });
    assert_eq!(*plan.certificate(), Certificate::Antichain([1, 2].map(CellId::new).into()));
    let routes = plan.routes().unwrap();
    assert_eq!((routes.clock(), routes.tolerance()), (Clock::Schedule, 0.01));
    assert_eq!((routes.start(), routes.end(), routes.distance()), (0., 100., 411.2310562561766));
    let places = [2.5, 7.5, 22.5, 27.5].map(|y| Some(coord! { x: 65.0, y: y }));
    assert_eq!(routes.positions_at(65.0).unwrap(), places);
}

#[test]
fn a_redeployed_plan_in_degrees() {
    let plan = open("redeployed");
    assert_eq!((plan.model(), plan.robots(), plan.cells().len()), (Model::Redeployed, 2, 5));
    assert_eq!(*plan.frame(), Frame::lonlat(coord! { x: 5.3805, y: 52.1502 }).unwrap());
    let pieces = vec![(CellId::new(1), 22.25399823309785), (CellId::new(2), 9.736174344332767)];
    let moment = Moment::new(plan.cells()[0].region(), -17.11197397857464, pieces);
    assert_eq!(*plan.certificate(), Certificate::Moments(vec![moment]));
    let routes = plan.routes().unwrap();
    assert_eq!((routes.clock().speed(), routes.end()), (Some(1.5), 122.57589424901728));
    assert!(routes.to_waypoints().unwrap().concat().iter().any(|at| at.front().is_none()));
}

#[test]
fn the_other_schedules_sensors_and_frames() {
    let circular = open("circular");
    assert_eq!(*circular.sweep(), Sweep::circular(coord! { x: 0.0, y: 0.0 }).reversed());
    assert_eq!(circular.sensor().rows().unwrap(), [(0.0, 1.0), (20.0, 0.9), (30.0, 0.0)]);

    let radial = open("radial");
    assert_eq!((radial.sweep().kind(), radial.sweep().angle()), (SweepKind::Radial, Some(30.0)));
    let center = radial.frame().to_input(radial.sweep().center().unwrap()).unwrap();
    assert!((center.x - 155_010.0).hypot(center.y - 463_010.0) < 0.01, "{center:?}");

    let line = |x: f64| LineString::from(vec![(x, -5.0), (x + 8.0, 15.0), (x, 35.0)]);
    assert_eq!(*open("fronts").sweep(), Sweep::fronts(vec![line(-10.0), line(45.0)]));
}
