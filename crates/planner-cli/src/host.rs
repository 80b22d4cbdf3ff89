//! Another program that runs the commands' work, and takes their messages and progress.

use std::cell::RefCell;
use std::sync::Arc;

/// Takes the place of the terminal.
pub trait Host: Send + Sync {
    /// Takes a `note` or a `warning`.
    fn tell(&self, label: &str, text: String);

    /// Takes the progress of a stage, from any thread. A stage begins with 0 of 0. To stop the
    /// work, this may unwind.
    fn report(&self, stage: &str, done: u64, total: u64);
}

thread_local! {
    static HOST: RefCell<Option<Arc<dyn Host>>> = const { RefCell::new(None) };
}

/// Gives this thread to a host for good. Work on it then leaves the standard streams and the
/// signals alone.
pub fn serve(host: Arc<dyn Host>) {
    HOST.set(Some(host));
}

pub fn current() -> Option<Arc<dyn Host>> {
    HOST.with_borrow(Clone::clone)
}
