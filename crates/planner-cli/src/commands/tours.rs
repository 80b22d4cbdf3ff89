//! `plan --tours`.

use std::mem::{ManuallyDrop, replace};
use std::time::Instant;

use sweepguard::export::Format;
use sweepguard::{Options, Planner};

use crate::failure::Result;
use crate::outputs::Written;
use crate::overview::Overview;
use crate::problem::Problem;
use crate::progress::with_progress;
use crate::terminal::print;
use crate::tour_flags::TourSettings;
use crate::tour_summary::TourSummary;
use crate::{closest, flying};

// The large values are never dropped, since the program is about to end.
pub fn run(mut settings: TourSettings) -> Result<()> {
    let mut since = Instant::now();
    let mut lap = || replace(&mut since, Instant::now()).elapsed();

    let mut problem = ManuallyDrop::new(Problem::read(&settings.problem)?);
    settings.outputs.check_problem(&problem)?;
    let rules = settings.flying.rules_on(&problem.map)?;
    let validation = problem.map.validation_time();
    let mut seconds = vec![("read", lap().saturating_sub(validation))];
    let planner = ManuallyDrop::new(problem.decompose()?);
    planner.decomposition().measure();
    // Tours need no flow. The key stays, for programs that read it.
    seconds.extend([("decompose", lap() + validation), ("flow", Default::default())]);

    let plan = if settings.problem.wants_best_angle() {
        Planner::tours_at_best_angle
    } else {
        Planner::tours
    };
    let tours = with_progress("Planning tours", |progress| {
        let report = |done, total| progress.report(done, total);
        plan(
            &planner,
            problem.sensor.clone(),
            settings.goal,
            &rules,
            &settings.flying.options().with_progress(&report),
        )
    });
    let tours = ManuallyDrop::new(tours.map_err(flying::explain)?);
    problem.sweep = tours.planner().sweep().unwrap_or(&problem.sweep).clone();
    seconds.push(("routes", lap()));

    let mut written = Written::default();
    if !settings.outputs.is_empty() {
        let needs_outlines = settings.outputs.any(Format::needs_outlines);
        let options =
            if needs_outlines { Options::new() } else { Options::new().without_outlines() };
        let plan = ManuallyDrop::new(tours.plan(&options)?.with_name(settings.problem.name()));
        written = settings.outputs.write_plan(&plan)?;
        seconds.push(("write", lap()));
    }
    let overview = Overview {
        settings: &settings.problem,
        problem: &problem,
        planner: tours.planner(),
        written: &written,
    };
    let summary = TourSummary {
        overview,
        settings: &settings,
        rules: &rules,
        tours: &tours,
        closest: closest::find(tours.routes())?,
    };
    if settings.json {
        print(format_args!("{:#}", summary.to_json(&seconds)))
    } else {
        print(summary.to_text()?)
    }
}
