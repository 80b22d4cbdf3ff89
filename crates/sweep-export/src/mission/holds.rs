//! The holds that keep a team roughly in line: barrier synchronisation on predicted times.
//!
//! At a few evenly spaced moments of the plan's clock, the front is a line across each cell. The
//! team leaves those lines together, when its slowest robot is predicted to reach them. A robot that
//! is early holds there. Autopilots cannot hear each other, so each wait is a fixed time.

use sweep_plan::{LegKind, Routes, Waypoint};

use super::motion::{Flight, Motion};
use super::path::{Corner, Place};
use crate::shapes::between;

/// Each line may cost a mission an item.
const MAX_LINES: f64 = 100.0;

/// Lines are as far apart as a robot travels in this many times the gap between neighbours…
const GAPS_APART: f64 = 2.0;

/// …and at least this many times the cost of a stop.
const STOPS_APART: f64 = 3.0;

/// A line this near a corner, in metres, is waited for at the corner, which spares a short leg.
const SNAP: f64 = 2.0;

/// The shortest hold that is worth a waypoint of its own, in seconds.
const LEAST_HOLD: f64 = 2.0;

/// The team is compared with its plan this often between two lines.
const SAMPLES: usize = 4;

/// The lines, while the time that the team needs between them is found.
pub(super) struct Lines {
    motion: Motion,
    /// The plan's time at each line, and the seconds that the slowest robot takes from the last.
    needs: Vec<[f64; 2]>,
}

/// When the team leaves each line, and how well it keeps to that.
pub(super) struct Timetable {
    motion: Motion,
    /// The plan's time at each line, and the real time.
    lines: Vec<[f64; 2]>,
    /// At each sample, the least and the most by which a robot is ahead of its place in the line.
    leads: Vec<[f64; 2]>,
}

/// One robot's route, with two tables to interpolate in.
struct Course<'a> {
    route: &'a [Waypoint],
    /// The plan's time, and the length travelled by then.
    planned: Vec<[f64; 2]>,
    /// The length travelled, and the real time that it takes with no holds.
    unheld: Vec<[f64; 2]>,
}

impl Lines {
    pub(super) fn new(routes: &Routes, motion: Motion, gap: f64) -> Self {
        let apart = (GAPS_APART * gap / motion.speed).max(STOPS_APART * motion.full_ramp());
        let count = ((routes.duration() / apart).ceil().min(MAX_LINES) as u32).max(1);
        let time =
            |line| routes.end() - routes.duration() * f64::from(count - line) / f64::from(count);
        Self { motion, needs: (0..=count).map(|line| [time(line), 0.0]).collect() }
    }

    /// Gives this robot the time that it needs between each two lines.
    pub(super) fn allow_for(&mut self, route: &[Waypoint], corners: &[Corner]) {
        let (course, mut before) = (Course::new(self.motion, route, corners), 0.0);
        for [time, need] in &mut self.needs[1..] {
            let taken = interpolate(&course.unheld, interpolate(&course.planned, *time));
            *need = need.max(taken - before);
            before = taken;
        }
    }

    pub(super) fn finish(self) -> Timetable {
        let mut lines = self.needs;
        (1..lines.len()).for_each(|line| lines[line][1] += lines[line - 1][1]);
        let leads = vec![[f64::INFINITY, f64::NEG_INFINITY]; (lines.len() - 1) * SAMPLES];
        Timetable { motion: self.motion, lines, leads }
    }
}

impl Timetable {
    /// One robot's mission, with its holds.
    pub(super) fn fly(&mut self, route: &[Waypoint], corners: &[Corner]) -> Flight {
        let course = Course::new(self.motion, route, corners);
        let mut flight = Flight::new(self.motion, corners[0].place);
        // A robot that starts from rest falls this far behind one that does not stop.
        let head_start = self.motion.full_ramp() / 2.0;
        let (mut reached, mut left) = (0, 0);
        for &[planned, real] in &self.lines[1..] {
            let has_ended = planned >= route[route.len() - 1].time();
            if !has_ended && !course.is_on_front(planned) {
                continue;
            }
            let along = interpolate(&course.planned, planned);
            let spare = real - interpolate(&course.unheld, along);
            // Go through the corners up to the line, or just beyond it.
            loop {
                let corner = &corners[reached];
                if left == reached && reached + 1 < corners.len() {
                    left += 1;
                    // Wait where the plan does, though never so long as to be late at the line.
                    if reached == 0 || corner.rejoins || corner.wait().is_some() {
                        let latest = spare + interpolate(&course.unheld, corner.place.along);
                        flight.hold_until(
                            interpolate(&self.lines, corner.times[1]).min(latest) - head_start,
                        );
                    }
                }
                let is_due = |next: &&Corner| {
                    let ahead = next.place.along - along;
                    ahead <= 0.0 || ahead < SNAP.min(along - flight.last().place.along)
                };
                let Some(next) = corners.get(reached + 1).filter(is_due) else { break };
                flight.go_to(next.place);
                reached += 1;
            }
            let Some(next) = corners.get(reached + 1) else { break };
            if along - flight.last().place.along >= SNAP {
                let from = corners[reached].place;
                let share = (along - from.along) / (next.place.along - from.along);
                let place =
                    Place { point: between(from.point, next.place.point, share), along, ..from };
                if real - head_start - flight.arrival_at(&place) < LEAST_HOLD {
                    continue;
                }
                flight.go_to(place);
            }
            flight.hold_until(real - head_start);
        }
        // Only routes whose span was given wrongly go on past the last line.
        corners[reached + 1..].iter().for_each(|corner| flight.go_to(corner.place));
        self.compare(&course, &flight);
        flight
    }

    fn compare(&mut self, course: &Course, flight: &Flight) {
        let stops = flight.stops.iter();
        let flown: Vec<[f64; 2]> = stops
            .flat_map(|stop| [0.0, stop.hold].map(|held| [stop.arrives + held, stop.place.along]))
            .collect();
        for (sample, [least, most]) in self.leads.iter_mut().enumerate() {
            let (from, to) = (self.lines[sample / SAMPLES], self.lines[sample / SAMPLES + 1]);
            let share = (sample % SAMPLES + 1) as f64 / SAMPLES as f64;
            let [planned, real] =
                [0, 1].map(|clock| from[clock] + (to[clock] - from[clock]) * share);
            if course.is_on_front(planned) {
                let lead = interpolate(&flown, real) - interpolate(&course.planned, planned);
                (*least, *most) = (least.min(lead), most.max(lead));
            }
        }
    }

    /// The most by which one robot on the front gets ahead of another, measured along their routes
    /// from their places in the planned line.
    pub(super) fn out_of_line(&self) -> f64 {
        self.leads.iter().map(|[least, most]| most - least).fold(0.0, f64::max)
    }
}

impl<'a> Course<'a> {
    fn new(motion: Motion, route: &'a [Waypoint], corners: &[Corner]) -> Self {
        let mut planned = vec![[route[0].time(), 0.0]];
        for leg in route.windows(2) {
            planned
                .push([leg[1].time(), planned[planned.len() - 1][1] + leg[0].distance_to(&leg[1])]);
        }
        let mut flight = Flight::new(motion, corners[0].place);
        corners[1..].iter().for_each(|corner| flight.go_to(corner.place));
        let unheld = flight.stops.iter().map(|stop| [stop.place.along, stop.arrives]).collect();
        Self { route, planned, unheld }
    }

    fn is_on_front(&self, time: f64) -> bool {
        let next = self.route.partition_point(|waypoint| waypoint.time() <= time);
        (1..self.route.len()).contains(&next)
            && self.route[next - 1].leg_to(&self.route[next]) != LegKind::Transfer
    }
}

/// The second column of a table, linearly between the rows of its first, which never falls. It is
/// constant beyond the ends, and of rows with one first value the last counts.
fn interpolate(table: &[[f64; 2]], at: f64) -> f64 {
    let next = table.partition_point(|row| row[0] <= at);
    match (table[..next].last(), table.get(next)) {
        (Some(from), Some(to)) => {
            from[1] + (to[1] - from[1]) * ((at - from[0]) / (to[0] - from[0]))
        }
        (from, to) => from.or(to).map_or(0.0, |only| only[1]),
    }
}
