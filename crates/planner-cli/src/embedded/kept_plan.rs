use std::ffi::OsString;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use serde_json::{Value, json};
use sweepguard::export::{Exporter, Format};
use sweepguard::plan::Waypoint;
use sweepguard::{Frame, Model, Plan};

use super::request::{Request, parse};
use crate::commands::{export, plan, tours, verify};
use crate::failure::{Failure, Result, bad_input};
use crate::flags::PlanFlags;
use crate::progress::with_progress;
use crate::settings::ExportSettings;
use crate::words::{self, counted};
use crate::{saved, values};

/// The most that a host is handed at once. Running out of memory would end its process, whereas a
/// file is written one route at a time.
const MOST_BYTES: u64 = 2_000_000_000;

/// A plan that a host keeps. Its routes are worked out when something first needs them.
pub struct KeptPlan {
    origin: Origin,
    whole: OnceLock<Plan>,
    /// The files that it came from, which no output may replace.
    pub inputs: Vec<PathBuf>,
}

enum Origin {
    Team(Box<plan::Solved>),
    Tours(Box<tours::Solved>),
    Saved(Box<Plan>),
}

impl KeptPlan {
    /// Takes the flags of `plan`, but for those of outputs.
    pub fn new(request: Request) -> Result<Self> {
        let mut flags = PlanFlags { is_kept: true, ..parse(&request.flags)? };
        request.give_inputs(&mut flags.map, &mut flags.sweep);
        Ok(if flags.tours.tours {
            let solved = tours::solve(flags.try_into()?)?;
            Self::of(&solved.problem.files.clone(), Origin::Tours(solved.into()))
        } else {
            let solved = plan::solve(flags.try_into()?)?;
            Self::of(&solved.problem.files.clone(), Origin::Team(solved.into()))
        })
    }

    pub fn open(path: &Path) -> Result<Self> {
        // Unlike a map, a saved plan may be saved over itself.
        Ok(Self::of(&[], Origin::Saved(saved::open(path)?.into())))
    }

    pub fn from_bytes(saved: &[u8], inputs: &[PathBuf]) -> Result<Self> {
        Ok(Self::of(inputs, Origin::Saved(Plan::load(saved)?.into())))
    }

    fn of(inputs: &[PathBuf], origin: Origin) -> Self {
        Self { origin, whole: OnceLock::new(), inputs: super::absolute(inputs) }
    }

    pub fn frame(&self) -> &Frame {
        match &self.origin {
            Origin::Team(solved) => solved.problem.map.frame(),
            Origin::Tours(solved) => solved.problem.map.frame(),
            Origin::Saved(plan) => plan.frame(),
        }
    }

    /// The summary of `plan --json`. A saved plan has only the keys that its file can answer.
    pub fn to_json(&self) -> Value {
        match &self.origin {
            Origin::Team(solved) => solved.to_json(),
            Origin::Tours(solved) => solved.to_json(),
            Origin::Saved(plan) => saved_summary(plan),
        }
    }

    /// The summary for a person.
    pub fn to_text(&self) -> Result<String> {
        match &self.origin {
            Origin::Team(solved) => Ok(solved.to_text()),
            Origin::Tours(solved) => solved.to_text(),
            Origin::Saved(plan) => Ok(format!(
                "{} will see every point with probability {}.",
                counted(plan.robots(), "robot"),
                words::probability(plan.probability()),
            )),
        }
    }

    fn whole(&self) -> Result<&Plan> {
        // No lock is held meanwhile, since a child that is forked could never take it.
        let plan = match (&self.origin, self.whole.get()) {
            (Origin::Saved(plan), _) => return Ok(plan),
            (_, Some(plan)) => return Ok(plan),
            (Origin::Team(solved), None) => match &solved.plan {
                Some(plan) => return Ok(plan),
                None => solved.whole_plan()?,
            },
            (Origin::Tours(solved), None) => solved.whole_plan()?,
        };
        Ok(self.whole.get_or_init(|| plan))
    }

    /// Visits each robot's route, on the plan's plane.
    pub fn for_each_route(&self, mut visit: impl FnMut(&[Waypoint]) -> Result<()>) -> Result<()> {
        let Some(routes) = self.whole()?.routes() else {
            return bad_input("the plan was saved without routes");
        };
        with_progress("Listing routes", |progress| {
            let (mut route, mut bytes) = (Vec::new(), 0);
            for robot in routes.robots() {
                routes.route(robot, &mut route)?;
                bytes += size_of_val(route.as_slice()) as u64;
                if bytes > MOST_BYTES {
                    return bad_input("the routes take over 2 GB; write them to a .csv file");
                }
                visit(&route)?;
                progress.report(robot.index() as u64 + 1, routes.robot_count() as u64);
            }
            Ok(())
        })
    }

    /// Takes the flags of `export`.
    pub fn write(&self, flags: &[OsString]) -> Result<Value> {
        let settings = ExportSettings::new(parse(flags)?, &self.inputs)?;
        Ok(super::account(&export::write(&settings, self.whole()?)?))
    }

    /// The content of a file of this format.
    pub fn to_bytes(&self, format: Format) -> Result<Vec<u8>> {
        let (plan, mut bytes) = (self.whole()?, Vec::new());
        with_progress("Writing", |progress| {
            let progress = progress.clone();
            let exporter = Exporter::new().with_progress(move |done, total| {
                progress.report(done, total);
                ControlFlow::Continue(())
            });
            exporter.with_size_limit(MOST_BYTES).write(plan, format, &mut bytes)
        })?;
        Ok(bytes)
    }

    /// The report of `verify`, for a program and for a person.
    pub fn verify(&self, effort: &str) -> Result<(Value, String)> {
        let effort = values::effort(effort).map_err(|e| Failure::BadInput(e).about("--effort"))?;
        let plan = self.whole()?;
        let report = verify::check(plan, effort);
        Ok((verify::to_json(plan, &report), verify::to_text(plan, &report)))
    }
}

fn saved_summary(plan: &Plan) -> Value {
    let (space, sweep) = (plan.space(), plan.sweep());
    let center = sweep.center().and_then(|center| plan.frame().to_input(center));
    let mut summary = json!({
        "robots": plan.robots(),
        "fleet": plan.fleet(),
        "probability": plan.probability(),
        "redeploy": plan.model() == Model::Redeployed,
        "tours": plan.model() == Model::Tours,
        "sensor": plan.sensor().to_string(),
        "sweep": sweep.kind().to_string(),
        "angle": sweep.angle(),
        "center": center.map(|center| [center.x, center.y]),
        "reverse": sweep.is_reversed(),
        "cells": plan.cells().len(),
        "regions": space.region_count(),
        "vertices": space.vertex_count(),
        "geographic": plan.frame().is_geographic(),
        "area": space.area(),
    });
    if let Some(routes) = plan.routes().filter(|routes| routes.clock().speed().is_some()) {
        summary["duration"] = routes.duration().into();
        summary["distance"] = routes.distance().into();
    }
    summary
}
