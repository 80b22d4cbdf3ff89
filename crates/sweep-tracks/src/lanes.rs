//! Finds when each lane of a lattice is needed.
//!
//! A whole lane is needed while it lies between two passes that are over a gap apart. A lane halfway
//! between two others is needed while those, or the passes between them, are. So no two neighbours
//! are ever more than a gap apart: the coarsest lane between them would be needed. On an even
//! lattice the work follows the number of lanes' ends, and otherwise their length.

use std::collections::BTreeMap;

use crate::band::{Band, Need, SLACK, crossing};
use crate::excess::positive_span;
use crate::lattice::Lattice;

/// Lanes are halved at most this often, which is far beyond the limit on tracks.
const DEEPEST: u32 = 30;
/// A span of time is halved at most this often in search of one in which the passes move steadily.
const FINEST: u32 = 16;
/// A band is cut at whole times, where drawn fronts bend, unless it holds more than this.
const MOST_WHOLE_TIMES: f64 = 1024.0;

/// A lane, and a span of time in which it is needed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Run {
    pub lane: f64,
    pub times: [f64; 2],
}

/// A time, and where along the front the passes then are.
#[derive(Clone, Copy)]
pub(crate) struct Station {
    time: f64,
    passes: [f64; 2],
}

/// The times in a band between which its passes move steadily, to within `tolerance`.
pub(crate) fn stations(band: &Band, tolerance: f64) -> Vec<Station> {
    if !matches!(band.need, Need::Lanes | Need::Ring) {
        return Vec::new();
    }
    let at = |time| Station { time, passes: band.passes(time) };
    let [start, end] = band.times;
    if band.schedule.is_linear() {
        return vec![at(start), at(end)];
    }
    let mut pending = vec![(at(end), 0)];
    let mut whole = end.ceil() - 1.0;
    while whole > start && end - start <= MOST_WHOLE_TIMES && whole.abs() < 1e15 {
        pending.push((at(whole), 0));
        whole -= 1.0;
    }
    let (mut last, mut stations) = (at(start), Vec::new());
    while let Some((next, depth)) = pending.pop() {
        let is_steady = [0.25, 0.5, 0.75].into_iter().all(|share: f64| {
            let truth = at(last.time + share * (next.time - last.time));
            (0..2).all(|side| {
                let steady = last.passes[side] + share * (next.passes[side] - last.passes[side]);
                distance(band, truth.time, steady, truth.passes[side]).abs() <= tolerance / 4.0
            })
        });
        if is_steady || depth == FINEST {
            stations.push(std::mem::replace(&mut last, next));
        } else {
            pending.extend([(next, depth + 1), (at(last.time.midpoint(next.time)), depth + 1)]);
        }
    }
    stations.push(last);
    stations
}

/// The length of the front from one place to another, negative if that is backwards.
fn distance(band: &Band, time: f64, from: f64, to: f64) -> f64 {
    match from.total_cmp(&to) {
        std::cmp::Ordering::Less => band.schedule.length(time, from, to),
        std::cmp::Ordering::Equal => 0.0,
        std::cmp::Ordering::Greater => -band.schedule.length(time, to, from),
    }
}

/// Adds the runs of one cell, whose bands come with their [`stations`].
pub(crate) fn add_runs(lattice: &Lattice, bands: &[(Band, Vec<Station>)], runs: &mut Vec<Run>) {
    // The lanes that lie well between the passes, from the first to one beyond the last, and since
    // when. They are not looked at again until a pass comes near.
    let (mut inner, mut since, mut now) = ([0_i64; 2], BTreeMap::new(), 0.0);
    let mut set_inner = |new: [i64; 2], [end, start]: [f64; 2], runs: &mut Vec<Run>| {
        for lane in without(inner, new) {
            runs.extend(
                since.remove(&lane).map(|since| Run { lane: lane as f64, times: [since, end] }),
            );
        }
        since.extend(without(new, inner).map(|lane| (lane, start)));
        inner = new;
    };
    for (band, stations) in bands {
        if stations.is_empty() {
            set_inner([0; 2], [now; 2], runs);
        }
        for pair in stations.windows(2) {
            let step = Step { band, lattice, ends: [pair[0], pair[1]] };
            let [lower, upper] =
                [0, 1].map(|side| step.ends.map(|end| lattice.lane(end.passes[side])));
            let all =
                [lower[0].min(lower[1]).floor() as i64, upper[0].max(upper[1]).floor() as i64 + 1];
            let safe = [
                lower[0].max(lower[1]).floor() as i64 + 2,
                upper[0].min(upper[1]).ceil() as i64 - 1,
            ];
            let safe = if safe[0] < safe[1] { safe } else { [0; 2] };
            set_inner(safe, [now, pair[0].time], runs);
            without(all, safe).for_each(|lane| step.add_whole(lane as f64, runs));
            if !lattice.is_even {
                (all[0]..all[1])
                    .for_each(|lane| step.add_halves([lane as f64, lane as f64 + 1.0], 0, runs));
            }
            now = pair[1].time;
        }
        // Runs that go on from one step to the next would otherwise fill the memory.
        if runs.len() > 4096 && runs.len() > runs.capacity() / 8 * 7 {
            join(lattice, runs, 0.0);
            runs.reserve(runs.len());
        }
    }
    set_inner([0; 2], [now; 2], runs);
}

/// The numbers in one half-open range that are not in another.
fn without(range: [i64; 2], other: [i64; 2]) -> impl Iterator<Item = i64> {
    (range[0]..range[1].min(other[0])).chain(range[0].max(other[1])..range[1])
}

/// Joins the runs of each lane that lie within `instant` of each other.
pub(crate) fn join(lattice: &Lattice, runs: &mut Vec<Run>, instant: f64) {
    for run in runs.iter_mut() {
        run.lane = lattice.lap.map_or(run.lane, |lap| run.lane.rem_euclid(lap)) + 0.0;
    }
    runs.sort_unstable_by(|a, b| a.lane.total_cmp(&b.lane).then(a.times[0].total_cmp(&b.times[0])));
    runs.dedup_by(|next, run| {
        let goes_on = next.lane == run.lane && next.times[0] <= run.times[1] + instant;
        if goes_on {
            run.times[1] = run.times[1].max(next.times[1]);
        }
        goes_on
    });
}

/// The time from one station to the next.
struct Step<'a> {
    band: &'a Band<'a>,
    lattice: &'a Lattice,
    ends: [Station; 2],
}

impl Step<'_> {
    /// The part of `times` in which a length is positive, if it changes sign at most once.
    fn narrow(&self, times: [f64; 2], length: &dyn Fn(Station) -> f64) -> Option<[f64; 2]> {
        let (values, slack) = (self.ends.map(length), SLACK * self.band.spacing.gap());
        if values[0].max(values[1]) <= slack {
            return None;
        }
        if values[0].min(values[1]) >= -slack {
            return Some(times);
        }
        let at = |time| length(Station { time, passes: self.band.passes(time) });
        let zero = crossing(self.band.schedule, self.ends.map(|end| end.time), values, &at);
        let times = if values[0] > 0.0 {
            [times[0], times[1].min(zero)]
        } else {
            [times[0].max(zero), times[1]]
        };
        (times[0] < times[1]).then_some(times)
    }

    fn whole(&self) -> [f64; 2] {
        self.ends.map(|end| end.time)
    }

    fn between_passes(&self, times: [f64; 2], lane: f64) -> Option<Run> {
        if self.band.need == Need::Ring {
            return Some(Run { lane, times });
        }
        let along = self.lattice.along(lane);
        let times = self.narrow(times, &|at| distance(self.band, at.time, at.passes[0], along))?;
        let times = self.narrow(times, &|at| distance(self.band, at.time, along, at.passes[1]))?;
        Some(Run { lane, times })
    }

    fn add_whole(&self, lane: f64, runs: &mut Vec<Run>) {
        runs.extend(self.between_passes(self.whole(), lane));
    }

    /// Adds the lanes that are needed between two.
    fn add_halves(&self, lanes: [f64; 2], depth: u32, runs: &mut Vec<Run>) {
        let [from, to] = lanes.map(|lane| self.lattice.along(lane));
        let widest = (1.0 + SLACK) * self.band.spacing.gap();
        let excess = |time| {
            // A pass that lies between the two lanes takes the place of one.
            let passes = (self.band.need != Need::Ring).then(|| self.band.passes(time));
            let [lower, upper] = passes.unwrap_or([from, to]);
            distance(self.band, time, from.max(lower), to.min(upper)) - widest
        };
        let Some(times) = positive_span(self.whole(), &excess).filter(|_| depth < DEEPEST) else {
            return;
        };
        let middle = lanes[0].midpoint(lanes[1]);
        runs.extend(self.between_passes(times, middle));
        self.add_halves([lanes[0], middle], depth + 1, runs);
        self.add_halves([middle, lanes[1]], depth + 1, runs);
    }
}
