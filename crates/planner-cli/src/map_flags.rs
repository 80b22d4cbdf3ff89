//! The flags that say which space to search, and how the map reader's messages name them.

use std::str::FromStr;

use clap::Args;
use sweepguard::maps::{Crs, MapError, MapRequest, RegionChoice, Remedy};

use crate::input::Input;
use crate::{host, values};

#[derive(Args)]
#[command(next_help_heading = "Map")]
pub struct MapFlags {
    /// The area: GeoJSON, KML, GeoPackage, Shapefile, WKT, GPX, Esri JSON, a table of corners, a ground station's plan or fence, or a ROS map; - is standard input
    #[arg(help_heading = None)]
    pub map: Option<Input>,
    #[command(flatten)]
    pub features: FeatureFlags,
    /// What to go around, in any map format; lines and points need --clearance; may be repeated
    #[arg(long, value_name = "FILE")]
    pub obstacles: Vec<Input>,
    /// With --obstacles and no MAP, search their box widened by this much
    #[arg(long, value_name = "M", value_parser = values::length, allow_hyphen_values = true)]
    pub margin: Option<f64>,
    /// Keep this far from every wall, and give up the strip between
    #[arg(long, value_name = "R", value_parser = values::length, allow_hyphen_values = true)]
    pub clearance: Option<f64>,
    /// Search only the largest region, or the one that holds a point
    #[arg(long, value_name = "largest|X,Y", value_parser = parsed::<RegionChoice>, allow_hyphen_values = true)]
    pub region: Option<RegionChoice>,
    /// What the coordinates are, where the file does not say or says it wrongly
    #[arg(long, value_name = "planar|lonlat|EPSG:N", value_parser = parsed::<Crs>)]
    pub crs: Option<Crs>,
}

#[derive(Args)]
pub struct FeatureFlags {
    /// Search only the map's features with this name, layer or folder, with * and ?; may be repeated
    #[arg(long, value_name = "NAME")]
    pub select: Vec<String>,
    /// Treat the map's features with this name, layer or folder as obstacles; may be repeated
    #[arg(long, value_name = "NAME")]
    pub avoid: Vec<String>,
}

impl FeatureFlags {
    pub fn applied_to(&self, request: MapRequest) -> MapRequest {
        self.avoid
            .iter()
            .fold(self.select.iter().fold(request, MapRequest::select), MapRequest::avoid)
    }
}

/// A remedy as it would be typed. Each setting of the map reader has a flag of its name.
pub fn as_flag(remedy: &Remedy) -> String {
    let flag = format!("--{}", remedy.setting().name());
    // A host rewrites flags as keywords, and needs the quotes to tell a name from the next word.
    let is_hosted = host::current().is_some();
    let is_plain = |c: char| !is_hosted && (c.is_alphanumeric() || "+-_.,:/".contains(c));
    match remedy.value() {
        None => flag,
        Some(value) if !value.is_empty() && value.chars().all(is_plain) => {
            format!("{flag} {value}")
        }
        // Within single quotes a shell expands nothing that a name from a file may hold.
        Some(value) => format!("{flag} '{}'", value.replace('\'', r"'\''")),
    }
}

pub fn parsed<T: FromStr<Err = MapError>>(text: &str) -> Result<T, String> {
    text.parse().map_err(|error: MapError| error.message(as_flag))
}
