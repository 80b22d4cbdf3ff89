//! The flags as typed. `settings` decides whether they go together.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use sweepguard::geo_types::Coord;

use crate::commands::InspectFlags;
use crate::input::Input;
use crate::map_flags::MapFlags;
use crate::output_flags::OutputFlags;
use crate::sensor_flags::SensorFlags;
use crate::tour_flags::TourFlags;
use crate::values::{self, Angle};

/// Plans how few robots can sweep an area so that every point is seen with a given probability,
/// and where each robot goes.
#[derive(Parser)]
#[command(name = "sweepguard", version, max_term_width = 100, after_help = include_str!("help/main.txt"))]
pub struct Flags {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Find the fewest robots for a probability, or the best probability for a fleet
    #[command(after_help = concat!(include_str!("help/sensors.txt"), include_str!("help/outputs.txt"), include_str!("help/plan.txt")))]
    Plan(PlanFlags),
    /// Check a saved plan, without the planner's algorithms
    #[command(after_help = include_str!("help/verify.txt"))]
    Verify(VerifyFlags),
    /// Write other formats from a saved plan
    #[command(after_help = concat!(include_str!("help/outputs.txt"), include_str!("help/export.txt")))]
    Export(ExportFlags),
    /// Show the best probability for each size of fleet, or with --tours its shortest mission
    #[command(after_help = concat!(include_str!("help/sensors.txt"), include_str!("help/tradeoff.txt")))]
    Tradeoff(TradeoffFlags),
    /// List a map's features and its coordinate system, and draw them
    #[command(after_help = include_str!("help/inspect.txt"))]
    Inspect(InspectFlags),
}

#[derive(Args)]
pub struct PlanFlags {
    #[command(flatten)]
    pub sensor: SensorFlags,
    /// The probability with which every point must be seen, as 0.8 or 80%
    #[arg(long, value_name = "P", value_parser = values::probability, allow_hyphen_values = true)]
    pub probability: Option<f64>,
    /// The fleet. Alone, finds its best probability; with --probability, checks that it is enough, or flies --tours
    #[arg(long, value_name = "N", value_parser = values::robots, allow_hyphen_values = true)]
    pub robots: Option<u64>,
    /// With --tours, the deadline. With --probability, finds the fleet; otherwise the probability
    #[arg(long, value_name = "TIME", value_parser = values::positive_time, allow_hyphen_values = true)]
    pub within: Option<f64>,
    /// Let robots leave the front and travel to where they are needed later
    #[arg(long)]
    pub redeploy: bool,
    /// Print the summary as one JSON object
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub map: MapFlags,
    #[command(flatten)]
    pub sweep: SweepFlags,
    #[command(flatten)]
    pub routes: RouteFlags,
    #[command(flatten)]
    pub tours: TourFlags,
    #[command(flatten)]
    pub outputs: OutputFlags,
    /// A host keeps the plan, and may ask for any output later.
    #[arg(skip)]
    pub is_kept: bool,
}

#[derive(Args)]
pub struct VerifyFlags {
    /// A plan saved as .sweep or .json; - is standard input
    pub plan: PathBuf,
    /// How hard to look for a poorly seen point, from 0.001 to 100; every leg is checked anyway
    #[arg(long, value_name = "FACTOR", default_value = "1", value_parser = values::effort, allow_hyphen_values = true)]
    pub effort: f64,
    /// Print the report as one JSON object
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct ExportFlags {
    /// A plan saved as .sweep or .json; - is standard input
    pub plan: PathBuf,
    #[command(flatten)]
    pub outputs: OutputFlags,
}

#[derive(Args)]
pub struct TradeoffFlags {
    #[command(flatten)]
    pub sensor: SensorFlags,
    /// With --tours, the probability at which the fleets' durations are compared
    #[arg(long, value_name = "P", value_parser = values::probability, allow_hyphen_values = true)]
    pub probability: Option<f64>,
    /// The smallest fleet [default: the smallest that can sweep the area]
    #[arg(long, value_name = "N", value_parser = values::robots, allow_hyphen_values = true)]
    pub from: Option<u64>,
    /// The largest fleet [default: one that reaches 95% of the sensor's best in both models, or the twelfth with --tours]
    #[arg(long, value_name = "N", value_parser = values::robots, allow_hyphen_values = true)]
    pub to: Option<u64>,
    /// The robots from one row to the next [default: 1, or a round number for a long range]
    #[arg(long, value_name = "N", value_parser = values::robots, allow_hyphen_values = true)]
    pub step: Option<u64>,
    /// Write the table as .csv, or a chart as .svg or .png; may be repeated
    #[arg(short, long = "output", value_name = "FILE")]
    pub outputs: Vec<PathBuf>,
    /// Print the table as one JSON object
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub map: MapFlags,
    #[command(flatten)]
    pub sweep: SweepFlags,
    #[command(flatten)]
    pub routes: RouteFlags,
    #[command(flatten)]
    pub tours: TourFlags,
    /// How quickly robots gain and lose speed, in m/s²; they then come to rest at corners
    #[arg(long, value_name = "A", value_parser = values::positive, allow_hyphen_values = true, help_heading = "Tours")]
    pub acceleration: Option<f64>,
}

#[derive(Args)]
#[command(next_help_heading = "Routes")]
pub struct RouteFlags {
    /// Time the routes for this top speed, in lengths a second, and report the mission's duration
    #[arg(long, value_name = "V", value_parser = values::positive, allow_hyphen_values = true)]
    pub speed: Option<f64>,
    /// How far a straight leg may stray from a curved path [default: 0.01]
    #[arg(long, value_name = "D", value_parser = values::positive, allow_hyphen_values = true)]
    pub tolerance: Option<f64>,
}

#[derive(Args)]
#[command(next_help_heading = "Sweep")]
pub struct SweepFlags {
    /// How the front moves [default: linear, or fronts with --fronts]
    #[arg(long, value_name = "KIND", ignore_case = true)]
    pub sweep: Option<SweepName>,
    /// The heading of a linear sweep or the first ray of a radial one, anticlockwise from east [default: 0]
    #[arg(long, value_name = "DEG|best", value_parser = values::angle, allow_hyphen_values = true)]
    pub angle: Option<Angle>,
    /// The centre of a circular or radial sweep, in the map's coordinates [default: the middle]
    #[arg(long, alias = "centre", value_name = "X,Y", value_parser = values::point, allow_hyphen_values = true)]
    pub center: Option<Coord>,
    /// Drawn lines for the front to move through, in order, in any map format
    #[arg(long, value_name = "FILE")]
    pub fronts: Option<Input>,
    /// Sweep inwards, clockwise or backwards
    #[arg(long)]
    pub reverse: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum SweepName {
    #[value(alias = "vertical")]
    Linear,
    Circular,
    Radial,
    Fronts,
}
