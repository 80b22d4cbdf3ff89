//! A radix heap (Ahuja, Mehlhorn, Orlin and Tarjan, 1990): a monotone priority queue for Dijkstra's
//! algorithm.
//!
//! Ours has 64 buckets for each digit, so an item moves at most 11 times.

const DIGIT: u32 = 6;
const PLACES: usize = u64::BITS.div_ceil(DIGIT) as usize;

/// Gives out items by ascending key. No key may be pushed that is below the last one given out.
///
/// An item waits under the highest digit in which its key differs from the floor, so all that share
/// a bucket of the last place have one key.
pub(crate) struct RadixHeap {
    /// No key is below this.
    floor: u64,
    /// The items that have the least key, first come first served, and how many are given out.
    least: Vec<(u64, u32)>,
    served: usize,
    buckets: Vec<Vec<(u64, u32)>>,
    /// For each place, a bit for each bucket that is not empty.
    occupied: [u64; PLACES],
}

/// Flipping this bit keeps the order between signed keys and unsigned ones.
const SIGN: u64 = 1 << 63;

impl Default for RadixHeap {
    fn default() -> Self {
        let buckets = vec![Vec::new(); PLACES << DIGIT];
        Self { floor: SIGN, least: Vec::new(), served: 0, buckets, occupied: [0; _] }
    }
}

impl RadixHeap {
    /// Empties the queue, for keys from `floor` up.
    pub fn restart(&mut self, floor: i64) {
        while self.take_first().is_some() {}
        self.least.clear();
        self.floor = floor as u64 ^ SIGN;
    }

    #[inline]
    pub fn push(&mut self, key: i64, item: u32) {
        self.file(key as u64 ^ SIGN, item);
    }

    #[inline]
    pub fn pop(&mut self) -> Option<(i64, u32)> {
        while self.served >= self.least.len() {
            let shift = self.take_first()? * DIGIT;
            if shift > 0 {
                // The floor rises to this bucket, whose items then fall into lower places.
                self.floor = self.least[0].0 >> shift << shift;
                let mut items = std::mem::take(&mut self.least);
                items.drain(..).for_each(|(key, item)| self.file(key, item));
                self.least = items;
            }
        }
        let (key, item) = self.least[self.served];
        self.served += 1;
        Some(((key ^ SIGN) as i64, item))
    }

    #[inline]
    fn file(&mut self, key: u64, item: u32) {
        debug_assert!(key >= self.floor);
        let place = ((key ^ self.floor) | 1).ilog2() / DIGIT;
        let digit = (key >> (place * DIGIT)) % (1 << DIGIT);
        self.buckets[(place << DIGIT) as usize + digit as usize].push((key, item));
        self.occupied[place as usize] |= 1 << digit;
    }

    /// Moves the first bucket that is not empty to `least`, and returns its place.
    #[inline]
    fn take_first(&mut self) -> Option<u32> {
        let place = self.occupied.iter().position(|&buckets| buckets != 0)?;
        let digit = self.occupied[place].trailing_zeros() as usize;
        self.occupied[place] &= self.occupied[place] - 1;
        self.least.clear();
        self.served = 0;
        std::mem::swap(&mut self.least, &mut self.buckets[(place << DIGIT) + digit]);
        Some(place as u32)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use rand::{Rng, SeedableRng};

    use super::*;

    #[test]
    fn serves_by_key_and_then_by_arrival() {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        let mut queue = RadixHeap::default();
        for start in [i64::MIN, -1000, 0, 1 << 40] {
            let (mut expected, mut last) = (BTreeSet::new(), start);
            queue.restart(start);
            for item in 0..20_000 {
                if rng.random_bool(0.52) {
                    let key = last
                        .saturating_add(rng.random_range(0..i64::MAX) >> rng.random_range(0..64));
                    queue.push(key, item);
                    expected.insert((key, item));
                } else {
                    let served = queue.pop();
                    assert_eq!(served, expected.pop_first());
                    last = served.map_or(last, |(key, _)| key);
                }
            }
        }
    }
}
