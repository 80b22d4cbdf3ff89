//! Schedules that rely on the trait's numerical defaults.

use gbd_decomp::geo_types::{Coord, Line};
use gbd_decomp::sweep_geom::{Circular, Linear, Mark, Schedule, Tracer, Unswept};
use gbd_decomp::{Decomposition, Error};

use crate::cases::{polygons, rectangle};
use crate::grids::{random_center, random_map, seeds, xy};
use crate::invariants::assert_alike;
use crate::sweeps::both_ways;

#[derive(Clone)]
struct Eastwards;

impl Schedule for Eastwards {
    fn mark(&self, point: Coord) -> Option<Mark> {
        Some(Mark { point, time: point.x, along: point.y })
    }

    fn point(&self, time: f64, along: f64) -> Coord {
        xy(time, along)
    }
}

/// A circle, with only what a user must write.
#[derive(Clone)]
struct PlainCircle(Circular);

impl Schedule for PlainCircle {
    fn mark(&self, point: Coord) -> Option<Mark> {
        self.0.mark(point)
    }

    fn point(&self, time: f64, along: f64) -> Coord {
        self.0.point(time, along)
    }

    fn turns(&self, wall: Line, out: &mut Vec<Mark>) {
        self.0.turns(wall, out);
    }

    fn period(&self) -> Option<f64> {
        self.0.period()
    }

    fn focus(&self) -> Option<Coord> {
        self.0.focus()
    }
}

#[test]
fn the_defaults_give_the_built_in_cells() {
    for (seed, mut rng) in seeds(25) {
        let (map, label) = (random_map(&mut rng), format!("seed {seed}"));
        let line = Decomposition::of_polygons(&map, Linear::new(0.0).unwrap()).unwrap();
        assert_alike(&both_ways(&map, Eastwards, &label)[1], &line, 1e-9, &label);

        // Rounded times cannot see a tie between two tangents, so avoid those.
        let circle = Circular::new(random_center(&mut rng) + xy(0.1371, 0.2913)).unwrap();
        let exact = Decomposition::of_polygons(&map, circle).unwrap();
        assert_alike(&both_ways(&map, PlainCircle(circle), &label)[1], &exact, 1e-6, &label);
    }
}

/// Its `along` grows to the right, and its time is noise.
struct Scrambled(u64);

impl Schedule for Scrambled {
    fn mark(&self, point: Coord) -> Option<Mark> {
        let noise = (point.x * 7.0 + point.y * 13.0 + self.0 as f64).sin();
        Some(Mark { point, time: (noise * 4.0).round(), along: -point.y })
    }

    fn point(&self, time: f64, along: f64) -> Coord {
        xy(time, along)
    }

    fn period(&self) -> Option<f64> {
        self.0.is_multiple_of(2).then_some(5.0)
    }
}

#[test]
fn a_nonsensical_schedule_is_refused_without_a_panic() {
    let results = seeds(200)
        .map(|(seed, mut rng)| Decomposition::of_polygons(&random_map(&mut rng), Scrambled(seed)));
    assert!(results.filter(Result::is_err).count() > 180);
}

/// Its `trace` numbers the walls from 1.
struct Miscounting;

impl Schedule for Miscounting {
    fn mark(&self, point: Coord) -> Option<Mark> {
        Eastwards.mark(point)
    }

    fn point(&self, time: f64, along: f64) -> Coord {
        Eastwards.point(time, along)
    }

    fn trace(&self, ring: &[Coord], tracer: &mut Tracer) -> Result<(), Unswept> {
        for (wall, [start, end]) in (1..).zip(ring.array_windows()) {
            tracer.push(self.mark(*start).unwrap(), wall, 0, start.x.total_cmp(&end.x).into());
        }
        tracer.close(ring[0].y);
        Ok(())
    }
}

#[test]
fn a_site_on_a_wall_that_does_not_exist_is_refused() {
    let result = Decomposition::of_polygons(&polygons(&[rectangle(0., 0., 4., 3.)]), Miscounting);
    assert_eq!(result.unwrap_err(), Error::Inconsistent(xy(0, 3)));
}
