use std::sync::Arc;

use geo_types::{Coord, LineString};
use sweep_geom::{Circular, Drawn, FrontsError, Linear, Radial, Reversed, Schedule, ScheduleError};

/// A description of a built-in schedule, in plane coordinates.
///
/// Angles are in degrees, anticlockwise from `+x`. The numbers are checked by
/// [`schedule`](Self::schedule).
#[derive(Clone, Debug, PartialEq)]
pub struct Sweep {
    pub(crate) shape: Shape,
    reversed: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Shape {
    Linear { angle: f64 },
    Circular { center: Coord },
    Radial { center: Coord, angle: f64 },
    Fronts(Arc<[LineString]>),
}

/// Which built-in schedule a [`Sweep`] is. It prints as `linear`, `circular`, `radial` or `fronts`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SweepKind {
    /// A straight front that moves along a heading.
    Linear,
    /// A circle that grows from a centre.
    Circular,
    /// A ray that turns once about a centre.
    Radial,
    /// A front that moves through drawn lines.
    Fronts,
}

/// Why a [`Sweep`] describes no schedule.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SweepError {
    /// The angle or the centre is unusable.
    #[error(transparent)]
    Schedule(#[from] ScheduleError),
    /// The drawn lines make no sweep.
    #[error(transparent)]
    Fronts(#[from] FrontsError),
}

/// Work that [`Sweep::visit`] hands a schedule to, and that is compiled for each type of schedule.
pub trait ScheduleVisitor {
    /// What the work gives.
    type Output;

    /// Does the work.
    fn visit<S: Schedule + 'static>(self, schedule: S) -> Self::Output;
}

impl Sweep {
    /// A straight front that moves along the heading `angle`.
    pub fn linear(angle: f64) -> Self {
        Self { shape: Shape::Linear { angle }, reversed: false }
    }

    /// A circle that grows from `center`.
    pub fn circular(center: Coord) -> Self {
        Self { shape: Shape::Circular { center }, reversed: false }
    }

    /// A ray that turns once anticlockwise about `center`, starting at `angle`.
    pub fn radial(center: Coord, angle: f64) -> Self {
        Self { shape: Shape::Radial { center, angle }, reversed: false }
    }

    /// A front that moves through these lines in order.
    pub fn fronts(lines: Vec<LineString>) -> Self {
        Self { shape: Shape::Fronts(lines.into()), reversed: false }
    }

    /// The same sweep run the other way.
    #[must_use]
    pub fn reversed(self) -> Self {
        Self { reversed: !self.reversed, ..self }
    }

    /// The same sweep with another heading or first ray. One that has no angle stays as it is.
    #[must_use]
    pub fn with_angle(mut self, degrees: f64) -> Self {
        if let Shape::Linear { angle } | Shape::Radial { angle, .. } = &mut self.shape {
            *angle = degrees;
        }
        self
    }

    /// Which schedule it is.
    pub fn kind(&self) -> SweepKind {
        match self.shape {
            Shape::Linear { .. } => SweepKind::Linear,
            Shape::Circular { .. } => SweepKind::Circular,
            Shape::Radial { .. } => SweepKind::Radial,
            Shape::Fronts(_) => SweepKind::Fronts,
        }
    }

    /// The heading of a linear sweep, or the first ray of a radial one.
    pub fn angle(&self) -> Option<f64> {
        match self.shape {
            Shape::Linear { angle } | Shape::Radial { angle, .. } => Some(angle),
            _ => None,
        }
    }

    /// The centre of a circular or radial sweep.
    pub fn center(&self) -> Option<Coord> {
        match self.shape {
            Shape::Circular { center } | Shape::Radial { center, .. } => Some(center),
            _ => None,
        }
    }

    /// The lines of a drawn sweep.
    pub fn lines(&self) -> Option<&[LineString]> {
        match &self.shape {
            Shape::Fronts(lines) => Some(lines),
            _ => None,
        }
    }

    /// Whether it runs inwards, clockwise or backwards.
    pub fn is_reversed(&self) -> bool {
        self.reversed
    }

    /// Builds the schedule.
    ///
    /// # Errors
    /// If a number is out of range, or the drawn lines make no sweep.
    pub fn schedule(&self) -> Result<Arc<dyn Schedule>, SweepError> {
        struct Share;
        impl ScheduleVisitor for Share {
            type Output = Arc<dyn Schedule>;

            fn visit<S: Schedule + 'static>(self, schedule: S) -> Self::Output {
                Arc::new(schedule)
            }
        }
        self.visit(Share)
    }

    /// Builds the schedule and hands it over with its concrete type, for inner loops in which the
    /// dynamic calls of [`schedule`](Self::schedule) would cost too much.
    ///
    /// # Errors
    /// If a number is out of range, or the drawn lines make no sweep.
    pub fn visit<V: ScheduleVisitor>(&self, visitor: V) -> Result<V::Output, SweepError> {
        Ok(match &self.shape {
            Shape::Linear { angle } => self.directed(Linear::new(*angle)?, visitor),
            Shape::Circular { center } => self.directed(Circular::new(*center)?, visitor),
            Shape::Radial { center, angle } => {
                self.directed(Radial::new(*center, *angle)?, visitor)
            }
            Shape::Fronts(lines) => self.directed(Drawn::new(lines)?, visitor),
        })
    }

    fn directed<S: Schedule + 'static, V: ScheduleVisitor>(&self, to: S, visitor: V) -> V::Output {
        if self.reversed { visitor.visit(Reversed(to)) } else { visitor.visit(to) }
    }
}

impl Default for Sweep {
    /// The linear sweep towards `+x`.
    fn default() -> Self {
        Self::linear(0.0)
    }
}

impl std::fmt::Display for SweepKind {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(match self {
            Self::Linear => "linear",
            Self::Circular => "circular",
            Self::Radial => "radial",
            Self::Fronts => "fronts",
        })
    }
}
