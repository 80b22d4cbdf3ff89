//! Shows long work on a terminal, and nothing otherwise.

use std::io::{self, IsTerminal};
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::host::{self, Host};

/// Work that ends sooner shows nothing.
const PATIENCE: Duration = Duration::from_millis(500);
const FRAME: Duration = Duration::from_millis(100);

/// Where work reports how far it is.
#[derive(Clone)]
pub enum Progress {
    Hidden,
    Bar(ProgressBar),
    Host(Arc<dyn Host>, String),
}

impl Progress {
    pub fn report(&self, done: u64, total: u64) {
        let bar = match self {
            Self::Hidden => return,
            Self::Bar(bar) => bar,
            Self::Host(host, doing) => return host.report(doing, done, total),
        };
        if bar.length() != Some(total) {
            bar.set_style(style("{msg} {wide_bar} {percent:>3}% {elapsed}"));
            bar.set_length(total);
        }
        bar.set_position(done);
    }
}

/// Does some work under a spinner, which becomes a bar once the work has reported.
pub fn with_progress<T>(doing: &str, work: impl FnOnce(&Progress) -> T) -> T {
    if let Some(host) = host::current() {
        host.report(doing, 0, 0);
        return work(&Progress::Host(host, doing.to_owned()));
    }
    if !io::stderr().is_terminal() {
        return work(&Progress::Hidden);
    }
    let bar = ProgressBar::hidden().with_message(doing.to_owned());
    bar.set_style(style("{msg} {spinner} {elapsed}"));
    let progress = Progress::Bar(bar.clone());
    std::thread::scope(|scope| {
        // Dropped when the work ends, which wakes the thread that draws.
        let (_working, ended) = mpsc::channel::<()>();
        scope.spawn(move || {
            let goes_on = |wait| ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
            if goes_on(PATIENCE) {
                bar.set_draw_target(ProgressDrawTarget::stderr());
                while goes_on(FRAME) {
                    bar.tick();
                }
                bar.finish_and_clear();
            }
        });
        work(&progress)
    })
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar())
}
