//! The flags that shape the output files, and whether they go together.

use std::path::PathBuf;

use clap::Args;
use sweepguard::export::{Exporter, Format, StartTime};

use crate::failure::{Failure, Result, bad_input};
use crate::outputs::Outputs;
use crate::values;

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct OutputFlags {
    /// Write a file, in the format that its extension names; may be repeated
    #[arg(short, long = "output", value_name = "FILE")]
    pub outputs: Vec<PathBuf>,
    /// Metres above take-off for missions [default: 30; 0 is a rover or a boat], and above the ground for .kml
    #[arg(long, value_name = "M", value_parser = values::length, allow_hyphen_values = true)]
    pub altitude: Option<f64>,
    /// When the mission begins, as 2030-06-01T08:30Z, for timed tracks [default: 2000-01-01T00:00Z]
    #[arg(long, value_name = "TIME")]
    pub start_time: Option<StartTime>,
}

pub fn plan_outputs(flags: OutputFlags) -> Result<Outputs> {
    use Format::{GeoJson, Gpx, Kml, QgcPlan, Waypoints};
    let mut exporter =
        flags.start_time.into_iter().fold(Exporter::new(), Exporter::with_start_time);
    if let Some(metres) = flags.altitude {
        exporter =
            exporter.with_altitude(metres).map_err(|e| Failure::from(e).about("--altitude"))?;
    }
    let outputs = Outputs::of_plan(flags.outputs, exporter)?;
    if flags.altitude.is_some() && !outputs.any(|to| matches!(to, Kml | QgcPlan | Waypoints)) {
        return bad_input("--altitude needs -o with a .plan, .waypoints or .kml file");
    }
    if flags.start_time.is_some() && !outputs.any(|to| matches!(to, GeoJson | Gpx | Kml)) {
        return bad_input("--start-time needs -o with a .gpx, .kml or .geojson file");
    }
    Ok(outputs)
}
