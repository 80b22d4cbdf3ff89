//! Puts the pieces that meet at one moment on one axis. On closed fronts, their `along` may differ
//! by whole laps.

use crate::section::Section;

/// Pieces that overlap by less than this share of a lap only touch. At a tangent, `along` is as
/// uncertain as the square root of a rounding error.
const TOUCHING: f64 = 1e-7;

pub(crate) struct Axis {
    /// What to add to the `along` of each piece that ends, and of each that begins.
    pub offsets: [Vec<f64>; 2],
    /// The length of a lap, if the pieces leave no wall across the front, so robots may go round.
    pub lap: Option<f64>,
}

impl Axis {
    /// `sides` holds the pieces that end and those that begin, both in order and not empty.
    pub fn new(sides: [&[Section]; 2], period: Option<f64>) -> Self {
        let mut offsets = sides.map(|side| vec![0.0; side.len()]);
        let Some(period) = period else { return Self { offsets, lap: None } };
        let [before, after] = [0, 1].map(|side| {
            let mut reached = sides[side][0].ends[1];
            for (piece, offset) in sides[side].iter().zip(&mut offsets[side]).skip(1) {
                *offset = ((reached - piece.ends[0]) / period - TOUCHING).ceil() * period;
                reached = piece.ends[1] + *offset;
            }
            [sides[side][0].ends[0], reached]
        });
        let shift = nearest_lap(before, after, period);
        offsets[1].iter_mut().for_each(|offset| *offset += shift);
        let span = before[1].max(after[1] + shift) - before[0].min(after[0] + shift);
        let any_closed = sides.into_iter().flatten().any(|piece| piece.is_closed);
        let goes_round = any_closed || span > period * (1.0 + TOUCHING);
        Self { offsets, lap: goes_round.then_some(period) }
    }

    /// The whole laps to add to a place on the axis, to bring it among the pieces of one side.
    pub fn wrap(&self, side: usize, pieces: &[Section], place: f64) -> f64 {
        let Some(lap) = self.lap else { return 0.0 };
        let end = |piece: usize, end: usize| pieces[piece].ends[end] + self.offsets[side][piece];
        nearest_lap([end(0, 0), end(pieces.len() - 1, 1)], [place; 2], lap)
    }
}

/// The whole laps to add to `moved` to bring its middle nearest to that of `fixed`.
pub(crate) fn nearest_lap(fixed: [f64; 2], moved: [f64; 2], period: f64) -> f64 {
    ((fixed[0].midpoint(fixed[1]) - moved[0].midpoint(moved[1])) / period).round() * period
}

/// The places at which walls touch a front: the ends of the pieces that meet on it.
#[derive(Default)]
pub(crate) struct Contacts {
    /// In order, and within the first lap.
    alongs: Box<[f64]>,
}

impl Contacts {
    pub fn new<'a>(pieces: impl IntoIterator<Item = &'a Section>, period: Option<f64>) -> Self {
        let first_lap = |along: f64| period.map_or(along, |period| along.rem_euclid(period));
        let walled = pieces.into_iter().filter(|piece| !piece.is_closed);
        let mut alongs: Vec<f64> = walled.flat_map(|piece| piece.ends).map(first_lap).collect();
        alongs.sort_by(f64::total_cmp);
        alongs.dedup();
        Self { alongs: alongs.into() }
    }

    /// The contacts strictly between two places, in the order in which they are passed.
    pub fn between(&self, from: f64, to: f64, period: Option<f64>) -> Vec<f64> {
        let (low, high) = (from.min(to), from.max(to));
        let lap = |along: f64| period.map_or(0, |period| (along / period).floor() as i64);
        let mut found = Vec::new();
        for lap in lap(low)..=lap(high) {
            let shift = lap as f64 * period.unwrap_or(0.0);
            let first = self.alongs.partition_point(|along| along + shift <= low);
            let shifted = self.alongs[first..].iter().map(|along| along + shift);
            found.extend(shifted.take_while(|&along| along < high));
        }
        if to < from {
            found.reverse();
        }
        found
    }
}
