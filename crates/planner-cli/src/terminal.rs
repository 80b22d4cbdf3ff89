//! The standard streams, any of which may be closed.

use std::fmt::Display;
use std::io::{self, ErrorKind, IsTerminal, Read, Write};

use crate::failure::{Failure, Result, bad_input};
use crate::host;

/// What messages call the file `-`.
pub const STANDARD_INPUT: &str = "standard input";

pub fn standard_input() -> Result<impl Read> {
    if host::current().is_some() {
        return bad_input("only the command reads `-` from standard input; name a file");
    }
    if io::stdin().is_terminal() {
        return bad_input("`-` reads standard input, but nothing is piped in; name a file");
    }
    Ok(io::stdin().lock())
}

/// Writes the command's result, and ends the line.
pub fn print(text: impl Display) -> Result<()> {
    let mut out = io::BufWriter::new(io::stdout().lock());
    writeln!(out, "{text}").and_then(|()| out.flush()).map_err(|error| match error.kind() {
        ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ => Failure::BadInput(format!("cannot write to standard output: {error}")),
    })
}

/// Writes a note, a warning or an error.
pub fn tell(label: &str, text: impl Display) {
    // Names from a file must not steer the terminal.
    let text = text.to_string().replace(|c: char| c.is_control() && c != '\n', "\u{fffd}");
    if let Some(host) = host::current() {
        return host.tell(label, text);
    }
    // There is nowhere left to report a failure to report.
    let _ = writeln!(io::stderr(), "{label}: {text}");
}
