//! From two of probability, fleet and deadline to the third.
//!
//! The third is found by bisection on quick tours, and then confirmed with thorough ones. Routing
//! is a heuristic, so durations are only roughly monotone; what is returned always meets the goal.

use std::cell::Cell;
use std::collections::BTreeMap;

use sensing::{Sensor, Spacing};

use crate::draft::Effort;
use crate::site::Rule;
use crate::{Error, TimedTours, TourPlanner};

/// A probability that is sought is a whole number of these parts of 1.
const PARTS: u64 = 10_000;
/// The largest fleet that is tried for a deadline.
const MOST_ROBOTS: u64 = 4096;
/// How many thorough tours a search may make after its first.
const CONFIRMATIONS: u32 = 3;

/// Two of probability, fleet and deadline.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TourGoal(pub(crate) Sought);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Sought {
    Duration { probability: f64, robots: u64 },
    Fleet { probability: f64, deadline: f64 },
    Probability { robots: u64, deadline: f64 },
}

impl TourGoal {
    /// A short mission for a fleet. Robots that would not shorten it stay at home.
    pub fn quickest(probability: f64, robots: u64) -> Self {
        Self(Sought::Duration { probability, robots })
    }

    /// A small fleet that finishes within so many seconds.
    pub fn fewest_robots(probability: f64, deadline: f64) -> Self {
        Self(Sought::Fleet { probability, deadline })
    }

    /// A high probability, to four decimals, for a fleet that finishes within so many seconds.
    pub fn best_probability(robots: u64, deadline: f64) -> Self {
        Self(Sought::Probability { robots, deadline })
    }
}

/// Makes tours at a step of a search and with an effort. Higher steps give quicker tours.
type Trial<'a> = dyn Fn(u64, Effort) -> Result<TimedTours, Error> + 'a;

impl TourPlanner<'_> {
    pub(crate) fn search(
        &self,
        sensor: &dyn Sensor,
        goal: TourGoal,
        effort: Effort,
        progress: &dyn Fn(f64),
    ) -> Result<TimedTours, Error> {
        let spaced =
            |probability| Spacing::new(sensor, probability).map(|spacing| (probability, spacing));
        // How many trials it takes is not known, so each is shown as a part of what is left.
        let left = Cell::new(1.0);
        let trial = |guarantee, robots, effort| {
            let part = left.get() * if effort == Effort::Quick { 0.05 } else { 0.4 };
            let done = 1.0 - left.replace(left.get() - part);
            self.tours(guarantee, robots, effort, &|share| progress(done + share * part))
        };
        match goal.0 {
            Sought::Duration { probability, robots } => {
                self.tours(spaced(probability)?, robots, effort, progress)
            }
            Sought::Fleet { probability, deadline } => {
                Rule::Deadline.require(deadline)?;
                let guarantee = spaced(probability)?;
                let fewest = (self.least_time(guarantee.1) / deadline * (1.0 - 1e-9)).ceil() as u64;
                let steps = [fewest.clamp(1, MOST_ROBOTS), MOST_ROBOTS];
                Search::new(&|robots, effort| trial(guarantee, robots, effort), deadline)
                    .doubling(steps, effort)
            }
            Sought::Probability { robots, deadline } => {
                Rule::Deadline.require(deadline)?;
                let guarantee = |step: u64| spaced((PARTS - step) as f64 / PARTS as f64);
                let may_do = |step| {
                    guarantee(step)
                        .is_ok_and(|own| self.least_time(own.1) <= deadline * robots as f64)
                };
                let steps = [first_where([0, PARTS - 1], may_do), PARTS - 1];
                Search::new(&|step, effort| trial(guarantee(step)?, robots, effort), deadline)
                    .bisecting(steps, effort)
            }
        }
    }

    /// A time that all robots together cannot go below.
    fn least_time(&self, spacing: Spacing) -> f64 {
        // Every track sees a strip at most one gap wide.
        let floor = sweep_tracks::floor(self.cells, spacing)
            .unwrap_or(self.cells.space().area() / spacing.gap());
        floor / self.site.pace.speed
    }
}

/// The first of a range that passes a test that later ones pass too, or else its last.
fn first_where([mut low, mut high]: [u64; 2], mut test: impl FnMut(u64) -> bool) -> u64 {
    while low < high {
        let middle = low.midpoint(high);
        if test(middle) { high = middle } else { low = middle + 1 }
    }
    high
}

/// Looks for the lowest step whose tours meet a deadline.
struct Search<'a> {
    trial: &'a Trial<'a>,
    deadline: f64,
    quick: BTreeMap<u64, Result<TimedTours, Error>>,
}

impl<'a> Search<'a> {
    fn new(trial: &'a Trial<'a>, deadline: f64) -> Self {
        Self { trial, deadline: deadline * (1.0 + 1e-12), quick: BTreeMap::new() }
    }

    /// The duration of quick tours: infinite if there are none.
    fn duration(&mut self, step: u64) -> f64 {
        let tours = self.quick.entry(step).or_insert_with(|| (self.trial)(step, Effort::Quick));
        tours.as_ref().map_or(f64::INFINITY, |tours| tours.routes().duration())
    }

    /// For a range whose high steps are costly to try: doubles until the deadline is met or
    /// doubling no longer helps.
    fn doubling(mut self, [first, last]: [u64; 2], effort: Effort) -> Result<TimedTours, Error> {
        let (mut step, mut before) = (first, f64::INFINITY);
        while step < last && self.duration(step) > self.deadline {
            if let Some(Err(error)) = self.quick.get(&step)
                && !matches!(error, Error::TooFewForRegions { .. } | Error::TooFewForBases { .. })
            {
                return Err(error.clone());
            }
            if self.duration(step) > 0.98 * before {
                break;
            }
            (before, step) = (self.duration(step), (2 * step).min(last));
        }
        self.bisecting([first, step], effort)
    }

    fn bisecting(mut self, [first, last]: [u64; 2], effort: Effort) -> Result<TimedTours, Error> {
        let deadline = self.deadline;
        let lowest = |search: &mut Self, last, time: f64| match search.duration(first) <= time {
            true => first,
            false => first_where([first, last], |step| search.duration(step) <= time),
        };
        let mut step = lowest(&mut self, last, deadline);
        let quick = self.duration(step);
        let mut best =
            self.quick.get(&step).cloned().unwrap_or_else(|| (self.trial)(step, Effort::Quick))?;
        if effort == Effort::Thorough {
            let thorough = (self.trial)(step, effort)?;
            let gain = quick / thorough.routes().duration();
            best = if gain >= 1.0 || thorough.routes().duration() <= deadline {
                thorough
            } else {
                best
            };
            // Thorough tours are quicker, so a lower step may do. One below is always worth a try.
            let hope =
                lowest(&mut self, step, deadline * gain.max(1.0)).min(step.saturating_sub(1));
            let (mut low, mut next) = (first, hope.max(first));
            for _ in 0..CONFIRMATIONS {
                if low >= step || best.routes().duration() > deadline {
                    break;
                }
                match (self.trial)(next, effort) {
                    Ok(tours) if tours.routes().duration() <= deadline => {
                        (best, step) = (tours, next)
                    }
                    _ => low = next + 1,
                }
                next =
                    if low > hope { low.midpoint(step) } else { step.saturating_sub(1).max(low) };
            }
        }
        if best.routes().duration() <= deadline {
            return Ok(best);
        }
        let found = self.quick.values().flatten().chain([&best]).map(TimedTours::routes);
        let quickest =
            found.min_by(|a, b| a.duration().total_cmp(&b.duration())).unwrap_or(best.routes());
        Err(Error::TooLate { duration: quickest.duration(), robots: quickest.robot_count() as u64 })
    }
}
