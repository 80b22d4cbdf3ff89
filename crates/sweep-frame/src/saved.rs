use serde::{Deserialize, Serialize};

use crate::{Frame, FrameError, Projection};

/// A frame as it is stored. Binary formats number the variants, so new ones go last.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Saved {
    Planar,
    LonLat { center: [f64; 2] },
    Projected { center: [f64; 2], proj: String },
    Metres,
}

impl From<Frame> for Saved {
    fn from(frame: Frame) -> Self {
        match (frame.center().map(Into::into), frame.projection()) {
            (None, _) if frame.is_in_metres() => Self::Metres,
            (None, _) => Self::Planar,
            (Some(center), None) => Self::LonLat { center },
            (Some(center), Some(input)) => {
                Self::Projected { center, proj: input.definition().to_owned() }
            }
        }
    }
}

impl TryFrom<Saved> for Frame {
    type Error = FrameError;

    fn try_from(saved: Saved) -> Result<Self, FrameError> {
        match saved {
            Saved::Planar => Ok(Self::planar()),
            Saved::Metres => Ok(Self::planar_in_metres()),
            Saved::LonLat { center } => Self::lonlat(center.into()),
            Saved::Projected { center, proj } => {
                Self::projected(Projection::new(&proj)?, center.into())
            }
        }
    }
}
