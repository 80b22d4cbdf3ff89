//! The pages of an SQLite database, as of its last commit.
//!
//! While QGIS has a GeoPackage open, saved edits lie in the write-ahead log beside it. Reading the
//! main file alone would give the map as it was before them.

use std::collections::HashMap;

use crate::error::{ErrorKind, MapError, Result};

pub(super) const HEADER: usize = 100;
const LOG_HEADER: usize = 32;
const FRAME_HEADER: usize = 24;

pub(super) struct Pages<'a> {
    file: &'a [u8],
    size: usize,
    /// The pages that the log replaces or adds.
    logged: HashMap<u32, &'a [u8]>,
}

impl<'a> Pages<'a> {
    pub(super) fn new(file: &'a [u8], log: &'a [u8]) -> Result<Self> {
        let size = match number(file, 16, 2)? {
            1 => 1 << 16,
            size => size as usize,
        };
        if !size.is_power_of_two() || size < 512 {
            return Err(damaged());
        }
        Ok(Self { file, size, logged: committed(log, size).unwrap_or_default() })
    }

    /// At least as many as there are.
    pub(super) fn count(&self) -> usize {
        self.file.len() / self.size + self.logged.len()
    }

    /// Pages are numbered from 1.
    pub(super) fn get(&self, page: u32) -> Result<&'a [u8]> {
        let in_file = || {
            let start = (page as usize).checked_sub(1)?.checked_mul(self.size)?;
            self.file.get(start..)?.get(..self.size)
        };
        self.logged.get(&page).copied().or_else(in_file).ok_or_else(damaged)
    }
}

/// The newest version of each page that a finished transaction wrote. As in SQLite, the log ends
/// at the first frame with another salt or a wrong checksum.
fn committed(log: &[u8], page_size: usize) -> Option<HashMap<u32, &[u8]>> {
    let (header, frames) = log.split_at_checked(LOG_HEADER)?;
    let word: fn([u8; 4]) -> u32 = match number(header, 0, 4).ok()? {
        0x377F_0682 => u32::from_le_bytes,
        0x377F_0683 => u32::from_be_bytes,
        _ => return None,
    };
    let add = |sums: (u32, u32), bytes: &[u8]| {
        let pairs = bytes.as_chunks::<4>().0.as_chunks::<2>().0;
        pairs.iter().fold(sums, |(first, second), &[a, b]| {
            let first = first.wrapping_add(word(a)).wrapping_add(second);
            (first, second.wrapping_add(word(b)).wrapping_add(first))
        })
    };
    let is_stored =
        |sums: (u32, u32), at: &[u8]| at == [sums.0, sums.1].map(u32::to_be_bytes).concat();
    let mut sums = add((0, 0), &header[..24]);
    if !is_stored(sums, &header[24..]) || number(header, 8, 4).ok()? != page_size as u64 {
        return None;
    }
    let (mut pages, mut pending) = (HashMap::new(), Vec::new());
    for frame in frames.chunks_exact(FRAME_HEADER + page_size) {
        let (own, page) = frame.split_at(FRAME_HEADER);
        sums = add(add(sums, &own[..8]), page);
        if own[8..16] != header[16..24] || !is_stored(sums, &own[16..]) {
            break;
        }
        pending.push((number(own, 0, 4).ok()? as u32, page));
        // Only the frame that ends a transaction gives the database's size.
        if own[4..8] != [0; 4] {
            pages.extend(pending.drain(..));
        }
    }
    Some(pages)
}

/// An unsigned number of `width` bytes, the highest first.
pub(super) fn number(bytes: &[u8], at: usize, width: usize) -> Result<u64> {
    let bytes = bytes.get(at..).and_then(|rest| rest.get(..width)).ok_or_else(damaged)?;
    Ok(bytes.iter().fold(0, |sum, &byte| sum << 8 | u64::from(byte)))
}

pub(super) fn damaged() -> MapError {
    ErrorKind::Malformed.because("the GeoPackage is cut short or damaged")
}
