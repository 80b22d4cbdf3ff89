use sweepguard::sensing::SpacingError;
use sweepguard::{Error, RoutingError};

/// Why a command stops, and with which exit status.
#[derive(Debug)]
pub enum Failure {
    /// The input is sound, but no plan exists or a check fails.
    Unmet(String),
    /// The flags or the files are bad.
    BadInput(String),
    /// Whoever reads the output has had enough.
    ClosedPipe,
}

/// A value, or why the command stops.
pub type Result<T> = std::result::Result<T, Failure>;

impl Failure {
    /// The same failure, about a file or a flag.
    pub fn about(self, subject: impl std::fmt::Display) -> Self {
        self.reworded(|cause| format!("{subject}: {cause}"))
    }

    /// The same failure, with what mends it.
    pub fn advising(self, advice: impl std::fmt::Display) -> Self {
        self.reworded(|cause| format!("{cause}; {advice}"))
    }

    fn reworded(self, reword: impl FnOnce(String) -> String) -> Self {
        match self {
            Self::Unmet(cause) => Self::Unmet(reword(cause)),
            Self::BadInput(cause) => Self::BadInput(reword(cause)),
            Self::ClosedPipe => Self::ClosedPipe,
        }
    }
}

pub fn bad_input<T>(message: impl Into<String>) -> Result<T> {
    Err(Failure::BadInput(message.into()))
}

impl<E: Into<Error>> From<E> for Failure {
    fn from(error: E) -> Self {
        let error = error.into();
        if matches!(&error, Error::Export(error) if error.is_closed_pipe()) {
            Self::ClosedPipe
        } else if let Error::Map(error) = &error {
            Self::BadInput(error.message(crate::map_flags::as_flag))
        } else if let Error::Probability(SpacingError::Unreachable { position_error, .. }) = error
            && position_error > 0.0
        {
            Self::Unmet(error.to_string()).advising("lower --position-error or --probability")
        } else if error.is_no_plan()
            || matches!(error, Error::Fault(_) | Error::Routing(RoutingError::NoPath(_)))
        {
            Self::Unmet(error.to_string())
        } else {
            Self::BadInput(error.to_string())
        }
    }
}
