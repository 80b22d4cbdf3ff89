//! The `sweepguard` command: flags, progress and messages around the library of that name.

#[cfg(target_os = "linux")]
mod allocator;
mod closest;
mod commands;
mod failure;
mod flags;
mod fleet_sizes;
mod flying;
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

use std::process::ExitCode;

use clap::Parser;

use crate::failure::Failure;
use crate::flags::{Command, Flags};

fn main() -> ExitCode {
    sweep_support::threads::allow_busy_waiting();
    let outcome = match Flags::parse().command {
        Command::Plan(flags) if flags.tours.tours => flags.try_into().and_then(commands::tours),
        Command::Plan(flags) => flags.try_into().and_then(commands::plan),
        Command::Inspect(flags) => commands::inspect(flags),
        Command::Verify(flags) => commands::verify(&flags),
        Command::Export(flags) => flags.try_into().and_then(commands::export),
        Command::Tradeoff(flags) if flags.tours.tours => {
            flags.try_into().and_then(commands::tour_tradeoff)
        }
        Command::Tradeoff(flags) => flags.try_into().and_then(commands::tradeoff),
    };
    let (status, message) = match outcome {
        Ok(()) | Err(Failure::ClosedPipe) => return ExitCode::SUCCESS,
        Err(Failure::Unmet(message)) => (1, message),
        Err(Failure::BadInput(message)) => (2, message),
    };
    terminal::tell("error", message);
    ExitCode::from(status)
}
