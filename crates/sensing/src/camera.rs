use std::fmt;

use crate::SensorError;
use crate::model::{LARGEST, SMALLEST};

/// A pinhole camera that looks straight down on level ground.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Camera {
    /// Across the track, in degrees.
    field_of_view: f64,
    pub height: f64,
    overlap: f64,
    /// Half the distance between two tracks whose pictures overlap by that share.
    pub radius: f64,
}

impl Camera {
    /// Fails with what is needed instead.
    pub fn new(field_of_view: f64, height: f64, overlap: f64) -> Result<Self, &'static str> {
        let radius = height * (field_of_view / 2.0).to_radians().tan() * (1.0 - overlap);
        if !(field_of_view > 0.0 && field_of_view < 180.0) {
            Err("a field of view above 0 and below 180 degrees")
        } else if !(SMALLEST..=LARGEST).contains(&height) {
            Err("a height above 0 (from 1e-30 to 1e30)")
        } else if !(0.0..1.0).contains(&overlap) {
            Err("an overlap of 0 or more and below 1, such as 0.3 or 30%")
        } else if !(SMALLEST..=LARGEST).contains(&radius) {
            Err("a picture whose width on the ground is from 1e-30 to 1e30")
        } else {
            Ok(Self { field_of_view, height, overlap: overlap.abs(), radius })
        }
    }

    /// Reads `FOV,HEIGHT[,OVERLAP]`.
    pub fn parse(text: &str) -> Result<Self, SensorError> {
        let number = |part: &str| part.trim().parse::<f64>().ok();
        // Moving the decimal point in text gives 30% exactly the value of 0.3.
        let share = |part: &str| match part.trim().strip_suffix('%') {
            Some(digits) => number(&format!("{}e-2", digits.trim())),
            None => number(part),
        };
        let numbers = match text.split(',').collect::<Vec<_>>()[..] {
            [view, height] => [number(view), number(height), Some(0.0)],
            [view, height, overlap] => [number(view), number(height), share(overlap)],
            _ => [None; 3],
        };
        let camera = match numbers {
            [Some(view), Some(height), Some(overlap)] => Self::new(view, height, overlap),
            _ => Err("the field of view across the track in degrees, the height, and perhaps the \
                      side overlap, with no units, as in camera:70,40 or camera:70,40,30%"),
        };
        camera.map_err(|needs| SensorError::Camera { value: text.to_owned(), needs })
    }
}

impl fmt::Display for Camera {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "camera:{},{}", self.field_of_view, self.height)?;
        if self.overlap > 0.0 { write!(f, ",{}", self.overlap) } else { Ok(()) }
    }
}
