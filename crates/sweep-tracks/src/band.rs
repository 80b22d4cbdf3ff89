//! Cuts a cell into bands: spans of time in which its walls are smooth and it needs the same kinds
//! of track.

use gbd_decomp::{Cell, Slice};
use sensing::Spacing;
use sweep_geom::Schedule;

/// The share of a gap that the model allows for an exact fit.
pub(crate) const SLACK: f64 = 1e-9;

/// What a piece of the front needs.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Need {
    /// One pass down its middle.
    Middle,
    /// A pass beside each wall.
    Passes,
    /// Those passes, and lanes between them.
    Lanes,
    /// Lanes all round a closed front.
    Ring,
}

#[derive(Clone, Copy)]
pub(crate) struct Band<'a> {
    pub schedule: &'a dyn Schedule,
    pub slice: Slice<'a>,
    pub spacing: Spacing,
    pub times: [f64; 2],
    pub need: Need,
}

impl Band<'_> {
    /// Where along the front the lower and the upper pass are, or the ends of a ring's one lap.
    pub fn passes(&self, time: f64) -> [f64; 2] {
        let piece = self.slice.piece_at(time);
        let (lower, upper) = (piece.lower.along, piece.upper.along.max(piece.lower.along));
        let length = piece.length(self.schedule);
        let from_wall = match self.need {
            Need::Ring => return [lower, upper],
            Need::Middle => length / 2.0,
            Need::Passes | Need::Lanes => self.spacing.reach().min(length / 2.0),
        };
        [from_wall, length - from_wall].map(|distance| match distance {
            _ if distance <= 0.0 => lower,
            _ if distance >= length => upper,
            _ => self.schedule.advance(time, lower, upper, distance),
        })
    }
}

/// A cell's bands, in order. Those that last no longer than `instant` are left out: they lie at a
/// wall that is along the front but for rounding.
pub(crate) fn bands<'a>(
    cell: Cell<'a>,
    schedule: &'a dyn Schedule,
    spacing: Spacing,
    instant: f64,
) -> Vec<Band<'a>> {
    let (mut bands, slack) = (Vec::new(), SLACK * spacing.gap());
    let limits = [2.0 * spacing.reach(), 2.0 * spacing.reach() + spacing.gap()];
    cell.for_each_stretch(|slice, [start, end], lengths| {
        let mut times = vec![start, end];
        for limit in limits.into_iter().filter(|_| !cell.is_closed()) {
            let excess = lengths.map(|length| length - limit);
            if excess[0].min(excess[1]) < -slack && excess[0].max(excess[1]) > slack {
                let excess_at = |time| slice.length_at(time) - limit;
                times.push(crossing(schedule, [start, end], excess, &excess_at));
            }
        }
        times.sort_by(f64::total_cmp);
        for span in times.windows(2).filter(|span| span[1] - span[0] > instant) {
            let need = match slice.length_at(span[0].midpoint(span[1])) - slack {
                _ if cell.is_closed() => Need::Ring,
                length if length <= limits[0] => Need::Middle,
                length if length <= limits[1] => Need::Passes,
                _ => Need::Lanes,
            };
            bands.push(Band { schedule, slice: *slice, spacing, times: [span[0], span[1]], need });
        }
    });
    bands
}

/// When a function is zero, between two times at which its `values` differ in sign.
pub(crate) fn crossing(
    schedule: &dyn Schedule,
    [mut early, mut late]: [f64; 2],
    values: [f64; 2],
    function: &dyn Fn(f64) -> f64,
) -> f64 {
    if schedule.is_linear() {
        return (early + (late - early) * values[0] / (values[0] - values[1])).clamp(early, late);
    }
    for _ in 0..48 {
        let middle = early.midpoint(late);
        if (function(middle) > 0.0) == (values[0] > 0.0) { early = middle } else { late = middle }
    }
    early.midpoint(late)
}
