//! The `sweepguard` program.

#[cfg(target_os = "linux")]
mod allocator;

fn main() -> std::process::ExitCode {
    planner_cli::run(std::env::args_os().collect()).into()
}
