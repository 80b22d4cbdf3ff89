//! The plans that the tests write, and ways to read the results.

use std::fs;

use geo_types::{Coord, MultiPolygon, Polygon, Rect};
use sweep_export::{Exporter, Format, Report};
use sweep_frame::Frame;
use sweep_geom::FreeSpace;
use sweep_plan::{
    Cell, CellId, Certificate, Clock, JunctionId, Moment, Plan, Routes, Sweep, TourRules, Waypoint,
};

pub const SPEED: Clock = Clock::Mission { speed: 2.0 };

/// A name that tries to end a string, an element, a comment and a template's slot.
pub const AWKWARD_NAME: &str = r#"</script><b id="x">&amp; "]]> <!-- {{data}} \"#;

fn rectangle(low: (f64, f64), high: (f64, f64)) -> Polygon {
    Rect::new(low, high).to_polygon()
}

/// Time, front (NaN for none), x and y.
pub fn route(rows: &[[f64; 4]]) -> Vec<Waypoint> {
    let waypoint = |&[time, front, x, y]: &[f64; 4]| {
        Waypoint::new(time, (!front.is_nan()).then_some(front), Coord { x, y })
    };
    rows.iter().map(waypoint).collect()
}

/// A field of 100 by 40 with a shed in the middle: four cells and two robots, with no routes.
pub fn bare_field() -> Plan {
    let [outer, shed] = [((0.0, 0.0), (100.0, 40.0)), ((40.0, 15.0), (60.0, 25.0))]
        .map(|(low, high)| rectangle(low, high).exterior().clone());
    let space = FreeSpace::new(&MultiPolygon(vec![Polygon::new(outer, vec![shed])])).unwrap();
    let region = space.regions().next().unwrap();
    let cell = |junctions: [usize; 2], x: [f64; 2], y: [f64; 2], robots| {
        Cell::new(region, junctions.map(JunctionId::new), x, y[1] - y[0], false)
            .with_demand(robots)
            .with_robots(robots)
            .with_outline(rectangle((x[0], y[0]), (x[1], y[1])))
    };
    let cells = vec![
        cell([0, 1], [0.0, 40.0], [0.0, 40.0], 2),
        cell([1, 2], [40.0, 60.0], [0.0, 15.0], 1),
        cell([1, 2], [40.0, 60.0], [25.0, 40.0], 1),
        cell([2, 3], [60.0, 100.0], [0.0, 40.0], 2),
    ];
    let proof = Certificate::Antichain(vec![CellId::new(1), CellId::new(2)]);
    Plan::new(space, Sweep::linear(0.0), "disc:10".parse().unwrap(), 0.9, 2, cells, proof)
}

/// The field with routes. On the mission clock, robot 0 passes the shed quickly and then waits.
pub fn field(clock: Clock) -> Plan {
    let lane = |y: f64, stops: &[(f64, f64)]| {
        let row = |&(time, x): &(f64, f64)| [if clock == SPEED { time } else { x }, x, x, y];
        route(&stops.iter().map(row).collect::<Vec<_>>())
    };
    let routes = vec![
        lane(10.0, &[(0.0, 0.0), (30.0, 60.0), (40.0, 60.0), (60.0, 100.0)]),
        lane(30.0, &[(0.0, 0.0), (20.0, 40.0), (40.0, 60.0), (60.0, 100.0)]),
    ];
    bare_field().with_routes(Routes::from_waypoints(routes, clock, 0.01))
}

/// The field with a robot that leaves the front at x = 20, and rejoins it at x = 30.
pub fn redeployed_field() -> Plan {
    let rows = [
        [0.0, 0.0, 0.0, 10.0],
        [10.0, 20.0, 20.0, 10.0],
        [20.0, f64::NAN, 25.0, 20.0],
        [30.0, 30.0, 30.0, 30.0],
        [65.0, 100.0, 100.0, 30.0],
    ];
    let plan = bare_field();
    let moment = Moment::new(plan.cells()[0].region(), 10.0, vec![(CellId::new(0), 40.0)]);
    plan.with_certificate(Certificate::Moments(vec![moment])).with_routes(Routes::from_waypoints(
        vec![route(&rows)],
        SPEED,
        0.01,
    ))
}

/// The field with any routes, on the mission clock.
pub fn with_routes(routes: Vec<Vec<Waypoint>>) -> Plan {
    let fleet = routes.len() as u64;
    bare_field().with_fleet(fleet).with_routes(Routes::from_waypoints(routes, SPEED, 0.01))
}

/// So many robots, side by side across the field's first cell.
pub fn crowd(robots: u32) -> Plan {
    let lane = |robot| {
        let y = 40.0 * (f64::from(robot) + 0.5) / f64::from(robots);
        route(&[[0.0, 0.0, 0.0, y], [20.0, 40.0, 40.0, y]])
    };
    with_routes((0..robots).map(lane).collect())
}

/// Two tours from a base west of the field, whose robots are never near each other.
///
/// Robot 0 flies two sorties, and waits for 12 s at the far end of the first. Robot 1 takes off late,
/// and searches backwards.
pub fn tours() -> Plan {
    let off = f64::NAN;
    let first = route(&[
        [0.0, off, -30.0, 20.0],
        [20.0, 0.0, 0.0, 10.0],
        [70.0, 100.0, 100.0, 10.0],
        [82.0, 100.0, 100.0, 10.0],
        [85.0, 100.0, 100.0, 4.0],
        [135.0, 0.0, 0.0, 4.0],
        [155.0, off, -30.0, 20.0],
        [215.0, off, -30.0, 20.0],
        [230.0, 0.0, 0.0, 20.0],
        [250.0, 40.0, 40.0, 20.0],
        [285.0, off, -30.0, 20.0],
    ]);
    let second = route(&[
        [30.0, off, -30.0, 20.0],
        [50.0, off, 0.0, 38.0],
        [100.0, off, 100.0, 38.0],
        [104.0, 100.0, 100.0, 30.0],
        [154.0, 0.0, 0.0, 30.0],
        [170.0, off, -30.0, 20.0],
    ]);
    let rules =
        TourRules::new().with_bases(vec![Coord { x: -30.0, y: 20.0 }]).with_turnaround(60.0);
    with_routes(vec![first, second])
        .with_certificate(Certificate::Floor(None))
        .with_tour_rules(rules)
}

/// The bytes of every mission, and the report.
pub fn missions(exporter: &Exporter, plan: &Plan, format: Format) -> (Vec<Vec<u8>>, Report) {
    let folder = tempfile::tempdir().unwrap();
    let report = exporter.write_file(plan, format, folder.path().join("m.x")).unwrap();
    (report.paths().iter().map(|path| fs::read(path).unwrap()).collect(), report)
}

/// A row of a `.waypoints` file, with its place back on the plane.
#[derive(Clone, Copy, Debug)]
pub struct Item {
    pub frame: u8,
    pub command: u8,
    pub parameters: [f64; 4],
    pub point: Coord,
    pub altitude: f64,
}

/// The items of every mission, without the row for home.
pub fn items(exporter: &Exporter, plan: &Plan) -> Vec<Vec<Item>> {
    let item = |(index, line): (usize, &str)| {
        let row: Vec<f64> = line.split('\t').map(|field| field.parse().unwrap()).collect();
        assert!(row.len() == 12 && row[0] == index as f64 && row[11] == 1.0, "{line}");
        let point =
            plan.frame().lonlat_to_plane(Coord { x: row[9], y: row[8] }).unwrap_or_default();
        let parameters = row[4..8].try_into().unwrap();
        Item { frame: row[2] as u8, command: row[3] as u8, parameters, point, altitude: row[10] }
    };
    let file = |bytes: Vec<u8>| {
        let text = String::from_utf8(bytes).unwrap();
        text.strip_prefix("QGC WPL 110\n").unwrap().lines().enumerate().map(item).skip(1).collect()
    };
    missions(exporter, plan, Format::Waypoints).0.into_iter().map(file).collect()
}

/// A mission's waypoints as x, y, altitude and hold, to the millimetre.
pub fn stops(items: &[Item]) -> Vec<[f64; 4]> {
    let stop = |item: &Item| [item.point.x, item.point.y, item.altitude, item.parameters[0]];
    let visits = items.iter().filter(|item| item.command == 16);
    visits.map(|item| stop(item).map(|number| (number * 1e3).round() / 1e3)).collect()
}

pub fn at(plan: Plan, longitude: f64, latitude: f64) -> Plan {
    plan.with_frame(Frame::lonlat(Coord { x: longitude, y: latitude }).unwrap())
}

pub fn on_earth(plan: Plan) -> Plan {
    at(plan, 25.0, 60.0)
}

pub fn text_with(exporter: &Exporter, plan: &Plan, format: Format) -> String {
    let mut bytes = Vec::new();
    exporter.write(plan, format, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

pub fn text(plan: &Plan, format: Format) -> String {
    text_with(&Exporter::new(), plan, format)
}

/// The text of every element with a name, in a document that must be well formed.
pub fn texts_of(document: &str, name: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(document).unwrap();
    let named = document.descendants().filter(|node| node.tag_name().name() == name);
    named.map(|node| node.text().unwrap_or_default().trim().to_owned()).collect()
}
