use std::io;

use super::VERSION;
use crate::RouteError;

/// Why a plan was not saved.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SaveError {
    /// Writing failed.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// A route cannot be made.
    #[error(transparent)]
    Route(#[from] RouteError),
    /// The plan holds a value that could not be loaded again.
    #[error("the plan cannot be saved: {0}")]
    Invalid(String),
}

/// Why a saved plan was not loaded.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum LoadError {
    /// Reading failed.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The input is something else.
    #[error("it is not a saved sweepguard plan")]
    NotAPlan,
    /// The input is text in UTF-16, as some Windows tools save it.
    #[error("it is UTF-16 text, and a plan in JSON must be UTF-8; save it again as UTF-8")]
    Utf16,
    /// The input ends before the plan does.
    #[error("the saved plan is cut short")]
    CutShort,
    /// A checksum or the structure is wrong.
    #[error("the saved plan is corrupt: {0}")]
    Corrupt(String),
    /// A later release wrote it.
    #[error(
        "the plan was saved in format version {version}, and this release reads up to version \
         {VERSION}; open it with a newer release"
    )]
    #[non_exhaustive]
    Newer {
        /// Its format version.
        version: u32,
    },
    /// It is well formed, but holds a value that no plan can have.
    #[error("the saved plan is invalid: {0}")]
    Invalid(String),
    /// It is past a limit.
    #[error("the saved plan is too large: {0}")]
    TooLarge(String),
    /// The temporary file for large routes cannot be written.
    #[error("the routes do not fit in memory, and a temporary file for them failed: {0}")]
    Spill(io::Error),
}

pub(super) fn check_version(version: u32) -> Result<(), LoadError> {
    match version {
        0 => Err(LoadError::Corrupt("there is no format version 0".to_owned())),
        1..=VERSION => Ok(()),
        _ => Err(LoadError::Newer { version }),
    }
}
