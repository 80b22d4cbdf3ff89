//! The sweep status: what a sweep line meets, in order along it.
//!
//! This is a B+ tree (Bayer and McCreight, 1972) with linked entries, and `O(log n)` time for each
//! operation. It departs from the usual one in two ways. Positions along a sweep line keep changing, so
//! the stored keys are only hints, and the caller's predicate decides. And nodes are freed when empty
//! but never merged, so `n` counts insertions.

mod batch;
mod node;

use std::ops::{Index, IndexMut};

use self::batch::KeyAccuracy;
use self::node::{Node, WIDTH};

/// A sequence with logarithmic search, insertion and removal: a B+ tree whose items are also linked
/// in order.
///
/// Each item has a rough key, such as where it was when it was inserted. Keys only suggest where a
/// search should look first, which spares most exact tests. The status never compares its items, so
/// wrong keys or an inconsistent test cannot corrupt it.
///
/// A [`Slot`] must be of this status and still hold its item, or methods may panic or lose items.
/// Only a search's hint may be out of date.
#[derive(Debug)]
pub struct SweepStatus<T> {
    entries: Vec<Entry<T>>,
    vacant_entries: Vec<u32>,
    nodes: Vec<Node>,
    vacant_nodes: Vec<u32>,
    root: u32,
    first: u32,
    /// Keys are stored as offsets from this, so that `f32` is enough.
    origin: f64,
    accuracy: KeyAccuracy,
}

/// A place in a [`SweepStatus`]. It holds until its item is removed. The default is a placeholder.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Slot(u32);

#[derive(Debug)]
struct Entry<T> {
    item: T,
    previous: u32,
    next: u32,
    /// `NONE` once it is removed.
    leaf: u32,
}

const NONE: u32 = u32::MAX;

/// How many items a search steps over from its guess, before it bisects instead.
const LONGEST_WALK: usize = 6;

fn slot(index: u32) -> Option<Slot> {
    (index != NONE).then_some(Slot(index))
}

impl<T> Default for SweepStatus<T> {
    fn default() -> Self {
        Self {
            entries: Vec::new(),
            vacant_entries: Vec::new(),
            nodes: vec![Node::EMPTY],
            vacant_nodes: Vec::new(),
            root: 0,
            first: NONE,
            origin: 0.0,
            accuracy: KeyAccuracy::default(),
        }
    }
}

impl<T> SweepStatus<T> {
    /// The first place.
    #[inline]
    pub fn first(&self) -> Option<Slot> {
        slot(self.first)
    }

    /// The place before this one.
    #[inline]
    pub fn previous(&self, place: Slot) -> Option<Slot> {
        slot(self.entries[place.0 as usize].previous)
    }

    /// The place after this one.
    #[inline]
    pub fn next(&self, place: Slot) -> Option<Slot> {
        slot(self.entries[place.0 as usize].next)
    }

    /// The items in order.
    pub fn iter(&self) -> impl Iterator<Item = &T> {
        std::iter::successors(self.first(), |&place| self.next(place)).map(|place| &self[place])
    }

    /// The last place whose item passes a test that holds for some first part of the sequence, which
    /// probably ends near `hint`, or else near `key`. That item and the one after it are always among
    /// those tested.
    #[inline]
    pub fn last_where(
        &mut self,
        hint: Option<Slot>,
        key: f64,
        mut passes: impl FnMut(&mut T) -> bool,
    ) -> Option<Slot> {
        let key = (key - self.origin) as f32;
        let is_live = |entry: &Entry<T>| entry.leaf != NONE;
        let hint = hint.filter(|hint| self.entries.get(hint.0 as usize).is_some_and(is_live));
        let mut start = hint.map(|hint| hint.0);
        loop {
            let from = start.unwrap_or_else(|| self.guess(key));
            if let Some(found) = self.walk(from, &mut passes) {
                return slot(found);
            } else if start.take().is_none() {
                return self.bisect(key, &mut passes);
            }
        }
    }

    /// Searches the few entries around one.
    #[inline(always)]
    fn walk(&mut self, mut at: u32, passes: &mut impl FnMut(&mut T) -> bool) -> Option<u32> {
        let mut heading = None;
        for _ in 0..LONGEST_WALK {
            let Some(entry) = self.entries.get_mut(at as usize) else { return Some(NONE) };
            let passed = passes(&mut entry.item);
            let turned = heading.replace(passed) == Some(!passed);
            match passed {
                true if turned || entry.next == NONE => return Some(at),
                true => at = entry.next,
                false if turned => return Some(entry.previous),
                false => at = entry.previous,
            }
        }
        None
    }

    /// Puts an item with a rough `key` after a place, or first of all.
    #[inline]
    pub fn insert_after(&mut self, place: Option<Slot>, key: f64, item: T) -> Slot {
        let previous = place.map_or(NONE, |place| place.0);
        let next = place.map_or(self.first, |place| self.entries[place.0 as usize].next);
        let (leaf, at) =
            match (self.entries.get(previous as usize), self.entries.get(next as usize)) {
                (Some(entry), _) => {
                    (entry.leaf, self.nodes[entry.leaf as usize].position(previous) + 1)
                }
                (None, Some(entry)) => (entry.leaf, 0),
                (None, None) => {
                    self.origin = key;
                    (self.root, 0)
                }
            };
        let entry = Entry { item, previous, next, leaf };
        let index = allocate(&mut self.entries, &mut self.vacant_entries, entry);
        self.link(previous, index);
        self.link(index, next);
        self.nodes[leaf as usize].insert(at, (key - self.origin) as f32, index);
        if self.nodes[leaf as usize].len == WIDTH {
            self.split(leaf);
        }
        Slot(index)
    }

    /// Takes an item out. It can still be read until the next insertion.
    #[inline]
    pub fn remove(&mut self, place: Slot) {
        let Entry { previous, next, leaf, .. } = self.entries[place.0 as usize];
        self.link(previous, next);
        self.vacant_entries.push(place.0);
        self.entries[place.0 as usize].leaf = NONE;
        let node = &mut self.nodes[leaf as usize];
        let at = node.position(place.0);
        node.remove(at);
        if at == 0 {
            self.lost_first(leaf);
        }
    }

    #[inline]
    fn guess(&self, key: f32) -> u32 {
        let mut node = &self.nodes[self.root as usize];
        loop {
            let child = node.child_for(key);
            if node.is_leaf {
                return child;
            }
            node = &self.nodes[child as usize];
        }
    }

    /// Searches by tests alone, and mends the keys that the tests prove wrong.
    #[inline(never)]
    fn bisect(&mut self, key: f32, passes: &mut impl FnMut(&mut T) -> bool) -> Option<Slot> {
        self.accuracy.bisections += 1;
        let (mut index, mut found) = (self.root, NONE);
        loop {
            // Below the root, the first entry is known to pass.
            let (mut low, mut high) = (usize::from(found != NONE), self.nodes[index as usize].len);
            while low < high {
                let middle = low.midpoint(high);
                let first = self.first_under(index, middle);
                let stored = &mut self.nodes[index as usize].keys[middle];
                if passes(&mut self.entries[first as usize].item) {
                    (low, found, *stored) = (middle + 1, first, stored.min(key));
                } else {
                    (high, *stored) = (middle, stored.max(key));
                }
            }
            let node = &self.nodes[index as usize];
            if node.is_leaf || found == NONE {
                return slot(found);
            }
            index = node.children[low - 1];
        }
    }

    /// The first entry under one of a node's children.
    #[inline]
    fn first_under(&self, node: u32, child: usize) -> u32 {
        let mut holder = &self.nodes[node as usize];
        let mut first = holder.children[child];
        while !holder.is_leaf {
            holder = &self.nodes[first as usize];
            first = holder.children[0];
        }
        first
    }

    #[inline]
    fn link(&mut self, previous: u32, next: u32) {
        match self.entries.get_mut(previous as usize) {
            Some(entry) => entry.next = next,
            None => self.first = next,
        }
        if let Some(entry) = self.entries.get_mut(next as usize) {
            entry.previous = previous;
        }
    }

    /// Moves the second half of a full node to a new one.
    fn split(&mut self, index: u32) {
        const HALF: usize = WIDTH / 2;
        if index == self.root {
            let mut root = Node { is_leaf: false, ..Node::EMPTY };
            root.insert(0, f32::NEG_INFINITY, index);
            self.root = allocate(&mut self.nodes, &mut self.vacant_nodes, root);
            self.nodes[index as usize].parent = self.root;
        }
        let full = &mut self.nodes[index as usize];
        let mut half =
            Node { len: HALF, parent: full.parent, is_leaf: full.is_leaf, ..Node::EMPTY };
        half.keys[..HALF].swap_with_slice(&mut full.keys[HALF..WIDTH]);
        half.children[..HALF].swap_with_slice(&mut full.children[HALF..WIDTH]);
        full.len = HALF;
        let new = allocate(&mut self.nodes, &mut self.vacant_nodes, half.clone());
        for &child in &half.children[..HALF] {
            if half.is_leaf {
                self.entries[child as usize].leaf = new;
            } else {
                self.nodes[child as usize].parent = new;
            }
        }
        let parent = &mut self.nodes[half.parent as usize];
        parent.insert(parent.position(index) + 1, half.keys[0], new);
        if parent.len == WIDTH {
            self.split(half.parent);
        }
    }

    /// Passes a node's new first key upwards, or frees the node if it is empty.
    fn lost_first(&mut self, mut index: u32) {
        loop {
            let node = &mut self.nodes[index as usize];
            let (key, is_empty, above) = (node.keys[0], node.len == 0, node.parent);
            if above == NONE {
                node.is_leaf |= is_empty;
                return;
            }
            let parent = &mut self.nodes[above as usize];
            let at = parent.position(index);
            if is_empty {
                parent.remove(at);
                self.vacant_nodes.push(index);
            } else {
                parent.keys[at] = key;
            }
            if at > 0 {
                return;
            }
            index = above;
        }
    }
}

/// Stores a value in a vacant place, or a new one.
#[inline]
fn allocate<V>(values: &mut Vec<V>, vacant: &mut Vec<u32>, value: V) -> u32 {
    let Some(index) = vacant.pop() else {
        values.push(value);
        return values.len() as u32 - 1;
    };
    values[index as usize] = value;
    index
}

impl<T> Index<Slot> for SweepStatus<T> {
    type Output = T;

    #[inline]
    fn index(&self, place: Slot) -> &T {
        &self.entries[place.0 as usize].item
    }
}

impl<T> IndexMut<Slot> for SweepStatus<T> {
    #[inline]
    fn index_mut(&mut self, place: Slot) -> &mut T {
        &mut self.entries[place.0 as usize].item
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use rand::{Rng, SeedableRng};

    use super::*;

    #[test]
    fn acts_as_a_sorted_map_with_few_tests_whether_keys_help_or_not() {
        type Key = fn(i32) -> f64;
        let keys: [(Key, u32); 3] =
            [(f64::from, 3), (|value| -f64::from(value), 30), (|_| f64::NAN, 30)];
        for (key, most_tests) in keys {
            let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
            let (mut status, mut expected) = (SweepStatus::default(), BTreeMap::new());
            // It grows, empties, and grows again.
            for round in 0..60_000 {
                let value = rng.random_range(0..1_000_000);
                let mut tests = 0;
                let below = status.last_where(None, key(value), |item| {
                    tests += 1;
                    *item <= value
                });
                assert_eq!(below, expected.range(..=value).next_back().map(|entry| *entry.1));
                assert!(tests <= most_tests);
                if rng.random_bool(if (20_000..50_000).contains(&round) { 0.9 } else { 0.2 }) {
                    if let Some(place) = below.or(status.first()) {
                        expected.remove(&status[place]);
                        status.remove(place);
                    }
                } else {
                    expected
                        .entry(value)
                        .or_insert_with(|| status.insert_after(below, key(value), value));
                }
            }
            assert!(status.iter().eq(expected.keys()));
        }
    }
}
