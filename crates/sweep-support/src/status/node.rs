//! A node of the tree.

use super::NONE;

pub(super) const WIDTH: usize = 16;

/// Entries, or nodes with the key of their first entry. Nodes are freed when empty and never merged,
/// so the height is logarithmic in the number of insertions.
#[derive(Clone, Debug)]
pub(super) struct Node {
    /// Twice as long as need be, so that a shift copies a fixed length and does not branch.
    pub keys: [f32; 2 * WIDTH],
    pub children: [u32; 2 * WIDTH],
    pub len: usize,
    pub parent: u32,
    pub is_leaf: bool,
}

impl Node {
    pub const EMPTY: Self = Self {
        keys: [f32::INFINITY; 2 * WIDTH],
        children: [NONE; 2 * WIDTH],
        len: 0,
        parent: NONE,
        is_leaf: true,
    };

    // This and the next compile to vector instructions only as functions of their own.
    #[inline(never)]
    pub fn position(&self, child: u32) -> usize {
        let places = self.children[..WIDTH].iter().zip(0_u32..);
        places.fold(0, |found, (&other, at)| found | if other == child { at } else { 0 }) as usize
    }

    /// The last child whose key is less, or else the first. Counting, unlike bisecting, is not
    /// thrown by a key that is out of order.
    #[inline(never)]
    pub fn child_for(&self, key: f32) -> u32 {
        let less: u32 = self.keys[1..=WIDTH].iter().map(|&other| u32::from(other < key)).sum();
        self.children[less as usize % WIDTH]
    }

    /// Reads each of its cache lines, for [`prefetch`](crate::prefetch()).
    #[inline]
    pub fn load(&self) -> u32 {
        let ends = [0, WIDTH].map(|at| self.keys[at].to_bits() ^ self.children[at]);
        ends[0] ^ ends[1] ^ self.parent
    }

    #[inline]
    pub fn insert(&mut self, at: usize, key: f32, child: u32) {
        let at = at % WIDTH;
        self.keys.copy_within(at..at + WIDTH, at + 1);
        self.children.copy_within(at..at + WIDTH, at + 1);
        (self.keys[at], self.children[at]) = (key, child);
        self.len += 1;
    }

    #[inline]
    pub fn remove(&mut self, at: usize) {
        self.keys.copy_within(at + 1..at + 1 + WIDTH, at);
        self.children.copy_within(at + 1..at + 1 + WIDTH, at);
        self.len -= 1;
    }
}
