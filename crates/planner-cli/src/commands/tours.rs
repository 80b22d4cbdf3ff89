//! `plan --tours`.

use std::mem::{ManuallyDrop, replace};
use std::time::{Duration, Instant};

use serde_json::Value;
use sweepguard::export::Format;
use sweepguard::plan::Approach;
use sweepguard::{Options, Plan, Planner, TourRules, Tours};

use crate::failure::Result;
use crate::outputs::Written;
use crate::overview::Overview;
use crate::problem::Problem;
use crate::progress::with_progress;
use crate::terminal::print;
use crate::tour_flags::TourSettings;
use crate::tour_summary::TourSummary;
use crate::{closest, flying};

/// All that `plan --tours` found.
pub struct Solved {
    settings: TourSettings,
    pub problem: Problem,
    rules: TourRules,
    tours: Tours,
    closest: Option<Approach>,
    written: Written,
    seconds: Vec<(&'static str, Duration)>,
}

pub fn run(settings: TourSettings) -> Result<()> {
    // Never dropped, since the program is about to end.
    let solved = ManuallyDrop::new(solve(settings)?);
    if solved.settings.json {
        print(format_args!("{:#}", solved.to_json()))
    } else {
        print(solved.to_text()?)
    }
}

pub fn solve(mut settings: TourSettings) -> Result<Solved> {
    let mut since = Instant::now();
    let mut lap = || replace(&mut since, Instant::now()).elapsed();

    let mut problem = Problem::read(&settings.problem)?;
    settings.outputs.check_problem(&problem)?;
    let rules = settings.flying.rules_on(&problem.map)?;
    let validation = problem.map.validation_time();
    let mut seconds = vec![("read", lap().saturating_sub(validation))];
    let planner = problem.decompose()?;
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
    let tours = tours.map_err(flying::explain)?;
    problem.sweep = tours.planner().sweep().unwrap_or(&problem.sweep).clone();
    seconds.push(("routes", lap()));

    let mut written = Written::default();
    if !settings.outputs.is_empty() {
        let needs_outlines = settings.outputs.any(Format::needs_outlines);
        let options =
            if needs_outlines { Options::new() } else { Options::new().without_outlines() };
        let plan = tours.plan(&options)?.with_name(settings.problem.name());
        written = settings.outputs.write_plan(&plan)?;
        seconds.push(("write", lap()));
    }
    let closest = closest::find(tours.routes())?;
    Ok(Solved { settings, problem, rules, tours, closest, written, seconds })
}

impl Solved {
    pub fn to_json(&self) -> Value {
        self.summary().to_json(&self.seconds)
    }

    pub fn to_text(&self) -> Result<String> {
        self.summary().to_text()
    }

    pub fn whole_plan(&self) -> Result<Plan> {
        Ok(self.tours.plan(&Options::new())?.with_name(self.settings.problem.name()))
    }

    fn summary(&self) -> TourSummary<'_> {
        let Self { settings, problem, rules, tours, written, .. } = self;
        let overview =
            Overview { settings: &settings.problem, problem, planner: tours.planner(), written };
        TourSummary { overview, settings, rules, tours, closest: self.closest }
    }
}
