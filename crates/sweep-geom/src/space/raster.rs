//! Conservative rasterisation of walls and bounding boxes, which shows the boxes that meet nothing else.

use geo_types::Coord;

/// Pixels along a tile's side, so that a tile is one word.
const SIDE: u32 = 8;

/// Far more than the rounding in a point of a wall, in pixels.
const SLACK: f64 = 1e-3;

pub(super) struct Raster {
    origin: Coord,
    /// Pixels to a unit, and the last pixel.
    scale: Coord,
    last: Coord,
    columns: usize,
    /// The pixels that are covered at all, and those that are covered more than once.
    tiles: Vec<[u64; 2]>,
}

/// The least and the greatest pixel of a box.
#[derive(Clone, Copy)]
pub(super) struct Pixels([[u32; 2]; 2]);

impl Raster {
    /// An empty raster over a box, in at most this many tiles.
    pub fn new([least, most]: [Coord; 2], tiles: usize) -> Self {
        let size = most - least;
        let columns = ((tiles as f64 * size.x / size.y).sqrt() as usize).clamp(1, tiles);
        let rows = tiles / columns;
        let pixels = Coord { x: columns as f64, y: rows as f64 } * f64::from(SIDE);
        Self {
            origin: least,
            scale: Coord { x: pixels.x / size.x, y: pixels.y / size.y },
            last: pixels - Coord { x: 1.0, y: 1.0 },
            columns,
            tiles: vec![[0; 2]; columns * rows],
        }
    }

    /// Rounding is monotone, so boxes that meet share a pixel.
    #[inline]
    pub fn pixels(&self, corners: [Coord; 2]) -> Pixels {
        Pixels(corners.map(|corner| self.pixel(self.scaled(corner))))
    }

    /// How many pieces [`draw`](Self::draw) cuts a wall into.
    #[inline]
    pub fn pieces(&self, wall: [Coord; 2]) -> u32 {
        let way = self.scaled(wall[1]) - self.scaled(wall[0]);
        (way.x.abs().max(way.y.abs()) / f64::from(SIDE / 2)) as u32 + 1
    }

    /// Covers every pixel that a wall meets, and some beside them.
    pub fn draw(&mut self, wall: [Coord; 2]) {
        let (pieces, [start, end]) = (self.pieces(wall), wall.map(|end| self.scaled(end)));
        let half = (end - start) / f64::from(2 * pieces);
        let reach = Coord { x: half.x.abs() + SLACK, y: half.y.abs() + SLACK };
        for piece in 0..pieces {
            let middle = start + half * f64::from(2 * piece + 1);
            self.cover(Pixels([self.pixel(middle - reach), self.pixel(middle + reach)]));
        }
    }

    /// Reads the tiles in the first, middle and last row of a box, for prefetching.
    #[inline]
    pub fn load(&self, Pixels([least, most]): Pixels) -> u32 {
        let tile = |x: u32, y: u32| {
            self.tiles[(y / SIDE) as usize * self.columns + (x / SIDE) as usize][1]
        };
        (tile(least[0], least[1])
            ^ tile(most[0], most[1])
            ^ tile(least[0], least[1].midpoint(most[1]))) as u32
    }

    #[inline]
    pub fn cover(&mut self, pixels: Pixels) {
        pixels.visit(self.columns, |tile, mask| {
            let [once, twice] = &mut self.tiles[tile];
            *twice |= *once & mask;
            *once |= mask;
        });
    }

    /// Whether no pixel of a box is covered more than once.
    #[inline]
    pub fn is_covered_once(&self, pixels: Pixels) -> bool {
        let mut overlap = 0;
        pixels.visit(self.columns, |tile, mask| overlap |= self.tiles[tile][1] & mask);
        overlap == 0
    }

    #[inline]
    fn scaled(&self, point: Coord) -> Coord {
        let offset = point - self.origin;
        Coord { x: offset.x * self.scale.x, y: offset.y * self.scale.y }
    }

    #[inline]
    fn pixel(&self, scaled: Coord) -> [u32; 2] {
        [scaled.x.min(self.last.x) as u32, scaled.y.min(self.last.y) as u32]
    }
}

impl Pixels {
    /// How many tiles the box meets.
    #[inline]
    pub fn tiles(self) -> usize {
        let [least, most] = self.0.map(|pixel| pixel.map(|at| (at / SIDE) as usize));
        (most[0] - least[0] + 1) * (most[1] - least[1] + 1)
    }

    /// Calls `visit` with each tile, and its bits that lie in the box. A byte is a row.
    #[inline]
    fn visit(self, columns: usize, mut visit: impl FnMut(usize, u64)) {
        let [least, most] = self.0;
        // How many pixels to leave out at each side of a tile.
        let margins = |axis: usize, tile: u32| {
            let first = tile * SIDE;
            (least[axis].saturating_sub(first), (first + SIDE - 1).saturating_sub(most[axis]))
        };
        let (mut column, mut row) = (least[0] / SIDE, least[1] / SIDE);
        // One loop has one end to mispredict.
        for _ in 0..self.tiles() {
            let ((left, right), (below, above)) = (margins(0, column), margins(1, row));
            let rows = (u64::MAX << (SIDE * below)) & (u64::MAX >> (SIDE * above));
            let across = u64::from((u8::MAX << left) & (u8::MAX >> right));
            visit(row as usize * columns + column as usize, rows & (across * (u64::MAX / 255)));
            let wraps = column == most[0] / SIDE;
            column = std::hint::select_unpredictable(wraps, least[0] / SIDE, column + 1);
            row += u32::from(wraps);
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;

    #[test]
    fn a_box_is_overlapped_by_a_wall_that_touches_it_and_not_by_one_far_away() {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        for _ in 0..5000 {
            let mut point = || Coord::from([0; 2].map(|_| f64::from(rng.random_range(0..=32) * 8)));
            let (wall, reach) = ([point(), point()], point() / 8.0);
            let on_wall =
                wall[0] + (wall[1] - wall[0]) * (f64::from(rng.random_range(0..=8)) / 8.0);
            let is_clear = |least: Coord| {
                let mut raster = Raster::new([Coord::zero(), Coord { x: 640.0, y: 320.0 }], 200);
                let pixels = raster.pixels([least, least + reach]);
                raster.draw(wall);
                raster.cover(pixels);
                raster.is_covered_once(pixels)
            };
            assert!(!is_clear(on_wall) && !is_clear(on_wall - reach), "{wall:?} {on_wall:?}");
            assert!(is_clear(Coord { x: 264.0, y: on_wall.y }));
        }
    }
}
