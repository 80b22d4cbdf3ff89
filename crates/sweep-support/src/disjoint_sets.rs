//! Union-find with path halving (Tarjan and van Leeuwen, 1984).
//!
//! Sets are linked by their least member and not by rank, so that a set's name does not depend on
//! the order of the unions. An operation takes `O(log n)` amortised time.

/// A partition of the numbers `0..count`. A set is named by its least member.
///
/// Its methods panic if given a number outside that range.
#[derive(Clone, Debug)]
#[doc(alias = "UnionFind")]
pub struct DisjointSets {
    parents: Vec<u32>,
}

impl DisjointSets {
    /// Each number in a set of its own.
    ///
    /// # Panics
    /// If `count` does not fit in 32 bits.
    pub fn new(count: usize) -> Self {
        Self { parents: (0..u32::try_from(count).expect("members fit in 32 bits")).collect() }
    }

    /// The least member of the set that holds `member`.
    #[inline]
    pub fn find(&mut self, mut member: usize) -> usize {
        while self.parents[member] as usize != member {
            let grandparent = self.parents[self.parents[member] as usize];
            self.parents[member] = grandparent;
            member = grandparent as usize;
        }
        member
    }

    /// Merges the sets that hold two members.
    #[inline]
    #[doc(alias = "union")]
    pub fn join(&mut self, first: usize, second: usize) {
        if self.parents[first] != self.parents[second] {
            let (first, second) = (self.find(first), self.find(second));
            self.parents[first.max(second)] = first.min(second) as u32;
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;

    #[test]
    fn names_each_set_by_its_least_member() {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        let (mut sets, mut names) = (DisjointSets::new(200), Vec::from_iter(0..200));
        for _ in 0..300 {
            let [a, b, probe] = [0; 3].map(|_| rng.random_range(0..200));
            sets.join(a, b);
            let (kept, lost) = (names[a].min(names[b]), names[a].max(names[b]));
            names.iter_mut().filter(|name| **name == lost).for_each(|name| *name = kept);
            assert_eq!(sets.find(probe), names[probe]);
        }
    }
}
