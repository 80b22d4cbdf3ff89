//! Keeps a few of PROJ's places as a fixture, so that the tests need no Python.

use std::{fmt::Write, fs};

use anyhow::{Context, Result};
use serde_json::Value;

use super::check::{spellings, without};
use crate::workspace_root;

const SAMPLE: &str = "fixtures/crs/places.tsv";
/// One system for each method, and for each way in which a datum, unit or axis can differ.
const CODES: [u32; 33] = [
    2039, 2053, 2056, 2065, 2100, 2263, 3031, 3035, 3068, 3168, 3405, 3577, 3844, 3857, 3994, 4547,
    5513, 5514, 5516, 5880, 6247, 8441, 9377, 9549, 23032, 26714, 27572, 27700, 28992, 29873,
    31282, 31467, 32661,
];

pub fn write(systems: &[Value]) -> Result<()> {
    let mut text = String::from(
        "# code, x, y, longitude and latitude by PROJ, then the system as well-known text.\n\
         # From the EPSG Dataset, owned by IOGP. `cargo xtask crs sample` writes this file.\n",
    );
    for code in CODES {
        let system = systems.iter().find(|system| system["code"] == code).context(code)?;
        let [x, y, lon, lat]: [f64; 4] = serde_json::from_value(system["points"][0].clone())?;
        write!(text, "{code}\t{x}\t{y}\t{lon}\t{lat}")?;
        // With its code, WKT2 tests nothing that the others do not.
        for (_, prj) in spellings(system).iter().filter(|it| !["code", "WKT2"].contains(&it.0)) {
            write!(text, "\t{}", without(prj, ",MEMBER["))?;
        }
        text.push('\n');
    }
    let path = workspace_root().join(SAMPLE);
    fs::create_dir_all(path.parent().context(SAMPLE)?)?;
    Ok(fs::write(path, text)?)
}
