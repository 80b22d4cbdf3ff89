use std::sync::Arc;

use crate::{chance::Chance, error::SensorError, model::LARGEST};

/// Measured `(range, probability)` rows, joined by straight lines.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Table {
    rows: Arc<[(f64, f64)]>,
}

impl Table {
    pub fn new(rows: impl IntoIterator<Item = (f64, f64)>) -> Result<Self, SensorError> {
        let mut checked: Vec<(f64, f64)> = Vec::new();
        for (row, (range, probability)) in (1..).zip(rows) {
            if !(0.0..=LARGEST).contains(&range) {
                return Err(SensorError::TableRange { row, range });
            }
            if !(0.0..=1.0).contains(&probability) {
                return Err(SensorError::TableProbability { row, probability });
            }
            if let Some(&(last_range, last_probability)) = checked.last() {
                if range < last_range {
                    return Err(SensorError::TableOrder { row, range, previous: last_range });
                }
                if probability > last_probability {
                    let previous = last_probability;
                    return Err(SensorError::TableRises { row, range, probability, previous });
                }
            }
            checked.push((range.abs(), probability.abs()));
        }
        if checked.is_empty() {
            return Err(SensorError::EmptyTable);
        }
        Ok(Self { rows: checked.into() })
    }

    pub fn rows(&self) -> &[(f64, f64)] {
        &self.rows
    }

    /// The table of `rho(r + by)`.
    pub fn shifted(&self, by: f64) -> Self {
        let beyond = self.rows.iter().filter(|row| row.0 >= by).map(|row| (row.0 - by, row.1));
        Self { rows: std::iter::once((0.0, self.rho(by))).chain(beyond).collect() }
    }

    pub fn rho(&self, distance: f64) -> f64 {
        match self.rows.partition_point(|&(range, _)| range < distance) {
            0 => self.rows[0].1,
            next if next == self.rows.len() => 0.0,
            next => {
                let ((from, high), (to, low)) = (self.rows[next - 1], self.rows[next]);
                (low + (high - low) * ((to - distance) / (to - from))).min(high)
            }
        }
    }

    pub fn reach(&self, target: Chance) -> Option<f64> {
        let enough = self.rows_that_reach(target);
        let (from, high) = self.rows[enough.checked_sub(1)?];
        let Some(&(to, low)) = self.rows.get(enough) else { return Some(from) };
        let part = Chance::new(high).minus(target) / (high - low);
        Some((from + (to - from) * part).min(to))
    }

    /// The least `near + far` at which two looks just fail together. Along two straight stretches
    /// of the curve that is a convex problem, so the least lies where one look is at a row, or
    /// where both misses grow at the same relative rate.
    pub fn gap(&self, target: Chance) -> Option<f64> {
        let reach = self.reach(target)?;
        if target.miss == 0.0 {
            // Two uncertain looks never add up to certainty.
            return Some(2.0 * reach);
        }
        let mut gap = reach + self.rows[self.rows.len() - 1].0;
        let mut consider = |near: f64, first: Chance| {
            if let Some(far) = target.left_after(first).and_then(|left| self.reach(left)) {
                gap = gap.min(near + far);
            }
        };
        for &(range, probability) in self.rows.iter() {
            consider(range, Chance::new(probability));
        }
        for stretch in self.rows.windows(2) {
            let Some(slope) = slope_of(stretch) else { continue };
            let (high, low) = (Chance::new(stretch[0].1), Chance::new(stretch[1].1));
            let Some(most) = target.left_after(low) else { continue };
            let start = self.rows_that_reach(most).saturating_sub(1);
            let end =
                target.left_after(high).map_or(usize::MAX, |least| self.rows_that_reach(least));
            for other in self.rows[start..].windows(2).take(end.saturating_sub(start)) {
                let Some(other_slope) = slope_of(other) else { continue };
                let miss = (target.miss * slope / other_slope).sqrt();
                if high.miss < miss && miss < low.miss {
                    let first = Chance::new(miss).opposite();
                    consider(stretch[0].0 + high.minus(first) / slope, first);
                }
            }
        }
        Some(gap)
    }

    fn rows_that_reach(&self, target: Chance) -> usize {
        self.rows.partition_point(|&(_, probability)| Chance::new(probability).minus(target) >= 0.0)
    }
}

/// How fast the probability falls between two rows, unless it is level or jumps.
fn slope_of(stretch: &[(f64, f64)]) -> Option<f64> {
    let ((from, high), (to, low)) = (stretch[0], stretch[1]);
    (from < to && low < high).then(|| (high - low) / (to - from))
}
