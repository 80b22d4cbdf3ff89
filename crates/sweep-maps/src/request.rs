use std::str::FromStr;

use geo_types::{Coord, Polygon, Rect};
use sweep_frame::Frame;
use sweep_geom::FreeSpace;

use crate::error::{ErrorKind, MapError, Result};
use crate::layer::{Layer, Reading, Role};
use crate::note::NoteKind;
use crate::remedy::{Setting, message};
use crate::repair::{Input, SpaceBuilder};
use crate::{Crs, Map, Source, coordinates, formats, limits, rings, text};

/// The files and options that make a [`Map`].
///
/// Lengths are metres, or the map's unit if it is planar.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct MapRequest {
    map: Option<Source>,
    obstacles: Vec<Source>,
    crs: Option<Crs>,
    margin: Option<f64>,
    clearance: f64,
    region: Option<RegionChoice>,
}

/// The one region to search. It parses from `largest` or `X,Y`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum RegionChoice {
    /// The region with the greatest area.
    Largest,
    /// The region that holds this point, in the map's own coordinates.
    At(Coord),
}

impl MapRequest {
    /// A request with no files. It needs a map, or obstacles and a margin.
    pub fn new() -> Self {
        Self::default()
    }

    /// The area to search.
    pub fn map(self, source: Source) -> Self {
        Self { map: Some(source), ..self }
    }

    /// Adds a file of obstacles.
    pub fn obstacles(mut self, source: Source) -> Self {
        self.obstacles.push(source);
        self
    }

    /// What the coordinates are, where a file does not say. [`Crs::Planar`] holds even where it
    /// does.
    pub fn crs(self, crs: Crs) -> Self {
        Self { crs: Some(crs), ..self }
    }

    /// With no map, the area is the obstacles' box widened by this much.
    pub fn margin(self, margin: f64) -> Self {
        Self { margin: Some(margin), ..self }
    }

    /// Keeps at least this far from every wall, and around corners up to 1% farther.
    pub fn clearance(self, clearance: f64) -> Self {
        Self { clearance, ..self }
    }

    /// Keeps only one of the regions that the clearance leaves.
    pub fn region(self, region: RegionChoice) -> Self {
        Self { region: Some(region), ..self }
    }

    /// Reads, projects and, where needed, repairs the input.
    pub fn load(self) -> Result<Map, MapError> {
        self.check()?;
        let mut reading = Reading::new(Role::Area);
        let mut layers = Vec::new();
        let has_map = self.map.is_some();
        layers.extend(self.map.map(|source| read_area(source, &mut reading)).transpose()?);
        reading.role = Role::Obstacles;
        for source in self.obstacles {
            let mut layer = formats::read(source, &mut reading)?;
            layer.keep_areas(&mut reading);
            if layer.shapes.is_empty() {
                reading.note(
                    NoteKind::Warning,
                    &layer.name,
                    "holds no polygon, so it blocks nothing",
                );
            } else {
                layers.push(layer);
            }
        }
        if layers.is_empty() {
            let cause = message![
                "the obstacles hold no polygon for ",
                Setting::Margin,
                " to widen; give a map"
            ];
            return Err(ErrorKind::NothingToSearch.because(cause));
        }
        let frame = coordinates::onto_plane(&mut layers, has_map, self.crs, &mut reading)?;
        let (area, obstacles) = inputs(layers, self.margin, &frame)?;

        let mut builder = SpaceBuilder::new(&frame);
        let mut space = builder.build(area, obstacles, &mut reading)?;
        let whole = space.area();
        if self.clearance > 0.0 {
            space = builder.erode(&space, self.clearance)?;
        }
        let cleared = space.area();
        if let Some(choice) = self.region {
            space = choice.apply(space, &frame, self.clearance)?;
        }
        Ok(Map {
            area_given_up: whole - cleared,
            area_left_out: (cleared - space.area()).max(0.0),
            validation_time: builder.validation_time(),
            grid: builder.grid(),
            notes: reading.notes,
            files: reading.files,
            space,
            frame,
        })
    }

    fn check(&self) -> Result<()> {
        for (setting, length) in
            [(Setting::Margin, self.margin.unwrap_or(0.0)), (Setting::Clearance, self.clearance)]
        {
            if !(0.0..=limits::COORDINATE).contains(&length) {
                let cause = message![
                    setting,
                    format!(" must be a length from 0 to {:e}, not {length:?}", limits::COORDINATE)
                ];
                return Err(ErrorKind::Options.because(cause));
            }
        }
        let cause = match (&self.map, self.margin) {
            (Some(_), Some(_)) => {
                message![
                    Setting::Margin,
                    " makes an area around the obstacles; leave it out, or leave out the map"
                ]
            }
            (None, _) if self.obstacles.is_empty() => {
                message!["give a map, or ", Setting::Obstacles, " with ", Setting::Margin]
            }
            (None, None) => {
                message![
                    "obstacles need an area: give a map, or ",
                    Setting::Margin,
                    " to use their box widened by that much"
                ]
            }
            _ => return Ok(()),
        };
        Err(ErrorKind::Options.because(cause))
    }
}

fn read_area(source: Source, reading: &mut Reading) -> Result<Layer> {
    let mut layer = formats::read(source, reading)?;
    let left_out = layer.keep_areas(reading);
    if layer.shapes.is_empty() {
        let only = if left_out.is_empty() { left_out } else { format!(", only {left_out}") };
        let cause = format!(
            "the file holds no polygon{only}; draw the area as a polygon, or as a line \
                 that ends exactly where it starts"
        );
        return Err(ErrorKind::NothingToSearch.because(cause).in_file(&layer.name));
    }
    Ok(layer)
}

/// Sorts projected layers into the area and the obstacles. Without a margin, the first is the map.
fn inputs(
    mut layers: Vec<Layer>,
    margin: Option<f64>,
    frame: &Frame,
) -> Result<(Input, Vec<Input>)> {
    let exclusions = std::mem::take(&mut layers[0].exclusions);
    let around =
        margin.zip(rings::bounds(margin.iter().flat_map(|_| &layers).flat_map(Layer::points)));
    let mut inputs: Vec<_> = layers
        .into_iter()
        .map(|mut layer| Input { polygons: layer.take_polygons(), name: layer.name })
        .collect();
    let name = inputs[0].name.clone();
    let area = match around {
        Some((margin, bounds)) => {
            Input { name: name.clone(), polygons: vec![widened(bounds, margin, frame)?] }
        }
        None => inputs.remove(0),
    };
    if !exclusions.is_empty() {
        inputs.insert(0, Input { name, polygons: exclusions });
    }
    Ok((area, inputs))
}

fn widened(bounds: Rect, margin: f64, frame: &Frame) -> Result<Polygon> {
    let reach = Coord { x: margin, y: margin };
    let area = Rect::new(bounds.min() - reach, bounds.max() + reach);
    let km = area.width().max(area.height()) / 1000.0;
    if frame.is_geographic() && km > limits::WIDTH_KM {
        let limit = limits::WIDTH_KM;
        let cause = message![
            Setting::Margin,
            format!(" makes the area {km:.0} km across, and the limit is {limit} km")
        ];
        return Err(ErrorKind::Options.because(cause));
    }
    Ok(area.to_polygon())
}

impl RegionChoice {
    fn apply(self, space: FreeSpace, frame: &Frame, clearance: f64) -> Result<FreeSpace> {
        let region = match self {
            Self::Largest => {
                let larger = |a, b| if space.region_area(b) > space.region_area(a) { b } else { a };
                space.regions().reduce(larger)
            }
            Self::At(point) => {
                let region = frame.to_plane(point).and_then(|point| space.region_at(point));
                Some(region.ok_or_else(|| not_in_a_region(point, frame, clearance))?)
            }
        };
        Ok(match region {
            Some(region) if space.region_count() > 1 => space.only_region(region),
            _ => space,
        })
    }
}

fn not_in_a_region(point: Coord, frame: &Frame, clearance: f64) -> MapError {
    let near = if clearance > 0.0 {
        message![", within ", Setting::Clearance, " of a wall"]
    } else {
        message![""]
    };
    let in_degrees = frame.is_geographic() && frame.projection().is_none();
    let order = if in_degrees { "longitude first" } else { "in the map's coordinates" };
    ErrorKind::Options.because(message![
        Setting::Region.to(format_args!("{},{}", point.x, point.y)),
        " is in an obstacle",
        near,
        format!(" or outside the area; give a point in free space ({order}), or "),
        Setting::Region.to("largest")
    ])
}

impl FromStr for RegionChoice {
    type Err = MapError;

    fn from_str(words: &str) -> Result<Self, MapError> {
        if words.trim().eq_ignore_ascii_case("largest") {
            return Ok(Self::Largest);
        }
        let number = |word: &str| word.trim().parse().ok().filter(|value: &f64| value.is_finite());
        let point = words.split_once(',').and_then(|(x, y)| number(x).zip(number(y)));
        point.map(|point| Self::At(point.into())).ok_or_else(|| {
            ErrorKind::Options.because(message![
                Setting::Region,
                " takes largest or X,Y, not ",
                text::quoted(words)
            ])
        })
    }
}
