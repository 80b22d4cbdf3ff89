//! Finds the moment at which each region needs the most robots: the maximum of a sum of step functions.
//!
//! The plain method lists all `k` changes of demand, sorts them and takes prefix sums, in `O(k log k)`
//! time. A sensor that is tiny beside the map would give too many, so ours is a branch and bound over
//! time. Demand is first rounded up to multiples of a *quantum*, which bounds the total from both sides
//! and rules out most of the time. If too much is left, it is searched part by part, so that memory
//! follows the size of the map.

use std::sync::atomic::{AtomicU64, Ordering};

use gbd_decomp::Decomposition;
use sensing::Spacing;
use sweep_support::{sort_by_float, threads};

use crate::Error;
use crate::demand::{ALWAYS, MOST_STEPS, QuantisedDemand};

type Windows = Vec<[f64; 2]>;

/// How many parts a search that is over its budget falls into, and how often that may happen.
const PARTS: usize = 8;
const DEEPEST: u8 = 6;

/// For each region, a time and the robots that it needs then.
pub(crate) fn moments(cells: &Decomposition, spacing: Spacing) -> Result<Vec<(f64, u64)>, Error> {
    let regions = cells.space().region_count();
    let mut search = Search { cells, spacing, best: vec![Best::default(); regions] };
    search.within(vec![vec![ALWAYS]; regions], 1, 0)?;
    Ok(search
        .best
        .iter()
        .map(|best| (best.time, u64::try_from(best.robots).unwrap_or(u64::MAX)))
        .collect())
}

/// The middle of the longest of a region's busiest spans so far, where rounding matters least.
#[derive(Clone, Copy, Default)]
struct Best {
    robots: i128,
    duration: f64,
    time: f64,
}

struct Search<'a> {
    cells: &'a Decomposition,
    spacing: Spacing,
    best: Vec<Best>,
}

impl Search<'_> {
    /// Searches each region's windows.
    fn within(
        &mut self,
        mut windows: Vec<Windows>,
        first_quantum: u64,
        depth: u8,
    ) -> Result<(), Error> {
        let budget = self.cells.space().vertex_count() as u64 / 2 + (1 << 16);
        let budget = if depth < DEEPEST { budget } else { MOST_STEPS };
        let (mut quantum, mut finest, mut parts) = (first_quantum, u64::MAX, Vec::new());
        loop {
            match changes(self.cells, self.spacing, quantum, &windows, budget)? {
                Ok(changes) if quantum == 1 => {
                    self.note_peaks(&changes, &windows);
                    return Ok(());
                }
                Ok(changes) => {
                    windows = prune(&changes, &windows, quantum, &self.best);
                    parts = even_parts(&changes, &windows);
                    (finest, quantum) = (quantum, (quantum / 64).max(1));
                }
                Err(count) => {
                    let steps = quantum.saturating_mul(count);
                    quantum = quantum.saturating_mul(count / budget + 2);
                    if quantum < finest / 2 {
                        continue;
                    }
                    // The total stays near its peak while the pieces change, so little is ruled out.
                    if parts.is_empty() || depth == DEEPEST || steps > 4 * MOST_STEPS {
                        return Err(Error::TooLarge);
                    }
                    break;
                }
            }
        }
        parts.iter().try_for_each(|part| {
            let clip = |window: &[f64; 2]| [window[0].max(part[0]), window[1].min(part[1])];
            let clipped = |windows: &Windows| {
                windows.iter().map(clip).filter(|window| window[0] < window[1]).collect()
            };
            self.within(
                windows.iter().map(clipped).collect(),
                finest.div_ceil(PARTS as u64),
                depth + 1,
            )
        })
    }

    fn note_peaks(&mut self, changes: &Changes, windows: &[Windows]) {
        scan(changes, windows, |region, [from, to], robots, _| {
            let best = &mut self.best[region];
            if (robots, to - from) > (best.robots, best.duration) {
                *best = Best {
                    robots,
                    duration: to - from,
                    time: from.midpoint(to).min(to.next_down()),
                };
            }
        });
    }
}

/// Spans of time with about equally many of the windows' changes each. The busiest come first, since
/// what they prove rules out more of the others.
fn even_parts(changes: &Changes, windows: &[Windows]) -> Windows {
    const SAMPLED: usize = 16;
    let (mut spans, mut seen) = (vec![(ALWAYS[1], 0)], 0);
    scan(changes, windows, |_, span, levels, _| {
        if seen % SAMPLED == 0 {
            spans.push((span[1], levels));
        }
        seen += 1;
    });
    spans.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut start = ALWAYS[0];
    let part = |spans: &[(f64, i128)]| {
        let end = spans[spans.len() - 1].0;
        (spans.iter().map(|span| span.1).max(), [std::mem::replace(&mut start, end), end])
    };
    let mut parts: Vec<_> = spans.chunks(spans.len() / PARTS + 1).map(part).collect();
    parts.sort_by_key(|part| std::cmp::Reverse(part.0));
    parts.into_iter().map(|part| part.1).collect()
}

/// Eight bytes, since there are several for each vertex of the map.
#[derive(Clone, Copy)]
struct Change {
    levels: i32,
    /// The region, times four, plus one more than the change in its number of pieces.
    region_and_pieces: u32,
}

/// In order of time.
type Changes = Vec<(f64, Change)>;

/// The most gaps in one piece, which keeps a jump to a few hundred changes.
const MOST_GAPS: f64 = (1_u64 << 40) as f64;

/// Every change of level, or how many there are in long runs if that is over the budget.
fn changes(
    cells: &Decomposition,
    spacing: Spacing,
    quantum: u64,
    windows: &[Windows],
    budget: u64,
) -> Result<Result<Changes, u64>, Error> {
    const BATCH: usize = Decomposition::CELLS_MEASURED_TOGETHER;
    let counted = AtomicU64::new(0);
    // Short runs are bounded by the size of the map, and are not worth the shared counter.
    let allow = |steps: u64| {
        let steps = steps.min(1 << 36);
        steps <= 4 || counted.fetch_add(steps, Ordering::Relaxed) + steps <= budget
    };
    let batches = threads::map(0..cells.cells().len().div_ceil(BATCH), |batch| {
        let mut found: Vec<(f64, Change)> = Vec::new();
        for cell in (batch * BATCH..(batch + 1) * BATCH).map_while(|index| cells.cell_at(index)) {
            let (region, mut last) = (cell.region().index(), 0_i64);
            let next = windows[region].partition_point(|window| window[1] <= cell.start());
            if windows[region].get(next).is_none_or(|window| window[0] >= cell.end()) {
                continue;
            }
            if cell.longest() > MOST_GAPS * spacing.gap() {
                return Err(Error::TooLarge);
            }
            let mut push = |time: f64, level: u64| {
                let level = level as i64;
                while last != level {
                    let levels = (level - last).clamp(i32::MIN.into(), i32::MAX.into());
                    let pieces = 1 + u32::from(last + levels > 0) - u32::from(last > 0);
                    found.push((
                        time,
                        Change {
                            levels: levels as i32,
                            region_and_pieces: 4 * region as u32 + pieces,
                        },
                    ));
                    last += levels;
                }
            };
            QuantisedDemand { spacing, quantum, windows: &windows[region] }
                .trace(cell, allow, &mut push)?;
            push(cell.end(), 0);
        }
        found.shrink_to_fit();
        Ok(found)
    });
    let batches = batches.into_iter().collect::<Result<Vec<_>, Error>>()?;
    if counted.load(Ordering::Relaxed) > budget {
        return Ok(Err(counted.into_inner()));
    }
    Ok(Ok(sort_by_float(&batches, |change| change.0, |_, _| std::cmp::Ordering::Equal)))
}

/// Calls `visit` with a region, a span within its windows in which nothing changes, and the total
/// levels and the number of pieces then.
#[inline]
fn scan(changes: &Changes, windows: &[Windows], mut visit: impl FnMut(usize, [f64; 2], i128, i32)) {
    // For each region: the last change, the levels and pieces since, and the first window not passed.
    let mut states = vec![(f64::INFINITY, 0_i128, 0_i32, 0_usize); windows.len()];
    for &(time, change) in changes {
        let region = change.region_and_pieces as usize / 4;
        let (since, levels, pieces, next) = &mut states[region];
        while let Some(window) =
            windows[region].get(*next).filter(|window| *since < time && window[0] < time)
        {
            let span = [window[0].max(*since), window[1].min(time)];
            if span[0] < span[1] {
                visit(region, span, *levels, *pieces);
            }
            if window[1] > time {
                break;
            }
            *next += 1;
        }
        (*since, *levels, *pieces) = (
            time,
            *levels + i128::from(change.levels),
            *pieces + (change.region_and_pieces % 4) as i32 - 1,
        );
    }
}

/// The spans in which a region may need as many robots as it lower_bounds does at some time.
fn prune(changes: &Changes, windows: &[Windows], quantum: u64, best: &[Best]) -> Vec<Windows> {
    let mut lower_bounds: Vec<i128> = best.iter().map(|best| best.robots).collect();
    scan(changes, windows, |region, _, levels, pieces| {
        let pieces = i128::from(pieces);
        lower_bounds[region] =
            lower_bounds[region].max((levels - pieces) * i128::from(quantum) + pieces);
    });
    let mut kept: Vec<Windows> = vec![Vec::new(); windows.len()];
    // For each region: where its last span ended, and how many spans it has dropped in a row.
    let mut dropped = vec![(f64::NAN, i32::MAX); windows.len()];
    scan(changes, windows, |region, span, levels, pieces| {
        let (end, count) = dropped[region];
        let count = if end == span[0] { count } else { i32::MAX };
        let keep = levels * i128::from(quantum) >= lower_bounds[region];
        dropped[region] = (span[1], if keep { 0 } else { count.saturating_add(1) });
        match kept[region].last_mut() {
            _ if !keep => {}
            // Each window costs a look at every piece, so a short gap is not worth leaving.
            Some(last) if count <= pieces.saturating_mul(2) => last[1] = span[1],
            _ => kept[region].push(span),
        }
    });
    kept
}
