//! Software prefetching in safe Rust, which has no prefetch instruction.

/// Loads values in one tight loop, where their cache misses overlap, and discards them. Code that
/// then needs the same memory piece by piece finds it in the cache.
///
/// Each value should depend on every cache line that is wanted, say as an exclusive or of fields.
#[inline]
pub fn prefetch(values: impl Iterator<Item = u32>) {
    std::hint::black_box(values.fold(0, |all, value| all ^ value));
}
