//! Threads, where the `parallel` feature allows them.

use std::ops::Range;

/// How many threads there are to work with.
pub fn count() -> usize {
    #[cfg(feature = "parallel")]
    return rayon::current_num_threads();
    #[cfg(not(feature = "parallel"))]
    1
}

/// Into how many parts to cut some items, if a thread is worth waking for `smallest` of them.
pub fn parts(items: usize, smallest: usize) -> usize {
    // Small maps never start the pool.
    if items < 2 * smallest { 1 } else { (items / smallest).min(count()) }
}

/// Cuts a list into runs, each but the last of which weighs at least `weight`.
pub fn batches(weights: impl ExactSizeIterator<Item = usize>, weight: usize) -> Vec<Range<usize>> {
    let (mut batches, mut start, mut sum, len) = (Vec::new(), 0, 0, weights.len());
    for (own, end) in weights.zip(1..) {
        sum += own;
        if sum >= weight || end == len {
            batches.push(std::mem::replace(&mut start, end)..end);
            sum = 0;
        }
    }
    batches
}

/// Does each job on the first thread that is free, and returns the results in the jobs' order.
pub fn map<Job: Send, Out: Send>(
    jobs: impl IntoIterator<Item = Job>,
    work: impl Fn(Job) -> Out + Sync,
) -> Vec<Out> {
    let jobs: Vec<Job> = jobs.into_iter().collect();
    #[cfg(feature = "parallel")]
    if jobs.len() > 1 && count() > 1 {
        let mut results: Vec<Option<Out>> = jobs.iter().map(|_| None).collect();
        let helpers = jobs.len().min(count()) - 1;
        let queue = std::sync::Mutex::new(jobs.into_iter().zip(&mut results));
        // Every stage lists its jobs in the order of the sweep. With the caller working from one end
        // and the others from the other, each finds in its own cache what it made in the last stage.
        let serve = |is_caller: bool| {
            let take = || {
                queue
                    .lock()
                    .ok()
                    .and_then(|mut queue| if is_caller { queue.next() } else { queue.next_back() })
            };
            std::iter::from_fn(take).for_each(|(job, out)| *out = Some(work(job)));
        };
        pool::share(helpers, serve);
        return results.into_iter().flatten().collect();
    }
    jobs.into_iter().map(work).collect()
}

/// Runs two jobs, side by side if they have enough items between them to be worth it.
pub fn join<A: Send, B: Send>(
    items: usize,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if items < 2048 {
        return (first(), second());
    }
    let (mut own, mut other) = (None, None);
    let jobs: [Box<dyn FnOnce() + Send>; 2] =
        [Box::new(|| own = Some(first())), Box::new(|| other = Some(second()))];
    map(jobs, |job| job());
    own.zip(other).expect("`map` does every job")
}

#[cfg(feature = "parallel")]
mod pool {
    use std::sync::atomic::{AtomicUsize, Ordering};
    use std::time::{Duration, Instant};

    /// A solve is a dozen parallel stages of under a millisecond, and waking a thread can take half
    /// of that. So a thread that runs out of work looks for more this long before it sleeps.
    const LONGEST_WAIT: Duration = Duration::from_millis(1);

    /// A thread may be asked to look for work while it waits in someone else's `join`, to which it
    /// must soon return however much work it finds.
    const LONGEST_WATCH: Duration = Duration::from_millis(20);

    /// How many of the pool's threads are looking for work in that way.
    static WAITING: AtomicUsize = AtomicUsize::new(0);

    /// Runs `serve` on some of the pool's threads and on this one, which so need not wait for them
    /// to wake.
    pub fn share(helpers: usize, serve: impl Fn(bool) + Sync) {
        // A caller inside the pool has other work to fill its waits with.
        let is_outside = rayon::current_thread_index().is_none();
        let busy = AtomicUsize::new(helpers);
        rayon::in_place_scope(|scope| {
            for _ in 0..helpers {
                scope.spawn(|_| {
                    serve(false);
                    busy.fetch_sub(1, Ordering::Relaxed);
                });
            }
            if is_outside {
                keep_awake(helpers);
            }
            serve(true);
            let since = Instant::now();
            while is_outside && busy.load(Ordering::Relaxed) > 0 && since.elapsed() < LONGEST_WAIT {
                std::thread::yield_now();
            }
        });
    }

    fn keep_awake(threads: usize) {
        for _ in WAITING.fetch_max(threads, Ordering::Relaxed)..threads {
            rayon::spawn(|| {
                let [began, mut since] = [Instant::now(); 2];
                while since.elapsed() < LONGEST_WAIT && began.elapsed() < LONGEST_WATCH {
                    match rayon::yield_now() {
                        Some(rayon::Yield::Executed) => since = Instant::now(),
                        _ => std::thread::yield_now(),
                    }
                }
                WAITING.fetch_sub(1, Ordering::Relaxed);
            });
        }
    }
}
