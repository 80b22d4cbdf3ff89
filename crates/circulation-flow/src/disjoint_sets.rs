//! Union-find with path halving.
//!
//! The other sweepguard crates share one in `sweep-support`. This crate depends on none of them.

/// Sets of numbers, each named by its lowest member.
#[derive(Default)]
pub(crate) struct DisjointSets {
    /// Never above its own index.
    parents: Vec<u32>,
}

impl DisjointSets {
    /// A new set of one new number.
    #[inline]
    pub fn add(&mut self) -> u32 {
        let member = self.parents.len() as u32;
        self.parents.push(member);
        member
    }

    #[inline]
    pub fn find(&mut self, mut member: u32) -> u32 {
        loop {
            let parent = self.parents[member as usize];
            let grandparent = self.parents[parent as usize];
            if parent == grandparent {
                return parent;
            }
            self.parents[member as usize] = grandparent;
            member = grandparent;
        }
    }

    #[inline]
    pub fn join(&mut self, a: u32, b: u32) {
        let (a, b) = (self.find(a), self.find(b));
        self.parents[a.max(b) as usize] = a.min(b);
    }

    /// Numbers the sets from 0. Returns the number of each member's set, and how many sets there are.
    pub fn numbered(&self) -> (Vec<u32>, usize) {
        let mut numbers: Vec<u32> = Vec::with_capacity(self.parents.len());
        let mut count = 0;
        for (member, &parent) in self.parents.iter().enumerate() {
            let is_new = parent as usize == member;
            numbers.push(if is_new { count } else { numbers[parent as usize] });
            count += u32::from(is_new);
        }
        (numbers, count as usize)
    }
}
