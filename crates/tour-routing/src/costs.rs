//! The graph that the searches work on: nodes, the links between them, and what each costs.
//!
//! A *link* is a transfer between two nodes. A sortie is a list of nodes: its base, both ends of
//! each track in the order flown, and its base again. So link `i` joins places `2i` and `2i + 1`.

use rustc_hash::FxHashMap;

use crate::neighbours::Neighbours;
use crate::{BaseId, End, Group, Point, Problem, Stop, TrackId, Travel};

/// The ends of the tracks come first, then the bases, then [`Costs::anywhere`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Node(pub u32);

pub(crate) type Sortie = Vec<Node>;

impl Node {
    pub fn ends_of(track: TrackId) -> [Self; 2] {
        [0, 1].map(|side| Self(2 * track.0 as u32 + side))
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn opposite(self) -> Self {
        Self(self.0 ^ 1)
    }

    pub fn track(self) -> TrackId {
        TrackId(self.index() / 2)
    }
}

pub(crate) struct Costs<'a> {
    pub problem: &'a Problem,
    pub neighbours: Neighbours,
    /// A change of time below this is rounding.
    pub rounding: f64,
    travel: &'a mut dyn Travel,
    known: FxHashMap<[Node; 2], f64>,
}

impl<'a> Costs<'a> {
    pub fn new(problem: &'a Problem, groups: &[Group], travel: &'a mut dyn Travel) -> Self {
        let longest = problem.tracks.iter().map(|track| track.time).fold(0.0, f64::max);
        let rounding = (1e-8 * longest).max(f64::MIN_POSITIVE);
        let neighbours = Neighbours::new(problem, groups);
        Self { problem, neighbours, rounding, travel, known: FxHashMap::default() }
    }

    pub fn node_count(&self) -> usize {
        self.anywhere().index() + 1
    }

    /// The base of a robot that has none. It is no time away from anything.
    pub fn anywhere(&self) -> Node {
        Node((2 * self.problem.tracks.len() + self.problem.bases.len()) as u32)
    }

    pub fn base(&self, base: Option<BaseId>) -> Node {
        base.map_or(self.anywhere(), |base| Node((2 * self.problem.tracks.len() + base.0) as u32))
    }

    pub fn stop(&self, node: Node) -> Option<Stop> {
        match node.index().checked_sub(2 * self.problem.tracks.len()) {
            None => Some(Stop::End(End(node.index()))),
            Some(base) => (base < self.problem.bases.len()).then_some(Stop::Base(BaseId(base))),
        }
    }

    /// Where an end of a track is.
    pub fn point(&self, end: Node) -> Point {
        self.problem.tracks[end.track().0].ends[end.index() % 2]
    }

    /// The time of the track that has this end.
    pub fn track(&self, end: Node) -> f64 {
        self.problem.tracks[end.track().0].time
    }

    /// A lower bound on [`link`](Self::link).
    pub fn least(&self, from: Node, to: Node) -> f64 {
        match (self.stop(from), self.stop(to)) {
            (Some(first), Some(second)) if from != to => self.travel.least_time(first, second),
            _ => 0.0,
        }
    }

    pub fn link(&mut self, from: Node, to: Node) -> f64 {
        let key = [from.min(to), from.max(to)];
        match key.map(|node| self.stop(node)) {
            [Some(first), Some(second)] if from != to => {
                *self.known.entry(key).or_insert_with(|| self.travel.time(first, second))
            }
            _ => 0.0,
        }
    }

    /// The time at which a sortie reaches each of its nodes.
    pub fn arrivals(&mut self, sortie: &[Node]) -> Vec<f64> {
        let mut times = Vec::with_capacity(sortie.len());
        let mut time = 0.0;
        times.push(time);
        for (place, pair) in sortie.windows(2).enumerate() {
            time += if place % 2 == 0 { self.link(pair[0], pair[1]) } else { self.track(pair[0]) };
            times.push(time);
        }
        times
    }

    pub fn time(&mut self, sortie: &[Node]) -> f64 {
        self.arrivals(sortie).last().copied().unwrap_or(0.0)
    }

    /// Whether a sortie of this time is within the endurance, but for the rounding of its sum.
    pub fn fits(&self, time: f64) -> bool {
        time <= self.problem.endurance * (1.0 + 1e-12)
    }
}

/// The sortie from a base through these ends of tracks.
pub(crate) fn sortie_from(base: Node, ends: &[Node]) -> Sortie {
    [&[base], ends, &[base]].concat()
}

/// A sortie's nodes without its base.
pub(crate) fn ends_in(sortie: &[Node]) -> &[Node] {
    &sortie[1..sortie.len() - 1]
}
