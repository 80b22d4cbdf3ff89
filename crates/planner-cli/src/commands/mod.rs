//! One file for each command.

mod export;
mod inspect;
mod plan;
mod tour_tradeoff;
mod tours;
mod tradeoff;
mod verify;

pub use self::export::run as export;
pub use self::inspect::{InspectFlags, run as inspect};
pub use self::plan::run as plan;
pub use self::tour_tradeoff::run as tour_tradeoff;
pub use self::tours::run as tours;
pub use self::tradeoff::run as tradeoff;
pub use self::verify::run as verify;
