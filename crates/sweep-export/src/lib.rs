#![doc = include_str!("../README.md")]

pub mod chart;
mod dot;
mod error;
mod exporter;
mod files;
mod format;
mod mission;
mod page;
mod picture;
mod progress;
mod reading;
mod report;
mod routes;
mod saved;
mod shapes;
mod sketch;
mod start_time;
mod text;
mod tradeoff;
mod writers;

pub use sweep_plan::{TourTradeoff as TourTradeoffRow, Tradeoff as TradeoffRow};

pub use self::error::ExportError;
pub use self::exporter::Exporter;
pub use self::format::Format;
pub use self::mission::Autopilot;
pub use self::report::{MissionTiming, Report, Warning};
pub use self::sketch::{Sketch, SketchStyle};
pub use self::start_time::StartTime;
