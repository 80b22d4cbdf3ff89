use geo_types::Coord;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use sweep_maps::{ErrorKind, MapRequest};

use crate::repair::scribbles;
use crate::support::*;

fn distance(point: Coord, walls: &[(Coord, Coord)]) -> f64 {
    let to_wall = |&(a, b): &(Coord, Coord)| {
        let (along, to) = (b - a, point - a);
        let share = (to.x * along.x + to.y * along.y) / (along.x * along.x + along.y * along.y);
        let off = to - along * share.clamp(0.0, 1.0);
        off.x * off.x + off.y * off.y
    };
    walls.iter().map(to_wall).fold(f64::INFINITY, f64::min).sqrt()
}

/// No wall comes nearer than the clearance, and little more than that is given up.
fn check(request: MapRequest, clearance: f64, rng: &mut ChaCha8Rng) {
    let whole = request.clone().load().unwrap().into_space();
    let cleared = request.clearance(clearance).load().unwrap();
    let (old, new) = (walls(&whole), walls(cleared.space()));
    assert!(new.iter().all(|wall| distance(wall.0, &old) >= clearance));
    assert!(old.iter().all(|wall| distance(wall.0, &new) >= clearance));
    assert_area(&cleared, whole.area() - cleared.area_given_up(), 1e-9);
    for _ in 0..200 {
        let point = Coord { x: rng.random_range(0.0..100.0), y: rng.random_range(0.0..60.0) };
        let room = whole.region_at(point).map_or(0.0, |_| distance(point, &old));
        let is_free = cleared.space().region_at(point).is_some();
        assert!(if is_free { room >= clearance } else { room < 1.009 * clearance }, "{point:?}");
    }
}

#[test]
fn clearance_among_random_obstacles_is_safe_and_tight() {
    for seed in 0..60 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let obstacles = wkt(&scribbles(rng, 12, 12, 60, 1.0));
        check(
            request(RECTANGLE).obstacles(source(obstacles)),
            [0.01, 1.0, 2.5, 9.0][seed as usize % 4],
            rng,
        );
    }
}

#[test]
fn clearance_far_wider_than_the_detail_of_the_walls_is_safe_and_tight() {
    let rng = &mut ChaCha8Rng::seed_from_u64(0);
    for roughness in [0.0, 0.3] {
        let mut shore = |radius: f64, count: u32| -> Ring {
            let point = |i| {
                let (sin, cos) =
                    (std::f64::consts::TAU * f64::from(i) / f64::from(count)).sin_cos();
                let radius = radius + roughness * rng.random::<f64>();
                (50.0 + 1.6 * radius * cos, 30.0 + radius * sin)
            };
            (0..count).map(point).collect()
        };
        let lake = wkt(&[vec![shore(29.0, 3000), shore(3.0, 500)]]);
        check(request(lake), 10.0, rng);
    }
}

#[test]
fn clearance_copes_with_one_finely_drawn_wall_among_many_long_ones() {
    let teeth = (0..2000).map(|i| (11.0 + f64::from(i) * 1e-3, f64::from(i % 2) * 1e-3));
    let outline: Ring = [(0.0, 0.0)]
        .into_iter()
        .chain(teeth)
        .chain([(1e5, 0.0), (1e5, 900.0), (0.0, 900.0)])
        .collect();
    let sheds =
        (1..=1600).map(|i| f64::from(i) * 19.0).map(|x| rectangle(x, 400.0, x + 18.0, 410.0));
    let map = request(wkt(&[[outline].into_iter().chain(sheds).collect()]))
        .clearance(3.0)
        .load()
        .unwrap();
    assert!(map.space().region_at((12.0, 3.0).into()).is_none());
    assert!(map.space().region_at((12.0, 3.03).into()).is_some());
}

#[test]
fn clearance_keeps_straight_walls_straight_and_closes_narrow_doors() {
    let map = request(RECTANGLE).clearance(5.0).load().unwrap();
    assert!((map.area_given_up() - 1500.0).abs() < 1e-6);
    assert!(walls(map.space()).iter().all(|(a, b)| a.x == b.x || a.y == b.y));

    let door =
        wkt(&[vec![rectangle(40.0, 0.0, 50.0, 28.0)], vec![rectangle(40.0, 32.0, 50.0, 60.0)]]);
    let regions = |clearance| {
        let request = request(RECTANGLE).obstacles(source(door.clone()));
        request.clearance(clearance).load().unwrap().space().region_count()
    };
    assert_eq!([regions(1.999), regions(2.0)], [1, 2]);
    assert_refused(
        request(RECTANGLE).clearance(30.0),
        ErrorKind::NothingToSearch,
        "smaller `clearance`",
    );
    assert_refused(
        request("POLYGON ((0 0, 30 0, 0 40))").clearance(10.1),
        ErrorKind::NothingToSearch,
        "smaller `clearance`",
    );
}

#[test]
fn lines_and_points_among_the_obstacles_get_the_clearance() {
    use std::f64::consts::PI;
    let with = |obstacles: &str| request(RECTANGLE).obstacles(source(obstacles));
    let inner = 96.0 * 56.0;
    for (obstacles, taken, regions) in [
        ("POINT (50 30)", 4.0 * PI, 1),
        ("LINESTRING (50 30, 50 30)", 4.0 * PI, 1),
        ("LINESTRING (20 20, 35 30, 50 40)", 4.0 * 30f64.hypot(20.0) + 4.0 * PI, 1),
        ("LINESTRING (20 30, 60 30, 40 30)", 160.0 + 4.0 * PI, 1),
        ("LINESTRING (50 -1e9, 50 1e9) POINT (1e9 0)", 4.0 * 56.0, 2),
        ("LINESTRING (20 70, 20 30, 40 30, 40 70)", 4.0 * 76.0 - 2.0 * (4.0 - PI), 2),
    ] {
        let map = with(obstacles).clearance(2.0).load().unwrap();
        // Arcs are drawn on the safe side.
        assert_area(&map, inner - taken - 0.05, 0.051);
        assert_eq!(
            (map.space().region_count(), notes(&map)),
            (regions, String::new()),
            "{obstacles}"
        );
    }
    let unkept = with("POINT (50 30) LINESTRING (1 1, 9 9)").load().unwrap();
    assert_area(&unkept, 6000.0, 0.0);
    let said = warnings(&unkept);
    assert!(
        said.contains("may cross 1 point and 1 open line") && said.contains("`clearance`"),
        "{said}"
    );
    assert!(
        warnings(&with("POINT (500 30)").clearance(2.0).load().unwrap()).contains("none of its")
    );
}

#[test]
fn no_wall_comes_within_the_clearance_of_a_scribble() {
    use rand::{Rng, SeedableRng};
    for seed in 0..20 {
        let rng = &mut rand_chacha::ChaCha8Rng::seed_from_u64(seed);
        let mut place = || {
            (f64::from(rng.random_range(-2..12)) * 10.0, f64::from(rng.random_range(-2..8)) * 10.0)
        };
        let (line, mast) = ([place(), place(), place()], place());
        let [a, b, c, d] = [line[0], line[1], line[2], mast].map(|(x, y)| format!("{x} {y}"));
        let obstacles = source(format!("LINESTRING ({a}, {b}, {c}) POINT ({d})"));
        let map = request(RECTANGLE).obstacles(obstacles).clearance(3.0).load().unwrap();
        let distance = |p: (f64, f64), (a, b): ((f64, f64), (f64, f64))| {
            let (dx, dy) = (b.0 - a.0, b.1 - a.1);
            let share = (((p.0 - a.0) * dx + (p.1 - a.1) * dy) / (dx * dx + dy * dy).max(1e-9))
                .clamp(0.0, 1.0);
            (p.0 - a.0 - share * dx).hypot(p.1 - a.1 - share * dy)
        };
        for point in
            (4..97).flat_map(|x| (4..57).map(move |y| (f64::from(x) + 0.3, f64::from(y) + 0.1)))
        {
            let legs = [(line[0], line[1]), (line[1], line[2]), (mast, mast)];
            let nearest = legs.map(|leg| distance(point, leg)).into_iter().fold(f64::MAX, f64::min);
            let is_free = map.space().region_at(point.into()).is_some();
            assert!(
                if is_free { nearest >= 3.0 } else { nearest < 3.03 },
                "seed {seed}: {point:?}"
            );
        }
    }
}
