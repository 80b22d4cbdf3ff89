use std::error::Error;
use std::ffi::OsString;

use clap::error::ContextKind;
use clap::{Args, Command};

use crate::failure::{Failure, Result};
use crate::flags::SweepFlags;
use crate::input::Input;
use crate::map_flags::MapFlags;

/// A command line whose maps may be in memory.
pub struct Request {
    /// Each is `--name` or `--name=value`.
    pub flags: Vec<OsString>,
    pub map: Option<Input>,
    pub obstacles: Vec<Input>,
    pub fronts: Option<Input>,
}

impl Request {
    pub(super) fn give_inputs(self, map: &mut MapFlags, sweep: &mut SweepFlags) {
        (map.map, map.obstacles, sweep.fronts) = (self.map, self.obstacles, self.fronts);
    }
}

pub(super) fn parse<T: Args>(flags: &[OsString]) -> Result<T> {
    let command = T::augment_args(Command::new("sweepguard").no_binary_name(true));
    let matches = command.try_get_matches_from(flags);
    matches.and_then(|matches| T::from_arg_matches(&matches)).map_err(|error| explain(&error))
}

/// One line that names the flag, in place of clap's page of usage.
fn explain(error: &clap::Error) -> Failure {
    let context = |kind| error.get(kind).map(ToString::to_string).filter(|text| !text.is_empty());
    let cause = match (error.source(), context(ContextKind::ValidValue)) {
        (Some(cause), _) => cause.to_string(),
        (None, Some(choices)) => format!("expected one of {choices}"),
        (None, None) => error.kind().to_string(),
    };
    let failure = Failure::BadInput(cause);
    match context(ContextKind::InvalidArg).as_deref().and_then(|usage| usage.split(' ').next()) {
        Some(flag) => failure.about(flag),
        None => failure,
    }
}
