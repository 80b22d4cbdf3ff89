//! The longest front of a cell under a linear schedule.
//!
//! Walls move steadily from corner to corner there, so their coordinates are enough. This finds
//! what [`Spans::corners`](crate::slices::Spans::corners) would, several times as fast.

use sweep_geom::internal::{Place, Trace};

use crate::chain::Chain;

#[inline(always)]
pub(crate) fn widest(trace: &Trace, [lower, upper]: [Chain; 2], [mut time, end]: [f64; 2]) -> f64 {
    let mut widest = 0.0;
    let mut widen = |gap: f64| widest = if gap > widest { gap } else { widest };
    // Each round starts just after a time, past any wall that lies along the front then.
    loop {
        // A lower wall runs with its ring, and an upper one against it.
        let (mut low, mut high) = (lower.site_after(trace, time), upper.site_after(trace, time));
        let strokes = |low: u32, high: u32| {
            [[trace.place(low - 1), trace.place(low)], [trace.place(high + 1), trace.place(high)]]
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
                return widest;
            }
            walls = strokes(low, high);
        }
        if time == began {
            return widest;
        }
    }
}

#[inline(always)]
fn gap(walls: [[Place; 2]; 2], time: f64) -> f64 {
    let [lower, upper] = walls.map(|[start, end]| {
        let fraction = (time - start.time) / (end.time - start.time);
        let fraction = if fraction > 0.0 { fraction } else { 0.0 };
        start.along + (end.along - start.along) * if fraction < 1.0 { fraction } else { 1.0 }
    });
    upper - lower
}
