#![doc = include_str!("../README.md")]

// The unit tests share the maps of the integration tests.
#[cfg(test)]
extern crate self as gbd_decomp;

mod cell;
mod chain;
mod chains;
mod decomposition;
mod error;
mod event;
mod junction;
mod measure;
mod moments;
mod records;
mod slices;
mod sweep;
mod widest;

pub use sweep_geom::{self, geo_types};

pub use self::cell::Cell;
pub use self::decomposition::Decomposition;
pub use self::error::Error;
pub use self::junction::Junction;
pub use self::records::{CellId, JunctionId};
pub use self::slices::Slice;
