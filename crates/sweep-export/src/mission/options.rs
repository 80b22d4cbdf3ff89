use std::fmt;

use crate::{ExportError, Format};

pub(crate) const DEFAULT_ALTITUDE: f64 = 30.0;

/// The firmware that a MAVLink mission is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Autopilot {
    /// PX4, which holds 500 items by default.
    Px4,
    /// ArduPilot, which holds about 650 items by default.
    ArduPilot,
}

impl Autopilot {
    pub(super) fn item_limit(self) -> usize {
        match self {
            Self::Px4 => 500,
            Self::ArduPilot => 650,
        }
    }
}

impl fmt::Display for Autopilot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Px4 => "PX4",
            Self::ArduPilot => "ArduPilot",
        })
    }
}

/// The options that shape missions, as they were set. Lengths are metres.
#[derive(Clone, Debug, Default)]
pub(crate) struct MissionOptions {
    pub(crate) altitude: Option<f64>,
    pub(crate) above_terrain: bool,
    pub(crate) altitude_step: f64,
    pub(crate) acceleration: Option<f64>,
    pub(crate) autopilot: Option<Autopilot>,
}

impl MissionOptions {
    pub(crate) const MAX_ALTITUDE: f64 = 10_000.0;

    pub(super) fn altitude(&self) -> f64 {
        self.altitude.unwrap_or(DEFAULT_ALTITUDE)
    }

    pub(super) fn is_aircraft(&self) -> bool {
        self.altitude() > 0.0
    }

    pub(super) fn autopilot(&self) -> Autopilot {
        self.autopilot.unwrap_or(if self.above_terrain {
            Autopilot::ArduPilot
        } else {
            Autopilot::Px4
        })
    }

    /// The altitude at which the robot with this number flies its transfers.
    pub(super) fn transfer_altitude(&self, robot: usize) -> f64 {
        self.altitude() + self.altitude_step * (robot as f64 + 1.0)
    }

    /// Refuses what missions in a format cannot do.
    pub(crate) fn check(&self, format: Format) -> Result<(), ExportError> {
        let for_aircraft = [
            (format == Format::DjiKmz, "a DJI mission"),
            (self.above_terrain, "an altitude above the terrain"),
            (self.altitude_step > 0.0, "a step in altitude"),
        ];
        if let Some((_, what)) =
            for_aircraft.iter().find(|(asked, _)| *asked && !self.is_aircraft())
        {
            return Err(ExportError::NeedsAircraft(what));
        }
        // PX4 rejects the terrain's frame. DJI's waylines want heights worked out from a terrain model.
        if self.above_terrain && (format == Format::DjiKmz || self.autopilot() == Autopilot::Px4) {
            return Err(ExportError::NoTerrain);
        }
        Ok(())
    }
}
