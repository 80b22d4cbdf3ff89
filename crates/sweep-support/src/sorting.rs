//! Bucket sort on float keys, with insertion sort within the buckets (Knuth, volume 3, section 5.2.5).
//!
//! It takes `O(n)` time where the keys are spread out, as event times are. A crowded bucket is sorted
//! the same way up to three levels deep and then by comparisons, so the worst case is `O(n log n)`. A
//! long list is first scattered, in parallel, into partitions that fit the cache.

use std::cmp::Ordering;

use crate::threads;

/// Up to this many items are sorted by insertion.
const FEW: usize = 24;

/// About this many items go into each partition, which is then sorted within the cache.
const PARTITION: usize = 512;

/// Crowded buckets are scattered again this many times, before a comparison sort takes over.
const MOST_LEVELS: u32 = 3;

/// The items of all `lists`, sorted by `key`, and equal keys by `tie`. Items that tie keep their order.
///
/// Keys that are not finite may spoil the order, but cause no panic.
pub fn sort_by_float<T: Copy + Send + Sync>(
    lists: &[impl AsRef<[T]>],
    key: impl Fn(&T) -> f64 + Sync,
    tie: impl Fn(&T, &T) -> Ordering + Sync,
) -> Vec<T> {
    let sorter = Sorter { key, tie };
    let runs: Vec<&[T]> =
        lists.iter().flat_map(|list| list.as_ref().chunks(2 * PARTITION)).collect();
    let count: usize = runs.iter().map(|run| run.len()).sum();
    if count < 8 * PARTITION {
        let mut items = runs.concat();
        sorter.sort(&mut items, &mut Vec::new(), MOST_LEVELS);
        return items;
    }

    // Each thread scatters a share of the items, into its own part of every partition.
    let shares: Vec<&[&[T]]> =
        runs.chunks(runs.len().div_ceil(threads::parts(count, 4 * PARTITION))).collect();
    let samples = runs.iter().flat_map(|run| run.iter().step_by(64).chain(run.last()));
    let partitions = Buckets::new(samples.map(&sorter.key), (count / PARTITION).min(1024));
    let partition = |item: &T| partitions.of((sorter.key)(item));
    let sizes = threads::map(&shares, |share| {
        let mut sizes = vec![0; partitions.count()];
        share.iter().copied().flatten().for_each(|item| sizes[partition(item)] += 1);
        sizes
    });
    let mut sorted = vec![runs[0][0]; count];
    let (mut rest, mut outputs) =
        (&mut sorted[..], Vec::from_iter(shares.iter().map(|_| Vec::new())));
    for partition in 0..partitions.count() {
        for (output, sizes) in outputs.iter_mut().zip(&sizes) {
            output.push(rest.split_off_mut(..sizes[partition]).unwrap_or_default().iter_mut());
        }
    }
    threads::map(shares.iter().zip(outputs), |(share, mut output)| {
        share.iter().copied().flatten().for_each(|item| {
            if let Some(place) = output[partition(item)].next() {
                *place = *item;
            }
        });
    });

    let mut rest = &mut sorted[..];
    let size = |partition: usize| sizes.iter().map(|sizes| sizes[partition]).sum();
    let mut partitions: Vec<&mut [T]> = (0..partitions.count())
        .map(|partition| rest.split_off_mut(..size(partition)).unwrap_or_default())
        .collect();
    let batch = partitions.len().div_ceil(32);
    threads::map(partitions.chunks_mut(batch), |partitions| {
        let mut spare = Vec::new();
        partitions.iter_mut().for_each(|partition| sorter.sort(partition, &mut spare, MOST_LEVELS));
    });
    sorted
}

/// Equal spans of keys. The first and the last also take the keys beyond them.
struct Buckets {
    least: f64,
    scale: f64,
    last: f64,
}

impl Buckets {
    #[inline]
    fn new(keys: impl Iterator<Item = f64>, count: usize) -> Self {
        let (mut least, mut most) = (f64::INFINITY, f64::NEG_INFINITY);
        keys.for_each(|key| {
            least = if key < least { key } else { least };
            most = if key > most { key } else { most };
        });
        Self { least, scale: count as f64 / (most - least), last: (count - 1) as f64 }
    }

    fn count(&self) -> usize {
        self.last as usize + 1
    }

    #[inline(always)]
    fn of(&self, key: f64) -> usize {
        let place = (key - self.least) * self.scale;
        let place = if place > 0.0 { place } else { 0.0 };
        let place = if place < self.last { place } else { self.last };
        // Adding 2⁵² leaves the nearest integer in the low bits, in fewer steps than a cast.
        (place + (1_u64 << 52) as f64).to_bits() as u32 as usize
    }
}

struct Sorter<Key, Tie> {
    key: Key,
    tie: Tie,
}

impl<Key, Tie> Sorter<Key, Tie> {
    fn sort<T: Copy>(&self, items: &mut [T], spare: &mut Vec<T>, levels: u32)
    where
        Key: Fn(&T) -> f64,
        Tie: Fn(&T, &T) -> Ordering,
    {
        let order = |a: &T, b: &T| match ((self.key)(a), (self.key)(b)) {
            (first, second) if first == second => (self.tie)(a, b),
            (first, second) => first.total_cmp(&second),
        };
        if items.len() > FEW {
            if levels == 0 || items.iter().all(|item| (self.key)(item) == (self.key)(&items[0])) {
                return items.sort_by(order);
            }
            spare.clear();
            spare.extend_from_slice(items);
            let mut start = 0;
            for end in self.scatter(spare, items) {
                if (end - start) as usize > FEW {
                    self.sort(&mut items[start as usize..end as usize], spare, levels - 1);
                }
                start = end;
            }
        }
        for next in 1..items.len() {
            let (item, mut at) = (items[next], next);
            let key = (self.key)(&item);
            while at > 0
                && key <= (self.key)(&items[at - 1])
                && order(&item, &items[at - 1]).is_lt()
            {
                items[at] = items[at - 1];
                at -= 1;
            }
            items[at] = item;
        }
    }

    /// Scatters items into buckets, and returns where each bucket ends.
    #[inline]
    fn scatter<T: Copy>(&self, items: &[T], out: &mut [T]) -> Vec<u32>
    where
        Key: Fn(&T) -> f64,
    {
        let buckets = Buckets::new(items.iter().map(&self.key), 2 * items.len());
        let mut ends = vec![0_u32; buckets.count()];
        items.iter().for_each(|item| ends[buckets.of((self.key)(item))] += 1);
        let mut total = 0;
        for end in &mut ends {
            total += std::mem::replace(end, total);
        }
        for item in items {
            let end = &mut ends[buckets.of((self.key)(item))];
            out[*end as usize] = *item;
            *end += 1;
        }
        ends
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;

    #[test]
    fn sorts_as_a_stable_sort_does_however_the_keys_are_spread() {
        let spreads: [fn(f64) -> f64; 5] = [
            |at| at,
            |at| (at * 5.0).round(),
            |at| (at * 600.0).exp(),
            |at| at * 0.0,
            |at| (at * 9.0).round() * 5e-324,
        ];
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        for (spread, count) in
            spreads.iter().flat_map(|spread| [0, 1, 30, 20_000].map(|n| (spread, n)))
        {
            let mut items: Vec<(f64, u32)> =
                (0..count).map(|id| (spread(rng.random_range(-1.0..1.0)), id)).collect();
            let tie = |a: &(f64, u32), b: &(f64, u32)| (a.1 % 3).cmp(&(b.1 % 3));
            let lists: Vec<_> = items.chunks(7000).collect();
            let sorted = sort_by_float(&lists, |item| item.0, tie);
            items.sort_by(|a, b| a.0.partial_cmp(&b.0).unwrap().then(tie(a, b)));
            assert_eq!(sorted, items);
        }
    }
}
