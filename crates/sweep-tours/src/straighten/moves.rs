//! The moves that are tried in each window, and the order in which windows are tried.

use fastrand::Rng;
use sweep_geom::geo_types::Coord;

use super::window::{WIDEST, Window};
use super::{CornerId, Straightener};
use crate::pace::{distance, meeting, nearest_share};

/// A move must gain this share of the time that a gap takes.
const LEAST_GAIN: f64 = 2e-3;
/// The first step of a slide, in gaps. If that is not allowed, a longer one is not tried.
const FIRST_STEP: f64 = 0.02;

/// A window's points, with the anchors first and last. An open end stands in for its own anchor.
struct Shape {
    before: Coord,
    points: Vec<Coord>,
    after: Coord,
}

impl Straightener<'_> {
    /// Goes over all corners up to `passes` times. With `guesses`, each window that no plain move
    /// improves gets so many at random.
    pub fn run(&mut self, passes: usize, guesses: usize, seed: u64, progress: &dyn Fn(f64)) {
        let mut random = Rng::with_seed(seed);
        let mut is_awake = vec![true; self.corners.len()];
        for pass in 0..passes {
            let mut is_stuck = true;
            for id in (0..self.corners.len() as u32).map(CornerId) {
                if id.0.is_multiple_of(1024) {
                    let share = f64::from(id.0) / self.corners.len() as f64;
                    progress((pass as f64 + share) / passes as f64);
                }
                if !std::mem::take(&mut is_awake[id.0 as usize]) {
                    continue;
                }
                for width in 1..=WIDEST {
                    let Some(mut window) = self.window(id, width) else { break };
                    if self.improve(&mut window, guesses, &mut random) {
                        is_stuck = false;
                        self.wake_round(&window, &mut is_awake);
                    }
                }
            }
            if is_stuck {
                break;
            }
        }
    }

    /// A move may make room for the corners beside it, on its own tour and on others.
    fn wake_round(&self, window: &Window, is_awake: &mut [bool]) {
        let mut near = Vec::new();
        let mut wake = |leg: CornerId| {
            let corner = self.corner(leg);
            let earlier = corner.before.and_then(|id| self.corner(id).before);
            [earlier, corner.before, Some(leg), corner.after]
                .into_iter()
                .flatten()
                .for_each(|id| is_awake[id.0 as usize] = true);
        };
        for &id in window.anchors.iter().flatten().chain(&window.corners) {
            let mark = self.corner(id).mark;
            let times = [mark.time - self.limits.gap / 2.0, mark.time + self.limits.gap / 2.0];
            let spot = super::Segment { times, alongs: [mark.along; 2], kind: super::Kind::Track };
            wake(id);
            if window.corners.contains(&id) {
                self.grid.near(spot, self.limits.gap / 2.0, &mut near);
                near.iter()
                    .filter(|leg| (leg.0 as usize) < self.corners.len())
                    .for_each(|leg| wake(CornerId(leg.0)));
            }
        }
    }

    fn shape(&self, window: &Window) -> Shape {
        let points: Vec<_> = window.corners.iter().map(|&id| self.corner(id).mark.point).collect();
        let anchor = |side: usize, own: Coord| {
            window.anchors[side].map_or(own, |id| self.corner(id).mark.point)
        };
        Shape { before: anchor(0, points[0]), after: anchor(1, points[points.len() - 1]), points }
    }

    /// Removes the window's corners, or puts one in place of two.
    fn simplify(&mut self, window: &mut Window, shape: &Shape) -> bool {
        self.take(window, &[])
            || match shape.points[..] {
                [first, second] => {
                    let meeting = meeting([shape.before, first], [shape.after, second], 0.0);
                    meeting
                        .into_iter()
                        .chain([(first + second) / 2.0])
                        .any(|point| self.take(window, &[point]))
                }
                _ => false,
            }
    }

    fn improve(&mut self, window: &mut Window, guesses: usize, random: &mut Rng) -> bool {
        let shape = self.shape(window);
        let Shape { before, after, .. } = shape;
        let is_improved = self.simplify(window, &shape)
            || match shape.points[..] {
                [point] => {
                    let foot = before + (after - before) * nearest_share([before, after], point);
                    let [ahead, aside] =
                        self.axes().map(|axis| point + axis * sweep_geom::dot(foot - point, axis));
                    [before, after, foot, ahead, aside]
                        .into_iter()
                        .any(|to| self.slide(window, &shape, &[to]))
                }
                [first, second] => {
                    let retreat = distance(before, first).min(distance(after, second));
                    self.slide(
                        window,
                        &shape,
                        &[towards(first, before, retreat), towards(second, after, retreat)],
                    )
                }
                _ => false,
            };
        is_improved || (0..guesses).any(|_| self.guess(window, &shape, random))
    }

    /// Unit steps with the front and along it.
    fn axes(&self) -> [Coord; 2] {
        let origin = self.schedule.point(0.0, 0.0);
        [self.schedule.point(1.0, 0.0), self.schedule.point(0.0, 1.0)]
            .map(|to| (to - origin) / distance(origin, to))
    }

    fn least_gain(&self) -> f64 {
        LEAST_GAIN / super::CORNER_PRICE * self.corner_price
    }

    /// Makes the move to these points, if it pays and is allowed.
    fn take(&mut self, window: &mut Window, points: &[Coord]) -> bool {
        let pays = self.gain(window, points) > self.least_gain();
        let found = pays.then(|| self.attempt(window, points)).flatten();
        found.map(|found| self.apply(window, found)).is_some()
    }

    /// Moves the window's points as far towards `goals` as is allowed and pays.
    fn slide(&mut self, window: &mut Window, shape: &Shape, goals: &[Coord]) -> bool {
        let way = shape
            .points
            .iter()
            .zip(goals)
            .map(|(&from, &to)| distance(from, to))
            .fold(0.0, f64::max);
        let first =
            FIRST_STEP * self.corner_price * self.site.pace.speed / super::CORNER_PRICE / way;
        let (mut share, mut allowed, mut refused) = (first, 0.0, 1.0);
        let mut best = (0.0, None);
        while share < refused && refused - allowed > first.max(0.02 * allowed) {
            let mut points = [Coord::zero(); WIDEST];
            for (point, (&from, &to)) in points.iter_mut().zip(shape.points.iter().zip(goals)) {
                *point = from + (to - from) * share;
            }
            let gain = self.gain(window, &points[..goals.len()]);
            match (gain > best.0).then(|| self.attempt(window, &points[..goals.len()])).flatten() {
                Some(found) => (best, allowed) = ((gain, Some(found)), share),
                None => refused = share,
            }
            share = (4.0 * allowed).min(allowed.midpoint(refused));
        }
        best.1
            .filter(|_| best.0 > self.least_gain())
            .map(|found| self.apply(window, found))
            .is_some()
    }

    /// Drops a corner or none, and moves the others at random, mostly along their own legs.
    fn guess(&mut self, window: &mut Window, shape: &Shape, random: &mut Rng) -> bool {
        let count = shape.points.len();
        let dropped = (count > 1 && random.u8(..4) > 0).then(|| random.usize(..count));
        let scale = self.limits.gap * 2.0 * random.f64().powi(2);
        let (mut points, mut kept) = ([Coord::zero(); WIDEST], 0);
        for (at, &point) in shape.points.iter().enumerate().filter(|(at, _)| Some(*at) != dropped) {
            let before = if at == 0 { shape.before } else { shape.points[at - 1] };
            let after = shape.points.get(at + 1).copied().unwrap_or(shape.after);
            let mut step = || scale * (2.0 * random.f64() - 1.0);
            let (first, second) = (step(), step());
            // The leg to an anchor is often a lane, which has little room to turn.
            points[kept] = match (random.u8(..6), kept == 0) {
                (0, _) => point + Coord { x: first, y: second },
                (1, true) | (2.., false) => towards(point, after, first),
                _ => towards(point, before, first),
            };
            kept += 1;
        }
        self.take(window, &points[..kept])
    }
}

fn towards(from: Coord, to: Coord, step: f64) -> Coord {
    if from == to { from } else { from + (to - from) * (step / distance(from, to)) }
}
