//! Only large maps are cut into slabs, so small ones with many ties are cut here by force.

#[path = "../../tests/it/grids.rs"]
mod grids;

use rand::Rng;
use sweep_geom::{Circular, FreeSpace, Linear, Radial, Reversed, Schedule};

use self::grids::{mapped, random_center, random_map, seeds, xy};
use super::*;
use crate::chains;
use crate::moments::Moments;

/// Checks that no cut changes the records. Returns how many guesses were right, and how many wrong.
fn cut_everywhere(space: &FreeSpace, schedule: impl Schedule + 'static, seed: u64) -> [usize; 2] {
    let trace = Trace::new(space, Box::new(schedule)).unwrap();
    let (chains, events) = chains::find(&trace);
    let events = Moments::new(&trace, &chains, events).events;
    let whole = sweep(&trace, &chains, &events, 1).unwrap();
    for slabs in [2, 3, 7, events.len()] {
        let cut = sweep(&trace, &chains, &events, slabs).unwrap();
        assert_eq!(cut, whole, "seed {seed}, {slabs} slabs");
    }
    let (mut front, mut counts) = (Front::new(&trace, &chains, 0), [0; 2]);
    for &[start, end] in starts(&events, 7).array_windows() {
        front.process(&events[start..end]).unwrap();
        let time = events[end - 1].time.midpoint(events[end].time);
        let guess = speculation::guess(&trace, &chains, time);
        counts[usize::from(speculation::matching_cells(&front.pieces(), &guess).is_none())] += 1;
    }
    counts
}

#[test]
fn cuts_change_nothing_and_most_guesses_are_right() {
    let mut totals = [[0; 2]; 4];
    for (seed, mut rng) in seeds(400) {
        // A turned map has near ties, which make floats guess wrong.
        let degrees = [0.0, 0.0, 45.0, 30.0_f64][rng.random_range(0..4)];
        let (sin, cos) = degrees.to_radians().sin_cos();
        let turn =
            |p: sweep_geom::geo_types::Coord| xy(p.x * cos - p.y * sin, p.x * sin + p.y * cos);
        let (map, center) = (mapped(&random_map(&mut rng), turn), turn(random_center(&mut rng)));
        let Ok(space) = FreeSpace::new(&map) else { continue };
        let circle = Circular::new(center).unwrap();
        let counts = [
            cut_everywhere(&space, Linear::new(degrees).unwrap(), seed),
            cut_everywhere(&space, circle, seed),
            cut_everywhere(&space, Reversed(circle), seed),
            cut_everywhere(&space, Radial::new(center, degrees).unwrap(), seed),
        ];
        for (total, [right, wrong]) in totals.iter_mut().zip(counts) {
            *total = [total[0] + right, total[1] + wrong];
        }
    }
    assert!(totals.iter().all(|&[right, wrong]| right > 4 * wrong && wrong > 0), "{totals:?}");
}
