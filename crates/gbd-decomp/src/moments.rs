//! Puts events in exact order, and gives each moment one float.

use sweep_geom::Schedule;
use sweep_geom::internal::{Trace, map_in_parallel, sort_by_float};

use crate::chain::Chain;
use crate::event::Event;

/// The events in order, each with its moment's time. Two times are equal as floats exactly when the
/// moments are the same, so nothing after the sweep needs an exact predicate.
pub(crate) struct Moments {
    pub events: Vec<Event>,
    /// The sites whose rounded time may not be their moment's, with the moment's.
    pub corrections: Vec<(u32, f64)>,
}

/// How many events that are close in time a thread takes at once.
const BATCH: usize = 1024;

impl Moments {
    pub fn new<S: Schedule>(
        trace: &Trace,
        schedule: &S,
        chains: &[Chain],
        lists: Vec<Vec<Event>>,
    ) -> Self {
        let mut events = sort_by_float(&lists, |event| event.time, |a, b| a.kind.cmp(&b.kind));
        drop(lists);
        let mut ties = vec![false; events.len()];
        let (mut batches, mut batch, mut weight, mut rest) =
            (Vec::new(), Vec::new(), 0, &mut ties[..]);
        let are_apart = |a: &Event, b: &Event| b.time - a.time > trace.time_error();
        for close in events.chunk_by_mut(|a, b| !are_apart(a, b)) {
            let ties = rest.split_off_mut(..close.len()).unwrap_or_default();
            if close.len() > 1 {
                weight += close.len();
                batch.push((close, ties));
            }
            if weight >= BATCH {
                batches.push(std::mem::take(&mut batch));
                weight = 0;
            }
        }
        batches.push(batch);
        map_in_parallel(batches, |batch| {
            batch.into_iter().for_each(|(close, ties)| order_exactly(trace, schedule, close, ties));
        });

        let (mut corrections, mut last) = (Vec::new(), f64::NEG_INFINITY);
        for (event, ties) in events.iter_mut().zip(ties) {
            let rounded = event.time;
            if ties {
                event.time = last;
            } else if rounded <= last {
                event.time = last.next_up();
            }
            last = event.time;
            if rounded != last {
                corrections.push((event.site, last));
            }
            if event.is_wide {
                corrections.push((event.upper_site(chains), last));
            }
        }
        Self { events, corrections }
    }
}

/// Sorts events that are nearly in order, and notes each that ties with the one before it.
fn order_exactly<S: Schedule>(
    trace: &Trace,
    schedule: &S,
    events: &mut [Event],
    ties: &mut [bool],
) {
    let by_time = |a: &Event, b: &Event| trace.compare_times(schedule, a.site, b.site);
    let mut compare_neighbours = |events: &[Event]| {
        events.array_windows().zip(&mut ties[1..]).all(|([a, b], ties)| {
            let order = by_time(a, b);
            *ties = order.is_eq();
            order.then(a.kind.cmp(&b.kind)).is_le()
        })
    };
    if !compare_neighbours(events) {
        let before = |a: &Event, b: &Event| by_time(a, b).then(a.kind.cmp(&b.kind)).is_lt();
        merge_sort(events, &mut Vec::new(), &before);
        compare_neighbours(events);
    }
}

/// Quick on input that is nearly sorted and, unlike the standard sorts, never panics when a user's
/// schedule gives no total order.
fn merge_sort<T: Copy>(items: &mut [T], spare: &mut Vec<T>, before: &impl Fn(&T, &T) -> bool) {
    let middle = items.len() / 2;
    if middle == 0 {
        return;
    }
    merge_sort(&mut items[..middle], spare, before);
    merge_sort(&mut items[middle..], spare, before);
    if !before(&items[middle], &items[middle - 1]) {
        return;
    }
    let mut out = items[..middle].partition_point(|item| !before(&items[middle], item));
    spare.clear();
    spare.extend_from_slice(&items[out..middle]);
    let mut right = middle;
    for left in spare {
        while right < items.len() && before(&items[right], left) {
            items[out] = items[right];
            (out, right) = (out + 1, right + 1);
        }
        items[out] = *left;
        out += 1;
    }
}
