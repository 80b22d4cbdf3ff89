//! Finds the pairs of robots that may come close within one slab of time.
//!
//! The boxes move with the robots. Fixed boxes around long, slanted lanes would all overlap, though
//! the robots on them keep their distance.

use geo_types::Coord;

use super::Approach;
use super::path::Path;

/// A box whose sides move steadily from their places at the slab's start to those at its end.
#[derive(Clone, Copy)]
struct MovingBox {
    /// `x` and `y` at the start, then `x` and `y` at the end.
    low: [f64; 4],
    high: [f64; 4],
    /// When anyone is in it.
    span: [f64; 2],
}

/// A binary tree in pre-order: a node with `n` paths is followed by its two halves.
struct Tree<'a> {
    paths: &'a [Path<'a>],
    slab: [f64; 2],
    /// Each node's box and, for a leaf, its path.
    nodes: Vec<(MovingBox, usize)>,
}

/// A place in [`Tree::nodes`], and the number of paths below it.
type Node = (usize, usize);

/// Replaces `best` if two of the paths, which all overlap the slab, come closer in it.
pub(super) fn search(paths: &[Path], slab: [f64; 2], best: &mut Option<Approach>) {
    let spans = paths.iter().map(|path| path.span_within(slab));
    let slab = spans.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]).unwrap_or(slab);
    let mut leaves: Vec<_> = paths.iter().map(|path| MovingBox::of(path, slab)).zip(0..).collect();
    let mut tree = Tree { paths, slab, nodes: Vec::with_capacity(2 * paths.len()) };
    tree.build(&mut leaves);
    tree.within((0, paths.len()), best);
}

impl MovingBox {
    /// It follows the path's chord, extended to the whole slab, and is as wide as the path strays.
    fn of(path: &Path, slab: [f64; 2]) -> Self {
        let span = path.span_within(slab);
        let (start, end) = (path.place(0, span[0]), path.place(path.samples.len() - 2, span[1]));
        // Extending a very brief chord would magnify its rounding error, so that box stands still.
        let is_brief = span[1] - span[0] < 1e-3 * (slab[1] - slab[0]);
        let way = if is_brief { Coord::zero() } else { end - start };
        let chord = |time: f64| start + way * ((time - span[0]) / (span[1] - span[0]));
        let (mut least, mut most) = (Coord::zero(), Coord::zero());
        let inner = path.inner().iter().map(|sample| sample.at - chord(sample.time));
        for off in inner.chain([end - start - way]) {
            least = Coord { x: off.x.min(least.x), y: off.y.min(least.y) };
            most = Coord { x: off.x.max(most.x), y: off.y.max(most.y) };
        }
        let [first, last] = if is_brief { [start; 2] } else { slab.map(chord) };
        let sides = |off: Coord| [first.x + off.x, first.y + off.y, last.x + off.x, last.y + off.y];
        Self { low: sides(least), high: sides(most), span }
    }

    fn and(mut self, other: &Self) -> Self {
        for side in 0..4 {
            self.low[side] = self.low[side].min(other.low[side]);
            self.high[side] = self.high[side].max(other.high[side]);
        }
        Self { span: [self.span[0].min(other.span[0]), self.span[1].max(other.span[1])], ..self }
    }

    /// Twice its middle along an axis, at the start and the end together.
    fn place(&self, axis: usize) -> f64 {
        self.low[axis] + self.high[axis] + self.low[axis + 2] + self.high[axis + 2]
    }

    /// A distance that nobody in it comes within of anybody in the other.
    fn distance(&self, other: &Self) -> f64 {
        if self.span[1] <= other.span[0] || other.span[1] <= self.span[0] {
            return f64::INFINITY;
        }
        let [x, y] = [0, 1].map(|axis| {
            let lead = |a: &Self, b: &Self| {
                (a.low[axis] - b.high[axis]).min(a.low[axis + 2] - b.high[axis + 2])
            };
            lead(self, other).max(lead(other, self)).max(0.0)
        });
        (x * x + y * y).sqrt()
    }
}

impl Tree<'_> {
    fn build(&mut self, leaves: &mut [(MovingBox, usize)]) {
        let all = leaves.iter().fold(leaves[0].0, |all, leaf| all.and(&leaf.0));
        self.nodes.push((all, leaves[0].1));
        if leaves.len() == 1 {
            return;
        }
        let spread = |axis| {
            let places = leaves.iter().map(|leaf| leaf.0.place(axis));
            places.clone().fold(f64::MIN, f64::max) - places.fold(f64::MAX, f64::min)
        };
        let (axis, half) = (usize::from(spread(1) > spread(0)), leaves.len() / 2);
        leaves.select_nth_unstable_by(half, |a, b| a.0.place(axis).total_cmp(&b.0.place(axis)));
        let (first, second) = leaves.split_at_mut(half);
        self.build(first);
        self.build(second);
    }

    fn within(&self, node: Node, best: &mut Option<Approach>) {
        if node.1 > 1 {
            let [first, second] = halves(node);
            self.within(first, best);
            self.within(second, best);
            self.between(first, second, best);
        }
    }

    fn between(&self, a: Node, b: Node, best: &mut Option<Approach>) {
        let (first, second) = (&self.nodes[a.0], &self.nodes[b.0]);
        if first.0.distance(&second.0) >= best.map_or(f64::INFINITY, |best| best.distance) {
            return;
        }
        let (larger, smaller) = if a.1 < b.1 { (b, a) } else { (a, b) };
        if larger.1 == 1 {
            self.paths[first.1].approach(&self.paths[second.1], self.slab, best);
        } else {
            halves(larger).into_iter().for_each(|half| self.between(half, smaller, best));
        }
    }
}

fn halves((place, paths): Node) -> [Node; 2] {
    let half = paths / 2;
    [(place + 1, half), (place + 2 * half, paths - half)]
}
