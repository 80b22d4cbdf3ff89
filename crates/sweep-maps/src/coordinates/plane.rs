//! Chooses the planning plane and takes layers to it.

use geo_types::{Coord, LineString, Polygon, Rect};
use rayon::prelude::*;
use sweep_frame::Frame;

use super::system::{Crs, System};
use super::{decide, junctions};
use crate::error::{ErrorKind, Result};
use crate::layer::{Layer, Reading, Shape};
use crate::remedy::{Setting, message};
use crate::{limits, rings};

const KM_PER_DEGREE: f64 = 111.2;
/// A straight wall on the plane bows out of its ends' box of degrees by less than this.
const BOW_DEGREES: f64 = 5.0;
/// Fewer vertices are not worth handing to another thread.
const BATCH: usize = 4096;

/// Takes the layers to one plane, which is centred on the first if it is a map, and else on all.
pub(crate) fn onto_plane(
    layers: &mut [Layer],
    has_map: bool,
    flag: Option<Crs>,
    reading: &mut Reading,
) -> Result<Frame> {
    let systems = decide::systems(layers, flag, reading)?;
    if systems[0] == System::Planar {
        return Ok(Frame::planar());
    }
    junctions::pin(layers, &mut reading.budget)?;
    for (layer, system) in layers.iter_mut().zip(&systems) {
        onto_earth(layer, system)?;
    }
    let (area, obstacles) = layers.split_at_mut(if has_map { 1 } else { systems.len() });
    let extent =
        narrowest_box(area).ok_or(ErrorKind::NothingToSearch.because("there is no polygon"))?;
    let frame = frame_around(extent, &systems[0]).map_err(|error| error.in_file(&area[0].name))?;
    for layer in obstacles {
        // The far side of the Earth has no sound image on the plane.
        layer.shapes.retain(|shape| is_near(shape.outline(), extent));
    }
    layers.iter_mut().try_for_each(|layer| project(layer, &frame))?;
    Ok(frame)
}

/// Takes a layer to the plane of a map that is already loaded.
pub(crate) fn onto_known_plane(
    layer: &mut Layer,
    frame: &Frame,
    reading: &mut Reading,
) -> Result<()> {
    let map = match frame.projection() {
        Some(projection) => System::Other(projection.clone()),
        None if frame.is_geographic() => System::LonLat,
        None => System::Planar,
    };
    let system = decide::system_beside(layer, map, reading)?;
    if system == System::Planar {
        return Ok(());
    }
    onto_earth(layer, &system)?;
    project(layer, frame)
}

fn onto_earth(layer: &mut Layer, system: &System) -> Result<()> {
    let System::Other(projection) = system else { return Ok(()) };
    convert(layer, |point| projection.to_lonlat(point)).map_err(|point| {
        let cause = message![
            format!("the point {}, {}", point.x, point.y),
            " is no place on Earth in its coordinate system; check ",
            Setting::Crs
        ];
        ErrorKind::Coordinates.because(cause).in_file(&layer.name)
    })
}

fn project(layer: &mut Layer, frame: &Frame) -> Result<()> {
    convert(layer, |point| frame.lonlat_to_plane(point)).map_err(|point| {
        let cause = format!(
            "the point at longitude {}, latitude {} is too far from the area",
            point.x, point.y
        );
        ErrorKind::Coordinates.because(cause).in_file(&layer.name)
    })
}

/// The box of longitudes and latitudes, across the antimeridian if that is narrower.
fn narrowest_box(layers: &[Layer]) -> Option<Rect> {
    let from = |west: f64| {
        let wrap = |p: Coord| match p.x {
            x if x < west => Coord { x: x + 360.0, y: p.y },
            x if x > west + 360.0 => Coord { x: x - 360.0, y: p.y },
            _ => p,
        };
        rings::bounds(layers.iter().flat_map(Layer::points).map(wrap))
    };
    let usual = from(-180.0)?;
    let across = if usual.width() > 180.0 { from(0.0)? } else { usual };
    Some(if across.width() < usual.width() { across } else { usual })
}

fn frame_around(extent: Rect, system: &System) -> Result<Frame> {
    let nearest_equator = 0f64.clamp(extent.min().y, extent.max().y).to_radians();
    let km = KM_PER_DEGREE * extent.height().max(extent.width() * nearest_equator.cos());
    if km > limits::WIDTH_KM {
        return Err(ErrorKind::Coordinates.because(message![
            format!(
                "the area is {km:.0} km across, and one plane fits at most {} km",
                limits::WIDTH_KM
            ),
            "; split it, or give ",
            Setting::Crs.to(Crs::Planar),
            " if the coordinates are lengths and not places on Earth"
        ]));
    }
    let mut center = extent.center();
    if center.x > 180.0 {
        center.x -= 360.0;
    }
    match system {
        System::Other(projection) => Frame::projected(projection.clone(), center),
        _ => Frame::lonlat(center),
    }
    .map_err(|error| ErrorKind::Coordinates.because(error.to_string()))
}

/// Whether a ring of longitudes and latitudes comes near the box.
fn is_near(ring: &[Coord], extent: Rect) -> bool {
    let center = extent.center();
    // Each step goes the short way round.
    let unwrapped = ring.iter().scan(center.x, |last, p| {
        *last = if (p.x - *last).abs() <= 180.0 {
            p.x
        } else {
            p.x - 360.0 * ((p.x - *last) / 360.0).round()
        };
        Some(Coord { x: *last, y: p.y })
    });
    let poleward = (extent.min().y.abs().max(extent.max().y.abs()) + BOW_DEGREES).min(90.0);
    let reach = Coord { x: BOW_DEGREES / poleward.to_radians().cos(), y: BOW_DEGREES };
    let around = Rect::new(extent.min() - reach, extent.max() + reach);
    rings::bounds(unwrapped).is_some_and(|own| rings::boxes_meet(own, around))
}

/// Converts every vertex in place, or returns the first that has no image.
fn convert(layer: &mut Layer, image: impl Fn(Coord) -> Option<Coord> + Sync) -> Result<(), Coord> {
    let run = |points: &mut [Coord]| {
        points
            .iter_mut()
            .find_map(|point| image(*point).map(|new| *point = new).is_none().then_some(*point))
    };
    let line = |line: &mut LineString| match line.0.len() {
        ..BATCH => run(&mut line.0),
        _ => line.0.par_chunks_mut(BATCH).find_map_first(run),
    };
    let polygon = |polygon: &mut Polygon| {
        let mut failed = None;
        polygon.exterior_mut(|outer| failed = line(outer));
        if failed.is_none() && !polygon.interiors().is_empty() {
            polygon.interiors_mut(|holes| failed = holes.par_iter_mut().find_map_first(line));
        }
        failed
    };
    let failed = layer.shapes.par_iter_mut().find_map_first(|shape| match shape {
        Shape::Point(point) => run(std::slice::from_mut(point)),
        Shape::Line(points) => line(points),
        Shape::Polygon(rings) => polygon(rings),
    });
    failed.or_else(|| layer.exclusions.iter_mut().find_map(polygon)).map_or(Ok(()), Err)
}
