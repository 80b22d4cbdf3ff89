#![doc = include_str!("../README.md")]

mod balance;
mod csr;
mod dag;
mod disjoint_sets;
mod error;
#[cfg(feature = "petgraph")]
mod from_petgraph;
mod ids;
mod network;
mod paths;
mod pseudoflow;
mod radix_heap;
mod residual;

pub use dag::{Dag, MinFlow, MinNodeFlow};
pub use error::{Error, Violation};
pub use ids::{ArcId, NodeId};
pub use network::{BoundedArc, Circulation, Network, Outcome};
pub use paths::{Path, Paths};
#[cfg(feature = "petgraph")]
pub use petgraph;
