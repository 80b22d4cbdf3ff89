use std::path::PathBuf;

use clap::Args;
use serde_json::{Value, json};
use sweepguard::Frame;
use sweepguard::export::{Sketch, SketchStyle};
use sweepguard::maps::{Crs, Feature, FeatureKind, FeatureUse, Inventory, MapRequest};

use crate::failure::Result;
use crate::map_flags::{FeatureFlags, parsed};
use crate::outputs::Outputs;
use crate::problem::{source, take_note};
use crate::progress::with_progress;
use crate::terminal::print;
use crate::words::{self, Sheet, counted, grouped};

#[derive(Args)]
pub struct InspectFlags {
    /// A file in any map format; - is standard input
    map: PathBuf,
    #[command(flatten)]
    features: FeatureFlags,
    /// What the coordinates are, where the file does not say or says it wrongly
    #[arg(long, value_name = "planar|lonlat|EPSG:N", value_parser = parsed::<Crs>)]
    crs: Option<Crs>,
    /// Draw the features as .svg or .png; may be repeated
    #[arg(short, long = "output", value_name = "FILE")]
    outputs: Vec<PathBuf>,
    /// Print the list as one JSON object
    #[arg(long)]
    json: bool,
}

pub fn run(flags: InspectFlags) -> Result<()> {
    let mut outputs = Outputs::of_sketch(flags.outputs)?;
    let source = source(&flags.map)?;
    let name = source.name().to_owned();
    let request = flags.features.applied_to(MapRequest::new().map(source));
    let request = flags.crs.into_iter().fold(request, MapRequest::crs);
    let inventory = with_progress("Reading the map", |_| request.inspect())?;
    let title = flags.map.file_name().filter(|name| *name != "-");
    let title = title.map_or(name, |name| name.to_string_lossy().into_owned());
    let mut files = vec![flags.map];
    take_note(inventory.notes(), inventory.files(), &mut files);
    outputs.protect(&files)?;
    let written = if outputs.is_empty() {
        Default::default()
    } else {
        outputs.write_sketch(&sketch(&title, &inventory))?
    };
    if flags.json {
        return print(format_args!("{:#}", as_json(&inventory, written.paths())));
    }
    let mut sheet = Sheet(counted(inventory.features().len() as u64, "feature"));
    sheet.row("System", system(&inventory, flags.crs));
    if let Some(center) = inventory.frame().and_then(Frame::center) {
        sheet.row("Middle", format_args!("longitude {:.5}, latitude {:.5}", center.x, center.y));
    }
    print(sheet.0)?;
    if !inventory.features().is_empty() {
        print(format_args!("\n{}", table(&inventory)))?;
    }
    written.lines().try_for_each(|line| print(format_args!("Wrote {line}")))
}

/// How the coordinates were taken, and what the file calls them.
fn system(inventory: &Inventory, flag: Option<Crs>) -> String {
    let named = inventory.system_names().join("; ");
    let taken = match (inventory.frame(), flag) {
        (None, _) => "not known, so sizes are in the file's own unit".to_owned(),
        (Some(frame), _) if frame.is_in_metres() && !frame.is_geographic() => {
            "planar, in metres".to_owned()
        }
        (Some(frame), _) if !frame.is_geographic() => "planar".to_owned(),
        (Some(frame), _) if frame.projection().is_none() => "longitude and latitude".to_owned(),
        (_, Some(crs @ Crs::Epsg(_))) => crs.to_string(),
        _ if !named.is_empty() => return named,
        (Some(frame), _) => frame.projection().map_or("", |own| own.definition()).to_owned(),
    };
    if named.is_empty() { taken } else { format!("{taken}; the file names {named}") }
}

fn table(inventory: &Inventory) -> String {
    let frame = inventory.frame().cloned().unwrap_or_default();
    let row = |(index, feature): (usize, &Feature)| {
        let area = feature.area().map(|area| words::area(area, &frame));
        let size = area.or_else(|| feature.length().map(|length| words::length(length, &frame)));
        [
            format!("#{}", index + 1),
            feature.name().unwrap_or_default().to_owned(),
            kind(feature).to_owned(),
            size.unwrap_or_default(),
            grouped(feature.vertices() as u64),
            usage(feature).0.to_owned(),
            feature.groups().join(" / "),
        ]
    };
    let has_groups = inventory.features().iter().any(|feature| !feature.groups().is_empty());
    let groups = if has_groups { "Layer or folder" } else { "" };
    let heading = ["", "Name", "Kind", "Size", "Vertices", "Use", groups].map(String::from);
    let rows: Vec<_> =
        [heading].into_iter().chain(inventory.features().iter().enumerate().map(row)).collect();
    // One long name should not push every row off the screen.
    let [a, b, c, d, e, f] = std::array::from_fn(|column| {
        rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0).min(40)
    });
    let line = |[number, name, kind, size, vertices, usage, groups]: &[String; 7]| {
        let line = format!(
            "{number:>a$}  {name:b$}  {kind:c$}  {size:>d$}  {vertices:>e$}  {usage:f$}  {groups}"
        );
        line.trim_end().to_owned()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}

fn as_json(inventory: &Inventory, files: Vec<String>) -> Value {
    let feature = |feature: &Feature| {
        json!({
            "name": feature.name(),
            "groups": feature.groups(),
            "kind": kind(feature),
            "use": usage(feature).0,
            "vertices": feature.vertices(),
            "area": feature.area(),
            "length": feature.length(),
        })
    };
    let frame = inventory.frame();
    json!({
        "features": inventory.features().iter().map(feature).collect::<Value>(),
        "systems": inventory.system_names(),
        "geographic": frame.map(Frame::is_geographic),
        "projection": frame.and_then(Frame::projection).map(|own| own.definition()),
        "middle": frame.and_then(Frame::center).map(|center| [center.x, center.y]),
        "files": files,
    })
}

fn sketch(title: &str, inventory: &Inventory) -> Sketch {
    let mut sketch = Sketch::new(title, inventory.frame().cloned().unwrap_or_default());
    for (index, feature) in inventory.features().iter().enumerate() {
        let label = format!("#{} {}", index + 1, feature.name().unwrap_or_default());
        sketch.add(&label, usage(feature).1, feature.sketch().iter().cloned());
    }
    sketch
}

fn kind(feature: &Feature) -> &'static str {
    match feature.kind() {
        FeatureKind::Point => "point",
        FeatureKind::Line => "line",
        FeatureKind::Outline => "outline",
        FeatureKind::Polygon => "polygon",
        _ => "other",
    }
}

fn usage(feature: &Feature) -> (&'static str, SketchStyle) {
    match feature.usage() {
        FeatureUse::Searched => ("searched", SketchStyle::Searched),
        FeatureUse::Avoided => ("avoided", SketchStyle::Avoided),
        FeatureUse::Bounds => ("fence", SketchStyle::Fence),
        _ => ("unused", SketchStyle::Unused),
    }
}
