//! Chooses the heading of a linear sweep, or the first ray of a radial one.
//!
//! This is a grid search with one refinement, at one decomposition and solve for each angle. The team is
//! a step function of the angle, so there is no gradient to follow.

use std::collections::BTreeMap;

use gbd_decomp::Decomposition;
use rayon::prelude::*;
use sensing::{Sensor, Spacing};
use sweep_geom::FreeSpace;

use crate::{Error, Model, Solver};

/// What a plan is to achieve.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Goal {
    /// The fewest robots that guarantee this probability.
    Probability(f64),
    /// The highest probability that this many robots guarantee.
    Fleet(u64),
}

/// How many directions of walls are tried.
const MAIN_WALLS: usize = 8;

/// Angles are tried this many at a time. It is fixed, so that threads cannot change the result.
const BATCH: usize = 16;

/// How good an angle is. Less is better.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Score {
    minus_probability: f64,
    /// The team or, where a fleet is too small, the smallest that would do.
    robots: u64,
}

/// The angle in degrees at which `decompose` best meets a goal.
///
/// It tries every whole degree below `period`, the directions along and across the main walls, and
/// tenths of a degree beside the best of those. Of equals, the first in that order wins. `progress`
/// is told how many angles are done, and how many there are.
///
/// # Errors
/// If a sweep fails, or the probability cannot be reached. A fleet that is too small at every angle
/// gets the angle at which it comes nearest.
pub fn best_angle(
    space: &FreeSpace,
    period: u16,
    decompose: impl Fn(f64) -> Result<Decomposition, Error> + Sync,
    (model, sensor, goal): (Model, &(dyn Sensor + Sync), Goal),
    progress: &dyn Fn(u64, u64),
) -> Result<f64, Error> {
    let score = |angle: f64, best: Option<Score>| {
        let cells = decompose(angle)?;
        let solver = Solver::new(&cells);
        let robots = |probability: f64| solver.robots(model, Spacing::new(sensor, probability)?);
        let fleet = match goal {
            Goal::Probability(probability) => {
                return Ok(Some(Score {
                    minus_probability: -probability,
                    robots: robots(probability)?,
                }));
            }
            Goal::Fleet(fleet) => fleet,
        };
        // One solve shows that most angles cannot even match the best so far.
        if let Some(best) = best.filter(|best| best.robots <= fleet)
            && robots(-best.minus_probability)? > fleet
        {
            return Ok(None);
        }
        match solver.best_probability(model, sensor, fleet) {
            Ok(probability) => {
                Ok(Some(Score { minus_probability: -probability, robots: robots(probability)? }))
            }
            Err(Error::FleetTooSmall { smallest, .. }) => {
                Ok(Some(Score { minus_probability: 0.0, robots: smallest }))
            }
            Err(error) => Err(error),
        }
    };
    let mut angles: Vec<f64> = (0..period).map(f64::from).collect();
    let quarters =
        |wall: f64| (0..period / 90).map(move |quarter| wall + 90.0 * f64::from(quarter));
    angles.extend(
        main_walls(space).into_iter().filter(|wall| wall.fract() != 0.0).flat_map(quarters),
    );
    let tenths = (-9..=9).filter(|&tenth| tenth != 0);
    let (mut done, total) = (0, (angles.len() + tenths.clone().count()) as u64);
    let mut try_all = |angles: &[f64], mut best: Option<(Score, f64)>| {
        for batch in angles.chunks(BATCH) {
            let so_far = best.map(|best| best.0);
            let scores: Vec<Result<_, Error>> =
                batch.par_iter().map(|&angle| score(angle, so_far)).collect();
            for (found, &angle) in scores.into_iter().zip(batch) {
                if let Some(found) = found?.filter(|found| best.is_none_or(|best| *found < best.0))
                {
                    best = Some((found, angle));
                }
            }
            done += batch.len() as u64;
            progress(done, total);
        }
        Ok::<_, Error>(best)
    };
    let best = try_all(&angles, None)?;
    let middle = best.map_or(0.0, |best| (best.1 * 10.0).round());
    let beside =
        tenths.map(|tenth| (middle + f64::from(tenth)).rem_euclid(f64::from(period) * 10.0) / 10.0);
    Ok(try_all(&beside.collect::<Vec<_>>(), best)?.map_or(0.0, |best| best.1))
}

/// The directions, in degrees in `[0, 90)`, that the most wall runs along or across.
pub fn main_walls(space: &FreeSpace) -> Vec<f64> {
    // For each quarter of a degree: the length of its walls, and its longest with its direction.
    let mut bins: BTreeMap<u16, (f64, f64, f64)> = BTreeMap::new();
    for wall in space.rings().flat_map(|ring| ring.points().windows(2)) {
        let way = wall[1] - wall[0];
        let (length, angle) =
            (way.x.hypot(way.y), way.y.atan2(way.x).to_degrees().rem_euclid(90.0) % 90.0);
        let bin = bins.entry((angle * 4.0).round() as u16 % 360).or_default();
        bin.0 += length;
        if length > bin.1 {
            (bin.1, bin.2) = (length, angle);
        }
    }
    let mut bins: Vec<_> = bins.into_values().collect();
    bins.sort_by(|a, b| b.0.total_cmp(&a.0));
    bins.iter().take(MAIN_WALLS).map(|bin| bin.2).collect()
}
