use sweep_plan::SweepKind;

use crate::planner::{decompose, team_model};
use crate::{Area, Error, Goal, Model, Sensor, Sweep};

/// The sweep, turned to the heading or first ray that best meets a goal.
///
/// It tries every whole degree, the directions of the main walls, and tenths of a degree beside
/// the best of those, in parallel. A sweep that has no angle comes back as it is. `progress` is
/// told how many angles are done, and how many there are.
///
/// # Errors
/// If the sweep is unusable, or the sensor cannot reach the probability.
pub fn best_angle(
    area: impl Into<Area>,
    sweep: Sweep,
    sensor: impl Sensor + Sync,
    goal: Goal,
    model: Model,
    progress: impl Fn(u64, u64),
) -> Result<Sweep, Error> {
    // A linear sweep and its opposite need the same team.
    let period = match sweep.kind() {
        SweepKind::Linear => 180,
        SweepKind::Radial => 360,
        _ => return Ok(sweep),
    };
    let area = area.into();
    let turned = |angle| sweep.clone().with_angle(angle);
    turned(0.0).schedule().map_err(|error| Error::of_sweep(error, &area))?;
    let cells_at = |angle| match decompose(&area.space, &turned(angle)) {
        Ok(cells) => Ok(cells?),
        Err(error) => Err(sweep_team::Error::Unproven(error.to_string())),
    };
    let question = (team_model(model)?, &sensor as &(dyn Sensor + Sync), goal);
    let angle = sweep_team::best_angle(&area.space, period, cells_at, question, &progress);
    angle.map(turned).map_err(|error| Error::of_team(error, &area))
}
