//! `tradeoff --tours`.

use std::mem::ManuallyDrop;

use serde_json::json;
use sweepguard::Frame;
use sweepguard::plan::TourTradeoff;

use crate::failure::Result;
use crate::flying;
use crate::problem::Problem;
use crate::progress::with_progress;
use crate::terminal::print;
use crate::tour_flags::TourTradeoffSettings;
use crate::words::{self, grouped};

/// The fleets that are shown by default, which are those that most people have.
const FLEETS: u64 = 12;

pub fn run(mut settings: TourTradeoffSettings) -> Result<()> {
    let problem = ManuallyDrop::new(Problem::read(&settings.problem)?);
    settings.outputs.protect(&problem.files)?;
    let rules = settings.flying.rules_on(&problem.map)?;
    let planner = ManuallyDrop::new(problem.decompose()?);
    let fewest = if rules.flies_over() { 1 } else { problem.map.space().region_count() as u64 };
    let useful = fewest..=fewest + FLEETS - 1;
    let fleets = settings.range.sizes(useful.clone(), useful)?;
    let rows = with_progress("Trying fleets", |progress| {
        let report = |done, total| progress.report(done, total);
        let options = settings.flying.options().with_progress(&report);
        planner.tour_tradeoff(&problem.sensor, settings.probability, fleets, &rules, &options)
    });
    let rows = rows.map_err(flying::explain)?;
    let written = settings.outputs.write_tour_tradeoff(&rows)?;
    if settings.json {
        let row = |row: &TourTradeoff| json!({"robots": row.robots(), "duration": row.duration(), "distance": row.distance(), "sorties": row.sorties()});
        let rows: Vec<_> = rows.iter().map(row).collect();
        return print(format_args!("{:#}", json!({"rows": rows, "files": written.paths()})));
    }
    print(table(&rows, problem.map.frame()))?;
    written.lines().try_for_each(|line| print(format_args!("Wrote {line}")))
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
