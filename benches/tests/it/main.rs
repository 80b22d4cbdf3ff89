//! The benchmark library through its public interface, and the snapshots of the cell graphs.

mod baseline;
mod environments;
mod listing;
mod rings;
mod snapshots;
mod threads;
