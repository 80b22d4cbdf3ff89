//! What one file holds, in its own coordinates.

use std::path::PathBuf;

use geo_types::{Coord, LineString, Polygon};

use crate::coordinates::Stated;
use crate::limits::{self, VertexBudget};
use crate::note::{Note, NoteKind, counted};
use crate::remedy::{Message, Setting, message};

pub(crate) struct Layer {
    pub name: String,
    pub stated: Stated,
    /// In the file's order. None is empty.
    pub shapes: Vec<Shape>,
    /// What the file itself takes out of its area.
    pub exclusions: Vec<Polygon>,
}

pub(crate) enum Shape {
    Point(Coord),
    Line(LineString),
    Polygon(Polygon),
}

/// What a file was given as.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    Area,
    Obstacles,
    Fronts,
}

/// What the readers of one request share.
pub(crate) struct Reading {
    pub role: Role,
    pub budget: VertexBudget,
    pub notes: Vec<Note>,
    pub files: Vec<PathBuf>,
}

impl Reading {
    pub(crate) fn new(role: Role) -> Self {
        let budget = VertexBudget::new(limits::VERTICES);
        Self { role, budget, notes: Vec::new(), files: Vec::new() }
    }

    pub(crate) fn note(&mut self, kind: NoteKind, file: &str, text: impl Into<Message>) {
        self.notes.push(Note::new(kind, file, text));
    }

    pub(crate) fn skipped(&mut self, file: &str, count: usize, thing: &str, why: &str) {
        if count > 0 {
            self.note(NoteKind::Skipped, file, format!("skipped {}{why}", counted(count, thing)));
        }
    }
}

impl Layer {
    pub(crate) fn new(name: &str, stated: Stated) -> Self {
        Self { name: name.to_owned(), stated, shapes: Vec::new(), exclusions: Vec::new() }
    }

    pub(crate) fn push_line(&mut self, points: Vec<Coord>) {
        if !points.is_empty() {
            self.shapes.push(Shape::Line(LineString(points)));
        }
    }

    /// The first ring is the outer one. Rings that are left open are closed.
    pub(crate) fn push_polygon(&mut self, rings: impl IntoIterator<Item = Vec<Coord>>) {
        let mut rings = rings.into_iter().map(LineString);
        if let Some(outer) = rings.next().filter(|outer| !outer.0.is_empty()) {
            let holes = rings.filter(|hole| !hole.0.is_empty()).collect();
            self.shapes.push(Shape::Polygon(Polygon::new(outer, holes)));
        }
    }

    /// Keeps polygons and closed lines, and reports the rest. Returns what was left out, in words.
    pub(crate) fn keep_areas(&mut self, reading: &mut Reading) -> String {
        let (mut points, mut open, mut closed) = (0, 0, 0);
        self.shapes.retain_mut(|shape| {
            match shape {
                Shape::Polygon(_) => return true,
                Shape::Line(line) if line.0.len() > 3 && line.is_closed() => {
                    closed += 1;
                    let outline = LineString(std::mem::take(&mut line.0));
                    *shape = Shape::Polygon(Polygon::new(outline, Vec::new()));
                    return true;
                }
                Shape::Line(_) => open += 1,
                Shape::Point(_) => points += 1,
            }
            false
        });
        if closed > 0 {
            let mut text =
                message![format!("took {} as an outline", counted(closed, "closed line"))];
            if self.shapes.len() > 1 && reading.role == Role::Area {
                text = message![
                    text,
                    "; a line inside another outline makes no hole, so give holes with ",
                    Setting::Obstacles
                ];
            }
            reading.note(NoteKind::Assumed, &self.name, text);
        }
        let left_out: Vec<_> = [(points, "point"), (open, "open line")]
            .into_iter()
            .filter(|&(count, _)| count > 0)
            .map(|(count, thing)| counted(count, thing))
            .collect();
        let left_out = left_out.join(" and ");
        if !left_out.is_empty() {
            let text = format!("skipped {left_out}; only polygons and closed lines have an area");
            reading.note(NoteKind::Skipped, &self.name, text);
        }
        left_out
    }

    /// Every vertex of the shapes.
    pub(crate) fn points(&self) -> impl Iterator<Item = Coord> {
        self.shapes.iter().flat_map(|shape| {
            let holes = match shape {
                Shape::Polygon(polygon) => polygon.interiors(),
                _ => &[],
            };
            shape.outline().iter().chain(holes.iter().flatten()).copied()
        })
    }

    /// The polygons among the shapes, and the exclusions.
    pub(crate) fn polygons_mut(&mut self) -> impl Iterator<Item = &mut Polygon> {
        let polygons = self.shapes.iter_mut().filter_map(|shape| match shape {
            Shape::Polygon(polygon) => Some(polygon),
            _ => None,
        });
        polygons.chain(&mut self.exclusions)
    }

    pub(crate) fn take_polygons(&mut self) -> Vec<Polygon> {
        let polygon = |shape| match shape {
            Shape::Polygon(polygon) => Some(polygon),
            _ => None,
        };
        std::mem::take(&mut self.shapes).into_iter().filter_map(polygon).collect()
    }
}

impl Shape {
    /// All vertices but those of holes.
    pub(crate) fn outline(&self) -> &[Coord] {
        match self {
            Self::Point(point) => std::slice::from_ref(point),
            Self::Line(line) => &line.0,
            Self::Polygon(polygon) => &polygon.exterior().0,
        }
    }
}
