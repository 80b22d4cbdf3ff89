//! Points and parts of walls, in a schedule's coordinates.

use geo_types::{Coord, Line};

use super::Schedule;

/// A point with its coordinates in a schedule.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mark {
    /// Where it is.
    pub point: Coord,
    /// When the front arrives.
    pub time: f64,
    /// Where along the front it is. This grows to the left of the way the front moves.
    pub along: f64,
}

impl Mark {
    #[inline(always)]
    pub(crate) fn shifted(self, by: f64) -> Self {
        Self { along: self.along + by, ..self }
    }

    /// The same place on the lap of a closed front that is nearest to `along`.
    #[inline(always)]
    pub(crate) fn near(self, along: f64, period: Option<f64>) -> Self {
        match period {
            Some(period) if (along - self.along).abs() > period / 2.0 => {
                self.shifted(((along - self.along) / period).round() * period)
            }
            _ => self,
        }
    }

    #[inline(always)]
    pub(crate) fn reversed(self) -> Self {
        Self { point: self.point, time: 0.0 - self.time, along: 0.0 - self.along }
    }
}

/// A connected part of the front at one time. On a closed front its ends are one lap apart.
#[derive(Clone, Copy, Debug, PartialEq)]
#[doc(alias = "interval")]
pub struct Piece {
    /// The end with the lesser `along`: the right-hand one, facing the way the front moves.
    pub lower: Mark,
    /// The other end.
    pub upper: Mark,
}

impl Piece {
    /// The piece at a time between a lower and an upper wall, or the whole closed front.
    #[inline(always)]
    pub fn at<S: Schedule + ?Sized>(schedule: &S, walls: Option<&[Stroke; 2]>, time: f64) -> Self {
        let [lower, upper] = match walls {
            Some([lower, upper]) => [lower.at(schedule, time), upper.at(schedule, time)],
            None => {
                let lower = Mark { point: schedule.point(time, 0.0), time, along: 0.0 };
                [lower, lower.shifted(schedule.period().unwrap_or(0.0))]
            }
        };
        Self { lower, upper }
    }

    /// When the front is here.
    #[inline(always)]
    pub fn time(&self) -> f64 {
        self.lower.time
    }

    /// Its length along the front.
    #[inline(always)]
    pub fn length<S: Schedule + ?Sized>(&self, schedule: &S) -> f64 {
        if self.lower.along < self.upper.along {
            schedule.length(self.time(), self.lower.along, self.upper.along)
        } else {
            0.0
        }
    }

    pub(crate) fn reversed(&self) -> Self {
        Self { lower: self.upper.reversed(), upper: self.lower.reversed() }
    }
}

/// Which turning points of a length are asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias = "extrema")]
pub enum Extremes {
    /// The local maxima, or at least those at which the front is longer than at both pieces.
    Maxima,
    /// The local maxima and minima.
    All,
}

/// A place where a [`Stroke`] ends: a vertex, or a point at which a schedule cut a wall.
#[derive(Clone, Copy, Debug)]
#[doc(alias = "vertex")]
pub struct Site<'a> {
    pub(super) mark: Mark,
    pub(super) tag: u32,
    pub(super) wall: u32,
    pub(super) points: &'a [Coord],
}

impl<'a> Site<'a> {
    /// The site at `mark`, on the wall from `points[wall]` to the next point, with the tag that the
    /// schedule's [`trace`](Schedule::trace) gave it. Its [`wall`](Self::wall) panics unless both
    /// points exist.
    #[inline(always)]
    pub fn new(mark: Mark, tag: u32, points: &'a [Coord], wall: u32) -> Self {
        Self { mark, tag, wall, points }
    }
}

impl Site<'_> {
    /// Its coordinates. The point is exact at a vertex, and rounded at a cut.
    #[inline(always)]
    pub fn mark(&self) -> Mark {
        self.mark
    }

    /// The whole wall that it lies on, in ring order.
    #[inline(always)]
    pub fn wall(&self) -> Line {
        Line::new(self.points[self.wall as usize], self.points[self.wall as usize + 1])
    }

    /// The schedule's own note. By default it is 0 at a vertex and 1 at a turn.
    #[inline(always)]
    pub fn tag(&self) -> u32 {
        self.tag
    }

    /// The same site on another lap of a closed front.
    #[inline(always)]
    pub fn shifted(self, by: f64) -> Self {
        Self { mark: self.mark.shifted(by), ..self }
    }

    #[inline(always)]
    pub(super) fn reversed(&self) -> Self {
        Self { mark: self.mark.reversed(), ..*self }
    }
}

/// A monotone piece of one wall: the front meets it once at each time from its start to its end.
#[derive(Clone, Copy, Debug)]
#[doc(alias = "edge", alias = "monotone", alias = "segment")]
pub struct Stroke<'a> {
    pub(super) start: Mark,
    pub(super) end: Mark,
    pub(super) tag: u32,
    /// The vertices of the whole wall, in the order of `start` and `end`.
    pub(super) wall: [u32; 2],
    pub(super) points: &'a [Coord],
}

impl<'a> Stroke<'a> {
    /// The stroke from `start` to the later `end`, on the wall between two of `points`, which are
    /// given by index and in the same order. Its [`wall`](Self::wall) panics unless both exist.
    #[inline(always)]
    pub fn new([start, end]: [Mark; 2], tag: u32, points: &'a [Coord], wall: [u32; 2]) -> Self {
        Self { start, end, tag, wall, points }
    }
}

impl Stroke<'_> {
    /// The end that is reached first.
    #[inline(always)]
    pub fn start(&self) -> Mark {
        self.start
    }

    /// The end that is reached last. It is the same point where a front turns about a point.
    #[inline(always)]
    pub fn end(&self) -> Mark {
        self.end
    }

    /// The whole wall that it is part of, unrounded, and pointing from its start to its end.
    #[inline(always)]
    pub fn wall(&self) -> Line {
        Line::new(self.points[self.wall[0] as usize], self.points[self.wall[1] as usize])
    }

    /// The tag of the site that it leaves in ring order.
    #[inline(always)]
    pub fn tag(&self) -> u32 {
        self.tag
    }

    /// Where the front meets it, or its nearer end at a time outside its span.
    #[inline(always)]
    pub fn at<S: Schedule + ?Sized>(&self, schedule: &S, time: f64) -> Mark {
        if time <= self.start.time {
            Mark { time, ..self.start }
        } else if time >= self.end.time {
            Mark { time, ..self.end }
        } else {
            schedule.meet(self, time)
        }
    }

    /// The same stroke on another lap of a closed front.
    #[inline(always)]
    pub fn shifted(self, by: f64) -> Self {
        Self { start: self.start.shifted(by), end: self.end.shifted(by), ..self }
    }

    #[inline(always)]
    pub(super) fn reversed(&self) -> Self {
        let wall = [self.wall[1], self.wall[0]];
        Self { start: self.end.reversed(), end: self.start.reversed(), wall, ..*self }
    }
}
