use std::mem::{ManuallyDrop, replace};
use std::time::{Duration, Instant};

use serde_json::Value;
use sweepguard::export::Format;
use sweepguard::plan::Approach;
use sweepguard::{
    Error, Goal, Model, Options, Plan, Planner, Routes, RoutingError, SensorModel, Team,
};

use crate::closest;
use crate::failure::{Failure, Result};
use crate::outputs::Written;
use crate::overview::Overview;
use crate::problem::Problem;
use crate::progress::with_progress;
use crate::settings::PlanSettings;
use crate::summary::Summary;
use crate::terminal::print;
use crate::words::{grouped, probability_at_least};

/// All that `plan` found.
pub struct Solved {
    pub settings: PlanSettings,
    pub problem: Problem,
    planner: Planner,
    team: Team,
    /// Made only if an output or a host needs it.
    pub plan: Option<Plan>,
    /// The routes, if they are on the mission clock.
    mission: Option<Routes>,
    closest: Option<Approach>,
    written: Written,
    seconds: Vec<(&'static str, Duration)>,
}

pub fn run(settings: PlanSettings) -> Result<()> {
    // Never dropped, since the program is about to end.
    let solved = ManuallyDrop::new(solve(settings)?);
    if solved.settings.json {
        print(format_args!("{:#}", solved.to_json()))
    } else {
        print(solved.to_text())
    }
}

pub fn solve(mut settings: PlanSettings) -> Result<Solved> {
    let PlanSettings { goal, model, .. } = settings;
    let mut since = Instant::now();
    let mut lap = || replace(&mut since, Instant::now()).elapsed();

    let mut problem = Problem::read(&settings.problem)?;
    settings.outputs.check_problem(&problem)?;
    let validation = problem.map.validation_time();
    let mut seconds = vec![("read", lap().saturating_sub(validation))];

    if settings.problem.wants_best_angle() {
        let Problem { map, sweep, sensor, .. } = &problem;
        let best = with_progress("Trying angles", |progress| {
            let progress = |done, total| progress.report(done, total);
            sweepguard::best_angle(map, sweep.clone(), sensor, goal, model, progress)
        });
        problem.sweep = best.map_err(|error| problem.explain(error))?;
        seconds.push(("angle", lap()));
    }
    let planner = problem.decompose()?;
    // Or else measuring would count as part of the flow.
    planner.decomposition().measure();
    seconds.push(("decompose", lap() + validation));
    let team = find_team(&planner, &problem.sensor, &settings)?;
    seconds.push(("flow", lap()));

    let (mut plan, mut mission, mut written) = (None, None, Written::default());
    let is_timed = settings.speed.is_some();
    if !settings.outputs.is_empty() || (settings.is_kept && is_timed) {
        let plan = plan.insert(whole_plan(&settings, &team)?);
        seconds.push(("routes", lap()));
        written = settings.outputs.write_plan(plan)?;
        seconds.push(("write", lap()));
        mission = plan.routes().filter(|_| is_timed).cloned();
    } else if is_timed {
        mission = Some(route(&settings, |options| team.routes(options))?);
        seconds.push(("routes", lap()));
    }
    let closest = mission.as_ref().map_or(Ok(None), closest::find)?;
    Ok(Solved { settings, problem, planner, team, plan, mission, closest, written, seconds })
}

impl Solved {
    pub fn to_json(&self) -> Value {
        self.summary().to_json(&self.seconds)
    }

    pub fn to_text(&self) -> String {
        self.summary().to_text()
    }

    pub fn whole_plan(&self) -> Result<Plan> {
        whole_plan(&self.settings, &self.team)
    }

    fn summary(&self) -> Summary<'_> {
        let Self { settings, problem, planner, team, written, .. } = self;
        let overview = Overview { settings: &settings.problem, problem, planner, written };
        Summary { overview, settings, team, mission: self.mission.as_ref(), closest: self.closest }
    }
}

fn whole_plan(settings: &PlanSettings, team: &Team) -> Result<Plan> {
    Ok(route(settings, |options| team.plan(options))?.with_name(settings.problem.name()))
}

fn find_team(planner: &Planner, sensor: &SensorModel, settings: &PlanSettings) -> Result<Team> {
    let team = with_progress("Finding the team", |_| {
        let team = planner.team(sensor.clone(), settings.goal, settings.model)?;
        settings.fleet.into_iter().try_fold(team, Team::with_fleet)
    });
    team.map_err(|error| {
        let Error::FleetTooSmall { fleet, probability, .. } = error else { return error.into() };
        let mut failure = Failure::from(error).about("--robots");
        let best = |model| {
            planner.team(sensor, Goal::Fleet(fleet), model).ok().map(|team| team.probability())
        };
        if let Some(best) = probability.and_then(|_| best(settings.model)) {
            failure = failure.advising(format_args!(
                "{} can guarantee {}",
                grouped(fleet),
                probability_at_least(best)
            ));
        }
        if let Model::OnFront = settings.model
            && let Some(best) = best(Model::Redeployed)
        {
            failure = failure.advising(format_args!(
                "with --redeploy, {} can guarantee {}",
                grouped(fleet),
                probability_at_least(best)
            ));
        }
        failure.advising("with --tours and --speed, any fleet can do it, in more time")
    })
}

/// Does some routing, with only what the summary and the outputs need.
fn route<T>(
    settings: &PlanSettings,
    work: impl FnOnce(&Options) -> std::result::Result<T, Error>,
) -> Result<T> {
    let mut options = settings.speed.into_iter().fold(Options::new(), Options::with_speed);
    options = settings.tolerance.into_iter().fold(options, Options::with_tolerance);
    let needs = |part: fn(Format) -> bool| settings.is_kept || settings.outputs.any(part);
    if settings.speed.is_none() && !needs(Format::needs_routes) {
        options = options.without_routes();
    }
    if !needs(Format::needs_outlines) {
        options = options.without_outlines();
    }
    let routed = with_progress("Routing", |progress| {
        work(&options.with_progress(&|done, total| progress.report(done, total)))
    });
    routed.map_err(|error| match error {
        Error::Routing(RoutingError::BadSpeed(_)) => Failure::from(error).about("--speed"),
        _ => error.into(),
    })
}
