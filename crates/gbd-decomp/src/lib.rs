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
#[cfg(feature = "petgraph")]
mod graph;
mod junction;
mod kernels;
mod measure;
mod measure_linear;
mod moments;
mod records;
#[cfg(feature = "serde")]
mod serialize;
mod slices;
mod sweep;
mod trace;

#[cfg(feature = "petgraph")]
pub use petgraph;
pub use sweep_geom::{self, geo_types};

pub use self::cell::Cell;
pub use self::decomposition::Decomposition;
pub use self::error::Error;
pub use self::junction::Junction;
pub use self::records::{CellId, JunctionId};
pub use self::slices::Slice;
