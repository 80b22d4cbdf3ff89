use std::mem::{ManuallyDrop, replace};
use std::time::Instant;

use sweepguard::export::Format;
use sweepguard::{Error, Goal, Model, Options, Planner, RoutingError, SensorModel, Team};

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

// The large values are never dropped, since the program is about to end.
pub fn run(mut settings: PlanSettings) -> Result<()> {
    let PlanSettings { goal, model, .. } = settings;
    let mut since = Instant::now();
    let mut lap = || replace(&mut since, Instant::now()).elapsed();

    let mut problem = ManuallyDrop::new(Problem::read(&settings.problem)?);
    settings.outputs.check_problem(&problem)?;
    let validation = problem.map.validation_time();
    let mut seconds = vec![("read", lap().saturating_sub(validation))];

    if settings.problem.wants_best_angle() {
        let Problem { map, sweep, sensor, .. } = &*problem;
        let best = with_progress("Trying angles", |progress| {
            let progress = |done, total| progress.report(done, total);
            sweepguard::best_angle(map, sweep.clone(), sensor, goal, model, progress)
        });
        problem.sweep = best.map_err(|error| problem.explain(error))?;
        seconds.push(("angle", lap()));
    }
    let planner = ManuallyDrop::new(problem.decompose()?);
    // Or else measuring would count as part of the flow.
    planner.decomposition().measure();
    seconds.push(("decompose", lap() + validation));
    let team = ManuallyDrop::new(find_team(&planner, &problem.sensor, &settings)?);
    seconds.push(("flow", lap()));

    let (mut routes, mut written) = (None, Written::default());
    if !settings.outputs.is_empty() {
        let plan = route(&settings, |options| team.plan(options))?;
        let plan = ManuallyDrop::new(plan.with_name(settings.problem.name()));
        seconds.push(("routes", lap()));
        written = settings.outputs.write_plan(&plan)?;
        seconds.push(("write", lap()));
        routes = plan.routes().cloned();
    } else if settings.speed.is_some() {
        routes = Some(route(&settings, |options| team.routes(options))?);
        seconds.push(("routes", lap()));
    }
    let routes = ManuallyDrop::new(routes);
    let mission = routes.as_ref().filter(|_| settings.speed.is_some());
    let summary = Summary {
        overview: Overview {
            settings: &settings.problem,
            problem: &problem,
            planner: &planner,
            written: &written,
        },
        settings: &settings,
        team: &team,
        mission,
        closest: mission.map_or(Ok(None), closest::find)?,
    };
    if settings.json {
        print(format_args!("{:#}", summary.to_json(&seconds)))
    } else {
        print(summary.to_text())
    }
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
    if settings.speed.is_none() && !settings.outputs.any(Format::needs_routes) {
        options = options.without_routes();
    }
    if !settings.outputs.any(Format::needs_outlines) {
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
