//! The flags that shape the output files, and whether they go together. Nothing here prints.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use sweepguard::export::{Autopilot, ExportError, Exporter, Format, StartTime};

use crate::failure::{Failure, Result, bad_input};
use crate::outputs::Outputs;
use crate::values;

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct OutputFlags {
    /// Write a file, in the format that its extension names; may be repeated
    #[arg(short, long = "output", value_name = "FILE")]
    pub outputs: Vec<PathBuf>,
    /// Metres above take-off for missions [default: 30, or a camera's height; 0 is a rover or a boat], and above the ground for .kml
    #[arg(long, value_name = "M", value_parser = values::length, allow_hyphen_values = true)]
    pub altitude: Option<f64>,
    /// Measure the missions' altitude from the terrain below them; for ArduPilot only
    #[arg(long)]
    pub above_terrain: bool,
    /// Fly robot 0's transfers this much higher than the search, and each next robot's higher again
    #[arg(long, value_name = "M", value_parser = values::length, allow_hyphen_values = true)]
    pub altitude_step: Option<f64>,
    /// How quickly robots gain and lose speed, in m/s². Tours are planned for it, and missions' waits sized by it [default for missions: 2.15, or 1.1 on the ground]
    #[arg(long, value_name = "A", value_parser = values::positive, allow_hyphen_values = true)]
    pub acceleration: Option<f64>,
    /// The firmware that .plan and .waypoints are for [default: px4, or ardupilot with --above-terrain]
    #[arg(long, value_name = "NAME", ignore_case = true)]
    pub autopilot: Option<AutopilotName>,
    /// When the mission begins, as 2030-06-01T08:30Z, for timed tracks [default: 2000-01-01T00:00Z]
    #[arg(long, value_name = "TIME")]
    pub start_time: Option<StartTime>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum AutopilotName {
    Px4,
    Ardupilot,
}

impl OutputFlags {
    /// A flag that was given, and means nothing for routes that have no times.
    pub fn needing_times(&self) -> Option<&'static str> {
        self.start_time.map(|_| "--start-time").or(self.acceleration.map(|_| "--acceleration"))
    }

    fn exporter(&self) -> Result<Exporter> {
        type Setter = fn(Exporter, f64) -> std::result::Result<Exporter, ExportError>;
        let numbers: [(_, _, Setter); 3] = [
            ("--altitude", self.altitude, Exporter::with_altitude),
            ("--altitude-step", self.altitude_step, Exporter::with_altitude_step),
            ("--acceleration", self.acceleration, Exporter::with_acceleration),
        ];
        let mut exporter =
            self.start_time.into_iter().fold(Exporter::new(), Exporter::with_start_time);
        for (flag, value, set) in numbers {
            if let Some(value) = value {
                exporter =
                    set(exporter, value).map_err(|error| Failure::from(error).about(flag))?;
            }
        }
        exporter = match self.autopilot {
            Some(AutopilotName::Px4) => exporter.with_autopilot(Autopilot::Px4),
            Some(AutopilotName::Ardupilot) => exporter.with_autopilot(Autopilot::ArduPilot),
            None => exporter,
        };
        Ok(if self.above_terrain { exporter.above_terrain() } else { exporter })
    }
}

/// The outputs of a plan. A flag that none of them uses is refused.
pub fn plan_outputs(flags: OutputFlags) -> Result<Outputs> {
    use Format::{DjiKmz, GeoJson, Gpx, Kml, QgcPlan, Waypoints};
    let exporter = flags.exporter()?;
    let outputs = Outputs::of_plan(flags.outputs, exporter)?;
    let uses: [(bool, &str, &[Format]); 6] = [
        (flags.altitude.is_some(), "--altitude", &[QgcPlan, Waypoints, DjiKmz, Kml]),
        (flags.above_terrain, "--above-terrain", &[QgcPlan, Waypoints]),
        (flags.altitude_step.is_some(), "--altitude-step", &[QgcPlan, Waypoints, DjiKmz]),
        (flags.acceleration.is_some(), "--acceleration", &[QgcPlan, Waypoints, DjiKmz]),
        (flags.autopilot.is_some(), "--autopilot", &[QgcPlan, Waypoints]),
        (flags.start_time.is_some(), "--start-time", &[Gpx, Kml, GeoJson]),
    ];
    for (is_given, flag, formats) in uses {
        if let [others @ .., last] = formats
            && is_given
            && !outputs.any(|format| formats.contains(&format))
        {
            let others: Vec<String> = others.iter().map(Format::to_string).collect();
            return bad_input(format!(
                "{flag} needs -o with a {} or {last} file",
                others.join(", ")
            ));
        }
    }
    Ok(outputs)
}
