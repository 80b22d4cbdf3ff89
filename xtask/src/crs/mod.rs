//! Coordinate systems: makes our tables of them, and checks our reading of them against PROJ.

mod check;
mod sample;

use std::{fs, process::Command};

use anyhow::{Context, Result, ensure};

use crate::{bench::python::python_with, workspace_root};

const TABLES: &str = "crates/sweep-maps/src/coordinates/epsg";
const PLACES: &str = "target/crs/places.jsonl";

#[derive(clap::Subcommand)]
pub enum Task {
    /// Read every projected EPSG system in each spelling, and compare the places with PROJ's
    Check {
        /// Only these EPSG codes [default: all]
        codes: Vec<u64>,
    },
    /// Rewrite the tables of systems and datums from PROJ's database
    Tables,
    /// Rewrite the sample of PROJ's places that `cargo test` checks
    Sample,
}

pub fn run(task: &Task) -> Result<()> {
    match task {
        Task::Check { codes } => {
            let mut systems = places()?;
            systems.retain(|it| codes.is_empty() || codes.iter().any(|code| it["code"] == *code));
            ensure!(!systems.is_empty(), "PROJ has no such projected system");
            check::run(&systems)
        }
        Task::Sample => sample::write(&places()?),
        Task::Tables => pyproj(include_str!("tables.py")).map(drop),
    }
}

/// The rows of `places.py`. It takes minutes, so they are kept.
fn places() -> Result<Vec<serde_json::Value>> {
    let path = workspace_root().join(PLACES);
    if !path.exists() {
        eprintln!("asking PROJ, which takes a few minutes; the answers stay in {PLACES}");
        let rows = pyproj(include_str!("places.py"))?;
        fs::create_dir_all(path.parent().context(PLACES)?)?;
        fs::write(&path, rows)?;
    }
    fs::read_to_string(path)?
        .lines()
        .map(|line| serde_json::from_str(line).context(PLACES))
        .collect()
}

fn pyproj(script: &str) -> Result<Vec<u8>> {
    let mut python = Command::new(python_with("pyproj")?);
    // With grid files from the network, PROJ's answers would depend on the day.
    python.env("PROJ_NETWORK", "OFF").args(["-I", "-c", script]);
    let output = python.arg(workspace_root().join(TABLES)).output()?;
    ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    Ok(output.stdout)
}
