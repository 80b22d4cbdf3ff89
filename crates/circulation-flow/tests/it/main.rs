//! The crate's tests, in one binary.

mod against_petgraph;
mod cheapest;
mod checkers;
mod circulations;
mod extremes;
mod from_petgraph;
mod graphs;
mod saved;
mod small_dags;
mod swept;
