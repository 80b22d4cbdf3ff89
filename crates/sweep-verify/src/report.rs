use std::mem::discriminant;

use geo_types::Coord;
use sweep_plan::Approach;

use crate::{Fault, FaultKind};

/// How many faults of one kind are listed.
pub(crate) const LISTED: usize = 20;

/// The verdict, and what it rests on.
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use = "a report may hold faults"]
pub struct Report {
    faults: Vec<Fault>,
    fault_count: usize,
    pub(crate) legs: u64,
    pub(crate) top_speed: Option<f64>,
    pub(crate) coverage: Coverage,
    pub(crate) closest: Option<Approach>,
}

/// How densely the verifier looked for a poorly seen point, and the worst that it found.
///
/// It looks along pieces of the front. On each, every point counts, not only samples.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Coverage {
    pub(crate) worst: Option<WorstPoint>,
    pub(crate) fronts: usize,
    pub(crate) pieces: usize,
    pub(crate) gaps: usize,
    pub(crate) length: f64,
    pub(crate) every_interval: bool,
    pub(crate) allowance: f64,
}

/// The point that is seen with the lowest probability, of those looked at.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WorstPoint {
    pub(crate) place: Coord,
    pub(crate) front: f64,
    pub(crate) probability: f64,
}

impl Report {
    /// Whether no fault was found.
    pub fn passed(&self) -> bool {
        self.fault_count == 0
    }

    /// Up to 20 faults of each kind. A route gives only its first of each kind, and of the points
    /// that are poorly seen beside one robot only the worst counts.
    pub fn faults(&self) -> &[Fault] {
        &self.faults
    }

    /// How many faults were found, listed or not.
    pub fn fault_count(&self) -> usize {
        self.fault_count
    }

    /// How many legs were checked, which is all that could be read.
    pub fn legs(&self) -> u64 {
        self.legs
    }

    /// The speed of the fastest leg, on the mission clock.
    pub fn top_speed(&self) -> Option<f64> {
        self.top_speed
    }

    /// Where two robots come closest, on the mission clock.
    pub fn closest_approach(&self) -> Option<Approach> {
        self.closest
    }

    /// The search for a poorly seen point.
    pub fn coverage(&self) -> &Coverage {
        &self.coverage
    }

    pub(crate) fn refusal(kind: FaultKind) -> Self {
        Self { faults: vec![Fault::new(kind)], fault_count: 1, ..Self::default() }
    }

    pub(crate) fn add(&mut self, fault: Fault) {
        self.fault_count += 1;
        let alike = |other: &&Fault| discriminant(other.kind()) == discriminant(fault.kind());
        if self.faults.iter().filter(alike).count() < LISTED {
            self.faults.push(fault);
        }
    }

    pub(crate) fn add_unlisted(&mut self, count: usize) {
        self.fault_count += count;
    }
}

impl Coverage {
    /// The worst point, unless nothing could be looked at.
    pub fn worst(&self) -> Option<WorstPoint> {
        self.worst
    }

    /// At how many times the front was cut into its pieces from end to end.
    pub fn fronts(&self) -> usize {
        self.fronts
    }

    /// How many pieces were looked along, on those fronts and beside vertices and waypoints.
    pub fn pieces(&self) -> usize {
        self.pieces
    }

    /// How many gaps those pieces held, between two robots or a robot and a wall.
    pub fn gaps(&self) -> usize {
        self.gaps
    }

    /// The length of those pieces together.
    pub fn length(&self) -> f64 {
        self.length
    }

    /// Whether the front was looked at just before and just after every vertex, waypoint and crossing
    /// of tracks. A large plan is sampled instead, unless it is of tours.
    pub fn is_exhaustive(&self) -> bool {
        self.every_interval
    }

    /// How much nearer than its route says a robot was taken to be: the routes' tolerance where
    /// paths are curved, and rounding error.
    pub fn allowance(&self) -> f64 {
        self.allowance
    }
}

impl WorstPoint {
    /// Where it is, in plane coordinates.
    pub fn place(&self) -> Coord {
        self.place
    }

    /// The schedule's arrival time there.
    pub fn front(&self) -> f64 {
        self.front
    }

    /// The probability that it is seen with, after the [allowance](Coverage::allowance).
    pub fn probability(&self) -> f64 {
        self.probability
    }
}
