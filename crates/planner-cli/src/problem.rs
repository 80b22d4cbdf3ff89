//! Reads the files that the settings name.

use std::path::{Path, PathBuf};

use sweepguard::geo_types::Coord;
use sweepguard::maps::{Map, MapRequest, Note, NoteKind, SensorTable, Source};
use sweepguard::sensing::SensorError;
use sweepguard::{Error, Planner, SensorModel, Sweep};

use crate::failure::{Failure, Result, bad_input};
use crate::map_flags::{MapFlags, as_flag};
use crate::progress::with_progress;
use crate::settings::{Front, ProblemSettings, is_standard_input};
use crate::terminal::{STANDARD_INPUT, standard_input, tell};
use crate::values::{Angle, SensorSpec};
use crate::{unswept, words};

/// A map, a sweep on its plane, and a sensor.
pub struct Problem<S = SensorModel> {
    pub map: Map,
    pub sweep: Sweep,
    pub sensor: S,
    /// Every file that was read, so that none is written over.
    pub files: Vec<PathBuf>,
    /// The file of drawn fronts, for messages.
    fronts_name: Option<String>,
}

impl Problem {
    /// Reads everything, and tells the user what was repaired, skipped or assumed.
    pub fn read(settings: &ProblemSettings) -> Result<Self> {
        let mut files = Vec::new();
        let sensor = match &settings.sensor.spec {
            SensorSpec::Given(model) => model.clone(),
            SensorSpec::TableFile(path) => read_table(path, &mut files)?,
        };
        let sensor = settings.sensor.with_error(sensor)?;
        let mut problem = Self::read_map(&settings.map, &settings.front, settings.reverse, sensor)?;
        problem.files.append(&mut files);
        Ok(problem)
    }
}

impl<S> Problem<S> {
    /// Reads the map and the sweep. Cells alone need no sensor.
    pub fn read_map(flags: &MapFlags, front: &Front, reverse: bool, sensor: S) -> Result<Self> {
        let (map, mut files) = (load_map(flags)?, Vec::new());
        take_note(map.notes(), map.files(), &mut files);
        let degrees = |angle| if let Angle::Degrees(degrees) = angle { degrees } else { 0.0 };
        let mut fronts_name = None;
        let sweep = match front {
            &Front::Linear(angle) => Sweep::linear(degrees(angle)),
            &Front::Circular(center) => Sweep::circular(center_on_plane(center, &map)?),
            &Front::Radial(center, angle) => {
                Sweep::radial(center_on_plane(center, &map)?, degrees(angle))
            }
            Front::Drawn(input) => {
                let source = input.source()?;
                fronts_name = Some(source.name().to_owned());
                let fronts = map.read_fronts(source)?;
                take_note(fronts.notes(), fronts.files(), &mut files);
                Sweep::fronts(fronts.lines().to_vec())
            }
        };
        let sweep = if reverse { sweep.reversed() } else { sweep };
        Ok(Self { map, sweep, sensor, files, fronts_name })
    }

    pub fn decompose(&self) -> Result<Planner> {
        with_progress("Sweeping the map", |_| Planner::new(&self.map, self.sweep.clone()))
            .map_err(|error| self.explain(error))
    }

    /// Names the file or the flag that a sweep's error is about.
    pub fn explain(&self, error: Error) -> Failure {
        match (&error, &self.fronts_name) {
            (Error::Unswept(missed), Some(file)) => {
                let place = self.map.frame().to_plane(missed.place()).unwrap_or_default();
                let advice = unswept::advice(self.sweep.lines().unwrap_or_default(), place);
                Failure::from(error).about(format_args!("--fronts {file}")).advising(advice)
            }
            (Error::Fronts(_) | Error::Inconsistent(_), Some(file)) => {
                Failure::from(error).about(format_args!("--fronts {file}"))
            }
            (Error::Schedule(_), _) => Failure::from(error).about("--center"),
            _ => error.into(),
        }
    }
}

pub fn source(path: &Path) -> Result<Source> {
    if !is_standard_input(path) {
        return Ok(Source::path(path));
    }
    Ok(Source::reader(STANDARD_INPUT, standard_input()?)?)
}

fn load_map(flags: &MapFlags) -> Result<Map> {
    let mut request = MapRequest::new().clearance(flags.clearance.unwrap_or(0.0));
    if let Some(input) = &flags.map {
        request = request.map(input.source()?);
    }
    for input in &flags.obstacles {
        request = request.obstacles(input.source()?);
    }
    request = flags.features.applied_to(request);
    request = flags.crs.into_iter().fold(request, MapRequest::crs);
    request = flags.margin.into_iter().fold(request, MapRequest::margin);
    request = flags.region.into_iter().fold(request, MapRequest::region);
    Ok(with_progress("Reading the map", |_| request.load())?)
}

fn read_table(path: &Path, files: &mut Vec<PathBuf>) -> Result<SensorModel> {
    let source = source(path)?;
    let name = source.name().to_owned();
    let table = SensorTable::read(source)?;
    take_note(table.notes(), table.files(), files);
    SensorModel::table(table.rows().iter().copied()).map_err(|error| {
        use SensorError::{TableOrder, TableProbability, TableRange, TableRises};
        let line = match error {
            TableOrder { row, .. }
            | TableProbability { row, .. }
            | TableRange { row, .. }
            | TableRises { row, .. } => table.line(row - 1),
            _ => None,
        };
        let place = line.map(|line| format!(", line {line}")).unwrap_or_default();
        Failure::from(error).about(name + &place)
    })
}

pub fn take_note(notes: &[Note], read: &[PathBuf], files: &mut Vec<PathBuf>) {
    for note in notes {
        tell(
            if note.kind() == NoteKind::Warning { "warning" } else { "note" },
            note.message(as_flag),
        );
    }
    files.extend_from_slice(read);
}

/// Farther than this from a geographic map, in metres, the plane no longer resembles the ground,
/// and the likely cause is latitude written first.
const FARTHEST_POINT: f64 = 1e6;

/// A centre so many diagonals from the map leaves too few digits in its distances and bearings.
const FARTHEST_IN_DIAGONALS: f64 = 1e6;

fn center_on_plane(center: Option<Coord>, map: &Map) -> Result<Coord> {
    let bounds = map.space().bounds();
    let middle = bounds.center();
    let Some(center) = center else { return Ok(middle) };
    let point = on_plane("--center", center, map)?;
    let distance = (point.x - middle.x).hypot(point.y - middle.y);
    if distance > FARTHEST_IN_DIAGONALS * bounds.width().hypot(bounds.height()) {
        return bad_input(format!(
            "--center {:?},{:?} is over a million times the map's size from its middle, {}; \
             from there the front is a straight line, so use --sweep linear",
            center.x,
            center.y,
            words::place(middle, map.frame()),
        ));
    }
    Ok(point)
}

/// The point of a flag, from the map's own coordinates to its plane.
pub fn on_plane(flag: &str, given: Coord, map: &Map) -> Result<Coord> {
    let (frame, middle) = (map.frame(), map.space().bounds().center());
    let distance = |point: Coord| (point.x - middle.x).hypot(point.y - middle.y);
    let is_near = |&point: &Coord| !frame.is_geographic() || distance(point) <= FARTHEST_POINT;
    if let Some(point) = map.to_plane(given).filter(is_near) {
        return Ok(point);
    }
    let order = if frame.projection().is_none() { "longitude" } else { "easting" };
    bad_input(format!(
        "{flag} {},{} is over 1,000 km from the map, whose middle is {}; give it in the map's \
         coordinates, {order} first",
        given.x,
        given.y,
        words::place(middle, frame),
    ))
}
