//! The event queue: puts events in exact order, and gives each moment one float.
//!
//! Events are sorted by their rounded times, and runs that are closer than the schedule's error bound are
//! sorted again with its exact predicate. That takes `O(n log n)` time at worst.

use std::ops::Range;

use sweep_support::{sort_by_float, threads};

use crate::chain::Chain;
use crate::event::Event;
use crate::trace::Trace;

/// The events in order, each with its moment's time. Two times are equal as floats exactly when the
/// moments are the same, so nothing after the sweep needs an exact predicate.
pub(crate) struct Moments {
    pub events: Vec<Event>,
    /// The sites whose rounded time may not be their moment's, with the moment's.
    pub corrections: Vec<(u32, f64)>,
}

/// How many events that are close in time a thread takes at once.
const BATCH: usize = 256;

impl Moments {
    pub fn new(trace: &Trace, chains: &[Chain], lists: Vec<Vec<Event>>) -> Self {
        let mut events = sort_by_float(&lists, |event| event.time, |a, b| a.kind.cmp(&b.kind));
        drop(lists);
        let uncertain = uncertain_runs(trace, &events);
        let (mut rest, mut taken) = (&mut events[..], 0);
        let jobs =
            threads::batches(uncertain.iter().map(Range::len), BATCH).into_iter().map(|batch| {
                let take = |range: &Range<usize>| {
                    let passed = std::mem::replace(&mut taken, range.end);
                    &mut rest.split_off_mut(..range.end - passed).unwrap_or_default()
                        [range.start - passed..]
                };
                uncertain[batch].iter().map(take).collect::<Vec<_>>()
            });
        threads::map(jobs, |job| job.into_iter().for_each(|close| order_exactly(trace, close)));

        let (mut corrections, mut next) = (Vec::new(), 0);
        for range in uncertain {
            next = next.max(range.start);
            // Times that are pushed apart may push the events after them too.
            while next < events.len()
                && (next < range.end || events[next].time <= events[next - 1].time)
            {
                let last = next.checked_sub(1).map_or(f64::NEG_INFINITY, |last| events[last].time);
                let event = &mut events[next];
                let time = if event.ties { last } else { event.time.max(last.next_up()) };
                if std::mem::replace(&mut event.time, time) != time {
                    corrections.push((event.site, time));
                }
                if event.is_wide {
                    corrections.push((event.upper_site(chains), time));
                }
                next += 1;
            }
        }
        Self { events, corrections }
    }
}

/// The runs of events that are close in time, and the wide events. The others need nothing more.
fn uncertain_runs(trace: &Trace, events: &[Event]) -> Vec<Range<usize>> {
    const SCANNED: usize = 4096;
    let is_apart =
        |at: usize| at == 0 || events[at].time - events[at - 1].time > trace.time_error();
    let found = threads::map((0..events.len()).step_by(SCANNED), |first| {
        let mut runs = Vec::new();
        for (event, at) in events[first..].iter().take(SCANNED).zip(first..) {
            if !is_apart(at) {
                add_run(&mut runs, at - 1..at + 1);
            } else if event.is_wide {
                add_run(&mut runs, at..at + 1);
            }
        }
        runs
    });
    let mut runs = Vec::new();
    found.into_iter().flatten().for_each(|run| add_run(&mut runs, run));
    runs
}

/// Adds a run, as part of the last one if they share an event.
fn add_run(runs: &mut Vec<Range<usize>>, run: Range<usize>) {
    match runs.last_mut() {
        Some(last) if run.start < last.end => last.end = run.end,
        _ => runs.push(run),
    }
}

/// Sorts events that are nearly in order, and notes each that ties with the one before it.
fn order_exactly(trace: &Trace, events: &mut [Event]) {
    let by_time = |a: &Event, b: &Event| trace.compare_times(a.site, b.site);
    let compare_neighbours = |events: &mut [Event]| {
        events[0].ties = false;
        (1..events.len()).all(|at| {
            let order = by_time(&events[at - 1], &events[at]);
            events[at].ties = order.is_eq();
            order.then(events[at - 1].kind.cmp(&events[at].kind)).is_le()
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
