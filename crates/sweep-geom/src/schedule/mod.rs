//! How a front moves.

mod circular;
mod drawn;
mod error;
mod linear;
mod numeric;
mod places;
mod radial;
mod reversed;
mod tracer;
mod turning;

use std::cmp::Ordering;

use geo_types::{Coord, Line, Rect};

pub use self::circular::Circular;
pub use self::drawn::{Drawn, FrontsError};
pub use self::error::{ScheduleError, Unswept};
pub use self::linear::Linear;
pub use self::places::{Extremes, Mark, Piece, Site, Stroke};
pub use self::radial::Radial;
pub use self::reversed::Reversed;
pub use self::tracer::{Step, Tracer};

/// A front that moves continuously and passes each point once.
///
/// A schedule is a pair of coordinates on the plane: the `time` at which the front arrives, and a
/// number `along` the front that grows to the left of the way it moves. `along` need not be a
/// distance.
///
/// [`mark`](Self::mark) and [`point`](Self::point) convert to and from those coordinates, and are
/// all that straight fronts need. Curved fronts add [`turns`](Self::turns), and closed ones
/// [`period`](Self::period) and [`focus`](Self::focus). The other methods have numerical defaults,
/// which the built-in schedules replace with exact or closed forms. Any method that a later
/// release adds will have a default too.
#[doc(alias = "SweepLine", alias = "Morse")]
pub trait Schedule: Send + Sync {
    /// When and where along the front a point is reached, or `None` if it never is.
    fn mark(&self, point: Coord) -> Option<Mark>;

    /// The point of the front at `time` and `along`.
    fn point(&self, time: f64, along: f64) -> Coord;

    /// Adds the places strictly inside a wall at which the arrival time turns from falling to
    /// rising or back, in order from the wall's start.
    fn turns(&self, _wall: Line, _out: &mut Vec<Mark>) {}

    /// For closed fronts, how much `along` grows in one lap.
    ///
    /// Every method must then accept an `along` from any lap, and between its turns a wall must
    /// span less than half a lap.
    fn period(&self) -> Option<f64> {
        None
    }

    /// For closed fronts, a point inside them all: the one they grow from or shrink to.
    fn focus(&self) -> Option<Coord> {
        None
    }

    /// When a point is reached, or `None` if it never is.
    fn arrival(&self, point: Coord) -> Option<f64> {
        self.mark(point).map(|mark| mark.time)
    }

    /// The length of the front at `time`, from one value of `along` to a greater one.
    fn length(&self, time: f64, from: f64, to: f64) -> f64 {
        numeric::length(self, time, from, to)
    }

    /// The value of `along` at a given distance from `from`, on the way to a greater value `to`.
    fn advance(&self, time: f64, from: f64, to: f64, distance: f64) -> f64 {
        numeric::advance(self, time, from, to, distance)
    }

    /// The front at `time` from one value of `along` to another, both included, as points whose
    /// chords stay within `tolerance` of it.
    fn polyline(&self, time: f64, from: f64, to: f64, tolerance: f64) -> Vec<Coord> {
        numeric::polyline(self, time, from, to, tolerance)
    }

    /// Whether fronts are parallel straight lines that move at a steady speed, with `along` as the
    /// distance along them. Lengths and positions then change steadily from corner to corner, and
    /// no wall is cut, so nothing is asked about turns, a focus or a [`trace`](Self::trace).
    fn is_linear(&self) -> bool {
        false
    }

    /// Where the front meets a stroke at a time strictly between the stroke's ends, on the stroke's
    /// own lap. [`Stroke::at`] takes any time.
    fn meet(&self, stroke: &Stroke, time: f64) -> Mark {
        numeric::meet(self, stroke, time)
    }

    /// Adds, in order, the times between two pieces at which the length of the front has a wanted
    /// extreme. Further times do no harm. `walls` is the lower and the upper wall, or `None` for a
    /// closed front.
    fn extremes(
        &self,
        walls: Option<&[Stroke; 2]>,
        pieces: [&Piece; 2],
        _wanted: Extremes,
        out: &mut Vec<f64>,
    ) {
        numeric::extremes(self, walls, pieces.map(Piece::time), out);
    }

    /// Which of two sites is reached first. This must be a total order, and it decides what counts
    /// as one moment.
    fn compare_times(&self, first: &Site, second: &Site) -> Ordering {
        (first.mark().time + 0.0).total_cmp(&(second.mark().time + 0.0))
    }

    /// A gap between rounded times, of places within a box, beyond which their order is certain.
    /// For a linear schedule it must also exceed the rounding in a difference of `along`. It only
    /// spares calls of [`compare_times`](Self::compare_times) and [`side`](Self::side).
    fn time_error(&self, _bounds: Rect) -> f64 {
        f64::INFINITY
    }

    /// Whether `own` lies at a lesser or a greater `along` than `other`. The front meets both just
    /// beside `site`, which is an end of `own`. They do not cross, but may share that end.
    fn side(&self, site: &Site, own: &Stroke, other: &Stroke) -> Ordering {
        numeric::side(self, site, own, other)
    }

    /// Cuts a closed ring into strokes on which time only rises, only falls or stands still.
    /// Only a schedule whose coordinates jump or bend somewhere needs to replace this.
    ///
    /// # Errors
    /// If the front never reaches some point of the ring.
    fn trace(&self, ring: &[Coord], tracer: &mut Tracer) -> Result<(), Unswept> {
        turning::trace(self, ring, tracer)
    }

    /// Traces the [`focus`](Self::focus) as a ring of no size, where it lies in open free space.
    ///
    /// # Errors
    /// If the front never reaches it.
    fn trace_focus(&self, focus: Coord, tracer: &mut Tracer) -> Result<(), Unswept> {
        let mark = self.mark(focus).ok_or(Unswept::at(focus))?;
        tracer.push(mark, 0, 0, Step::Level);
        tracer.close(mark.along);
        Ok(())
    }
}
