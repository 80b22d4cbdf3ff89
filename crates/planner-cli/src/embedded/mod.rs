//! The commands as calls that return values, for the Python package.
//!
//! Settings come as flags and pass the command's own checks. Call [`serve`] first, on the thread
//! that does the work. Nothing here is a promise between releases.

mod kept_plan;
mod request;

use std::path::PathBuf;

use clap::Args;
use serde_json::{Value, json};
use sweepguard::export::{Exporter, Format};
use sweepguard::{Frame, Planner};

pub use self::kept_plan::KeptPlan;
pub use self::request::Request;
use crate::commands::{tour_tradeoff, tradeoff};
use crate::failure::bad_input;
pub use crate::failure::{Failure, Result};
use crate::flags::{SweepFlags, TradeoffFlags};
pub use crate::fleet_table::FleetTable;
use crate::fleet_table::Rows;
pub use crate::host::{Host, serve};
pub use crate::input::Input;
use crate::map_flags::MapFlags;
use crate::outputs::{Outputs, Written};
use crate::problem::Problem;
use crate::settings::Front;
use crate::values;

/// A map cut into cells.
pub struct Cells {
    pub planner: Planner,
    pub frame: Frame,
    /// How far an outline may stray from a curved front.
    pub tolerance: f64,
}

#[derive(Args)]
struct CellFlags {
    #[command(flatten)]
    map: MapFlags,
    #[command(flatten)]
    sweep: SweepFlags,
    #[arg(long, default_value = "0.01", value_parser = values::positive)]
    tolerance: f64,
}

/// Takes the flags of the map and the sweep, and `--tolerance`.
pub fn decompose(request: Request) -> Result<Cells> {
    let mut flags: CellFlags = request::parse(&request.flags)?;
    request.give_inputs(&mut flags.map, &mut flags.sweep);
    let reverse = flags.sweep.reverse;
    let front = Front::new(flags.sweep)?;
    if front.wants_best_angle() {
        return bad_input("the best --angle depends on a sensor, so give a number of degrees");
    }
    let problem = Problem::read_map(&flags.map, &front, reverse, ())?;
    let (planner, frame) = (problem.decompose()?, problem.map.frame().clone());
    Ok(Cells { planner, frame, tolerance: flags.tolerance })
}

impl FleetTable {
    /// Takes the flags of `tradeoff`.
    pub fn new(request: Request) -> Result<Self> {
        let mut flags: TradeoffFlags = request::parse(&request.flags)?;
        request.give_inputs(&mut flags.map, &mut flags.sweep);
        let table = if flags.tours.tours {
            tour_tradeoff::solve(&mut flags.try_into()?)?
        } else {
            tradeoff::solve(&mut flags.try_into()?)?
        };
        Ok(Self { inputs: absolute(&table.inputs), ..table })
    }

    pub fn write(&self, path: PathBuf) -> Result<Value> {
        let mut outputs = Outputs::of_tradeoff(vec![path])?;
        outputs.protect(&self.inputs)?;
        Ok(account(&self.write_to(&outputs)?))
    }

    /// The content of a file of this format.
    pub fn to_bytes(&self, format: Format) -> Result<Vec<u8>> {
        let (exporter, mut bytes) = (Exporter::new(), Vec::new());
        match &self.rows {
            Rows::Teams(rows) => exporter.write_tradeoff(rows, format, &mut bytes)?,
            Rows::Tours(rows) => exporter.write_tour_tradeoff(rows, format, &mut bytes)?,
        }
        Ok(bytes)
    }
}

/// A host may change its working directory between reading and writing.
fn absolute(paths: &[PathBuf]) -> Vec<PathBuf> {
    paths.iter().filter_map(|path| std::path::absolute(path).ok()).collect()
}

/// The `files` and `missions` of the command's summary, and its `lines` about them.
fn account(written: &Written) -> Value {
    let lines: Vec<String> = written.lines().collect();
    json!({"files": written.paths(), "missions": written.missions_json(), "lines": lines})
}
