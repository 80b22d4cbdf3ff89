use std::path::PathBuf;

use clap::builder::{PathBufValueParser, TypedValueParser, ValueParser, ValueParserFactory};
use sweepguard::maps::Source;

use crate::failure::Result;
use crate::problem::source;

/// A map, obstacles or drawn fronts.
#[derive(Clone)]
pub enum Input {
    /// A file, or `-`.
    Path(PathBuf),
    /// What a host holds in memory.
    Held(Source),
}

impl Input {
    pub(crate) fn path(&self) -> Option<&PathBuf> {
        if let Self::Path(path) = self { Some(path) } else { None }
    }

    pub(crate) fn source(&self) -> Result<Source> {
        match self {
            Self::Path(path) => source(path),
            Self::Held(source) => Ok(source.clone()),
        }
    }
}

impl ValueParserFactory for Input {
    type Parser = ValueParser;

    fn value_parser() -> Self::Parser {
        PathBufValueParser::new().map(Self::Path).into()
    }
}
