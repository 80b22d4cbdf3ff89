use std::ops::RangeInclusive;

use sweepguard::{Goal, Model, Planner, Sensor, SensorModel, Tradeoff};

use crate::failure::Result;
use crate::fleet_table::{FleetTable, Rows};
use crate::problem::Problem;
use crate::progress::with_progress;
use crate::settings::TradeoffSettings;
use crate::words::{grouped, probability_at_least};

/// Past this share of the sensor's best, a robot buys very little.
const USEFUL: f64 = 0.95;
/// The lowest probability that the planner considers.
const ANY: f64 = 1e-300;

pub fn run(mut settings: TradeoffSettings) -> Result<()> {
    let table = solve(&mut settings)?;
    table.print(&settings.outputs, settings.json)
}

pub fn solve(settings: &mut TradeoffSettings) -> Result<FleetTable> {
    let problem = Problem::read(&settings.problem)?;
    settings.outputs.protect(&problem.files)?;
    let planner = problem.decompose()?;
    let rows = with_progress("Trying fleets", |progress| -> Result<_> {
        let useful = |model| useful_fleets(&planner, &problem.sensor, model);
        let fleets = settings.range.sizes(useful(Model::Redeployed)?, useful(Model::OnFront)?)?;
        Ok(planner.tradeoff(&problem.sensor, fleets, |done, total| progress.report(done, total))?)
    })?;
    Ok(FleetTable { text: table(&rows), rows: Rows::Teams(rows), inputs: problem.files })
}

/// From the smallest fleet that can sweep the area, to one that leaves little to gain.
fn useful_fleets(
    planner: &Planner,
    sensor: &SensorModel,
    model: Model,
) -> Result<RangeInclusive<u64>> {
    let robots = |probability| {
        planner.team(sensor, Goal::Probability(probability), model).map(|team| team.robots())
    };
    let smallest = robots(ANY)?;
    // A table may promise more at distance 0 than any spacing gives.
    Ok(smallest..=robots((USEFUL * sensor.rho(f64::MIN_POSITIVE)).max(ANY))?)
}

fn table(rows: &[Tradeoff]) -> String {
    let width = rows.last().map_or(0, |row| grouped(row.robots()).len()).max(7);
    let line =
        |cells: [&str; 3]| format!("{:>width$}  {:>12}  {:>10}", cells[0], cells[1], cells[2]);
    let cell = |best: Option<f64>| best.map_or("too few".into(), probability_at_least);
    let mut lines = vec![line(["Robots", "On the front", "Redeployed"])];
    for row in rows {
        lines.push(line([&grouped(row.robots()), &cell(row.on_front()), &cell(row.redeployed())]));
    }
    lines.join("\n")
}
