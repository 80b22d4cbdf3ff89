//! Uses the robots beyond the smallest team to shorten the mission.
//!
//! A region's timetable is only ever replaced by a shorter one.

use sweep_team::Solver;

use super::{Planner, Region};
use crate::progress::Progress;
use crate::timetable::Timetable;
use crate::{Error, limits, on_front};

pub(super) fn shorten(
    planner: &Planner,
    regions: &[Region],
    timetables: &mut [Timetable],
    fleet: u64,
    progress: Progress,
) -> Result<(), Error> {
    let problem = planner.problem;
    let solver = Solver::with_graph(&problem.cells, &problem.flow_graph);
    let Some(last) = last_to_end(timetables) else { return Ok(()) };
    // With no robot to spare, only a region that needs no more to stay on the front can gain.
    if timetables.iter().map(fielded).sum::<u64>() == fleet
        && regions[last].graph.team(solver.on_front(problem.spacing)?.cell_robots())
            > fielded(&timetables[last])
    {
        return Ok(());
    }
    let allocation = solver.on_front_with_least_travel(problem.spacing)?;
    let cell_robots = allocation.cell_robots();
    let levels = limits::check_team(allocation.robots().into())
        .and_then(|()| on_front::levels(problem, cell_robots))
        .ok();
    let mut prospects = Vec::new();
    for (region, timetable) in regions.iter().zip(&mut *timetables) {
        let mut on_front = levels.and_then(|levels| {
            on_front::timetable(
                problem,
                &region.graph,
                cell_robots,
                levels,
                progress.part(0.0, 0.0),
            )
            .ok()
        });
        let (least, most) = (fielded(timetable), region.graph.team(cell_robots));
        let on_front_time = on_front.as_ref().map_or(0.0, |timetable| timetable.span[1]);
        keep_shorter(timetable, on_front.take_if(|_| most <= least));
        let slowest = timetable.span[1];
        // With enough robots, redeployment often beats the front, where robots are dragged along.
        let fastest = if most > least { on_front_time.min(slowest) / 2.0 } else { slowest };
        prospects.push(Prospect { least, most, slowest, fastest, on_front, tried: least });
    }

    let shares = shares(&prospects, fleet);
    for (at, region) in regions.iter().enumerate() {
        let progress = progress.part(0.1, 0.9).part(region.share[0], region.share[1]);
        prospects[at].try_fleet(planner, region, shares[at], &mut timetables[at], progress)?;
    }
    // The shares rest on a guess, so what is left over goes to whichever region now ends last.
    let mut left = fleet - timetables.iter().map(fielded).sum::<u64>();
    while let Some(at) = last_to_end(timetables) {
        let available = left + fielded(&timetables[at]);
        let robots = available.min(prospects[at].most);
        if robots <= prospects[at].tried {
            break;
        }
        let progress = progress.part(0.9, 0.9);
        prospects[at].try_fleet(planner, &regions[at], robots, &mut timetables[at], progress)?;
        left = available - fielded(&timetables[at]);
    }
    Ok(())
}

/// What more robots could do for a region.
struct Prospect {
    /// Its team with redeployment and without, and a guess at how long it takes with each.
    least: u64,
    most: u64,
    slowest: f64,
    fastest: f64,
    on_front: Option<Timetable>,
    /// The largest fleet tried so far.
    tried: u64,
}

impl Prospect {
    /// A guess at the robots that finish within a duration: waiting falls as one over the fleet.
    fn robots_for(&self, duration: f64) -> u64 {
        if duration >= self.slowest || self.most <= self.least {
            return self.least;
        }
        let share = ((duration - self.fastest) / (self.slowest - self.fastest)).max(0.0);
        let inverse = share / self.least as f64 + (1.0 - share) / self.most as f64;
        (inverse.recip().ceil() as u64).clamp(self.least, self.most)
    }

    fn try_fleet(
        &mut self,
        planner: &Planner,
        region: &Region,
        robots: u64,
        best: &mut Timetable,
        progress: Progress,
    ) -> Result<(), Error> {
        if robots <= self.tried {
            return Ok(());
        }
        self.tried = robots;
        // Spare robots either wait in the pieces that will need them, or are on their way.
        let spare = robots - self.least;
        let mut batches: Vec<u32> = [spare / 4, spare]
            .map(|held| region.demands.largest_batch(&region.graph, self.least + held))
            .into();
        batches.dedup();
        for (at, &batch) in batches.iter().enumerate() {
            let [from, to] = [at, at + 1].map(|at| at as f64 / batches.len() as f64);
            match planner.timetable(region, robots, batch, progress.part(from, to)) {
                Err(Error::TooManyWaypoints { .. }) => (),
                timetable => keep_shorter(best, Some(timetable?)),
            }
        }
        keep_shorter(best, self.on_front.take_if(|_| robots >= self.most));
        Ok(())
    }
}

/// Each region's robots, such that all are expected to end as early as the fleet allows.
fn shares(prospects: &[Prospect], fleet: u64) -> Vec<u64> {
    let robots = |duration: f64| prospects.iter().map(move |region| region.robots_for(duration));
    let mut short = prospects.iter().map(|region| region.fastest).fold(0.0, f64::max);
    let mut enough = prospects.iter().map(|region| region.slowest).fold(0.0, f64::max);
    for _ in 0..64 {
        let middle = short.midpoint(enough);
        if robots(middle).sum::<u64>() <= fleet { enough = middle } else { short = middle }
    }
    robots(enough).collect()
}

fn keep_shorter(best: &mut Timetable, other: Option<Timetable>) {
    if let Some(other) = other.filter(|other| other.span[1] < best.span[1]) {
        *best = other;
    }
}

fn last_to_end(timetables: &[Timetable]) -> Option<usize> {
    (0..timetables.len()).max_by(|&a, &b| timetables[a].span[1].total_cmp(&timetables[b].span[1]))
}

fn fielded(timetable: &Timetable) -> u64 {
    timetable.robots.len() as u64
}
