//! Small maps whose answers can be worked out by hand.

use std::f64::consts::{PI, TAU};

use gbd_decomp::geo_types::{LineString, MultiPolygon, Polygon};
use gbd_decomp::sweep_geom::{Circular, Linear, Radial, Schedule, SpaceError};
use gbd_decomp::{Decomposition, Error};

use crate::grids::xy;
use crate::sweeps::both_ways;

pub fn rectangle(left: f64, bottom: f64, right: f64, top: f64) -> LineString {
    vec![(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)].into()
}

pub fn polygons(rings: &[LineString]) -> MultiPolygon {
    Polygon::new(rings[0].clone(), rings[1..].to_vec()).into()
}

fn assert_longest<S: Schedule + Clone + 'static>(
    rings: &[LineString],
    schedule: S,
    expected: &[f64],
) {
    let [cells, _] = both_ways(&polygons(rings), schedule, "case");
    let found: Vec<f64> = cells.cells().map(|cell| cell.longest()).collect();
    assert_eq!(found.len(), expected.len(), "{found:?}");
    assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-10), "{found:?}");
}

#[test]
fn walls_along_the_front_make_no_cell_and_add_no_length() {
    let stairs = vec![
        (0., 0.),
        (20., 0.),
        (20., 10.),
        (40., 10.),
        (40., 40.),
        (20., 40.),
        (20., 30.),
        (0., 30.),
    ];
    assert_longest(&[stairs.into()], Linear::new(0.0).unwrap(), &[30.0]);
}

#[test]
fn a_circle_meets_four_walls_at_once() {
    let square = [rectangle(0.0, 0.0, 100.0, 100.0)];
    let corner = 25.0 * PI;
    assert_longest(
        &square,
        Circular::new(xy(50, 50)).unwrap(),
        &[50.0 * TAU, corner, corner, corner, corner],
    );
    assert_longest(&square, Circular::new(xy(0, 0)).unwrap(), &[50.0 * PI]);
    assert_longest(&square, Radial::new(xy(0, 0), 0.0).unwrap(), &[100.0 * 2f64.sqrt()]);
}

#[test]
fn a_turning_ray_can_be_longest_between_vertices() {
    let quad: LineString = vec![(-13., 21.), (-2., 76.), (3., 165.), (-64., 64.)].into();
    let cells = Decomposition::of_polygons(&polygons(&[quad]), Radial::new(xy(0, 0), 0.0).unwrap())
        .unwrap();
    let cell = cells.cells().next().unwrap();
    let at_vertices = cell.slices().map(|slice| slice.length_at(slice.end())).fold(0.0, f64::max);
    let times =
        (0..200_000).map(|step| cell.start() + (cell.end() - cell.start()) * f64::from(step) / 2e5);
    let sampled = times.filter_map(|time| cell.length_at(time)).fold(0.0, f64::max);
    assert!(cell.longest() > at_vertices + 1.0);
    assert!((-1e-12..1e-7).contains(&(cell.longest() - sampled)));
}

#[test]
fn a_circle_that_closes_and_opens_at_once_stays_one_cell() {
    let inner = vec![(2., -1.), (5., 0.), (2., 1.)].into();
    let outer = vec![(-5., 0.), (-9., 1.), (-9., -1.)].into();
    let map = polygons(&[rectangle(-20.0, -20.0, 20.0, 20.0), inner, outer]);
    let [cells, _] = both_ways(&map, Circular::new(xy(0, 0)).unwrap(), "case");
    let spans: Vec<_> = cells.cells().take(2).map(|cell| (cell.start(), cell.end())).collect();
    assert_eq!(spans, [(0.0, 2.0), (2.0, 82f64.sqrt())]);
}

#[test]
fn crossing_walls_are_an_error_with_the_place() {
    let map =
        polygons(&[rectangle(0.0, 0.0, 10.0, 10.0), vec![(8., 5.), (12., 5.), (12., 9.)].into()]);
    let error = Decomposition::of_polygons(&map, Linear::new(0.0).unwrap()).unwrap_err();
    assert_eq!(error, Error::Space(SpaceError::Crossing(xy(10, 5))));
}

/// The centre is within rounding of a wall, which lies within rounding of the first ray.
#[test]
fn a_ray_that_starts_along_a_slanted_wall_from_a_point_of_it_covers_the_room() {
    for tenths in 1..900 {
        let degrees = f64::from(tenths) / 10.0;
        let (sin, cos) = degrees.to_radians().sin_cos();
        let turn = |x: f64, y: f64| xy(x * cos - y * sin, x * sin + y * cos) * 0.7;
        let room = LineString::new(vec![turn(3., 0.), turn(19., 0.), turn(19., 6.), turn(3., 6.)]);
        let schedule = Radial::new(turn(11., 0.), degrees).unwrap();
        let cells = Decomposition::of_polygons(&polygons(&[room]), schedule).unwrap();
        // Straight across the room, the ray runs from the centre to the far wall.
        let across: f64 = cells.cells().filter_map(|cell| cell.length_at(PI / 2.0)).sum();
        let longest = cells.cells().map(|cell| cell.longest()).fold(0.0, f64::max);
        assert!((across - 4.2).abs() < 1e-6 && (longest - 7.0).abs() < 1e-6, "{degrees}: {across}");
    }
}
