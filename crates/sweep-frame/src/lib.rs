#![doc = include_str!("../README.md")]

mod frame;
mod geofence;
mod mercator;
mod projection;
#[cfg(feature = "serde")]
mod saved;

pub use frame::Frame;
pub use geo_types;
pub use geofence::{FenceCircle, FencePolygon, Geofence};
pub use projection::Projection;

/// Why a [`Frame`] or a [`Projection`] cannot be made.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum FrameError {
    /// The centre is not a place on Earth.
    #[error("the centre {longitude}, {latitude} is not a longitude and a latitude")]
    #[non_exhaustive]
    Center {
        /// The longitude given, in degrees.
        longitude: f64,
        /// The latitude given, in degrees.
        latitude: f64,
    },
    /// The PROJ string is malformed, or names a projection that is not supported.
    #[error("the projection cannot be used: {0}")]
    Projection(String),
}
