//! Development tasks, run as `cargo xtask COMMAND`. Each command has a file of its own.

// The benchmarks run both sides of every comparison with the command's allocator.
#[cfg(target_os = "linux")]
#[path = "../../crates/planner-cli/src/allocator.rs"]
mod allocator;
mod api;
mod bench;
mod crs;
mod fixtures;
mod page;

use std::path::Path;

use clap::Parser;

/// Development tasks.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Command {
    /// Check the libraries' public API against the last release
    Api(api::Args),
    /// Measure the speed and memory targets, and draw the scaling curves
    Bench(bench::Args),
    /// Check coordinate systems against PROJ, or rewrite their tables
    #[command(subcommand)]
    Crs(crs::Task),
    /// Write the generated maps as WKT
    Fixtures(fixtures::Args),
    /// Test the page that plays a plan, in headless Chromium
    Page(page::Args),
}

fn main() -> anyhow::Result<()> {
    api::act_as_rustdoc_if_asked()?;
    // The benchmarks use threads as the command does.
    sweep_support::threads::allow_busy_waiting();
    match Command::parse() {
        Command::Api(args) => api::run(&args),
        Command::Bench(args) => bench::run(&args),
        Command::Crs(task) => crs::run(&task),
        Command::Fixtures(args) => fixtures::run(&args),
        Command::Page(args) => page::run(&args),
    }
}

fn workspace_root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask lies inside the workspace")
}
