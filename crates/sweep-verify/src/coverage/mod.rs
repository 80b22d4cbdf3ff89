//! Whether every point is seen.
//!
//! A *probe* is a stretch of the front at one time. Each searching leg that goes through it leaves a
//! *pass* on it, and the gaps between passes are judged. Where the searching legs are held in
//! memory, every event is probed (`exhaustive`). Larger routes stream past a sample of probes
//! (`sample`, `reservoir`).

mod exhaustive;
mod judgement;
mod pass;
mod reservoir;
mod sample;
mod timeline;

pub(crate) use self::exhaustive::probe_every_event;
pub(crate) use self::judgement::Findings;
pub(crate) use self::pass::Pass;
pub(crate) use self::reservoir::Reservoir;
pub(crate) use self::sample::choose;
