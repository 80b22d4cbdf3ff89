use std::cmp::Ordering;

use geo_types::Coord;

use crate::Path;

/// The shortest paths from one place to many targets, from
/// [`Searcher::tree`](crate::Searcher::tree). Targets are named by their index in that call.
#[derive(Clone, Debug)]
#[doc(alias = "shortest path tree")]
pub struct PathTree {
    /// Each comes after its parent.
    nodes: Vec<Node>,
    /// The node of each target that was reached.
    pub(crate) leaves: Vec<Option<u32>>,
}

#[derive(Clone, Copy, Debug)]
struct Node {
    point: Coord,
    length: f64,
    depth: u32,
    /// The root is its own.
    parent: u32,
    /// An ancestor, such that any other is reached in O(log n) steps (Myers, "An applicative
    /// random-access stack", 1983).
    jump: u32,
}

impl PathTree {
    pub(crate) fn new(root: Coord) -> Self {
        let root = Node { point: root, length: 0.0, depth: 0, parent: 0, jump: 0 };
        Self { nodes: vec![root], leaves: Vec::new() }
    }

    /// Adds a node, and returns its number.
    pub(crate) fn add(&mut self, point: Coord, length: f64, parent: u32) -> u32 {
        let above = self.node(parent);
        let [near, far] = [above.jump, self.node(above.jump).jump].map(|id| self.node(id).depth);
        let jump =
            if above.depth - near == near - far { self.node(above.jump).jump } else { parent };
        self.nodes.push(Node { point, length, depth: above.depth + 1, parent, jump });
        self.nodes.len() as u32 - 1
    }

    fn node(&self, id: u32) -> &Node {
        &self.nodes[id as usize]
    }

    /// The length of the shortest path to a target, if there is one.
    ///
    /// No path between two targets is shorter than the difference of theirs.
    pub fn length_to(&self, target: usize) -> Option<f64> {
        Some(self.nodes[(*self.leaves.get(target)?)? as usize].length)
    }

    /// Upper bounds on the length and the corners of [`path_between`](Self::path_between), in
    /// O(log n) time. The length is exact but for rounding.
    pub fn measure_between(&self, from: usize, to: usize) -> Option<(f64, usize)> {
        let leaves = [(*self.leaves.get(from)?)?, (*self.leaves.get(to)?)?];
        let mut at = leaves;
        while at[0] != at[1] {
            let [a, b] = at.map(|id| self.node(id));
            let climb = |node: &Node, depth: u32| {
                if self.node(node.jump).depth >= depth { node.jump } else { node.parent }
            };
            at = match a.depth.cmp(&b.depth) {
                Ordering::Greater => [climb(a, b.depth), at[1]],
                Ordering::Less => [at[0], climb(b, a.depth)],
                Ordering::Equal if a.jump == b.jump => [a.parent, b.parent],
                Ordering::Equal => [a.jump, b.jump],
            };
        }
        let ([a, b], fork) = (leaves.map(|id| self.node(id)), self.node(at[0]));
        let corners = a.depth + b.depth - 2 * fork.depth;
        let rounding = f64::from(corners + 2) * f64::EPSILON * (a.length + b.length);
        Some(((a.length - fork.length) + (b.length - fork.length) + rounding, corners as usize))
    }

    /// A path between two targets: towards the root until their paths meet, and out again. It lies
    /// in the free space, but need not be the shortest. The time taken is linear in its corners.
    pub fn path_between(&self, from: usize, to: usize) -> Option<Path> {
        let mut at = [(*self.leaves.get(from)?)?, (*self.leaves.get(to)?)?];
        let mut sides = at.map(|leaf| vec![self.nodes[leaf as usize].point]);
        while at[0] != at[1] {
            let side = usize::from(at[1] > at[0]);
            at[side] = self.nodes[at[side] as usize].parent;
            sides[side].push(self.nodes[at[side] as usize].point);
        }
        let [forth, back] = sides;
        let shared = usize::from(from != to);
        Some(Path::from_end(back.into_iter().chain(forth.into_iter().rev().skip(shared))))
    }
}
