//! One file for each command.

pub mod export;
mod inspect;
pub mod plan;
pub mod tour_tradeoff;
pub mod tours;
pub mod tradeoff;
pub mod verify;

pub use self::export::run as export;
pub use self::inspect::{InspectFlags, run as inspect};
pub use self::plan::run as plan;
pub use self::tour_tradeoff::run as tour_tradeoff;
pub use self::tours::run as tours;
pub use self::tradeoff::run as tradeoff;
pub use self::verify::run as verify;
