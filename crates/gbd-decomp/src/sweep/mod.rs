//! The sweep, cut into stretches of time that threads pass side by side.
//!
//! Each stretch but the first starts from a front that is guessed with floats. Its work counts only
//! if the stretch before it ends with that very front; otherwise that one goes on in its place. So
//! the result is the same however the sweep is cut.

mod foresight;
mod front;
mod handover;
mod lane;
#[cfg(test)]
mod tests;

use sweep_geom::Schedule;
use sweep_geom::internal::{Trace, map_in_parallel};

use self::front::Front;
use crate::Error;
use crate::chain::Chain;
use crate::event::Event;
use crate::records::Records;

/// A thread is worth waking for this many events.
pub(crate) const SHORTEST_STRETCH: usize = 1024;

pub(crate) fn sweep<S: Schedule>(
    trace: &Trace,
    schedule: &S,
    chains: &[Chain],
    events: &[Event],
    stretches: usize,
) -> Result<Records, Error> {
    let starts = starts(events, stretches);
    let ends = starts[1..].iter().copied().chain([events.len()]);
    let passed = map_in_parallel(starts.iter().copied().zip(ends), |(start, end)| {
        // The first stretch makes room for the records of them all.
        let mut front = Front::new(
            trace,
            schedule,
            chains,
            if start == 0 { events.len() } else { end - start },
        );
        let guess = match start.checked_sub(1) {
            Some(last) => handover::guess(
                trace,
                schedule,
                chains,
                events[last].time.midpoint(events[start].time),
            ),
            None => Vec::new(),
        };
        front.resume(&guess);
        let result = front.pass(&events[start..end]);
        (start..end, guess, result.map(|()| front))
    });
    let mut passed = passed.into_iter();
    let Some((_, _, first)) = passed.next() else { return Ok(Records::default()) };
    // The cells of the whole that the present front's first cells stand in for.
    let (mut whole, mut front, mut inherited) = (Records::default(), first?, Vec::new());
    for (stretch, guess, next) in passed {
        match (handover::heirs(&front.pieces(), &guess), next) {
            (Some(cells), Ok(next)) => {
                inherited =
                    whole.append(std::mem::replace(&mut front, next).records, &inherited, cells);
            }
            _ => front.pass(&events[stretch])?,
        }
    }
    if let Some(last) = events.last().filter(|_| !front.pieces().is_empty()) {
        return Err(Error::Inconsistent(trace.site(last.site).mark().point));
    }
    whole.append(front.records, &inherited, Vec::new());
    whole.new_walls.sort_by_key(|change| change.0);
    Ok(whole)
}

/// The first event of each stretch. Each comes after the longest pause near an even cut, where
/// floats are least likely to mislead.
fn starts(events: &[Event], stretches: usize) -> Vec<usize> {
    const NEAR: usize = 32;
    let pause = |at: &usize| events[*at].time - events[at - 1].time;
    let mut starts = vec![0];
    for stretch in 1..stretches {
        // The first stretch has no front to guess, so it takes a little more.
        let even = events.len() * stretch / stretches + events.len() / stretches / 20;
        let earliest = even.max(starts[starts.len() - 1] + 1);
        let pauses = (earliest..events.len()).filter(|at| pause(at) > 0.0);
        let near = pauses.enumerate().take_while(|&(count, at)| {
            count == 0 || at < even + NEAR.min(events.len() / stretches)
        });
        starts.extend(near.map(|(_, at)| at).max_by(|a, b| pause(a).total_cmp(&pause(b))));
    }
    starts
}
