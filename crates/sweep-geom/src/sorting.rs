//! Sorting events by their time.

use std::cmp::Ordering;

use crate::threads;

/// Up to this many items are sorted by insertion.
const FEW: usize = 24;

/// About this many items are dealt into each pile, which is then sorted within the cache.
const PILE: usize = 512;

/// Crowded buckets are dealt again this many times, before an ordinary sort takes over.
const MOST_DEALS: u32 = 3;

/// Sorts items by a key, and equal keys by `tie`. Items that tie keep their order. A user's schedule
/// may give keys that are not finite, which spoil the order but cause no panic.
///
/// Event times are spread out, so dealing them into buckets leaves little to compare.
pub fn sort_by_float<T: Copy + Send>(
    lists: &[impl AsRef<[T]>],
    key: impl Fn(&T) -> f64 + Sync,
    tie: impl Fn(&T, &T) -> Ordering + Sync,
) -> Vec<T> {
    let items = || lists.iter().flat_map(AsRef::as_ref);
    let count = lists.iter().map(|list| list.as_ref().len()).sum();
    let Some(&any) = items().next() else { return Vec::new() };
    let (sorter, mut sorted) = (Sorter { key, tie }, vec![any; count]);
    let ends = sorter.deal(items(), (count / PILE).clamp(1, 1024), &mut sorted);
    let (mut rest, mut start) = (&mut sorted[..], 0);
    let piles = ends.iter().map(|&end| {
        let len = end - std::mem::replace(&mut start, end);
        rest.split_off_mut(..len as usize).unwrap_or_default()
    });
    let mut piles: Vec<&mut [T]> = piles.collect();
    threads::map(piles.chunks_mut(ends.len().div_ceil(16).max(8)), |piles| {
        let mut spare = Vec::new();
        piles.iter_mut().for_each(|pile| sorter.sort(pile, &mut spare, MOST_DEALS));
    });
    sorted
}

struct Sorter<Key, Tie> {
    key: Key,
    tie: Tie,
}

impl<Key, Tie> Sorter<Key, Tie> {
    fn sort<T: Copy>(&self, items: &mut [T], spare: &mut Vec<T>, deals: u32)
    where
        Key: Fn(&T) -> f64,
        Tie: Fn(&T, &T) -> Ordering,
    {
        let order = |a: &T, b: &T| match ((self.key)(a), (self.key)(b)) {
            (first, second) if first == second => (self.tie)(a, b),
            (first, second) => first.total_cmp(&second),
        };
        if items.len() > FEW {
            if deals == 0 || items.iter().all(|item| (self.key)(item) == (self.key)(&items[0])) {
                return items.sort_by(order);
            }
            spare.clear();
            spare.extend_from_slice(items);
            let mut start = 0;
            for end in self.deal(spare.iter(), 2 * items.len(), items) {
                if (end - start) as usize > FEW {
                    self.sort(&mut items[start as usize..end as usize], spare, deals - 1);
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

    /// Deals items into buckets that span equally much, and returns where each bucket ends.
    #[inline]
    fn deal<'a, T: Copy + 'a>(
        &self,
        items: impl Iterator<Item = &'a T> + Clone,
        buckets: usize,
        out: &mut [T],
    ) -> Vec<u32>
    where
        Key: Fn(&T) -> f64,
    {
        let (mut least, mut most) = (f64::INFINITY, f64::NEG_INFINITY);
        items.clone().map(&self.key).for_each(|key| {
            least = if key < least { key } else { least };
            most = if key > most { key } else { most };
        });
        let (scale, last) = ((buckets as f64 - 0.5) / (most - least), buckets as u32 - 1);
        // Adding 2⁵² leaves the nearest integer in the low bits, in fewer steps than a cast.
        let rounded = |value: f64| (value + (1_u64 << 52) as f64).to_bits() as u32;
        let bucket = |item: &T| rounded(((self.key)(item) - least) * scale).min(last) as usize;
        let mut ends = vec![0_u32; buckets];
        items.clone().for_each(|item| ends[bucket(item)] += 1);
        let mut total = 0;
        for end in &mut ends {
            total += std::mem::replace(end, total);
        }
        items.for_each(|item| {
            let end = &mut ends[bucket(item)];
            out[*end as usize] = *item;
            *end += 1;
        });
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
