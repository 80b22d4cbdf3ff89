//! The model in which robots may leave the front.

use gbd_decomp::{CellId, Decomposition};
use sensing::Spacing;
use sweep_geom::RegionId;

use crate::demand::length_from;
use crate::{Error, busiest};

/// The fewest robots when they may leave the front: what each region needs at its busiest.
#[derive(Clone, Debug, PartialEq)]
pub struct Redeployment {
    robots: u64,
    peaks: Vec<Peak>,
}

/// A region's busiest moment, which proves that it needs its robots.
///
/// A plan holds a copy, `sweep_plan::Moment`, so that the verifier need not depend on this crate.
#[derive(Clone, Debug, PartialEq)]
pub struct Peak {
    region: RegionId,
    time: f64,
    robots: u64,
    pieces: Vec<(CellId, f64)>,
}

impl Redeployment {
    /// The size of the team.
    pub fn robots(&self) -> u64 {
        self.robots
    }

    /// Each region's busiest moment, in the order of the regions.
    pub fn peaks(&self) -> &[Peak] {
        &self.peaks
    }

    /// Confirms each peak from the lengths of the pieces at its moment.
    pub(crate) fn check(&self, cells: &Decomposition, spacing: Spacing) -> Result<(), Error> {
        for peak in &self.peaks {
            let mut needed = 0_u64;
            for &(cell, length) in &peak.pieces {
                needed =
                    needed.saturating_add(spacing.robots(length, cells.cell(cell).is_closed())?);
            }
            if needed != peak.robots {
                let Peak { time, robots, .. } = peak;
                return Err(Error::Unproven(format!(
                    "the front at time {time} needs {needed} robots, not {robots}"
                )));
            }
        }
        Ok(())
    }
}

impl Peak {
    /// The region.
    pub fn region(&self) -> RegionId {
        self.region
    }

    /// The schedule's time.
    pub fn time(&self) -> f64 {
        self.time
    }

    /// The robots that the region needs.
    pub fn robots(&self) -> u64 {
        self.robots
    }

    /// The region's cells on the front then, with their lengths.
    pub fn pieces(&self) -> &[(CellId, f64)] {
        &self.pieces
    }
}

pub(crate) fn solve(cells: &Decomposition, spacing: Spacing) -> Result<Redeployment, Error> {
    let moments = cells.space().regions().zip(busiest::moments(cells, spacing)?);
    let mut peaks: Vec<Peak> = moments
        .map(|(region, (time, robots))| Peak { region, time, robots, pieces: Vec::new() })
        .collect();
    for cell in cells.cells() {
        let peak = &mut peaks[cell.region().index()];
        peak.pieces.extend(length_from(cell, peak.time).map(|length| (cell.id(), length)));
    }
    let robots = peaks.iter().try_fold(0_u64, |sum, peak| sum.checked_add(peak.robots));
    Ok(Redeployment {
        robots: robots.filter(|&robots| robots < u64::MAX).ok_or(Error::TooLarge)?,
        peaks,
    })
}
