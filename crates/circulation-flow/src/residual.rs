//! The residual network that the solvers work on.

use std::ops::Range;

use crate::Error;
use crate::csr::{accumulate, selected};

/// The shape of a residual network: each arc gives a link at its tail and one at its head.
#[derive(Clone, Debug)]
pub(crate) struct Adjacency {
    starts: Vec<u32>,
    pub links: Vec<Link>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Link {
    pub to: u32,
    pub dart: Dart,
}

/// An arc, taken in its own direction or against it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Dart(u32);

impl Dart {
    pub const fn along(arc: u32) -> Self {
        Self(2 * arc)
    }

    pub fn reversed(self) -> Self {
        Self(self.0 ^ 1)
    }

    pub fn arc(self) -> usize {
        (self.0 / 2) as usize
    }

    pub fn is_along(self) -> bool {
        self.0 & 1 == 0
    }
}

impl Adjacency {
    pub fn new(node_count: usize, arcs: &[(u32, u32)]) -> Self {
        // Counted two places up, so that filling moves each start into its final place.
        let mut starts = vec![0u32; node_count + 2];
        for &(tail, head) in arcs {
            starts[tail as usize + 2] += 1;
            starts[head as usize + 2] += 1;
        }
        let mut links = vec![Link::default(); accumulate(&mut starts)];
        for (&(tail, head), arc) in arcs.iter().zip(0..) {
            let along = Dart::along(arc);
            for (from, to, dart) in [(tail, head, along), (head, tail, along.reversed())] {
                let next = &mut starts[from as usize + 1];
                links[*next as usize] = Link { to, dart };
                *next += 1;
            }
        }
        Self { starts, links }
    }

    /// Where in `links` a node's links are.
    #[inline]
    pub fn span(&self, node: u32) -> Range<usize> {
        self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize
    }

    #[inline]
    pub fn at(&self, node: u32) -> &[Link] {
        &self.links[self.span(node)]
    }
}

/// A flow that need not be balanced.
#[derive(Clone, Debug)]
pub(crate) struct Residual<'a> {
    pub graph: &'a Adjacency,
    /// How much more each dart can carry. The two of an arc add up to its capacity.
    residuals: Vec<u64>,
    /// What each node has to give (positive) or still wants (negative).
    pub excess: Vec<i64>,
}

impl<'a> Residual<'a> {
    /// No flow yet, on arcs without a limit.
    pub fn new(graph: &'a Adjacency, excess: Vec<i64>) -> Self {
        Self {
            graph,
            residuals: vec![[u64::MAX, 0]; graph.links.len() / 2].into_flattened(),
            excess,
        }
    }

    #[inline]
    pub fn residual(&self, dart: Dart) -> u64 {
        self.residuals[dart.0 as usize]
    }

    pub fn set_residual(&mut self, dart: Dart, residual: u64) {
        self.residuals[dart.0 as usize] = residual;
    }

    /// What each arc carries.
    pub fn flows(&self) -> impl ExactSizeIterator<Item = u64> {
        self.residuals.as_chunks().0.iter().map(|&[_, flow]| flow)
    }

    /// Replaces the flow on arcs without a limit, and leaves the excesses to the caller.
    pub fn set_flows(&mut self, flows: impl Iterator<Item = u64>) {
        for (residuals, flow) in self.residuals.as_chunks_mut().0.iter_mut().zip(flows) {
            *residuals = [u64::MAX - flow, flow];
        }
    }

    /// Moves excess from a node along one of its links.
    #[inline]
    pub fn push(&mut self, from: u32, Link { to, dart }: Link, amount: u64) {
        self.residuals[dart.0 as usize] -= amount;
        self.residuals[dart.reversed().0 as usize] += amount;
        self.excess[from as usize] -= amount as i64;
        self.excess[to as usize] += amount as i64;
    }

    /// Moves excess from the tail of one of the graph's `arcs` to its head, if `amount` is positive.
    #[inline(always)]
    pub fn push_along(&mut self, arcs: &[(u32, u32)], arc: u32, amount: i64) {
        let (tail, head) = arcs[arc as usize];
        self.push(tail, Link { to: head, dart: Dart::along(arc) }, amount.max(0) as u64);
    }

    /// For each node, whether a node that wants flow can be reached from it.
    pub fn reaching_deficit(&self) -> Vec<bool> {
        let mut reaches: Vec<bool> = self.excess.iter().map(|&excess| excess < 0).collect();
        let mut queue = vec![0; reaches.len() + 1];
        // Searching from a few deficits at a time keeps to the cache.
        for deficits in selected(reaches.iter().copied()).chunks(64) {
            queue[..deficits.len()].copy_from_slice(deficits);
            let (mut next, mut count) = (0, deficits.len());
            while next < count {
                for link in self.graph.at(queue[next]) {
                    // Without a branch, which could not be predicted.
                    let is_new =
                        !reaches[link.to as usize] & (self.residual(link.dart.reversed()) > 0);
                    reaches[link.to as usize] |= is_new;
                    queue[count] = link.to;
                    count += usize::from(is_new);
                }
                next += 1;
            }
        }
        reaches
    }
}

/// The demand that enters each node minus the demand that leaves it.
pub(crate) fn excesses(
    node_count: usize,
    arcs: &[(u32, u32)],
    demands: &[u64],
) -> Result<Vec<i64>, Error> {
    // Once the total fits, so does any sum of surpluses or of deficits.
    if demands.iter().map(|&demand| u128::from(demand)).sum::<u128>() > i64::MAX as u128 {
        return Err(Error::Overflow);
    }
    let mut excess = vec![0; node_count];
    for (&(tail, head), &demand) in arcs.iter().zip(demands) {
        excess[tail as usize] -= demand as i64;
        excess[head as usize] += demand as i64;
    }
    Ok(excess)
}
