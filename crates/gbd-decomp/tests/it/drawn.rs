//! Drawn fronts.

use std::f64::consts::TAU;

use gbd_decomp::geo_types::{Coord, LineString};
use gbd_decomp::sweep_geom::{Drawn, FreeSpace, Linear};
use gbd_decomp::{Decomposition, Error};
use rand::Rng;
use rand_chacha::ChaCha8Rng;

use crate::cases::{polygons, rectangle};
use crate::grids::{mapped, random_center, random_map, seeds, xy};
use crate::invariants::assert_alike;
use crate::reference::Front;
use crate::sweeps::{both_ways, check};

#[test]
fn chevrons_agree_with_the_reference() {
    for (seed, mut rng) in seeds(200) {
        let (tip, slope) = (random_center(&mut rng).y, [0.5, 1.0, 1.5][rng.random_range(0..3)]);
        let line = |x: f64| {
            [-24.0, 0.0, 24.0].map(|y: f64| xy(x - slope * y.abs(), tip + y)).into_iter().collect()
        };
        let schedule = Drawn::new(&[line(-1.0), line(63.0)]).unwrap();
        check(&random_map(&mut rng), schedule, Front::Chevron { tip, slope }, seed);
    }
}

/// The lines have any number of vertices, run either way, and lie on walls and through vertices.
#[test]
fn straight_lines_give_the_linear_sweep() {
    for (seed, mut rng) in seeds(200) {
        let map = random_map(&mut rng);
        let stages: Vec<i32> = (0..=18).filter(|x| x % 18 == 0 || rng.random_bool(0.2)).collect();
        let line = |x: i32| {
            let mut points: Vec<_> = (0..=18)
                .filter(|y| y % 18 == 0 || rng.random_bool(0.15))
                .map(|y| xy(x, y))
                .collect();
            if rng.random() {
                points.reverse();
            }
            LineString::new(points)
        };
        let lines: Vec<_> = stages.into_iter().map(line).collect();
        let label = format!("seed {seed}");
        let linear = Decomposition::of_polygons(&map, Linear::new(0.0).unwrap()).unwrap();
        for drawn in both_ways(&map, Drawn::new(&lines).unwrap(), &label) {
            assert_alike(&drawn, &linear, 1e-9, &label);
        }
    }
}

fn ring(center: Coord, radius: f64, rng: &mut ChaCha8Rng) -> LineString {
    let (count, start) = (rng.random_range(5..10), rng.random_range(0.0..TAU));
    let way = if rng.random() { TAU } else { -TAU };
    let corner = |index: i32| {
        let (y, x) = (start + way * f64::from(index) / f64::from(count)).sin_cos();
        let reach = radius * rng.random_range(0.85..1.15);
        center + xy((x * reach * 2.0).round() / 2.0, (y * reach * 2.0).round() / 2.0)
    };
    let mut ring: LineString = (0..count).map(corner).collect();
    ring.close();
    ring
}

#[test]
fn bent_lines_and_rings_give_sound_cells() {
    for (seed, mut rng) in seeds(200) {
        let (map, label) = (random_map(&mut rng), format!("seed {seed}"));
        let count = rng.random_bool(0.5).then(|| rng.random_range(1..7));
        let mut lines: Vec<LineString> = if seed % 2 == 0 {
            let line = |x: i32| {
                let count = count.unwrap_or_else(|| rng.random_range(1..7));
                (0..=count)
                    .map(|at| xy(x + rng.random_range(-2..=2), -1 + 20 * at / count))
                    .collect()
            };
            [-3, 3, 9, 15, 21].map(line).into()
        } else {
            let center = random_center(&mut rng) + xy(0.137, 0.291);
            let rings = [3.0, 7.0, 15.0, 50.0].map(|radius| ring(center, radius, &mut rng));
            [LineString::new(vec![center])].into_iter().chain(rings).collect()
        };
        if rng.random() {
            lines.reverse();
        }
        let schedule = Drawn::new(&lines).unwrap_or_else(|error| panic!("{label}: {error}"));
        let [forwards, backwards] = both_ways(&map, schedule, &label);
        assert_alike(&forwards, &backwards, 1e-7, &label);
    }
}

/// A regular polygon about a point.
fn regular(center: Coord, radius: f64, corners: i32, phase: f64) -> LineString {
    let corner = |index: i32| {
        let (y, x) = (phase + TAU * f64::from(index % corners) / f64::from(corners)).sin_cos();
        center + xy(x, y) * radius
    };
    (0..=corners).map(corner).collect()
}

/// The point's own event and the wall's are then too close in time for floats to order.
#[test]
fn rings_from_a_point_just_beside_a_wall_begin_with_a_closed_cell() {
    let map = polygons(&[rectangle(0.0, 0.0, 30.0, 20.0)]);
    for gap in [1e-4, 1e-6, 1e-9, 1e-12, 2e-15] {
        let center = xy(11, 20.0 - gap);
        // The square's corners are 80 from the point, so its top edge is 80 / √2 above it.
        let mut lines = [LineString::new(vec![center]), regular(center, 80.0, 4, TAU / 8.0)];
        for inwards in [false, true] {
            let [cells, _] = both_ways(&map, Drawn::new(&lines).unwrap(), &format!("gap {gap}"));
            let closed: Vec<_> = cells.cells().filter(|cell| cell.is_closed()).collect();
            assert_eq!(closed.len(), 1, "gap {gap}, inwards {inwards}");
            assert!((closed[0].longest() - 8.0 * gap).abs() < 1e-12, "gap {gap}");
            lines.reverse();
        }
    }
}

/// Turning a map rounds it, so a point that was on a wall or a vertex falls just to either side.
#[test]
fn rings_from_a_point_within_rounding_of_a_wall_give_sound_cells() {
    let (mut swept, mut tried) = (0, 0);
    for (seed, mut rng) in seeds(300) {
        let (sin, cos) = rng.random_range(0.0..TAU).sin_cos();
        let offset = if rng.random() { xy(0, 0) } else { xy(0.3, 700.7) };
        let turn = |p: Coord| xy(p.x * cos - p.y * sin, p.x * sin + p.y * cos) * 0.7 + offset;
        let map = random_map(&mut rng);
        let walls: Vec<_> = map.0[0].exterior().lines().collect();
        let wall = walls[rng.random_range(0..walls.len())];
        let share = [0.5, 0.25, 1e-15][rng.random_range(0..3)];
        let (map, center) = (mapped(&map, turn), turn(wall.start + wall.delta() * share));
        tried += 1;
        let Ok(space) = FreeSpace::new(&map) else { continue };
        if space.region_at(center) != space.region_around(center) {
            // Exactly on a wall, which is refused.
            continue;
        }
        swept += 1;
        let (corners, phase) = ([3, 4, 7, 32][rng.random_range(0..4)], rng.random_range(0.0..TAU));
        let rings = [2.0, 50.0].map(|radius| regular(center, radius, corners, phase));
        let mut lines: Vec<_> = [LineString::new(vec![center])].into_iter().chain(rings).collect();
        let label = format!("seed {seed}");
        let [outwards, backwards] = both_ways(&map, Drawn::new(&lines).unwrap(), &label);
        lines.reverse();
        let [inwards, _] = both_ways(&map, Drawn::new(&lines).unwrap(), &label);
        assert_alike(&outwards, &backwards, 1e-7, &label);
        assert_alike(&outwards, &inwards, 1e-7, &label);
    }
    assert!(3 * swept > tried, "{swept} of {tried}");
}

#[test]
fn rings_along_the_walls_give_one_closed_cell() {
    let (outer, inner) = (rectangle(0.0, 0.0, 30.0, 20.0), rectangle(10.0, 8.0, 12.0, 11.0));
    let map = polygons(&[outer.clone(), inner.clone()]);
    for cells in both_ways(&map, Drawn::new(&[inner, outer]).unwrap(), "rings") {
        let found: Vec<_> = cells.cells().map(|cell| (cell.is_closed(), cell.longest())).collect();
        assert_eq!(found, [(true, 100.0)]);
    }
}

#[test]
fn free_space_outside_the_lines_is_an_error_with_a_place() {
    let map = polygons(&[rectangle(0.0, 0.0, 30.0, 20.0)]);
    let unswept =
        |lines: &[LineString]| match Decomposition::of_polygons(&map, Drawn::new(lines).unwrap()) {
            Err(Error::Unswept(error)) => error.place(),
            other => panic!("{other:?}"),
        };
    let line = |x: f64, top: f64| LineString::new(vec![xy(x, -1), xy(x, top)]);
    assert_eq!(unswept(&[line(-1.0, 21.0), line(25.0, 21.0)]), xy(25, 0));
    assert_eq!(unswept(&[line(-1.0, 15.0), line(31.0, 15.0)]), xy(30, 15));
    assert_eq!(
        unswept(&[rectangle(-1.0, -1.0, 31.0, 21.0), rectangle(4.0, 4.0, 6.0, 8.0)]),
        xy(5, 6)
    );
}
