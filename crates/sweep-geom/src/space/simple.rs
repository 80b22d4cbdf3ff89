//! A conservative test, in `f32`, that a small ring is simple.
//!
//! A ring passes in `O(n)` time if it is star-shaped about its centroid, and otherwise in `O(n²)` if every
//! two walls have a separating axis. A pass is certain; a failure proves nothing.

use geo_types::Coord;

/// Testing every pair of walls is quicker than sweeping them, up to about this many.
pub(super) const MOST_WALLS: usize = 64;

/// Walls are tested this many at a time, in a form that compiles to vector instructions.
const LANES: usize = 4;

/// Several times the rounding in a test, whose terms are at most 1.
const MARGIN: f32 = 5e-6;

/// The walls of one ring, with its box scaled to the unit square.
pub(super) struct Walls {
    /// The `x` and `y` of each wall's middle, and of the vector from there to its end. There is room
    /// to repeat the list, so that indices need not wrap.
    rows: [[f32; 2 * MOST_WALLS + LANES]; 4],
    count: usize,
}

impl Walls {
    pub fn new() -> Self {
        Self { rows: [[0.0; _]; _], count: 0 }
    }

    /// For a closed, clockwise ring of 3 to [`MOST_WALLS`] walls, and its box.
    pub fn is_certainly_simple(&mut self, ring: &[Coord], [least, most]: [Coord; 2]) -> bool {
        self.count = (ring.len() - 1).min(MOST_WALLS);
        let scale = Coord { x: 0.5 / (most.x - least.x), y: 0.5 / (most.y - least.y) };
        let halved = |point: Coord| {
            [((point.x - least.x) * scale.x) as f32, ((point.y - least.y) * scale.y) as f32]
        };
        let (mut from, mut sum) = (halved(ring[0]), [0.0; 2]);
        for (at, &point) in ring[1..=self.count].iter().enumerate() {
            let to = halved(point);
            let wall = [from[0] + to[0], from[1] + to[1], to[0] - from[0], to[1] - from[1]];
            self.rows.iter_mut().zip(wall).for_each(|(row, value)| row[at] = value);
            (from, sum) = (to, [sum[0] + wall[0], sum[1] + wall[1]]);
        }
        self.count == 3
            || self.is_star_shaped(sum.map(|sum| sum / self.count as f32))
            || self.are_disjoint()
    }

    /// Whether every wall turns clockwise about a point, and together they go round it once.
    #[inline]
    fn is_star_shaped(&self, centre: [f32; 2]) -> bool {
        let (mut turns_back, mut rises) = ([0_u32; LANES], [0_u32; LANES]);
        for first in (0..self.count).step_by(LANES) {
            let [x, y, dx, dy] = self.block(first);
            for at in 0..LANES {
                let (way, is_wall) = (
                    [x[at] - centre[0], y[at] - centre[1]],
                    first as u32 + (at as u32) < self.count as u32,
                );
                turns_back[at] |=
                    u32::from(is_wall & (way[1] * dx[at] - way[0] * dy[at] <= MARGIN));
                // The winding number is at most the count of walls that rise through the centre's
                // height. Counting too many only fails the test.
                rises[at] += u32::from(is_wall & (way[1].abs() <= dy[at] + MARGIN));
            }
        }
        turns_back == [0; LANES] && rises.iter().sum::<u32>() == 1
    }

    /// Whether every two walls that are not neighbours are apart: the line of one has the other
    /// wholly on one side. Neighbours that fold back on each other fail with a third wall.
    fn are_disjoint(&mut self) -> bool {
        let count = self.count;
        self.rows.iter_mut().for_each(|row| row.copy_within(..MOST_WALLS, count));
        let mut narrowest = [1.0_f32; LANES];
        for first in (0..count).step_by(LANES) {
            // The last block overlaps the one before it, so that it stays within the repeated list.
            let first = first.min(count.saturating_sub(LANES));
            let [x, y, dx, dy] = self.block(first);
            for other in first + 2..first + count / 2 + 1 {
                let [u, v, du, dv] = self.block(other);
                for at in 0..LANES {
                    let way = [u[at] - x[at], v[at] - y[at]];
                    let own = (dx[at] * way[1] - dy[at] * way[0]).abs();
                    let others = (du[at] * way[1] - dv[at] * way[0]).abs();
                    let reach = (dx[at] * dv[at] - dy[at] * du[at]).abs();
                    let gap = if own > others { own } else { others } - reach;
                    narrowest[at] = if narrowest[at] < gap { narrowest[at] } else { gap };
                }
            }
        }
        narrowest.iter().all(|&gap| gap > MARGIN)
    }

    #[inline(always)]
    fn block(&self, first: usize) -> [[f32; LANES]; 4] {
        std::array::from_fn(|row| {
            std::array::from_fn(|lane| self.rows[row][first % (2 * MOST_WALLS) + lane])
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ring_that_goes_round_twice_is_no_star() {
        for (corners, laps) in [(5, 1), (5, 2), (7, 3), (64, 1), (63, 2)] {
            let corner = |at: i32| {
                let angle =
                    -std::f64::consts::TAU * f64::from(at * laps % corners) / f64::from(corners);
                Coord { x: angle.cos(), y: angle.sin() }
            };
            let ring: Vec<Coord> = (0..=corners).map(corner).collect();
            let bounds = [Coord { x: -1.0, y: -1.0 }, Coord { x: 1.0, y: 1.0 }];
            assert_eq!(
                Walls::new().is_certainly_simple(&ring, bounds),
                laps == 1,
                "{corners} {laps}"
            );
        }
    }
}
