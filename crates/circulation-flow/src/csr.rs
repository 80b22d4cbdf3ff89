//! Adjacency lists as compressed sparse rows, built by a counting sort in linear time.

/// Values grouped by a key. Each group keeps the order in which its members came.
#[derive(Clone, Debug, Default)]
pub(crate) struct Csr<T = u32> {
    starts: Vec<u32>,
    members: Vec<T>,
}

impl<T: Copy + Default> Csr<T> {
    /// Groups `(key, member)` pairs, whose keys are below `key_count`.
    pub fn new(key_count: usize, pairs: impl Iterator<Item = (u32, T)> + Clone) -> Self {
        // Counted two places up, so that filling moves each start into its final place.
        let mut starts = vec![0u32; key_count + 2];
        pairs.clone().for_each(|(key, _)| starts[key as usize + 2] += 1);
        let mut members = vec![T::default(); accumulate(&mut starts)];
        pairs.for_each(|(key, member)| {
            let next = &mut starts[key as usize + 1];
            members[*next as usize] = member;
            *next += 1;
        });
        Self { starts, members }
    }

    /// All members, by ascending key.
    pub fn into_members(self) -> Vec<T> {
        self.members
    }

    #[inline]
    pub fn of(&self, key: u32) -> &[T] {
        &self.members[self.starts[key as usize] as usize..self.starts[key as usize + 1] as usize]
    }
}

/// The places at which a flag is set. It does not branch on the flags, which follow no pattern.
pub(crate) fn selected(flags: impl ExactSizeIterator<Item = bool>) -> Vec<u32> {
    let mut places = vec![0; flags.len()];
    let mut count = 0;
    for (place, flag) in flags.enumerate() {
        places[count] = place as u32;
        count += usize::from(flag);
    }
    places.truncate(count);
    places
}

/// Replaces each count by the sum up to and including it, and returns the whole sum.
pub(crate) fn accumulate(counts: &mut [u32]) -> usize {
    let mut total = 0;
    for count in counts {
        total += *count;
        *count = total;
    }
    total as usize
}
