//! A broad phase, which finds the holes that the validating sweep need not follow, in linear time.
//!
//! An *island* is a small hole that is simple, and whose bounding box no other wall enters. The sweep
//! only has to locate one of its points. Both tests here are conservative: they leave whatever is in
//! doubt to the exact sweep.

use sweep_support::{prefetch, threads};

use super::loops::{BATCH, Loop, Loops};
use super::raster::Raster;
use super::simple::{MOST_WALLS, Walls};

/// A larger box is more likely to hold other rings than to be clear.
const MOST_TILES: usize = 64;

/// For each ring, whether it is an island.
pub(super) fn islands(loops: &Loops) -> Vec<bool> {
    let is_small = |ring: &Loop| !ring.anticlockwise && ring.range.len() <= MOST_WALLS + 1;
    let weights = loops.loops.iter().map(|ring| if is_small(ring) { ring.range.len() } else { 0 });
    let vertices: usize = weights.clone().sum();
    if 4 * vertices < loops.points.len() {
        return vec![false; loops.loops.len()];
    }
    // The first job finds the rings that stand alone, while the others find those that are simple.
    let batches = threads::batches(weights, BATCH);
    let jobs = std::iter::once(None).chain(batches.into_iter().map(Some));
    let test = |job: Option<std::ops::Range<usize>>| -> Vec<bool> {
        let Some(batch) = job else { return alone(loops, is_small, vertices) };
        let mut walls = Walls::new();
        let rings = loops.loops[batch].iter();
        rings
            .map(|ring| {
                is_small(ring)
                    && walls.is_certainly_simple(&loops.points[ring.range.clone()], ring.bounds)
            })
            .collect()
    };
    let mut flags =
        if vertices < BATCH { jobs.map(test).collect() } else { threads::map(jobs, test) };
    let simple = flags.split_off(1).concat();
    flags[0].iter().zip(simple).map(|(alone, simple)| alone & simple).collect()
}

/// For each ring, whether it is small and nothing else comes into its box.
fn alone(loops: &Loops, is_small: impl Fn(&Loop) -> bool, small_vertices: usize) -> Vec<bool> {
    let mut raster = Raster::new(loops.bounds(), small_vertices.div_ceil(3));
    let boxes: Vec<_> = (loops.loops.iter())
        .map(|ring| {
            Some(raster.pixels(ring.bounds))
                .filter(|pixels| is_small(ring) && pixels.tiles() <= MOST_TILES)
        })
        .collect();
    let drawn = loops.loops.iter().zip(&boxes).filter(|(_, pixels)| pixels.is_none());
    let walls = drawn.flat_map(|(ring, _)| loops.points[ring.range.clone()].array_windows());
    // Many long walls would take longer to draw than the islands take to sweep.
    let pieces: u64 = walls.clone().map(|&wall| u64::from(raster.pieces(wall))).sum();
    if pieces > 2 * small_vertices as u64 + 256 {
        return vec![false; boxes.len()];
    }
    walls.for_each(|&wall| raster.draw(wall));
    const BLOCK: usize = 64;
    for block in boxes.chunks(BLOCK) {
        prefetch(block.iter().flatten().map(|&pixels| raster.load(pixels)));
        block.iter().flatten().for_each(|&pixels| raster.cover(pixels));
    }
    let mut alone = Vec::with_capacity(boxes.len());
    for block in boxes.chunks(BLOCK) {
        prefetch(block.iter().flatten().map(|&pixels| raster.load(pixels)));
        alone.extend(
            block.iter().map(|pixels| pixels.is_some_and(|pixels| raster.is_covered_once(pixels))),
        );
    }
    alone
}

#[cfg(test)]
mod tests {
    use geo_types::{Coord, LineString, Polygon};
    use rand::{Rng, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::super::{collect, touches::relinked, validate::check};
    use super::*;

    /// A star with its corners on a grid, so that walls often touch, and at times two swapped.
    fn star(rng: &mut ChaCha8Rng, middle: Coord, radius: f64) -> Vec<Coord> {
        let count = [3, 4, 5, 6, 7, 9, 17, 63, 64, 65][rng.random_range(0..10)];
        let radius = radius * if count > 20 { 8.0 } else { 1.0 };
        let corner = |at: usize| {
            let (y, x) = (std::f64::consts::TAU * at as f64 / count as f64).sin_cos();
            let reach = radius * rng.random_range(0.3..1.0);
            middle + Coord { x: (x * reach).round(), y: (y * reach).round() }
        };
        let mut ring: Vec<Coord> = (0..count).map(corner).collect();
        if rng.random_bool(0.1) {
            ring.swap(rng.random_range(0..count), rng.random_range(0..count));
        }
        ring
    }

    #[test]
    fn the_sweep_finds_the_same_with_islands_set_aside() {
        let (mut valid, mut invalid) = (0, 0);
        for seed in 0..20_000 {
            let rng = &mut ChaCha8Rng::seed_from_u64(seed);
            let (scale, offset) =
                [(1.0, 0.0), (0.1, 1e7), (1e-90, 0.0), (1.0, 1e14)][seed as usize % 4];
            let mut ring = |radius: f64, spread: i32| -> LineString {
                let middle = [0; 2].map(|_| f64::from(rng.random_range(-spread..=spread)));
                let points = star(rng, middle.into(), radius).into_iter();
                points.map(|point| point * scale + Coord { x: offset, y: offset }).collect()
            };
            let shell = ring(600.0, 0);
            let holes = [6.0, 6.0, 6.0, 12.0, 3.0, 30.0].map(|radius| ring(radius, 150));
            let Ok(loops) = collect(&Polygon::new(shell, holes.to_vec()).into()) else { continue };
            let found = islands(&loops);
            let [quick, full] = [&found, &vec![false; found.len()]].map(|islands| {
                let topology = check(&loops, islands).ok()?;
                Some((topology.groups, relinked(&loops, topology.touches).ok()?.points))
            });
            assert_eq!(quick, full, "seed {seed}");
            let count = found.iter().filter(|&&is_island| is_island).count();
            *(if full.is_some() { &mut valid } else { &mut invalid }) += count;
        }
        assert!(valid > 10_000 && invalid > 10_000, "{valid} {invalid}");
    }
}
