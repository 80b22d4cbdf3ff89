#![doc = include_str!("../README.md")]

mod camera;
mod chance;
mod error;
mod model;
mod numerical;
mod sensor;
mod spacing;
mod table;

pub use error::{CountError, SensorError, SpacingError};
pub use model::SensorModel;
pub use sensor::Sensor;
pub use spacing::Spacing;
