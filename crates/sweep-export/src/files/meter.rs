use std::io::{self, Write};

/// A writer that fails before `spent` would pass `limit`.
pub(crate) struct Meter<'a> {
    pub(crate) inner: &'a mut dyn Write,
    pub(crate) spent: &'a mut u64,
    pub(crate) limit: u64,
}

/// What a [`Meter`] puts into its error: its limit.
#[derive(Debug, thiserror::Error)]
#[error("the output is larger than {0} bytes")]
pub(crate) struct OverLimit(pub(crate) u64);

impl Write for Meter<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if bytes.len() as u64 > self.limit - *self.spent {
            return Err(io::Error::other(OverLimit(self.limit)));
        }
        let written = self.inner.write(bytes)?;
        *self.spent += written as u64;
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}
