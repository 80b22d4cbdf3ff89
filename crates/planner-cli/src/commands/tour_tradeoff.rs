//! `tradeoff --tours`.

use sweepguard::Frame;
use sweepguard::plan::TourTradeoff;

use crate::failure::Result;
use crate::fleet_table::{FleetTable, Rows};
use crate::flying;
use crate::problem::Problem;
use crate::progress::with_progress;
use crate::tour_flags::TourTradeoffSettings;
use crate::words::{self, grouped};

/// The fleets that are shown by default, which are those that most people have.
const FLEETS: u64 = 12;

pub fn run(mut settings: TourTradeoffSettings) -> Result<()> {
    let table = solve(&mut settings)?;
    table.print(&settings.outputs, settings.json)
}

pub fn solve(settings: &mut TourTradeoffSettings) -> Result<FleetTable> {
    let problem = Problem::read(&settings.problem)?;
    settings.outputs.protect(&problem.files)?;
    let rules = settings.flying.rules_on(&problem.map)?;
    let planner = problem.decompose()?;
    let fewest = if rules.flies_over() { 1 } else { problem.map.space().region_count() as u64 };
    let useful = fewest..=fewest + FLEETS - 1;
    let fleets = settings.range.sizes(useful.clone(), useful)?;
    let rows = with_progress("Trying fleets", |progress| {
        let report = |done, total| progress.report(done, total);
        let options = settings.flying.options().with_progress(&report);
        planner.tour_tradeoff(&problem.sensor, settings.probability, fleets, &rules, &options)
    });
    let rows = rows.map_err(flying::explain)?;
    let text = table(&rows, problem.map.frame());
    Ok(FleetTable { text, rows: Rows::Tours(rows), inputs: problem.files })
}

fn table(rows: &[TourTradeoff], frame: &Frame) -> String {
    let line = |[robots, duration, travel, sorties]: [String; 4]| {
        format!("{robots:>7}  {duration:>12}  {travel:>14}  {sorties:>7}").trim_end().to_owned()
    };
    let row = |row: &TourTradeoff| {
        line([
            grouped(row.robots()),
            row.duration().map_or("too few".into(), words::duration),
            row.distance().map(|distance| words::length(distance, frame)).unwrap_or_default(),
            row.sorties().map(grouped).unwrap_or_default(),
        ])
    };
    let heading = line(["Robots", "Duration", "Travel", "Sorties"].map(String::from));
    [heading].into_iter().chain(rows.iter().map(row)).collect::<Vec<_>>().join("\n")
}
