use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;

use crate::ExportError;

type Callback = dyn Fn(u64, u64) -> ControlFlow<()> + Send + Sync;

/// Whoever is told how many routes are done, and may stop the export.
#[derive(Clone, Default)]
pub(crate) struct Progress(Option<Arc<Callback>>);

impl Progress {
    pub(crate) fn new(
        callback: impl Fn(u64, u64) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Self {
        Self(Some(Arc::new(callback)))
    }

    pub(crate) fn is_watched(&self) -> bool {
        self.0.is_some()
    }

    pub(crate) fn report(&self, done: usize, robots: usize) -> Result<(), ExportError> {
        match &self.0 {
            Some(callback) if callback(done as u64, robots as u64).is_break() => {
                Err(ExportError::Stopped)
            }
            _ => Ok(()),
        }
    }
}

impl fmt::Debug for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Progress").finish_non_exhaustive()
    }
}
