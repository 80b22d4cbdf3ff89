#![doc = include_str!("../README.md")]

mod coordinates;
mod error;
mod formats;
mod fronts;
mod layer;
mod limits;
mod map;
mod note;
mod remedy;
mod repair;
mod request;
mod rings;
mod sensor_table;
mod source;
mod text;

pub use coordinates::Crs;
pub use error::{ErrorKind, MapError};
pub use fronts::Fronts;
pub use map::Map;
pub use note::{Note, NoteKind};
pub use remedy::{Remedy, Setting};
pub use request::{MapRequest, RegionChoice};
pub use sensor_table::SensorTable;
pub use source::Source;
pub use sweep_frame::Frame;
