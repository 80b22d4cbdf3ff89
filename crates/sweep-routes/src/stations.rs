//! Cuts cells into stages, and stages at stations: the times at which robots' places are chosen.
//!
//! From one station to the next, a piece's ends move steadily. So robots that keep the guarantee at
//! both, and go steadily between, keep it all the way. Under a curved schedule that holds to within
//! a share of the tolerance.

use std::ops::Range;

use gbd_decomp::Slice;
use rayon::prelude::*;
use sweep_geom::Extremes;

use crate::axis::nearest_lap;
use crate::graph::CellGraph;
use crate::problem::Problem;
use crate::section::Section;
use crate::staffing::Counts;
use crate::{Error, limits};

/// A span of front time in which a cell keeps the same robots. It ends later than it starts.
#[derive(Clone)]
pub(crate) struct Stage {
    /// Its cell's index in the graph.
    pub cell: u32,
    pub robots: u32,
    /// Its part of a list of stations.
    pub stations: Range<u32>,
    /// Fronts a little after its start and before its end, with no corner of a wall between.
    pub inner_fronts: [f64; 2],
    /// How far its robots go in all, once that is known.
    pub distance: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct StageId(pub u32);

/// A section at which every robot of a stage has a place.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Station {
    pub section: Section,
    pub kind: Kind,
    /// The time on the routes' clock. Until that is set, the longest way from the station before.
    pub time: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    /// The front arrives here.
    Arrival,
    /// The front sets out from here: at the start of a stage, or after it has jumped along a wall.
    Departure,
    /// Added to follow a curve. Its places are interpolated from the stations on either side.
    Between,
    /// As `Between`, but the robots slide to those places on the front of one float earlier.
    Early,
}

/// All the stages of a graph, cell by cell and then in order of time, and their stations.
#[derive(Default)]
pub(crate) struct Stages {
    pub stages: Vec<Stage>,
    pub stations: Vec<Station>,
}

impl Station {
    pub fn new(section: Section, kind: Kind) -> Self {
        Self { section, kind, time: 0.0 }
    }

    /// The schedule's time while the robots are here.
    pub fn front(&self) -> f64 {
        if self.kind == Kind::Early { self.section.front.next_down() } else { self.section.front }
    }

    pub fn is_interpolated(&self) -> bool {
        matches!(self.kind, Kind::Between | Kind::Early)
    }
}

impl StageId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Stages {
    pub fn new(problem: &Problem, graph: &CellGraph, counts: &[Counts]) -> Result<Self, Error> {
        let cut = |cells: Range<usize>| {
            let (mut part, mut slices) = (Self::default(), Vec::new());
            for index in cells {
                let (cell, counts) = (graph.cells[index], &counts[index]);
                slices.clear();
                slices.extend(cell.slices());
                for (at, &(start, robots)) in counts.iter().enumerate() {
                    let first = part.stations.len() as u32;
                    let end = counts.get(at + 1).map_or(cell.end(), |next| next.0);
                    add_stations(problem, &slices, [start, end], &mut part.stations)?;
                    let front = |at: usize| part.stations[at].section.front;
                    let (second, last_but_one) =
                        (front(first as usize + 1), front(part.stations.len() - 2));
                    let inner_fronts = [
                        (start + 1e-3 * (second - start)).max(start.next_up()),
                        (end - 1e-3 * (end - last_but_one)).min(end.next_down()),
                    ];
                    let stations = first..part.stations.len() as u32;
                    part.stages.push(Stage {
                        cell: index as u32,
                        robots,
                        stations,
                        inner_fronts,
                        distance: 0.0,
                    });
                }
            }
            Ok(part)
        };
        Self::in_batches(counts.len(), &cut, &|_| ())
    }

    /// Joins the stages that `work` makes for batches of `count` items. Batches have a fixed size,
    /// so that threads cannot change a result. `report` is told the share that is done.
    pub fn in_batches(
        count: usize,
        work: &(dyn Fn(Range<usize>) -> Result<Self, Error> + Sync),
        report: &dyn Fn(f64),
    ) -> Result<Self, Error> {
        const BATCH: usize = 32;
        const ROUND: usize = 64 * BATCH;
        let mut all = Self::default();
        for first in (0..count).step_by(ROUND) {
            report(first as f64 / count as f64);
            let starts = (first..count.min(first + ROUND)).into_par_iter().step_by(BATCH);
            for part in
                starts.map(|start| work(start..count.min(start + BATCH))).collect::<Vec<_>>()
            {
                let (part, base) = (part?, all.stations.len() as u32);
                limits::check_stations(all.stations.len() + part.stations.len())?;
                all.stations.extend(part.stations);
                all.stages.extend(part.stages.into_iter().map(|stage| Stage {
                    stations: base + stage.stations.start..base + stage.stations.end,
                    ..stage
                }));
            }
        }
        all.stations.shrink_to_fit();
        Ok(all)
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = StageId> + use<> {
        (0..self.stages.len() as u32).map(StageId)
    }

    pub fn range(&self, stage: StageId) -> Range<usize> {
        let range = &self.stages[stage.index()].stations;
        range.start as usize..range.end as usize
    }

    pub fn of(&self, stage: StageId) -> &[Station] {
        &self.stations[self.range(stage)]
    }

    /// A stage's first and last station.
    pub fn ends(&self, stage: StageId) -> [&Station; 2] {
        let stations = self.of(stage);
        [&stations[0], &stations[stations.len() - 1]]
    }

    pub fn robots(&self, stage: StageId) -> u32 {
        self.stages[stage.index()].robots
    }
}

/// Adds the stations of one stage. `slices` are all of its cell's.
fn add_stations(
    problem: &Problem,
    slices: &[Slice],
    [start, end]: [f64; 2],
    out: &mut Vec<Station>,
) -> Result<(), Error> {
    let schedule = problem.schedule();
    let first = slices.partition_point(|slice| slice.end() <= start);
    let (mut lap, mut times) = (0.0, Vec::new());
    for slice in slices[first..].iter().take_while(|slice| slice.start() < end) {
        let span = [start.max(slice.start()), end.min(slice.end())];
        if slice.start() <= start {
            out.push(Station::new(Section::of(slice, schedule, start), Kind::Departure));
        } else if !slice.is_continuation() {
            let (last, next) = (out[out.len() - 1].section, Section::of(slice, schedule, span[0]));
            lap = problem.period.map_or(0.0, |period| nearest_lap(last.ends, next.ends, period));
            if next.shifted(lap).ends != last.ends {
                out.push(Station::new(next.shifted(lap), Kind::Departure));
            }
        }
        times.clear();
        if slice.walls().is_none() {
            // A closed front has no walls to cut it into slices where its motion changes.
            let [from, to] = span.map(|time| slice.piece_at(time));
            schedule.extremes(None, [&from, &to], Extremes::All, &mut times);
            times.retain(|&time| span[0] < time && time < span[1]);
            times.dedup();
        }
        let section = |time: f64| Section::of(slice, schedule, time).shifted(lap);
        for &time in times.iter().chain(&span[1..]) {
            if problem.is_linear {
                out.push(Station::new(section(time), Kind::Arrival));
            } else {
                follow_curve(problem, &section, time, out)?;
            }
        }
    }
    Ok(())
}

/// Adds stations up to `end`, as far apart as the tolerance allows.
fn follow_curve(
    problem: &Problem,
    section: &dyn Fn(f64) -> Section,
    end: f64,
    out: &mut Vec<Station>,
) -> Result<(), Error> {
    let (mut last, mut step) = (out[out.len() - 1].section, f64::INFINITY);
    while last.front < end {
        let now = last.front;
        let steps = ((end - now) / step).ceil();
        let next =
            section(if steps > 1.0 { (now + (end - now) / steps).max(now.next_up()) } else { end });
        if next.front == now.next_up() {
            step = 16.0 * (next.front - now).max(step.min(end - now));
        } else {
            let error =
                unsteadiness(problem, section, [&last, &next]) / problem.station_tolerance();
            step = (next.front - now) * (0.93 / error.sqrt()).clamp(0.125, 16.0);
            if error > 1.0 {
                // Rounding the time must not undo the shortening.
                step = step.min(next.front.next_down() - now) * 0.95;
                continue;
            }
        }
        out.push(Station::new(next, Kind::Arrival));
        limits::check_stations(out.len())?;
        last = next;
    }
    Ok(())
}

/// A bound on how far, between two sections, the piece's length is from changing steadily; or, if
/// it is more, half as much for the distance from its lower end to a fixed `along`. The guarantee
/// needs only the first. The second keeps a wall's curve out of the paths of the robots.
fn unsteadiness(
    problem: &Problem,
    section: &dyn Fn(f64) -> Section,
    [from, to]: [&Section; 2],
) -> f64 {
    let fixed = from.ends[0].max(to.ends[0]);
    let measure = |at: &Section| {
        let (lower, schedule) = (at.ends[0], problem.schedule());
        let way = if lower == fixed {
            0.0
        } else {
            schedule.length(at.front, lower.min(fixed), lower.max(fixed))
        };
        [at.length, way.copysign(fixed - lower) / 2.0]
    };
    let (first, last, span) = (measure(from), measure(to), to.front - from.front);
    let errors = [0.25, 0.5, 0.75].map(|share| {
        let sample = section(from.front + span * share);
        let (share, found) = ((sample.front - from.front) / span, measure(&sample));
        [0, 1].map(|at| found[at] - first[at] - (last[at] - first[at]) * share)
    });
    // A corner between two samples lies no farther from their chord than the second difference.
    let bound = |at: usize| {
        let [a, b, c] = errors.map(|error| error[at]);
        let greatest = |values: [f64; 3]| values.into_iter().map(f64::abs).fold(0.0, f64::max);
        greatest([a, b, c]) + greatest([b - 2.0 * a, a + c - 2.0 * b, b - 2.0 * c])
    };
    bound(0).max(bound(1))
}
