//! Where the map lies in a figure.

use geo_types::{Coord, Rect};

use crate::shapes::{bounds, extent, simplify_line};

/// Detail smaller than this, in pixels, does not show.
const DETAIL: f64 = 0.12;

/// The pixels of obstacle around the map.
const BORDER: f64 = 10.0;

pub(crate) struct View {
    center: Coord,
    /// The pixels that the map and its border take.
    pub(crate) panel: Rect,
    /// Pixels for each unit of the map.
    pub(crate) scale: f64,
}

impl View {
    /// The largest view of a map that fits the room, at its top left.
    pub(crate) fn new(map: Rect, room: Rect) -> Self {
        let across = (room.width() - 2.0 * BORDER) / map.width();
        let scale = across.min((room.height() - 2.0 * BORDER) / map.height()).min(f64::MAX);
        let size = Coord { x: map.width(), y: map.height() } * scale + [2.0 * BORDER; 2].into();
        Self { center: map.center(), panel: Rect::new(room.min(), room.min() + size), scale }
    }

    pub(crate) fn place(&self, point: Coord) -> Coord {
        let offset = (point - self.center) * self.scale;
        self.panel.center() + Coord { x: offset.x, y: -offset.y }
    }

    /// A line in pixels, without the detail that does not show.
    pub(crate) fn line(&self, points: impl IntoIterator<Item = Coord>) -> Vec<Coord> {
        let pixels: Vec<Coord> = points.into_iter().map(|point| self.place(point)).collect();
        simplify_line(&pixels, DETAIL)
    }

    /// A ring in pixels, with no points at all if it is too small to show.
    pub(crate) fn ring(&self, points: &[Coord]) -> Vec<Coord> {
        if !bounds(points).is_some_and(|bounds| extent(bounds) * self.scale >= 3.0 * DETAIL) {
            return Vec::new();
        }
        let mut ring = self.line(points.iter().copied());
        ring.pop();
        ring
    }

    /// The length on the map of detail that does not show.
    pub(crate) fn tolerance(&self) -> f64 {
        DETAIL / self.scale
    }
}
