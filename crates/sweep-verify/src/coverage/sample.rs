//! Chooses the probes for routes that are too large to hold.

use geo_types::Coord;
use rayon::prelude::*;

use super::timeline::{EVEN_FRONTS, MIDDLE, Timeline};
use crate::geometry::{Scene, Stretch, Wall, between};

// The budgets, at an effort of 1.
const FRONTS: f64 = 30e3;
const PIECES_OF_FRONTS: f64 = 200e3;
const WALLS: f64 = 250e3;

pub(crate) struct Sample {
    /// In order of time.
    pub probes: Vec<Stretch>,
    /// How many whole fronts are among them.
    pub fronts: usize,
}

/// Whole fronts, and the pieces beside the ends of walls for `radius` each way.
pub(crate) fn choose(scene: &Scene, radius: f64, effort: f64) -> Sample {
    let timeline = Timeline::new(scene, std::iter::empty());
    let along_fronts = |times: &[f64]| -> Vec<Stretch> {
        times.par_iter().flat_map_iter(|&time| scene.pieces(time)).collect()
    };
    let even = timeline.even(EVEN_FRONTS);
    let mut probes = along_fronts(&even);
    let pieces_a_front = 1.0 + probes.len() as f64 / EVEN_FRONTS as f64;
    let affordable = (effort * FRONTS.min(PIECES_OF_FRONTS / pieces_a_front)) as usize;
    let mut times = timeline.around_events();
    if times.len() > affordable {
        times = spread(&times, affordable / 2).copied().collect();
        times.extend(timeline.even(affordable / 2));
        let walls: Vec<_> = spread(&scene.walls.all, (WALLS * effort) as usize).collect();
        probes.par_extend(walls.into_par_iter().flat_map_iter(|wall| {
            [false, true]
                .map(|at_end| beside(scene, &timeline, wall, at_end, radius))
                .into_iter()
                .flatten()
        }));
    }
    probes.extend(along_fronts(&times));
    probes.sort_by(|a, b| a.time.total_cmp(&b.time));
    Sample { probes, fronts: even.len() + times.len() }
}

/// At most `count` items, from all over a list but in step with no pattern in it.
pub(super) fn spread<T>(items: &[T], count: usize) -> impl Iterator<Item = &T> {
    let count = count.min(items.len());
    (0..count).map(move |index| {
        let [from, to] = [index, index + 1].map(|at| at as u64 * items.len() as u64 / count as u64);
        &items[(from + u64::from(hash(index as u32)) % (to - from)) as usize]
    })
}

/// A hash of a number, which stands in for a random one.
pub(super) fn hash(index: u32) -> u32 {
    let mixed = (u64::from(index) + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    ((mixed ^ mixed >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9) >> 32) as u32
}

/// The piece that touches a wall close to one of its ends.
fn beside(
    scene: &Scene,
    timeline: &Timeline,
    wall: &Wall,
    at_end: bool,
    radius: f64,
) -> Option<Stretch> {
    let way = (wall.end - wall.start) / wall.length;
    let inwards = Coord { x: -way.y, y: way.x } * scene.walls.rounding;
    // Later tries are for narrow corners, and for walls that lie along the front.
    let tries = [(0.002, 2.0), (0.06, 2.0), (0.06, 400.0), (0.7, 1.0), (0.7, 4000.0)];
    tries.into_iter().find_map(|(share, depth)| {
        let fraction = if at_end { 1.0 - share * MIDDLE } else { share * MIDDLE };
        let mark =
            scene.schedule.mark(between(wall.start, wall.end, fraction) + inwards * depth)?;
        let holds = |piece: &Stretch| {
            let [from, to] = piece.alongs;
            (from..=to).contains(&scene.on_lap_of(mark.along, from.midpoint(to)))
        };
        let is_clear = timeline.is_clear(mark.time);
        is_clear.then(|| scene.pieces_near(mark.time, mark.along, radius))?.into_iter().find(holds)
    })
}
