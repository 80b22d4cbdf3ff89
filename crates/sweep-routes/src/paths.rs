//! Each track's path: a taut string through the corridor that the guarantee leaves it.
//!
//! This is prioritised planning (Erdmann and Lozano-Pérez, "On multiple moving objects", 1987): the
//! tracks are laid one at a time, each across all its junctions, and each keeps to those laid
//! before. Here no order can fail, since a formation can always be completed. The time taken is
//! about linear in the stations of all tracks.

use std::ops::Range;

use sweep_corridor::{Corner, Corridor, Gate};

use crate::formation::{Formation, even_place};
use crate::problem::Problem;
use crate::progress::Progress;
use crate::roster::{Roster, Slot, SlotId, TrackId};
use crate::stations::{Kind, Stages, Station};
use crate::{Error, limits};

pub(crate) struct Paths {
    corners: Vec<Corner>,
    /// Empty for a track that has not been laid.
    of_track: Vec<Range<u32>>,
}

/// Reads one robot's path at stations of one stage, in order.
pub(crate) struct Cursor<'a> {
    /// Those from the last that has been passed.
    pub corners: &'a [Corner],
    /// What is added to the stage's `along` to give the track's.
    pub offset: f64,
}

impl Paths {
    pub fn new(
        problem: &Problem,
        stages: &Stages,
        roster: &Roster,
        progress: Progress,
    ) -> Result<Self, Error> {
        let paths = Self { corners: Vec::new(), of_track: vec![0..0; roster.tracks.len()] };
        let laid = vec![None; stages.stages.len()];
        let mut planner = Planner { problem, stages, roster, paths, laid };
        for (done, track) in roster.track_ids().enumerate() {
            if done % 256 == 0 {
                progress.report(done as f64 / roster.tracks.len() as f64);
            }
            planner.lay(track);
            limits::check_slots(planner.paths.corners.len() as f64)?;
        }
        planner.paths.corners.shrink_to_fit();
        Ok(planner.paths)
    }

    pub fn corners(&self, track: TrackId) -> &[Corner] {
        let range = &self.of_track[track.index()];
        &self.corners[range.start as usize..range.end as usize]
    }

    /// Whether a track moves along the front at a time.
    pub fn jumps(&self, track: TrackId, front: f64) -> bool {
        let corners = self.corners(track);
        corners
            .get(corners.partition_point(|corner| corner.time < front) + 1)
            .is_some_and(|next| next.time == front)
    }

    /// A cursor for the stations of a slot's stage from a front on.
    pub fn cursor(&self, problem: &Problem, slot: &Slot, front: f64) -> Cursor<'_> {
        let corners = self.corners(slot.track);
        let passed = corners.partition_point(|corner| corner.time < front);
        Cursor { corners: &corners[passed.max(1) - 1..], offset: offset(problem, slot) }
    }

    /// The track's `along` at one station that is not interpolated.
    pub fn along(&self, problem: &Problem, slot: &Slot, station: &Station) -> f64 {
        self.cursor(problem, slot, station.section.front).along(station)
    }
}

impl Cursor<'_> {
    /// The track's `along` at a station that is not interpolated.
    pub fn along(&mut self, station: &Station) -> f64 {
        let front = station.section.front;
        // A path that jumps has two corners at one time: the arrival's and the departure's.
        while let [passed, next, ..] = self.corners
            && (next.time < front
                || next.time == front && (passed.time < front || station.kind == Kind::Departure))
        {
            self.corners = &self.corners[1..];
        }
        match self.corners {
            [passed, next, ..] if passed.time < front => passed.along_towards(*next, front),
            _ => self.corners[0].along,
        }
    }
}

fn offset(problem: &Problem, slot: &Slot) -> f64 {
    f64::from(slot.laps) * problem.period.unwrap_or(0.0)
}

struct Planner<'a> {
    problem: &'a Problem,
    stages: &'a Stages,
    roster: &'a Roster,
    paths: Paths,
    /// For each stage, the lowest and the highest rank whose track has been laid.
    laid: Vec<Option<[u32; 2]>>,
}

impl Planner<'_> {
    fn lay(&mut self, track: TrackId) {
        let (problem, roster, schedule) = (self.problem, self.roster, self.problem.schedule());
        // An exact fit must not bend a straight path by its rounding.
        let slack = if problem.is_linear { problem.rounding / 16.0 } else { 0.0 };
        let (mut gates, mut longest, mut preferred) = (Vec::new(), f64::NEG_INFINITY, 0.0);
        for id in
            std::iter::successors(Some(roster.tracks[track.index()][0]), |&id| roster.next(id))
        {
            let (slot, rank) = (roster.slot(id), roster.rank(id));
            let (stations, robots) = (self.stages.of(slot.stage), self.stages.robots(slot.stage));
            let mut neighbours = self.neighbours(id);
            for station in stations {
                let section = &station.section;
                let along = |fraction: f64| {
                    if fraction.is_finite() {
                        section.along(schedule, fraction) + offset(problem, slot)
                    } else {
                        fraction
                    }
                };
                let places = neighbours.iter_mut().flatten().map(|(ranks, laps, cursor)| {
                    (
                        *ranks,
                        section.fraction(schedule, cursor.along(station) - cursor.offset) + *laps,
                    )
                });
                let formation = Formation::new(problem.spacing, section, robots);
                let [lower, upper] = if section.length > 0.0 {
                    formation.range(rank, places).map(along)
                } else if section.is_closed {
                    [f64::NEG_INFINITY, f64::INFINITY]
                } else {
                    [0.0, 1.0].map(along)
                };
                gates.push(Gate::new(section.front, lower - slack, upper + slack));
                if section.length > longest {
                    longest = section.length;
                    preferred = along(even_place(problem.spacing, section.is_closed, rank, robots));
                }
            }
            let laid = &mut self.laid[slot.stage.index()];
            *laid = Some(
                laid.map_or([rank; 2], |[lowest, highest]| [lowest.min(rank), highest.max(rank)]),
            );
        }
        let point = |time: f64, along: f64| schedule.point(time, along);
        let first = self.paths.corners.len() as u32;
        self.paths.corners.extend(Corridor::new(gates).steady_string(
            preferred,
            problem.corner_price(),
            &point,
        ));
        self.paths.of_track[track.index()] = first..self.paths.corners.len() as u32;
    }

    /// The nearest track that has been laid below a slot, and above it: how many ranks and whole
    /// laps above the slot it is, and its path.
    fn neighbours(&self, id: SlotId) -> [Option<(i64, f64, Cursor<'_>)>; 2] {
        let (stage, rank) = (self.roster.slot(id).stage, self.roster.rank(id));
        let Some([lowest, highest]) = self.laid[stage.index()] else { return [None, None] };
        let slot = |rank: u32| self.roster.at_rank(stage, rank);
        let is_laid = |rank: &u32| !self.paths.corners(slot(*rank).track).is_empty();
        let below = (lowest..rank.min(highest + 1)).rev().find(is_laid);
        let above = (lowest.max(rank + 1)..=highest).find(is_laid);
        let section = &self.stages.ends(stage)[0].section;
        [(below, highest, -1), (above, lowest, 1)].map(|(found, round_the_back, lap)| {
            let (other, laps) = found
                .map(|other| (other, 0))
                .or(section.is_closed.then_some((round_the_back, lap)))?;
            let ranks =
                i64::from(other) - i64::from(rank) + laps * i64::from(self.stages.robots(stage));
            Some((ranks, laps as f64, self.paths.cursor(self.problem, slot(other), section.front)))
        })
    }
}
