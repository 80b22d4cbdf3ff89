//! Routes as a user of the crate sees them.

mod case;
mod closed_forms;
mod large;
mod maps;
mod properties;
mod refusals;
