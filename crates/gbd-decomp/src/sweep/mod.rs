//! The boustrophedon decomposition (Choset and Pignon, 1997), along any monotone front (Feng, Guo and
//! Yu, 2023), as a plane sweep in `O(n log n)` time.
//!
//! The sweep status holds the front's intervals, and cells end where those split, merge or vanish. Ours
//! departs from the paper's in two ways:
//!
//! - It assumes no general position. All that happens to touching intervals at one moment becomes one
//!   junction.
//! - Time is cut into slabs, which threads sweep speculatively. Each slab but the first starts from a
//!   status that is guessed with floats. Its work counts only if the slab before it ends with that very
//!   status; otherwise that one goes on in its place. So the result is the same however time is cut.

mod front;
mod interval;
mod lookahead;
mod speculation;
#[cfg(test)]
mod tests;

use sweep_support::threads;

use self::front::Front;
use crate::Error;
use crate::chain::Chain;
use crate::event::Event;
use crate::records::Records;
use crate::trace::Trace;

/// A thread is worth waking for this many events.
pub(crate) const SMALLEST_SLAB: usize = 1024;

pub(crate) fn sweep(
    trace: &Trace,
    chains: &[Chain],
    events: &[Event],
    slabs: usize,
) -> Result<Records, Error> {
    let starts = starts(events, slabs);
    let ends = starts[1..].iter().copied().chain([events.len()]);
    let passed = threads::map(starts.iter().copied().zip(ends), |(start, end)| {
        // The first slab makes room for the records of them all.
        let mut front =
            Front::new(trace, chains, if start == 0 { events.len() } else { end - start });
        let guess = match start.checked_sub(1) {
            Some(last) => {
                speculation::guess(trace, chains, events[last].time.midpoint(events[start].time))
            }
            None => Vec::new(),
        };
        front.resume(&guess);
        let result = front.process(&events[start..end]);
        (start..end, guess, result.map(|()| front))
    });
    let mut passed = passed.into_iter();
    let Some((_, _, first)) = passed.next() else { return Ok(Records::default()) };
    // The present front's first cells are placeholders for `inherited`, which began in earlier slabs.
    let (mut whole, mut front, mut inherited) = (Records::default(), first?, Vec::new());
    for (slab, guess, next) in passed {
        match (speculation::matching_cells(&front.pieces(), &guess), next) {
            (Some(cells), Ok(next)) => {
                inherited =
                    whole.append(std::mem::replace(&mut front, next).records, &inherited, cells);
            }
            _ => front.process(&events[slab])?,
        }
    }
    if let Some(last) = events.last().filter(|_| !front.pieces().is_empty()) {
        return Err(Error::Inconsistent(trace.site(last.site).mark().point));
    }
    whole.append(front.records, &inherited, Vec::new());
    whole.new_walls.sort_by_key(|change| change.0);
    Ok(whole)
}

/// The first event of each slab. Each comes after the longest gap near an even cut, where
/// floats are least likely to mislead.
fn starts(events: &[Event], slabs: usize) -> Vec<usize> {
    const NEAR: usize = 32;
    let gap = |at: &usize| events[*at].time - events[at - 1].time;
    let mut starts = vec![0];
    for slab in 1..slabs {
        // The first slab has no front to guess, so it takes a little more.
        let even = events.len() * slab / slabs + events.len() / slabs / 20;
        let earliest = even.max(starts[starts.len() - 1] + 1);
        let gaps = (earliest..events.len()).filter(|at| gap(at) > 0.0);
        let near = gaps
            .enumerate()
            .take_while(|&(count, at)| count == 0 || at < even + NEAR.min(events.len() / slabs));
        starts.extend(near.map(|(_, at)| at).max_by(|a, b| gap(a).total_cmp(&gap(b))));
    }
    starts
}
