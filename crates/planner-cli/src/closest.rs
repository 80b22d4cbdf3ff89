//! How close two robots come, as the summaries and `verify` say it.

use sweepguard::plan::Approach;
use sweepguard::{Frame, Routes};

use crate::failure::Result;
use crate::progress::with_progress;
use crate::words::{self, Sheet};

/// The closest approach in a mission, if two robots are ever under way together.
pub fn find(mission: &Routes) -> Result<Option<Approach>> {
    Ok(with_progress("Measuring how close robots come", |_| mission.closest_approach())?)
}

/// Adds the row that says how close, who, where and when.
pub fn describe(sheet: &mut Sheet, closest: Option<Approach>, frame: &Frame) {
    let Some(closest) = closest else { return };
    // Less than this is rounding error in robots that meet.
    let distance = if closest.distance() < 1e-9 { 0.0 } else { closest.distance() };
    let (distance, [first, second]) = (words::length(distance, frame), closest.robots());
    let (place, time) = (words::place(closest.place(), frame), words::duration(closest.time()));
    sheet.row(
        "Closest",
        format_args!("{distance}, between robots {first} and {second}, at {place} after {time}"),
    );
}
