//! Runs work away from the interpreter, while the calling thread serves Python.
//!
//! Each call has a pool of threads of its own, which ends with it. Rayon's global pool is never
//! started: a forked child would inherit it without its threads, and wait on it for ever.

use std::any::Any;
use std::panic::resume_unwind;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use planner_cli::embedded::{self, Failure, Host};
use pyo3::create_exception;
use pyo3::exceptions::PyException;
use pyo3::prelude::*;
use pyo3::types::PyList;

create_exception!(sweepguard._native, BadInput, PyException, "The command's exit status 2.");
create_exception!(sweepguard._native, Unmet, PyException, "The command's exit status 1.");
create_exception!(sweepguard._native, Fault, PyException, "A panic, or no threads to be had.");

/// How often signals are looked for, and progress is passed on.
const TICK: Duration = Duration::from_millis(50);

/// How long stopped work is waited for. After that it ends by itself, at its next report.
const PATIENCE: Duration = Duration::from_millis(500);

/// That of a program's main thread, on which the command runs.
const STACK_BYTES: usize = 8 << 20;

/// Where one call's progress and messages go.
#[pyclass(frozen, module = "sweepguard._native")]
pub struct Caller {
    progress: Option<Py<PyAny>>,
    /// Gets a `(label, text)` for each note and warning.
    told: Py<PyList>,
}

#[pymethods]
impl Caller {
    #[new]
    fn new(progress: Option<Py<PyAny>>, told: Py<PyList>) -> Self {
        Self { progress, told }
    }
}

enum Event {
    Told(String, String),
    Progress(String, u64, u64),
    Ended,
}

/// The work's side of a call.
struct Relay {
    events: Sender<Event>,
    wants_progress: bool,
    last_report: Mutex<Instant>,
    is_stopped: AtomicBool,
}

/// Sends [`Event::Ended`] when dropped, so also after a panic.
struct Ending(Arc<Relay>);

impl Caller {
    /// Does `work` without the GIL. An exception from a signal handler or the callback stops it.
    pub fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce() -> embedded::Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let (events, mut inbox) = mpsc::channel();
        let relay = Arc::new(Relay {
            events,
            wants_progress: self.progress.is_some(),
            last_report: Mutex::new(Instant::now()),
            is_stopped: AtomicBool::new(false),
        });
        let ending = Ending(relay.clone());
        let worker = thread::Builder::new().spawn(move || {
            let ending = ending;
            let pool = rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES);
            let serve = |thread: rayon::ThreadBuilder| {
                embedded::serve(ending.0.clone());
                thread.run();
            };
            pool.build_scoped(serve, |pool| pool.install(work))
        });
        let worker = worker.map_err(no_threads)?;
        if let Err(error) = self.serve(py, &mut inbox) {
            relay.is_stopped.store(true, Ordering::Relaxed);
            py.detach(move || {
                let deadline = Instant::now() + PATIENCE;
                let left = || deadline.saturating_duration_since(Instant::now());
                let mut events = std::iter::from_fn(|| inbox.recv_timeout(left()).ok());
                if events.any(|event| matches!(event, Event::Ended)) {
                    drop(worker.join());
                }
            });
            return Err(error);
        }
        let outcome = py.detach(|| worker.join()).map_err(|panic| fault(&*panic))?;
        outcome.map_err(no_threads)?.map_err(|failure| match failure {
            Failure::Unmet(message) => Unmet::new_err(message),
            Failure::BadInput(message) => BadInput::new_err(message),
            Failure::ClosedPipe => BadInput::new_err("the output is a pipe that was closed"),
        })
    }

    /// Passes events on until the work ends.
    fn serve(&self, py: Python<'_>, inbox: &mut Receiver<Event>) -> PyResult<()> {
        loop {
            let inbox = &mut *inbox;
            match py.detach(move || inbox.recv_timeout(TICK)) {
                Ok(Event::Told(label, text)) => self.told.bind(py).append((label, text))?,
                Ok(Event::Progress(stage, done, total)) => {
                    if let Some(progress) = &self.progress {
                        progress.call1(py, (stage, done, total))?;
                    }
                }
                Ok(Event::Ended) | Err(RecvTimeoutError::Disconnected) => return Ok(()),
                Err(RecvTimeoutError::Timeout) => {}
            }
            py.check_signals()?;
        }
    }
}

impl Relay {
    fn send(&self, event: Event) {
        // The caller may have been interrupted, and gone.
        let _ = self.events.send(event);
    }

    fn is_report_due(&self) -> bool {
        let Ok(mut last) = self.last_report.try_lock() else { return false };
        let is_due = last.elapsed() >= TICK;
        if is_due {
            *last = Instant::now();
        }
        is_due
    }
}

impl Host for Relay {
    fn tell(&self, label: &str, text: String) {
        self.send(Event::Told(label.to_owned(), text));
    }

    fn report(&self, stage: &str, done: u64, total: u64) {
        if self.is_stopped.load(Ordering::Relaxed) {
            // Unlike a panic this prints nothing. Unfinished files are removed on the way.
            resume_unwind(Box::new("the call was stopped"));
        }
        if self.wants_progress && (done == total || self.is_report_due()) {
            self.send(Event::Progress(stage.to_owned(), done, total));
        }
    }
}

impl Drop for Ending {
    fn drop(&mut self) {
        self.0.send(Event::Ended);
    }
}

fn no_threads(cause: impl std::fmt::Display) -> PyErr {
    Fault::new_err(format!("cannot start a thread: {cause}"))
}

fn fault(panic: &(dyn Any + Send)) -> PyErr {
    let text = panic.downcast_ref::<String>().map(String::as_str);
    let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no cause is known");
    Fault::new_err(format!("this is a fault in sweepguard: {text}"))
}
