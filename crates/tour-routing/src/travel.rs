use crate::problem::distance;
use crate::{BaseId, End, Problem};

/// Where a transfer starts or ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// An end of a track.
    End(End),
    /// A base.
    Base(BaseId),
}

/// The times of transfers. Both methods must give the same in either direction.
///
/// A time may be negative, for a robot that saves a stop by going straight on into a track.
pub trait Travel {
    /// The time from one stop to another of the same [`Group`](crate::Group). It is asked once for
    /// each pair.
    fn time(&mut self, from: Stop, to: Stop) -> f64;

    /// A quick lower bound on that time. The closer it is, the fewer times are asked for.
    fn least_time(&self, from: Stop, to: Stop) -> f64;
}

/// Transfers in straight lines, at one speed.
#[derive(Clone, Copy, Debug)]
pub struct StraightLines<'a> {
    problem: &'a Problem,
    speed: f64,
}

impl<'a> StraightLines<'a> {
    /// Transfers between the stops of a problem.
    pub fn new(problem: &'a Problem, speed: f64) -> Self {
        Self { problem, speed }
    }
}

impl Travel for StraightLines<'_> {
    fn time(&mut self, from: Stop, to: Stop) -> f64 {
        self.least_time(from, to)
    }

    fn least_time(&self, from: Stop, to: Stop) -> f64 {
        distance(self.problem.point(from), self.problem.point(to)) / self.speed
    }
}
