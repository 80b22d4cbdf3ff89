//! Turns raw flags into settings that go together. No flag is ever silently ignored.

use std::path::{Path, PathBuf};

use sweepguard::export::Format;
use sweepguard::geo_types::Coord;
use sweepguard::{Goal, Model};

use crate::failure::{Failure, Result, bad_input};
use crate::flags::{PlanFlags, RouteFlags, SweepFlags, SweepName, TradeoffFlags};
use crate::fleet_sizes::FleetRange;
use crate::input::Input;
use crate::map_flags::MapFlags;
use crate::output_flags::{OutputFlags, plan_outputs};
use crate::outputs::Outputs;
use crate::sensor_flags::SensorFlags;
use crate::values::{Angle, SensorSpec};

pub struct PlanSettings {
    pub problem: ProblemSettings,
    pub goal: Goal,
    /// The fleet, where the goal is a probability.
    pub fleet: Option<u64>,
    pub model: Model,
    pub speed: Option<f64>,
    pub tolerance: Option<f64>,
    pub outputs: Outputs,
    pub json: bool,
    pub is_kept: bool,
}

pub struct ExportSettings {
    pub outputs: Outputs,
    /// A flag that needs a plan on the mission clock.
    pub needing_times: Option<&'static str>,
    pub acceleration: Option<f64>,
}

pub struct TradeoffSettings {
    pub problem: ProblemSettings,
    pub range: FleetRange,
    pub outputs: Outputs,
    pub json: bool,
}

/// The map, the sweep and the sensor.
pub struct ProblemSettings {
    /// Checked by the map reader, before it opens a file.
    pub map: MapFlags,
    pub sensor: SensorFlags,
    pub front: Front,
    pub reverse: bool,
}

/// How the front moves, in the map's own coordinates.
pub enum Front {
    Linear(Angle),
    Circular(Option<Coord>),
    Radial(Option<Coord>, Angle),
    Drawn(Input),
}

impl TryFrom<PlanFlags> for PlanSettings {
    type Error = Failure;

    fn try_from(flags: PlanFlags) -> Result<Self> {
        flags.tours.refuse(&[("--within", flags.within.is_some())])?;
        let (goal, fleet) = match (flags.probability, flags.robots) {
            (Some(probability), fleet) => (Goal::Probability(probability), fleet),
            (None, Some(fleet)) => (Goal::Fleet(fleet), None),
            (None, None) => {
                return bad_input(
                    "give --probability P for the fewest robots, or --robots N for the best probability",
                );
            }
        };
        let RouteFlags { speed, tolerance } = flags.routes;
        if let Some(flag) = flags.outputs.needing_times().filter(|_| speed.is_none()) {
            return bad_input(format!("{flag} needs --speed, which gives the routes their times"));
        }
        let problem = ProblemSettings::new(flags.map, flags.sweep, flags.sensor)?;
        let mut outputs = plan_outputs(flags.outputs)?;
        outputs.protect(problem.files())?;
        let model = if flags.redeploy { Model::Redeployed } else { Model::OnFront };
        let PlanFlags { json, is_kept, .. } = flags;
        if tolerance.is_some() && speed.is_none() && !is_kept && !outputs.any(Format::needs_routes)
        {
            return bad_input(
                "--tolerance shapes the routes; add --speed or an -o FILE with routes",
            );
        }
        Ok(Self { problem, goal, fleet, model, speed, tolerance, outputs, json, is_kept })
    }
}

impl ExportSettings {
    /// `inputs` are the files that the plan came from.
    pub fn new(flags: OutputFlags, inputs: &[PathBuf]) -> Result<Self> {
        if flags.outputs.is_empty() {
            return bad_input("say what to write with -o FILE, such as -o routes.csv");
        }
        let (needing_times, acceleration) = (flags.needing_times(), flags.acceleration);
        let mut outputs = plan_outputs(flags)?;
        outputs.protect(inputs)?;
        Ok(Self { outputs, needing_times, acceleration })
    }
}

impl TryFrom<TradeoffFlags> for TradeoffSettings {
    type Error = Failure;

    fn try_from(flags: TradeoffFlags) -> Result<Self> {
        flags.tours.refuse(&[
            ("--probability", flags.probability.is_some()),
            ("--speed", flags.routes.speed.is_some()),
            ("--tolerance", flags.routes.tolerance.is_some()),
            ("--acceleration", flags.acceleration.is_some()),
        ])?;
        let problem = ProblemSettings::new(flags.map, flags.sweep, flags.sensor)?;
        let range = FleetRange::new(flags.from, flags.to, flags.step)?;
        let outputs = problem.tradeoff_outputs(flags.outputs)?;
        Ok(Self { problem, range, outputs, json: flags.json })
    }
}

impl ProblemSettings {
    pub fn new(map: MapFlags, sweep: SweepFlags, sensor: SensorFlags) -> Result<Self> {
        let settings = Self { map, sensor, reverse: sweep.reverse, front: Front::new(sweep)? };
        if settings.files().filter(|path| is_standard_input(path)).count() > 1 {
            return bad_input("only one input can be `-`, since standard input is read once");
        }
        Ok(settings)
    }

    /// The outputs of a trade-off, unless none can be made of this problem.
    pub fn tradeoff_outputs(&self, paths: Vec<PathBuf>) -> Result<Outputs> {
        if self.wants_best_angle() {
            return bad_input(
                "the best angle differs from fleet to fleet; find it for one with `sweepguard \
                 plan --angle best`, and give that number to --angle",
            );
        }
        let mut outputs = Outputs::of_tradeoff(paths)?;
        outputs.protect(self.files())?;
        Ok(outputs)
    }

    /// The input files that the flags name.
    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        let table =
            if let SensorSpec::TableFile(path) = &self.sensor.spec { Some(path) } else { None };
        let fronts = if let Front::Drawn(input) = &self.front { Some(input) } else { None };
        let inputs = self.map.map.iter().chain(&self.map.obstacles).chain(fronts);
        inputs.filter_map(Input::path).chain(table)
    }

    /// What pictures and tracks are called: the map's file name, without its extension.
    pub fn name(&self) -> String {
        let path = self.map.map.iter().chain(&self.map.obstacles).next().and_then(Input::path);
        let stem = path.filter(|path| !is_standard_input(path)).and_then(|path| path.file_stem());
        stem.unwrap_or_default().to_string_lossy().into_owned()
    }

    pub fn wants_best_angle(&self) -> bool {
        self.front.wants_best_angle()
    }
}

impl Front {
    pub fn wants_best_angle(&self) -> bool {
        matches!(self, Self::Linear(Angle::Best) | Self::Radial(_, Angle::Best))
    }

    pub fn new(flags: SweepFlags) -> Result<Self> {
        use SweepName::{Circular, Fronts, Linear, Radial};
        let name = flags.sweep.unwrap_or(if flags.fronts.is_some() { Fronts } else { Linear });
        if flags.fronts.is_some() && name != Fronts {
            return bad_input(
                "--fronts draws the sweep itself; use --sweep fronts, or leave it out",
            );
        }
        if flags.center.is_some() && !matches!(name, Circular | Radial) {
            return bad_input("--center needs --sweep circular or --sweep radial");
        }
        if flags.angle.is_some() && !matches!(name, Linear | Radial) {
            return bad_input("--angle needs --sweep linear or --sweep radial");
        }
        let angle = flags.angle.unwrap_or(Angle::Degrees(0.0));
        Ok(match (name, flags.fronts) {
            (Linear, _) => Self::Linear(angle),
            (Circular, _) => Self::Circular(flags.center),
            (Radial, _) => Self::Radial(flags.center, angle),
            (Fronts, Some(path)) => Self::Drawn(path),
            (Fronts, None) => {
                return bad_input("--sweep fronts needs --fronts FILE, with two or more lines");
            }
        })
    }
}

pub fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}
