//! The three built-in sweeps on random grids.

use gbd_decomp::Decomposition;
use gbd_decomp::geo_types::{Coord, MultiPolygon};
use gbd_decomp::sweep_geom::{Circular, FreeSpace, Linear, Radial, Reversed, Schedule};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::grids::{mapped, random_center, random_map, seeds, xy};
use crate::invariants::{assert_alike, assert_alike_by, assert_sound, longest_beyond_instants};
use crate::reference::{Front, assert_agrees};

/// Both directions of a sweep, checked for soundness and against each other.
pub fn both_ways<S: Schedule + Clone + 'static>(
    map: &MultiPolygon,
    schedule: S,
    label: &str,
) -> [Decomposition; 2] {
    let space = FreeSpace::new(map).unwrap_or_else(|error| panic!("{label}: {error}"));
    let ways = [
        Decomposition::new(&space, schedule.clone()),
        Decomposition::new(&space, Reversed(schedule)),
    ];
    let ways = ways.map(|cells| cells.unwrap_or_else(|error| panic!("{label}: {error}")));
    ways.iter().for_each(|cells| assert_sound(cells, label));
    ways
}

pub fn check<S: Schedule + Clone + 'static>(
    map: &MultiPolygon,
    schedule: S,
    front: Front,
    seed: u64,
) {
    let label = format!("seed {seed}, {front:?}");
    for (cells, reversed) in both_ways(map, schedule, &label).iter().zip([false, true]) {
        assert_eq!(cells.space().region_count(), map.0.len(), "{label}");
        assert_agrees(cells, front, reversed, map, &label);
    }
}

fn random_degrees(rng: &mut impl Rng) -> f64 {
    if rng.random_bool(0.8) {
        45.0 * f64::from(rng.random_range(-8..8))
    } else {
        17.0 + 90.0 * f64::from(rng.random_range(0..4))
    }
}

#[test]
fn linear_sweeps_agree_with_the_reference() {
    for (seed, mut rng) in seeds(300) {
        let degrees = random_degrees(&mut rng);
        check(&random_map(&mut rng), Linear::new(degrees).unwrap(), Front::Line { degrees }, seed);
    }
}

#[test]
fn circular_sweeps_agree_with_the_reference() {
    for (seed, mut rng) in seeds(300) {
        let center = random_center(&mut rng);
        check(
            &random_map(&mut rng),
            Circular::new(center).unwrap(),
            Front::Circle { center },
            seed,
        );
    }
}

#[test]
fn radial_sweeps_agree_with_the_reference() {
    for (seed, mut rng) in seeds(300) {
        let (center, degrees) = (random_center(&mut rng), random_degrees(&mut rng));
        let schedule = Radial::new(center, degrees).unwrap();
        check(&random_map(&mut rng), schedule, Front::Ray { center, degrees }, seed);
    }
}

/// Rotation rounds every vertex, so exact ties become near ties, the hardest input for the filters.
/// Returns whether the map is still valid.
fn check_near_ties(seed: u64) -> bool {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let degrees = [30.0, 0.1, 45.0, 90.0, 0.0, 53.130_102_354_155_98_f64][rng.random_range(0..6)];
    let (sin, cos) = degrees.to_radians().sin_cos();
    let offset = if rng.random() { xy(0.0, 0.0) } else { xy(0.3, 700.7) };
    let turn = |p: Coord| xy(p.x * cos - p.y * sin, p.x * sin + p.y * cos) * 0.7 + offset;
    let (map, center) = (mapped(&random_map(&mut rng), turn), turn(random_center(&mut rng)));
    if FreeSpace::new(&map).is_err() {
        return false;
    }
    let label = format!("circular {seed}");
    let [outwards, inwards] = both_ways(&map, Circular::new(center).unwrap(), &label);
    assert_alike(&outwards, &inwards, 1e-5, &label);

    let labels = ["linear", "radial"].map(|name| format!("{name} {seed}"));
    let straight = [
        both_ways(&map, Linear::new(degrees).unwrap(), &labels[0]),
        both_ways(&map, Radial::new(center, degrees).unwrap(), &labels[1]),
    ];
    for ([forwards, backwards], label) in straight.iter().zip(&labels) {
        assert_alike_by([forwards, backwards], longest_beyond_instants, 1e-9, label);
    }
    true
}

#[test]
fn near_ties_give_sound_cells_and_the_same_ones_in_reverse() {
    assert!(seeds(300).filter(|&(seed, _)| check_near_ties(seed)).count() > 150);
}

/// In each of these a wall passes within rounding of the ray's centre. The first two have a peak a
/// ten-millionth of a radian before the ray lies along that wall, and the third a slice of three floats.
#[test]
fn a_wall_within_rounding_of_the_centre_keeps_to_the_stated_accuracy() {
    assert!([2524, 2675, 3719].into_iter().all(check_near_ties));
}
