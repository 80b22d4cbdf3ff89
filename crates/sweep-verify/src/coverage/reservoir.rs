//! Collects the passes through a sample of probes, as routes stream past.

use rayon::prelude::*;
use sweep_plan::{Clock, Model, RobotId, Waypoint};

use super::Findings;
use super::pass::{Pass, Position, front};
use super::sample::{Sample, hash};
use crate::geometry::{Bounds, BoxTree, Scene, Stretch};

/// So many probes, next to each other in time, share an index by place.
const SLAB: usize = 512;
/// How many passes are kept, at an effort of 1.
const PASSES: f64 = 5e6;

/// The passes so far, each with the number of its probe.
///
/// When they outgrow the budget, probes are dropped by priority sampling: at random, and the more
/// likely the more robots they hold. So the small cells, where one missing robot is a hole, are the
/// last to go.
pub(crate) struct Reservoir {
    sample: Sample,
    passes: Vec<(u32, Pass)>,
    dropped: Vec<bool>,
    counts: Vec<u32>,
    slabs: Vec<BoxTree>,
    budget: usize,
    /// A probe with no more robots than this is sure to be kept.
    threshold: f64,
}

impl Reservoir {
    pub fn new(scene: &Scene, sample: Sample, effort: f64) -> Self {
        let bounds = |probe: &Stretch| {
            let (line, error) = scene.polyline(probe, probe.length / 50.0);
            Bounds::around(line).padded(error + 2.0 * scene.allowance)
        };
        let index = |slab: &[Stretch]| BoxTree::new(slab.iter().map(bounds));
        Self {
            passes: Vec::new(),
            dropped: vec![false; sample.probes.len()],
            counts: vec![0; sample.probes.len()],
            slabs: sample.probes.par_chunks(SLAB).map(index).collect(),
            budget: (PASSES * effort) as usize,
            threshold: f64::INFINITY,
            sample,
        }
    }

    /// The passes of one robot through the probes that are still kept.
    pub fn passes(&self, scene: &Scene, robot: RobotId, route: &[Waypoint]) -> Vec<(u32, Pass)> {
        let mut found = Vec::new();
        let goes_on = |a: &Waypoint, b: &Waypoint| a.front().is_some() && a.front() <= b.front();
        for run in route.chunk_by(goes_on).filter(|run| run.len() > 1) {
            self.follow(scene, robot, Run(run), &mut found);
        }
        found
    }

    pub fn add(&mut self, passes: Vec<(u32, Pass)>) {
        for pass in passes {
            let probe = pass.0 as usize;
            self.counts[probe] += 1;
            self.dropped[probe] |= self.weight(probe) > self.threshold;
            if !self.dropped[probe] {
                self.passes.push(pass);
            }
        }
        if self.passes.len() > self.budget {
            self.thin_out();
        }
    }

    /// Judges the probes that are kept.
    pub fn findings(mut self, scene: &Scene, rules: (Model, Clock)) -> Findings {
        self.passes.retain(|pass| !self.dropped[pass.0 as usize]);
        self.passes.par_sort_unstable_by(|a, b| a.0.cmp(&b.0).then_with(|| a.1.compare(&b.1)));
        let mut findings = Findings::default();
        findings.fronts = self.sample.fronts;
        let (mut rest, mut own) = (self.passes.into_iter().peekable(), Vec::new());
        for (probe, id) in self.sample.probes.iter().zip(0..) {
            if !self.dropped[id as usize] {
                own.clear();
                own.extend(std::iter::from_fn(|| Some(rest.next_if(|next| next.0 == id)?.1)));
                findings.judge(scene, rules, probe, &own);
            }
        }
        findings
    }

    fn weight(&self, probe: usize) -> f64 {
        f64::from(self.counts[probe]) * (f64::from(hash(probe as u32)) + 1.0) / 2_f64.powi(32)
    }

    fn thin_out(&mut self) {
        let kept = (0..self.counts.len()).filter(|&probe| !self.dropped[probe]);
        let mut weights: Vec<_> = kept.map(|probe| (self.weight(probe), probe)).collect();
        weights.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let mut total = 0;
        for (weight, probe) in weights {
            total += self.counts[probe] as usize;
            if total > self.budget / 3 * 2 {
                self.threshold = self.threshold.min(weight);
                self.dropped[probe] = true;
            }
        }
        self.passes.retain(|pass| !self.dropped[pass.0 as usize]);
    }

    fn follow(&self, scene: &Scene, robot: RobotId, run: Run, found: &mut Vec<(u32, Pass)>) {
        let probes = &self.sample.probes;
        let before = |time: f64| probes.partition_point(|probe| probe.time < time);
        let during = before(front(&run.0[0]))..before(front(&run.0[run.0.len() - 1]));
        if during.is_empty() {
            return;
        }
        for slab in during.start / SLAB..during.end.div_ceil(SLAB) {
            let range = during.start.max(slab * SLAB)..during.end.min((slab + 1) * SLAB);
            let times = [probes[range.start].time, probes[range.end - 1].time];
            let part = Run(&run.0[run.leg(times[0])..run.leg(times[1]) + 2]);
            let inner = part.0[1..part.0.len() - 1].iter().map(Waypoint::point);
            let around = Bounds::around(inner.chain(times.map(|time| part.position(time).point)));
            self.slabs[slab].for_each(&around, |index, bounds| {
                let probe = slab * SLAB + index as usize;
                if !range.contains(&probe) || self.dropped[probe] {
                    return;
                }
                let position = part.position(probes[probe].time);
                if bounds.meets(&Bounds { min: position.point, max: position.point })
                    && let Some(pass) = position.on(scene, &probes[probe], robot)
                {
                    found.push((probe as u32, pass));
                }
            });
        }
    }
}

/// Waypoints on the front, which never falls.
#[derive(Clone, Copy)]
struct Run<'a>(&'a [Waypoint]);

impl<'a> Run<'a> {
    /// The searching leg that holds a time, which is from the run's first and before its last.
    fn leg(self, time: f64) -> usize {
        self.0.partition_point(|waypoint| front(waypoint) <= time) - 1
    }

    fn position(self, time: f64) -> Position<'a> {
        Position::new(&self.0[self.leg(time)..][..2], time)
    }
}
