#![doc = include_str!("../README.md")]

mod angle;
mod busiest;
mod demand;
mod error;
mod fleet;
#[cfg(test)]
#[path = "../../gbd-decomp/tests/it/grids.rs"]
mod grids;
mod on_front;
mod redeployed;
mod solver;

pub use self::angle::{Goal, best_angle, main_walls};
pub use self::demand::demand_steps;
pub use self::error::Error;
pub use self::on_front::Allocation;
pub use self::redeployed::{Peak, Redeployment};
pub use self::solver::{FlowGraph, Model, Solver};
