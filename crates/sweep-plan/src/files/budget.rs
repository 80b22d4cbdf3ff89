//! Bounds the memory that a file can make the reader take.
//!
//! Lists nest, so a limit on each would multiply. All draw on one budget instead, which is kept
//! per thread because `serde` passes nothing down to the values that it builds.

use std::cell::Cell;
use std::fmt;
use std::io::{self, Read};
use std::marker::PhantomData;

use serde::de::{Error, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

use super::LoadError;

/// For the map, the cells, the certificate and any one route.
const MEMORY: usize = 2 << 30;
/// For the name, the sensor, or anything else that is no list.
pub(super) const TEXT: usize = 64 << 20;

#[derive(Clone, Copy)]
struct Spent {
    memory: usize,
    /// The bytes read since the last item of a list.
    text: usize,
}

thread_local! {
    static SPENT: Cell<Spent> = const { Cell::new(Spent { memory: 0, text: 0 }) };
}

pub(super) fn renew() {
    SPENT.set(Spent { memory: 0, text: 0 });
}

/// Counts one more item of a list.
#[inline]
pub(super) fn spend(bytes: usize) -> Result<(), &'static str> {
    let memory = SPENT.get().memory + bytes;
    SPENT.set(Spent { memory, text: 0 });
    if memory > MEMORY { Err("too large") } else { Ok(()) }
}

pub(super) fn refund(bytes: usize) {
    SPENT.set(Spent { memory: SPENT.get().memory - bytes, text: 0 });
}

/// The true cause of an error, if the budget ran out.
pub(super) fn explain(error: LoadError) -> LoadError {
    match SPENT.get() {
        _ if matches!(error, LoadError::NotAPlan) => error,
        Spent { memory, .. } if memory > MEMORY => too_much_memory(),
        Spent { text, .. } if text > TEXT => {
            LoadError::TooLarge(format!("one value is longer than {} MiB", TEXT >> 20))
        }
        _ => error,
    }
}

pub(super) fn too_much_memory() -> LoadError {
    let limit = MEMORY >> 30;
    LoadError::TooLarge(format!("its map, its cells and one route take more than {limit} GiB"))
}

/// A reader that fails when too much is read with no item of a list.
pub(super) struct Metered<R>(pub R);

impl<R: Read> Read for Metered<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(buffer)?;
        let spent = Spent { text: SPENT.get().text + count, ..SPENT.get() };
        SPENT.set(spent);
        if spent.text > TEXT { Err(io::Error::other("too large")) } else { Ok(count) }
    }
}

/// A list that grows only as its items arrive, whatever length the file claims.
#[derive(Serialize)]
#[serde(transparent)]
pub(super) struct List<T>(pub Vec<T>);

impl<T> FromIterator<T> for List<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self(items.into_iter().collect())
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for List<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Items(PhantomData))
    }
}

struct Items<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for Items<T> {
    type Value = List<T>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a list")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<List<T>, A::Error> {
        let mut list = Vec::new();
        while let Some(item) = items.next_element()? {
            spend(size_of::<T>()).map_err(A::Error::custom)?;
            list.push(item);
        }
        list.shrink_to_fit();
        Ok(List(list))
    }
}
