//! A corridor in the plane of a schedule's coordinates, time and `along`.

use sweep_geom::geo_types::Coord;

use crate::{funnel, merge};

/// Bounds on a path's `along` at rising times. Between two times they are joined by straight lines.
#[derive(Clone, Debug)]
pub struct Corridor {
    /// Two gates have one time only if they do not overlap.
    gates: Vec<Gate>,
}

/// The values of `along` that a path may have at one time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Gate {
    pub(crate) time: f64,
    pub(crate) lower: f64,
    pub(crate) upper: f64,
}

/// An end or a bend of a path, at the time of one of its corridor's gates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Corner {
    /// When the front is here.
    pub time: f64,
    /// Where on that front.
    pub along: f64,
}

impl Gate {
    /// Either bound may be infinite. Bounds that rounding has crossed meet in the middle.
    pub fn new(time: f64, lower: f64, upper: f64) -> Self {
        let middle = lower.midpoint(upper);
        let (lower, upper) = if lower > upper { (middle, middle) } else { (lower, upper) };
        Self { time, lower, upper }
    }

    pub(crate) fn nearest(&self, along: f64) -> Corner {
        Corner { time: self.time, along: along.max(self.lower).min(self.upper) }
    }
}

impl Corner {
    pub(crate) fn slope_to(self, other: Self) -> f64 {
        (other.along - self.along) / (other.time - self.time)
    }

    /// The `along` at a time, on the straight line from here to a corner at another time.
    pub fn along_towards(self, other: Self, time: f64) -> f64 {
        self.along + (other.along - self.along) * ((time - self.time) / (other.time - self.time))
    }
}

impl Corridor {
    /// The corridor through gates whose times never fall.
    ///
    /// A path's ends are free within the first and the last gate, so a gate of no width fixes one.
    /// Gates at one time count as their overlap. If they have none, the path jumps along the front
    /// from one to the next, and has two corners at that time.
    pub fn new(gates: impl IntoIterator<Item = Gate>) -> Self {
        let mut gates: Vec<Gate> = gates.into_iter().collect();
        gates.dedup_by(|next, last| {
            let (lower, upper) = (last.lower.max(next.lower), last.upper.min(next.upper));
            let overlap = next.time == last.time && lower <= upper;
            if overlap {
                (last.lower, last.upper) = (lower, upper);
            }
            overlap
        });
        let mut reached = None;
        for at in 1..gates.len() {
            let (from, to) = (gates[at - 1], gates[at]);
            if from.time != to.time {
                reached = None;
                continue;
            }
            // The shortest jump is from one gate's edge to the other's.
            let start = reached.unwrap_or_else(|| from.nearest(to.lower).along);
            let end = to.nearest(start).along;
            (gates[at - 1], gates[at]) =
                (Gate::new(to.time, start, start), Gate::new(to.time, end, end));
            reached = Some(end);
        }
        Self { gates }
    }

    /// The shortest path, with both its ends. Its steepest slope is also the least possible.
    ///
    /// If `along` can stay the same throughout, it is as near to `preferred` as it can be.
    /// The time taken is linear in the number of gates.
    pub fn taut_string(&self, preferred: f64) -> Vec<Corner> {
        self.parts().flat_map(|gates| funnel::taut_string(gates, preferred)).collect()
    }

    /// The taut string, with corners taken out wherever that adds at most `price` to its length
    /// for each. `point` turns a time and an `along` into a point on the map.
    ///
    /// A taut string follows a round obstacle in many short legs. This one passes it in a few.
    pub fn steady_string(
        &self,
        preferred: f64,
        price: f64,
        point: &dyn Fn(f64, f64) -> Coord,
    ) -> Vec<Corner> {
        let part = |gates: &[Gate]| {
            merge::fewer_corners(gates, funnel::taut_string(gates, preferred), price, point)
        };
        self.parts().flat_map(part).collect()
    }

    /// The runs of gates between jumps.
    fn parts(&self) -> impl Iterator<Item = &[Gate]> {
        self.gates.chunk_by(|a, b| a.time < b.time)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn corridor(gates: &[[f64; 3]]) -> Corridor {
        Corridor::new(gates.iter().map(|&[time, lower, upper]| Gate::new(time, lower, upper)))
    }

    fn pairs(string: &[Corner]) -> Vec<[f64; 2]> {
        string.iter().map(|corner| [corner.time, corner.along]).collect()
    }

    fn along_at(string: &[Corner], time: f64) -> f64 {
        let leg = string.partition_point(|corner| corner.time < time).max(1);
        string[leg - 1].along_towards(string[leg], time)
    }

    fn plane(x: f64, y: f64) -> Coord {
        Coord { x, y }
    }

    #[test]
    fn a_level_string_lies_where_it_is_preferred() {
        let open = corridor(&[[0., 0., 5.], [1., f64::NEG_INFINITY, f64::INFINITY], [2., 1., 9.]]);
        assert_eq!(pairs(&open.taut_string(3.0)), [[0., 3.], [2., 3.]]);
        assert_eq!(pairs(&open.taut_string(8.0)), [[0., 5.], [2., 5.]]);
        assert_eq!(pairs(&corridor(&[[1., 2., 3.]]).taut_string(0.0)), [[1., 2.]]);
        assert!(corridor(&[]).taut_string(0.0).is_empty());
    }

    #[test]
    fn a_string_jumps_only_between_gates_that_do_not_overlap() {
        let step =
            |lower: f64| corridor(&[[0., 0., 0.], [4., 0., 2.], [4., lower, 9.], [8., 3., 3.]]);
        assert_eq!(pairs(&step(1.0).taut_string(0.0)), [[0., 0.], [8., 3.]]);
        assert_eq!(pairs(&step(3.0).taut_string(0.0)), [[0., 0.], [4., 2.], [4., 3.], [8., 3.]]);
    }

    #[test]
    fn a_round_obstacle_is_passed_with_one_corner() {
        let top = |time: f64| (1.0 - (time - 20.0).powi(2)).sqrt();
        let round =
            (-8..=8).map(|at| 20.0 + f64::from(at) / 8.0).map(|at| [at, top(at) + 9.0, 14.0]);
        let gates: Vec<_> =
            [[0., 0., 0.]].into_iter().chain(round).chain([[40., 0., 0.]]).collect();
        assert!(corridor(&gates).taut_string(0.0).len() > 6);
        assert_eq!(corridor(&gates).steady_string(0.0, 0.5, &plane).len(), 3);
    }

    /// A path is shortest if it bends only round a bound, and leaves a free end level.
    #[test]
    fn random_strings_are_inside_and_taut() {
        let mut state = 1_u64;
        let mut random = |below: u64| {
            state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            ((state >> 33) % below) as f64
        };
        for _ in 0..3000 {
            let (count, mut time) = (2 + random(12) as usize, 0.0);
            let gate = |_| {
                time += 1.0 + random(3);
                let lower = random(6);
                [time, lower, lower + random(5)]
            };
            let gates: Vec<[f64; 3]> = (0..count).map(gate).collect();
            let taut = corridor(&gates).taut_string(2.0);
            let steady = corridor(&gates).steady_string(2.0, 1.0, &plane);
            assert!(steady.len() <= taut.len());
            for string in [&taut, &steady] {
                assert_eq!([string[0].time, string[string.len() - 1].time], [gates[0][0], time]);
                for &[time, lower, upper] in &gates {
                    let along = along_at(string, time);
                    assert!(lower - 1e-9 <= along && along <= upper + 1e-9, "{gates:?}");
                }
            }
            let slopes = taut.windows(2).map(|leg| leg[0].slope_to(leg[1]));
            let slopes: Vec<f64> = [0.0].into_iter().chain(slopes).chain([0.0]).collect();
            for (corner, slopes) in taut.iter().zip(slopes.windows(2)) {
                let gate = gates.iter().find(|gate| gate[0] == corner.time).unwrap();
                assert!(slopes[1] <= slopes[0] || corner.along == gate[2], "{gates:?}");
                assert!(slopes[1] >= slopes[0] || corner.along == gate[1], "{gates:?}");
            }
        }
    }
}
