//! Batched search with group prefetching (Chen, Ailamaki, Gibbons and Mowry, 2004).
//!
//! In a tree that has outgrown the cache, one search misses the cache at each level. Searches that
//! descend together overlap their misses. The tree changes before their results are used, so those
//! serve only as hints to [`SweepStatus::last_where`].

use std::hint::select_unpredictable;

use super::{NONE, Slot, SweepStatus};
use crate::prefetch;

/// Up to this many items, with what they refer to, stay in the cache.
const CACHED: usize = 1024;

/// For how many batches the keys are ignored after they misled.
const BATCHES_WITHOUT_KEYS: u32 = 31;

/// How well the keys have guided searches of late. They go stale as items move along the line.
#[derive(Debug, Default)]
pub(super) struct KeyAccuracy {
    /// The searches of the last batch that went by keys, and how many had to bisect after all.
    searches: usize,
    pub bisections: usize,
    batches_without_keys: u32,
}

impl<T> SweepStatus<T> {
    /// Whether it has outgrown the cache, so that [`search_batch`](Self::search_batch) pays.
    #[inline]
    pub fn is_large(&self) -> bool {
        self.entries.len() - self.vacant_entries.len() > CACHED
    }

    /// A hint for each of some coming searches, or none if the status is empty.
    ///
    /// Hints come from the `keys` or, if those have misled of late, from `passes`, which is given
    /// a search's index and an item. `load` reads what that test will read, for [`prefetch()`].
    pub fn search_batch(
        &mut self,
        keys: &[f64],
        load: impl Fn(&T) -> u32,
        passes: impl FnMut(usize, &mut T) -> bool,
    ) -> Vec<Slot> {
        if self.first == NONE {
            return Vec::new();
        }
        let KeyAccuracy { searches, bisections, batches_without_keys } =
            std::mem::take(&mut self.accuracy);
        let misled = searches > 0 && 3 * bisections > searches;
        let without_keys = if misled { BATCHES_WITHOUT_KEYS } else { batches_without_keys };
        let found = if let Some(left) = without_keys.checked_sub(1) {
            self.accuracy.batches_without_keys = left;
            self.bisect_together(keys.len(), load, passes)
        } else {
            self.accuracy.searches = keys.len();
            self.guess_together(keys)
        };
        found.into_iter().map(Slot).collect()
    }

    /// Prefetches what a search, an insertion or a removal at each of some places will read. `load`
    /// reads what the caller will need of an item.
    pub fn prefetch_around(&self, places: &[Slot], load: impl Fn(&T) -> u32) {
        let entries = || places.iter().filter_map(|place| self.entries.get(place.0 as usize));
        let neighbours = || {
            let indices = entries().flat_map(|entry| [entry.previous, entry.next]);
            indices.filter_map(|index| self.entries.get(index as usize))
        };
        prefetch(entries().map(|entry| entry.leaf ^ load(&entry.item)));
        prefetch(
            entries()
                .filter_map(|entry| self.nodes.get(entry.leaf as usize))
                .map(|leaf| leaf.load()),
        );
        prefetch(neighbours().map(|entry| entry.leaf ^ load(&entry.item)));
    }

    fn guess_together(&self, keys: &[f64]) -> Vec<u32> {
        let mut found = vec![self.root; keys.len()];
        for _ in 0..self.height() {
            prefetch(found.iter().map(|&node| self.nodes[node as usize].load()));
            for (at, key) in found.iter_mut().zip(keys) {
                *at = self.nodes[*at as usize].child_for((key - self.origin) as f32);
            }
        }
        found
    }

    fn bisect_together(
        &mut self,
        searches: usize,
        load: impl Fn(&T) -> u32,
        mut passes: impl FnMut(usize, &mut T) -> bool,
    ) -> Vec<u32> {
        let mut found = vec![self.root; searches];
        let (mut ranges, mut probes) = (Vec::new(), Vec::new());
        for _ in 0..self.height() {
            // The first child of a range is taken to pass.
            ranges.clear();
            ranges.extend(found.iter().map(|&node| [0, self.nodes[node as usize].len]));
            loop {
                probes.clear();
                let open = ranges.iter().enumerate().filter(|(_, [low, high])| high - low > 1);
                probes
                    .extend(open.map(|(search, [low, high])| (search, low.midpoint(*high), NONE)));
                if probes.is_empty() {
                    break;
                }
                for (search, middle, entry) in &mut probes {
                    *entry = self.first_under(found[*search], *middle);
                }
                prefetch(
                    probes.iter().map(|&(_, _, entry)| load(&self.entries[entry as usize].item)),
                );
                for &(search, middle, entry) in &probes {
                    let passed = passes(search, &mut self.entries[entry as usize].item);
                    ranges[search][select_unpredictable(passed, 0, 1)] = middle;
                }
            }
            for (at, [low, _]) in found.iter_mut().zip(&ranges) {
                *at = self.nodes[*at as usize].children[*low];
            }
        }
        found
    }

    /// How many nodes lie on the way to any entry.
    fn height(&self) -> usize {
        let below =
            |node: &&super::Node| (!node.is_leaf).then(|| &self.nodes[node.children[0] as usize]);
        std::iter::successors(Some(&self.nodes[self.root as usize]), below).count()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hints_spare_the_search_whether_keys_help_or_not() {
        for sign in [1.0, -1.0] {
            let (mut status, mut last) = (SweepStatus::default(), None);
            for value in (0..10_000).step_by(2) {
                last = Some(status.insert_after(last, sign * f64::from(value), value));
            }
            assert!(status.is_large());
            for batch in 0..20 {
                let wanted: Vec<i32> =
                    (0..64).map(|at| (batch * 64 + at) * 3082 % 10_000 + 1).collect();
                let keys: Vec<f64> = wanted.iter().map(|&value| sign * f64::from(value)).collect();
                let hints =
                    status.search_batch(&keys, |_| 0, |search, item| *item < wanted[search]);
                let mut tests = 0;
                for ((value, key), hint) in wanted.into_iter().zip(keys).zip(hints) {
                    let found = status.last_where(Some(hint), key, |item| {
                        tests += 1;
                        *item < value
                    });
                    assert_eq!(status[found.unwrap()], value - 1);
                }
                // The first batch shows that the keys mislead.
                assert!(tests <= 2 * 64 || (batch == 0 && sign < 0.0), "{sign} {batch}: {tests}");
            }
        }
    }
}
