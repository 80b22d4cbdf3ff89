//! Lets Ctrl-C stop a write without leaving its temporary files behind.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

/// Holds back one signal to stop, until [`release`](Self::release). A second ends the program.
#[derive(Clone, Default)]
pub struct Interrupt {
    signal: Arc<AtomicUsize>,
    obey_at_once: Arc<AtomicBool>,
}

impl Interrupt {
    pub fn hold() -> Self {
        let held = Self::default();
        // A host's signals are its own.
        if crate::host::current().is_some() {
            return held;
        }
        for signal in [SIGINT, SIGTERM] {
            // Should this fail, the signal keeps its default, which only leaves a file behind.
            let _ = flag::register_conditional_default(signal, held.obey_at_once.clone())
                .and_then(|_| flag::register(signal, held.obey_at_once.clone()))
                .and_then(|_| flag::register_usize(signal, held.signal.clone(), signal as usize));
        }
        held
    }

    pub fn has_come(&self) -> bool {
        self.signal.load(Ordering::SeqCst) != 0
    }

    /// Ends the program as the signal would have, if one has come.
    pub fn release(&self) {
        self.obey_at_once.store(true, Ordering::SeqCst);
        if self.has_come() {
            let _ = low_level::emulate_default_handler(self.signal.load(Ordering::SeqCst) as i32);
        }
    }
}
