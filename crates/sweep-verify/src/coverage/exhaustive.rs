//! Probes the front beside every event.
//!
//! Walls and tracks cut the free space into trapezoids, as in a vertical decomposition with the
//! front as the vertical. Each begins and ends at a vertex, a waypoint or a crossing of two tracks.
//! Under a straight front its width changes steadily, so it is widest beside one of those. A short
//! probe just before and just after each of them therefore finds every lapse, in `O(n log n)` for
//! `n` events. Under a curved front a width can peak in between, so walls and tracks are also
//! probed in steps.

use geo_types::{Coord, Line};
use rayon::prelude::*;
use sweep_plan::{Clock, Model};

use super::Findings;
use super::pass::{Pass, Position};
use super::sample::spread;
use super::timeline::{EVEN_FRONTS, MIDDLE, Timeline};
use crate::geometry::{Scene, Stretch, between};
use crate::tracks::{Crossing, Leg, Tracks};

// The budgets, at an effort of 1.
/// The gaps on whole fronts. A small plan has all its events probed from end to end.
const GAPS_OF_FRONTS: f64 = 500e3;
const FRONTS: f64 = 30e3;
/// The steps along walls and tracks, beyond one for each.
const STEPS: f64 = 200e3;

/// The steps along a wall or a leg that is as long as the map.
const STEPS_ACROSS: f64 = 64.0;
/// So many items are probed in one task. It is fixed, so that sums do not depend on the threads.
const CHUNK: usize = 64;

/// Judges all gaps. One that is `radius` wide must be too wide.
pub(crate) fn probe_every_event(
    scene: &Scene,
    (tracks, crossings): (&Tracks, &[Crossing]),
    (model, clock): (Model, Clock),
    radius: f64,
    effort: f64,
) -> Findings {
    let timeline = Timeline::new(scene, tracks.legs.iter().flat_map(Leg::fronts));
    let prober = Prober { scene, tracks, timeline, model, clock, radius };
    let (mut findings, is_every_front) = prober.whole_fronts(effort);
    findings.add(prober.each(crossings.len(), &|index, probes| {
        let Crossing { legs, fraction, .. } = crossings[index];
        prober.beside(tracks.legs[legs[0]].at(fraction), probes);
    }));
    if !is_every_front {
        findings.add(prober.vertices());
        findings.add(prober.waypoints());
    }
    if !(is_every_front && scene.schedule.is_linear()) {
        findings.add(prober.steps(effort));
    }
    findings
}

struct Prober<'a> {
    scene: &'a Scene<'a>,
    tracks: &'a Tracks,
    timeline: Timeline,
    model: Model,
    clock: Clock,
    radius: f64,
}

impl Prober<'_> {
    /// As many whole fronts as the budget allows, and whether those are beside all events.
    fn whole_fronts(&self, effort: f64) -> (Findings, bool) {
        let along = |times: &[f64]| {
            let mut findings =
                self.each(times.len(), &|at, probes| probes.extend(self.scene.pieces(times[at])));
            findings.fronts = times.len();
            findings
        };
        let mut findings = along(&self.timeline.even(EVEN_FRONTS));
        let gaps_a_front = 1.0 + findings.gaps as f64 / EVEN_FRONTS as f64;
        let affordable = (effort * FRONTS.min(GAPS_OF_FRONTS / gaps_a_front)) as usize;
        let times = self.timeline.around_events();
        let is_every_front = times.len() <= affordable;
        // Otherwise the short probes do the work, and these only check on them.
        let count = if is_every_front { affordable } else { affordable / 8 };
        findings.add(along(&spread(&times, count).copied().collect::<Vec<_>>()));
        (findings, is_every_front)
    }

    fn vertices(&self) -> Findings {
        let Scene { schedule, walls, .. } = self.scene;
        self.each(walls.all.len(), &|index, probes| {
            let wall = &walls.all[index];
            let mut marks = Vec::from_iter(schedule.mark(wall.start));
            schedule.turns(Line::new(wall.start, wall.end), &mut marks);
            marks.iter().for_each(|mark| self.beside((mark.point, mark.time), probes));
        })
    }

    fn waypoints(&self) -> Findings {
        let legs = &self.tracks.legs;
        self.each(legs.len(), &|index, probes| {
            let ends = |leg: &Leg| [0, 1].map(|end| (leg.points()[end], leg.fronts()[end]));
            let done = index.checked_sub(1).map(|previous| ends(&legs[previous]));
            for end in ends(&legs[index]) {
                if done.is_none_or(|done| !done.contains(&end)) {
                    self.beside(end, probes);
                }
            }
        })
    }

    /// Probes along each wall and leg, where those beside its ends are not enough.
    fn steps(&self, effort: f64) -> Findings {
        let (scene, legs) = (self.scene, &self.tracks.legs);
        let walls = &scene.walls.all;
        let lengths = walls.iter().map(|wall| wall.length).chain(legs.iter().map(Leg::length));
        let step = (lengths.sum::<f64>() / (STEPS * effort)).max(scene.walls.extent / STEPS_ACROSS);
        let fractions = |length: f64, [from, to]: [f64; 2]| {
            // By the first clear time, a segment that lies all but along the front has left the
            // probes beside its end.
            let clear = [from, to].into_iter().flat_map(|end| self.timeline.beside(end));
            let moved = clear
                .map(move |time| (time - from) / (to - from))
                .filter(move |fraction| fraction.min(1.0 - fraction) * length > self.radius / 8.0);
            let count = if scene.schedule.is_linear() { 0.0 } else { (length / step).ceil() };
            let count = count.min(2.0 * STEPS_ACROSS);
            moved.chain((0..count as u32).map(move |index| (f64::from(index) + MIDDLE) / count))
        };
        let mut findings = self.each(walls.len(), &|index, probes| {
            let wall = &walls[index];
            let time = |point| scene.schedule.arrival(point).unwrap_or(f64::NAN);
            for fraction in fractions(wall.length, [wall.start, wall.end].map(time)) {
                let point = between(wall.start, wall.end, fraction);
                self.beside((point, time(point)), probes);
            }
        });
        findings.add(self.each(legs.len(), &|index, probes| {
            let leg = &legs[index];
            fractions(leg.length(), leg.fronts()).for_each(|at| self.beside(leg.at(at), probes));
        }));
        findings
    }

    /// Adds the probes around a place, at the clear times nearest to its own.
    fn beside(&self, (point, time): (Coord, f64), probes: &mut Vec<Stretch>) {
        let Some(mark) = self.scene.mark(point) else { return };
        for time in self.timeline.beside(time) {
            probes.extend(self.scene.pieces_near(time, mark.along, self.radius));
        }
    }

    /// Judges the probes that `choose` adds for each of `count` items.
    fn each(&self, count: usize, choose: &(dyn Fn(usize, &mut Vec<Stretch>) + Sync)) -> Findings {
        let chunk = |chunk: usize| {
            let mut findings = Findings::default();
            let (mut probes, mut near, mut passes) = (Vec::new(), Vec::new(), Vec::new());
            for index in chunk * CHUNK..count.min((chunk + 1) * CHUNK) {
                choose(index, &mut probes);
                for probe in probes.drain(..) {
                    self.passes(&probe, &mut near, &mut passes);
                    findings.judge(self.scene, (self.model, self.clock), &probe, &passes);
                }
            }
            findings
        };
        let mut findings = Findings::default();
        // Each chunk's findings name many robots, so only some are held at once.
        for first in (0..count.div_ceil(CHUNK)).step_by(CHUNK) {
            let chunks = first..count.div_ceil(CHUNK).min(first + CHUNK);
            let parts: Vec<_> = chunks.into_par_iter().map(chunk).collect();
            parts.into_iter().for_each(|part| findings.add(part));
        }
        findings
    }

    /// Replaces `passes` with those through a probe, in order along it.
    fn passes(&self, probe: &Stretch, near: &mut Vec<u32>, passes: &mut Vec<Pass>) {
        let tolerance = (probe.length / 50.0).min(self.radius).max(probe.length / 2e3);
        let (line, error) = self.scene.polyline(probe, tolerance);
        self.tracks.near(
            &line,
            error + 2.0 * self.scene.allowance + self.scene.front_error(),
            near,
        );
        passes.clear();
        for leg in near.iter().map(|&leg| &self.tracks.legs[leg as usize]) {
            // No probe is at a waypoint's time, so two legs that meet there never both count.
            let [from, to] = leg.fronts();
            if (from..to).contains(&probe.time) {
                passes
                    .extend(Position::new(&leg.ends, probe.time).on(self.scene, probe, leg.robot));
            }
        }
        passes.sort_unstable_by(Pass::compare);
    }
}
