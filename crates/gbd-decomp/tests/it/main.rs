//! The decomposition against closed forms, a slow reference, and its own invariants.

mod cases;
mod drawn;
mod graph;
mod grids;
mod invariants;
mod own_schedule;
mod reference;
mod sweeps;
