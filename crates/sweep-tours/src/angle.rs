//! Chooses among sweeps of one map, as at different angles, by the length of the mission.

use gbd_decomp::Decomposition;
use sensing::{Sensor, Spacing};
use sweep_support::threads;

use crate::draft::Effort;
use crate::goal::Sought;
use crate::planner::in_thousandths;
use crate::{Error, TimedTours, TourGoal, TourPlanner};

/// How many sweeps get quick tours, and how many of those thorough ones, on a small map.
const FINALISTS: [usize; 2] = [12, 2];
/// On a map of more vertices than this, proportionally fewer do.
const SMALL_MAP: usize = 2000;

impl TourPlanner<'_> {
    /// Of this planner's sweep and `count` others of the same map, the one that best meets a goal:
    /// its number, unless it is this one, and its tours. `decompose` gives each of the others, or
    /// `None` to pass it over.
    ///
    /// All are ranked by their tracks, the best get quick tours, and the best of those thorough
    /// ones. The result is never worse than this planner's own.
    ///
    /// # Errors
    /// As [`plan`](Self::plan), if that fails for every sweep.
    pub fn best_sweep(
        &self,
        (count, decompose): (usize, &(dyn Fn(usize) -> Option<Decomposition> + Sync)),
        sensor: &dyn Sensor,
        goal: TourGoal,
        progress: &dyn Fn(u64, u64),
    ) -> Result<(Option<usize>, TimedTours), Error> {
        let progress = in_thousandths(progress);
        let own = self.search(sensor, goal, Effort::Thorough, &|share| progress(0.2 * share));
        // The others are compared at the probability and the fleet that this sweep arrives at.
        let (probability, robots) = match (goal.0, &own) {
            (_, Err(error)) if !error.is_no_plan() => return Err(error.clone()),
            (Sought::Duration { probability, robots }, _) => (probability, robots),
            (Sought::Probability { robots, .. }, Ok(tours)) => (tours.probability(), robots),
            (Sought::Probability { robots, .. }, _) => (1e-4, robots),
            (Sought::Fleet { probability, .. }, Ok(tours)) => {
                (probability, tours.routes().robot_count() as u64)
            }
            (Sought::Fleet { probability, .. }, Err(Error::TooLate { robots, .. })) => {
                (probability, *robots)
            }
            (Sought::Fleet { probability, .. }, _) => (probability, 1),
        };
        let spacing = Spacing::new(sensor, probability)?;
        let shrink = self.cells.space().vertex_count().div_ceil(SMALL_MAP);
        let [quick, thorough] = FINALISTS.map(|finalists| finalists.div_ceil(shrink));
        let keep_best =
            |numbers: Vec<usize>,
             keep: usize,
             [from, to]: [f64; 2],
             score: &(dyn Fn(TourPlanner) -> Option<f64> + Sync)| {
                let mut scored = Vec::new();
                for (batch, some) in numbers.chunks(8).enumerate() {
                    progress(from + (to - from) * (8 * batch) as f64 / numbers.len() as f64);
                    let score = |&number| Some((score(self.on(&decompose(number)?))?, number));
                    scored.extend(threads::map(some, score).into_iter().flatten());
                }
                scored.sort_by(|a, b| a.0.total_cmp(&b.0));
                scored.into_iter().take(keep).map(|scored| scored.1).collect()
            };
        let ranked = keep_best((0..count).collect(), quick.max(2), [0.2, 0.3], &|planner| {
            planner.track_time(spacing)
        });
        let finalists: Vec<usize> = keep_best(ranked, thorough, [0.3, 0.6], &|planner| {
            let tours = planner.tours((probability, spacing), robots, Effort::Quick, &|_| ());
            tours.ok().map(|tours| tours.routes().duration())
        });
        let mut best = own.map(|tours| (None, tours));
        for (rank, &number) in finalists.iter().enumerate() {
            let progress =
                |share| progress(0.6 + 0.4 * (rank as f64 + share) / finalists.len() as f64);
            let found = decompose(number).and_then(|cells| {
                self.on(&cells).search(sensor, goal, Effort::Thorough, &progress).ok()
            });
            let is_better = |tours: &TimedTours| {
                best.as_ref().map_or(true, |best| merit(goal, tours) < merit(goal, &best.1))
            };
            if let Some(tours) = found.filter(is_better) {
                best = Ok((Some(number), tours));
            }
        }
        best
    }

    fn on<'b>(&self, cells: &'b Decomposition) -> TourPlanner<'b> {
        TourPlanner { cells, site: self.site.clone(), tolerance: self.tolerance }
    }

    /// The time of the tracks alone, with a step of one gap after each.
    fn track_time(&self, spacing: Spacing) -> Option<f64> {
        let pace = &self.site.pace;
        let time = |track: &sweep_tracks::Track| {
            let points: Vec<_> = track.marks().iter().map(|mark| mark.point).collect();
            pace.path(&points) + pace.run(spacing.gap().min(self.site.size))
        };
        Some(sweep_tracks::tracks(self.cells, spacing, self.tolerance).ok()?.iter().map(time).sum())
    }
}

/// Less is better. Durations that differ only by rounding are equal.
fn merit(goal: TourGoal, tours: &TimedTours) -> (f64, f32) {
    let sought = match goal.0 {
        Sought::Duration { .. } => 0.0,
        Sought::Fleet { .. } => tours.routes().robot_count() as f64,
        Sought::Probability { .. } => -tours.probability(),
    };
    (sought, tours.routes().duration() as f32)
}
