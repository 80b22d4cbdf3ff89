use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use super::destination::{Destination, Pending, is_same_file};
use super::meter::Meter;
use crate::ExportError;

/// Whatever writes the bytes of one file.
pub(crate) type Content<'a> = &'a mut dyn FnMut(&mut dyn Write) -> Result<(), ExportError>;

/// Writes files whole or not at all, within a limit on their size, and never over an input.
#[derive(Clone, Debug)]
pub(crate) struct Sink {
    pub(crate) size_limit: u64,
    pub(crate) protected: Vec<PathBuf>,
}

impl Sink {
    pub(crate) fn new(size_limit: u64) -> Self {
        Self { size_limit, protected: Vec::new() }
    }

    pub(crate) fn destination(&self, path: &Path) -> Result<Destination, ExportError> {
        if self.protected.iter().any(|input| is_same_file(input, path)) {
            return Err(ExportError::Protected { path: path.to_owned() });
        }
        Destination::of(path).map_err(|cause| ExportError::from(cause).at(path))
    }

    pub(crate) fn replace(&self, path: &Path, content: Content) -> Result<(), ExportError> {
        let pending = self.prepare(path, &mut 0, content)?;
        pending.commit().map_err(|cause| ExportError::from(cause).at(path))
    }

    /// Writes a file that is not in its place yet, and adds its size to `spent`.
    pub(super) fn prepare(
        &self,
        path: &Path,
        spent: &mut u64,
        content: Content,
    ) -> Result<Pending, ExportError> {
        let destination = self.destination(path)?;
        let mut write = || {
            let (mut file, pending) = destination.open()?;
            self.stream(&mut file, spent, content)?;
            if destination.is_file() {
                // Some file systems report a full disk only now.
                file.sync_data()?;
            }
            Ok(pending)
        };
        write().map_err(|error: ExportError| error.at(path))
    }

    /// Writes through a buffer, and adds the bytes to `spent`.
    pub(crate) fn stream(
        &self,
        inner: &mut dyn Write,
        spent: &mut u64,
        content: Content,
    ) -> Result<(), ExportError> {
        let meter = Meter { inner, spent, limit: self.size_limit };
        let mut out = BufWriter::with_capacity(1 << 16, meter);
        content(&mut out)?;
        Ok(out.flush()?)
    }
}
