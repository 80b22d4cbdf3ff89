//! The longest front of a cell under a linear schedule.
//!
//! Walls move steadily from corner to corner there, so their coordinates are enough. This finds
//! what [`Spans::corners`](crate::slices::Spans::corners) would, several times as fast.

use crate::chain::Chain;
use crate::trace::{Position, Trace};

#[inline(always)]
pub(crate) fn longest(trace: &Trace, [lower, upper]: [Chain; 2], [mut time, end]: [f64; 2]) -> f64 {
    let mut longest = 0.0;
    let mut widen = |gap: f64| longest = if gap > longest { gap } else { longest };
    // Each round starts just after a time, past any wall that lies along the front then.
    loop {
        // A lower wall runs with its ring, and an upper one against it.
        let (mut low, mut high) = (lower.site_after(trace, time), upper.site_after(trace, time));
        let strokes = |low: u32, high: u32| {
            [
                [trace.position(low - 1), trace.position(low)],
                [trace.position(high + 1), trace.position(high)],
            ]
        };
        let (mut walls, began) = (strokes(low, high), time);
        widen(gap(walls, time));
        loop {
            let ends = [walls[0][1].time, walls[1][1].time];
            let corner = if ends[0] < ends[1] { ends[0] } else { ends[1] };
            if corner <= time {
                break;
            }
            time = if corner < end { corner } else { end };
            widen(gap(walls, time));
            // Which wall turns first is unpredictable, so neither step is a branch.
            low += u32::from(ends[0] <= corner);
            high = high.wrapping_sub(u32::from(ends[1] <= corner));
            if (time >= end) | (low > lower.end) | (high.wrapping_add(1) <= upper.end) {
                return longest;
            }
            walls = strokes(low, high);
        }
        if time == began {
            return longest;
        }
    }
}

#[inline(always)]
fn gap(walls: [[Position; 2]; 2], time: f64) -> f64 {
    let [lower, upper] = walls.map(|[start, end]| {
        let fraction = (time - start.time) / (end.time - start.time);
        let fraction = if fraction > 0.0 { fraction } else { 0.0 };
        start.along + (end.along - start.along) * if fraction < 1.0 { fraction } else { 1.0 }
    });
    upper - lower
}
