//! The `sweepguard` command: flags, progress and messages around the library of that name.
//!
//! It is a library so that the Python package can share it. Programs should use `sweepguard`.

mod closest;
mod commands;
#[doc(hidden)]
pub mod embedded;
mod failure;
mod flags;
mod fleet_sizes;
mod fleet_table;
mod flying;
mod host;
mod input;
mod interrupt;
mod map_flags;
mod output_flags;
mod outputs;
mod overview;
mod problem;
mod progress;
mod saved;
mod sensor_flags;
mod settings;
mod summary;
mod terminal;
mod tour_flags;
mod tour_summary;
mod unswept;
mod values;
mod words;

use std::ffi::OsString;

use clap::Parser;

use crate::failure::Failure;
use crate::flags::{Command, Flags};

/// Runs a command line, and returns its exit status. It is all that its process does: it handles
/// signals, lets threads busy-wait, and frees nothing large.
#[doc(hidden)]
pub fn run(arguments: Vec<OsString>) -> u8 {
    sweep_support::threads::allow_busy_waiting();
    let command = match Flags::try_parse_from(arguments) {
        Ok(flags) => flags.command,
        Err(error) => {
            // The reader of the help may have gone.
            let _ = error.print();
            return if error.use_stderr() { 2 } else { 0 };
        }
    };
    let outcome = match command {
        Command::Plan(flags) if flags.tours.tours => flags.try_into().and_then(commands::tours),
        Command::Plan(flags) => flags.try_into().and_then(commands::plan),
        Command::Inspect(flags) => commands::inspect(flags),
        Command::Verify(flags) => commands::verify(&flags),
        Command::Export(flags) => commands::export(flags),
        Command::Tradeoff(flags) if flags.tours.tours => {
            flags.try_into().and_then(commands::tour_tradeoff)
        }
        Command::Tradeoff(flags) => flags.try_into().and_then(commands::tradeoff),
    };
    let (status, message) = match outcome {
        Ok(()) | Err(Failure::ClosedPipe) => return 0,
        Err(Failure::Unmet(message)) => (1, message),
        Err(Failure::BadInput(message)) => (2, message),
    };
    terminal::tell("error", message);
    status
}
